//! `for` loops over ranges, sequences, tables and the built-in iterators.

use cranelift_codegen::ir::condcodes::IntCC;
use keelback_bytecode::{Instr, Op as Opcode};
use keelback_interp::dispatch::quick::feedback::Seen;
use keelback_interp::dispatch::quick::sites::IterationSite;
use keelback_interp::exec::then::{Action, Then};
use keelback_interp::heap::Entry;
use keelback_interp::ops::iterate::mode;
use keelback_interp::{Kind, Value, sym};

use super::arithmetic::Operand;
use super::containers::sequence_kind;
use super::values::{PAYLOAD, WORD};
use super::{Builder, Halt, Step};
use crate::ir::{Alias, Effect, IntOp, NodeId, Range, Reason, Repr, Test};
use crate::runtime::{helpers, pure};

const NARROW: Range = Range::signed(keelback_interp::objects::range::Range::NARROW_BITS);

/// Where an iteration keeps its three values: in registers, or in an iterator object.
#[derive(Clone, Copy)]
enum Cursor {
    Registers(u8),
    Object(NodeId),
}

type RegisterWrite = (u8, NodeId);

impl Builder<'_> {
    pub(super) fn for_prep(&mut self, instr: Instr) -> Step {
        let (source, zero) = (self.get(instr.b), self.int(0));
        let source = self.iterator_of_new_view(source).unwrap_or(source);
        let seen = if self.known_kind(source).is_some() && self.failures(Reason::Operand) == 0 {
            Seen::NOTHING
        } else {
            self.feedback()?.0
        };
        let is_generator =
            self.note(source).code.is_some_and(|code| code.is_resumable()) && self.failures(Reason::Operand) == 0;
        let seen = if is_generator { Seen::GENERATOR } else { self.expected(source, seen) };
        let state = if seen.only(Seen::RANGE) {
            self.range_bounds(source)
        } else if let Some(kind) = self.table_kind(Operand { node: source, seen }) {
            let entry = self.entry(source, kind);
            [source, zero, self.table_len(entry)]
        } else if seen.only(Seen::GENERATOR) {
            self.require_plain_generator(source);
            [source, zero, zero]
        } else if seen.only(Seen::SEQUENCE | Seen::STR | Seen::ITER) {
            let mut accepted = if seen.meets(Seen::STR) { self.is_str(source) } else { self.bool(false) };
            for (_, kind) in [(Seen::LIST, Kind::List), (Seen::TUPLE, Kind::Tuple), (Seen::ITER, Kind::Iter)]
                .into_iter()
                .filter(|&(one, _)| seen.meets(one))
            {
                let is_it = self.is(source, Test::Handle(kind));
                accepted = self.logic(IntOp::Or, accepted, is_it);
            }
            self.guard(accepted, Reason::Operand);
            [source, zero, zero]
        } else if seen.only(Seen::OTHER) {
            [self.helper_on(helpers::iterate_view, &[source], Effect::None), zero, zero]
        } else {
            return Err(Halt::General);
        };
        (0..).zip(state).for_each(|(offset, node)| self.set(instr.a + offset, node));
        Ok(())
    }

    pub(super) fn range_bounds(&mut self, range: NodeId) -> [NodeId; 3] {
        let parts = self.parts_of_new(range, Kind::Range);
        [0, 1, 2].map(|position| {
            let number = parts.as_ref().map(|parts| parts[position]).unwrap_or_else(|| {
                let entry = self.entry(range, Kind::Range);
                self.load(entry, PAYLOAD + position * WORD, 8, Alias::Immutable, Repr::Int)
            });
            self.fit(number, NARROW, Reason::Operand)
        })
    }

    /// At a loop's header. If that is a `ForNext` over anything but a range, its first register never changes:
    /// guards that, and gives the register.
    pub(super) fn fix_iteration_source(&mut self) -> Option<u8> {
        let instr =
            self.scope().analysis.function.instr(self.scope().pc).filter(|instr| instr.op == Opcode::ForNext)?;
        let (source, (seen, _)) = (self.get(instr.b), self.feedback().ok()?);
        if self.expected(source, seen).meets(Seen::INT) {
            return None;
        }
        let is_range = self.is(source, Test::SmallInt);
        let is_fixed = self.not(is_range);
        self.guard(is_fixed, Reason::Operand);
        Some(instr.b)
    }

    pub(super) fn for_next(&mut self, instr: Instr) -> Step {
        let (left, right) = self.feedback()?;
        let Operand { node: source, mut seen } = self.operand(instr.b, left);
        // The loops of the prelude serve every caller, so there a sample says more than feedback.
        if let Some(sample) =
            self.sample(source).filter(|_| self.is_in_shared_code() && self.failures(Reason::Operand) == 0)
        {
            seen = self.expected(source, Seen::of(sample));
        }
        if self.note(source).code.is_some_and(|code| code.is_resumable()) && self.failures(Reason::Operand) == 0 {
            seen = Seen::GENERATOR;
        }
        let cursor = Cursor::Registers(instr.b);
        if seen.kinds() == Seen::SEQUENCE {
            let is_tuple = self.is(source, Test::Handle(Kind::Tuple));
            self.case(instr, is_tuple, |builder| {
                builder.next_plain(instr, cursor, Operand { node: source, seen: Seen::TUPLE })
            })?;
            seen = Seen::LIST;
        }
        if seen.only(Seen::GENERATOR) {
            let none = self.bits(Value::NONE);
            match self.resume_generator(instr, source, none) {
                // The interpreter resumes a generator faster than it can be asked to, and finds this loop's code for it.
                Err(Halt::General) if self.is_in_shared_code() && !self.scope().code.is_resumable() => {
                    self.take_snapshot_before(instr);
                    self.leave(Reason::Leave)
                }
                outcome => outcome,
            }
        } else if seen.only(Seen::INSTANCE) {
            let shape = self.iteration_site().map_or(0, IterationSite::shape);
            let method = self.method_of_shape(shape, sym::__NEXT__).ok_or(Halt::General)?;
            self.require_epoch()?;
            self.require_shape(source, shape);
            self.call_above(instr, method, &[source], Then::new(Action::ForNext, instr.a))
        } else if seen.only(Seen::ITER) {
            self.next_of_iterator(instr, source, right)
        } else {
            self.next_plain(instr, cursor, Operand { node: source, seen })
        }
    }

    fn iteration_site(&self) -> Option<IterationSite<'_>> {
        self.slot().and_then(IterationSite::of)
    }

    pub(super) fn is_in_shared_code(&self) -> bool {
        self.scope().code.unit == keelback_interp::unit::UnitId::Prelude
    }

    fn cursor_value(&mut self, cursor: Cursor, position: u8) -> NodeId {
        match cursor {
            Cursor::Registers(first) => self.get(first + position),
            Cursor::Object(entry) => {
                self.load(entry, PAYLOAD + usize::from(position) * WORD, 8, Alias::Iterator, Repr::Boxed)
            }
        }
    }

    fn cursor_int(&mut self, cursor: Cursor, position: u8) -> NodeId {
        let value = self.cursor_value(cursor, position);
        self.as_int(value)
    }

    /// `int` must be known to fit inline, so that boxing it can't exit.
    fn advance_cursor(&mut self, cursor: Cursor, position: u8, int: NodeId) {
        match cursor {
            Cursor::Registers(first) => self.set(first + position, int),
            Cursor::Object(entry) => {
                let boxed = self.boxed(int);
                self.store(entry, PAYLOAD + usize::from(position) * WORD, 8, Alias::Iterator, boxed);
            }
        }
    }

    /// Ends the loop where `goes_on` is false, and gives the anchor where it is true.
    fn end_unless(&mut self, instr: Instr, cursor: Cursor, goes_on: NodeId) -> Option<NodeId> {
        let ended = self.fork(goes_on);
        let going = std::mem::replace(&mut self.state, ended);
        if let Cursor::Object(entry) = cursor {
            let finished = self.bits(Value::NONE);
            self.store(entry, PAYLOAD, 8, Alias::Iterator, finished);
        }
        let _ = self.jump::<()>(instr);
        self.state = going;
        self.anchor()
    }

    /// The position after one that is known to be within a container.
    fn successor(&mut self, position: NodeId, anchor: Option<NodeId>) -> NodeId {
        let position = self.narrowed(position, Range::LENGTH, anchor);
        self.wrapping_by(IntOp::Add, position, 1)
    }

    fn next_plain(&mut self, instr: Instr, cursor: Cursor, source: Operand) -> Step {
        let (item, position, next) = self.peek(instr, cursor, source)?;
        self.advance_cursor(cursor, position, next);
        self.set(instr.a, item);
        Ok(())
    }

    /// Ends the loop, or gives the next item, and which of the cursor's values changes to what.
    fn peek(&mut self, instr: Instr, cursor: Cursor, source: Operand) -> Step<(NodeId, u8, NodeId)> {
        if source.seen.only(Seen::INT) {
            return self.peek_range(instr, cursor, source.node);
        }
        if let Some(kind) = sequence_kind(source.seen) {
            let (items, position) = (self.items(source.node, kind), self.cursor_int(cursor, 1));
            let inside = self.compare(IntCC::UnsignedLessThan, position, items.len);
            let anchor = self.end_unless(instr, cursor, inside);
            let item = self.item(items, position, anchor);
            return Ok((item, 1, self.successor(position, anchor)));
        }
        if source.seen.only(Seen::STR) {
            let offset = self.cursor_int(cursor, 1);
            if let Some(text) = self.ascii(source.node) {
                let inside = self.compare(IntCC::UnsignedLessThan, offset, text.len);
                let anchor = self.end_unless(instr, cursor, inside);
                return Ok((self.ascii_at(text, offset, anchor), 1, self.successor(offset, anchor)));
            }
            let character = self.pure_lookup(pure::char_from, source.node, offset);
            let at_end = self.is_value(character, Value::NONE);
            let inside = self.not(at_end);
            let anchor = self.end_unless(instr, cursor, inside);
            let mut next = self.successor(offset, anchor);
            let lead = self.wrapping_by(IntOp::And, character, 0xFF << 16);
            for longer_from in [0xC0, 0xE0, 0xF0] {
                let is_longer = self.compare_with(IntCC::SignedGreaterThanOrEqual, lead, longer_from << 16);
                let more = self.convert(is_longer, Repr::Int);
                next = self.wrapping(IntOp::Add, next, more);
            }
            return Ok((character, 1, next));
        }
        let ([key, _], next) = self.peek_table(instr, cursor, source)?;
        Ok((key, 1, next))
    }

    fn peek_range(&mut self, instr: Instr, cursor: Cursor, current: NodeId) -> Step<(NodeId, u8, NodeId)> {
        let (current, stop, step) = (self.as_int(current), self.cursor_int(cursor, 1), self.cursor_value(cursor, 2));
        let sample = self.sample(step).and_then(Value::as_small);
        let mut step = self.as_int(step);
        if let Some(unit @ (1 | -1)) = sample.filter(|_| self.failures(Reason::Constant) == 0) {
            let is_unit = self.compare_with(IntCC::Equal, step, unit);
            self.guard(is_unit, Reason::Constant);
            step = self.int(unit);
        }
        let (steps, stops) = (self.range(step), self.range(stop));
        let rising = self.compare_with(IntCC::SignedGreaterThan, step, 0);
        let [below, above] =
            [IntCC::SignedLessThan, IntCC::SignedGreaterThan].map(|code| self.compare(code, current, stop));
        let goes_on = self.select(rising, below, above);
        let anchor = self.end_unless(instr, cursor, goes_on);
        let range = Range::new(
            if steps.high <= 0 { stops.low + 1 } else { i128::MIN },
            if steps.low > 0 { stops.high - 1 } else { i128::MAX },
        );
        let current = self.narrowed(current, range.meet(Range::SMALL), anchor);
        let next = self.wrapping(IntOp::Add, current, step);
        Ok((current, 0, self.fit(next, Range::SMALL, Reason::Operand)))
    }

    /// The next key and value, and the place after them. A table with gaps is left to the definition.
    fn peek_table(&mut self, instr: Instr, cursor: Cursor, source: Operand) -> Step<([NodeId; 2], NodeId)> {
        let kind = self.table_kind(source).filter(|_| self.failures(Reason::Operand) == 0).ok_or(Halt::General)?;
        let (entry, place, expected) =
            (self.entry(source.node, kind), self.cursor_int(cursor, 1), self.cursor_int(cursor, 2));
        let (len, used) = (self.table_len(entry), self.table_used(entry));
        let unchanged = self.compare(IntCC::Equal, len, expected);
        self.guard(unchanged, Reason::Operand);
        let inside = self.compare(IntCC::UnsignedLessThan, place, used);
        let anchor = self.end_unless(instr, cursor, inside);
        let (key, address, access) = self.pair(entry, place, anchor);
        let is_gap = self.is_value(key, Value::UNBOUND);
        let is_pair = self.not(is_gap);
        self.guard(is_pair, Reason::Operand);
        Ok(([key, self.load_after(address, access, Repr::Boxed, anchor)], self.successor(place, anchor)))
    }

    /// `sources` are the kinds that the iterators' first values have been.
    fn next_of_iterator(&mut self, instr: Instr, iterator: NodeId, sources: Seen) -> Step {
        let seen = sources.kinds().without(Seen::NONE);
        let is_simple = |&mode: &u8| match mode {
            mode::PLAIN if [Seen::INT, Seen::DICT, Seen::SET].contains(&seen) => true,
            mode::PLAIN | mode::ENUMERATE => sequence_kind(seen).is_some() || seen.only(Seen::STR),
            mode::VALUES | mode::ITEMS => seen.only(Seen::DICT),
            mode::ZIP | mode::REVERSED => sequence_kind(seen).is_some(),
            _ => false,
        };
        let mode = self.iteration_site().and_then(IterationSite::only_mode).filter(is_simple);
        let Some(mode) = mode.filter(|_| self.failures(Reason::Operand) == 0) else {
            let item = self.helper_on(helpers::advance, &[iterator], Effect::Iterators);
            let at_end = self.is_value(item, Value::UNBOUND);
            self.jump_when(instr, at_end, true)?;
            self.set(instr.a, item);
            return Ok(());
        };
        let entry = self.entry(iterator, Kind::Iter);
        let (cursor, own_mode) =
            (Cursor::Object(entry), self.load(entry, Entry::FLAGS_OFFSET, 1, Alias::Immutable, Repr::Int));
        self.require(IntCC::Equal, own_mode, mode.into());
        let source = Operand { node: self.cursor_value(cursor, 0), seen };
        let (parts, changes) = self.peek_by_mode(instr, cursor, mode, source)?;
        let item = if let [item] = parts[..] { item } else { self.new_object(Kind::Tuple, 2, &parts) };
        changes.into_iter().for_each(|(position, int)| self.advance_cursor(cursor, position, int));
        self.set(instr.a, item);
        Ok(())
    }

    /// The one or two parts of the next item, and the changes to the cursor.
    fn peek_by_mode(
        &mut self,
        instr: Instr,
        cursor: Cursor,
        mode: u8,
        source: Operand,
    ) -> Step<(Vec<NodeId>, Vec<RegisterWrite>)> {
        let kind = sequence_kind(source.seen).unwrap_or(Kind::List);
        Ok(match mode {
            mode::PLAIN => {
                self.peek(instr, cursor, source).map(|(item, position, next)| (vec![item], vec![(position, next)]))?
            }
            mode::VALUES | mode::ITEMS => {
                let (pair, next) = self.peek_table(instr, cursor, source)?;
                (pair[usize::from(mode == mode::VALUES)..].to_vec(), vec![(1, next)])
            }
            mode::ENUMERATE => {
                let count = self.cursor_int(cursor, 2);
                let following = self.wrapping_by(IntOp::Add, count, 1);
                let following = self.fit(following, Range::SMALL, Reason::Operand);
                let (item, position, next) = self.peek(instr, cursor, source)?;
                (vec![count, item], vec![(position, next), (2, following)])
            }
            mode::ZIP => {
                let (second, position) = (self.cursor_value(cursor, 1), self.cursor_int(cursor, 2));
                let is_tuple = self.iteration_site().is_some_and(IterationSite::has_zipped_tuple);
                let second_kind = if is_tuple { Kind::Tuple } else { Kind::List };
                let both = [self.items(source.node, kind), self.items(second, second_kind)];
                let insides = both.map(|items| self.compare(IntCC::UnsignedLessThan, position, items.len));
                let inside = self.logic(IntOp::And, insides[0], insides[1]);
                let anchor = self.end_unless(instr, cursor, inside);
                (
                    both.map(|items| self.item(items, position, anchor)).to_vec(),
                    vec![(2, self.successor(position, anchor))],
                )
            }
            _ => {
                let (items, left) = (self.items(source.node, kind), self.cursor_int(cursor, 1));
                let position = self.wrapping_by(IntOp::Sub, left, 1);
                let inside = self.compare(IntCC::UnsignedLessThan, position, items.len);
                let anchor = self.end_unless(instr, cursor, inside);
                (vec![self.item(items, position, anchor)], vec![(1, self.narrowed(position, Range::LENGTH, anchor))])
            }
        })
    }
}
