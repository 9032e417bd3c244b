//! Truth, equality, order and membership on plain data.
//!
//! Containers are compared here only to a fixed depth. Deeper ones, and any that hold an object with its own
//! methods, fall back to the prelude, whose frames are the VM's.

use core::cmp::Ordering;

use keelback_bytecode::Op;

use crate::builtins::sets;
use crate::feature::{Feature, is_dynamic};
use crate::modules::collections::deque;
use crate::objects::sequence::Tuple;
use crate::objects::string::Str;
use crate::{Kind, Res, Stop, Sym, Value, Vm, builtin, sym, ty};

/// How deep Rust code goes into nested containers. The same on every target, because it affects the count.
pub const MAX_NESTING: u8 = 4;
/// So many items of a tuple or list are compared or hashed for nothing, near the top of a structure.
pub const FREE_ITEMS: usize = 3;
/// Comparing or hashing this many bytes costs one instruction.
pub const BYTES_PER_COMPARISON: usize = 64;

/// In the order of the names in the prelude's `operators.py`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl Comparison {
    pub const ALL: [Comparison; 6] =
        [Comparison::Eq, Comparison::Ne, Comparison::Lt, Comparison::Le, Comparison::Gt, Comparison::Ge];

    pub const fn of(op: Op) -> Option<Comparison> {
        Some(match op {
            Op::Eq => Comparison::Eq,
            Op::Ne => Comparison::Ne,
            Op::Lt => Comparison::Lt,
            Op::Le => Comparison::Le,
            Op::Gt => Comparison::Gt,
            Op::Ge => Comparison::Ge,
            _ => return None,
        })
    }

    /// Whether the comparison holds for operands in this order; None stands for a NaN.
    #[inline(always)]
    pub fn holds(self, order: Option<Ordering>) -> bool {
        order.map_or(self == Comparison::Ne, |order| match self {
            Comparison::Eq => order.is_eq(),
            Comparison::Ne => order.is_ne(),
            Comparison::Lt => order.is_lt(),
            Comparison::Le => order.is_le(),
            Comparison::Gt => order.is_gt(),
            Comparison::Ge => order.is_ge(),
        })
    }
}

impl Vm {
    pub fn truth(&mut self, value: Value) -> Res<bool> {
        Ok(match value.kind() {
            Kind::Int => value != Value::small(0),
            Kind::Float => value.as_float() != Some(0.0),
            Kind::None => false,
            Kind::Bool => value == Value::TRUE,
            Kind::Str => value != Value::EMPTY_STR,
            Kind::Marker => self.refuse_stale(value).map(|()| true)?,
            Kind::Instance
                if !cfg!(in_place)
                    && let Some(len) = self.exact_deque_len(value) =>
            {
                len != 0
            }
            Kind::Instance | Kind::Class if self.defines(value, sym::__BOOL__) => return Err(Stop::Fallback),
            Kind::Instance | Kind::Class if self.defines(value, sym::__LEN__) => self.native_len(value)? != 0,
            _ => !Feature::Lengths.is_linked() || self.plain_len(value) != Some(0),
        })
    }

    /// The length of an exact built-in container.
    #[inline]
    pub fn plain_len(&self, value: Value) -> Option<u64> {
        let len = match value.kind() {
            Kind::List | Kind::Tuple => self.items(value)?.len(),
            Kind::Str => self.str_len(value)?,
            Kind::Dict | Kind::Set | Kind::FrozenSet => self.as_table(value)?.len(),
            Kind::Bytes | Kind::ByteArray => self.as_bytes(value)?.len(),
            Kind::View => self.as_table(self.as_triple(value, Kind::View)?[0])?.len(),
            Kind::Range => return self.as_range(value).map(|range| range.count()),
            _ => return None,
        };
        Some(len as u64)
    }

    /// A built-in class can't change, so its methods need no looking up.
    #[inline]
    pub(crate) fn exact_deque_len(&self, value: Value) -> Option<usize> {
        self.is_exactly(value, sym::DEQUE).then(|| deque::length(self, value)).flatten()
    }

    /// Whether this is an instance of the library's class of that name, and of no subclass.
    #[inline]
    pub(crate) fn is_exactly(&self, value: Value, name: Sym) -> bool {
        let class = self.shape_of(value).and_then(|shape| self.shape_at(shape)?.class().as_class_id());
        class.is_some_and(|class| Sym(self.library.class(class).name.into()) == name)
    }

