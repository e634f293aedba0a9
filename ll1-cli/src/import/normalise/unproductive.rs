//! Rules that derive no sentence.

use crate::diagnostic::Diagnostic;
use crate::import::expr::Expr;
use crate::import::model::{Grammar, definitions, passable};

pub fn remove(grammar: &mut Grammar) -> Result<(), Diagnostic> {
    let indices = grammar.rule_indices();
    let productive = passable(
        definitions(&grammar.rules),
        &|leaf| !matches!(leaf, Expr::Name(name) if indices.contains_key(name)),
    );
    if let Some(start) = grammar.rules.first().filter(|start| !productive.contains(&start.name)) {
        let message = format!("the language is empty: no derivation from `{}` ever ends", start.name);
        return Err(Diagnostic::error(start.place.clone(), message));
    }
    for rule in grammar.rules.extract_if(.., |rule| !productive.contains(&rule.name)).collect::<Vec<_>>() {
        let what = format!("`{}`, which derives no sentence, and the alternatives that need it", rule.name);
        grammar.warn(&rule.place, format!("left out: {what}"));
        grammar.footer.push(format!("Left out: {what}, at {}", rule.place));
    }
    let is_lost = |name: &String| indices.contains_key(name) && !productive.contains(name);
    for rule in &mut grammar.rules {
        rule.node.take_if(|node| is_lost(node));
        rule.replace(&mut |part| {
            if matches!(&part, Expr::Name(name) if is_lost(name)) { Expr::NEVER } else { part }
        });
        for alternative in rule.alternatives.extract_if(.., |alternative| alternative.body == Expr::NEVER) {
            rule.comments.after.extend(alternative.comments);
        }
    }
    Ok(())
}
