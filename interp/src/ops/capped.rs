//! What stands in for `big` without the feature `big-ints`: every way past 128 bits is an OverflowError.

use super::arithmetic::Binary;
use crate::{Res, Scratch, Value, Vm};

impl Vm {
    pub(crate) fn big_binary(&mut self, _: Binary, _: Value, _: Value) -> Res<Value> {
        Err(self.int_overflow())
    }

    pub(crate) fn big_modular_power(&mut self, _: Value, _: Value, _: Value) -> Res<Value> {
        Err(self.int_overflow())
    }

    pub(crate) fn big_from_digits(&mut self, _: bool, _: &[u8], _: u32) -> Res<Value> {
        Err(self.int_overflow())
    }

    pub(crate) fn push_big_digits(&mut self, _: &mut Scratch<u8>, _: Value, _: u32) -> Res<()> {
        Err(self.int_overflow())
    }
}
