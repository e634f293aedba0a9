//! Names that nothing defines.

use super::resolver::Resolver;
use super::{Definition, bindings, placeholder};
use crate::model::TerminalCode;
use crate::parse::{self, Confidence, quote_it, unraw};
use crate::report::nearest;
use ll1_core::TerminalId;
use proc_macro2::{Group, Ident};

/// After so many unknown names, no more near ones are looked for: each search reads every name.
const MAX_SUGGESTIONS: usize = 50;

impl Resolver<'_, '_> {
    /// Reports a name at its first use, and gives its placeholder. `action` is the nearest one.
    pub(super) fn unknown_name(
        &mut self,
        name: &Ident,
        confidence: Confidence,
        action: Option<&Group>,
    ) -> Definition {
        let text = unraw(name);
        if let Some(&id) = self.unknown.get(&text) {
            self.placeholder_uses += 1;
            return Definition::Terminal(id);
        }
        let id = self.new_placeholder(name);
        if confidence != Confidence::Guessed && !self.syntax.skipped_words.contains(&text) {
            self.diagnostics.error(name.span(), self.unknown_message(name, action));
            self.unknown.insert(text, id);
        }
        Definition::Terminal(id)
    }

    /// A terminal that stands for one wrong use of a name.
    pub(super) fn new_placeholder(&mut self, name: &Ident) -> TerminalId {
        self.placeholder_uses += 1;
        let id = self.add_terminal(placeholder(&unraw(name)), TerminalCode::plain(name.span()));
        self.resolved.placeholders.insert(id);
        self.resolved.unknown_types.terminals.push(id);
        id
    }

    fn unknown_message(&self, name: &Ident, action: Option<&Group>) -> String {
        let text = unraw(name);
        if name == "error" {
            return "`error` must be a whole alternative of a rule\nhelp: write `Rule -> … | error => { … };`".into();
        }
        if name == "epsilon" || name == "ε" {
            return format!("`{name}` matches nothing, so it takes no binding and no operator");
        }
        if name == "GLUED" || name == "LINE_BREAK" {
            return format!(
                "`{name}` is a test, so it cannot be an argument\nhelp: pass a rule that holds it"
            );
        }
        if self.syntax.fragments.iter().any(|fragment| unraw(&fragment.name) == text) {
            return format!(
                "`{name}` is a fragment, which only patterns can use\nhelp: declare it with `token`"
            );
        }
        if let Some(message) = self.missing_arguments(name) {
            return message;
        }
        let mut message = format!("there is no rule or token named `{name}`");
        if ["EOF", "EOI"].contains(&text.to_uppercase().as_str()) {
            return message
                + "\nhelp: the end of input is implied, since a parser must use all its input: remove this";
        }
        if let Some(help) = parse::peg::built_in(&text) {
            return format!("{message}\n{help}");
        }
        let candidates = self.names.keys().chain(self.templates.indices.keys()).map(String::as_str).chain([
            "epsilon",
            "error",
            "GLUED",
            "LINE_BREAK",
        ]);
        let meant = (self.unknown.len() < MAX_SUGGESTIONS).then(|| nearest(&text, candidates)).flatten();
        if let Some(meant) = meant {
            message += &format!("\nhelp: did you mean `{meant}`?");
        }
        if !text.starts_with(char::is_uppercase) {
            if action.is_some_and(|action| bindings::variables(action).contains(name)) {
                message += &format!("\nhelp: to bind the symbol after it, write `{name}:`");
            }
            message += &format!("\n{}", quote_it(&text));
        } else if meant.is_none() {
            message += &format!(
                "\nhelp: define it as a rule, `{name} -> …;`, or as a token, `token {name} = r\"…\";`"
            );
        }
        message
    }
}
