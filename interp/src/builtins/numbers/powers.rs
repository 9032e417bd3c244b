//! `exp`, `log` and `pow`, worked out to about 66 bits and rounded once.
//!
//! `libm`'s are off by one in the last place for up to a tenth of all arguments, which shows: its `10 ** -5` is
//! 9.999999999999999e-06. These use only the four basic operations, so they too are the same on every target.

use core::f64::consts::{LN_2, SQRT_2};

/// `2 ** (step / STEPS)` for each step, as the bits of the nearest float and of what that leaves over.
const ROOTS_OF_TWO: [[u64; 2]; STEPS as usize] = [
    [0x3FF0000000000000, 0x0000000000000000],
    [0x3FF059B0D3158574, 0x3C8D73E2A475B465],
    [0x3FF0B5586CF9890F, 0x3C98A62E4ADC610B],
    [0x3FF11301D0125B51, 0xBC96C51039449B3A],
    [0x3FF172B83C7D517B, 0xBC819041B9D78A76],
    [0x3FF1D4873168B9AA, 0x3C9E016E00A2643C],
    [0x3FF2387A6E756238, 0x3C99B07EB6C70573],
    [0x3FF29E9DF51FDEE1, 0x3C8612E8AFAD1255],
    [0x3FF306FE0A31B715, 0x3C86F46AD23182E4],
    [0x3FF371A7373AA9CB, 0xBC963AEABF42EAE2],
    [0x3FF3DEA64C123422, 0x3C8ADA0911F09EBC],
    [0x3FF44E086061892D, 0x3C489B7A04EF80D0],
    [0x3FF4BFDAD5362A27, 0x3C7D4397AFEC42E2],
    [0x3FF5342B569D4F82, 0xBC807ABE1DB13CAD],
    [0x3FF5AB07DD485429, 0x3C96324C054647AD],
    [0x3FF6247EB03A5585, 0xBC9383C17E40B497],
    [0x3FF6A09E667F3BCD, 0xBC9BDD3413B26456],
    [0x3FF71F75E8EC5F74, 0xBC816E4786887A99],
    [0x3FF7A11473EB0187, 0xBC841577EE04992F],
    [0x3FF82589994CCE13, 0xBC9D4C1DD41532D8],
    [0x3FF8ACE5422AA0DB, 0x3C96E9F156864B27],
    [0x3FF93737B0CDC5E5, 0xBC675FC781B57EBC],
    [0x3FF9C49182A3F090, 0x3C7C7C46B071F2BE],
    [0x3FFA5503B23E255D, 0xBC9D2F6EDB8D41E1],
    [0x3FFAE89F995AD3AD, 0x3C97A1CD345DCC81],
    [0x3FFB7F76F2FB5E47, 0xBC75584F7E54AC3B],
    [0x3FFC199BDD85529C, 0x3C811065895048DD],
    [0x3FFCB720DCEF9069, 0x3C7503CBD1E949DB],
    [0x3FFD5818DCFBA487, 0x3C82ED02D75B3707],
    [0x3FFDFC97337B9B5F, 0xBC91A5CD4F184B5C],
    [0x3FFEA4AFA2A490DA, 0xBC9E9C23179C2893],
    [0x3FFF50765B6E4540, 0x3C99D3E12DD8A18B],
];
const STEPS: i32 = 32;
/// `ln(2) / STEPS` in two parts. The first is short enough for its product with any count of steps to be exact.
const STEP: [f64; 2] = [0.021660849392446835, 5.145609244655338e-14];

/// `2**exponent`, within the normal floats.
pub fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// The rounded sum and its error.
pub fn exact_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let share = sum - a;
    (sum, a - (sum - share) + (b - share))
}

/// The rounded product and its error, far from overflow and underflow.
pub fn exact_product(a: f64, b: f64) -> (f64, f64) {
    const SPLITTER: f64 = ((1 << 27) + 1) as f64;
    let upper_half = |x: f64| x * SPLITTER - (x * SPLITTER - x);
    let (a_high, b_high, product) = (upper_half(a), upper_half(b), a * b);
    let (a_low, b_low) = (a - a_high, b - b_high);
    (product, a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low)
}

/// The whole number nearest to a small float, as a float and as an int.
fn nearest(x: f64) -> (f64, i32) {
    const SHIFT: f64 = (3u64 << 51) as f64;
    (x + SHIFT - SHIFT, (x + SHIFT).to_bits() as i32)
}

/// `2 ** (steps / STEPS)` as two parts and a power of two.
fn root_of_two(steps: i32) -> (f64, f64, i32) {
    let [high, low] = ROOTS_OF_TWO[steps.rem_euclid(STEPS) as usize];
    (f64::from_bits(high), f64::from_bits(low), steps.div_euclid(STEPS))
}

