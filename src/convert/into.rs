//! Rust values as a script's values.

use std::collections::{BTreeMap, HashMap};

use keelback_interp::{Kind, Res, Stop, Value as Raw, fail};

use super::{Bytes, Context, Make, MakeAll};

macro_rules! scalars {
    ($($($source:ty),+ => |$value:pat_param, $runtime:pat_param| $make:expr;)*) => {$($(
        impl Make for $source {
            #[inline]
            fn make(self, context: &mut Context<'_>) -> Res<Raw> {
                let ($value, $runtime) = (self, &mut *context.runtime);
                $make
            }
        }
    )+)*};
}

scalars! {
    () => |(), _| Ok(Raw::NONE);
    bool => |truth, _| Ok(Raw::bool(truth));
    i8, i16, i32, u8, u16, u32 => |int, _| Ok(Raw::small(int.into()));
    i64 => |int, runtime| Raw::try_small(int).map_or_else(|| runtime.new_int(int), Ok);
    u64, usize, isize => |int, runtime| runtime.new_wide(int as i128);
    i128 => |int, runtime| runtime.new_wide(int);
    f32 => |float, _| Ok(Raw::float(float.into()));
    f64 => |float, _| Ok(Raw::float(float));
    char => |character, _| Ok(Raw::char(character));
    &str, &String => |text, runtime| runtime.new_str(text);
    String => |text, runtime| runtime.new_str(&text);
    Bytes => |bytes, runtime| runtime.new_bytes(Kind::Bytes, &bytes.0);
}

impl<T: Make> Make for Option<T> {
    #[inline]
    fn make(self, context: &mut Context<'_>) -> Res<Raw> {
        self.map_or(Ok(Raw::NONE), |value| value.make(context))
    }
}

impl Context<'_> {
    pub(crate) fn make_list(&mut self, items: impl ExactSizeIterator<Item: Make>) -> Res<Raw> {
        self.runtime.charge(items.len())?;
        let list = self.runtime.new_list_with_room(items.len())?;
        self.nested(|context| {
            for item in items {
                context.with_temporaries(|context| {
                    let item = item.make(context)?;
                    context.runtime.list_push(list, item)
                })?;
            }
            Ok(list)
        })
    }

    pub(crate) fn make_dict(&mut self, pairs: impl Iterator<Item = (impl Make, impl Make)>) -> Res<Raw> {
        let dict = self.runtime.new_dict()?;
        self.nested(|context| {
            for (key, value) in pairs {
                context.runtime.charge(2)?;
                context.with_temporaries(|context| {
                    let (key, value) = (key.make(context)?, value.make(context)?);
                    context.runtime.table_set(dict, key, value).map_err(|stop| match stop {
                        Stop::Fallback => fail!(context.runtime, TYPE_ERROR, "a key from the host must be plain data"),
                        stop => stop,
                    })
                })?;
            }
            Ok(dict)
        })
    }
}

impl<T: Make> Make for Vec<T> {
    fn make(self, context: &mut Context<'_>) -> Res<Raw> {
        context.make_list(self.into_iter())
    }
}

impl<T: Make, const N: usize> Make for [T; N] {
    fn make(self, context: &mut Context<'_>) -> Res<Raw> {
        context.make_list(self.into_iter())
    }
}

impl<T: Make + Clone> Make for &[T] {
    fn make(self, context: &mut Context<'_>) -> Res<Raw> {
        context.make_list(self.iter().cloned())
    }
}

impl<K: Make, V: Make, S> Make for HashMap<K, V, S> {
    fn make(self, context: &mut Context<'_>) -> Res<Raw> {
        context.make_dict(self.into_iter())
    }
}

impl<K: Make, V: Make> Make for BTreeMap<K, V> {
    fn make(self, context: &mut Context<'_>) -> Res<Raw> {
        context.make_dict(self.into_iter())
    }
}

impl MakeAll for () {
    fn make_all(self, _: &mut Context<'_>) -> Res<Vec<Raw>> {
        Ok(Vec::new())
    }
}

impl<T: Make> MakeAll for Vec<T> {
    fn make_all(self, context: &mut Context<'_>) -> Res<Vec<Raw>> {
        self.into_iter().map(|item| item.make(context)).collect()
    }
}

macro_rules! tuples {
    ($(($($item:ident $position:tt),+))*) => {$(
        impl<$($item: Make),+> Make for ($($item,)+) {
            fn make(self, context: &mut Context<'_>) -> Res<Raw> {
                let items = [$(self.$position.make(context)?),+];
                context.runtime.new_tuple(&items)
            }
        }

        impl<$($item: Make),+> MakeAll for ($($item,)+) {
            fn make_all(self, context: &mut Context<'_>) -> Res<Vec<Raw>> {
                Ok(vec![$(self.$position.make(context)?),+])
            }
        }
    )*};
}

for_tuples!(tuples);
