//! Host functions that are written in C: their prototypes, and a `Board` that calls them.

use crate::Error;
use crate::emit::each;
use crate::host::{self, HostFunction, Type};

/// What a firmware in C needs besides the tables. `capi/device` builds its library with this.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CBindings {
    /// A C header that declares `board_NAME` for each host function.
    pub header: String,
    /// An `impl tables::Board for CBoard` that calls them, for `capi/device` to `include!`.
    pub rust: String,
}

impl CBindings {
    /// For the host functions in `stub`. `file` is its name in errors.
    pub fn new(stub: &str, file: &str) -> Result<CBindings, Error> {
        let mut functions = Vec::new();
        host::parse(stub, file, &mut functions)?;
        let (prototypes, methods) = (each(&functions, prototype), each(&functions, method));
        let header = format!(
            "// Generated: the host functions that the firmware defines. Each returns NULL, or the message of an OSError.
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern \"C\" {{
#endif
{prototypes}
#ifdef __cplusplus
}}
#endif
"
        );
        let print = "    fn print(&mut self, text: &str) {\n        self.write(text);\n    }\n";
        Ok(CBindings { header, rust: format!("impl tables::Board for CBoard {{\n{print}{methods}}}\n") })
    }
}

fn c_type(kind: Type) -> &'static str {
    ["void", "bool", "int32_t", "double", "const char *, size_t"][kind as usize]
}

fn rust_type(kind: Type) -> &'static str {
    ["()", "bool", "i32", "f64", "&str"][kind as usize]
}

/// The parameters' names stand in a comment, since some may be keywords of C.
fn prototype(HostFunction { name, parameters, result }: &HostFunction) -> String {
    let names: Vec<_> = parameters.iter().map(|(name, _)| name.as_str()).collect();
    let types = each(parameters, |(_, kind)| format!(", {}", c_type(*kind)));
    let place = if *result == Type::None { String::new() } else { format!(", {} *result", c_type(*result)) };
    format!("\n// {name}({})\nconst char *board_{name}(void *user{types}{place});\n", names.join(", "))
}

fn method(HostFunction { name, parameters, result }: &HostFunction) -> String {
    let kinds = || parameters.iter().map(|(_, kind)| *kind).enumerate();
    let declared = each(kinds(), |(position, kind)| format!(", a{position}: {}", rust_type(kind)));
    let mut types = each(kinds(), |(_, kind)| match kind {
        Type::Str => ", _: *const u8, _: usize".to_owned(),
        _ => format!(", _: {}", rust_type(kind)),
    });
    let mut passed = each(kinds(), |(position, kind)| match kind {
        Type::Str => format!(", a{position}.as_ptr(), a{position}.len()"),
        _ => format!(", a{position}"),
    });
    let returned = rust_type(*result);
    if *result != Type::None {
        types += &format!(", _: *mut {returned}");
        passed += ", _result";
    }
    format!(
        "    fn r#{name}(&mut self{declared}) -> Outcome<{returned}> {{
        unsafe extern \"C\" {{
            fn board_{name}(_: *mut c_void{types}) -> *const c_char;
        }}
        // SAFETY: the generated header has the same prototype.
        unsafe {{ outcome(|_result| board_{name}(self.user{passed})) }}
    }}\n"
    )
}
