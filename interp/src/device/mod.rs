//! Scripts on a microcontroller: what a firmware calls. `docs/microcontrollers.md` is the guide.

mod failure;
pub mod functions;
pub mod tables;

pub use failure::Failure;
pub use tables::{Loader, Script};

use core::alloc::{GlobalAlloc, Layout};
use core::mem::MaybeUninit;

use keelback_bytecode::{Image, Verified};

use crate::feature::Feature;
use crate::objects::module::Module;
use crate::unit::UnitId;
use crate::{Host, Limits, Res, Value, Vm};
use tables::Tables;

/// Why a VM refuses to start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StartError {
    /// The limits hold neither an instruction budget nor a heap limit.
    Unguarded,
    /// The buffer can't hold even an idle VM.
    BufferTooSmall,
    /// The image doesn't start at a multiple of four bytes.
    Misaligned,
}

impl StartError {
    pub const fn message(self) -> &'static str {
        match self {
            StartError::Unguarded => "a VM on a microcontroller needs an instruction budget or a heap limit",
            StartError::BufferTooSmall => "the buffer is too small for a VM",
            StartError::Misaligned => "an image must be aligned to four bytes",
        }
    }
}

/// A VM that lives, with all that it holds, in one buffer. Dropping it gives the buffer back.
pub struct Device<'a> {
    vm: &'a mut Vm,
    /// The last run or call ran out of memory.
    is_exhausted: bool,
}