    /// The length of an instance whose `__len__` is the engine's own.
    pub fn native_len(&mut self, value: Value) -> Res<u64> {
        self.require(Feature::Dynamic)?;
        if !cfg!(in_place)
            && let Some(len) = self.exact_deque_len(value)
        {
            return Ok(len as u64);
        }
        let len = match self.method_of(self.class_of(value), sym::__LEN__)? {
            Some(builtin::_PLAIN_LEN) => self.plain_len(self.plain(value)),
            Some(builtin::_DEQUE_LEN) => deque::length(self, value).map(|len| len as u64),
            _ => None,
        };
        len.ok_or(Stop::Fallback)
    }

    /// The plain values of two operands, if one is an instance of a subclass and neither changes these methods.
    fn inherited_pair(&mut self, left: Value, right: Value, methods: &[Sym]) -> Option<(Value, Value)> {
        let plain = (self.plain(left), self.plain(right));
        let is_plain = |value: Value| !value.is_handle_of(Kind::Instance);
        let keeps = |&method: &Sym| is_plain(self.inherited(left, method)) && is_plain(self.inherited(right, method));
        (plain != (left, right) && methods.iter().all(keeps)).then_some(plain)
    }

    /// `left is right or left == right`, as containers ask it.
    #[inline]
    pub fn same_or_equal(&mut self, left: Value, right: Value) -> Res<bool> {
        self.same_or_equal_at(left, right, 0)
    }

    #[inline]
    pub(crate) fn same_or_equal_at(&mut self, left: Value, right: Value, depth: u8) -> Res<bool> {
        if left == right {
            Ok(true)
        } else if left.is_small() && right.is_small() || left.is_short_str() && right.is_short_str() {
            Ok(false)
        } else {
            self.equal_as_strs(left, right).map_or_else(|| self.equal_at(left, right, depth), Ok)
        }
    }

    #[inline]
    pub fn equal(&mut self, left: Value, right: Value) -> Res<bool> {
        self.equal_as_strs(left, right).map_or_else(|| self.equal_at(left, right, 0), Ok)
    }

    /// The answer for a str in the heap and any other, if they are free to compare.
    #[inline(always)]
    fn equal_as_strs(&self, left: Value, right: Value) -> Option<bool> {
        if cfg!(in_place) {
            return None;
        }
        match [left, right].map(|value| self.heap.get::<Str>(value)) {
            [Some(ours), Some(theirs)] => (ours.text().len() < BYTES_PER_COMPARISON).then(|| ours.equals(theirs)),
            [None, None] => None,
            _ => (left.is_short_str() || right.is_short_str()).then_some(false),
        }
    }

    fn equal_at(&mut self, left: Value, right: Value, depth: u8) -> Res<bool> {
        if let (Some(left), Some(right)) = (self.as_number(left), self.as_number(right)) {
            return Ok(left.compare(right) == Some(Ordering::Equal));
        } else if self.has_big(left, right) {
            return Ok(self.order_with_big(left, right)? == Some(Ordering::Equal));
        }
        match (left.kind(), right.kind()) {
            (Kind::Str, Kind::Str) if left == right || !left.is_handle() || !right.is_handle() => Ok(left == right),
            (Kind::Str, Kind::Str) | (Kind::Bytes | Kind::ByteArray, Kind::Bytes | Kind::ByteArray) => {
                let (ours, theirs) = (self.raw_bytes(left), self.raw_bytes(right));
                let work = if ours.len() == theirs.len() { ours.len() } else { 0 };
                let equal =
                    if Vm::takes_pieces(work) { self.order_in_pieces(left, right)?.is_eq() } else { ours == theirs };
                self.charge(work / BYTES_PER_COMPARISON).map(|()| equal)
            }
            _ if !is_dynamic() => Ok(left == right),
            (Kind::List, Kind::List) | (Kind::Tuple, Kind::Tuple) => Ok(self.item_count(left)
                == self.item_count(right)
                && self.first_difference(left, right, depth)?.is_none()),
            (Kind::Dict, Kind::Dict) | (Kind::Set | Kind::FrozenSet, Kind::Set | Kind::FrozenSet) => {
                self.tables_equal(left, right, depth)
            }
            _ if left == Value::STALE || right == Value::STALE => Err(self.stale()),
            _ if self.has_own_equality(left, right) || self.has_own_equality(right, left) => {
                let (left, right) = self.inherited_pair(left, right, &[sym::__EQ__]).ok_or(Stop::Fallback)?;
                self.equal_at(left, right, depth)
            }
            _ => Ok(left == right),
        }
    }

    /// The bytes of a str in the heap, a bytes or a bytearray.
    pub(crate) fn raw_bytes(&self, value: Value) -> &[u8] {
        let text = self.heap.get::<Str>(value).map(|text| text.text().as_bytes());
        text.or_else(|| self.as_bytes(value)).unwrap_or_default()
    }

