//! The virtual machine's state.

use alloc::boxed::Box;

use keelback_bytecode::Image;

use crate::exec::native::Jit;
use crate::exec::stack::Stack;
use crate::exec::traceback::Site;
use crate::heap::{Heap, Marker};
use crate::host::HostSlot;
use crate::library::Library;
use crate::limits::{Guard, Limits};
use crate::memory::{Buf, Memory};
use crate::meter::Meter;
use crate::unit::{Unit, UnitId};
use crate::{Fault, Res, Value, ty};

/// A callee and its arguments, at most.
pub(crate) const TAIL_VALUES: usize = 5;

/// The values that the VM holds outside its stack.
#[repr(C)]
pub struct Roots {
    /// The exception on its way to a handler, or None.
    pub pending: Value,
    /// The exception that an `except` body is handling, or None.
    pub handling: Value,
    /// The exception that `Vm::trace` belongs to.
    pub(crate) traced: Value,
    /// Made ahead of time, so that raising it needs no memory.
    pub(crate) memory_error: Value,
    pub empty_tuple: Value,
    /// What the last run or call gave.
    pub result: Value,
    /// The uncaught exception that the host is describing, or None.
    pub reported: Value,
    /// A dict from each name that is in no image to its symbol, or None.
    pub(crate) made_up_names: Value,
    /// A dict in which the prelude keeps what it must remember, or None.
    pub library_state: Value,
    /// The events, timers and tasks, or None if the script has made none.
    pub scheduler: Value,
    /// A list of the values that the host holds references to, or None.
    #[cfg(not(in_place))]
    pub held_by_host: Value,
    /// The call or resumption that a builtin ended with.
    pub(crate) tail: [Value; TAIL_VALUES],
}

impl Roots {
    pub(crate) fn visit(&mut self, marker: &mut Marker<'_>) {
        const COUNT: usize = size_of::<Roots>() / size_of::<Value>();
        // SAFETY: the struct is nothing but values, laid out in order.
        marker.visit_all(unsafe { &mut *core::ptr::from_mut(self).cast::<[Value; COUNT]>() });
    }
}

/// One script's world. The fields that handlers and native code touch come first, so that they are near.
#[repr(C)]
pub struct Vm {
    pub meter: Meter,
    /// In the high half: a number that changes whenever a cached attribute lookup may have become wrong.
    pub epoch: u64,
    #[cfg(in_place)]
    pub(crate) tables: &'static crate::device::tables::Tables,
    #[cfg(in_place)]
    pub(crate) main_globals: core::ptr::NonNull<Value>,
    pub stack: Stack,
    pub heap: Heap,
    pub roots: Roots,
    pub memory: Memory,
    pub library: &'static Library,
    /// The host's limits: a ceiling that no script can raise.
    pub limits: Limits,
    pub(crate) guard: Guard,
    /// The count past which the next budget test suspends the run.
    #[cfg(not(in_place))]
    pub(crate) pause_at: u64,
    /// The host is asked before each instruction, and no native code runs.
    #[cfg(not(in_place))]
    pub watched: bool,
    /// Why the run must end, once that is decided.
    pub fault: Option<Fault>,
    /// Allocation grows the heap instead of collecting, because some values are out of the collector's sight.
    pub collection_paused: bool,
    /// The last operation that was undone had fallen back.
    pub attempt_fell_back: bool,
    pub(crate) tail_count: u8,
    /// The next frame is already in the traceback of the pending exception.
    pub(crate) reraised: bool,
    /// Where `roots.traced` has been, innermost frame first.
    pub(crate) trace: Buf<Site>,
    pub(crate) units: [Unit; 2],
    #[cfg(not(in_place))]
    pub(crate) lookups: crate::objects::lookups::Lookups,
    pub(crate) host: HostSlot,
    pub(crate) jit: Option<Box<dyn Jit>>,
    /// The library's image, if the VM was saved by another release and brought some of that one's code.
    #[cfg(not(in_place))]
    pub(crate) grafted_library: Option<alloc::sync::Arc<[u8]>>,
}

