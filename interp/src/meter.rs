//! The instruction count.
//!
//! Running code holds a slice of the budget, its *fuel*, and tests only that. When the fuel runs out,
//! [`Vm::refuel`] looks at the real budget and asks the host, so every guard costs the one test. A slice never
//! reaches past the budget, so where a trap falls doesn't depend on where slices end.

use crate::{Fault, Res, Stop, Vm};

/// Instructions between two looks at the host. Even the slowest of them take well under a millisecond in all.
const SLICE: u64 = 1 << 13;

/// What builtins get for one instruction.
const BYTES_PER_INSTRUCTION: usize = 16;
const COPIES_PER_INSTRUCTION: usize = 4;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Meter {
    /// Running code keeps this in a register, and stores it here before it calls the runtime.
    pub fuel: isize,
    /// The count at which the fuel is 0.
    slice_end: u64,
    /// The count at which the budget last started.
    budget_start: u64,
    /// The count at which the host last reset the budget and its refills.
    run_start: u64,
}

impl Meter {
    pub const FUEL_OFFSET: usize = core::mem::offset_of!(Meter, fuel);

    pub(crate) const fn new() -> Meter {
        Meter { fuel: 0, slice_end: 0, budget_start: 0, run_start: 0 }
    }

    /// All instructions that this VM has executed.
    pub fn count(&self) -> u64 {
        self.slice_end.wrapping_sub(self.fuel as i64 as u64)
    }

    /// The instructions since the host's last reset, or the last trap that could be caught.
    pub fn used(&self) -> u64 {
        self.count().saturating_sub(self.budget_start)
    }

    /// Sets the count, and ends the slice.
    pub fn set_count(&mut self, count: u64) {
        (self.slice_end, self.fuel) = (count, 0);
    }

    /// The count now, at the budget's start and at the run's start.
    pub fn marks(&self) -> [u64; 3] {
        [self.count(), self.budget_start, self.run_start]
    }

    /// The meter with these [`Meter::marks`], if there can be one.
    pub fn from_marks([count, budget_start, run_start]: [u64; 3]) -> Option<Meter> {
        let is_ordered = run_start <= budget_start && budget_start <= count && count <= i64::MAX as u64;
        is_ordered.then_some(Meter { fuel: 0, slice_end: count, budget_start, run_start })
    }

    /// Starts the budget and its refills afresh.
    pub fn reset(&mut self) {
        (self.budget_start, self.run_start) = (self.count(), self.count());
        self.set_count(self.count());
    }
}

impl Vm {
    /// The count past which the run ends for good.
    fn hard_end(&self) -> u64 {
        match self.limits.instructions {
            0 => u64::MAX,
            budget => self.meter.run_start.saturating_add(budget.saturating_mul(u64::from(self.limits.refills) + 1)),
        }
    }

    /// The count past which the budget traps.
    fn budget_end(&self) -> u64 {
        match self.guard.instructions {
            0 => u64::MAX,
            budget => self.meter.budget_start.saturating_add(budget).min(self.hard_end()),
        }
    }

    /// Ends the run if the host's watchdog or interrupt says so. It leaves the count and the fuel alone, so a
    /// builtin that paid for long work in advance can call it between the pieces.
    pub fn poll_host(&mut self) -> Res<()> {
        if self.fault.is_none() {
            self.fault = self.host.poll();
        }
        if self.fault.is_some() { Err(Stop::Fatal) } else { Ok(()) }
    }

    /// Makes the first budget test after this many more instructions give [`Stop::Suspend`]. Go on with
    /// [`Vm::proceed`].
    #[cfg(not(in_place))]
    pub fn pause_after(&mut self, instructions: Option<u64>) {
        let count = self.meter.count();
        self.pause_at = instructions.map_or(u64::MAX, |instructions| count.saturating_add(instructions));
        self.meter.set_count(count);
    }

    #[inline(always)]
    fn pause_at(&self) -> u64 {
        #[cfg(not(in_place))]
        return self.pause_at;
        #[cfg(in_place)]
        u64::MAX
    }

    fn is_pause_due(&self) -> bool {
        self.meter.count() > self.pause_at()
    }

