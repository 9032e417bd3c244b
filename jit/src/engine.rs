//! One VM's native code, and entering it.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use keelback_interp::dispatch::Ip;
use keelback_interp::dispatch::quick::sites::LoopSite;
use keelback_interp::exec::native::Jit;
use keelback_interp::exec::stack::Frame;
use keelback_interp::{Res, Value, Vm};

use crate::knowledge::Knowledge;
use crate::lower::Addresses;
use crate::policy::{Policy, Unit};
use crate::runtime::stubs;
use crate::runtime::table::Table;
use crate::{Counters, Observer, Options};

/// The machine stack that native code, and the interpreters that it calls, may use together.
const MACHINE_STACK: usize = 96 * 1024;
/// What must be left of it to start native code or a nested interpreter.
const MACHINE_STACK_RESERVE: usize = 24 * 1024;
/// Native code counts its callees' frames and not their bytes. So a function with a larger frame than this is called
/// through the interpreter, which looks at the stack itself.
pub const LARGEST_CALLED_FRAME: usize = 2 * 1024;
/// How many calls or iterations pass between two looks at whether a table that isn't pinned can be.
const UNPINNED: i32 = 256;
/// The most that one exit stores, and that one helper is passed.
pub const BUFFER_WORDS: usize = 512;

/// What exists once something is hot.
pub struct Workshop {
    addresses: Addresses,
    table: Table,
    pub exit_values: Box<[Cell<u64>]>,
    _arguments: Box<[Cell<u64>]>,
}

impl Workshop {
    pub fn addresses(&self) -> Addresses {
        Addresses { table: self.table.address(), ..self.addresses }
    }
}

pub struct Engine {
    pub options: Options,
    pub counters: Arc<Counters>,
    pub observer: RefCell<Option<Observer>>,
    workshop: OnceCell<Workshop>,
    pub knowledge: RefCell<Knowledge>,
    pub policy: RefCell<Policy>,
    /// How native code ended, when it gave no value.
    pub outcome: Cell<Res<()>>,
    /// The depth of the frame that the innermost interpreter started natively.
    pub entry_depth: Cell<usize>,
    /// The deepest frame that native code may make: the lesser of what `native_room` holds and the VM's own limit.
    depth_limit: Cell<usize>,
    /// For the frames above `entry_depth`: the bytes of machine stack, and how many of them are inlined.
    native_room: Cell<(usize, usize)>,
    /// Where the machine stack was when the outermost native code started; 0 if none is running.
    stack_start: Cell<usize>,
    /// Of the functions that native code calls directly.
    pub largest_frame: Cell<usize>,
    /// Working space for exits.
    pub restored: Cell<Vec<Value>>,
}

// SAFETY: the reference counts are all within the engine, and its addresses are those of the VM that owns it.
unsafe impl Send for Engine {}

#[inline(never)]
fn machine_stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

impl Engine {
    pub const DEPTH_LIMIT_OFFSET: usize = std::mem::offset_of!(Engine, depth_limit);

    pub fn new(options: Options, counters: Arc<Counters>, observer: Option<Observer>) -> Engine {
        Engine {
            options,
            counters,
            observer: RefCell::new(observer),
            workshop: OnceCell::new(),
            knowledge: RefCell::default(),
            policy: RefCell::default(),
            outcome: Cell::new(Ok(())),
            entry_depth: Cell::new(0),
            depth_limit: Cell::new(0),
            native_room: Cell::new((0, 0)),
            stack_start: Cell::new(0),
            largest_frame: Cell::new(1),
            restored: Cell::default(),
        }
    }

    /// Whether the VM and its table are where native code expects them. Nothing is compiled or entered otherwise.
    #[inline]
    fn is_ready(&self, vm: &mut Vm) -> bool {
        let is_in_place = |workshop: &Workshop| workshop.addresses.vm == std::ptr::from_ref(vm).addr();
        vm.heap.is_pinned() && self.workshop.get().is_some_and(is_in_place) || self.get_ready(vm)
    }

    #[cold]
    fn get_ready(&self, vm: &mut Vm) -> bool {
        let place = std::ptr::from_mut(vm).expose_provenance();
        let workshop = self.workshop.get_or_init(|| {
            let [exit_values, arguments] = [(); 2].map(|()| vec![Cell::new(0); BUFFER_WORDS].into_boxed_slice());
            let addresses = Addresses {
                vm: place,
                table: 0,
                account: vm.memory.address(),
                engine: std::ptr::from_ref(self).expose_provenance(),
                exit_values: exit_values.as_ptr().expose_provenance(),
                arguments: arguments.as_ptr().expose_provenance(),
            };
            Workshop { addresses, table: Table::default(), exit_values, _arguments: arguments }
        });
        if workshop.addresses.vm != place {
            return false;
        }
        // The table isn't pinned, so no native code is running.
        workshop.table.pin(vm, self.options.eager, || self.drop_all_code());
        vm.heap.is_pinned()
    }

