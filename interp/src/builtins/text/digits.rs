//! The exact decimal digits of a float, without tables: long division, behind shortcuts for everyday numbers.

use core::cmp::Ordering;

use super::Out;
use crate::{Res, Vm};

#[derive(Clone, Copy)]
pub enum Wanted {
    /// The fewest that read back as the same float.
    Shortest,
    Significant(usize),
    AfterPoint(usize),
}

/// Enough for 2^1076 times 1000.
const LIMBS: usize = 36;
/// Decimals with this many digits are all different floats.
const SAFE_DIGITS: i32 = 15;
/// The largest power of ten that is exact as a float.
const EXACT_POWER: i32 = 22;

/// Low limbs first. Those from `len` on are 0.
#[derive(Clone)]
struct Big {
    limbs: [u32; LIMBS],
    len: usize,
}

impl Big {
    /// `number * 2^twos * 10^tens`; negative powers count as 0.
    fn new(number: u64, twos: i32, tens: i32) -> Big {
        let mut big = Big { limbs: [0; LIMBS], len: 2 };
        (big.limbs[0], big.limbs[1]) = (number as u32, (number >> 32) as u32);
        (0..twos).step_by(31).for_each(|done| big.multiply(1 << (twos - done).min(31)));
        (0..tens).step_by(9).for_each(|done| big.multiply(10u32.pow((tens - done).min(9) as u32)));
        big
    }

    fn multiply(&mut self, factor: u32) {
        let mut carry = 0;
        for limb in self.limbs.iter_mut().take(self.len) {
            carry += u64::from(*limb) * u64::from(factor);
            (*limb, carry) = (carry as u32, carry >> 32);
        }
        if carry != 0 && self.len < LIMBS {
            self.limbs[self.len] = carry as u32;
            self.len += 1;
        }
    }

    fn subtract(&mut self, smaller: &Big) {
        let mut borrow = 0;
        for (limb, &other) in self.limbs.iter_mut().zip(&smaller.limbs).take(self.len) {
            borrow += i64::from(*limb) - i64::from(other);
            (*limb, borrow) = (borrow as u32, borrow >> 32);
        }
    }

    /// How `self + times * addend` compares with `other`.
    fn compare_sum(&self, times: i64, addend: &Big, other: &Big) -> Ordering {
        let (mut carry, mut differs) = (0, false);
        let limbs = self.limbs.iter().zip(&addend.limbs).zip(&other.limbs);
        for ((&own, &added), &other) in limbs.take(self.len.max(addend.len).max(other.len)) {
            carry += i64::from(own) + times * i64::from(added) - i64::from(other);
            differs |= carry as u32 != 0;
            carry >>= 32;
        }
        carry.cmp(&0).then(differs.cmp(&false))
    }

    fn reaches(&self, other: &Big) -> bool {
        let len = self.len.max(other.len).min(LIMBS);
        self.limbs[..len].iter().rev().ge(other.limbs[..len].iter().rev())
    }
}

/// Appends the digits of a finite float that is not negative, rounded half to even, with no zeros at either end.
/// Gives the place of the decimal point, counted from the first digit; 1 if there are no digits.
pub fn write(vm: &mut Vm, out: &mut Out, number: f64, wanted: Wanted) -> Res<i32> {
    let start = out.len();
    let mut known = (number != 0.0).then(|| shortcut(number, wanted)).flatten();
    if number != 0.0 && known.is_none() && matches!(wanted, Wanted::Shortest) {
        // What long division takes, whether or not this target needs it.
        vm.charge(32 + decompose(number).1.unsigned_abs() as usize / 2)?;
        #[cfg(not(in_place))]
        known.replace(super::quick::shortest_digits(number));
    }
    let point = if number == 0.0 {
        1
    } else if let Some((scaled, decimals)) = known.take() {
        out.push_int(vm, scaled.into())?;
        (out.len() - start) as i32 - decimals
    } else {
        divide(vm, out, number, wanted)?
    };
    while out.len() > start && out.last() == Some(&b'0') {
        out.pop();
    }
    Ok(if out.len() == start { 1 } else { point })
}

