//! Arithmetic on magnitudes: 32-bit limbs, the low one first.
//!
//! An int may take 128 MB, so every pass goes piece by piece, with a look at the watchdog in between. `num-bigint`
//! multiplies and divides the pieces. Nothing here charges or counts memory: `ops::big` has done both.
//!
//! Operands and results have no zero on top.

use alloc::vec::Vec;
use core::cmp::Ordering;

use num_bigint::BigUint;
use num_integer::Integer;

use crate::{Res, Vm};

pub(super) type Magnitude = Vec<u32>;

/// The side of the largest square of limb products that is done in one step.
pub(super) const PIECE_LIMBS: usize = 1024;

fn with_room(vm: &mut Vm, len: usize) -> Res<Magnitude> {
    let mut limbs = Vec::new();
    limbs.try_reserve_exact(len).map_err(|_| vm.out_of_memory())?;
    Ok(limbs)
}

fn trimmed(vm: &mut Vm, mut limbs: Magnitude) -> Res<Magnitude> {
    limbs.truncate(vm.significant(&limbs)?.len());
    Ok(limbs)
}

/// The limb at `place`, which is 0 outside the number.
#[inline(always)]
fn at(limbs: &[u32], place: usize) -> u32 {
    limbs.get(place).copied().unwrap_or(0)
}

/// Asks for each of `len` limbs in turn.
#[inline]
pub(super) fn generate(vm: &mut Vm, len: usize, mut limb: impl FnMut(&Vm, usize) -> u32) -> Res<Magnitude> {
    let mut limbs = with_room(vm, len)?;
    vm.in_pieces::<u32>(len, |vm, piece| limbs.extend(piece.map(|place| limb(vm, place))))?;
    trimmed(vm, limbs)
}

/// A copy of `len` limbs that may be in the VM's heap.
pub(super) fn copied(vm: &mut Vm, len: usize, source: impl Fn(&Vm) -> &[u32]) -> Res<Magnitude> {
    let mut limbs = with_room(vm, len)?;
    vm.in_pieces::<u32>(len, |vm, piece| limbs.extend_from_slice(source(vm).get(piece).unwrap_or_default()))?;
    Ok(limbs)
}

pub(super) fn compare(vm: &mut Vm, left: &[u32], right: &[u32]) -> Res<Ordering> {
    if left.len() != right.len() {
        return Ok(left.len().cmp(&right.len()));
    }
    let differs = vm.last_limb(left.len(), |_, place| left[place] != right[place])?;
    Ok(differs.map_or(Ordering::Equal, |place| left[place].cmp(&right[place])))
}

pub(super) fn add(vm: &mut Vm, left: &[u32], right: &[u32]) -> Res<Magnitude> {
    let mut carry = 0;
    generate(vm, left.len().max(right.len()) + 1, |_, place| {
        carry = (carry >> 32) + u64::from(at(left, place)) + u64::from(at(right, place));
        carry as u32
    })
}

/// `right` is at most `left`.
pub(super) fn subtract(vm: &mut Vm, left: &[u32], right: &[u32]) -> Res<Magnitude> {
    let mut borrow = 0;
    generate(vm, left.len(), |_, place| {
        borrow = (borrow >> 32) + i64::from(at(left, place)) - i64::from(at(right, place));
        borrow as u32
    })
}

fn pair(limbs: &[u32], low: usize) -> u64 {
    u64::from(at(limbs, low.wrapping_add(1))) << 32 | u64::from(at(limbs, low))
}

pub(super) fn shift_left(vm: &mut Vm, limbs: &[u32], bits: usize) -> Res<Magnitude> {
    let (whole, part) = (bits / 32, bits % 32);
    generate(vm, limbs.len() + whole + 1, |_, place| (pair(limbs, place.wrapping_sub(whole + 1)) << part >> 32) as u32)
}

pub(super) fn shift_right(vm: &mut Vm, limbs: &[u32], bits: usize) -> Res<Magnitude> {
    let (whole, part) = (bits / 32, bits % 32);
    generate(vm, limbs.len().saturating_sub(whole), |_, place| (pair(limbs, place + whole) >> part) as u32)
}

/// Adds to the limbs from the first of `sum` up, which has room for the carry.
fn add_into(vm: &mut Vm, sum: &mut [u32], addend: &BigUint) -> Res<()> {
    let (mut limbs, mut carry) = (addend.iter_u32_digits(), 0);
    for (step, place) in sum.iter_mut().enumerate() {
        let Some(limb) = limbs.next().or((carry != 0).then_some(0)) else { break };
        carry += u64::from(*place) + u64::from(limb);
        (*place, carry) = (carry as u32, carry >> 32);
        vm.poll_at(step)?;
    }
    Ok(())
}

