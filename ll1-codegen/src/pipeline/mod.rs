//! Read the notation, resolve names, compile the grammar and its lexer, then report or emit.

#[cfg(test)]
mod tests;

use crate::ast::{self, Ast};
use crate::editor::signatures::Plain;
use crate::editor::{Host, navigation};
use crate::emit::{self, Parser};
use crate::lints::{self, BareRepetition};
use crate::model::Model;
use crate::parse::{self, Syntax};
use crate::parts::Input;
use crate::report::Location;
use crate::report::{Diagnostics, EmitError, Locate};
use crate::resolve::{self, Resolved};
use crate::unknown::unknown_type;
use ll1_core::compile::automaton::{self, Automaton};
use ll1_core::compile::{self, Compiled, Spec};
use ll1_core::explain::{self, Place, Report, lexical};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// What a grammar expands to. The public items are there even if there are errors.
pub struct Expansion {
    pub diagnostics: Diagnostics,
    pub items: TokenStream,
    /// The features of `ll1-runtime` that the items need.
    pub features: BTreeSet<&'static str>,
    host: Host,
}

impl Expansion {
    /// The items, and others that make the compiler print the diagnostics.
    pub fn into_tokens(self, emit_error: EmitError) -> TokenStream {
        let (diagnostics, items) = (self.diagnostics.to_items(emit_error), self.items);
        // An editor completes by offsets, which a message that changes with every key must not move.
        if self.host == Host::Editor { quote!(#items #diagnostics) } else { quote!(#diagnostics #items) }
    }
}

/// What one call of the macro gives: the next call while a condition or a part is open, and then a grammar or a part.
pub fn expand_step(host: Host, input: TokenStream, locate: Locate<'_>, emit_error: EmitError) -> TokenStream {
    let read = Input::new(input.clone());
    if let Some(call) = parse::decide_condition(&input).or_else(|| read.link()) {
        return call;
    }
    let Some(definition) = read.definition() else {
        let mut expansion = expand_for(host, input, locate);
        read.show_in_parts(&mut expansion.diagnostics);
        return expansion.into_tokens(emit_error);
    };
    // An editor finds its way in a part as in a grammar. What is missing there may be in the part's user.
    let names = (host == Host::Editor).then(|| {
        let (items, unknown) = (expand_for(host, input, locate).items, unknown_type());
        quote!(const _: () = { #items type #unknown = <() as ::core::ops::Deref>::Target; };)
    });
    quote!(#names #definition)
}

/// Expands `[path] grammar…`, where the path leads to the crate `ll1`.
pub fn expand(input: TokenStream, locate: Locate<'_>) -> Expansion {
    expand_for(Host::Compiler, input, locate)
}

/// As [`expand`], for any program that expands macros.
pub fn expand_for(host: Host, input: TokenStream, locate: Locate<'_>) -> Expansion {
    expand_with(explain::warnings, host, input, locate)
}

/// What `expand` says, after searches that are too long for every build. Some of the warnings are notes.
pub fn check(input: TokenStream, locate: Locate<'_>) -> Diagnostics {
    expand_with(explain::thorough_warnings, Host::Compiler, input, locate).diagnostics
}

/// Finds what is odd about a grammar that compiles.
type Warn = fn(&Spec, &Compiled) -> Vec<Report>;

fn expand_with(warn: Warn, host: Host, input: TokenStream, locate: Locate<'_>) -> Expansion {
    let Input { root, declarations, .. } = Input::new(input);
    let mut diagnostics = Diagnostics::default();
    let syntax = parse::read(declarations, &mut diagnostics);
    let (mut resolved, ast, parser) = build(&syntax, locate, None, warn, &mut diagnostics);
    resolved.model.is_for_editor = host == Host::Editor;
    resolved.unknown_types.fill_in(&mut resolved.model);
    let parser = parser.as_ref().filter(|_| host != Host::Editor);
    let mut items = emit::items(&root, &resolved, parser, &mut diagnostics);
    items.extend(ast.map(|ast| emit::ast::module(&root, &ast, &resolved.model, host != Host::Compiler)));
    if host != Host::Compiler {
        let context = syntax.context.as_ref().map(|context| &context.name);
        items = Plain { host, root: &root, context }.items(items);
    }
    if host == Host::Editor {
        items = navigation::items(&syntax, &resolved).into_iter().chain(items).collect();
    }
    Expansion { diagnostics, items, features: runtime_features(&resolved.model, parser), host }
}

fn runtime_features(model: &Model, parser: Option<&Parser>) -> BTreeSet<&'static str> {
    let features = [
        ("indentation", model.spec.lexer.layout.is_some()),
        ("lookahead-any", parser.is_some_and(|parser| parser.table.has_open_cells)),
        ("partial", model.is_partial),
    ];
    features.into_iter().filter_map(|(feature, is_needed)| is_needed.then_some(feature)).collect()
}

/// A grammar as data, with no Rust written for it.
pub struct Interpretation {
    pub diagnostics: Diagnostics,
    /// None if the grammar could not be read in full.
    pub spec: Option<Spec>,
    /// None if there are errors.
    pub parser: Option<Parser>,
    /// Where each part of the `Spec` is written.
    pub places: HashMap<explain::Place, Location>,
    /// The `x` of each `x:Item`.
    pub labels: BTreeMap<ll1_core::compile::ItemId, String>,
}

/// Compiles a grammar as `expand` does. The rule called `entry` is an entry point, as if it were `pub`.
pub fn interpret(input: TokenStream, locate: Locate<'_>, entry: Option<&str>) -> Interpretation {
    let mut diagnostics = Diagnostics::default();
    let syntax = parse::read(input, &mut diagnostics);
    let (resolved, _, parser) = build(&syntax, locate, entry, explain::warnings, &mut diagnostics);
    let is_whole = !resolved.is_damaged && resolved.damaged.is_empty();
    let labels = resolved.labels.items.iter().map(|(&item, label)| (item, parse::unraw(label))).collect();
    Interpretation {
        diagnostics,
        spec: is_whole.then_some(resolved.model.spec),
        parser,
        places: resolved.places.parts,
        labels,
    }
}

fn build<'a>(
    syntax: &Syntax,
    locate: Locate<'a>,
    entry: Option<&str>,
    warn: Warn,
    diagnostics: &mut Diagnostics,
) -> (Resolved<'a>, Option<Ast>, Option<Parser>) {
    let mut resolved = resolve::resolve(syntax, locate, diagnostics);
    for rule in &mut resolved.model.spec.rules {
        rule.is_entry |= entry == Some(&rule.name);
    }
    let ast = ast::derive(syntax, &mut resolved, diagnostics);
    let damaged = lints::check(syntax, &resolved, diagnostics);
    resolved.damaged.extend(damaged);
    diagnostics.sort(locate);
    let compiled = compile_rules(&resolved, warn, diagnostics);
    let automaton = compile_lexer(&resolved, compiled.as_ref(), diagnostics);
    let parser = compiled.filter(|_| diagnostics.errors.is_empty()).and_then(|compiled| {
        let refuse = |error: compile::TableTooLarge| diagnostics.error(Span::call_site(), error.to_string());
        let table = compile::encode(&resolved.model.spec, &compiled).map_err(refuse).ok()?;
        // The search for lost sentences spells and reads tokens in one mode, with no state.
        if let Some(automaton) = automaton.as_ref().filter(|_| !resolved.model.spec.is_stateful()) {
            let subject = lexical::Subject::new(&resolved.model.spec, &compiled, automaton, &table);
            for warning in lexical::warnings(&subject) {
                let warning = warning.map_places(|lexeme| resolved.places.of_lexeme(lexeme));
                diagnostics.warnings.push(("lexical_warning", warning));
            }
        }
        Some(Parser { compiled, table, automaton })
    });
    (resolved, ast, parser)
}

fn compile_rules(resolved: &Resolved<'_>, warn: Warn, diagnostics: &mut Diagnostics) -> Option<Compiled> {
    if resolved.is_damaged {
        return None;
    }
    let valid = (!resolved.damaged.is_empty()).then(|| resolved.valid_spec());
    let spec = valid.as_ref().unwrap_or(&resolved.model.spec);
    match compile::compile(spec) {
        Ok(compiled) if diagnostics.errors.is_empty() => {
            let is_excused =
                |place| matches!(place, Place::Alternative(id) if resolved.preferred_in_parts.contains(&id));
            for report in warn(spec, &compiled).into_iter().filter(|report| !is_excused(report.place)) {
                let warning = report.map_places(|place| resolved.places.of_part(place));
                diagnostics.warnings.push(("grammar_warning", warning));
            }
            lints::check_tests(resolved, &compiled, diagnostics);
            lints::check_modes(resolved, diagnostics);
            Some(compiled)
        }
        Ok(_) => None,
        Err(refusal) => {
            report_conflicts(explain::explain(spec, &refusal), resolved, diagnostics);
            None
        }
    }
}

/// Leaves out what is likely an echo of an earlier mistake.
fn report_conflicts(reports: Vec<Report>, resolved: &Resolved<'_>, diagnostics: &mut Diagnostics) {
    let Resolved { model, places, .. } = resolved;
    let repetitions = BareRepetition::all(&model.spec, places);
    // Beside other mistakes, a bare `+` is more likely text from a book than a repetition.
    let is_copied = !diagnostics.errors.is_empty();
    let mut blamed = HashSet::new();
    for mut report in reports {
        match repetitions.iter().enumerate().find(|(_, bare)| bare.is_suspect(&report, places.locate)) {
            Some((index, bare)) if is_copied => {
                if blamed.insert(index) {
                    diagnostics.error(bare.span, bare.hint());
                }
                continue;
            }
            Some((_, bare)) => report.add_line(format!("note: {}", bare.hint())),
            None => {}
        }
        // A token beyond the model's stands in for a damaged rule.
        if report.token.is_none_or(|token| token.index() < model.spec.terminals.len()) {
            diagnostics.errors.push(report.map_places(|place| places.of_part(place)));
        }
    }
}

/// None with the user's own lexer, and after an error.
fn compile_lexer(
    resolved: &Resolved<'_>,
    compiled: Option<&Compiled>,
    diagnostics: &mut Diagnostics,
) -> Option<Automaton> {
    let Resolved { model, places, .. } = resolved;
    if model.token_type.is_some() {
        return None;
    }
    let valid_sets = compiled.map_or_else(
        || automaton::lone_valid_sets(&model.spec),
        |compiled| compiled.valid_sets.sets().to_vec(),
    );
    let report = |problems: Vec<_>| {
        let errors = lexical::errors(&model.spec, compiled.filter(|_| !model.spec.is_stateful()), &problems)
            .into_iter();
        diagnostics.errors.extend(errors.map(|error| error.map_places(|lexeme| places.of_lexeme(lexeme))));
    };
    automaton::build(&model.spec, &valid_sets).map_err(report).ok()
}
