//! The natives of `int` and `bool`.

use keelback_bytecode::Op;

use super::{is_int, parse, receiver};
use crate::feature::is_dynamic;
use crate::memory::reverse_piece;
use crate::objects::int::divide_wide;
use crate::{Kind, Res, Scratch, Stop, Value, Vm, ty};

pub fn new(vm: &mut Vm, class: Value, source: Value, base: Value) -> Res<Value> {
    match (source.kind(), base.given()) {
        _ if class != Value::class(ty::INT) => Err(Stop::Fallback),
        (Kind::Int, None) => Ok(source),
        (Kind::Float, None) => vm.truncate(source.as_float().unwrap_or_default()),
        (Kind::Bool | Kind::Wide | Kind::Big, None) => exact(vm, source),
        (Kind::Str, None)
            if !cfg!(in_place)
                && let Some(number) = few_digits(vm, source) =>
        {
            Ok(number)
        }
        (Kind::Str, base) if is_dynamic() => {
            let parsed = parse::int(vm, source, base.unwrap_or(Value::small(10)))?;
            if parsed.is_none() { Err(Stop::Fallback) } else { Ok(parsed) }
        }
        _ => Err(Stop::Fallback),
    }
}

/// The number in a str of nothing but digits, too few to be charged for.
#[inline]
fn few_digits(vm: &Vm, text: Value) -> Option<Value> {
    let text = vm.packed_text(text).filter(|text| (1..15).contains(&text.len))?;
    let add = |sum, &byte: &u8| byte.is_ascii_digit().then(|| sum * 10 + i64::from(byte - b'0'));
    text.bytes.to_le_bytes().iter().take(text.len).try_fold(0, add).map(Value::small)
}

pub fn new_bool(vm: &mut Vm, _class: Value, source: Value) -> Res<Value> {
    vm.truth(source).map(Value::bool)
}

pub fn exact(vm: &mut Vm, own: Value) -> Res<Value> {
    let plain = receiver(vm, own, "int", is_int)?;
    if plain.is_handle() { Ok(plain) } else { vm.unary(Op::Pos, plain) }
}

pub fn bit_length(vm: &mut Vm, own: Value) -> Res<Value> {
    let own = exact(vm, own)?;
    if let Some(big) = vm.as_big(own) {
        return Ok(Value::count(big.bits()));
    }
    Ok(Value::small((u128::BITS - vm.int(own)?.unsigned_abs().leading_zeros()).into()))
}

pub fn bit_count(vm: &mut Vm, own: Value) -> Res<Value> {
    let own = exact(vm, own)?;
    if own.is_big() {
        return vm.fold_limbs(own, 0, |sum, limb| sum + i64::from(limb.count_ones())).map(Value::small);
    }
    Ok(Value::small(vm.int(own)?.unsigned_abs().count_ones().into()))
}

/// The number with its sign and prefix, in the base that has this many bits in a digit.
fn prefixed(vm: &mut Vm, number: Value, letter: u8, digit_bits: u32) -> Res<Value> {
    let (negative, mut text) = (vm.clamped_int(number)? < 0, Scratch::new(vm));
    text.extend(vm, &[b'-', b'0', letter][usize::from(!negative)..])?;
    if vm.plain(number).is_big() {
        vm.push_big_digits(&mut text, vm.plain(number), 1 << digit_bits)?;
        return text.to_str(vm);
    }
    let magnitude = vm.int(number)?.unsigned_abs();
    for place in (0..=(magnitude | 1).ilog2() / digit_bits).rev() {
        let digit = (magnitude >> (place * digit_bits)) as usize & ((1 << digit_bits) - 1);
        text.push(vm, b"0123456789abcdef"[digit & 15])?;
    }
    text.to_str(vm)
}

pub fn bin(vm: &mut Vm, number: Value) -> Res<Value> {
    prefixed(vm, number, b'b', 1)
}

pub fn oct(vm: &mut Vm, number: Value) -> Res<Value> {
    prefixed(vm, number, b'o', 3)
}

pub fn hex(vm: &mut Vm, number: Value) -> Res<Value> {
    prefixed(vm, number, b'x', 4)
}

