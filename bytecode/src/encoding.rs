//! The small encodings that records are made of.

/// CRC-32 (IEEE).
#[cfg(not(target_os = "none"))]
pub fn crc32(bytes: &[u8]) -> u32 {
    crc32fast::hash(bytes)
}

/// CRC-32 (IEEE), by half bytes so that the table suits a microcontroller.
#[cfg(target_os = "none")]
pub fn crc32(bytes: &[u8]) -> u32 {
    const TABLE: [u32; 16] = {
        let mut table = [0; 16];
        let mut nibble = 0;
        while nibble < 16 {
            let (mut crc, mut bit) = (nibble as u32, 0);
            while bit < 4 {
                crc = (crc >> 1) ^ (0xEDB8_8320 * (crc & 1));
                bit += 1;
            }
            table[nibble] = crc;
            nibble += 1;
        }
        table
    };
    let step = |crc: u32| (crc >> 4) ^ TABLE[(crc & 15) as usize];
    !bytes.iter().fold(u32::MAX, |crc, &byte| step(step(crc ^ u32::from(byte))))
}

/// The bytes of an index. A whole word, because a Cortex-M0 copies structs with padding slowly.
pub(crate) type Width = usize;
pub(crate) const NARROW: Width = 2;
pub(crate) const WIDE: Width = 4;

/// An array of indexes: two bytes each, or four in a large image.
#[derive(Clone, Copy, Debug, Default)]
pub struct Indexes<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) width: Width,
}

impl<'a> Indexes<'a> {
    pub fn len(&self) -> usize {
        self.bytes.len() >> (1 + usize::from(self.width == WIDE))
    }

    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    pub fn get(&self, position: usize) -> Option<u32> {
        if self.width == WIDE {
            self.bytes.as_chunks().0.get(position).map(|&bytes| u32::from_le_bytes(bytes))
        } else {
            self.bytes.as_chunks().0.get(position).map(|&bytes| u16::from_le_bytes(bytes).into())
        }
    }

    pub fn iter(self) -> impl Iterator<Item = u32> + 'a {
        (0..self.len()).filter_map(move |position| self.get(position))
    }
}

/// Reads a record from its start. Every method gives None past the end.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    pub rest: &'a [u8],
    pub width: Width,
}

impl<'a> Reader<'a> {
    pub fn byte(&mut self) -> Option<u8> {
        self.rest.split_off_first().copied()
    }

    /// An unsigned LEB128 number.
    #[inline]
    pub fn number(&mut self) -> Option<u32> {
        match *self.rest.first()? {
            0..0x80 => self.byte().map(u32::from),
            _ => self.long_number(),
        }
    }

    fn long_number(&mut self) -> Option<u32> {
        let mut value = 0;
        for shift in [0, 7, 14, 21, 28] {
            let byte = self.byte()?;
            value |= u32::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Some(value);
            }
        }
        None
    }

    pub fn bytes(&mut self, count: usize) -> Option<&'a [u8]> {
        self.rest.split_off(..count)
    }

    pub fn indexes(&mut self, count: usize) -> Option<Indexes<'a>> {
        let bytes = self.bytes(count.checked_mul(self.width)?)?;
        Some(Indexes { bytes, width: self.width })
    }

    /// A count, then that many indexes.
    pub fn counted_indexes(&mut self) -> Option<Indexes<'a>> {
        let count = self.number()?;
        self.indexes(count as usize)
    }

    /// A length, then that many bytes.
    pub fn counted_bytes(&mut self) -> Option<&'a [u8]> {
        let count = self.number()?;
        self.bytes(count as usize)
    }
}
