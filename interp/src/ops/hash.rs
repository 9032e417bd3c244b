//! Hashes. Those of numbers, and of tuples of them, are CPython's on a 64-bit machine, so equal numbers hash alike.
//!
//! Saved VMs hold hashes, so changing one, here or in `Str::hash`, changes their format.

use super::compare::{BYTES_PER_COMPARISON, FREE_ITEMS, MAX_NESTING};
use crate::error::Part;
use crate::feature::{Feature, is_dynamic};
use crate::objects::class::Found;
use crate::objects::string::Str;
use crate::{Kind, Res, Stop, Value, Vm, sym, ty};

/// Numbers hash to their value modulo this Mersenne prime.
const MODULUS: u64 = (1 << MODULUS_BITS) - 1;
const MODULUS_BITS: u32 = 61;
const INFINITY_HASH: i64 = 314_159;
/// 2^64 over the golden ratio.
pub const SCRAMBLE: u64 = 0x9E37_79B9_7F4A_7C15;

/// The xxHash primes.
const PRIME_1: u64 = 11_400_714_785_074_694_791;
const PRIME_2: u64 = 14_029_467_366_897_019_727;
const PRIME_5: u64 = 2_870_177_450_012_600_261;

/// A hash as tables store it. A small int stays itself.
#[inline(always)]
pub fn fold(hash: i64) -> u32 {
    (hash as u32).wrapping_add(((hash >> 32) as u32).wrapping_mul(SCRAMBLE as u32))
}

/// -1 is not a hash in CPython.
#[inline(always)]
fn avoid_minus_one(hash: i64) -> i64 {
    hash - i64::from(hash == -1)
}

#[inline(always)]
fn scramble(bits: u64) -> i64 {
    ((bits ^ bits >> 32).wrapping_mul(SCRAMBLE) >> 32) as i64
}

/// The stored hash of an inline int or a short string.
#[inline(always)]
pub fn immediate_hash(key: Value) -> Option<u32> {
    plain_immediate_hash(key).map(fold)
}

/// What `hash` gives for an inline int or a short string.
#[inline(always)]
pub fn plain_immediate_hash(key: Value) -> Option<i64> {
    match key.as_small() {
        Some(int) => Some(avoid_minus_one(int)),
        None => key.is_short_str().then(|| scramble(key.bits())),
    }
}

/// A tuple's hash in the making.
pub struct TupleHash(u64);

impl TupleHash {
    #[inline(always)]
    pub(crate) fn new() -> TupleHash {
        TupleHash(PRIME_5)
    }

    #[inline(always)]
    pub fn add(&mut self, hash: i64) {
        self.0 = self.0.wrapping_add((hash as u64).wrapping_mul(PRIME_2)).rotate_left(31).wrapping_mul(PRIME_1);
    }

    #[inline(always)]
    pub fn finish(self, len: usize) -> i64 {
        avoid_minus_one(self.0.wrapping_add(len as u64 ^ PRIME_5 ^ 3_527_539) as i64)
    }
}

fn reduce(mut magnitude: u128) -> u64 {
    while magnitude > MODULUS.into() {
        magnitude = (magnitude & u128::from(MODULUS)) + (magnitude >> MODULUS_BITS);
    }
    if magnitude == MODULUS.into() { 0 } else { magnitude as u64 }
}

fn signed(negative: bool, magnitude: u64) -> i64 {
    avoid_minus_one(if negative { -(magnitude as i64) } else { magnitude as i64 })
}

pub fn int_hash(int: i128) -> i64 {
    signed(int < 0, reduce(int.unsigned_abs()))
}

fn float_hash(float: f64) -> i64 {
    let (fraction, biased) = (float.to_bits() & ((1 << 52) - 1), (float.to_bits() >> 52 & 0x7FF) as i32);
    let (mantissa, exponent) = match biased {
        0x7FF if fraction != 0 => return 0,
        0x7FF => return if float.is_sign_negative() { -INFINITY_HASH } else { INFINITY_HASH },
        0 => (fraction, -1074),
        _ => (fraction | 1 << 52, biased - 1075),
    };
    // Multiplying by two, modulo a Mersenne prime, is a rotation.
    let turn = exponent.rem_euclid(MODULUS_BITS as i32) as u32;
    signed(float.is_sign_negative(), (mantissa << turn) & MODULUS | mantissa >> (MODULUS_BITS - turn))
}

/// Never 0, which marks a string whose hash is not yet known.
#[inline(always)]
pub(crate) fn words_hash(seed: u64, words: impl IntoIterator<Item = u64>) -> u32 {
    (scramble(words.into_iter().fold(seed, mix)) as u32).max(1)
}

#[inline(always)]
fn mix(state: u64, word: u64) -> u64 {
    (state.rotate_left(29) ^ word).wrapping_mul(PRIME_1)
}

pub(crate) fn bytes_hash(bytes: &[u8]) -> u32 {
    finish_bytes_hash(bytes.len() as u64, bytes)
}

#[inline(always)]
fn finish_bytes_hash(state: u64, bytes: &[u8]) -> u32 {
    let (words, rest) = bytes.as_chunks();
    let last = rest.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
    words_hash(state, words.iter().map(|&word| u64::from_le_bytes(word)).chain([last]))
}

impl Vm {
    /// The hash of an object that is equal only to itself. Saved VMs hold hashes, so none may depend on a number
    /// that differs between builds.
    pub fn identity_hash(&self, value: Value) -> i64 {
        let prelude = self.image(crate::unit::UnitId::Prelude);
        let name = match value.kind() {
            _ if cfg!(in_place) => return scramble(value.bits()),
            Kind::Type => value.as_class_id().map(|class| self.library.class(class).name.into()),
            Kind::Builtin => prelude.function(value.index()).map(|function| function.name),
            Kind::HostFunction => None,
            _ if value.is_handle() => return scramble(value.bits() >> 24),
            // None and its kin. Their bits would give 0, a hash that other keys are likely to have.
            _ => return scramble(u64::MAX),
        };
        bytes_hash(name.and_then(|name| prelude.string_bytes(name)).unwrap_or_default()).into()
    }

