//! Signature strings, such as "ii" and "us:v".

use crate::error::{Failure, Outcome};

/// The portable path has code for every list of classes, so each further parameter makes it four times as large.
pub(crate) const MAX_PARAMETERS: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Type {
    Bool,
    Int32,
    Int64,
    Float,
    Double,
    Text,
    User,
}

/// What a calling convention tells apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Class {
    I32,
    I64,
    F32,
    F64,
}

/// A result of None is void.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Shape {
    pub parameters: [Option<Class>; MAX_PARAMETERS],
    pub result: Option<Class>,
}

#[derive(Clone, Copy)]
pub(crate) struct Signature {
    parameters: [Option<Type>; MAX_PARAMETERS],
    pub result: Option<Type>,
}

impl Type {
    fn from_letter(letter: char) -> Option<Type> {
        Some(match letter {
            'b' => Type::Bool,
            'i' => Type::Int32,
            'l' => Type::Int64,
            'f' => Type::Float,
            'd' => Type::Double,
            's' => Type::Text,
            'u' => Type::User,
            _ => return None,
        })
    }

    fn class(self) -> Class {
        match self {
            Type::Text | Type::User if size_of::<usize>() == 4 => Class::I32,
            Type::Bool | Type::Int32 => Class::I32,
            Type::Int64 | Type::Text | Type::User => Class::I64,
            Type::Float => Class::F32,
            Type::Double => Class::F64,
        }
    }
}

impl Signature {
    pub fn parse(text: &str) -> Outcome<Signature> {
        let wrong = |problem: &str| Failure::argument(format!("in the signature {text:?}, {problem}"));
        let (letters, result) = text.split_once(':').unwrap_or((text, "i"));
        let mut parameters = [None; MAX_PARAMETERS];
        for (position, letter) in letters.chars().enumerate() {
            let too_many = || wrong(&format!("more than {MAX_PARAMETERS} parameters need kb_vm_register_callback"));
            *parameters.get_mut(position).ok_or_else(too_many)? =
                Some(Type::from_letter(letter).ok_or_else(|| wrong("a parameter must be one of b i l f d s u"))?);
        }
        let result = match result.parse().ok().and_then(Type::from_letter) {
            None if result == "v" => None,
            None | Some(Type::User) => return Err(wrong("the result must be one of b i l f d s v")),
            result => result,
        };
        Ok(Signature { parameters, result })
    }

    #[inline]
    pub fn parameters(&self) -> impl Iterator<Item = Type> {
        self.parameters.iter().map_while(|parameter| *parameter)
    }

    pub fn shape(&self) -> Shape {
        Shape { parameters: self.parameters.map(|each| each.map(Type::class)), result: self.result.map(Type::class) }
    }
}
