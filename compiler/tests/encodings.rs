//! Files as people save them read like the clean file.

use keelback_compiler::{check_syntax, decode_source};

const CLEAN: &str = "if x:\n\tnamé = '€'\n";

fn refusal(bytes: &[u8]) -> (String, u32) {
    let diagnostic = decode_source(bytes).unwrap_err();
    (diagnostic.message, diagnostic.span.start)
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes).collect()
}

#[test]
fn marks_and_line_ends_vanish() {
    for saved in [format!("\u{FEFF}{CLEAN}"), CLEAN.replace('\n', "\r\n"), CLEAN.replace('\n', "\r")] {
        assert_eq!(decode_source(saved.as_bytes()).unwrap(), CLEAN);
        assert!(check_syntax(&saved).is_ok(), "text that skipped decoding: {saved:?}");
    }
}

#[test]
fn utf16_needs_only_its_mark() {
    assert_eq!(decode_source(&utf16(CLEAN, u16::to_le_bytes)).unwrap(), CLEAN);
    assert_eq!(decode_source(&utf16("'🐍'\r\n", u16::to_be_bytes)).unwrap(), "'🐍'\n");
    assert_eq!(refusal(b"\xFF\xFEa\0\0\xD8"), ("invalid UTF-16: byte 0x00 at offset 4".into(), 4));
    assert_eq!(refusal(b"\xFF\xFEa\0b"), ("invalid UTF-16: byte 0x62 at offset 4".into(), 4));
}

#[test]
fn coding_lines() {
    assert!(decode_source(b"# -*- coding: Latin_1 -*-\n'\xE9\x80'").unwrap().ends_with("'é\u{80}'"));
    assert!(decode_source(b"#!/bin/x\r\n# vim: fileencoding=cp1252\n'\xE9\x80\x9F'").unwrap().ends_with("'é€Ÿ'"));
    assert_eq!(refusal(b"# coding: cp1252\n\x81").0, "invalid cp1252: byte 0x81 at offset 17");
    assert_eq!(refusal(b"# coding: ascii\n\xC3\xA9").0, "invalid ASCII: byte 0xc3 at offset 16");
    assert_eq!(refusal(b"\xEF\xBB\xBF# coding: latin-1\n").0, "encoding problem: latin-1 with BOM");
    assert!(refusal(b"# coding: klingon\n").0.starts_with("unknown encoding: klingon"));
}

#[test]
fn a_coding_line_after_code_or_on_line_three_is_a_comment() {
    assert!(refusal(b"x = 1\n# coding: latin-1\n'\xE9'").0.starts_with("invalid UTF-8"));
    assert!(refusal(b"\n\n# coding: latin-1\n'\xE9'").0.starts_with("invalid UTF-8"));
}

#[test]
fn bad_bytes_are_refused_with_their_offset() {
    assert_eq!(refusal(b"\xEF\xBB\xBFx = '\xE9'"), ("invalid UTF-8: byte 0xe9 at offset 8".into(), 8));
    assert_eq!(refusal(b"x\0"), ("source code cannot contain null bytes".into(), 1));
    assert_eq!(check_syntax("x\0").unwrap_err().span.start, 1);
}

#[test]
fn loose_layout_is_accepted() {
    for source in ["", "# only a comment", "if x:\n  y", "\x0C\nif x:\n\x0C  y\x0C= 1\n   ", "x = 1 + \\\r\n  2"] {
        assert!(check_syntax(source).is_ok(), "{source:?}");
    }
}
