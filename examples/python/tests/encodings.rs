use crate::source::decode;

fn last_line(bytes: &[u8]) -> String {
    match decode(bytes.to_vec()) {
        Ok(text) => text.lines().last().unwrap().to_owned(),
        Err((place, message)) => format!("{place:?} {message}"),
    }
}

#[test]
fn a_file_is_read_in_the_encoding_that_it_declares() {
    assert_eq!(last_line(b"# -*- coding: latin-1 -*-\n\xE9 = '\x80'"), "é = '\u{80}'");
    assert_eq!(last_line(b"#!/bin/python\r\n# vim: fileencoding=KOI8_R\r\n\xC1"), "а");
    assert_eq!(last_line(b"# coding=cp1252\n'\x80'"), "'€'");
    assert_eq!(last_line(b"# coding=cp437\n'\x80'"), "'Ç'");
    assert_eq!(last_line(b"# coding: iso8859_7\n\xE1"), "α");
    // The second byte of this character is a backslash.
    assert_eq!(last_line(b"# coding: shift_jis\n'\x95\x5C'"), "'表'");
}

#[test]
fn any_other_is_utf_8_outside_its_comments() {
    assert_eq!(last_line("\u{FEFF}# coding: utf-8\né".as_bytes()), "é");
    assert_eq!(last_line("x\n# coding: latin-1\né".as_bytes()), "é");
    assert_eq!(last_line(b"# caf\xE9\rx = 1"), "x = 1");
    assert!(last_line(b"x = 'caf\xE9'").starts_with("(1, 9) the file is not UTF-8"));
}

#[test]
fn a_wrong_declaration_is_named() {
    assert_eq!(last_line(b"# coding: uft-8\n"), "(1, 1) the encoding `uft-8` is unknown");
    assert!(last_line(b"# coding: ascii\n'\xE9'").contains("is not in `ascii`"));
    assert!(last_line(b"\xEF\xBB\xBF# coding: latin-1\n").contains("declares `latin-1`"));
    assert_eq!(last_line(b"x\n'\0'"), "(2, 2) source code cannot hold a null byte");
}
