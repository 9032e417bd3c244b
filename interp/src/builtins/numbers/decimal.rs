//! Exact conversions from decimal to binary floats.
//!
//! `core`'s parser needs 20 KB of tables. Here common numbers take one exact float operation, and the rest a few
//! passes over a long integer.

use crate::{Res, Scratch, Vm};

/// Ten to this power is the last that a float holds exactly.
const EXACT_TENS: i32 = 22;
/// Five to this power is the last that a limb holds.
const FIVES_PER_LIMB: u32 = 13;
/// The exponent of the least bit of the least float.
const LEAST_EXPONENT: i64 = -1074;

/// A natural number, low limb first, with no zero limb on top.
pub struct Natural {
    limbs: Scratch<u32>,
    /// Whether a fraction was dropped.
    pub inexact: bool,
}

impl Natural {
    pub fn new(vm: &mut Vm, number: u64) -> Res<Natural> {
        let mut natural = Natural { limbs: Scratch::new(vm), inexact: false };
        natural.limbs.extend(vm, &[number as u32, (number >> 32) as u32])?;
        natural.trim();
        Ok(natural)
    }

    fn trim(&mut self) {
        while self.limbs.last() == Some(&0) {
            self.limbs.pop();
        }
    }

    fn limb(&self, position: usize) -> u64 {
        self.limbs.get(position).map_or(0, |&limb| limb.into())
    }

    fn bits(&self) -> i64 {
        self.limbs.last().map_or(0, |top| self.limbs.len() as i64 * 32 - i64::from(top.leading_zeros()))
    }

    pub fn multiply_add(&mut self, vm: &mut Vm, factor: u32, addend: u32) -> Res<()> {
        vm.charge_copies(self.limbs.len())?;
        let mut carry = u64::from(addend);
        for limb in self.limbs.iter_mut() {
            carry += u64::from(*limb) * u64::from(factor);
            (*limb, carry) = (carry as u32, carry >> 32);
        }
        if carry == 0 { Ok(()) } else { self.limbs.push(vm, carry as u32) }
    }

    fn divide(&mut self, vm: &mut Vm, divisor: u32) -> Res<()> {
        vm.charge_copies(self.limbs.len())?;
        let (mut left, divisor) = (0, u64::from(divisor.max(1)));
        for limb in self.limbs.iter_mut().rev() {
            let dividend = left << 32 | u64::from(*limb);
            (*limb, left) = ((dividend / divisor) as u32, dividend % divisor);
        }
        self.inexact |= left != 0;
        self.trim();
        Ok(())
    }

    /// Multiplies by `2**twos * 5**fives`, and drops the fraction.
    fn scale(&mut self, vm: &mut Vm, mut twos: i64, mut fives: i64) -> Res<()> {
        while twos != 0 || fives != 0 {
            // All multiplications come before the first division.
            let (base, most, exponent) =
                if twos > 0 || fives == 0 { (2u32, 31, &mut twos) } else { (5, FIVES_PER_LIMB.into(), &mut fives) };
            let step = (*exponent).clamp(-most, most);
            *exponent -= step;
            let factor = base.pow(step.unsigned_abs() as u32);
            if step > 0 { self.multiply_add(vm, factor, 0)? } else { self.divide(vm, factor)? }
        }
        Ok(())
    }

    /// The float nearest to `self * 10**tens`.
    pub fn to_float(mut self, vm: &mut Vm, tens: i64) -> Res<f64> {
        let bits = self.bits();
        // 10 is more than 2**3, so these are far outside the range of floats.
        if bits == 0 || bits + 3 * tens < -1200 {
            return Ok(0.0);
        } else if tens > 310 {
            return Ok(f64::INFINITY);
        }
        // 5 is about 2**2.322; this leaves from 58 to 64 bits.
        let twos = 61 - bits - ((tens * 2378) >> 10);
        self.scale(vm, twos, tens)?;
        Ok(compose(self.limb(1) << 32 | self.limb(0) | u64::from(self.inexact), tens - twos))
    }
}

/// The float nearest to `mantissa * 2**exponent`. If bits were dropped, the mantissa must have 55 or more, with the
/// last one set.
pub fn compose(mantissa: u64, exponent: i64) -> f64 {
    let (spare, exponent) = (mantissa.leading_zeros(), exponent.clamp(-5000, 5000));
    let (mantissa, exponent) = (mantissa.unbounded_shl(spare), exponent - i64::from(spare));
    let dropped = (LEAST_EXPONENT - exponent).max(11);
    if mantissa == 0 || dropped > 64 {
        return 0.0;
    }
    let (kept, rest) = (mantissa.unbounded_shr(dropped as u32), mantissa << (64 - dropped));
    let rounded = kept + u64::from(rest > 1 << 63 || rest == 1 << 63 && kept & 1 != 0);
    // The mantissa's leading bit adds one to the exponent field, or two if rounding carried.
    let field = (exponent + dropped - LEAST_EXPONENT).min(0x7FF) as u64;
    f64::from_bits(((field << 52) + rounded).min(f64::INFINITY.to_bits()))
}

/// The magnitude of a finite float as `mantissa * 2**exponent`.
pub fn decompose(float: f64) -> (u64, i64) {
    let (fraction, field) = (float.to_bits() & ((1 << 52) - 1), (float.to_bits() >> 52 & 0x7FF) as i64);
    if field == 0 { (fraction, LEAST_EXPONENT) } else { (fraction | 1 << 52, field - 1 + LEAST_EXPONENT) }
}

/// `10**tens`, if a float holds it exactly.
pub fn exact_power_of_ten(tens: u64) -> Option<f64> {
    (tens <= EXACT_TENS as u64).then(|| (0..tens).fold(1.0, |power, _| power * 10.0))
}

/// `round(float, digits)`: the float nearest to the exactly rounded decimal.
pub fn round(vm: &mut Vm, float: f64, digits: i64) -> Res<f64> {
    if !float.is_finite() || digits > 323 {
        return Ok(float);
    }
    if let Some(power) = exact_power_of_ten(digits as u64) {
        // Rounding the product can move it onto a tie, but never across one.
        let (scaled, nearest) = (float * power, libm::rint(float * power));
        if scaled.abs() < (1u64 << 52) as f64 && (scaled - nearest).abs() != 0.5 {
            return Ok(nearest / power);
        }
    }
    let ((mantissa, exponent), digits) = (decompose(float), digits.max(-310));
    let mut halves = Natural::new(vm, mantissa)?;
    halves.scale(vm, exponent + digits + 1, digits)?;
    let rounds_up = halves.limb(0) & 1 != 0 && (halves.inexact || halves.limb(0) & 2 != 0);
    halves.divide(vm, 2)?;
    halves.multiply_add(vm, 1, rounds_up.into())?;
    halves.inexact = false;
    match halves.to_float(vm, -digits)? {
        f64::INFINITY => Err(fail!(vm, OVERFLOW_ERROR, "rounded value too large to represent")),
        magnitude => Ok(magnitude.copysign(float)),
    }
}
