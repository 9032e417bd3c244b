//! A function as one VM runs it: what calls need to know, and its threaded code.

use core::cell::Cell;
use core::ops::Deref;
use core::ptr::NonNull;

use keelback_bytecode::{Function, flags};

use crate::dispatch::Ip;
use crate::feature::is_dynamic;
use crate::memory::Memory;
use crate::objects::module::Module;
use crate::unit::UnitId;
use crate::{Res, Value, Vm};

/// In `Code::exact_arguments`: calls must always be bound the long way.
const NEVER_EXACT: u16 = u16::MAX;

/// So many parameters can be found by name without the function's record.
#[cfg(not(in_place))]
pub(crate) const KNOWN_PARAMETERS: usize = 10;

#[repr(C)]
pub struct Code {
    /// The first instruction. It is made when the function is first entered.
    pub(crate) start: Cell<Option<Ip>>,
    /// The module's globals. See [`Vm::globals`].
    pub globals: NonNull<Value>,
    /// The JIT's word: the entry point for native callers.
    pub native: Cell<usize>,
    /// For a builtin, the tuple of its defaults; it is a constant, and so a root.
    pub defaults: Value,
    /// The JIT's number for that code, plus one; or 0.
    #[cfg(not(in_place))]
    pub native_unit: Cell<u32>,
    /// Whether the function has any handlers.
    #[cfg(not(in_place))]
    pub catches: bool,
    /// Counts down with each call; below 0, the JIT is asked.
    pub heat: Cell<i32>,
    pub index: u32,
    /// With this many positional arguments, a call only has to push the frame. `NEVER_EXACT` until `start` is made.
    pub(crate) exact_arguments: Cell<u16>,
    pub words: u16,
    pub registers: u8,
    pub positional: u8,
    /// The positional and keyword-only parameters.
    pub named: u8,
    pub captures: u8,
    pub flags: u8,
    pub unit: UnitId,
    #[cfg(not(in_place))]
    pub(crate) positional_only: u8,
    /// The names of the first parameters.
    #[cfg(not(in_place))]
    pub(crate) keyword_names: [crate::Sym; KNOWN_PARAMETERS],
}

/// Contract: it comes from [`Vm::code`], and is used only while that VM lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct CodeRef(NonNull<Code>);

impl Deref for CodeRef {
    type Target = Code;

    #[inline(always)]
    fn deref(&self) -> &Code {
        // SAFETY: the type's contract; code objects are only ever shared.
        unsafe { self.0.as_ref() }
    }
}

impl CodeRef {
    pub fn address(self) -> usize {
        self.0.as_ptr().expose_provenance()
    }

    /// # Safety
    /// `address` came from [`CodeRef::address`] in a VM that still lives.
    pub unsafe fn from_address(address: usize) -> CodeRef {
        // SAFETY: the caller's promise.
        CodeRef(unsafe { NonNull::new_unchecked(core::ptr::with_exposed_provenance_mut(address)) })
    }

    /// # Safety
    /// The code is not used again.
    pub(crate) unsafe fn free(self, memory: Memory) {
        // SAFETY: the caller's promise; both were allocated from this account.
        unsafe {
            crate::dispatch::free_threaded(self, memory);
            memory.free(self.0, size_of::<Code>());
        }
    }
}

impl Code {
    /// Where native code finds the fields.
    pub const NATIVE_OFFSET: usize = core::mem::offset_of!(Code, native);
    pub const FLAGS_OFFSET: usize = core::mem::offset_of!(Code, flags);
    pub const EXACT_ARGUMENTS_OFFSET: usize = core::mem::offset_of!(Code, exact_arguments);

    /// The code of a function of the main module, complete at compile time so that it can stay in flash.
    #[cfg(in_place)]
    pub(crate) const fn fixed(index: u32, start: Ip, words: u16, shape: [u8; 5]) -> Code {
        let [registers, positional, named, captures, flags] = shape;
        Code {
            start: Cell::new(Some(start)),
            globals: NonNull::dangling(),
            native: Cell::new(0),
            defaults: Value::NONE,
            heat: Cell::new(0),
            index,
            exact_arguments: Cell::new(if flags == 0 && named == positional { named as u16 } else { NEVER_EXACT }),
            words,
            registers,
            positional,
            named,
            captures,
            flags,
            unit: UnitId::Program,
        }
    }

