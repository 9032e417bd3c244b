//! A script's data, copied out of the VM.

use keelback_interp::{Kind, Res, Value as Raw};

use crate::convert::{Context, Make, Read};
use crate::{Bytes, Ref};

/// A script's value of any type. Data is copied, and belongs to no VM; anything else is a [`Ref`].
///
/// ```
/// use keelback::{Program, Value, Vm};
///
/// let program = Program::compile("{'name': 'Ada', 'scores': [3, 4.5]}", "record.py")?;
/// let record: Value = Vm::builder(&program).build()?.eval()?;
/// assert_eq!(record.get("name").and_then(Value::as_str), Some("Ada"));
/// assert_eq!(record.get("scores"), Some(&Value::List(vec![3.into(), 4.5.into()])));
/// # Ok::<(), keelback::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// `None`, or `runtime.UNDEFINED`.
    #[default]
    None,
    /// A `bool`.
    Bool(bool),
    /// An `int`. One of more than 128 bits is an OverflowError.
    Int(i128),
    /// A `float`.
    Float(f64),
    /// A `str`.
    Str(String),
    /// A `bytes` or `bytearray`.
    Bytes(Vec<u8>),
    /// A `list`, or the members of a set in their order.
    List(Vec<Value>),
    /// A `tuple`.
    Tuple(Vec<Value>),
    /// A `dict`, in its order.
    Dict(Vec<(Value, Value)>),
    /// Anything else, such as a function or an instance.
    Ref(Ref),
}

impl Value {
    /// The bool, if it is one.
    pub fn as_bool(&self) -> Option<bool> {
        if let Value::Bool(truth) = *self { Some(truth) } else { None }
    }

    /// The int, if it is one that fits.
    pub fn as_i64(&self) -> Option<i64> {
        if let Value::Int(int) = *self { int.try_into().ok() } else { None }
    }

    /// The number, if it is a float or an int.
    pub fn as_f64(&self) -> Option<f64> {
        match *self {
            Value::Float(float) => Some(float),
            Value::Int(int) => Some(int as f64),
            _ => None,
        }
    }

    /// The text, if it is a str.
    pub fn as_str(&self) -> Option<&str> {
        if let Value::Str(text) = self { Some(text) } else { None }
    }

    /// The items, if it is a list or a tuple.
    pub fn as_slice(&self) -> Option<&[Value]> {
        if let Value::List(items) | Value::Tuple(items) = self { Some(items) } else { None }
    }

    /// The value for this key, if it is a dict that has one. The search is linear.
    pub fn get(&self, key: &str) -> Option<&Value> {
        let Value::Dict(pairs) = self else { return None };
        pairs.iter().find(|(candidate, _)| candidate.as_str() == Some(key)).map(|(_, value)| value)
    }

    /// Whether no container in it is within this many others.
    pub(crate) fn nests_within(&self, levels: u32) -> bool {
        let fits = |part: &Value| part.nests_within(levels - 1);
        match self {
            Value::List(items) | Value::Tuple(items) => levels > 0 && items.iter().all(fits),
            Value::Dict(pairs) => levels > 0 && pairs.iter().all(|(key, value)| fits(key) && fits(value)),
            _ => true,
        }
    }
}

macro_rules! from {
    ($($($source:ty),+ => $variant:ident;)*) => {$($(
        impl From<$source> for Value {
            fn from(value: $source) -> Value {
                Value::$variant(value.into())
            }
        }
    )+)*};
}

from! {
    bool => Bool;
    i32, i64, i128, u32, u64 => Int;
    f64 => Float;
    &str, String => Str;
    Vec<Value> => List;
    Ref => Ref;
}

impl Make for &Value {
    fn make(self, context: &mut Context<'_>) -> Res<Raw> {
        match self {
            Value::None => Ok(Raw::NONE),
            Value::Bool(truth) => truth.make(context),
            Value::Int(int) => int.make(context),
            Value::Float(float) => float.make(context),
            Value::Str(text) => text.make(context),
            Value::Bytes(bytes) => context.runtime.new_bytes(Kind::Bytes, bytes),
            Value::List(items) => context.make_list(items.iter()),
            Value::Tuple(items) => {
                let list = context.make_list(items.iter())?;
                context.runtime.copy_sequence(Kind::Tuple, list, 0..items.len())
            }
            Value::Dict(pairs) => context.make_dict(pairs.iter().map(|(key, value)| (key, value))),
            Value::Ref(reference) => reference.make(context),
        }
    }
}

impl Make for Value {
    #[inline]
    fn make(self, context: &mut Context<'_>) -> Res<Raw> {
        (&self).make(context)
    }
}

impl Read for Value {
    fn read(value: Raw, context: &mut Context<'_>) -> Res<Value> {
        match context.contents(value).kind() {
            Kind::None | Kind::Instance if context.is_nothing(value) => Ok(Value::None),
            Kind::Bool => Read::read(value, context).map(Value::Bool),
            Kind::Int | Kind::Wide | Kind::Big => Read::read(value, context).map(Value::Int),
            Kind::Float => Read::read(value, context).map(Value::Float),
            Kind::Str => Read::read(value, context).map(Value::Str),
            Kind::Bytes | Kind::ByteArray => Read::read(value, context).map(|Bytes(bytes)| Value::Bytes(bytes)),
            Kind::List | Kind::Set | Kind::FrozenSet => Read::read(value, context).map(Value::List),
            Kind::Tuple => Read::read(value, context).map(Value::Tuple),
            Kind::Dict => context.read_pairs(value).map(Value::Dict),
            _ => Read::read(value, context).map(Value::Ref),
        }
    }
}
