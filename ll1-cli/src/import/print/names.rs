//! Names that Rust and the notation can take.

use crate::import::identifier::identifier;
use crate::import::model::{Grammar, Names};
use std::collections::BTreeMap;

/// Rust's keywords, of any edition, that can be raw identifiers.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final \
    fn for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try \
    type typeof unsafe unsized use virtual where while yield";
/// Those that cannot, and the words of the notation that an imported grammar may need.
const TAKEN: [&str; 10] =
    ["_", "crate", "self", "Self", "super", "epsilon", "EOF", "token", "skip", "fragment"];

fn raw_if_keyword(name: &str) -> String {
    if KEYWORDS.split(' ').any(|keyword| keyword == name) { format!("r#{name}") } else { name.to_owned() }
}

/// A label as a binding, unless it cannot be a variable.
pub fn binding(label: &str) -> Option<String> {
    (identifier(label) == label && !TAKEN.contains(&label) && !label.starts_with("__"))
        .then(|| raw_if_keyword(label))
}

/// The name of a mode, where none is the default one.
pub fn mode(name: Option<&String>) -> String {
    match name.map(|name| identifier(name)) {
        None => "default".to_owned(),
        Some(name) if name == "default" || TAKEN.contains(&&*name) => name + "_",
        Some(name) => raw_if_keyword(&name),
    }
}

/// For the names that had to change.
pub struct Identifiers(BTreeMap<String, String>);

impl Identifiers {
    pub fn new(grammar: &Grammar) -> Self {
        let all =
            grammar.rules.iter().map(|rule| &rule.name).chain(grammar.lexemes.iter().map(|it| &it.name));
        let (kept, changed): (Vec<_>, Vec<_>) =
            all.partition(|name| identifier(name) == **name && !TAKEN.contains(&name.as_str()));
        let mut taken = Names::default();
        for name in kept {
            taken.fresh(name);
        }
        let rename = |name: &String| {
            let wanted = identifier(name);
            (name.clone(), taken.fresh(&if TAKEN.contains(&&*wanted) { wanted + "_" } else { wanted }))
        };
        Self(changed.into_iter().map(rename).collect())
    }

    /// As it stands in a pattern, and as the parser gives it.
    pub fn plain<'a>(&'a self, name: &'a str) -> &'a str {
        self.0.get(name).map_or(name, String::as_str)
    }

    /// As it stands in a declaration or a rule.
    pub fn symbol(&self, name: &str) -> String {
        raw_if_keyword(self.plain(name))
    }
}