    /// The order of two long strs, or of two long bytes or bytearrays.
    #[cold]
    fn order_in_pieces(&mut self, left: Value, right: Value) -> Res<Ordering> {
        let (ours, theirs, mut order) = (self.raw_bytes(left).len(), self.raw_bytes(right).len(), Ordering::Equal);
        self.in_pieces::<u8>(ours.min(theirs), |vm, piece| {
            order = order.then_with(|| vm.raw_bytes(left).get(piece.clone()).cmp(&vm.raw_bytes(right).get(piece)));
        })?;
        Ok(order.then(ours.cmp(&theirs)))
    }

    /// Whether the prelude or a script decides how `value` compares with `other`.
    fn has_own_equality(&mut self, value: Value, other: Value) -> bool {
        match value.kind() {
            Kind::Instance | Kind::Class => self.overrides(self.class_of(value), ty::OBJECT, sym::__EQ__),
            Kind::View => true,
            kind @ (Kind::Range | Kind::Slice | Kind::Method) => other.kind() == kind,
            _ => false,
        }
    }

    /// The first pair of items that differ, in two lists or tuples.
    fn first_difference(&mut self, left: Value, right: Value, depth: u8) -> Res<Option<(Value, Value)>> {
        if depth >= MAX_NESTING {
            return Err(Stop::Fallback);
        }
        const LONGEST_STRIDE: usize = 4096;
        let (ours, theirs) = (self.items(left).unwrap_or_default(), self.items(right).unwrap_or_default());
        let (stride, mut position) = (ours.len().min(theirs.len()).min(LONGEST_STRIDE), 0);
        while position < stride && ours[position] == theirs[position] {
            position += 1;
        }
        self.charge(position.saturating_sub(if depth > 1 { 0 } else { FREE_ITEMS }))?;
        while let (Some(a), Some(b)) = (self.item(left, position), self.item(right, position)) {
            self.charge(usize::from(position >= FREE_ITEMS || depth > 1))?;
            if !self.same_or_equal_at(a, b, depth + 1)? {
                return Ok(Some((a, b)));
            }
            position += 1;
        }
        Ok(None)
    }

    fn tables_equal(&mut self, left: Value, right: Value, depth: u8) -> Res<bool> {
        if depth >= MAX_NESTING {
            return Err(Stop::Fallback);
        }
        if self.plain_len(left) != self.plain_len(right) {
            return Ok(false);
        }
        let mut next = 0;
        while let Some((place, key, value)) = self.table_entry_from(left, next)? {
            self.charge(2)?;
            let hash = self.table(left)?.hashes()[place];
            let Some(found) = self.table_find_equal(right, key, hash, depth + 1)? else { return Ok(false) };
            let other = self.table(right)?.pairs()[found][1];
            if !self.same_or_equal_at(value, other, depth + 1)? {
                return Ok(false);
            }
            next = place + 1;
        }
        Ok(true)
    }

    /// Any of the six comparisons. Operands that have no order fall back, and the prelude raises.
    #[inline]
    pub fn compare(&mut self, comparison: Comparison, left: Value, right: Value) -> Res<bool> {
        match comparison {
            Comparison::Eq => self.equal(left, right),
            Comparison::Ne if self.is_scripted(left) || self.is_scripted(right) => Err(Stop::Fallback),
            Comparison::Ne => self.equal(left, right).map(|equal| !equal),
            _ if is_dynamic() && sets::is_set(left) && sets::is_set(right) => self.order_sets(comparison, left, right),
            _ => self.order(left, right).map(|order| comparison.holds(order)),
        }
    }

    fn order_sets(&mut self, comparison: Comparison, left: Value, right: Value) -> Res<bool> {
        let (inner, outer) =
            if matches!(comparison, Comparison::Lt | Comparison::Le) { (left, right) } else { (right, left) };
        let fewest_extra = Value::count(matches!(comparison, Comparison::Lt | Comparison::Gt).into());
        Ok(sets::is_within(self, inner, outer, fewest_extra)? == Value::TRUE)
    }

    /// How two values are ordered; None if a NaN decides.
    #[inline]
    pub fn order(&mut self, left: Value, right: Value) -> Res<Option<Ordering>> {
        match (left.as_small(), right.as_small()) {
            (Some(left), Some(right)) => Ok(Some(left.cmp(&right))),
            _ if !cfg!(in_place)
                && let Some(order) = self.order_freely(left, right) =>
            {
                Ok(Some(order))
            }
            _ => self.order_in_general(left, right),
        }
    }