/// Coefficients from the highest power down.
fn polynomial<const TERMS: usize>(x: f64, coefficients: [f64; TERMS]) -> f64 {
    coefficients.into_iter().reduce(|sum, coefficient| sum * x + coefficient).unwrap_or(0.0)
}

/// `e ** (x + correction)`
fn exp_of_sum(x: f64, correction: f64) -> f64 {
    if x.is_nan() || x.abs() > 750.0 {
        return if x < 0.0 { 0.0 } else { x + f64::INFINITY };
    }
    let (whole, steps) = nearest(x * (STEPS as f64 / LN_2));
    let (rest, rest_error) = exact_sum(x - whole * STEP[0], correction - whole * STEP[1]);
    let series = polynomial(rest, [1.0 / 5040.0, 1.0 / 720.0, 1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5]);
    let (root, root_error, twos) = root_of_two(steps);
    let (slope, slope_error) = exact_product(root, rest);
    let (high, lost) = exact_sum(root, slope);
    let low = lost + slope_error + root_error * (1.0 + rest) + root * (rest_error + rest * rest * series);
    if twos <= -1022 {
        let (high, low) = (high * power_of_two(twos + 1022), low * power_of_two(twos + 1022));
        if high + low < 1.0 {
            // Adding one rounds at the last place of a subnormal, so that the scaling doesn't round again.
            let (raised, lost) = exact_sum(1.0, high);
            return (raised + (lost + low) - 1.0) * f64::MIN_POSITIVE;
        }
    }
    (high + low) * power_of_two(twos / 2) * power_of_two(twos - twos / 2)
}

/// The logarithm of a positive, finite float, and its error.
fn exact_log(x: f64) -> (f64, f64) {
    let (x, lift) = if x < f64::MIN_POSITIVE { (x * power_of_two(64), 64) } else { (x, 0) };
    let (fraction, twos) =
        (f64::from_bits(x.to_bits() << 12 >> 12 | 1f64.to_bits()), (x.to_bits() >> 52) as i32 - 1023);
    let (fraction, twos) = if fraction > SQRT_2 { (fraction / 2.0, twos + 1 - lift) } else { (fraction, twos - lift) };
    // A rough logarithm picks the root of two that brings the fraction closest to one.
    let ratio = (fraction - 1.0) / (fraction + 1.0);
    let (_, steps) = nearest(ratio * (2.0 + ratio * ratio * (2.0 / 3.0)) * (STEPS as f64 / LN_2));
    let (root, root_error, halving) = root_of_two(-steps);
    let fraction = fraction * power_of_two(halving);
    let (product, product_error) = exact_product(fraction, root);
    let (rest, rest_error) = exact_sum(product - 1.0, product_error + fraction * root_error);

    let (square, square_error) = exact_product(rest, rest);
    let series = polynomial(rest, [-0.1, 1.0 / 9.0, -0.125, 1.0 / 7.0, -1.0 / 6.0, 0.2, -0.25, 1.0 / 3.0]);
    let whole = f64::from(twos * STEPS + steps);
    let (linear, first_lost) = exact_sum(whole * STEP[0], rest);
    let (high, second_lost) = exact_sum(linear, -0.5 * square);
    let errors = first_lost + second_lost + rest_error * (1.0 - rest) - 0.5 * square_error;
    exact_sum(high, errors + whole * STEP[1] + square * rest * series)
}

pub fn exp(x: f64) -> f64 {
    exp_of_sum(x, 0.0)
}

pub fn log(x: f64) -> f64 {
    match x {
        0.0 => f64::NEG_INFINITY,
        f64::INFINITY => x,
        0.0.. => exact_log(x).0,
        _ => f64::NAN,
    }
}

/// With C's results for zeros, infinities and NaNs.
pub fn pow(base: f64, exponent: f64) -> f64 {
    if base == 1.0 || exponent == 0.0 {
        return 1.0;
    } else if base.is_nan() || exponent.is_nan() {
        return f64::NAN;
    }
    let size = match base.abs() {
        1.0 => 1.0,
        0.0 | f64::INFINITY => exp(exponent * log(base.abs())),
        size => {
            let (logarithm, error) = exact_log(size);
            let (product, product_error) = exact_product(logarithm, exponent);
            exp_of_sum(product, product_error + error * exponent)
        }
    };
    let is_whole = |x: f64| libm::floor(x) == x;
    match base.is_sign_negative() {
        true if is_whole(exponent) && !is_whole(exponent / 2.0) => -size,
        true if !is_whole(exponent) && base != 0.0 && base.is_finite() => f64::NAN,
        _ => size,
    }
}
