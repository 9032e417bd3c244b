//! Rust values as a script's values.

use keelback_interp::{Res, Value, Vm};

/// A Rust value that a script can be given. `()` and `None` become None.
pub trait IntoValue: sealed::Make {}

impl<T: sealed::Make> IntoValue for T {}

pub(crate) mod sealed {
    pub trait Make {
        /// The value is a root until the operation ends.
        fn make(self, vm: &mut super::Vm) -> super::Res<super::Value>;
    }
}

macro_rules! conversions {
    ($($($source:ty),+ => |$value:pat_param, $vm:pat_param| $make:expr;)*) => {$($(
        impl sealed::Make for $source {
            fn make(self, $vm: &mut Vm) -> Res<Value> {
                let $value = self;
                $make
            }
        }
    )+)*};
}

conversions! {
    () => |(), _| Ok(Value::NONE);
    bool => |truth, _| Ok(Value::bool(truth));
    i8, i16, i32, i64, u8, u16, u32, u64 => |int, vm| vm.new_wide(int.into());
    f32 => |float, _| Ok(Value::float(float.into()));
    f64 => |float, _| Ok(Value::float(float));
    &str => |text, vm| vm.new_str(text);
    String => |text, vm| vm.new_str(&text);
}

impl<T: sealed::Make> sealed::Make for Option<T> {
    fn make(self, vm: &mut Vm) -> Res<Value> {
        self.map_or(Ok(Value::NONE), |value| value.make(vm))
    }
}
