//! The abstract state: what is in each register, and what must be written back at an exit.

use keelback_bytecode::RegSet;
use keelback_interp::exec::stack::{BELOW, Stack};
use keelback_interp::exec::then::Then;
use keelback_interp::{Value, Vm};

use super::Builder;
use crate::ir::{
    Access, Alias, BlockId, Exit, ExitId, FrameState, IntOp, NodeId, Op, Reason, Repr, Snapshot, SnapshotId,
};

/// One place on the VM's stack. With no node, the stack has the value, or nobody needs it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Cell {
    pub node: Option<NodeId>,
    /// The stack doesn't have the node's value.
    pub dirty: bool,
}

#[derive(Clone)]
pub struct State {
    pub block: BlockId,
    /// By [`Alias::Stack`] number.
    pub cells: Vec<Cell>,
    /// The values of globals, by address. Stores are never put off, so these only spare loads and unboxing.
    pub globals: Vec<(usize, NodeId)>,
    /// What loads would give, by address and access.
    pub loads: Vec<(NodeId, Access, NodeId)>,
    /// The words executed but not yet taken from the fuel.
    pub owed: i32,
    /// The last snapshot, if nothing has had an effect since, and what was owed then.
    pub snapshot: Option<(SnapshotId, i32)>,
    /// Nothing has used an unknown amount of fuel since the last poll.
    pub budget_assured: bool,
}

impl Default for State {
    fn default() -> State {
        let (cells, globals, loads) = Default::default();
        State { block: BlockId(0), cells, globals, loads, owed: 0, snapshot: None, budget_assured: false }
    }
}

impl State {
    pub fn cell(&self, place: u32) -> Cell {
        self.cells.get(place as usize).copied().unwrap_or_default()
    }

    pub fn set_cell(&mut self, place: u32, cell: Cell) {
        if self.cells.len() <= place as usize {
            self.cells.resize(place as usize + 1, Cell::default());
        }
        self.cells[place as usize] = cell;
    }

    pub fn global(&self, address: usize) -> Option<NodeId> {
        self.globals.iter().find(|&&(known, _)| known == address).map(|&(_, node)| node)
    }

    pub fn set_global(&mut self, address: usize, node: NodeId) {
        self.globals.retain(|&(known, _)| known != address);
        self.globals.push((address, node));
    }

    /// Puts `new` wherever `old` is. They must be the same value, or `old` must not be in memory.
    pub fn replace(&mut self, old: NodeId, new: NodeId) {
        let nodes = self.cells.iter_mut().filter_map(|cell| cell.node.as_mut());
        nodes
            .chain(self.globals.iter_mut().map(|(_, node)| node))
            .filter(|node| **node == old)
            .for_each(|node| *node = new);
    }
}

