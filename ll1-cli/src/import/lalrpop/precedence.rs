//! Gives each level of `#[precedence]` a rule, as lalrpop does. The loosest keeps the name.

use super::syntax::{Alternative, Binding, Conditions, Item, Rule, Side, Symbol};
use crate::diagnostic::Diagnostic;
use crate::import::limits::check_declarations;
use crate::import::model::Names;
use std::collections::BTreeMap;

pub fn expand(rules: Vec<Rule>) -> Result<Vec<Rule>, Diagnostic> {
    let (mut names, mut expanded) = (Names::default(), Vec::new());
    rules.iter().for_each(|rule| drop(names.fresh(&rule.name)));
    for rule in rules {
        let is_marked = |it: &&Alternative<Symbol>| it.level.is_some() || it.side.is_some();
        match rule.alternatives.iter().find(is_marked) {
            None => expanded.push(rule),
            Some(marked) if rule.alternatives[0].level.is_none() => {
                let message = "the rule's first alternative needs a `#[precedence]` too";
                return Err(Diagnostic::error(marked.place.clone(), message));
            }
            Some(_) => expanded.extend(levels(rule, &mut names)?.into_iter().rev()),
        }
    }
    Ok(expanded)
}

fn levels(mut rule: Rule, names: &mut Names) -> Result<Vec<Rule>, Diagnostic> {
    let (mut levels, mut level, mut side) = (BTreeMap::<_, Vec<_>>::new(), 0, Side::All);
    for alternative in std::mem::take(&mut rule.alternatives) {
        side = alternative.side.or(alternative.level.map(|_| Side::All)).unwrap_or(side);
        level = alternative.level.unwrap_or(level);
        levels.entry(level).or_default().push((alternative, side));
    }
    check_declarations(levels.len(), &rule.place)?;
    let (count, comments) = (levels.len(), std::mem::take(&mut rule.comments));
    let mut rules: Vec<Rule> = Vec::new();
    for (level, members) in levels {
        let mut own = rule.clone();
        if rules.len() + 1 < count {
            (own.name, own.visibility) = (names.fresh(&format!("{}{level}", rule.name)), None);
        } else {
            own.comments.clone_from(&comments);
        }
        let tighter = rules.last().map(|rule| &rule.name);
        for (mut alternative, side) in members {
            let Some(tighter) = tighter.or((side == Side::All).then_some(&own.name)) else {
                return Err(Diagnostic::error(
                    alternative.place,
                    "the lowest level cannot have an `#[assoc]`",
                ));
            };
            let mut uses = Vec::new();
            alternative.items.iter_mut().for_each(|item| find(&mut item.symbol, &rule.name, &mut uses));
            let last = uses.len().saturating_sub(1);
            for (index, name) in uses.into_iter().enumerate() {
                let stays =
                    [(Side::All, index), (Side::Left, 0), (Side::Right, last)].contains(&(side, index));
                name.clone_from(if stays { &own.name } else { tighter });
            }
            own.alternatives.push(alternative);
        }
        own.alternatives.extend(tighter.map(|tighter| {
            let name = |name: &String, arguments| Item {
                binding: Binding::None,
                symbol: Symbol::Name(name.clone(), arguments, rule.place.clone()),
            };
            let item = name(tighter, rule.parameters.iter().map(|it| name(it, Vec::new())).collect());
            Alternative {
                place: rule.place.clone(),
                comments: [].into(),
                conditions: Conditions::new(),
                level: None,
                side: None,
                items: vec![item],
                guard: None,
                action: None,
            }
        }));
        rules.push(own);
    }
    Ok(rules)
}

fn find<'a>(symbol: &'a mut Symbol, rule: &str, uses: &mut Vec<&'a mut String>) {
    match symbol {
        Symbol::Name(name, arguments, _) => {
            uses.extend((name == rule).then_some(name));
            arguments.iter_mut().for_each(|item| find(&mut item.symbol, rule, uses));
        }
        Symbol::Group(items) => items.iter_mut().for_each(|item| find(&mut item.symbol, rule, uses)),
        Symbol::Repeat(element, _) => find(element, rule, uses),
        Symbol::Terminal(_) | Symbol::Location(_) | Symbol::Error => {}
    }
}
