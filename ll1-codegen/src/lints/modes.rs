//! Tokens that a rule asks for in a mode that lacks them.

use crate::report::{Diagnostic, Diagnostics};
use crate::resolve::Resolved;
use ll1_core::compile::{ModeId, lower};
use ll1_core::explain::Place;
use std::collections::HashSet;

pub fn check_modes(resolved: &Resolved<'_>, diagnostics: &mut Diagnostics) {
    let (spec, mut blamed) = (&resolved.model.spec, HashSet::new());
    if spec.mode_count() == 1 || spec.lexer.allows_all {
        return;
    }
    let name = |mode: &ModeId| mode.index().checked_sub(1).map_or("default", |it| &spec.lexer.modes[it]);
    for fault in lower(spec).out_of_mode(spec).into_iter().filter(|it| blamed.insert(it.item)) {
        let (token, modes) =
            (spec.print_terminal(fault.terminal), Vec::from_iter(fault.modes.iter().map(name)));
        let message = format!(
            "{token} never matches here: the lexer is in the mode `{}`, which does not have it\n\
             help: declare it in that mode; a token can stand in several",
            modes.join("` or `")
        );
        let warning = Diagnostic::warning(resolved.places.of_part(Place::Item(fault.item)), message);
        diagnostics.warnings.push(("lexical_warning", warning));
    }
}
