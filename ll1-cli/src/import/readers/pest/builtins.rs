//! The rules that pest defines itself.

use crate::import::class::Class;
use crate::import::expr::Expr;

/// Nothing for `SOI` and the stack, which no expression stands for.
pub fn builtin(name: &str) -> Option<Expr> {
    let ranges: &[_] = match name {
        "ANY" => return Some(Expr::Class(Class::any())),
        "EOI" => return Some(Expr::End),
        "NEWLINE" => return Some(Expr::choice(["\n", "\r\n", "\r"].map(|it| Expr::Literal(it.into())))),
        "ASCII_DIGIT" => &[('0', '9')],
        "ASCII_NONZERO_DIGIT" => &[('1', '9')],
        "ASCII_BIN_DIGIT" => &[('0', '1')],
        "ASCII_OCT_DIGIT" => &[('0', '7')],
        "ASCII_HEX_DIGIT" => &[('0', '9'), ('a', 'f'), ('A', 'F')],
        "ASCII_ALPHA_LOWER" => &[('a', 'z')],
        "ASCII_ALPHA_UPPER" => &[('A', 'Z')],
        "ASCII_ALPHA" => &[('a', 'z'), ('A', 'Z')],
        "ASCII_ALPHANUMERIC" => &[('a', 'z'), ('A', 'Z'), ('0', '9')],
        "ASCII" => &[('\0', '\x7f')],
        // No text holds one.
        "SURROGATE" => return Some(Expr::NEVER),
        _ => return property(name),
    };
    Some(Expr::Class(Class { ranges: ranges.to_vec(), ..Class::default() }))
}

/// A general category, a script or a binary property. Their short names are none of pest's.
fn property(name: &str) -> Option<Expr> {
    let property = format!(r"\p{{{name}}}");
    let is_known = name.len() > 2 || name == "YI";
    (is_known && name == name.to_uppercase() && regex_syntax::parse(&property).is_ok())
        .then(|| Expr::Class(Class { properties: vec![property], ..Class::default() }))
}
