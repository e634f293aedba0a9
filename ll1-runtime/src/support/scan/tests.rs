use super::{Class, portable};
use alloc::boxed::Box;

macro_rules! class {
    ($name:ident, $negated:literal, $ranges:expr) => {
        struct $name;
        impl Class for $name {
            const RANGES: &'static [(u8, u8)] = &$ranges;
            const NEGATED: bool = $negated;
        }
    };
}
class!(Name, false, [(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')]);
class!(StringBody, true, [(0, 0x1F), (b'"', b'"'), (b'\\', b'\\')]);
class!(Edges, false, [(0, 1), (0x7E, 0x7F)]);
class!(Ascii, false, [(0, 0x7F)]);
class!(NotAscii, true, [(0, 0x7F)]);
class!(
    Scattered,
    false,
    [(0, 0), (b'#', b'\''), (b'*', b'+'), (b'^', b'z'), (0x7F, 0x81), (0xD0, 0xD1), (0xFF, 0xFF)]
);
class!(Word, false, [(b'!', b'!'), (b'#', b'\''), (b'-', b'.'), (b'0', b'9'), (b'^', b'z'), (0x7F, 0x7F)]);
class!(NotHigh, true, [(0x90, 0xFE)]);

fn is_member<C: Class>(byte: u8) -> bool {
    C::RANGES.iter().any(|&(first, last)| (first..=last).contains(&byte)) != C::NEGATED
}

fn agree<C: Class>(bytes: &[u8], offset: usize) {
    let expected = offset + bytes[offset..].iter().take_while(|&&byte| is_member::<C>(byte)).count();
    let found =
        [portable::run::<C>(bytes, offset), super::run::<C>(bytes, offset), C::SET.run(bytes, offset)];
    assert!(found.iter().all(|&end| end == expected), "{found:?} for {expected} in {bytes:?} from {offset}");
}

fn agree_everywhere<C: Class>() {
    let member = (0..=255).rfind(|&byte| is_member::<C>(byte)).unwrap();
    let stranger = (0..=255).find(|&byte| !is_member::<C>(byte)).unwrap();
    for offset in [0, 1, 7, 15, 16, 31, 33] {
        for length in 0..90 {
            // The allocation ends with the text, so that valgrind sees any read past it.
            let mut bytes: Box<[u8]> = vec![member; offset + length].into();
            bytes[..offset].fill(stranger);
            agree::<C>(&bytes, offset);
            for stop in offset..bytes.len() {
                bytes[stop] = stranger;
                agree::<C>(&bytes, offset);
                bytes[stop] = member;
            }
        }
    }
    for byte in 0..=255 {
        for place in 0..56 {
            let mut bytes = [member; 56];
            bytes[place] = byte;
            agree::<C>(&bytes, 0);
        }
    }
}

#[test]
fn the_scanners_agree_at_every_length_and_alignment() {
    agree_everywhere::<Name>();
    agree_everywhere::<StringBody>();
    agree_everywhere::<Edges>();
    agree_everywhere::<Ascii>();
    agree_everywhere::<NotAscii>();
    agree_everywhere::<Scattered>();
    agree_everywhere::<Word>();
    agree_everywhere::<NotHigh>();
}

#[test]
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
fn avx2_is_found_where_the_standard_library_finds_it() {
    assert_eq!(super::x86::has_avx2(), is_x86_feature_detected!("avx2"));
}
