//! The textbook notation, for those who go on to patterns and actions.

use crate::import::expr::Expr;
use crate::import::model::{Alternative, Grammar, Rule};
use crate::source::{Place, SourceFile};
use ll1_core::Symbol;
use ll1_core::textbook::Located;
use std::rc::Rc;

pub fn convert(source: &Rc<SourceFile>, Located { grammar, heads, .. }: &Located) -> Grammar {
    let symbol = |symbol| match symbol {
        Symbol::Terminal(terminal) => Expr::Literal(grammar.terminal_name(terminal).to_owned()),
        Symbol::Rule(rule) => Expr::Name(grammar.rule_name(rule).to_owned()),
        Symbol::Action(_) => Expr::EMPTY,
    };
    let mut rules = Vec::new();
    for (id, head) in grammar.rules().zip(heads) {
        let mut rule =
            Rule::new(grammar.rule_name(id).to_owned(), Place::new(source, head.range()), Expr::NEVER);
        rule.alternatives.extend(grammar.alternatives(id).iter().map(|production| Alternative {
            is_preferred: production.preferred,
            ..Alternative::new(Expr::sequence(production.symbols().map(symbol)))
        }));
        rules.push(rule);
    }
    let comments = source.text.lines().filter_map(|line| line.trim_start().strip_prefix("//"));
    Grammar { header: comments.map(|line| line.trim().to_owned()).collect(), rules, ..Grammar::default() }
}
