//! Boxing, unboxing, and what is known about a value's kind.

use cranelift_codegen::ir::condcodes::IntCC;
use keelback_interp::code::CodeRef;
use keelback_interp::dispatch::quick::feedback::Seen;
use keelback_interp::heap::Entry;
use keelback_interp::{Kind, Value};

use super::Builder;
use crate::ir::{Alias, Claim, IntOp, NodeId, Op, Range, Reason, Repr, Test};

pub const PAYLOAD: usize = Entry::PAYLOAD_OFFSET;
pub const WORD: usize = size_of::<Value>();

/// What a value must pass to be unboxed to this.
fn test_for(repr: Repr) -> Test {
    match repr {
        Repr::Float => Test::Float,
        Repr::Bool => Test::Bool,
        _ => Test::SmallInt,
    }
}

impl Builder<'_> {
    /// A constant, unboxed if it is a number or a bool. An object is kept alive with the code.
    pub(super) fn value(&mut self, value: Value) -> NodeId {
        match (value.as_bool(), value.as_float(), self.vm.as_int(value)) {
            (Some(truth), ..) => self.bool(truth),
            (_, Some(number), _) => self.float(number),
            (.., Some(number)) => self.any_int(number),
            _ => {
                if value.is_handle() {
                    self.knowledge.roots.insert(value.bits(), value);
                }
                self.bits(value)
            }
        }
    }

    /// The constant that the node is, if its contents may be relied on.
    pub(super) fn rooted_constant(&self, node: NodeId) -> Option<Value> {
        self.graph[node]
            .constant()
            .filter(|value| !value.is_handle() || self.knowledge.roots.contains_key(&value.bits()))
    }

    /// A value that the node has or had, as a guess.
    pub(super) fn sample(&self, node: NodeId) -> Option<Value> {
        self.graph[node].constant().or(self.notes[node.0 as usize].sample).filter(|&value| self.vm.heap.is_live(value))
    }

    /// The node that a box holds, or the node itself.
    pub(super) fn unwrapped(&self, node: NodeId) -> NodeId {
        if matches!(self.graph[node].op, Op::Box | Op::BoxWide) { self.graph[node].args[0] } else { node }
    }

    /// The value's kind, if that is certain. An unboxed int counts as `Kind::Int` whatever its size.
    pub(super) fn known_kind(&self, node: NodeId) -> Option<Kind> {
        if self.notes[node.0 as usize].is_ascii_char {
            return Some(Kind::Str);
        }
        let node = &self.graph[self.unnarrowed(self.unwrapped(node))];
        match (node.repr, node.op) {
            (Repr::Int | Repr::Wide, _) => Some(Kind::Int),
            (Repr::Float, _) => Some(Kind::Float),
            (Repr::Bool, _) => Some(Kind::Bool),
            (_, Op::New { kind, .. }) => Some(kind),
            _ => node.constant().map(Value::kind),
        }
    }

    /// What is known about the value, or else what feedback says.
    pub(super) fn expected(&self, node: NodeId, seen: Seen) -> Seen {
        self.known_kind(node).map_or(seen.kinds(), Seen::of_kind)
    }

    pub(super) fn is(&mut self, node: NodeId, test: Test) -> NodeId {
        let is_str = self.graph[node].constant().is_some_and(Value::is_short_str) || self.note(node).is_ascii_char;
        let settled = self.known_kind(node).map(|kind| match test {
            Test::SmallInt => kind == Kind::Int,
            Test::Float => kind == Kind::Float,
            Test::Bool => kind == Kind::Bool,
            Test::ShortStr => is_str,
            Test::Handle(wanted) => kind == wanted && !is_str,
        });
        match settled {
            Some(holds) => {
                // A box of an int is tested as that int, whatever its size.
                if self.repr(self.unwrapped(node)) == Repr::Boxed {
                    self.claim(Claim::Is(test, holds), &[node]);
                }
                self.bool(holds)
            }
            None => self.emit(Op::Is(test), &[node], Repr::Bool),
        }
    }

    pub(super) fn require_test(&mut self, node: NodeId, test: Test, reason: Reason) -> Option<NodeId> {
        let condition = self.is(node, test);
        self.guard(condition, reason)
    }

    /// Whether the value is a str of either form.
    pub(super) fn is_str(&mut self, node: NodeId) -> NodeId {
        let (short, long) = (self.is(node, Test::ShortStr), self.is(node, Test::Handle(Kind::Str)));
        self.logic(IntOp::Or, short, long)
    }

    /// Whether the value has these very bits. `value` must not be a number.
    pub(super) fn is_value(&mut self, node: NodeId, value: Value) -> NodeId {
        let is_new = matches!(self.graph[node].op, Op::New { .. });
        if is_new || self.known_kind(node).is_some_and(|kind| kind != value.kind()) {
            return self.bool(false);
        }
        let (node, bits) = (self.boxed(node), self.bits(value));
        self.compare(IntCC::Equal, node, bits)
    }

    /// The address of the entry of a value that is guessed to be a handle of this kind.
    pub(super) fn entry(&mut self, node: NodeId, kind: Kind) -> NodeId {
        let guard = self.require_test(node, Test::Handle(kind), Reason::Operand);
        self.entry_after(node, kind, guard)
    }

    pub(super) fn entry_after(&mut self, node: NodeId, kind: Kind, guard: Option<NodeId>) -> NodeId {
        let node = self.boxed(node);
        self.emit_after(Op::Entry(kind), &[node], Repr::Int, guard)
    }

    /// The `aux` field of an entry.
    pub(super) fn aux(&mut self, entry: NodeId, alias: Alias) -> NodeId {
        self.load(entry, Entry::AUX_OFFSET, 4, alias, Repr::Int)
    }

    pub(super) fn boxed(&mut self, node: NodeId) -> NodeId {
        let source = self.unnarrowed(node);
        match (self.graph[source].op, self.repr(node)) {
            (_, Repr::Boxed | Repr::Nothing) => node,
            (Op::Unbox, _) => self.graph[source].args[0],
            (Op::Const(bits), Repr::Float) => self.bits(Value::float(f64::from_bits(bits))),
            (Op::Const(bits), Repr::Bool) => self.bits(Value::bool(bits != 0)),
            (Op::Const(bits), Repr::Int) if self.range(source).within(Range::SMALL) => {
                self.bits(Value::small(bits as i64))
            }
            (_, Repr::Float | Repr::Bool) => self.emit(Op::Box, &[node], Repr::Boxed),
            (_, Repr::Int) if self.range(node).within(Range::SMALL) => self.emit(Op::Box, &[node], Repr::Boxed),
            (_, Repr::Int) if !self.graph[node].often_wide && self.failures(Reason::Boxing) == 0 => {
                self.emit_exiting(Op::Box, &[node], Repr::Boxed, Reason::Boxing)
            }
            _ => self.emit_exiting(Op::BoxWide, &[node], Repr::Boxed, Reason::Allocation),
        }
    }

    /// Guesses that the value is an inline int, a float or a bool, and unboxes it in every register that has it.
    pub(super) fn unbox(&mut self, node: NodeId, repr: Repr, reason: Reason) -> NodeId {
        let source = self.unnarrowed(node);
        self.note(source).used_as_number = true;
        let inner = self.unwrapped(node);
        let unboxed = match self.graph[node].constant().filter(|value| !value.is_handle()) {
            _ if self.repr(inner) == repr => inner,
            _ if self.repr(inner) == Repr::Wide && repr == Repr::Int => self.fit(inner, Range::I64, reason),
            Some(value)
                if matches!(
                    (value.kind(), repr),
                    (Kind::Int, Repr::Int) | (Kind::Float, Repr::Float) | (Kind::Bool, Repr::Bool)
                ) =>
            {
                self.value(value)
            }
            _ => {
                self.require_test(node, test_for(repr), reason);
                if self.known_kind(node).is_some() {
                    // The guard always fails, so any value of the right type will do.
                    return self.constant(0, repr);
                }
                let unboxed = self.unbox_known(node, repr);
                if repr == Repr::Int { self.ranged(unboxed, Range::SMALL) } else { unboxed }
            }
        };
        self.state.replace(node, unboxed);
        unboxed
    }

    /// Unboxes a value that is known to be an inline int, a float or a bool.
    pub(super) fn unbox_known(&mut self, node: NodeId, repr: Repr) -> NodeId {
        self.claim(Claim::Is(test_for(repr), true), &[node]);
        self.emit(Op::Unbox, &[node], repr)
    }

    pub(super) fn as_int(&mut self, node: NodeId) -> NodeId {
        self.unbox(node, Repr::Int, Reason::Operand)
    }

    /// Whether the node is a new object that nothing else can have seen.
    pub(super) fn is_private(&self, node: NodeId) -> bool {
        matches!(self.graph[node].op, Op::New { .. }) && !self.notes[node.0 as usize].escaped
    }

    /// A new object with these items or fields.
    pub(super) fn new_object(&mut self, kind: Kind, aux: u32, values: &[NodeId]) -> NodeId {
        let args: Vec<_> =
            values.iter().map(|&value| if kind == Kind::Range { value } else { self.boxed(value) }).collect();
        self.emit_exiting(Op::New { kind, aux }, &args, Repr::Boxed, Reason::Allocation)
    }

    /// The first part of a new function or generator. An aligned address never looks like a handle.
    pub(super) fn code_part(&mut self, code: CodeRef) -> NodeId {
        self.constant(code.address() as u64, Repr::Boxed)
    }

    /// The arguments of a new object of this kind.
    pub(super) fn parts_of_new(&self, node: NodeId, wanted: Kind) -> Option<Vec<NodeId>> {
        let is_it = matches!(self.graph[node].op, Op::New { kind, .. } if kind == wanted);
        is_it.then(|| self.graph[node].args.iter().map(|&part| self.unwrapped(part)).collect())
    }
}
