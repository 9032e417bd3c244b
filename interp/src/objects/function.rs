//! Functions that scripts define.

use core::ptr::NonNull;

use crate::code::CodeRef;
use crate::heap::Object;
use crate::memory::Memory;
use crate::{Kind, Res, Value, Vm};

/// The entry's `flags` count the captures. Its `aux` is the offset of a dict of attributes by symbol, or 0.
#[repr(C)]
pub struct Function {
    pub code: CodeRef,
    /// A tuple, or None.
    pub defaults: Value,
    captures: NonNull<Value>,
}

impl Function {
    /// Where native code finds the fields.
    pub const CODE_OFFSET: usize = core::mem::offset_of!(Function, code);
    pub const DEFAULTS_OFFSET: usize = core::mem::offset_of!(Function, defaults);
    pub const CAPTURES_OFFSET: usize = core::mem::offset_of!(Function, captures);
}

impl Object<Function> {
    #[inline(always)]
    pub fn captures(&self) -> &[Value] {
        // SAFETY: the function owns this many values.
        unsafe { core::slice::from_raw_parts(self.body.captures.as_ptr(), self.flags.into()) }
    }

    pub(crate) fn references_mut(&mut self) -> (&mut Value, &mut [Value]) {
        // SAFETY: as in `captures`.
        let captures = unsafe { core::slice::from_raw_parts_mut(self.body.captures.as_ptr(), self.flags.into()) };
        (&mut self.body.defaults, captures)
    }

    #[cfg_attr(not(in_place), inline)]
    pub(crate) fn release(&mut self, memory: Memory) {
        let count = usize::from(core::mem::take(&mut self.flags));
        if count > 0 {
            // SAFETY: allocated with this size, and the count no longer points to it.
            unsafe { memory.free(self.body.captures, count * size_of::<Value>()) };
        }
    }
}

impl Vm {
    /// A function whose captures are all None as yet.
    pub(crate) fn new_function(&mut self, code: CodeRef) -> Res<Value> {
        self.reserve_object()?;
        let count = code.captures;
        let captures = if count > 0 { self.allocate_values(count.into(), Value::NONE)? } else { NonNull::dangling() };
        Ok(self.place(Kind::Function, count, 0, Function { code, defaults: Value::NONE, captures }))
    }

    /// A function that captures these rooted values.
    pub fn make_function(&mut self, code: CodeRef, captures: &[Value]) -> Res<Value> {
        let function = self.new_function(code)?;
        self.object::<Function>(function)?
            .references_mut()
            .1
            .iter_mut()
            .zip(captures)
            .for_each(|(place, &value)| *place = value);
        Ok(function)
    }

    #[inline(always)]
    pub fn as_function(&self, value: Value) -> Option<&Function> {
        self.heap.get::<Function>(value).map(|function| &function.body)
    }

    /// The dict of a function's attributes, by symbol, or None.
    pub fn function_attributes(&self, function: Value) -> Value {
        let offset = self.heap.get::<Function>(function).map_or(0, |function| function.aux);
        if offset == 0 { Value::NONE } else { self.heap.handle_at(offset) }
    }

    pub(crate) fn make_function_attributes(&mut self, function: Value) -> Res<Value> {
        if self.function_attributes(function).is_none() {
            let attributes = self.new_dict()?;
            self.object::<Function>(function)?.aux = attributes.index();
        }
        Ok(self.function_attributes(function))
    }
}
