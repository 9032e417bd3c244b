//! Python's classes of characters, from the properties that `core` knows and a few short tables.

/// The zero of each run of decimal digits.
const ZEROS: [u16; 37] = [
    0x30, 0x660, 0x6F0, 0x7C0, 0x966, 0x9E6, 0xA66, 0xAE6, 0xB66, 0xBE6, 0xC66, 0xCE6, 0xD66, 0xDE6, 0xE50, 0xED0,
    0xF20, 0x1040, 0x1090, 0x17E0, 0x1810, 0x1946, 0x19D0, 0x1A80, 0x1A90, 0x1B50, 0x1BB0, 0x1C40, 0x1C50, 0xA620,
    0xA8D0, 0xA900, 0xA9D0, 0xA9F0, 0xAA50, 0xABF0, 0xFF10,
];
/// The same in the second plane.
const HIGH_ZEROS: [u16; 29] = [
    0x04A0, 0x0D30, 0x1066, 0x10F0, 0x1136, 0x11D0, 0x12F0, 0x1450, 0x14D0, 0x1650, 0x16C0, 0x1730, 0x18E0, 0x1950,
    0x1C50, 0x1D50, 0x1DA0, 0x6A60, 0x6AC0, 0x6B50, 0xD7CE, 0xD7D8, 0xD7E2, 0xD7EC, 0xD7F6, 0xE140, 0xE2F0, 0xE950,
    0xFBF0,
];

/// The value of a decimal digit of any script.
pub fn decimal_value(character: char) -> Option<u8> {
    let zeros: &[u16] = match u32::from(character) >> 16 {
        0 if character.is_ascii() => &ZEROS[..1],
        0 => &ZEROS,
        1 => &HIGH_ZEROS,
        _ => &[],
    };
    zeros.iter().map(|&zero| (character as u16).wrapping_sub(zero)).find(|&value| value < 10).map(|value| value as u8)
}

pub fn is_decimal(character: char) -> bool {
    decimal_value(character).is_some()
}

pub fn is_digit(character: char) -> bool {
    is_decimal(character)
        || matches!(u32::from(character),
            0xB2 | 0xB3 | 0xB9 | 0x1369..=0x1371 | 0x19DA | 0x2070 | 0x2074..=0x2079 | 0x2080..=0x2089
            | 0x2460..=0x2468 | 0x2474..=0x247C | 0x2488..=0x2490 | 0x24EA | 0x24F5..=0x24FD | 0x24FF
            | 0x2776..=0x277E | 0x2780..=0x2788 | 0x278A..=0x2792 | 0x10A40..=0x10A43 | 0x10E60..=0x10E68
            | 0x11052..=0x1105A | 0x1F100..=0x1F10A)
}

pub fn is_numeric(character: char) -> bool {
    const IDEOGRAPHS: &str =
        "一七万三九二五亿什仟仨伍佰億兆兩八六十千卄卅卌叁参參叄四壱壹幺廾廿弌弍弎弐拾捌柒漆玖百肆萬貮貳贰阡陆陌陸零";
    character.is_numeric() || character >= '一' && IDEOGRAPHS.chars().any(|numeral| numeral == character)
}

/// Whether it is a mark that combines with the character before it, and takes no room.
fn is_mark(character: char) -> bool {
    character >= '\u{300}' && character.escape_debug().len() > 1 && super::quote::is_printable(character)
}

/// The first and last of each run of spacing vowel signs and enclosed letters, beyond the main Indic scripts.
const SIGNS: [[u16; 2]; 32] = [
    [0x0D82, 0x0D83],
    [0x0DCF, 0x0DF3],
    [0x0F7F, 0x0F7F],
    [0x102B, 0x103C],
    [0x1056, 0x1057],
    [0x1062, 0x1064],
    [0x1067, 0x106D],
    [0x1083, 0x108C],
    [0x108F, 0x109C],
    [0x17B6, 0x17C8],
    [0x1923, 0x1938],
    [0x1A19, 0x1A1A],
    [0x1A55, 0x1A72],
    [0x1B04, 0x1B04],
    [0x1B3E, 0x1B41],
    [0x1B82, 0x1B82],
    [0x1BA1, 0x1BA7],
    [0x1BE7, 0x1BEE],
    [0x1C24, 0x1C35],
    [0x24B6, 0x24E9],
    [0xA823, 0xA827],
    [0xA880, 0xA881],
    [0xA8B4, 0xA8C3],
    [0xA952, 0xA952],
    [0xA983, 0xA983],
    [0xA9B4, 0xA9BF],
    [0xAA2F, 0xAA34],
    [0xAA4D, 0xAA4D],
    [0xAA7B, 0xAA7D],
    [0xAAEB, 0xAAEF],
    [0xAAF5, 0xAAF5],
    [0xABE3, 0xABEA],
];

/// Whether an alphabetic character is no letter. The vowel signs of the second plane are missed.
fn is_alphabetic_sign(character: char) -> bool {
    match u32::from(character) {
        ..0x300 | 0x980 | 0x9CE | 0xB83 | 0xC80 | 0xD04 | 0xD3A | 0xD4E | 0xD54..=0xD56 => false,
        0x3400..0xA000 | 0xFF9E | 0xFF9F => false,
        _ if is_mark(character) => true,
        code @ 0x900..0xD80 => matches!(code & 0x7F, 0..=3 | 0x3A..=0x3C | 0x3E..=0x4F | 0x55..=0x57),
        0x1F130..=0x1F189 => true,
        code => SIGNS.iter().any(|&[first, last]| (first.into()..=last.into()).contains(&code)),
    }
}

pub fn is_letter(character: char) -> bool {
    character.is_alphabetic() && (character.is_ascii() || !(character.is_numeric() || is_alphabetic_sign(character)))
}

pub fn is_alphanumeric(character: char) -> bool {
    is_letter(character) || character.is_numeric()
}

/// Whether it is neither upper nor lower case but both, like `ǅ`.
pub fn is_titlecase(character: char) -> bool {
    matches!(u32::from(character),
        0x1C5 | 0x1C8 | 0x1CB | 0x1F2 | 0x1F88..=0x1F8F | 0x1F98..=0x1F9F | 0x1FA8..=0x1FAF | 0x1FBC | 0x1FCC | 0x1FFC)
}

pub fn is_cased(character: char) -> bool {
    character.is_lowercase() || character.is_uppercase() || is_titlecase(character)
}

/// Whether it is passed over when looking for the end of a word.
pub fn is_case_ignorable(character: char) -> bool {
    matches!(character, '\'' | '.' | ':' | '^' | '`' | '\u{AD}' | '´' | '·' | '‘' | '’') || is_mark(character)
}

/// The title case, if it is one character that the upper case doesn't lead to.
pub fn special_titlecase(character: char) -> Option<char> {
    char::from_u32(match u32::from(character) {
        code @ 0x1C4..=0x1CC => code - (code - 0x1C4) % 3 + 1,
        0x1F1..=0x1F3 => 0x1F2,
        code @ (0x10D0..=0x10FF | 0x1FBC | 0x1FCC | 0x1FFC) => code,
        code @ 0x1F80..=0x1FAF => code | 8,
        code @ (0x1FB3 | 0x1FC3 | 0x1FF3) => code + 9,
        _ => return None,
    })
}
