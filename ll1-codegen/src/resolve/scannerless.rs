//! `#![scannerless]`, and the attributes that it cannot go with.

use crate::parse::Attributes;
use crate::report::Diagnostics;
use ll1_core::compile::{Spec, automaton};

pub(super) fn apply(attributes: &Attributes, spec: &mut Spec, diagnostics: &mut Diagnostics) {
    let Some(extent) = attributes.scannerless else { return };
    let needs_lexer = [
        (
            attributes.indentation.is_some(),
            "indentation",
            "it counts brackets and lines in one sequence of tokens",
        ),
        (attributes.partial.is_some(), "partial", "it finds the end of a value in one sequence of tokens"),
    ];
    for (_, name, reason) in needs_lexer.into_iter().filter(|&(is_given, ..)| is_given) {
        let message = format!(
            "`#![scannerless]` cannot be used with `#![{name}]`: {reason}\n\
             help: `#![contextual]` with `#![general]` settles most overlaps too"
        );
        diagnostics.error(extent, message);
    }
    if !spec.is_stateful() {
        automaton::make_scannerless(spec);
    }
}
