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
mod release;
mod rules;
mod shim;
mod syntax;
mod tokens;
mod translation;
mod types;

pub use release::Release;

use super::folding;
use super::model::Import;
use crate::diagnostic::Diagnostic;
use crate::source::SourceFile;
use ll1_core::RuleId;
use plain::{Rule, Symbol};
use std::rc::Rc;
use translation::Translation;

#[derive(Clone, Copy)]
pub struct Options {
    pub release: Release,
    /// Whether the result will be compiled. If it is only run as data, `!` never matches, since recovery needs Rust.
    pub is_built: bool,
}

pub fn import(
    source: &Rc<SourceFile>,
    Options { release, is_built }: Options,
    start: Option<&str>,
) -> Result<Import, Diagnostic> {
    let (mut file, mut warnings) = declarations::read(source)?;
    file.rules = precedence::expand(std::mem::take(&mut file.rules))?;
    let lifetimes = lifetimes::unite(&mut file);
    let mut namer = names::Namer::new(&source.text);
    let rules = &macros::expand(&file, &mut namer)?;
    let start = find_start(source, rules, start)?;
    let symbols = || rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|it| it.symbols());
    let recovers = is_built && symbols().any(|it| *it == Symbol::Error);
    let tokens = &tokens::declare(&file, rules, release, recovers, &mut namer)?;
    let types = types::Types::infer(&file, &source.text, rules, tokens)?;
    let support = namer.unused("support");
    let source_type = match recovers || file.token_type.is_some() {
        true => Some(format!("{support}::Source<{}>", types.arguments)),
        false => symbols()
            .any(|it| matches!(it, Symbol::Location(_)))
            .then(|| format!("{support}::Source<'input, {}>", types.error)),
    };
    let translation = Translation {
        file: &file,
        release,
        recovers,
        rules,
        tokens,
        types,
        empties: empty::Empties::new(rules),
        order: inlining::Order::new(rules),
        context: context::Context::new(&file, source_type, &namer),
        broken: namer.symbol("Broken"),
        error: tokens.unused_name("ERROR", &mut namer),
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