fn zeros(vm: &mut Vm, len: usize) -> Res<Magnitude> {
    let mut limbs = with_room(vm, len)?;
    vm.in_pieces::<u32>(len, |_, piece| limbs.resize(piece.end, 0))?;
    Ok(limbs)
}

/// Calls `before` with the lengths of each two pieces that it is about to multiply.
pub(super) fn multiply(
    vm: &mut Vm,
    left: &[u32],
    right: &[u32],
    before: fn(&mut Vm, usize, usize) -> Res<()>,
) -> Res<Magnitude> {
    if left.len().max(right.len()) <= PIECE_LIMBS {
        before(vm, left.len(), right.len())?;
        return Ok((BigUint::from_slice(left) * BigUint::from_slice(right)).to_u32_digits());
    }
    let mut sum = zeros(vm, left.len() + right.len())?;
    for (row, upper) in left.chunks(PIECE_LIMBS).enumerate() {
        let factor = BigUint::from_slice(upper);
        for (column, lower) in right.chunks(PIECE_LIMBS).enumerate() {
            before(vm, upper.len(), lower.len())?;
            vm.poll_host()?;
            add_into(vm, &mut sum[(row + column) * PIECE_LIMBS..], &(&factor * BigUint::from_slice(lower)))?;
        }
    }
    trimmed(vm, sum)
}

/// For work that is already paid for.
pub(super) fn prepaid(_: &mut Vm, _: usize, _: usize) -> Res<()> {
    Ok(())
}

/// The quotient and remainder, where the quotient has at most [`PIECE_LIMBS`] limbs and one more.
fn divide_closely(vm: &mut Vm, dividend: &[u32], divisor: &[u32]) -> Res<(BigUint, Magnitude)> {
    // Leaving out the divisor's limbs below these changes the quotient by 1 at most.
    let ignored = divisor.len().saturating_sub(PIECE_LIMBS + 3);
    let [upper, lower] = [dividend, divisor].map(|limbs| BigUint::from_slice(limbs.get(ignored..).unwrap_or_default()));
    if ignored == 0 {
        let (quotient, left) = upper.div_rem(&lower);
        return Ok((quotient, left.to_u32_digits()));
    }
    // Rounding the divisor up keeps the guess from being too large.
    let mut quotient = upper / (lower + 1u8);
    let product = multiply(vm, &quotient.to_u32_digits(), divisor, prepaid)?;
    let mut left = subtract(vm, dividend, &product)?;
    drop(product);
    while compare(vm, &left, divisor)?.is_ge() {
        (quotient, left) = (quotient + 1u8, subtract(vm, &left, divisor)?);
    }
    Ok((quotient, left))
}

/// Quotient and remainder, for a divisor that is not 0. The quotient's limbs are found `run` at a time from the top,
/// and `before` is told of each run.
pub(super) fn divide(
    vm: &mut Vm,
    dividend: &[u32],
    divisor: &[u32],
    run: usize,
    before: impl Fn(&mut Vm, usize) -> Res<()>,
) -> Res<(Magnitude, Magnitude)> {
    let places = dividend.len().saturating_sub(divisor.len()) + 1;
    if places <= run.min(PIECE_LIMBS) {
        before(vm, places)?;
        return divide_closely(vm, dividend, divisor).map(|(quotient, left)| (quotient.to_u32_digits(), left));
    }
    let mut quotient = zeros(vm, places)?;
    let mut left = shift_right(vm, dividend, 32 * places)?;
    for (results, limbs) in quotient.rchunks_mut(run).zip(dividend[..places].rchunks(run)) {
        before(vm, limbs.len())?;
        for (result, piece) in results.rchunks_mut(PIECE_LIMBS).zip(limbs.rchunks(PIECE_LIMBS)) {
            vm.poll_host()?;
            let joined = |_: &Vm, place: usize| piece.get(place).copied().unwrap_or_else(|| left[place - piece.len()]);
            left = generate(vm, piece.len() + left.len(), joined)?;
            let found;
            (found, left) = divide_closely(vm, &left, divisor)?;
            add_into(vm, result, &found)?;
        }
    }
    Ok((trimmed(vm, quotient)?, left))
}
