//! Which parse functions a grammar has, and their names.

use crate::model::Model;
use crate::report::Diagnostics;
use ll1_core::RuleId;
use std::collections::HashMap;

/// A public function that parses a rule.
pub struct EntryPoint {
    pub rule: RuleId,
    pub name: String,
    pub kind: EntryKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EntryKind {
    /// Like `parse`.
    Whole,
    /// `parse_recovering`.
    Recovering,
    /// Like `parse_partial`.
    Partial,
    /// Like `parse_next`.
    Next,
}

/// `parse`, `parse_<rule>` for each `pub` rule, and `parse_recovering` if there is an `error` alternative. With
/// `#![partial]`, the first two have variants whose names end in `_partial` and `_next`.
pub fn list(model: &Model, diagnostics: &mut Diagnostics) -> Vec<EntryPoint> {
    let kinds = [("", EntryKind::Whole), ("_partial", EntryKind::Partial), ("_next", EntryKind::Next)];
    let functions = |rule: usize, stem: &str| -> Vec<EntryPoint> {
        let function =
            |&(suffix, kind)| EntryPoint { rule: RuleId::new(rule), name: format!("{stem}{suffix}"), kind };
        kinds.iter().take(if model.is_partial { kinds.len() } else { 1 }).map(function).collect()
    };
    let mut entries = functions(0, "parse");
    if model.rules.iter().any(|rule| rule.error_alternative.is_some()) {
        let name = "parse_recovering".to_owned();
        entries.push(EntryPoint { rule: RuleId::new(0), name, kind: EntryKind::Recovering });
    }
    let names = entries.iter().map(|entry| entry.name.clone()).chain(["parse_tree".to_owned()]);
    let mut taken: HashMap<String, Option<&String>> = names.map(|name| (name, None)).collect();
    for (index, spec) in model.spec.rules.iter().enumerate().filter(|(_, spec)| spec.is_public) {
        let rule = &spec.name;
        let own = functions(index, &parse_function(rule));
        match own.iter().find_map(|entry| taken.get_key_value(&entry.name)) {
            None => {
                taken.extend(own.iter().map(|entry| (entry.name.clone(), Some(rule))));
                entries.extend(own);
            }
            Some((name, other)) => {
                let owner =
                    other.map_or("the grammar has anyway".to_owned(), |other| format!("`pub {other}` has"));
                let message =
                    format!("`pub {rule}` needs the name `{name}`, which {owner}\nhelp: rename the rule");
                diagnostics.error(model.rules[index].span, message);
            }
        }
    }
    entries
}

/// `parse_` and the name of a rule in snake case.
pub fn parse_function(rule: &str) -> String {
    format!("parse_{}", snake_case(rule))
}

/// `IfStmt` as `if_stmt`, with no underscore at the start.
pub fn snake_case(text: &str) -> String {
    let letters: Vec<char> = text.chars().collect();
    let mut name = String::new();
    for (index, letter) in letters.iter().enumerate() {
        let follows_capital = index > 0 && letters[index - 1].is_uppercase();
        let leads_small = letters.get(index + 1).is_some_and(|next| next.is_lowercase());
        let starts_word = *letter == '_' || letter.is_uppercase() && (!follows_capital || leads_small);
        if starts_word && !name.is_empty() && !name.ends_with('_') {
            name.push('_');
        }
        name.extend(letter.to_lowercase().filter(|&letter| letter != '_'));
    }
    name
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn functions_are_in_snake_case() {
        let names =
            ["Expr", "IfStmt", "JSONValue", "if_stmt", "If_Stmt", "Utf8Text", "NUM", "_Hidden", "Größe"];
        let expected =
            ["expr", "if_stmt", "json_value", "if_stmt", "if_stmt", "utf8_text", "num", "hidden", "größe"];
        assert_eq!(names.map(parse_function), expected.map(|name| format!("parse_{name}")));
    }
}