/// The low `length` bytes of the two's complement.
pub fn to_bytes(vm: &mut Vm, number: Value, length: Value, big_endian: Value) -> Res<Value> {
    let length = usize::try_from(vm.clamped_int(length)?).unwrap_or(usize::MAX);
    let limbs = if number.is_big() { Some(vm.twos_complement(number)?) } else { None };
    let wide = if number.is_big() { vm.clamped_int(number)?.into() } else { vm.int(number)? };
    vm.charge_bytes(length)?;
    let result = vm.new_bytes_with_room(Kind::Bytes, length)?;
    vm.change_array(result, length, |bytes, piece| bytes.resize(piece.end, (wide >> 127) as u8))?;
    let put = |(place, byte): (&mut u8, u8)| *place = byte;
    match limbs {
        Some(limbs) => vm.change_array::<u8>(result, length.min(4 * limbs.len()), |bytes, piece| {
            piece.for_each(|place| bytes[place] = limbs[place / 4].to_le_bytes()[place % 4]);
        })?,
        None => vm.bytes_mut(result, 0)?.iter_mut().zip(wide.to_le_bytes()).for_each(put),
    }
    if big_endian == Value::TRUE {
        vm.change_array::<u8>(result, length / 2, |bytes, piece| reverse_piece(bytes, piece))?;
    }
    Ok(result)
}

pub fn from_bytes(vm: &mut Vm, source: Value, big_endian: Value, signed: Value) -> Res<Value> {
    let Some(len) = vm.as_bytes(source).map(<[u8]>::len) else { return Err(vm.misuse()) };
    vm.charge_copies(len)?;
    let from_top = |bytes: &[u8], place: usize| bytes[if big_endian == Value::TRUE { place } else { len - 1 - place }];
    let negative = signed == Value::TRUE && len > 0 && from_top(vm.raw_bytes(source), 0) >= 0x80;
    let filler = if negative { 0xFF } else { 0 };
    let top = vm.find_in_pieces(len, |vm, mut piece| {
        let bytes = vm.raw_bytes(source);
        piece.position(|place| from_top(bytes, place) != filler)
    })?;
    let (significant, bytes) = (top.unwrap_or(len)..len, vm.raw_bytes(source));
    let step = |sum: i128, place| (sum << 8 >> 8 == sum).then(|| sum << 8 | i128::from(from_top(bytes, place)));
    if let Some(number) = significant.clone().try_fold(-i128::from(negative), step) {
        return vm.new_wide(number);
    }
    vm.allow_big(0)?;
    let mut low_first = Scratch::new(vm);
    low_first.reserve(vm, significant.len())?;
    for place in significant.rev() {
        vm.poll_at(place)?;
        low_first.push(vm, from_top(vm.raw_bytes(source), place))?;
    }
    vm.int_from_twos_complement(negative, &low_first)
}

/// For factors below the modulus, which is at most `2**127`.
fn multiply_modulo(left: u128, right: u128, modulus: u128) -> u128 {
    if modulus >> 64 == 0 {
        return divide_wide(left * right, modulus).1;
    }
    let reduce = |sum: u128| sum.checked_sub(modulus).unwrap_or(sum);
    (0..u128::BITS - right.leading_zeros()).rev().fold(0, |product, bit| {
        let doubled = reduce(product << 1);
        if right >> bit & 1 != 0 { reduce(doubled + left) } else { doubled }
    })
}

/// `pow(base, exponent, modulus)`, for an exponent that is not negative and a modulus that is not 0.
pub fn modular_power(vm: &mut Vm, base: Value, exponent: Value, modulus: Value) -> Res<Value> {
    if vm.clamped_int(exponent)? < 0 || vm.clamped_int(modulus)? == 0 {
        return Err(Stop::Fallback);
    } else if base.is_big() || exponent.is_big() || modulus.is_big() {
        return vm.big_modular_power(base, exponent, modulus);
    }
    let (base, mut exponent, signed_modulus) = (vm.int(base)?, vm.int(exponent)?, vm.int(modulus)?);
    let modulus = signed_modulus.unsigned_abs();
    vm.charge((i128::BITS - exponent.leading_zeros()) as usize * if modulus >> 64 == 0 { 2 } else { 64 })?;
    let residue = divide_wide(base.unsigned_abs(), modulus).1;
    let mut square = if base < 0 && residue != 0 { modulus - residue } else { residue };
    let mut power = u128::from(modulus != 1);
    while exponent != 0 {
        if exponent & 1 != 0 {
            power = multiply_modulo(power, square, modulus);
        }
        (square, exponent) = (multiply_modulo(square, square, modulus), exponent >> 1);
    }
    vm.new_wide(power as i128 + if power == 0 { 0 } else { signed_modulus.min(0) })
}
