//! From a type that serde knows to a [`Value`].

use std::cell::Cell;

use serde::de::value::Error;
use serde::ser::{self, Error as _, Serialize, Serializer};

use super::MAX_DEPTH;
use crate::Value;
use crate::stack::{NoStack, SHALLOW, Stack};

/// Whatever is within more than `deepest` containers becomes None.
pub fn to_value(value: impl Serialize, deepest: u32) -> Result<Value, Error> {
    value.serialize(ToValue { depth: 0, deepest, stack: &Cell::default() })
}

#[derive(Clone, Copy)]
struct ToValue<'a> {
    /// How many containers are around this value.
    depth: u32,
    deepest: u32,
    stack: &'a Cell<Stack>,
}

impl<'a> ToValue<'a> {
    fn member(self, item: &(impl Serialize + ?Sized)) -> Result<Value, Error> {
        let inner = ToValue { depth: self.depth + 1, ..self };
        if self.depth == self.deepest {
            return Ok(Value::None);
        } else if self.depth % MAX_DEPTH != SHALLOW {
            return item.serialize(inner);
        }
        let mut stack = self.stack.take();
        let value = stack.run(|| item.serialize(inner));
        self.stack.set(stack);
        value.unwrap_or_else(|NoStack| Err(Error::custom("no memory for a stack")))
    }

    fn open(self, close: fn(Vec<Value>) -> Value, variant: Option<&'static str>) -> Result<Open<'a>, Error> {
        Ok(Open { place: self, items: Vec::new(), close, variant })
    }
}

/// A container that is being filled. A dict's keys and values take turns in `items`.
struct Open<'a> {
    place: ToValue<'a>,
    items: Vec<Value>,
    close: fn(Vec<Value>) -> Value,
    variant: Option<&'static str>,
}

fn dict(items: Vec<Value>) -> Value {
    let mut items = items.into_iter();
    Value::Dict(std::iter::from_fn(|| items.next().zip(items.next())).collect())
}

impl Open<'_> {
    fn push(&mut self, item: &(impl Serialize + ?Sized)) -> Result<(), Error> {
        self.place.member(item).map(|item| self.items.push(item))
    }

    fn finish(self) -> Value {
        let contents = (self.close)(self.items);
        match self.variant {
            Some(name) => dict(vec![name.into(), contents]),
            None => contents,
        }
    }
}

macro_rules! scalars {
    ($($method:ident: $source:ty => $variant:ident,)*) => {$(
        fn $method(self, value: $source) -> Result<Value, Error> {
            Ok(Value::$variant(value.into()))
        }
    )*};
}

impl<'a> Serializer for ToValue<'a> {
    type Ok = Value;
    type Error = Error;
    type SerializeSeq = Open<'a>;
    type SerializeTuple = Open<'a>;
    type SerializeTupleStruct = Open<'a>;
    type SerializeTupleVariant = Open<'a>;
    type SerializeMap = Open<'a>;
    type SerializeStruct = Open<'a>;
    type SerializeStructVariant = Open<'a>;

    scalars! {
        serialize_bool: bool => Bool,
        serialize_i8: i8 => Int,
        serialize_i16: i16 => Int,
        serialize_i32: i32 => Int,
        serialize_i64: i64 => Int,
        serialize_i128: i128 => Int,
        serialize_u8: u8 => Int,
        serialize_u16: u16 => Int,
        serialize_u32: u32 => Int,
        serialize_u64: u64 => Int,
        serialize_f32: f32 => Float,
        serialize_f64: f64 => Float,
        serialize_char: char => Str,
        serialize_str: &str => Str,
        serialize_bytes: &[u8] => Bytes,
    }

    fn serialize_u128(self, int: u128) -> Result<Value, Error> {
        int.try_into().map(Value::Int).map_err(|_| Error::custom("the int needs more than 128 bits with its sign"))
    }

    fn serialize_none(self) -> Result<Value, Error> {
        Ok(Value::None)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Value, Error> {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Result<Value, Error> {
        Ok(Value::None)
    }

    fn serialize_unit_struct(self, _: &str) -> Result<Value, Error> {
        Ok(Value::None)
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result<Value, Error> {
        Ok(variant.into())
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Result<Value, Error> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T>(self, _: &str, _: u32, variant: &str, value: &T) -> Result<Value, Error>
    where
        T: Serialize + ?Sized,
    {
        Ok(dict(vec![variant.into(), self.member(value)?]))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Open<'a>, Error> {
        self.open(Value::List, None)
    }

    fn serialize_tuple(self, _: usize) -> Result<Open<'a>, Error> {
        self.open(Value::Tuple, None)
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Result<Open<'a>, Error> {
        self.open(Value::Tuple, None)
    }

    fn serialize_tuple_variant(self, _: &str, _: u32, variant: &'static str, _: usize) -> Result<Open<'a>, Error> {
        self.open(Value::Tuple, Some(variant))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Open<'a>, Error> {
        self.open(dict, None)
    }

    fn serialize_struct(self, _: &str, _: usize) -> Result<Open<'a>, Error> {
        self.open(dict, None)
    }

    fn serialize_struct_variant(self, _: &str, _: u32, variant: &'static str, _: usize) -> Result<Open<'a>, Error> {
        self.open(dict, Some(variant))
    }
}

macro_rules! containers {
    ($($protocol:ident: $($method:ident($($name:ident)?)),+;)*) => {$(
        impl ser::$protocol for Open<'_> {
            type Ok = Value;
            type Error = Error;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $($name: &'static str,)? item: &T) -> Result<(), Error> {
                $(self.push($name)?;)?
                self.push(item)
            })+

            fn end(self) -> Result<Value, Error> {
                Ok(self.finish())
            }
        }
    )*};
}

containers! {
    SerializeSeq: serialize_element();
    SerializeTuple: serialize_element();
    SerializeTupleStruct: serialize_field();
    SerializeTupleVariant: serialize_field();
    SerializeMap: serialize_key(), serialize_value();
    SerializeStruct: serialize_field(name);
    SerializeStructVariant: serialize_field(name);
}
