//! From the bytes of a file to its text, by the encoding that it declares (PEP 263).

use crate::grammar;
use encoding_rs::Encoding;
use ll1::{LineIndex, NodeKind};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use regex::bytes::Regex;
use std::sync::LazyLock;
use support::{Decoded, encoding};

/// A comment that names an encoding, on the first line, or on the second after one with no code.
static DECLARATION: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = r"(?-u)\A([ \t\f]*(#.*)?\r?\n)??[ \t\f]*#.*?coding[:=][ \t]*(?<name>[-\w.]+)";
    Regex::new(pattern).expect("the pattern is valid")
});

pub fn decode(mut bytes: Vec<u8>) -> Decoded {
    // A carriage return alone ends a line too.
    for index in 0..bytes.len() {
        if bytes[index] == b'\r' && bytes.get(index + 1) != Some(&b'\n') {
            bytes[index] = b'\n';
        }
    }
    let after_mark = bytes.strip_prefix("\u{FEFF}".as_bytes());
    let declared = DECLARATION.captures(after_mark.unwrap_or(&bytes));
    let name = declared.map(|found| String::from_utf8_lossy(&found["name"]).to_lowercase().replace('_', "-"));
    let text = match name.as_deref() {
        None => utf_8(bytes)?,
        Some(name) if is_variant_of(name, "utf-8") => utf_8(bytes)?,
        Some(name) if after_mark.is_some() => {
            return Err(((1, 1), format!("the file starts with the mark of UTF-8, but declares `{name}`")));
        }
        Some(name) => declared_encoding(name, &bytes).map_err(|message| ((1, 1), message))?,
    };
    match text.find('\0') {
        Some(offset) => {
            Err((LineIndex::new(&text).line_column(offset), "source code cannot hold a null byte".into()))
        }
        None => Ok(text),
    }
}

/// Emacs adds the kind of line end to the name, as in `utf-8-unix`.
fn is_variant_of(name: &str, base: &str) -> bool {
    name.strip_prefix(base).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
}

/// CPython never decodes a comment, so any bytes may stand there.
fn utf_8(bytes: Vec<u8>) -> Decoded {
    if str::from_utf8(&bytes).is_ok() {
        return encoding::decode(bytes);
    }
    // Each bad byte becomes a `?`, so that offsets stay true.
    let mask = |chunk: std::str::Utf8Chunk| chunk.valid().to_owned() + &"?".repeat(chunk.invalid().len());
    let masked: String = bytes.utf8_chunks().map(mask).collect();
    let tree = grammar::parse_tree(&masked);
    let mut code = tree.leaves().filter(|leaf| leaf.kind() != NodeKind::Skip);
    if code.all(|leaf| leaf.text().as_bytes() == &bytes[leaf.span().range()]) {
        return Ok(tree.input().to_owned());
    }
    encoding::decode(bytes)
}

fn declared_encoding(name: &str, bytes: &[u8]) -> Result<String, String> {
    // The web's standard, which `encoding_rs` follows, reads Latin-1 and ASCII as Windows-1252.
    let latin_1 = || bytes.iter().map(|&byte| char::from(byte)).collect();
    let is_latin_1 = ["latin-1", "iso-8859-1", "iso-latin-1", "latin1", "iso8859-1", "latin", "l1"];
    let code_page = name.trim_start_matches("cp").trim_start_matches("ibm").parse().ok();
    let text = if is_latin_1.iter().any(|base| is_variant_of(name, base)) {
        Some(latin_1())
    } else if ["ascii", "us-ascii", "646"].contains(&name) {
        bytes.is_ascii().then(latin_1)
    } else if let Some(table) = code_page.and_then(|number| DECODING_TABLE_CP_MAP.get(&number)) {
        table.decode_string_checked(bytes)
    } else {
        let encoding = web_encoding(name).ok_or_else(|| format!("the encoding `{name}` is unknown"))?;
        encoding.decode_without_bom_handling_and_without_replacement(bytes).map(String::from)
    };
    text.ok_or_else(|| format!("the file is not in `{name}`, the encoding that it declares"))
}

fn web_encoding(name: &str) -> Option<&'static Encoding> {
    let label = match name {
        "u8" | "utf" => "utf-8",
        "cp932" | "shiftjis" => "shift_jis",
        "cp936" | "euc-cn" => "gbk",
        "cp949" | "euckr" | "uhc" => "euc-kr",
        "cp950" | "big5hkscs" => "big5",
        "eucjp" | "ujis" => "euc-jp",
        "iso2022-jp" => "iso-2022-jp",
        "latin9" => "iso-8859-15",
        "mac-roman" | "macroman" => "macintosh",
        "mac-cyrillic" => "x-mac-cyrillic",
        other => other,
    };
    let spellings = [label.to_owned(), label.replace('-', ""), label.replace("iso8859", "iso-8859")];
    spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
}
