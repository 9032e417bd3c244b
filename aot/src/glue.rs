//! Writes the trait that a firmware implements for its host functions, and the code that calls it.

use crate::emit::each;
use crate::host::{HostFunction, Type};

fn rust_type(kind: Type) -> &'static str {
    ["()", "bool", "i32", "f64", "&str"][kind as usize]
}

fn method(function: &HostFunction) -> String {
    let parameters = each(&function.parameters, |(name, kind)| format!(", r#{name}: {}", rust_type(*kind)));
    format!("    fn r#{}(&mut self{parameters}) -> Outcome<{}>;\n", function.name, rust_type(function.result))
}

fn call(number: usize, HostFunction { name, parameters, result }: &HostFunction) -> String {
    let names = each(0..parameters.len(), |position| format!("a{position}, "));
    let arguments = each(parameters.iter().enumerate(), |(position, (_, kind))| {
        format!("{}functions::{}(vm, a{position})?, ", if *kind == Type::Str { "&" } else { "" }, kind.name())
    });
    let to_value = match result {
        Type::Bool => "Value::bool",
        Type::Int => "|int| Value::small(int.into())",
        Type::Float => "Value::float",
        Type::None | Type::Str => "|()| Value::NONE",
    };
    format!(
        "            {number} => {{
                let [{names}] = functions::arguments(vm, args, {name:?})?;
                self.0.r#{name}({arguments}).map({to_value})
            }}\n"
    )
}

/// `is_called` picks the functions that a script may call; the others are not linked.
pub fn render(functions: &[HostFunction], is_called: impl Fn(&str) -> bool) -> String {
    let called = || functions.iter().enumerate().filter(|(_, function)| is_called(&function.name));
    let methods = each(functions, method);
    let numbers = each(called(), |(number, function)| format!("            {:?} => Some({number}),\n", function.name));
    let calls = each(called(), |(number, function)| call(number, function));
    format!(
        "/// What the script can ask of the firmware.
pub trait Board {{
    /// Takes what the script prints.
    fn print(&mut self, text: &str);

    /// Asked every 8,192 instructions. `Fault::Watchdog` or `Fault::Interrupt` ends the run, and no script can catch it.
    fn must_stop(&mut self) -> Option<Fault> {{
        None
    }}

{methods}}}

/// Lends a [`Board`] to the VM.
pub struct Host<'a, B>(pub &'a mut B);

impl<B: Board> keelback_interp::Host for Host<'_, B> {{
    fn write(&mut self, text: &str) -> Result<(), Fault> {{
        self.0.print(text);
        Ok(())
    }}

    fn poll(&mut self) -> Option<Fault> {{
        self.0.must_stop()
    }}

    fn find_function(&mut self, name: &str) -> Option<u32> {{
        match name {{
{numbers}            _ => None,
        }}
    }}

    fn call(&mut self, vm: &mut Vm, function: u32, args: Args) -> Res<Value> {{
        let outcome = match function {{
{calls}            _ => return Err(vm.misuse()),
        }};
        functions::result(vm, outcome)
    }}
}}
"
    )
}
