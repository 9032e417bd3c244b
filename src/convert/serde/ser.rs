//! From a type that serde knows to a [`Value`].

use serde::de::value::Error;
use serde::ser::{self, Error as _, Serialize, Serializer};

use crate::Value;

pub struct ToValue;

/// A container that is being filled. A dict's keys and values take turns in `items`.
pub struct Open {
    items: Vec<Value>,
    close: fn(Vec<Value>) -> Value,
    variant: Option<&'static str>,
}

fn open(close: fn(Vec<Value>) -> Value, variant: Option<&'static str>) -> Result<Open, Error> {
    Ok(Open { items: Vec::new(), close, variant })
}

fn dict(items: Vec<Value>) -> Value {
    let mut items = items.into_iter();
    Value::Dict(std::iter::from_fn(|| items.next().zip(items.next())).collect())
}

impl Open {
    fn push(&mut self, item: &(impl Serialize + ?Sized)) -> Result<(), Error> {
        item.serialize(ToValue).map(|item| self.items.push(item))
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

impl Serializer for ToValue {
    type Ok = Value;
    type Error = Error;
    type SerializeSeq = Open;
    type SerializeTuple = Open;
    type SerializeTupleStruct = Open;
    type SerializeTupleVariant = Open;
    type SerializeMap = Open;
    type SerializeStruct = Open;
    type SerializeStructVariant = Open;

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
        Ok(dict(vec![variant.into(), value.serialize(self)?]))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Open, Error> {
        open(Value::List, None)
    }

    fn serialize_tuple(self, _: usize) -> Result<Open, Error> {
        open(Value::Tuple, None)
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Result<Open, Error> {
        open(Value::Tuple, None)
    }

    fn serialize_tuple_variant(self, _: &str, _: u32, variant: &'static str, _: usize) -> Result<Open, Error> {
        open(Value::Tuple, Some(variant))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Open, Error> {
        open(dict, None)
    }

    fn serialize_struct(self, _: &str, _: usize) -> Result<Open, Error> {
        open(dict, None)
    }

    fn serialize_struct_variant(self, _: &str, _: u32, variant: &'static str, _: usize) -> Result<Open, Error> {
        open(dict, Some(variant))
    }
}

macro_rules! containers {
    ($($protocol:ident: $($method:ident($($name:ident)?)),+;)*) => {$(
        impl ser::$protocol for Open {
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
