//! The Mersenne Twister, MT19937, seeded and read so that a seed gives CPython's sequence.
//!
//! A generator's state is a bytearray of little-endian words: 624 of the twister's, then the position of the next.

use crate::{Kind, Res, Scratch, Value, Vm};

const WORDS: usize = 624;
const MIDDLE: usize = 397;

struct Twister<'a>(&'a mut [[u8; 4]; WORDS + 1]);

impl Twister<'_> {
    fn of(vm: &mut Vm, state: Value) -> Res<Twister<'_>> {
        if !state.is_handle_of(Kind::ByteArray) || vm.plain_len(state) != Some(4 * (WORDS as u64 + 1)) {
            return Err(vm.misuse());
        }
        vm.bytes_mut(state, 0)?.as_chunks_mut().0.first_chunk_mut().map(Twister).ok_or(crate::Stop::Raised)
    }

    fn get(&self, position: usize) -> u32 {
        u32::from_le_bytes(self.0[position])
    }

    fn set(&mut self, position: usize, word: u32) {
        self.0[position] = word.to_le_bytes();
    }

    /// The word before this one, folded as all the seeding steps need it.
    fn folded(&self, position: usize) -> u32 {
        self.get(position - 1) ^ self.get(position - 1) >> 30
    }

    fn seed(&mut self, vm: &mut Vm, key: &[[u8; 4]]) -> Res<()> {
        self.set(0, 19_650_218);
        for position in 1..WORDS {
            self.set(position, self.folded(position).wrapping_mul(1_812_433_253).wrapping_add(position as u32));
        }
        let keyed = key.iter().zip(0..).map(|(&word, count)| u32::from_le_bytes(word).wrapping_add(count));
        let addends = keyed.cycle().take(key.len().max(WORDS)).map(Some).chain([None; WORDS - 1]);
        for (step, (position, addend)) in (1..WORDS).cycle().zip(addends).enumerate() {
            vm.poll_at(step)?;
            let (factor, addend) = addend.map_or((1_566_083_941, (position as u32).wrapping_neg()), |a| (1_664_525, a));
            self.set(position, (self.get(position) ^ self.folded(position).wrapping_mul(factor)).wrapping_add(addend));
            self.set(0, if position == WORDS - 1 { self.get(position) } else { self.get(0) });
        }
        self.set(0, 1 << 31);
        self.set(WORDS, WORDS as u32);
        Ok(())
    }

    fn twist(&mut self) {
        for position in 0..WORDS {
            let joined = self.get(position) & 1 << 31 | self.get((position + 1) % WORDS) & !(1 << 31);
            self.set(position, self.get((position + MIDDLE) % WORDS) ^ joined >> 1 ^ ((joined & 1) * 0x9908_B0DF));
        }
    }

    fn next(&mut self) -> u32 {
        let mut position = self.get(WORDS) as usize;
        if position >= WORDS {
            self.twist();
            position = 0;
        }
        self.set(WORDS, position as u32 + 1);
        let mut word = self.get(position);
        word ^= word >> 11;
        word ^= word << 7 & 0x9D2C_5680;
        word ^= word << 15 & 0xEFC6_0000;
        word ^ word >> 18
    }
}

/// The key is bytes, a whole number of words.
pub fn seed(vm: &mut Vm, state: Value, key: Value) -> Res<Value> {
    let (len, mut copy) = (vm.as_bytes(key).map_or(0, <[u8]>::len), Scratch::new(vm));
    vm.charge(2 * WORDS + len / 4)?;
    copy.reserve(vm, len)?;
    vm.in_pieces::<u8>(len, |vm, piece| copy.extend_reserved(&vm.as_bytes(key).unwrap_or_default()[piece]))?;
    // The watchdog may stop a long key, which must not leave the generator half seeded.
    let mut words = Scratch::new(vm);
    words.resize(vm, WORDS + 1, [0; 4])?;
    let mut seeded = Twister(words.first_chunk_mut().ok_or_else(|| vm.misuse())?);
    seeded.seed(vm, copy.as_chunks().0)?;
    Twister::of(vm, state)?.0.copy_from_slice(seeded.0);
    Ok(Value::NONE)
}

pub fn fraction(vm: &mut Vm, state: Value) -> Res<Value> {
    let mut twister = Twister::of(vm, state)?;
    let bits = i64::from(twister.next() >> 5) << 26 | i64::from(twister.next() >> 6);
    Ok(Value::float(bits as f64 / (1u64 << 53) as f64))
}

/// From 1 to 32 bits.
pub fn bits(vm: &mut Vm, state: Value, count: Value) -> Res<Value> {
    let count = vm.clamped_int(count)?.clamp(1, 32);
    Ok(Value::small((Twister::of(vm, state)?.next() >> (32 - count)).into()))
}

pub fn sha512(vm: &mut Vm, data: Value) -> Res<Value> {
    const PIECE: usize = 4096;
    let mut hash = hmac_sha512::Hash::new();
    for start in (0..vm.as_bytes(data).map_or(0, <[u8]>::len)).step_by(PIECE) {
        vm.charge(PIECE)?;
        hash.update(vm.as_bytes(data).and_then(|data| data.get(start..)?.chunks(PIECE).next()).unwrap_or_default());
    }
    vm.new_bytes(Kind::Bytes, &hash.finalize())
}

/// A seed from the host, or None if it grants no randomness.
pub fn entropy(vm: &mut Vm) -> Res<Value> {
    vm.with_host(|host, _| host.entropy()).flatten().map_or(Ok(Value::NONE), |seed| vm.new_wide(seed.into()))
}
