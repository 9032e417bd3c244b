//! A stable merge sort for plain keys.
//!
//! Each key gets a *rank*: 64 bits whose order never contradicts the keys'. Numbers and short strings are decided
//! by it alone; for other strings, and for tuples, only ties need a real comparison. The work is done on scratch
//! entries, so a trap or a fallback at any point leaves the list as it was.

use super::sequences::receiver;
use crate::ops::compare::MAX_NESTING;
use crate::{Kind, Res, Scratch, Stop, Value, Vm};

/// Up to this many entries are sorted by insertion.
const SHORT_RUN: usize = 8;
/// This many entries are merged between two looks at the budget.
const CHUNK: usize = 1024;
const SIGN: u64 = 1 << 63;

#[derive(Clone, Copy)]
struct Entry {
    rank: u64,
    position: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Family {
    Number,
    Text,
}

/// The key's rank, what it can be compared with, and whether it is all there is to the key.
#[cfg_attr(not(in_place), inline(always))]
fn rank(vm: &Vm, key: Value) -> Option<(u64, (Family, u8), bool)> {
    if let Some(int) = key.as_small().filter(|_| !cfg!(in_place)) {
        Some((number_rank(int as f64), (Family::Number, 0), true))
    } else if key.is_short_str() {
        let (bytes, len) = key.short_bytes();
        let rank = u64::from_be_bytes(bytes) & !(u64::MAX >> (8 * len));
        Some((rank, (Family::Text, 0), bytes[..len].last() != Some(&0)))
    } else {
        rank_of_any(vm, key)
    }
}

#[inline(always)]
fn number_rank(number: f64) -> u64 {
    // Adding 0 turns -0.0 into 0.0.
    let bits = (number + 0.0).to_bits();
    if bits & SIGN == 0 { bits | SIGN } else { !bits }
}

fn rank_of_any(vm: &Vm, mut key: Value) -> Option<(u64, (Family, u8), bool)> {
    let mut depth = 0;
    while depth < MAX_NESTING
        && let Some(items) = vm.items(key)
    {
        // Lists go unranked, because a list and a tuple have no order.
        key = *items.first().filter(|_| key.is_handle_of(Kind::Tuple))?;
        depth += 1;
    }
    if let Some(number) = vm.as_number(key) {
        let rank = number_rank(Some(number.to_float()).filter(|float| !float.is_nan())?);
        return Some((rank, (Family::Number, depth), depth == 0 && !key.is_handle()));
    }
    let (text, mut prefix) = (vm.as_text(key)?, [0; 8]);
    prefix.iter_mut().zip(text.bytes()).for_each(|(place, byte)| *place = byte);
    let is_whole = depth == 0 && text.len() < prefix.len() && !text.ends_with('\0');
    Some((u64::from_be_bytes(prefix), (Family::Text, depth), is_whole))
}

/// Copies all of `from` to the start of `to`.
fn copy(vm: &mut Vm, from: &[Entry], to: &mut [Entry]) -> Res<()> {
    vm.in_pieces::<Entry>(from.len(), |_, piece| to[piece.clone()].copy_from_slice(&from[piece]))
}

#[derive(Clone, Copy)]
struct Sorter {
    keys: Value,
    /// Equal ranks mean equal keys.
    ranks_decide: bool,
}

impl Sorter {
    /// Ranks the entries, unless the keys are of several families.
    fn new(vm: &mut Vm, keys: Value, entries: &mut [Entry]) -> Res<Sorter> {
        let (mut common, mut ranks_decide) = (None, true);
        for index in 0..entries.len() {
            vm.charge(1)?;
            match vm.item(keys, entries[index].position).and_then(|key| rank(vm, key)) {
                Some((rank, family, is_whole)) if *common.get_or_insert(family) == family => {
                    entries[index].rank = rank;
                    ranks_decide &= is_whole;
                }
                _ => {
                    vm.in_pieces::<Entry>(index, |_, piece| {
                        entries[piece].iter_mut().for_each(|entry| entry.rank = 0)
                    })?;
                    return Ok(Sorter { keys, ranks_decide: false });
                }
            }
        }
        Ok(Sorter { keys, ranks_decide })
    }

    #[inline(always)]
    fn is_less(self, vm: &mut Vm, left: Entry, right: Entry) -> Res<bool> {
        if left.rank == right.rank && !self.ranks_decide {
            self.break_tie(vm, left.position, right.position)
        } else {
            Ok(left.rank < right.rank)
        }
    }

