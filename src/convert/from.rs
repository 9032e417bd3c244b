//! A script's values as Rust values.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};

use keelback_interp::builtins::policy::field;
use keelback_interp::{Kind, Res, Value as Raw, fail, ty};

use super::{Bytes, Context, Read};

impl Read for () {
    #[inline]
    fn read(_: Raw, _: &mut Context<'_>) -> Res<()> {
        Ok(())
    }
}

impl Read for bool {
    #[inline]
    fn read(value: Raw, context: &mut Context<'_>) -> Res<bool> {
        value.as_bool().ok_or_else(|| context.expected("bool", value))
    }
}

#[cold]
fn read_wide<T: TryFrom<i128>>(value: Raw, context: &mut Context<'_>, name: &str) -> Res<T> {
    let plain = context.runtime.plain(value);
    match context.runtime.as_int(plain).map(T::try_from) {
        Some(Ok(int)) => Ok(int),
        None if !plain.is_big() => Err(context.expected("int", value)),
        _ => Err(fail!(context.runtime, OVERFLOW_ERROR, "int out of range for {}", name)),
    }
}

macro_rules! ints {
    ($($int:ty)*) => {$(
        impl Read for $int {
            #[inline]
            fn read(value: Raw, context: &mut Context<'_>) -> Res<$int> {
                match value.as_small().map(<$int>::try_from) {
                    Some(Ok(int)) => Ok(int),
                    _ => read_wide(value, context, stringify!($int)),
                }
            }
        }
    )*};
}

ints!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 usize);

#[cold]
fn read_other_number(value: Raw, context: &mut Context<'_>) -> Res<f64> {
    let plain = context.runtime.plain(value);
    match plain.as_float().or_else(|| context.runtime.as_int(plain).map(|int| int as f64)) {
        Some(float) => Ok(float),
        None if plain.is_big() => context.runtime.big_to_float(plain),
        None => Err(context.expected("float", value)),
    }
}

impl Read for f64 {
    #[inline]
    fn read(value: Raw, context: &mut Context<'_>) -> Res<f64> {
        let number = value.as_float().or(value.as_small().map(|int| int as f64));
        number.map_or_else(|| read_other_number(value, context), Ok)
    }
}

impl Read for f32 {
    #[inline]
    fn read(value: Raw, context: &mut Context<'_>) -> Res<f32> {
        f64::read(value, context).map(|float| float as f32)
    }
}

impl Read for String {
    fn read(value: Raw, context: &mut Context<'_>) -> Res<String> {
        let text = context.runtime.as_text(context.runtime.plain(value));
        let text = text.ok_or_else(|| context.expected("str", value))?;
        context.runtime.charge_bytes(text.len())?;
        context.take(text.len())?;
        Ok(String::from(&*text))
    }
}

impl Read for char {
    fn read(value: Raw, context: &mut Context<'_>) -> Res<char> {
        String::read(value, context)?.parse().map_err(|_| context.expected("a str of one character", value))
    }
}

impl Read for Bytes {
    fn read(value: Raw, context: &mut Context<'_>) -> Res<Bytes> {
        let plain = context.runtime.plain(value);
        let len = context.runtime.as_bytes(plain).map(<[u8]>::len).ok_or_else(|| context.expected("bytes", value))?;
        context.runtime.charge_bytes(len)?;
        context.take(len)?;
        Ok(Bytes(context.runtime.as_bytes(plain).unwrap_or_default().to_vec()))
    }
}

impl<T: Read> Read for Option<T> {
    const OPTIONAL: bool = true;

    #[inline]
    fn read(value: Raw, context: &mut Context<'_>) -> Res<Option<T>> {
        if context.is_nothing(value) { Ok(None) } else { T::read(value, context).map(Some) }
    }
}

impl Context<'_> {
    /// Whether it is None or `runtime.UNDEFINED`.
    #[inline]
    pub(crate) fn is_nothing(&self, value: Raw) -> bool {
        value.is_none()
            || value.is_handle_of(Kind::Instance) && self.runtime.class_of(value) == Raw::class(ty::UNDEFINED_TYPE)
    }

    /// The built-in value that stands behind an instance of a subclass.
    pub(crate) fn contents(&self, value: Raw) -> Raw {
        let known = self.is_document.then(|| self.runtime.field(value, field::KNOWN)).flatten();
        self.runtime.plain(known.unwrap_or(value))
    }

    /// Reads each entry of a dict or set.
    fn read_entries<T>(&mut self, table: Raw, read: impl Fn(&mut Self, Raw, Raw) -> Res<T>) -> Res<Vec<T>> {
        let len = self.runtime.table(table)?.len();
        self.runtime.charge(2 * len)?;
        self.take(len.saturating_mul(size_of::<T>().max(1)))?;
        self.nested(|context| {
            let (mut entries, mut next) = (Vec::with_capacity(len), 0);
            while let Some((place, key, value)) = context.runtime.table_entry_from(table, next)? {
                entries.push(read(context, key, value)?);
                next = place + 1;
            }
            Ok(entries)
        })
    }

    pub(crate) fn read_pairs<K: Read, V: Read>(&mut self, value: Raw) -> Res<Vec<(K, V)>> {
        let dict = self.contents(value);
        if dict.kind() != Kind::Dict {
            return Err(self.expected("dict", value));
        }
        self.read_entries(dict, |context, key, value| Ok((K::read(key, context)?, V::read(value, context)?)))
    }
}

impl<T: Read> Read for Vec<T> {
    fn read(value: Raw, context: &mut Context<'_>) -> Res<Vec<T>> {
        let source = context.contents(value);
        if matches!(source.kind(), Kind::Set | Kind::FrozenSet) {
            return context.read_entries(source, |context, key, _| T::read(key, context));
        }
        let len = context.runtime.items(source).map(<[Raw]>::len).ok_or_else(|| context.expected("list", value))?;
        context.runtime.charge(len)?;
        context.take(len.saturating_mul(size_of::<T>().max(1)))?;
        context.nested(|context| {
            let mut items = Vec::with_capacity(len);
            for position in 0..len {
                items.push(T::read(context.runtime.item(source, position).unwrap_or(Raw::NONE), context)?);
            }
            Ok(items)
        })
    }
}

impl<K: Read + Eq + Hash, V: Read, S: BuildHasher + Default> Read for HashMap<K, V, S> {
    fn read(value: Raw, context: &mut Context<'_>) -> Res<Self> {
        Ok(context.read_pairs(value)?.into_iter().collect())
    }
}

impl<K: Read + Ord, V: Read> Read for BTreeMap<K, V> {
    fn read(value: Raw, context: &mut Context<'_>) -> Res<Self> {
        Ok(context.read_pairs(value)?.into_iter().collect())
    }
}

fn exactly<const N: usize>(value: Raw, context: &mut Context<'_>) -> Res<[Raw; N]> {
    context.runtime.charge(N)?;
    match context.runtime.items(context.contents(value)).map(|items| items.try_into().map_err(|_| items.len())) {
        Some(Ok(items)) => Ok(items),
        Some(Err(len)) => Err(fail!(context.runtime, TYPE_ERROR, "expected {} items, not {}", N, len)),
        None => Err(context.expected("tuple", value)),
    }
}

macro_rules! tuples {
    ($(($($item:ident $position:tt),+))*) => {$(
        impl<$($item: Read),+> Read for ($($item,)+) {
            fn read(value: Raw, context: &mut Context<'_>) -> Res<Self> {
                let items = exactly::<{ [$($position),+].len() }>(value, context)?;
                Ok(($($item::read(items[$position], context)?,)+))
            }
        }
    )*};
}

for_tuples!(tuples);