    /// The `__hash__` of an instance, if that is a function of a script's or of the library's modules.
    pub fn own_hasher(&mut self, key: Value) -> Option<Value> {
        let class = self.shape_at(self.shape_of(key)?)?.class();
        let found = self.find(class, sym::__HASH__).filter(|found| matches!(found, Found::Dynamic { .. }))?;
        self.found_value(found).ok().filter(|method| method.is_handle_of(Kind::Function))
    }

    pub fn hash(&mut self, value: Value) -> Res<i64> {
        self.hash_at(value, 0)
    }

    #[inline]
    fn hash_at(&mut self, value: Value, depth: u8) -> Res<i64> {
        plain_immediate_hash(value).map_or_else(|| self.hash_in_general(value, depth), Ok)
    }

    fn hash_in_general(&mut self, value: Value, depth: u8) -> Res<i64> {
        match value.kind() {
            Kind::Wide | Kind::Bool if Feature::IntKeys.is_linked() => Ok(self.as_int(value).map_or(0, int_hash)),
            Kind::Big if value.is_big() => {
                let residue =
                    self.fold_limbs(value, 0, |sum, limb| reduce(u128::from(sum) << 32 | u128::from(limb)))?;
                Ok(signed(self.as_big(value).is_some_and(|big| big.negative), residue))
            }
            Kind::Float if is_dynamic() => Ok(value.as_float().map_or(0, float_hash)),
            Kind::Str => {
                let text = self.object::<Str>(value)?;
                let len = text.text().len();
                let hash = if Vm::takes_pieces(len) && text.aux == 0 {
                    let hash = self.hash_in_pieces(value)?;
                    self.object::<Str>(value)?.aux = hash;
                    hash
                } else {
                    text.hash()
                };
                self.charge(len / BYTES_PER_COMPARISON).map(|()| hash.into())
            }
            _ if !is_dynamic() => Ok(self.identity_hash(value)),
            Kind::Bytes => {
                let len = self.as_bytes(value).map_or(0, <[u8]>::len);
                self.charge_bytes(len)?;
                if Vm::takes_pieces(len) {
                    return self.hash_in_pieces(value).map(i64::from);
                }
                Ok(self.as_bytes(value).map_or(0, bytes_hash).into())
            }
            Kind::Tuple if depth < MAX_NESTING => {
                self.charge(usize::from(depth > 0))?;
                self.combine_hashes(value, |vm, item| vm.hash_at(item, depth + 1))
            }
            Kind::FrozenSet => {
                let (places, mut sum) = (self.table(value)?.pairs().len(), 0i64);
                self.charge_copies(places)?;
                self.in_pieces::<[Value; 2]>(places, |vm, piece| {
                    let Some(table) = vm.as_table(value) else { return };
                    for place in piece.filter(|&place| table.pairs()[place][0] != Value::UNBOUND) {
                        sum = sum.wrapping_add(scramble(u64::from(table.hashes()[place]) + 1));
                    }
                })?;
                Ok(sum)
            }
            Kind::List | Kind::Dict | Kind::Set | Kind::ByteArray | Kind::Slice => {
                Err(fail!(self, TYPE_ERROR, "unhashable type: '{}'", Part::TypeOf(value)))
            }
            Kind::Tuple | Kind::Range | Kind::Method | Kind::View => Err(Stop::Fallback),
            Kind::Instance | Kind::Class if self.overrides(self.class_of(value), ty::OBJECT, sym::__HASH__) => {
                let plain = self.inherited(value, sym::__HASH__);
                let is_hashable = matches!(plain.kind(), Kind::Int | Kind::Str | Kind::Tuple | Kind::FrozenSet);
                if is_hashable { self.hash_at(plain, depth) } else { Err(Stop::Fallback) }
            }
            _ => self.refuse_stale(value).map(|()| self.identity_hash(value)),
        }
    }

    /// The [`bytes_hash`] of a long str or bytes.
    #[cold]
    fn hash_in_pieces(&mut self, value: Value) -> Res<u32> {
        let len = self.raw_bytes(value).len();
        let mut state = len as u64;
        self.in_pieces::<u64>(len / size_of::<u64>(), |vm, piece| {
            let words = vm.raw_bytes(value).as_chunks().0.get(piece).unwrap_or_default();
            state = words.iter().map(|&word| u64::from_le_bytes(word)).fold(state, mix);
        })?;
        Ok(finish_bytes_hash(state, self.raw_bytes(value).as_chunks::<{ size_of::<u64>() }>().1))
    }

    /// The hash of a tuple of these items, given how to hash each.
    pub fn combine_hashes(&mut self, items: Value, hash: impl Fn(&mut Vm, Value) -> Res<i64>) -> Res<i64> {
        let len = self.item_count(items);
        self.charge(len.saturating_sub(FREE_ITEMS))?;
        let (mut state, mut done) = (TupleHash::new(), 0);
        for hash in
            self.items(items).unwrap_or_default().iter().take(4096).map_while(|&item| plain_immediate_hash(item))
        {
            state.add(hash);
            done += 1;
        }
        for position in done..len {
            self.poll_at(position)?;
            state.add(hash(self, self.item(items, position).unwrap_or(Value::NONE))?);
        }
        Ok(state.finish(len))
    }
}