    /// A NaN falls back, like any other pair that has no order.
    #[inline(never)]
    fn break_tie(self, vm: &mut Vm, left: usize, right: usize) -> Res<bool> {
        let (left, right) = vm.item(self.keys, left).zip(vm.item(self.keys, right)).ok_or(Stop::Fallback)?;
        Ok(vm.order(left, right)?.ok_or(Stop::Fallback)?.is_lt())
    }

    fn insertion_sort(self, vm: &mut Vm, run: &mut [Entry]) -> Res<()> {
        vm.charge(2 * run.len())?;
        for mut place in 1..run.len() {
            let entry = run[place];
            while place > 0 && self.is_less(vm, entry, run[place - 1])? {
                run[place] = run[place - 1];
                place -= 1;
            }
            run[place] = entry;
        }
        Ok(())
    }

    /// Merges the sorted runs on either side of `middle`. The second, which is no longer, moves to `spare`.
    fn merge(self, vm: &mut Vm, run: &mut [Entry], middle: usize, spare: &mut [Entry]) -> Res<()> {
        if !self.is_less(vm, run[middle], run[middle - 1])? {
            return Ok(());
        }
        let (mut left, mut right) = (middle, run.len() - middle);
        copy(vm, &run[middle..], spare)?;
        while left > 0 && right > 0 {
            let steps = left.min(right).min(CHUNK);
            vm.charge(steps)?;
            for _ in 0..steps {
                let (first, second) = (run[left - 1], spare[right - 1]);
                let first_is_last = self.is_less(vm, second, first)?;
                run[left + right - 1] = core::hint::select_unpredictable(first_is_last, first, second);
                left -= usize::from(first_is_last);
                right -= usize::from(!first_is_last);
            }
        }
        vm.charge_copies(right)?;
        copy(vm, &spare[..right], run)
    }

    fn sort(self, vm: &mut Vm, entries: &mut [Entry], spare: &mut [Entry]) -> Res<()> {
        entries.chunks_mut(SHORT_RUN).try_for_each(|run| self.insertion_sort(vm, run))?;
        let mut width = SHORT_RUN;
        while width < entries.len() {
            for (step, run) in entries.chunks_mut(2 * width).filter(|run| run.len() > width).enumerate() {
                // Runs that are in order already cost nothing, so they never come to the budget's test.
                vm.poll_at(step)?;
                self.merge(vm, run, width, spare)?;
            }
            width *= 2;
        }
        Ok(())
    }
}

/// A new list of `items` in the order of `keys`; both are exact lists or tuples.
pub fn by_keys(vm: &mut Vm, items: Value, keys: Value, reverse: Value) -> Res<Value> {
    let (len, reverse) = (vm.item_count(items), reverse.as_bool().ok_or(Stop::Fallback)?);
    // Reversing before and after keeps equal items in their order.
    let flipped = |position| if reverse { len - 1 - position } else { position };
    let mut scratch = Scratch::new(vm);
    vm.charge(len + len / 2)?;
    scratch.resize(vm, len + len / 2, Entry { rank: 0, position: 0 })?;
    let (entries, spare) = scratch.split_at_mut(len);
    vm.in_pieces::<Entry>(len, |_, piece| piece.for_each(|place| entries[place].position = flipped(place)))?;
    Sorter::new(vm, keys, entries)?.sort(vm, entries, spare)?;
    vm.charge(len)?;
    // Each item may miss the cache, so it takes as long as copying this.
    type ItemCost = [u8; 64];
    let sorted = vm.new_filled_list(len, Value::NONE)?;
    vm.in_pieces::<ItemCost>(len, |vm, piece| {
        for place in piece {
            vm.fill_tuple(sorted, place, vm.item(items, entries[flipped(place)].position).unwrap_or(Value::NONE));
        }
    })?;
    Ok(sorted)
}

pub fn sorted(vm: &mut Vm, iterable: Value, key: Value, reverse: Value) -> Res<Value> {
    // An iterator would be used up by the time a key falls back.
    if !key.is_none() || vm.plain_len(iterable).is_none() {
        return Err(Stop::Fallback);
    }
    let items = if vm.items(iterable).is_some() { iterable } else { super::lists::construct(vm, key, iterable)? };
    by_keys(vm, items, items, reverse)
}

pub fn in_place(vm: &mut Vm, list: Value, key: Value, reverse: Value) -> Res<Value> {
    let list = receiver(vm, list, Kind::List, "sort")?;
    let sorted = sorted(vm, list, key, reverse)?;
    super::lists::swap_items(vm, list, sorted)
}