    /// Starts the next slice if no guard objects and no pause is due, and says whether it did. It raises nothing.
    pub fn try_refuel(&mut self) -> bool {
        let (count, end) = (self.meter.count(), self.budget_end().min(self.pause_at()));
        if count > end || self.poll_host().is_err() {
            return false;
        }
        let slice = (end - count).min(SLICE);
        (self.meter.slice_end, self.meter.fuel) = (count + slice, slice as isize);
        true
    }

    /// Starts the next slice, or traps.
    #[cold]
    #[inline(never)]
    pub fn refuel(&mut self) -> Res<()> {
        if self.try_refuel() {
            Ok(())
        } else {
            // A script that catches traps faster than slices end must still meet the watchdog.
            self.poll_host()?;
            if self.is_pause_due() && self.meter.count() <= self.budget_end() {
                // A builtin can't pause. It goes on with no fuel, so that the next budget test fails.
                (self.meter.slice_end, self.meter.fuel) = (self.meter.count() - 1, -1);
                return Ok(());
            }
            Err(self.budget_trap())
        }
    }

    fn budget_trap(&mut self) -> Stop {
        let count = self.meter.count();
        if count > self.hard_end() || self.budget_end() == self.hard_end() {
            return self.fatal(Fault::Budget);
        }
        self.meter.budget_start = count;
        // Making the exception is free, so that it can't trap in turn.
        (self.meter.slice_end, self.meter.fuel) = (count + SLICE, SLICE as isize);
        let stop = fail!(self, BUDGET_ERROR, "opcode budget exceeded");
        self.meter.set_count(count);
        stop
    }

    /// The budget test of a `Loop` or a function's entry.
    #[inline]
    pub fn test_budget(&mut self) -> Res<()> {
        if self.meter.fuel >= 0 {
            return Ok(());
        }
        self.refuel()?;
        if self.is_pause_due() { Err(Stop::Suspend) } else { Ok(()) }
    }

    /// Pays for `work` instructions' worth of a builtin's work, before doing it. The amount must follow from
    /// what a script can see, so that it is the same in every tier and on every target.
    #[inline]
    pub fn charge(&mut self, work: usize) -> Res<()> {
        if work == 0 {
            Ok(())
        } else if self.meter.fuel >= 0 && work <= self.meter.fuel as usize {
            self.meter.fuel -= work as isize;
            Ok(())
        } else {
            self.charge_past_slice(work)
        }
    }

    #[cold]
    #[inline(never)]
    fn charge_past_slice(&mut self, work: usize) -> Res<()> {
        self.charge_without_trap(work);
        self.refuel()
    }

    /// Work that the budget can't cover is never done, so it counts only as far as the trap. That is the
    /// host's trap: some work is paid for afterwards, and a script's own tiny budget must not make it cheap.
    pub(crate) fn charge_without_trap(&mut self, work: usize) {
        let count = self.meter.count();
        let by_host = self.meter.budget_start.saturating_add(self.limits.instructions).min(self.hard_end());
        let trap = self.budget_end().max(by_host).saturating_add(1).max(count);
        self.meter.set_count(count.saturating_add(work as u64).min(trap).min(i64::MAX as u64));
    }

    /// Pays for copying or scanning bytes.
    #[inline]
    pub fn charge_bytes(&mut self, bytes: usize) -> Res<()> {
        self.charge(bytes / BYTES_PER_INSTRUCTION)
    }

    /// Pays for copying values without looking at them.
    #[inline]
    pub fn charge_copies(&mut self, values: usize) -> Res<()> {
        self.charge(values / COPIES_PER_INSTRUCTION)
    }

    /// Traps now if the budget could not pay for filling this many bytes; otherwise charges nothing.
    #[inline]
    pub(crate) fn require_fuel_for_bytes(&mut self, bytes: usize) -> Res<()> {
        // Small requests pass: whether they come here depends on capacities, which differ between targets.
        const SMALL: usize = 1 << 20;
        let left = || self.budget_end().saturating_sub(self.meter.count());
        if bytes > SMALL && (bytes / BYTES_PER_INSTRUCTION) as u64 > left() { self.charge_bytes(bytes) } else { Ok(()) }
    }
}
