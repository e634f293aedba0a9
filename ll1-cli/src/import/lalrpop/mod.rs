//! lalrpop, with its types and actions. The common model holds no Rust, so this import has steps of its own: read,
//! write out precedence and macros, find the tokens and the types, and print.

mod alternatives;
mod code;
mod context;
mod declarations;
mod empty;
mod inlining;
mod lifetimes;
mod locations;
mod macros;
mod names;
mod output;
mod patterns;
mod plain;
mod precedence;
mod reader;
mod rules;
mod shim;
mod syntax;
mod tokens;
mod types;

use super::{Import, folding};
use crate::diagnostic::Diagnostic;
use crate::source::SourceFile;
use ll1_core::RuleId;
use plain::{Rule, Symbol};
use std::rc::Rc;

/// Which lalrpop a grammar is written for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Release {
    /// Before 0.20: a pattern takes its first match, each `<>` stands for all values, and an error is spelt otherwise.
    Old,
    Current,
}

impl Release {
    /// For a version requirement, such as `^0.19.1`.
    pub fn of(requirement: &str) -> Self {
        let numbers = requirement.trim_start_matches(|it: char| !it.is_ascii_digit());
        let minor =
            numbers.strip_prefix("0.").and_then(|rest| rest.split(['.', ',']).next()?.parse::<u32>().ok());
        if minor.is_some_and(|minor| minor < 20) { Self::Old } else { Self::Current }
    }
}

/// All that is known before anything is printed.
struct Translation<'a> {
    file: &'a syntax::File,
    release: Release,
    rules: &'a [Rule<'a>],
    tokens: &'a tokens::Tokens,
    types: types::Types<'a>,
    empties: empty::Empties<'a>,
    order: inlining::Order<'a>,
    context: context::Context<'a>,
    namer: names::Namer<'a>,
    /// The names of the support module, of the rule for `!`, and of the token that never matches.
    support: String,
    broken: String,
    never: String,
}

pub fn import(source: &Rc<SourceFile>, release: Release, start: Option<&str>) -> Result<Import, Diagnostic> {
    let (mut file, mut warnings) = declarations::read(source)?;
    file.rules = precedence::expand(std::mem::take(&mut file.rules))?;
    let lifetimes = lifetimes::unite(&mut file);
    let mut namer = names::Namer::new(&source.text);
    let rules = &macros::expand(&file, &mut namer)?;
    let start = find_start(source, rules, start)?;
    let tokens = &tokens::declare(&file, rules, release == Release::Old, &mut namer)?;
    let types = types::Types::infer(&file, &source.text, rules, tokens)?;
    let support = namer.unused("support");
    let mut symbols = rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|it| it.symbols());
    let source_type = match &file.token_type {
        Some(_) => Some(format!("{support}::Source<{}>", types.arguments)),
        None => symbols
            .any(|it| matches!(it, Symbol::Error | Symbol::Location(_)))
            .then(|| format!("{support}::Source<'input, {}>", types.error)),
    };
    let translation = Translation {
        file: &file,
        release,
        rules,
        tokens,
        types,
        empties: empty::Empties::new(rules),
        order: inlining::Order::new(rules),
        context: context::Context::new(&file, source_type, &namer),
        broken: namer.symbol("Broken"),
        never: tokens.unused_name("NEVER", &mut namer),
        namer,
        support,
    };
    let (text, doubts) = output::write(&translation, start)?;
    warnings
        .extend(tokens.warnings.iter().cloned().chain(doubts).chain(translation.context.lexer_warnings()));
    warnings.sort_by_cached_key(|it| (it.place.source().map(|place| place.range.start), it.message.clone()));
    // Each use of a macro repeats them.
    warnings.dedup_by_key(|it| (it.place.source().map(|place| place.range.start), it.message.clone()));
    let origins = rules.iter().map(|rule| (rule.name.clone(), rule.written.place.clone())).collect();
    Ok(Import { text: lifetimes::rename(&text, &lifetimes), warnings: folding::fold(warnings), origins })
}

/// The one that is asked for, or else the first `pub` rule, if possible with no `#[cfg]`.
fn find_start(source: &SourceFile, rules: &[Rule<'_>], wanted: Option<&str>) -> Result<RuleId, Diagnostic> {
    let written = || rules.iter().map(|rule| rule.written).take_while(|rule| rule.parameters.is_empty());
    let index = match wanted {
        Some(name) => written()
            .position(|rule| rule.name == name)
            .ok_or_else(|| source.no_such_rule(name, written().map(|rule| &*rule.name)))?,
        None => written()
            .position(|rule| rule.visibility.is_some() && rule.conditions.is_empty())
            .or_else(|| written().position(|rule| rule.visibility.is_some()))
            .ok_or_else(|| source.error("there is no `pub` rule to parse with"))?,
    };
    Ok(RuleId::new(index))
}
