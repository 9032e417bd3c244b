//! The sites of a loop: the step of a `for`, and the back edge.

use super::{IterationSite, LoopSite};
use crate::code::CodeRef;
use crate::dispatch::quick::feedback::Seen;
use crate::objects::Triple;
use crate::objects::generator::Generator;
use crate::ops::iterate::mode;
use crate::{Kind, Value, Vm};

const ZIPS_TUPLE: u64 = 1 << 31;

/// `data` has a bit for each [`mode`] of iterator, then `ZIPS_TUPLE`, and the shape in its high half. `extra` is the
/// address of the generator's code. The slot's right operand stands for what the iterators ran over.
impl IterationSite<'_> {
    #[inline(always)]
    pub(crate) fn has_seen_mode(self, mode: u8) -> bool {
        self.words.data.get() & 1 << (mode % 64) != 0
    }

    /// Whether it has met iterators of this mode, and neither others nor instances.
    pub(crate) fn has_seen_only(self, mode: u8) -> bool {
        self.words.data.get() & !ZIPS_TUPLE == 1 << mode
    }

    /// The mode of the iterators that it has met, if they all had the same.
    pub fn only_mode(self) -> Option<u8> {
        let modes = self.words.data.get() & (ZIPS_TUPLE - 1);
        modes.is_power_of_two().then(|| modes.trailing_zeros() as u8)
    }

    /// Whether the second sequence of a `zip` has been a tuple.
    pub fn has_zipped_tuple(self) -> bool {
        self.words.data.get() & ZIPS_TUPLE != 0
    }

    /// The shape of the last iterator that was an instance, or 0.
    pub fn shape(self) -> u32 {
        (self.words.data.get() >> 32) as u32
    }

    /// The code of the last generator.
    pub fn generator_code(self) -> Option<CodeRef> {
        let address = self.words.extra.get() as usize;
        // SAFETY: only `observe` writes the word, with the address of code that lives as long as this slot.
        (address != 0).then(|| unsafe { CodeRef::from_address(address) })
    }

    #[inline(always)]
    pub(crate) fn is_last_generator(self, code: CodeRef) -> bool {
        code.address() as u64 == self.words.extra.get()
    }

    #[inline]
    pub(crate) fn observe(self, vm: &Vm, source: Value) {
        if let Some(generator) = vm.heap.get::<Generator>(source) {
            let code = generator.body.code.address() as u64;
            if ![0, code].contains(&self.words.extra.replace(code)) {
                self.mark_megamorphic();
            }
        } else if let Some(iterator) = vm.heap.get::<Triple>(source) {
            self.words.data.update(|modes| modes | 1 << (iterator.flags % 64));
            self.note_right(Seen::of(iterator.body.0[0]));
            if iterator.flags == mode::ZIP && iterator.body.0[1].is_handle_of(Kind::Tuple) {
                self.words.data.update(|modes| modes | ZIPS_TUPLE);
            }
        } else if let Some(shape) = vm.shape_of(source) {
            self.words.data.set(u64::from(shape) << 32);
        }
    }
}

/// `data` is the countdown, and `extra` the unit's number plus one.
impl LoopSite<'_> {
    /// The passes that are left before the JIT is asked; below 0, the loop is hot.
    #[inline(always)]
    pub fn countdown(self) -> i64 {
        self.words.data.get() as i64
    }

    #[inline(always)]
    pub fn set_countdown(self, passes: i64) {
        self.words.data.set(passes as u64);
    }

    /// Counts a pass, and says whether the loop is hot.
    #[inline(always)]
    pub(crate) fn count_pass(self) -> bool {
        let left = self.countdown().wrapping_sub(1);
        self.set_countdown(left);
        left < 0
    }

    /// The JIT's number for the native code that it last entered here.
    pub fn last_unit(self) -> Option<u32> {
        self.words.extra.get().checked_sub(1).map(|number| number as u32)
    }

    pub fn set_last_unit(self, number: u32) {
        self.words.extra.set(u64::from(number) + 1);
    }
}
