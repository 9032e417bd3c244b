//! One VM's native code, and entering it.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use keelback_interp::dispatch::Ip;
use keelback_interp::exec::native::Jit;
use keelback_interp::exec::stack::Frame;
use keelback_interp::{Res, Value, Vm};

use crate::knowledge::Knowledge;
use crate::lower::Addresses;
use crate::policy::{Policy, Unit};
use crate::runtime::stubs::Stubs;
use crate::runtime::table;
use crate::{Counters, Observer, Options};

/// The machine stack that native code, and the interpreters that it calls, may use together.
const MACHINE_STACK: usize = 96 * 1024;
/// What must be left of it to start native code or a nested interpreter.
const MACHINE_STACK_RESERVE: usize = 24 * 1024;
/// The most that one exit stores, and that one helper is passed.
pub const BUFFER_WORDS: usize = 512;

/// What exists once something is hot.
pub struct Workshop {
    pub stubs: Stubs,
    pub addresses: Addresses,
    pub exit_values: Box<[Cell<u64>]>,
    _arguments: Box<[Cell<u64>]>,
}

pub struct Engine {
    pub options: Options,
    pub counters: Arc<Counters>,
    pub observer: RefCell<Option<Observer>>,
    /// None inside if the system allows no native code.
    workshop: OnceCell<Option<Workshop>>,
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

    /// None if there can be no native code, or if the VM has moved since its address was built in.
    pub fn workshop(&self, vm: &mut Vm) -> Option<&Workshop> {
        let (home, engine) = (std::ptr::from_mut(vm).expose_provenance(), std::ptr::from_ref(self).expose_provenance());
        let workshop = self.workshop.get_or_init(|| {
            let stubs = Stubs::new(home, engine)?;
            let [exit_values, arguments] = [(); 2].map(|()| vec![Cell::new(0); BUFFER_WORDS].into_boxed_slice());
            let addresses = Addresses {
                vm: home,
                table: table::pin(vm)?,
                account: vm.memory.address(),
                engine,
                depth_limit: self.depth_limit.as_ptr().expose_provenance(),
                exit_values: exit_values.as_ptr().expose_provenance(),
                arguments: arguments.as_ptr().expose_provenance(),
                refuel: stubs.refuel(),
            };
            Some(Workshop { stubs, addresses, exit_values, _arguments: arguments })
        });
        workshop.as_ref().filter(|workshop| workshop.addresses.vm == home)
    }

    /// The workshop, for code that can run only because there is one.
    pub fn running_workshop(&self) -> &Workshop {
        self.workshop.get().and_then(Option::as_ref).expect("native code is running")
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

    /// Whether so little of the machine stack is in use that the compiler can run on it.
    pub fn has_stack_to_compile(&self) -> bool {
        self.machine_stack_left() > MACHINE_STACK / 2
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
        let is_ready = left > MACHINE_STACK_RESERVE
            && (has_fuel(vm) || vm.try_refuel() && has_fuel(vm))
            && vm.try_reserve_stack(depth + needs.frames as usize, base + needs.values as usize);
        if !is_ready {
            return Ok(None);
        }
        let (frame, outer_start) = (*vm.stack.frame(), self.stack_start.get());
        if outer_start == 0 {
            self.stack_start.set(machine_stack_position());
        }
        let room = (left - MACHINE_STACK_RESERVE / 2, needs.frames as usize);
        let outer = (self.entry_depth.replace(depth), self.native_room.replace(room));
        self.update_depth_limit(vm);
        // SAFETY: the policy chose the unit for this code and pc, and its needs were just met.
        let value =
            unsafe { self.running_workshop().stubs.enter(vm, unit.code.entry, base * size_of::<Value>(), depth) };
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
    fn patience(&self, words: usize) -> i32 {
        crate::policy::patience(self.options, words)
    }

    unsafe fn run_function(&self, vm: &mut Vm) -> Res<Option<Value>> {
        self.hot_function(vm)
    }

    unsafe fn run_loop(&self, vm: &mut Vm, back_edge: Ip) -> Res<Option<Value>> {
        // SAFETY: the caller has just run the instruction in this slot.
        self.hot_loop(vm, unsafe { back_edge.slot() })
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