impl Builder<'_> {
    /// The stack place of a register of the current scope.
    pub(super) fn place(&self, register: impl Into<u32>) -> u32 {
        self.scope().base + BELOW as u32 + register.into()
    }

    pub(super) fn get(&mut self, register: u8) -> NodeId {
        self.get_place(self.place(register))
    }

    pub(super) fn get_place(&mut self, place: u32) -> NodeId {
        if let Some(node) = self.state.cell(place).node {
            return node;
        }
        let (registers, access) = self.stack_access(place);
        let node = self.emit(Op::Load(access), &[registers], Repr::Boxed);
        if self.scopes.len() == 1 || place < self.scopes[1].base {
            // A later instruction may have written the place, but it is only a guess.
            let sample = self.vm.stack.values().get(self.vm.stack.base() + place as usize - BELOW).copied();
            let is_live = place < BELOW as u32 || self.live_at_start().contains(place as usize - BELOW);
            self.note(node).sample = sample.filter(|_| is_live);
        }
        self.state.set_cell(place, Cell { node: Some(node), dirty: false });
        node
    }

    fn live_at_start(&self) -> RegSet {
        self.scopes[0].analysis.live_at(self.request.region.map_or(0, |region| region.header))
    }

    pub(super) fn set(&mut self, register: u8, node: NodeId) {
        self.set_place(self.place(register), node);
    }

    pub(super) fn set_place(&mut self, place: u32, node: NodeId) {
        self.state.set_cell(place, Cell { node: Some(node), dirty: true });
    }

    pub(super) fn set_constant(&mut self, register: u8, value: Value) {
        let node = self.value(value);
        self.set(register, node);
    }

    /// The address of a field of the VM.
    pub(super) fn vm_field(&mut self, offset: usize) -> NodeId {
        let vm = std::ptr::from_mut(self.vm).expose_provenance();
        self.int((vm + offset) as i64)
    }

    fn stack_access(&mut self, place: u32) -> (NodeId, Access) {
        let field = self.vm_field(std::mem::offset_of!(Vm, stack) + Stack::VALUES_OFFSET);
        let values = self.load(field, 0, 8, Alias::Runtime, Repr::Int);
        let base = self.emit(Op::Base, &[], Repr::Int);
        let offset = (place as i32 - BELOW as i32) * size_of::<Value>() as i32;
        (self.wrapping(IntOp::Add, values, base), Access { offset, bytes: 8, alias: Alias::Stack(place) })
    }

    /// Asks for this many values from the current scope's registers on.
    pub(super) fn make_room(&mut self, values: u32) {
        self.graph.needs.values = self.graph.needs.values.max(self.scope().base + values);
    }

    /// Forgets the current scope's registers that are not in `live`, and everything above them.
    pub(super) fn keep_only(&mut self, live: RegSet) {
        let first = self.place(0u8) as usize;
        self.state.cells.truncate(first + usize::from(self.scope().code.registers));
        let registers = self.state.cells.iter_mut().skip(first).enumerate();
        registers.filter(|(register, _)| !live.contains(*register)).for_each(|(_, cell)| *cell = Cell::default());
    }

    /// Forgets the callee and registers of a frame that has ended.
    pub(super) fn forget_frame_at(&mut self, base: u32) {
        self.state.cells.truncate(base as usize + BELOW - 1);
    }

    /// Writes to the stack the dirty values that `wanted` picks by place and representation.
    pub(super) fn flush(&mut self, wanted: impl Fn(u32, Repr) -> bool) {
        let dirty: Vec<_> = self.dirty_values().filter(|&(place, node)| wanted(place, self.graph[node].repr)).collect();
        // Boxing may exit, to a snapshot that counts on the stack as it was.
        let boxed: Vec<_> = dirty.iter().map(|&(_, node)| self.boxed(node)).collect();
        for ((place, node), boxed) in dirty.into_iter().zip(boxed) {
            let (registers, access) = self.stack_access(place);
            self.emit(Op::Store(access), &[registers, boxed], Repr::Nothing);
            self.state.set_cell(place, Cell { node: Some(node), dirty: false });
        }
        self.state.snapshot = None;
    }

    fn dirty_values(&self) -> impl Iterator<Item = (u32, NodeId)> + '_ {
        (0..)
            .zip(&self.state.cells)
            .filter(|(_, cell)| cell.dirty)
            .filter_map(|(place, cell)| Some((place, cell.node?)))
    }

    /// The present state, with the current scope at `pc` and waiting to do `then`.
    pub(super) fn snapshot_at(&mut self, pc: u32, then: Then) -> SnapshotId {
        let frame =
            |scope: &super::Scope, (pc, then)| FrameState { code: scope.code.address(), base: scope.base, pc, then };
        let callers = self.scopes[..self.scopes.len() - 1].iter().map(|scope| frame(scope, scope.resumes));
        let frames = callers.chain([frame(self.scope(), (pc, then))]).collect();
        self.graph.snapshots.push(Snapshot { frames, values: self.dirty_values().collect() });
        SnapshotId(self.graph.snapshots.len() as u32 - 1)
    }

    /// Makes the start of the current instruction the place that exits go to.
    pub(super) fn take_snapshot(&mut self) {
        let pc = self.scope().pc;
        self.keep_only(self.scope().analysis.live_at(pc));
        self.state.snapshot = Some((self.snapshot_at(pc, Then::HOST), self.state.owed));
    }

    pub(super) fn ensure_snapshot(&mut self) {
        if self.state.snapshot.is_none() {
            self.take_snapshot();
        }
    }

    /// An exit to the last snapshot.
    pub(super) fn exit(&mut self, reason: Reason) -> ExitId {
        debug_assert!(self.state.snapshot.is_some(), "a guard follows an effect");
        let (snapshot, owed) = self.state.snapshot.unwrap_or_else(|| {
            // It would be wrong to run this graph, so it is made too large to be accepted.
            self.words = u32::MAX / 2;
            (SnapshotId(0), 0)
        });
        self.exit_to(snapshot, owed, reason)
    }

    pub(super) fn exit_to(&mut self, snapshot: SnapshotId, owed: i32, reason: Reason) -> ExitId {
        self.graph.exits.push(Exit { snapshot, owed, reason, origin: self.origin() });
        ExitId(self.graph.exits.len() as u32 - 1)
    }

    /// Takes from the fuel all that is owed beyond `left`.
    pub(super) fn spend_down_to(&mut self, left: i32) {
        let amount = std::mem::replace(&mut self.state.owed, left) - left;
        if amount != 0 {
            self.emit(Op::Spend(amount), &[], Repr::Nothing);
            self.state.snapshot = self.state.snapshot.map(|(snapshot, owed)| (snapshot, owed - amount));
        }
    }

    /// The budget test.
    pub(super) fn poll(&mut self) {
        self.spend_down_to(0);
        self.emit_exiting(Op::Poll, &[], Repr::Nothing, Reason::Budget);
        self.state.budget_assured = true;
    }
}