/// The float as `mantissa * 2^exponent`.
fn decompose(number: f64) -> (u64, i32) {
    let (fraction, biased) = (number.to_bits() & ((1 << 52) - 1), (number.to_bits() >> 52) as i32);
    if biased == 0 { (fraction, -1074) } else { (fraction | 1 << 52, biased - 1075) }
}

/// The place of the point, or up to two less.
fn estimate_point(mantissa: u64, exponent: i32) -> i32 {
    const LOG10_OF_2_IN_4096THS: i32 = 1233;
    ((exponent + 63 - mantissa.leading_zeros() as i32) * LOG10_OF_2_IN_4096THS) >> 12
}

/// The digits as an integer, and how many of them are after the point.
fn shortcut(number: f64, wanted: Wanted) -> Option<(u64, i32)> {
    let (mantissa, exponent) = decompose(number);
    match wanted {
        Wanted::Shortest => {
            let decimals = SAFE_DIGITS - 2 - estimate_point(mantissa, exponent);
            if !(0..=EXACT_POWER).contains(&decimals) {
                return None;
            }
            let scale = (0..decimals).fold(1.0, |scale, _| scale * 10.0);
            let scaled = (number * scale + 0.5) as u64;
            (scaled as f64 / scale == number).then_some((scaled, decimals))
        }
        Wanted::AfterPoint(decimals @ 0..=19) if (-127..0).contains(&exponent) => {
            let product = u128::from(mantissa) * u128::from(10u64.pow(decimals as u32));
            let (whole, fraction) = (product >> -exponent, product << (128 + exponent));
            let rounded = whole + u128::from(fraction | whole & 1 > 1 << 127);
            Some((rounded.try_into().ok()?, decimals as i32))
        }
        _ => None,
    }
}

#[inline(never)]
fn divide(vm: &mut Vm, out: &mut Out, number: f64, wanted: Wanted) -> Res<i32> {
    let (mantissa, exponent) = decompose(number);
    let (start, mut point) = (out.len(), estimate_point(mantissa, exponent));
    // What is left to write is `rest / unit`, and the next float down is `2 * margin / unit` away.
    let gap_ratio = if mantissa == 1 << 52 && exponent > -1074 { 2 } else { 1 };
    let mut rest = Big::new(mantissa * 2 * gap_ratio, exponent, -point);
    let mut margin = Big::new(1, exponent, -point);
    let mut unit = Big::new(2 * gap_ratio, -exponent, point);
    while rest.reaches(&unit) {
        unit.multiply(10);
        point += 1;
    }
    let count = match wanted {
        Wanted::Shortest => i64::MAX,
        Wanted::Significant(count) => count as i64,
        Wanted::AfterPoint(decimals) => decimals as i64 + i64::from(point),
    };
    // A number halfway between two floats reads back as the even one.
    let is_within = |order: Ordering| order.is_lt() || order.is_eq() && mantissa & 1 == 0;
    let (mut digit, mut round_up) = (0, None);
    for _ in 0..count {
        vm.charge(if let Wanted::Shortest = wanted { 0 } else { unit.len })?;
        rest.multiply(10);
        digit = 0;
        while rest.reaches(&unit) {
            rest.subtract(&unit);
            digit += 1;
        }
        out.push(vm, b'0' + digit)?;
        if let Wanted::Shortest = wanted {
            margin.multiply(10);
            let down = is_within(rest.compare_sum(0, &rest, &margin));
            let up = is_within(rest.compare_sum(gap_ratio as i64, &margin, &unit).reverse());
            if down || up {
                round_up = (down != up).then_some(up);
                break;
            }
        } else if rest.limbs.iter().take(rest.len).all(|&limb| limb == 0) {
            break;
        }
    }
    if count >= 0 && round_up.unwrap_or_else(|| rest.compare_sum(1, &rest, &unit).then((digit & 1).cmp(&0)).is_gt()) {
        while out.len() > start && out.last() == Some(&b'9') {
            out.pop();
        }
        match out.get_mut(start..).and_then(<[u8]>::last_mut) {
            Some(last) => *last += 1,
            None => return out.push(vm, b'1').map(|()| point + 1),
        }
    }
    Ok(point)
}
