//! All that the table-driven parser knows of a grammar.

use super::open_cells::NewGll;
use crate::LexerTable;
use crate::format::{ParseTable, SECTIONS};
use crate::source::{NewLayout, NewStateful};
use core::ops::Deref;

/// A grammar's predictive table and its lexer.
///
/// The code for indentation, for modes and state, and for open cells is reached only from here, so other grammars do not link it.
#[derive(Clone, Copy, Debug)]
pub struct RawTable<'a> {
    /// The lexer.
    pub lexer: LexerTable<'a>,
    parse: ParseTable<'a>,
    pub(crate) layout: Option<NewLayout>,
    pub(crate) stateful: Option<NewStateful>,
    pub(crate) gll: Option<NewGll>,
}

impl<'a> RawTable<'a> {
    /// Puts together what `compile::encode` made.
    pub const fn new(
        lexer: LexerTable<'a>,
        user_rules: u16,
        lookahead: u16,
        text: &'a str,
        sections: [&'a [u8]; SECTIONS],
    ) -> Self {
        Self {
            lexer,
            parse: ParseTable::new(user_rules, lookahead, text, sections),
            layout: None,
            stateful: None,
            gll: None,
        }
    }

    /// The same table, able to apply the layout of its lexer.
    pub const fn with_layout(self, layout: NewLayout) -> Self {
        Self { layout: Some(layout), ..self }
    }

    /// The same table, able to apply the modes of its lexer and the user's state.
    pub const fn with_stateful(self, stateful: NewStateful) -> Self {
        Self { stateful: Some(stateful), ..self }
    }

    /// The same table, able to run its open cells.
    pub const fn with_gll(self, gll: NewGll) -> Self {
        Self { gll: Some(gll), ..self }
    }
}

impl<'a> Deref for RawTable<'a> {
    type Target = ParseTable<'a>;

    #[inline(always)]
    fn deref(&self) -> &ParseTable<'a> {
        &self.parse
    }
}
