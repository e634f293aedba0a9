//! Seeded random grammars, and every short input.

pub use crate::seeded::Random;
use ll1_core::{Grammar, TerminalId};

impl Random {
    /// Between `least` and `most` parts, joined.
    fn several(
        &mut self,
        least: usize,
        most: usize,
        joint: &str,
        mut part: impl FnMut(&mut Self) -> String,
    ) -> String {
        let count = least + self.below(most - least + 1);
        (0..count).map(|_| part(self)).collect::<Vec<_>>().join(joint)
    }

    /// Plain BNF that is thick with empty rules and cycles.
    pub fn tangled_grammar(&mut self) -> String {
        let rules = &["A", "B", "C", "D"][..1 + self.below(4)];
        let symbols = [rules, &["a", "b"]].concat();
        let body = |random: &mut Self| random.several(0, 3, " ", |random| random.pick(&symbols).to_owned());
        rules.iter().map(|rule| format!("{rule} -> {}\n", self.several(1, 3, " | ", body))).collect()
    }

    /// EBNF over few terminals, so that common prefixes and left recursion are frequent.
    pub fn ebnf_grammar(&mut self) -> String {
        let rules = &["A", "B", "C", "D"][..1 + self.below(4)];
        let rule = |&name| {
            let lookahead = 1 + usize::from(self.below(8) == 0);
            let operators = match self.below(6) {
                0 => self.operators(name, rules),
                _ => String::new(),
            };
            format!("#[lookahead({lookahead})] {name} -> {operators}{};\n", self.alternatives(rules, 0))
        };
        format!("#![rewrite] token b => {{}};\n{}", rules.iter().map(rule).collect::<String>())
    }

    /// The same with `#[prefer]`, a soft keyword, and operators of every shape but `#[nonassoc]`.
    pub fn grammar_with_every_feature(&mut self) -> String {
        let rules = &["A", "B", "C"][..1 + self.below(3)];
        let shapes = [
            "#[left(1)] _ p _",
            "#[left(1)] _ a _",
            "#[right(2)] _ p p _",
            "#[left(3)] _ _",
            "#[left(3)] _ c? _",
            "#[prefix(2)] p _",
            "#[prefix(4)] (B) _",
            "#[postfix(0)] _ a",
            "#[postfix(5)] _ c _ d",
        ];
        let mut text = format!("#![rewrite] {} token b => {{}};\n", self.pick(&["", "", "#[soft(\"d\")]"]));
        for name in rules {
            let count = self.pick(&[0, 0, 0, 1, 2, 3]);
            let operators = self.several(count, count, "", |it| {
                it.pick(&shapes).replace('B', rules[rules.len() - 1]).replace('_', name) + " | "
            });
            let alternatives = operators + &self.alternatives(rules, 0);
            let marks = ["", "", "", "#[prefer] "];
            let marked: String =
                alternatives.split_inclusive("| ").map(|part| self.pick(&marks).to_owned() + part).collect();
            text += &format!("{name} -> {marked};\n");
        }
        text
    }

    fn operators(&mut self, name: &str, rules: &[&str]) -> String {
        let mut symbols = || {
            self.pick(&["p", "q"]).to_owned() + " " + &self.several(0, 1, "", |random| random.item(rules, 1))
        };
        let (first, second, prefix) = (symbols(), symbols(), symbols());
        let prefix =
            if self.below(2) == 0 { format!("#[prefix(3)] {prefix} {name} | ") } else { String::new() };
        let second_mark = self.pick(&["left(1)", "right(2)"]);
        format!("#[left(1)] {name} {first} {name} | #[{second_mark}] {name} {second} {name} | {prefix}")
    }

    fn alternatives(&mut self, rules: &[&str], depth: usize) -> String {
        self.several(1, 3 - depth.min(1), " | ", |random| {
            let least = usize::from(random.below(6) > 0);
            random.several(least, 3, " ", |random| random.item(rules, depth))
        })
    }

    fn item(&mut self, rules: &[&str], depth: usize) -> String {
        let atom = match self.below(12) {
            0 if depth < 2 => format!("({})", self.alternatives(rules, depth + 1)),
            1..=4 => self.pick(rules).to_owned(),
            _ => self.pick(&["a", "b", "c", "d"]).to_owned(),
        };
        let operators = ["?", "*", "+", " ** c", " ++ c", " ** c?", " ++ (c | d)?"];
        atom + operators.get(self.below(6 * operators.len())).unwrap_or(&"")
    }
}

/// Every row of the grammar's terminals, up to this length.
pub fn inputs(grammar: &Grammar, longest: usize) -> Vec<Vec<TerminalId>> {
    let mut inputs = vec![Vec::new()];
    let mut done = 0;
    while let Some(input) = inputs.get(done).filter(|input| input.len() < longest).cloned() {
        inputs.extend(grammar.terminals().skip(1).map(|terminal| [&input[..], &[terminal]].concat()));
        done += 1;
    }
    inputs
}