    /// The order of two simple values, or of two tuples that their first few simple items decide.
    #[inline]
    fn order_freely(&self, left: Value, right: Value) -> Option<Ordering> {
        let simple = |left: Value, right: Value| {
            if let (Some(left), Some(right)) = (left.as_small(), right.as_small()) {
                Some(left.cmp(&right))
            } else if let (Some(left), Some(right)) = (left.as_float(), right.as_float()) {
                left.partial_cmp(&right)
            } else {
                let (left, right) = (self.packed_text(left)?, self.packed_text(right)?);
                Some((left.bytes.swap_bytes(), left.len).cmp(&(right.bytes.swap_bytes(), right.len)))
            }
        };
        let Some((ours, theirs)) = self.heap.get::<Tuple>(left).zip(self.heap.get::<Tuple>(right)) else {
            return simple(left, right);
        };
        let pairs = ours.items().iter().zip(theirs.items()).take(FREE_ITEMS);
        pairs.map(|(&left, &right)| simple(left, right)).find(|&order| order != Some(Ordering::Equal))?
    }

    fn order_in_general(&mut self, mut left: Value, mut right: Value) -> Res<Option<Ordering>> {
        for depth in 0..=MAX_NESTING {
            if let (Some(left), Some(right)) = (self.as_number(left), self.as_number(right)) {
                return Ok(left.compare(right));
            } else if self.has_big(left, right) {
                return self.order_with_big(left, right);
            }
            let (order, work) = match (left.kind(), right.kind()) {
                (Kind::Str, Kind::Str) => {
                    let (ours, theirs) = (self.text(left)?, self.text(right)?);
                    match ours.len().min(theirs.len()) {
                        work if Vm::takes_pieces(work) => (self.order_in_pieces(left, right)?, work),
                        work => (ours.as_bytes().cmp(theirs.as_bytes()), work),
                    }
                }
                _ if !is_dynamic() => break,
                (Kind::Bytes | Kind::ByteArray, Kind::Bytes | Kind::ByteArray) => {
                    let (ours, theirs) = (self.raw_bytes(left), self.raw_bytes(right));
                    match ours.len().min(theirs.len()) {
                        work if Vm::takes_pieces(work) => (self.order_in_pieces(left, right)?, work),
                        work => (ours.cmp(theirs), work),
                    }
                }
                (Kind::List, Kind::List) | (Kind::Tuple, Kind::Tuple) => {
                    match self.first_difference(left, right, depth)? {
                        Some(differing) => {
                            (left, right) = differing;
                            continue;
                        }
                        None => (self.item_count(left).cmp(&self.item_count(right)), 0),
                    }
                }
                _ => {
                    let methods = [sym::__LT__, sym::__GT__, sym::__LE__, sym::__GE__];
                    (left, right) = self.inherited_pair(left, right, &methods).ok_or(Stop::Fallback)?;
                    continue;
                }
            };
            return self.charge(work / BYTES_PER_COMPARISON).map(|()| Some(order));
        }
        Err(Stop::Fallback)
    }

    /// The position of `item` in part of an exact list or tuple.
    pub fn find_item(
        &mut self,
        sequence: Value,
        item: Value,
        mut range: core::ops::Range<usize>,
    ) -> Res<Option<usize>> {
        if !cfg!(in_place) && (item.is_small() || item.is_short_str()) {
            // Within the slice, paying at once is the same as paying one by one.
            let rest = self.items(sequence).and_then(|items| items.get(range.start..)).unwrap_or_default();
            let rest = &rest[..rest.len().min(range.len()).min(self.meter.fuel.max(0) as usize)];
            let passed = rest.iter().take_while(|other| other.tag() == item.tag() && **other != item).count();
            self.charge(passed)?;
            range.start += passed;
        }
        for position in range {
            let Some(candidate) = self.item(sequence, position) else { break };
            self.charge(1)?;
            if self.same_or_equal(candidate, item)? {
                return Ok(Some(position));
            }
        }
        Ok(None)
    }

    /// `item in container`
    pub fn contains(&mut self, container: Value, item: Value) -> Res<bool> {
        let container = self.inherited(container, sym::__CONTAINS__);
        match (container.kind(), item.kind()) {
            (Kind::Set | Kind::FrozenSet, Kind::Set) => Err(Stop::Fallback),
            (Kind::Dict | Kind::Set | Kind::FrozenSet, _) => Ok(self.table_find(container, item)?.is_some()),
            (Kind::List | Kind::Tuple, _) => Ok(self.find_item(container, item, 0..usize::MAX)?.is_some()),
            _ if !is_dynamic() => Err(Stop::Fallback),
            (Kind::Str, _) => crate::builtins::text::search::str_contains(self, container, item),
            (Kind::Range, Kind::Int | Kind::Wide | Kind::Big | Kind::Bool) => Ok(self
                .as_range(container)
                .zip(self.as_int(item))
                .and_then(|(range, item)| range.position(item))
                .is_some()),
            _ => Err(Stop::Fallback),
        }
    }
}
