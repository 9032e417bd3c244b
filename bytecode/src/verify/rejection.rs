//! Why an image was refused.

use core::fmt;

use crate::image::{FORMAT_VERSION, Image};

/// A rule that an image broke.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    NotAnImage,
    UnknownVersion(u16),
    Checksum,
    Malformed,
    Strings,
    Constant,
    Module,
    Import,
    Signature,
    TooLarge,
    Opcode,
    Operand,
    Register,
    ConstantKind,
    CallWindow,
    JumpTarget,
    HandlerRange,
    UnmeteredCycle,
    FallsOffEnd,
    UnwrittenRegister(u8),
    YieldOutsideGenerator,
    TooTangled,
    UnprovenType(u8),
}

impl Rule {
    /// The rule in words, without its particulars.
    pub const fn text(self) -> &'static str {
        match self {
            Rule::NotAnImage => "not a Keelback image",
            Rule::UnknownVersion(_) => "unknown image format version",
            Rule::Checksum => "the checksum doesn't match: the image is damaged or cut short",
            Rule::Malformed => "a table or record is malformed",
            Rule::Strings => "strings must be UTF-8, distinct and sorted",
            Rule::Constant => "a constant is malformed",
            Rule::Module => "a module is malformed",
            Rule::Import => "an import is malformed",
            Rule::Signature => "the function's signature is malformed",
            Rule::TooLarge => "the function is too large",
            Rule::Opcode => "unknown or incomplete instruction",
            Rule::Operand => "an operand is out of range",
            Rule::Register => "a register is outside the frame",
            Rule::ConstantKind => "a constant is missing or of the wrong kind",
            Rule::CallWindow => "a call window is outside the frame",
            Rule::JumpTarget => "a jump doesn't land on an instruction",
            Rule::HandlerRange => "handlers must be in order, apart, and on instructions",
            Rule::UnmeteredCycle => "a handler must lie after what it covers, so that every cycle tests the budget",
            Rule::FallsOffEnd => "execution can fall off the end",
            Rule::UnwrittenRegister(_) => "a register may be read before it is written",
            Rule::YieldOutsideGenerator => "only a generator or coroutine may yield",
            Rule::UnprovenType(_) => "a typed instruction may be given a value of another type",
            Rule::TooTangled => "the loops are too tangled to verify",
        }
    }
}

const NAME_BYTES: usize = 48;

/// A refusal, with the function and pc where it has them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejection {
    pub rule: Rule,
    /// The function's number.
    pub function: Option<u32>,
    pub pc: Option<u32>,
    name: [u8; NAME_BYTES],
    name_len: u8,
}

impl Rejection {
    pub(super) fn in_function(image: &Image<'_>, index: u32, pc: Option<u32>, rule: Rule) -> Rejection {
        let mut rejection = Rejection { function: Some(index), pc, ..rule.into() };
        let name = image.function(index).and_then(|function| image.string(function.name)).unwrap_or("");
        let name = &name.as_bytes()[..name.floor_char_boundary(NAME_BYTES)];
        rejection.name[..name.len()].copy_from_slice(name);
        rejection.name_len = name.len() as u8;
        rejection
    }

    /// The start of the function's name, or nothing.
    pub fn function_name(&self) -> &str {
        core::str::from_utf8(&self.name[..self.name_len.into()]).unwrap_or("")
    }
}

impl From<Rule> for Rejection {
    fn from(rule: Rule) -> Rejection {
        Rejection { rule, function: None, pc: None, name: [0; NAME_BYTES], name_len: 0 }
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(index) = self.function {
            write!(f, "function {index} ({})", self.function_name().escape_debug())?;
            if let Some(pc) = self.pc {
                write!(f, ", pc {pc}")?;
            }
            f.write_str(": ")?;
        }
        f.write_str(self.rule.text())?;
        match self.rule {
            Rule::UnknownVersion(version) => write!(f, " {version}; this build reads up to version {FORMAT_VERSION}"),
            Rule::UnwrittenRegister(register) | Rule::UnprovenType(register) => write!(f, " (r{register})"),
            _ => Ok(()),
        }
    }
}

impl core::error::Error for Rejection {}
