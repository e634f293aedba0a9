//! Prints the macro's items as source text that means the same, and that compiles wherever they do.

use crate::terminal::visible_lines;
use proc_macro2::{Delimiter, Group, Literal, TokenStream, TokenTree};

/// The compiler does not lint a macro's own code, and `cargo fmt` must not make the file stale. They stand on
/// each item, since `include!` takes no inner attribute.
const ATTRIBUTES: &str = "#[rustfmt::skip]\n\
    #[allow(unused, unused_qualifications, single_use_lifetimes, nonstandard_style, unreachable_pub)]\n\
    #[allow(impl_trait_redundant_captures, private_interfaces, clippy::all, clippy::pedantic, clippy::nursery)]\n";
/// Characters in each line of a table.
const TABLE_WIDTH: usize = 80;
/// Operators and brackets in one type or expression of the user's. Formatting recurses on them.
const MAX_DEPTH: usize = 2048;

/// Formats the items, unless one is too deep for that.
pub fn print(items: TokenStream) -> syn::Result<String> {
    let texts = if is_too_deep(items.clone(), 0) {
        unformatted(printable(items))
    } else {
        formatted(printable(items))?
    };
    Ok(texts.iter().map(|text| format!("{ATTRIBUTES}{text}")).collect::<Vec<_>>().join("\n"))
}

fn formatted(items: TokenStream) -> syn::Result<Vec<String>> {
    let mut file: syn::File = syn::parse2(items)
        .map_err(|error| syn::Error::new(error.span(), format!("this is not valid Rust: {error}")))?;
    let texts = std::mem::take(&mut file.items).into_iter().map(|item| {
        file.items = vec![item];
        prettyplease::unparse(&file)
    });
    Ok(texts.collect())
}

/// Each item as a plain row of tokens. This recurses only on brackets, which a file has a limit on.
fn unformatted(items: TokenStream) -> Vec<String> {
    const STARTS: [&str; 11] =
        ["#", "const", "enum", "fn", "impl", "mod", "pub", "static", "struct", "type", "use"];
    let is_one_item = |last: &TokenTree, next: &TokenTree| match last {
        TokenTree::Punct(sign) => sign.as_char() != ';',
        TokenTree::Group(block) if block.delimiter() == Delimiter::Brace => {
            !STARTS.contains(&next.to_string().as_str())
        }
        _ => true,
    };
    let tokens = Vec::from_iter(items);
    tokens.chunk_by(is_one_item).map(|item| format!("{}\n", TokenStream::from_iter(item.to_vec()))).collect()
}

/// Bounds the depth of the syntax tree without building it. Rust nests without brackets too, as in `Vec<Vec<…`,
/// `&&…` or `a + a + …`, but each level takes an operator, and none goes past the end of a statement or an element.
fn is_too_deep(tokens: TokenStream, outer: usize) -> bool {
    const OPERATORS: [&str; 8] = ["as", "become", "break", "dyn", "if", "impl", "return", "yield"];
    // Inside `<…>` and after the `|` of a closure, a comma ends nothing.
    let (mut depth, mut open_angles, mut has_bar, mut previous) = (outer, 0_usize, false, None);
    for token in tokens {
        let sign = if let TokenTree::Punct(sign) = &token { Some(sign.as_char()) } else { None };
        let is_level = match (previous, sign) {
            (_, Some(';')) | (Some('='), Some('>')) => {
                (depth, open_angles, has_bar) = (outer, 0, false);
                false
            }
            (_, Some(',')) if open_angles == 0 && !has_bar => {
                depth = outer;
                false
            }
            (_, Some('#' | ',')) | (Some('#'), None) | (Some('-'), Some('>')) => false,
            (_, Some(sign)) => {
                open_angles =
                    (open_angles + usize::from(sign == '<')).saturating_sub(usize::from(sign == '>'));
                has_bar |= sign == '|';
                true
            }
            (_, None) => match &token {
                TokenTree::Ident(name) => OPERATORS.iter().any(|operator| name == operator),
                other => matches!(other, TokenTree::Group(group) if group.delimiter() != Delimiter::Brace),
            },
        };
        // What the macro wrote has no place in the file. Its long rows, such as patterns of tokens, are flat.
        depth += usize::from(is_level && !token.span().byte_range().is_empty());
        if depth > MAX_DEPTH || matches!(token, TokenTree::Group(group) if is_too_deep(group.stream(), depth))
        {
            return true;
        }
        previous = sign;
    }
    false
}

fn printable(tokens: TokenStream) -> TokenStream {
    let convert = |token| match token {
        TokenTree::Group(group) => {
            let inside = escaped_doc(&group).unwrap_or_else(|| printable(group.stream()));
            let mut converted = Group::new(group.delimiter(), inside);
            converted.set_span(group.span());
            converted.into()
        }
        TokenTree::Literal(literal) => match syn::Lit::new(literal.clone()) {
            syn::Lit::ByteStr(table) if literal.to_string().len() > TABLE_WIDTH => {
                wrapped_table(&table.value()).into()
            }
            _ => TokenTree::Literal(literal),
        },
        other => other,
    };
    tokens.into_iter().map(convert).collect()
}

/// `[doc = "…"]` is printed as a comment, which has no escapes. A call of `concat!` stays as it is.
fn escaped_doc(attribute: &Group) -> Option<TokenStream> {
    let tokens: Vec<TokenTree> = attribute.stream().into_iter().take(4).collect();
    let [TokenTree::Ident(name), TokenTree::Punct(sign), TokenTree::Literal(text)] = &tokens[..] else {
        return None;
    };
    let syn::Lit::Str(text) = syn::Lit::new(text.clone()) else { return None };
    let is_doc = attribute.delimiter() == Delimiter::Bracket && name == "doc" && sign.as_char() == '=';
    // rustc refuses a carriage return in a comment, and the characters that turn text around.
    (is_doc && visible_lines(&text.value()) != text.value())
        .then(|| format!("doc = ::core::concat!({:?})", text.value()).parse().expect("the text is escaped"))
}

/// Breaks a long byte string into lines. A backslash at a line's end hides the break and the blanks after it.
fn wrapped_table(bytes: &[u8]) -> Literal {
    let (mut text, mut width) = ("b\"".to_owned(), TABLE_WIDTH);
    for &byte in bytes {
        if width >= TABLE_WIDTH {
            text += "\\\n        ";
            width = 0;
        }
        let escaped = match byte {
            0 => "\\0".to_owned(),
            b' ' | b'0'..=b'7' => format!("\\x{byte:02x}"),
            _ => byte.escape_ascii().to_string(),
        };
        text += &escaped;
        width += escaped.len();
    }
    (text + "\"").parse().expect("every byte is escaped")
}