    #[inline(always)]
    pub fn is_resumable(&self) -> bool {
        is_dynamic() && self.flags & (flags::GENERATOR | flags::ASYNC) != 0
    }

    /// How many registers a call fills.
    #[inline]
    pub fn parameter_registers(&self) -> usize {
        usize::from(self.named) + (self.flags & (flags::VAR_POSITIONAL | flags::VAR_KEYWORD)).count_ones() as usize
    }

    /// The first instruction, if the function has ever been entered.
    #[inline(always)]
    pub fn start(&self) -> Option<Ip> {
        self.start.get()
    }
}

impl Vm {
    /// The code of a function in an image.
    #[inline]
    pub fn code(&mut self, unit: UnitId, index: u32) -> Res<CodeRef> {
        self.known_code(unit, index).map_or_else(|| self.with_reserve(|vm| vm.make_code(unit, index)), Ok)
    }

    /// The code of a function, if it has been needed before.
    #[inline]
    pub fn known_code(&self, unit: UnitId, index: u32) -> Option<CodeRef> {
        #[cfg(in_place)]
        if let Some(fixed) = self.tables.functions.get(index as usize).filter(|_| unit == UnitId::Program) {
            return Some(fixed.get());
        }
        self.unit(unit).code(index)
    }

    /// The globals of the code's module. Code in flash can't point to them.
    #[inline]
    pub fn globals(&self, code: CodeRef) -> NonNull<Value> {
        #[cfg(in_place)]
        if code.globals == NonNull::dangling() {
            return self.main_globals;
        }
        code.globals
    }

    #[inline(never)]
    fn make_code(&mut self, unit: UnitId, index: u32) -> Res<CodeRef> {
        // What a pruned library keeps of a function is its number, and at most a record without registers.
        let function = self.image(unit).function(index).filter(|f| unit == UnitId::Program || f.registers > 0);
        let Some(function) = function else { return Err(self.left_out()) };
        let module = self.module(unit, function.module)?;
        let code = Code {
            start: Cell::new(None),
            globals: self.object::<Module>(module)?.body.globals(),
            native: Cell::new(0),
            #[cfg(not(in_place))]
            native_unit: Cell::new(0),
            #[cfg(not(in_place))]
            catches: function.handlers().next().is_some(),
            defaults: function.defaults.map_or(Ok(Value::NONE), |defaults| self.constant(unit, defaults))?,
            heat: Cell::new(self.jit.as_ref().map_or(i32::MAX, |jit| jit.hot_threshold(function.code.len()))),
            index,
            exact_arguments: Cell::new(NEVER_EXACT),
            words: function.code.len() as u16,
            registers: function.registers,
            positional: function.positional,
            named: function.parameters.len() as u8,
            captures: function.captures,
            flags: function.flags,
            unit,
            #[cfg(not(in_place))]
            positional_only: function.positional_only,
            #[cfg(not(in_place))]
            keyword_names: core::array::from_fn(|position| {
                function.parameters.get(position).map_or(crate::Sym(u32::MAX), |name| self.symbol(unit, name))
            }),
        };
        self.reserve_code(unit)?;
        let place = self.allocate(size_of::<Code>())?.into_raw();
        // SAFETY: the block is fresh and of this size.
        unsafe { place.write(code) };
        self.keep_code(CodeRef(place));
        Ok(CodeRef(place))
    }

    /// The function's record in its image.
    pub fn function(&self, code: CodeRef) -> Option<Function<'static>> {
        self.image(code.unit).function(code.index)
    }

    /// The function's first instruction.
    #[inline]
    pub fn entry_point(&mut self, code: CodeRef) -> Res<Ip> {
        code.start().map_or_else(|| self.make_entry_point(code), Ok)
    }

    #[inline(never)]
    fn make_entry_point(&mut self, code: CodeRef) -> Res<Ip> {
        let start = self.with_reserve(|vm| crate::dispatch::thread(vm, code))?;
        code.start.set(Some(start));
        if code.flags == 0 && code.named == code.positional {
            code.exact_arguments.set(code.positional.into());
        }
        Ok(start)
    }
}
