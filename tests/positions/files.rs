//! How the examples tell encodings apart.

use support::encoding::decode;

#[test]
fn utf16_is_named_with_or_without_a_byte_order_mark() {
    for text in ["1", "[1, 2]", "[\"é\"]", "[\"日本語のテキストです\"]"] {
        for text in [text.to_owned(), format!("\u{FEFF}{text}")] {
            for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
                let (place, message) = decode(text.encode_utf16().flat_map(to_bytes).collect()).unwrap_err();
                assert!(place == (1, 1) && message.contains("not UTF-8 but UTF-16"), "{text}: {message}");
            }
        }
    }
}

#[test]
fn utf32_is_not_called_utf16() {
    for text in ["[1]", "\u{FEFF}[1]"] {
        let bytes = text.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect();
        assert!(decode(bytes).unwrap_err().1.contains("UTF-32"));
    }
}

#[test]
fn another_encoding_is_shown_at_its_first_bad_byte() {
    let message = "the file is not UTF-8: byte 0xE9 starts no valid character here".to_owned();
    assert_eq!(decode(b"a\ncaf\xE9!".to_vec()), Err(((2, 4), message)));
}

#[test]
fn stray_zeros_are_left_to_the_parser() {
    for text in ["", "\0", "123\0", "\0\0", "a = \"\0\0\"", "\u{FEFF}x"] {
        assert_eq!(decode(text.into()), Ok(text.to_owned()));
    }
}
