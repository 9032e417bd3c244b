//! The firmware's host functions, declared in a Python stub: `def read(pin: int) -> float: ...`.

use crate::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    None,
    Bool,
    Int,
    Float,
    Str,
}

impl Type {
    const ALL: [Type; 5] = [Type::None, Type::Bool, Type::Int, Type::Float, Type::Str];

    pub fn name(self) -> &'static str {
        ["None", "bool", "int", "float", "str"][self as usize]
    }

    /// Whether a parameter of this type takes a value of the other.
    pub fn accepts(self, given: Type) -> bool {
        match self {
            Type::Bool | Type::Int => matches!(given, Type::Bool | Type::Int),
            Type::Float => matches!(given, Type::Bool | Type::Int | Type::Float),
            _ => given == self,
        }
    }
}

#[derive(Clone, Debug)]
pub struct HostFunction {
    pub name: String,
    pub parameters: Vec<(String, Type)>,
    pub result: Type,
}

impl HostFunction {
    pub fn mismatch(&self, place: &str, position: usize, given: &str) -> String {
        let (parameter, wanted) = &self.parameters[position];
        format!("{place}: '{parameter}' of the host function {}() is {}, not {given}", self.name, wanted.name())
    }
}

/// Reads one declaration from each line that starts with `def`.
pub fn parse(stub: &str, file: &str, functions: &mut Vec<HostFunction>) -> Result<(), Error> {
    crate::source::with_stack_to_compile(|| keelback_compiler::check_syntax(stub))?
        .map_err(|problem| Error(format!("{file}:{}: {problem}", problem.line_column(stub).0)))?;
    for (number, line) in stub.lines().enumerate() {
        let Some(declaration) = line.strip_prefix("def ") else { continue };
        let fail = |problem: String| Error(format!("{file}:{}: {problem}", number + 1));
        let function = parse_declaration(declaration).map_err(fail)?;
        if functions.iter().any(|other| other.name == function.name) {
            return Err(fail(format!("{}() is declared twice", function.name)));
        }
        functions.push(function);
    }
    Ok(())
}

fn parse_declaration(text: &str) -> Result<HostFunction, String> {
    let expected = || "expected `def name(parameter: type, ..) -> type: ...` on one line".to_owned();
    let (name, rest) = text.split_once('(').ok_or_else(expected)?;
    let (parameters, rest) = rest.split_once(')').ok_or_else(expected)?;
    let (result, _) = rest.trim().strip_prefix("->").and_then(|rest| rest.split_once(':')).ok_or_else(expected)?;
    let parameters = parameters.split(',').map(str::trim).filter(|text| !["", "/"].contains(text)).map(|text| {
        let (name, kind) = text.split_once(':').ok_or_else(|| format!("'{text}' needs a type"))?;
        Ok((identifier(name)?, parse_type(kind, "a parameter", Type::None)?))
    });
    Ok(HostFunction {
        name: identifier(name)?,
        parameters: parameters.collect::<Result<_, String>>()?,
        result: parse_type(result, "a result", Type::Str)?,
    })
}

fn parse_type(text: &str, place: &str, excluded: Type) -> Result<Type, String> {
    let mut allowed = Type::ALL.into_iter().filter(|&kind| kind != excluded);
    let names: Vec<_> = allowed.clone().map(Type::name).collect();
    let found = allowed.find(|kind| kind.name() == text.trim());
    found.ok_or_else(|| format!("{place} can't be '{}'; it is one of {}", text.trim(), names.join(", ")))
}

/// A name that Rust takes too, as a raw identifier.
fn identifier(text: &str) -> Result<String, String> {
    let name = text.trim();
    let is_usable = name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
        && !["_", "self", "Self", "super", "crate", "print"].contains(&name);
    if is_usable { Ok(name.to_owned()) } else { Err(format!("'{name}' can't be a name in a host function")) }
}
