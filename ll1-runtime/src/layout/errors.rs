//! The message of an error at a token of the layout, or where only an `INDENT` can stand.

use super::{DEDENT, Filter, INDENT, MISINDENTED, NEWLINE};
use crate::error::{Expectation, Locator};
use crate::format::Names;
use crate::source::Position;
use crate::{Error, ErrorKind, Span, Token};
use alloc::format;

pub(super) fn describe(
    filter: &mut Filter<'_>,
    Position { offset, layout: mut state, .. }: Position,
    mut lex: impl FnMut(usize) -> Token,
    names: &Names<'_>,
    expected: &[Expectation],
    locator: &mut Locator<'_>,
) -> Option<Error> {
    let found = filter.next(&mut state, offset, &mut lex);
    // A `DEDENT` is blamed on the line that causes it.
    let mut cause = found;
    while cause.kind == DEDENT {
        state.dedents = 0;
        cause = filter.next(&mut state, offset, &mut lex);
    }
    if cause.start == filter.input.len() && found.kind != 0 {
        return Some(locator.syntax_error(names, (Token { kind: 0, ..cause }, None), false, expected));
    }
    let needs_block = matches!(expected, [only] if only.terminal == INDENT);
    let name = if found.kind == NEWLINE { "end of line" } else { "less indentation, which ends the block" };
    let error =
        locator.syntax_error(names, (Token { kind: found.kind, ..cause }, Some(name)), false, expected);
    if let Some(blank) = filter.foreign_blank(found.start).filter(|_| found.kind == MISINDENTED) {
        let code = u32::from(blank);
        let message = format!(
            "bad indentation: U+{code:04X} is white space, but only blanks and tabs can indent a line"
        );
        let span = Span::new(found.start, found.start + blank.len_utf8());
        return Some(error.with_cause(ErrorKind::BadIndentation, span, Some(message)));
    }
    let message = match found.kind {
        MISINDENTED => {
            let (line, block) =
                (filter.text(state.level), filter.text(filter.levels.get(state.level).parent));
            Some(match block.starts_with(line) {
                true => "bad indentation: it matches no open block",
                false => "bad indentation: its tabs and blanks differ from those of the lines above",
            })
        }
        INDENT => Some("unexpected indentation: no block starts here"),
        NEWLINE => return Some(error),
        _ if needs_block && found.kind != 0 => Some("missing indentation: a block must start here"),
        DEDENT => None,
        _ => return None,
    };
    Some(error.with_cause(
        ErrorKind::BadIndentation,
        Span::new(cause.start, cause.end),
        message.map(Into::into),
    ))
}
