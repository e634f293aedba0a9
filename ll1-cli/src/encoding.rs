//! Tells UTF-8 from what it is mistaken for.

/// The text; or the line and column where it stops being UTF-8, and a message.
pub fn decode(bytes: Vec<u8>) -> Result<String, ((usize, usize), String)> {
    if let Some(encoding) = wide_encoding(&bytes) {
        return Err(((1, 1), format!("the file is not UTF-8 but {encoding}; save it as UTF-8")));
    }
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let place = ll1_runtime::LineIndex::new(&String::from_utf8_lossy(valid)).line_column(valid.len());
        (place, format!("the file is not UTF-8: byte 0x{:02X} starts no valid character here", rest[0]))
    })
}

fn wide_encoding(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Some("UTF-32"),
        [1..=0x7F, 0, 0, 0, 1..=0xFF, 0, 0, 0, ..] | [0, 0, 0, 1..=0x7F, 0, 0, 0, 1..=0xFF, ..] => {
            Some("UTF-32")
        }
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => Some("UTF-16"),
        _ => has_zeros_of_utf16(bytes).then_some("UTF-16, with no byte order mark"),
    }
}

/// In UTF-16, one half of each ASCII character is zero. Such text may even be valid UTF-8, and then most
/// of it must look so, lest a stray zero be taken for it.
fn has_zeros_of_utf16(bytes: &[u8]) -> bool {
    let (units, []) = bytes.as_chunks::<2>() else { return false };
    let zeros = [0, 1].map(|half| units.iter().filter(|unit| unit[half] == 0).count());
    let (fewer, more) = (zeros[0].min(zeros[1]), zeros[0].max(zeros[1]));
    more > 3 * fewer && (2 * more > units.len() || more > 1 && str::from_utf8(bytes).is_err())
}