// SAFETY: every pointer in a VM leads to memory that it alone owns, or to immutable images and tables. The host
// is there only during a run, and a `Jit` is `Send`.
unsafe impl Send for Vm {}

impl Vm {
    /// A VM for `program`, with all its memory from `buffer` if there is one. None if that is too little.
    ///
    /// # Safety
    /// The program's bytes stay where they are, unchanged, until the VM and every `Text` from it are dropped.
    #[cfg(not(in_place))]
    pub unsafe fn new(
        program: &keelback_bytecode::Verified<'_>,
        library: &'static Library,
        buffer: Option<&'static mut [u8]>,
    ) -> Option<Vm> {
        // SAFETY: only the lifetime changes, on the caller's promise.
        let image = unsafe { core::mem::transmute::<Image<'_>, Image<'static>>(program.image()) };
        let mut vm = Vm::blank([Image::open(library.image)?, image], library, Memory::new(buffer)?);
        vm.prepare_symbols()?;
        vm.make_essentials().ok()?;
        Some(vm)
    }

    /// A VM for the library's image and the program's. It is unusable until [`Vm::make_essentials`] succeeds.
    #[inline(always)]
    pub(crate) fn blank([prelude, program]: [Image<'static>; 2], library: &'static Library, memory: Memory) -> Vm {
        let (units, none) = ([Unit::new(prelude), Unit::new(program)], Value::NONE);
        Vm {
            #[cfg(in_place)]
            tables: &crate::device::tables::NO_TABLES,
            #[cfg(in_place)]
            main_globals: core::ptr::NonNull::dangling(),
            meter: Meter::new(),
            epoch: 1 << 32,
            stack: Stack::new(),
            heap: Heap::new(memory),
            roots: Roots {
                pending: none,
                handling: none,
                traced: none,
                memory_error: none,
                empty_tuple: none,
                result: none,
                reported: none,
                made_up_names: none,
                library_state: none,
                scheduler: none,
                #[cfg(not(in_place))]
                held_by_host: none,
                tail: [none; TAIL_VALUES],
            },
            memory,
            library,
            limits: Limits::NONE,
            guard: Guard::default(),
            #[cfg(not(in_place))]
            pause_at: u64::MAX,
            #[cfg(not(in_place))]
            watched: false,
            fault: None,
            collection_paused: false,
            attempt_fell_back: false,
            tail_count: 0,
            reraised: false,
            trace: Buf::EMPTY,
            units,
            #[cfg(not(in_place))]
            lookups: Default::default(),
            host: HostSlot::default(),
            jit: None,
            #[cfg(not(in_place))]
            grafted_library: None,
        }
    }

    pub(crate) fn prepare_symbols(&mut self) -> Option<()> {
        self.units[UnitId::Program as usize].prepare_symbols(self.memory)
    }

    pub(crate) fn make_essentials(&mut self) -> Res<()> {
        self.set_limits(Limits { objects: self.limits.objects, ..Limits::NONE });
        self.reserve_first_frame()?;
        self.reserve_trace()?;
        self.make_empty_tuple()?;
        let message = self.new_str_unmetered("heap limit exceeded")?;
        let args = self.new_tuple(&[message])?;
        self.roots.memory_error = self.new_exception(Value::class(ty::MEMORY_ERROR), args)?;
        Ok(())
    }
}

impl Drop for Vm {
    fn drop(&mut self) {
        let memory = self.memory;
        self.jit = None;
        self.heap.destroy();
        self.stack.free(memory);
        self.trace.free(memory);
        #[cfg(not(in_place))]
        self.lookups.free(memory);
        // SAFETY: nothing runs any more, and the VM held the only handles to its code and its memory.
        unsafe {
            self.units.iter_mut().for_each(|unit| unit.free(memory));
            debug_assert_eq!(memory.used(), 0, "counted memory leaked");
            memory.destroy();
        }
    }
}
