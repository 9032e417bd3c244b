//! Numbers, text and lists as bytes. Numbers take seven bits a byte, low bits first.

use alloc::vec::Vec;

use super::{Checked, Refusal, require};

#[derive(Default)]
pub struct Output(pub Vec<u8>);

impl Output {
    pub fn byte(&mut self, byte: u8) {
        self.0.push(byte);
    }

    pub fn number(&mut self, number: impl Into<u64>) {
        let mut rest = number.into();
        while rest >= 0x80 {
            self.byte(rest as u8 | 0x80);
            rest >>= 7;
        }
        self.byte(rest as u8);
    }

    pub fn signed(&mut self, number: i64) {
        self.number((number << 1 ^ number >> 63) as u64);
    }

    pub fn count(&mut self, count: usize) {
        self.number(count as u64);
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.count(bytes.len());
        self.0.extend(bytes);
    }

    pub fn text(&mut self, text: &str) {
        self.bytes(text.as_bytes());
    }
}

pub struct Input<'a>(pub &'a [u8]);

const CUT_SHORT: Refusal = Refusal::Damaged("it ends too soon");
const OUT_OF_RANGE: Refusal = Refusal::Damaged("a number is out of range");

impl<'a> Input<'a> {
    pub fn array<const N: usize>(&mut self) -> Checked<[u8; N]> {
        let (&taken, rest) = self.0.split_first_chunk().ok_or(CUT_SHORT)?;
        self.0 = rest;
        Ok(taken)
    }

    pub fn byte(&mut self) -> Checked<u8> {
        self.array().map(|[byte]| byte)
    }

    pub fn flag(&mut self) -> Checked<bool> {
        self.choice(&[false, true])
    }

    /// The item that a number picks.
    pub fn choice<T: Copy>(&mut self, items: &[T]) -> Checked<T> {
        items.get(self.number::<usize>()?).copied().ok_or(OUT_OF_RANGE)
    }

    pub fn number<T: TryFrom<u64>>(&mut self) -> Checked<T> {
        let mut number = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return number.try_into().map_err(|_| OUT_OF_RANGE);
            }
        }
        Err(OUT_OF_RANGE)
    }

    pub fn signed(&mut self) -> Checked<i64> {
        self.number().map(|number: u64| (number >> 1) as i64 ^ -((number & 1) as i64))
    }

    /// How many items follow. Each takes a byte at least, so room for them is in proportion to the input.
    pub fn count(&mut self) -> Checked<usize> {
        let count = self.number()?;
        require(count <= self.0.len(), "it ends too soon").map(|()| count)
    }

    pub fn bytes(&mut self) -> Checked<&'a [u8]> {
        let count = self.count()?;
        self.0.split_off(..count).ok_or(CUT_SHORT)
    }

    pub fn text(&mut self) -> Checked<&'a str> {
        core::str::from_utf8(self.bytes()?).map_err(|_| Refusal::Damaged("a text is not UTF-8"))
    }
}