    /// The workshop, for code that can run only because there is one.
    pub fn running_workshop(&self) -> &Workshop {
        self.workshop.get().expect("native code is running")
    }

    /// # Safety
    /// Native code is calling, so the VM is where it was and nothing else is using it.
    #[allow(clippy::mut_from_ref, reason = "the VM is not part of the engine")]
    pub unsafe fn vm(&self) -> &mut Vm {
        // SAFETY: the caller's promise.
        unsafe { &mut *std::ptr::with_exposed_provenance_mut(self.running_workshop().addresses.vm) }
    }

    fn machine_stack_left(&self) -> usize {
        MACHINE_STACK.saturating_sub(self.stack_start.get().saturating_sub(machine_stack_position()))
    }

    pub fn has_machine_stack(&self) -> bool {
        self.machine_stack_left() > MACHINE_STACK_RESERVE
    }

    /// Needed whenever the interpreter has run, which may have compiled a function with a larger frame.
    pub fn update_depth_limit(&self, vm: &Vm) {
        let (bytes, inlined) = self.native_room.get();
        // A narrow division is quicker.
        let calls = (bytes as u32 / self.largest_frame.get() as u32) as usize;
        self.depth_limit.set((self.entry_depth.get() + calls.max(inlined)).min(vm.stack.depth_limit()));
    }

    /// Runs a unit for the current frame, which is at its start, if all that it needs is there.
    pub fn enter(&self, vm: &mut Vm, unit: &Rc<Unit>) -> Res<Option<Value>> {
        let (depth, base, needs, left) = (vm.stack.depth(), vm.stack.base(), unit.needs, self.machine_stack_left());
        let has_fuel = |vm: &Vm| vm.meter.fuel >= needs.fuel as isize;
        // Whatever is compiled meanwhile, the unit may call as deep as it inlines, and one more frame finds out.
        let left = left.saturating_sub(unit.code.frame_bytes + LARGEST_CALLED_FRAME);
        let promised = needs.frames as usize * LARGEST_CALLED_FRAME;
        let is_ready = left > MACHINE_STACK_RESERVE.max(MACHINE_STACK_RESERVE / 2 + promised)
            && (has_fuel(vm) || vm.try_refuel() && has_fuel(vm))
            && vm.try_reserve_stack(depth + needs.frames as usize, base + needs.values as usize);
        if !is_ready {
            return Ok(None);
        }
        let (frame, outer_start) = (*vm.stack.frame(), self.stack_start.get());
        if outer_start == 0 {
            self.stack_start.set(machine_stack_position());
            // The VM may have come from another thread.
            keelback_pages::Code::synchronise();
        }
        let room = (left - MACHINE_STACK_RESERVE / 2, needs.frames as usize);
        let outer = (self.entry_depth.replace(depth), self.native_room.replace(room));
        self.update_depth_limit(vm);
        // SAFETY: the policy chose the unit for this code and pc, and its needs were just met.
        let value = unsafe { stubs::enter(self, vm, unit.code.entry, base * size_of::<Value>(), depth) };
        self.entry_depth.set(outer.0);
        self.native_room.set(outer.1);
        self.stack_start.set(outer_start);
        if value == Value::EXITED {
            return self.outcome.replace(Ok(())).map(|()| None);
        }
        // SAFETY: this is the record that the frame had, which its callees may have written over.
        unsafe { vm.stack.set_frame(depth, Some(Frame { registers: vm.stack.pointer(base), ..frame })) };
        Ok(Some(value))
    }
}

impl Jit for Engine {
    fn hot_threshold(&self, words: usize) -> i32 {
        crate::policy::hot_threshold(self.options, words)
    }

    unsafe fn run_function(&self, vm: &mut Vm) -> Res<Option<Value>> {
        if !self.is_ready(vm) {
            vm.stack.frame().code.into_iter().for_each(|code| code.heat.set(UNPINNED));
            return Ok(None);
        }
        self.hot_function(vm)
    }

    unsafe fn run_loop(&self, vm: &mut Vm, back_edge: Ip) -> Res<Option<Value>> {
        // SAFETY: the caller has just run the `Loop` in this slot.
        let back_edge = unsafe { LoopSite::at(back_edge.slot()) };
        if !self.is_ready(vm) {
            back_edge.set_countdown(UNPINNED.into());
            return Ok(None);
        }
        self.hot_loop(vm, back_edge)
    }

    fn is_running(&self) -> bool {
        self.stack_start.get() != 0
    }

    fn visit_roots(&self, visit: &mut dyn FnMut(&mut Value)) {
        // Collection is paused while the builder has this.
        if let Ok(mut knowledge) = self.knowledge.try_borrow_mut() {
            knowledge.roots.values_mut().for_each(visit);
        }
    }
}
