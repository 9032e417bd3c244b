//! Decisions, read from a fuzzer's bytes.

/// When the bytes run out, the choices go on at random. A fuzzer prefers short inputs, which would otherwise all end
/// in the same dull way.
pub struct Choices<'a> {
    bytes: &'a [u8],
    /// Of SplitMix64.
    state: u64,
}

impl Choices<'_> {
    pub fn of(bytes: &[u8]) -> Choices<'_> {
        Choices { bytes, state: keelback_bytecode::crc32(bytes).into() }
    }

    /// Choices that any change to the input changes, for which of the costly checks it gets. If the input itself
    /// chose, those that take the most would cover the most, and the corpus would soon have no others.
    pub fn lots_of(input: &[u8]) -> Choices<'static> {
        Choices { bytes: &[], state: !Choices::of(input).state }
    }

    pub fn byte(&mut self) -> u8 {
        self.bytes.split_off_first().copied().unwrap_or_else(|| {
            self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
            let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
            ((mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB) >> 56) as u8
        })
    }

    /// A number below `count`, which is at most 65,536.
    pub fn below(&mut self, count: usize) -> usize {
        let high = if count > 256 { self.byte() } else { 0 };
        usize::from(u16::from_be_bytes([high, self.byte()])) % count.max(1)
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    /// A byte to put in place of this one.
    pub fn near(&mut self, byte: u8) -> u8 {
        let (any, bit) = (self.byte(), 1 << self.below(8));
        self.pick(&[byte.wrapping_add(1), byte.wrapping_sub(1), byte ^ bit, 0, any])
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }
}

/// An input for any target.
pub fn bytes_of_seed(seed: u64) -> Vec<u8> {
    let mut choices = Choices::lots_of(&seed.to_le_bytes());
    (0..64).map(|_| choices.byte()).collect()
}
