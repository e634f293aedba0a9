//! The skipped text between two values of a stream.

use super::watch::{Sighting, Watch};
use crate::lexer::{GrowingLexer, Memory};
use crate::token::NEWLINE;
use crate::{RawInput, RawTable, SKIP};
use core::ops::Range;

/// What the input starts with, before a value.
pub(super) enum LeadIn {
    /// Text that no parser sees, up to this offset. Under `#![indentation]` it is a whole line.
    Blank(usize),
    Value,
    Open {
        needed: usize,
    },
}

/// Reads from the start of `allowed`, or from where `watch` stopped. With `is_final`, the stream ends with `window`.
pub(super) fn lead_in(
    table: &RawTable<'_>,
    rule: u16,
    watch: &mut Option<Watch>,
    window: RawInput<'_>,
    (is_final, allowed): (bool, Range<usize>),
    memory: &mut Memory,
) -> LeadIn {
    let (has_layout, valid_set) = (table.lexer.layout.is_some(), table.rule(rule).valid_set);
    let mut lexer = GrowingLexer::new(&table.lexer, window, false, memory);
    let watch = watch.get_or_insert_with(|| Watch {
        lexeme: lexer.start(allowed.start, valid_set),
        skips_newlines: has_layout,
        kinds_that_matter: None,
    });
    loop {
        match watch.step(&mut lexer) {
            Sighting::Blank(token) if has_layout && token.kind == SKIP => {}
            Sighting::Blank(token) => break LeadIn::Blank(token.end),
            Sighting::News => break LeadIn::Value,
            Sighting::Nothing if is_final && watch.lexeme.needed <= allowed.end => {
                let is_blank = |kind| kind == SKIP || kind == 0 || has_layout && kind == NEWLINE;
                lexer.finish();
                break match lexer.scan(watch.lexeme.position, valid_set) {
                    Ok(token) if token.end == allowed.start => LeadIn::Open { needed: 0 },
                    Ok(token) if is_blank(token.kind) && (!has_layout || token.end == window.len()) => {
                        LeadIn::Blank(token.end)
                    }
                    _ => LeadIn::Value,
                };
            }
            Sighting::Nothing => break LeadIn::Open { needed: watch.lexeme.needed },
        }
    }
}
