//! Generators and coroutines: a frame's registers, saved between resumptions.

use core::ptr::NonNull;

use keelback_bytecode::flags;

use crate::code::CodeRef;
use crate::heap::Object;
use crate::library::ClassId;
use crate::memory::Memory;
use crate::unit::UnitId;
use crate::{Kind, Res, Value, Vm, ty};

/// The entry's `flags` are its state, and its `aux` is its class.
#[repr(C)]
pub struct Generator {
    pub code: CodeRef,
    /// The function, then its registers.
    saved: NonNull<Value>,
    /// Where it goes on: 0, or just after a `Yield` or `Relay`.
    pub pc: u32,
    /// How many values `saved` has; 0 once finished.
    len: u32,
}

pub mod state {
    pub const SUSPENDED: u8 = 0;
    pub const RUNNING: u8 = 1;
    pub const FINISHED: u8 = 2;
}

impl Generator {
    /// Where native code finds the fields.
    pub const CODE_OFFSET: usize = core::mem::offset_of!(Generator, code);
    pub const SAVED_OFFSET: usize = core::mem::offset_of!(Generator, saved);
    pub const PC_OFFSET: usize = core::mem::offset_of!(Generator, pc);

    /// The class of the generators that run this code.
    #[inline]
    pub fn class_for(code: CodeRef) -> ClassId {
        match code.flags & (flags::GENERATOR | flags::ASYNC) {
            flags::GENERATOR => ty::GENERATOR,
            flags::ASYNC => ty::COROUTINE,
            _ => ty::ASYNC_GENERATOR,
        }
    }

    pub fn saved(&self) -> &[Value] {
        // SAFETY: the generator owns this many values.
        unsafe { core::slice::from_raw_parts(self.saved.as_ptr(), self.len as usize) }
    }

    #[inline(always)]
    pub(crate) fn saved_mut(&mut self) -> &mut [Value] {
        // SAFETY: the generator owns this many values.
        unsafe { core::slice::from_raw_parts_mut(self.saved.as_ptr(), self.len as usize) }
    }

    #[cfg_attr(not(in_place), inline)]
    pub(crate) fn release(&mut self, memory: Memory) {
        let len = core::mem::take(&mut self.len) as usize;
        if len > 0 {
            // SAFETY: allocated with this size, and the length no longer points to it.
            unsafe { memory.free(self.saved, len * size_of::<Value>()) };
        }
    }
}

impl Object<Generator> {
    #[inline(always)]
    pub fn state(&self) -> u8 {
        self.flags
    }

    pub fn class(&self) -> ClassId {
        ClassId(self.aux as u16)
    }
}

impl Vm {
    /// A generator at the start of `code`, whose saved values are all None as yet.
    pub(crate) fn new_generator(&mut self, code: CodeRef, class: ClassId) -> Res<Value> {
        self.reserve_object()?;
        let len = u32::from(code.registers) + 1;
        let saved = self.allocate_values(len as usize, Value::NONE)?;
        Ok(self.place(Kind::Generator, state::SUSPENDED, class.0.into(), Generator { code, saved, pc: 0, len }))
    }

    #[inline]
    pub fn as_generator(&self, value: Value) -> Option<&Generator> {
        self.heap.get::<Generator>(value).map(|generator| &generator.body)
    }

    /// Whether this is one of the builtins' iterators, such as `map`. An exception that passes through takes it back
    /// to its last `yield`, whose registers are still saved, so that it can be asked again.
    pub(crate) fn outlives_exceptions(&self, generator: Value) -> bool {
        self.heap.get::<Generator>(generator).is_some_and(|object| {
            let code = object.body.code;
            code.unit == UnitId::Prelude
                && !matches!(object.class(), ty::GENERATOR | ty::COROUTINE | ty::ASYNC_GENERATOR_ASEND)
                // A saved VM may lack the registers of a running generator.
                && object.body.saved().first().is_some_and(|function| !function.is_none())
                && self.function(code).is_some_and(|function| function.module == 0)
        })
    }

    pub fn finish_generator(&mut self, generator: Value) {
        if let Some(object) = self.heap.get_mut::<Generator>(generator) {
            object.flags = state::FINISHED;
            object.body.release(self.memory);
        }
    }
}
