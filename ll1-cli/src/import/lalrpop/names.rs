//! Names for rules, tokens and variables that clash with nothing in the file.

use super::code::words;
use crate::import::identifier::identifier;
use crate::import::model::Names;
use crate::import::print::names::binding;
use ll1_codegen::parse_function;
use std::collections::BTreeSet;

/// In bytes. The name of a macro's use gets no further words beyond it.
const MAX_LENGTH: usize = 60;

pub struct Namer<'a> {
    /// All of the file's.
    words: BTreeSet<&'a str>,
    /// No word ends with `_` and this.
    number: usize,
    symbols: Names,
    functions: BTreeSet<String>,
}

impl<'a> Namer<'a> {
    pub fn new(text: &'a str) -> Self {
        let functions = ["parse_tree", "parse_recovering"].map(String::from).into();
        let taken = BTreeSet::<usize>::from_iter(
            words(text).filter_map(|word| word.rsplit_once('_')?.1.parse().ok()),
        );
        let number = (1..=taken.len()).find(|number| !taken.contains(number)).unwrap_or(taken.len() + 1);
        Self { words: words(text).collect(), number, symbols: Names::default(), functions }
    }

    /// For a variable or an item of Rust.
    pub fn unused(&self, wanted: &str) -> String {
        if self.words.contains(wanted) { format!("{wanted}_{}", self.number) } else { wanted.to_owned() }
    }

    /// For a rule or a token.
    pub fn symbol(&mut self, wanted: &str) -> String {
        let name = identifier(wanted);
        let is_taken = binding(&name).as_ref() != Some(&name) || name == "error";
        self.symbols.fresh(&if is_taken { name + "_" } else { name })
    }

    /// The function of a `pub` rule must hide none that an action calls.
    pub fn rule(
        &mut self,
        written: &str,
        arguments: impl Iterator<Item = String>,
        is_public: bool,
    ) -> String {
        let mut wanted = written.to_owned();
        for argument in arguments {
            if wanted.len() + argument.len() < MAX_LENGTH {
                wanted.extend(["_", &argument]);
            }
        }
        let mut name = self.symbol(&wanted);
        while is_public && !self.take_function(parse_function(&name)) {
            name = self.symbol(&format!("{wanted}Rule"));
        }
        name
    }

    fn take_function(&mut self, name: String) -> bool {
        !self.words.contains(&*name) && self.functions.insert(name)
    }
}
