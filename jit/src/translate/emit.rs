//! Adds nodes, reusing those that are already there and folding what is known.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use keelback_interp::checked::CHECKED;
use keelback_interp::{Value, Vm};

use super::{Builder, Note};
use crate::ir::{
    Access, Alias, Block, BlockId, Claim, Effect, IntOp, Node, NodeId, Op, Range, Reason, Repr, Terminator,
};

impl Builder<'_> {
    pub(super) fn new_block(&mut self, dominator: Option<BlockId>) -> BlockId {
        let level = dominator.map_or(0, |dominator| self.graph[dominator].level + 1);
        let dominator = dominator.unwrap_or(BlockId(0));
        self.graph.blocks.push(Block {
            phis: Vec::new(),
            nodes: Vec::new(),
            end: Terminator::Open,
            dominator,
            level,
            cold: false,
        });
        BlockId(self.graph.blocks.len() as u32 - 1)
    }

    /// A node that is in no block's list yet.
    pub(super) fn new_node(&mut self, op: Op, args: &[NodeId], repr: Repr, block: BlockId) -> NodeId {
        let range = if repr == Repr::Wide { Range::ALL } else { Range::I64 };
        self.graph.nodes.push(Node {
            op,
            args: args.to_vec(),
            after: None,
            exit: None,
            repr,
            block,
            range,
            often_wide: false,
        });
        self.notes.push(Note::default());
        args.iter().for_each(|&arg| self.note(arg).escaped = true);
        NodeId(self.graph.nodes.len() as u32 - 1)
    }

    /// Has a `checked` build assert, at this point, what lets an operation be left out.
    pub(super) fn claim(&mut self, claim: Claim, args: &[NodeId]) {
        if CHECKED && !args.iter().all(|&arg| matches!(self.graph[arg].op, Op::Const(_))) {
            let block = self.state.block;
            let check = self.graph.new_check(claim, args.to_vec(), block);
            self.graph[block].nodes.push(check);
            self.notes.push(Note::default());
        }
    }

    /// The node takes the place of running its operation again.
    pub(super) fn claim_reuse(&mut self, node: NodeId) {
        if CHECKED && let Some((claim, args)) = self.graph.claim_of_reuse(node) {
            self.claim(claim, &args);
        }
    }

    fn key(op: Op, args: &[NodeId], repr: Repr) -> super::Computation {
        (op, repr, std::array::from_fn(|position| args.get(position).copied()))
    }

    /// A node that computes this and has certainly run by now.
    pub(super) fn available(&self, op: Op, args: &[NodeId], repr: Repr) -> Option<NodeId> {
        let earlier = self.numbered.get(&Self::key(op, args, repr))?;
        earlier.iter().rev().copied().find(|&node| self.graph.dominates(self.graph[node].block, self.state.block))
    }

    pub(super) fn make_available(&mut self, op: Op, args: &[NodeId], repr: Repr, node: NodeId) {
        self.numbered.entry(Self::key(op, args, repr)).or_default().push(node);
    }

    /// The node, and whether it is new.
    fn find_or_add(&mut self, op: Op, args: &[NodeId], repr: Repr) -> (NodeId, bool) {
        if let Some(node) = self.available(op, args, repr).filter(|_| op.is_repeatable()) {
            self.claim_reuse(node);
            return (node, false);
        }
        let block = self.state.block;
        let node = self.new_node(op, args, repr, block);
        self.graph[block].nodes.push(node);
        if op.is_repeatable() {
            self.make_available(op, args, repr, node);
        } else if op.is_required() {
            self.state.loads.retain(|(_, access, _)| !op.changes(access.alias));
            self.state.globals.retain(|&(address, _)| !op.changes(Alias::Variable(address)));
        }
        (node, true)
    }

    pub(super) fn emit(&mut self, op: Op, args: &[NodeId], repr: Repr) -> NodeId {
        self.find_or_add(op, args, repr).0
    }

    /// Like `emit`, for a node that is safe only after a guard or anchor.
    pub(super) fn emit_after(&mut self, op: Op, args: &[NodeId], repr: Repr, after: Option<NodeId>) -> NodeId {
        let (node, is_new) = self.find_or_add(op, args, repr);
        if is_new {
            self.graph[node].after = after;
        }
        node
    }

    pub(super) fn emit_exiting(&mut self, op: Op, args: &[NodeId], repr: Repr, reason: Reason) -> NodeId {
        let (node, is_new) = self.find_or_add(op, args, repr);
        if is_new {
            self.graph[node].exit = Some(self.exit(reason));
        }
        node
    }

    /// Constants belong to no block: they are made again wherever they are used.
    pub(super) fn constant(&mut self, bits: u64, repr: Repr) -> NodeId {
        self.available(Op::Const(bits), &[], repr).unwrap_or_else(|| {
            let node = self.new_node(Op::Const(bits), &[], repr, BlockId(0));
            self.graph[node].range = Range::exactly((bits as i64).into());
            self.make_available(Op::Const(bits), &[], repr, node);
            node
        })
    }

    pub(super) fn int(&mut self, number: i64) -> NodeId {
        self.constant(number as u64, Repr::Int)
    }

    pub(super) fn float(&mut self, number: f64) -> NodeId {
        self.constant(number.to_bits(), Repr::Float)
    }

    pub(super) fn bool(&mut self, truth: bool) -> NodeId {
        self.constant(truth.into(), Repr::Bool)
    }

    pub(super) fn bits(&mut self, value: Value) -> NodeId {
        self.constant(value.bits(), Repr::Boxed)
    }

    pub(super) fn repr(&self, node: NodeId) -> Repr {
        self.graph[node].repr
    }

    pub(super) fn range(&self, node: NodeId) -> Range {
        self.graph[node].range
    }

    /// Records a range that the node has whatever its inputs are.
    pub(super) fn ranged(&mut self, node: NodeId, range: Range) -> NodeId {
        self.graph[node].range = self.range(node).meet(range);
        node
    }

    /// The same int, with a range that holds only after a guard or anchor.
    pub(super) fn narrowed(&mut self, node: NodeId, range: Range, after: Option<NodeId>) -> NodeId {
        let range = if self.repr(node) == Repr::Int { range.meet(Range::I64) } else { range };
        let (range, often_wide) = (self.range(node).meet(range), self.graph[node].often_wide);
        if range == self.range(node) {
            return node;
        }
        let same = |&&earlier: &&NodeId| self.graph[earlier].range == range && self.graph[earlier].after == after;
        let key = Self::key(Op::Narrowed, &[node], self.repr(node));
        if let Some(&earlier) = self.numbered.get(&key).and_then(|all| all.iter().rfind(same))
            && self.graph.dominates(self.graph[earlier].block, self.state.block)
        {
            return earlier;
        }
        let narrowed = self.emit_after(Op::Narrowed, &[node], self.repr(node), after);
        (self.graph[narrowed].range, self.graph[narrowed].often_wide) = (range, often_wide);
        self.numbered.entry(key).or_default().push(narrowed);
        narrowed
    }

    /// The node that this one only narrows.
    pub(super) fn unnarrowed(&self, node: NodeId) -> NodeId {
        self.graph.unnarrowed(node)
    }

    /// An operation on two nodes of the same width, which is exact if the ranges say so.
    pub(super) fn wrapping(&mut self, op: IntOp, left: NodeId, right: NodeId) -> NodeId {
        let repr = if self.repr(left) == Repr::Wide { Repr::Wide } else { Repr::Int };
        let limits = if repr == Repr::Wide { Range::ALL } else { Range::I64 };
        let range = Range::of(op, self.range(left), self.range(right)).filter(|range| range.within(limits));
        if let Some(number) = range.and_then(Range::constant).and_then(|number| i64::try_from(number).ok()) {
            return self.constant(number as u64, repr);
        }
        let is_shift_or_sum = !matches!(op, IntOp::Mul | IntOp::MulHigh | IntOp::UnsignedDiv | IntOp::And);
        match self.range(right).constant() {
            Some(0) if is_shift_or_sum && self.repr(left) == repr => return left,
            Some(1) if op == IntOp::Mul => return left,
            _ => {}
        }
        let node = self.emit(Op::Int(op), &[left, right], repr);
        self.ranged(node, range.unwrap_or(limits))
    }

    pub(super) fn wrapping_by(&mut self, op: IntOp, left: NodeId, right: i64) -> NodeId {
        let right = self.int(right);
        self.wrapping(op, left, right)
    }

    /// The value of a bool that is a constant, or that a guard or branch has settled.
    pub(super) fn known_truth(&self, condition: NodeId) -> Option<bool> {
        if let Op::Const(bits) = self.graph[condition].op {
            return Some(bits != 0);
        }
        [true, false].into_iter().find(|&truth| self.available(Op::Guard(truth), &[condition], Repr::Nothing).is_some())
    }

    pub(super) fn logic(&mut self, op: IntOp, left: NodeId, right: NodeId) -> NodeId {
        let neutral = u64::from(op == IntOp::And);
        match (self.graph[left].op, self.graph[right].op) {
            (Op::Const(bits), _) if bits == neutral => right,
            (_, Op::Const(bits)) if bits == neutral => left,
            (Op::Const(_), _) if op != IntOp::Xor => left,
            (_, Op::Const(_)) if op != IntOp::Xor => right,
            _ => self.emit(Op::Int(op), &[left, right], Repr::Bool),
        }
    }

    pub(super) fn not(&mut self, condition: NodeId) -> NodeId {
        let args = self.graph[condition].args.clone();
        match self.graph[condition].op {
            Op::Const(bits) => self.bool(bits == 0),
            Op::Compare(code) => self.emit(Op::Compare(code.complement()), &args, Repr::Bool),
            _ => {
                let truth = self.bool(true);
                self.logic(IntOp::Xor, condition, truth)
            }
        }
    }

    pub(super) fn compare(&mut self, code: IntCC, left: NodeId, right: NodeId) -> NodeId {
        let (a, b) = (self.range(left), self.range(right));
        let certainly = |code| match code {
            IntCC::Equal => left == right || a.constant().is_some() && a == b,
            IntCC::NotEqual => a.high < b.low || b.high < a.low,
            IntCC::SignedLessThan => a.high < b.low,
            IntCC::SignedLessThanOrEqual => a.high <= b.low,
            IntCC::SignedGreaterThan => a.low > b.high,
            IntCC::SignedGreaterThanOrEqual => a.low >= b.high,
            IntCC::UnsignedLessThan => a.low >= 0 && a.high < b.low,
            IntCC::UnsignedLessThanOrEqual => a.low >= 0 && a.high <= b.low,
            _ => false,
        };
        match (certainly(code), certainly(code.complement())) {
            (false, false) => self.emit(Op::Compare(code), &[left, right], Repr::Bool),
            (holds, _) => {
                self.claim(Claim::Compare(code, holds), &[left, right]);
                self.bool(holds)
            }
        }
    }

    pub(super) fn compare_with(&mut self, code: IntCC, left: NodeId, right: i64) -> NodeId {
        let right = self.constant(right as u64, if self.repr(left) == Repr::Wide { Repr::Wide } else { Repr::Int });
        self.compare(code, left, right)
    }

    pub(super) fn select(&mut self, condition: NodeId, yes: NodeId, no: NodeId) -> NodeId {
        if let Op::Const(bits) = self.graph[condition].op {
            return if bits != 0 { yes } else { no };
        }
        let node = self.emit(Op::Select, &[condition, yes, no], self.repr(yes));
        self.graph[node].often_wide = self.graph[yes].often_wide || self.graph[no].often_wide;
        self.ranged(node, self.range(yes).hull(self.range(no)))
    }

    /// Exits unless `condition` holds. Gives the node that what relies on it must come after.
    pub(super) fn guard(&mut self, condition: NodeId, reason: Reason) -> Option<NodeId> {
        let holds_already = matches!(self.graph[condition].op, Op::Const(1));
        (!holds_already).then(|| self.emit_exiting(Op::Guard(true), &[condition], Repr::Nothing, reason))
    }

    /// Guards a comparison with a constant, as a guess about an operand.
    pub(super) fn require(&mut self, code: IntCC, left: NodeId, right: i64) -> Option<NodeId> {
        let condition = self.compare_with(code, left, right);
        self.guard(condition, Reason::Operand)
    }

    pub(super) fn load(&mut self, address: NodeId, offset: usize, bytes: u8, alias: Alias, repr: Repr) -> NodeId {
        self.load_after(address, Access { offset: offset as i32, bytes, alias }, repr, None)
    }

    pub(super) fn load_after(&mut self, address: NodeId, access: Access, repr: Repr, after: Option<NodeId>) -> NodeId {
        if let Some(&(.., known)) =
            self.state.loads.iter().find(|&&(base, known, _)| (base, known) == (address, access))
        {
            self.claim(Claim::Load(access), &[known, address]);
            return known;
        }
        let node = self.emit_after(Op::Load(access), &[address], repr, after);
        if access.alias != Alias::Immutable {
            self.state.loads.push((address, access, node));
        }
        if access.bytes < 8 { self.ranged(node, Range::unsigned(8 * u32::from(access.bytes))) } else { node }
    }

    /// An effect. A later load gives `value` itself.
    pub(super) fn store(&mut self, address: NodeId, offset: usize, bytes: u8, alias: Alias, value: NodeId) {
        let access = Access { offset: offset as i32, bytes, alias };
        self.emit(Op::Store(access), &[address, value], Repr::Nothing);
        self.state.loads.push((address, access, value));
        self.state.snapshot = None;
    }

    /// Calls one of `runtime::helpers` with boxed or raw arguments. It is an effect, since it may charge.
    pub(super) fn helper(
        &mut self,
        function: crate::runtime::helpers::Helper,
        args: &[NodeId],
        effect: Effect,
    ) -> NodeId {
        let op = Op::Helper { address: function as usize, owed: self.state.owed, effect };
        let result = self.emit_exiting(op, args, Repr::Boxed, Reason::Helper);
        (self.state.snapshot, self.state.budget_assured) = (None, false);
        result
    }

    /// Calls a helper with the address of these values, boxed, and their number.
    pub(super) fn helper_on_list(&mut self, function: crate::runtime::helpers::Helper, values: &[NodeId]) -> NodeId {
        let boxed: Vec<_> = values.iter().map(|&value| self.boxed(value)).collect();
        let (buffer, count) = (self.int(self.request.arguments as i64), self.int(values.len() as i64));
        for (position, value) in boxed.into_iter().enumerate() {
            let access = Access { offset: (position * size_of::<Value>()) as i32, bytes: 8, alias: Alias::Arguments };
            self.emit(Op::Store(access), &[buffer, value], Repr::Nothing);
        }
        self.helper(function, &[buffer, count], Effect::None)
    }

    /// Calls one of `runtime::pure` that takes the VM and gives a value, or `EXITED` for a failed guess.
    pub(super) fn pure_lookup(
        &mut self,
        function: crate::runtime::pure::Lookup,
        value: NodeId,
        position: NodeId,
    ) -> NodeId {
        let (vm, value) = (self.vm_field(0), self.boxed(value));
        self.guarded_lookup(function as usize, &[vm, value, position])
    }

    /// Like `pure_lookup`, for a result that holds until something changes memory of this alias.
    pub(super) fn lookup_until(
        &mut self,
        alias: Alias,
        function: crate::runtime::pure::Lookup,
        value: NodeId,
        number: NodeId,
    ) -> NodeId {
        let args = [self.vm_field(0), self.boxed(value), number, self.version_of(alias)];
        self.guarded_lookup(function as usize, &args)
    }

    /// A last argument for a pure function to ignore: it is another node after each change to such memory.
    pub(super) fn version_of(&mut self, alias: Alias) -> NodeId {
        // Any word that never changes will do.
        let vm = self.vm_field(0);
        self.load(vm, std::mem::offset_of!(Vm, memory), 8, alias, Repr::Int)
    }

    pub(super) fn guarded_lookup(&mut self, function: usize, args: &[NodeId]) -> NodeId {
        let result = self.emit(Op::Pure(function), args, Repr::Boxed);
        let failed = self.is_value(result, Value::EXITED);
        let succeeded = self.not(failed);
        self.guard(succeeded, Reason::Operand);
        result
    }

    /// Like `helper`, boxing the arguments first.
    pub(super) fn helper_on(
        &mut self,
        function: crate::runtime::helpers::Helper,
        values: &[NodeId],
        effect: Effect,
    ) -> NodeId {
        let args: Vec<_> = values.iter().map(|&value| self.boxed(value)).collect();
        self.helper(function, &args, effect)
    }
}