impl<'a> Device<'a> {
    /// A VM for a script that was lowered ahead of time.
    pub fn new(script: &'static Script, buffer: &'a mut [u8], limits: Limits) -> Result<Device<'a>, StartError> {
        let image = tables::open(script.0.records, script.0.code);
        Device::start(&script.0, image, buffer, limits)
    }

    /// A VM for an image that arrived at run time. It runs where it lies.
    pub fn load(
        loader: &'static Loader,
        program: &'a Verified<'_>,
        buffer: &'a mut [u8],
        limits: Limits,
    ) -> Result<Device<'a>, StartError> {
        if !program.bytes().as_ptr().cast::<u32>().is_aligned() {
            return Err(StartError::Misaligned);
        }
        // SAFETY: only the lifetime changes; the VM is out of reach once `'a` ends.
        let image = unsafe { core::mem::transmute::<Image<'a>, Image<'static>>(program.image()) };
        let device = Device::start(&loader.0, Some(image), buffer, limits)?;
        device.vm.prepare_symbols().ok_or(StartError::BufferTooSmall)?;
        Ok(device)
    }

    #[inline(never)]
    fn start(
        tables: &'static Tables,
        program: Option<Image<'static>>,
        buffer: &'a mut [u8],
        limits: Limits,
    ) -> Result<Device<'a>, StartError> {
        if limits.instructions == 0 && limits.heap_bytes == 0 {
            return Err(StartError::Unguarded);
        }
        let vm = Device::build(tables, program, buffer).ok_or(StartError::BufferTooSmall)?;
        vm.set_limits(limits);
        Ok(Device { vm, is_exhausted: false })
    }

    fn build(tables: &'static Tables, program: Option<Image<'static>>, buffer: &'a mut [u8]) -> Option<&'a mut Vm> {
        let padding = buffer.as_ptr().align_offset(align_of::<Vm>());
        let (place, heap) = buffer.get_mut(padding..)?.split_at_mut_checked(size_of::<Vm>())?;
        // SAFETY: `place` is aligned and large enough. The heap outlives the VM, which is out of reach once `'a` ends.
        let (place, heap) =
            unsafe { (&mut *place.as_mut_ptr().cast::<MaybeUninit<Vm>>(), &mut *core::ptr::from_mut(heap)) };
        let runtime = tables.runtime;
        let images = [tables::open(runtime.library.image, runtime.code)?, program?];
        let vm = place.write(Vm::blank(images, &runtime.library, crate::memory::Memory::new(Some(heap))?));
        vm.tables = tables;
        vm.make_essentials().ok()?;
        let main = vm.module(UnitId::Program, 0).ok()?;
        vm.main_globals = vm.heap.get::<Module>(main)?.body.globals();
        Some(vm)
    }

    /// Runs the script from its start, with a fresh budget. After a MemoryError it starts with no globals, since they
    /// would still fill the heap.
    pub fn run(&mut self, host: &mut dyn Host) -> Result<(), Failure<'_>> {
        if self.is_exhausted {
            self.clear_globals();
        }
        self.vm.meter.reset();
        let outcome = self.vm.run_main(host);
        self.conclude(outcome)
    }

    /// Runs the events and tasks that are ready, and the timers of the next `milliseconds`, with a fresh budget.
    pub fn advance(&mut self, host: &mut dyn Host, milliseconds: u32) -> Result<(), Failure<'_>> {
        self.vm.meter.reset();
        let outcome = self.schedule(host, Value::small(milliseconds.into()));
        self.conclude(outcome)
    }

    /// Runs events, tasks and timers until there are none left, on the budget that the last run left over.
    pub fn drain(&mut self, host: &mut dyn Host) -> Result<(), Failure<'_>> {
        let outcome = self.schedule(host, Value::NONE);
        self.conclude(outcome)
    }

    fn schedule(&mut self, host: &mut dyn Host, milliseconds: Value) -> Res<Value> {
        if Feature::Dynamic.is_linked() { self.vm.run_scheduler(host, milliseconds) } else { Ok(Value::NONE) }
    }

    /// Calls a function that the script has defined, with no arguments and a fresh budget.
    pub fn call(&mut self, host: &mut dyn Host, name: &str) -> Result<(), Failure<'_>> {
        self.vm.meter.reset();
        let outcome = match self.global(name) {
            Some(function) => self.vm.run_call(host, function, &[]),
            None => Err(fail!(self.vm, NAME_ERROR, "name '{}' is not defined", name)),
        };
        self.conclude(outcome)
    }

    /// Whether the script has given a global of this name a value.
    pub fn defines(&mut self, name: &str) -> bool {
        self.global(name).is_some()
    }

    fn global(&mut self, name: &str) -> Option<Value> {
        let main = self.vm.module(UnitId::Program, 0).ok()?;
        let (slot, _) = self.vm.find_global(main, self.vm.static_symbol(name)?)?;
        self.vm.heap.get_mut::<Module>(main)?.global_mut(slot)?.bound()
    }

    fn clear_globals(&mut self) {
        if Feature::Dynamic.is_linked() {
            return self.vm.clear_globals();
        }
        // A closed script has no other module, and no globals but its slots. This takes less flash.
        if let Some(main) =
            self.vm.module(UnitId::Program, 0).ok().and_then(|main| self.vm.heap.get_mut::<Module>(main))
        {
            main.body.references_mut().1.fill(Value::UNBOUND);
        }
    }

    fn conclude(&mut self, outcome: Res<Value>) -> Result<(), Failure<'_>> {
        self.vm.roots.result = Value::NONE;
        self.is_exhausted = self.vm.roots.pending == self.vm.roots.memory_error;
        outcome.map(drop).map_err(|stop| Failure::new(self.vm, stop))
    }

    /// The instructions executed so far, counted as on every other target.
    pub fn instructions(&self) -> u64 {
        self.vm.meter.count()
    }

    /// The most bytes of the buffer that were in use at once.
    pub fn peak_bytes(&self) -> usize {
        size_of::<Vm>() + self.vm.memory.peak()
    }
}

/// A global allocator for a firmware that has none. Rust demands one, though the VM never calls it.
pub struct NoAllocator;

// SAFETY: it refuses every request.
unsafe impl GlobalAlloc for NoAllocator {
    unsafe fn alloc(&self, _: Layout) -> *mut u8 {
        core::ptr::null_mut()
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}
