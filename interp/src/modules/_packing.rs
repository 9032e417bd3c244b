//! Numbers in their machine forms, for `struct` and `array`.
//!
//! A *form* is an int: the size in bytes, plus the flags below. Both modules know them too.

use crate::builtins::numbers::powers::power_of_two;
use crate::{Kind, Res, Value, Vm};

const SIZE: i64 = 0x0F;
const SIGNED: i64 = 0x10;
const FLOAT: i64 = 0x20;
const BIG_ENDIAN: i64 = 0x40;

const HALF_INFINITY: u64 = 0x7C00;
const HALF_NAN: u64 = 0x7E00;

/// None if a finite number is too large.
fn to_half(float: f64) -> Option<u64> {
    let exponent = ((float.to_bits() >> 52 & 0x7FF) as i32 - 1023).clamp(-14, 16);
    let magnitude = match float.abs() {
        f64::INFINITY => HALF_INFINITY,
        size if size.is_nan() => HALF_NAN,
        size => {
            // The mantissa's leading bit, or its carry, adds itself to the exponent field.
            let mantissa = libm::rint(size * power_of_two(10 - exponent)) as u32;
            Some((((exponent + 14) as u64) << 10) + u64::from(mantissa)).filter(|&bits| bits < HALF_INFINITY)?
        }
    };
    Some(u64::from(float.is_sign_negative()) << 15 | magnitude)
}

fn from_half(bits: u64) -> f64 {
    let (field, fraction) = ((bits >> 10 & 0x1F) as i32, (bits & 0x3FF) as u32);
    let magnitude = match field {
        0x1F if fraction == 0 => f64::INFINITY,
        0x1F => f64::NAN,
        0 => f64::from(fraction) * power_of_two(-24),
        _ => f64::from(fraction | 0x400) * power_of_two(field - 25),
    };
    if bits >> 15 == 0 { magnitude } else { -magnitude }
}

fn size_of_form(form: i64) -> usize {
    (form & SIZE).clamp(1, 8) as usize
}

fn encode(vm: &Vm, form: i64, number: Value) -> Option<u64> {
    let bits = 8 * size_of_form(form);
    if form & FLOAT == 0 {
        let int = vm.as_int(number)?;
        let fits = if form & SIGNED == 0 { int >> bits == 0 } else { matches!(int >> (bits - 1), -1 | 0) };
        return fits.then_some(int as u64);
    }
    let float = vm.as_number(number)?.to_float();
    match bits {
        16 => to_half(float),
        32 => ((float as f32).is_finite() == float.is_finite()).then(|| (float as f32).to_bits().into()),
        _ => Some(float.to_bits()),
    }
}

/// Where the number starts: at a byte's offset, or at the position of an item, which may count from the end.
type Locate = fn(i64, usize, usize) -> Option<usize>;

fn by_offset(offset: i64, _: usize, _: usize) -> Option<usize> {
    offset.try_into().ok()
}

fn by_position(position: i64, size: usize, len: usize) -> Option<usize> {
    crate::ops::item::position(position, len / size).map(|position| position * size)
}

/// None if the place is not within the buffer.
fn read(vm: &mut Vm, buffer: Value, place: Value, form: Value, locate: Locate) -> Res<Value> {
    let form = vm.clamped_int(form)?;
    let (size, buffer) = (size_of_form(form), vm.as_bytes(buffer).unwrap_or_default());
    let start = place.as_small().and_then(|place| locate(place, size, buffer.len()));
    let Some(bytes) = start.and_then(|start| buffer.get(start..)?.get(..size)) else { return Ok(Value::NONE) };
    let (bits, spare) = (bytes.iter().rfold(0, |bits, &byte| bits << 8 | u64::from(byte)), 64 - 8 * size);
    let bits = if form & BIG_ENDIAN == 0 { bits } else { bits.swap_bytes() >> spare };
    match (form & (FLOAT | SIGNED), size) {
        (0, _) => vm.new_wide(bits.into()),
        (SIGNED, _) => vm.new_int((bits << spare) as i64 >> spare),
        (_, 2) => Ok(Value::float(from_half(bits))),
        (_, 4) => Ok(Value::float(f32::from_bits(bits as u32).into())),
        _ => Ok(Value::float(f64::from_bits(bits))),
    }
}

/// The bytes of a plain number in a form, followed by padding. None if it doesn't fit.
fn bytes_of(vm: &Vm, form: i64, number: Value) -> Option<[u8; 8]> {
    let bits = encode(vm, form, number)?;
    Some(if form & BIG_ENDIAN == 0 {
        bits.to_le_bytes()
    } else {
        (bits << (64 - 8 * size_of_form(form))).to_be_bytes()
    })
}

pub fn read_at_offset(vm: &mut Vm, buffer: Value, offset: Value, form: Value) -> Res<Value> {
    read(vm, buffer, offset, form, by_offset)
}

pub fn read_item(vm: &mut Vm, buffer: Value, position: Value, form: Value) -> Res<Value> {
    read(vm, buffer, position, form, by_position)
}

/// Says whether the number was plain and fitted, and the position was a plain one within the bytearray.
pub fn write_item(vm: &mut Vm, buffer: Value, position: Value, form: Value, number: Value) -> Res<Value> {
    let form = vm.clamped_int(form)?;
    let bytes = bytes_of(vm, form, number).filter(|_| buffer.is_handle_of(Kind::ByteArray));
    let (size, buffer) = (size_of_form(form), vm.bytes_mut(buffer, 0)?);
    let start = position.as_small().and_then(|position| by_position(position, size, buffer.len()));
    let Some((start, bytes)) = start.zip(bytes) else { return Ok(Value::FALSE) };
    buffer[start..start + size].copy_from_slice(&bytes[..size]);
    Ok(Value::TRUE)
}

/// Says whether the number was plain and fitted.
pub fn append(vm: &mut Vm, buffer: Value, form: Value, number: Value) -> Res<Value> {
    let form = vm.clamped_int(form)?;
    let bytes = bytes_of(vm, form, number).filter(|_| buffer.is_handle_of(Kind::ByteArray));
    let Some(bytes) = bytes else { return Ok(Value::FALSE) };
    vm.bytes_mut(buffer, size_of_form(form))?.extend(&bytes[..size_of_form(form)]);
    Ok(Value::TRUE)
}
