//! The message of an error at a token of the layout, or where only an `INDENT` can stand.

use super::{DEDENT, Filter, INDENT, MISINDENTED, NEWLINE};
use crate::error::{Expectation, Locator};
use crate::format::Names;
use crate::source::Position;
use crate::{Error, ErrorKind, Span, Token};
use alloc::format;

pub(super) fn describe(
    filter: &mut Filter<'_>,
    Position { offset, layout: mut state }: Position,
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
        return Some(locator.syntax_error(names, Token { kind: 0, ..cause }, false, expected));
    }
    let needs_block = matches!(expected, [only] if only.terminal == INDENT);
    // With no text to quote, the message ends with the name of the terminal.
    let error =
        locator.syntax_error(names, Token { kind: found.kind, end: cause.start, ..cause }, false, expected);
    let with_found =
        |name: &str| [error.message().trim_end_matches(names.in_message(found.kind)), name].concat();
    if let Some(blank) = filter.foreign_blank(found.start).filter(|_| found.kind == MISINDENTED) {
        let code = u32::from(blank);
        let message = format!(
            "bad indentation: U+{code:04X} is white space, but only blanks and tabs can indent a line"
        );
        let span = Span::new(found.start, found.start + blank.len_utf8());
        return Some(error.with_message(ErrorKind::BadIndentation, span, message));
    }
    let message = match found.kind {
        MISINDENTED => {
            let (line, block) =
                (filter.text(state.level), filter.text(filter.levels.get(state.level).parent));
            match block.starts_with(line) {
                true => "bad indentation: it matches no open block".into(),
                false => "bad indentation: its tabs and blanks differ from those of the lines above".into(),
            }
        }
        INDENT => "unexpected indentation: no block starts here".into(),
        NEWLINE => with_found("end of line"),
        _ if needs_block && found.kind != 0 => "missing indentation: a block must start here".into(),
        DEDENT => with_found("less indentation, which ends the block"),
        _ => return None,
    };
    let kind = if found.kind == NEWLINE { error.kind() } else { ErrorKind::BadIndentation };
    Some(error.with_message(kind, Span::new(cause.start, cause.end), message))
}
