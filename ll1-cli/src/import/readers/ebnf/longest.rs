//! Standards read the longest token, so `a <- b` is not `a < -b`. Scannerless tokens do not compete, so where both
//! readings may fit, the shorter token gets a test, or else a warning.

use super::neighbours::Neighbours;
use super::patterns::Patterns;
use crate::import::class::{Class, overlap};
use crate::import::expr::Expr;
use crate::import::model::{Grammar, Rule};
use crate::import::regular::{Automata, Dfa, Sequel};
use ll1_core::graph;
use regex_syntax::hir::ClassUnicode;
use std::collections::{BTreeMap, BTreeSet};

const MAX_STEPS: usize = 100_000_000;
/// The code of the first terminal. There are no surrogates above it.
const FIRST_CODE: u32 = 0x1_0000;

/// A token, a literal, or a word that has stayed a rule.
struct Terminal {
    symbol: Expr,
    pattern: Expr,
    dfa: Dfa,
    first: ClassUnicode,
    /// The terminals after which it stands anywhere.
    before: ClassUnicode,
}

/// One use of a terminal in a rule of phrases.
struct Use {
    symbol: Expr,
    /// The terminals that can be next to it, by their codes.
    before: ClassUnicode,
    after: ClassUnicode,
}

/// `has_tokens` tells whether the file marks its tokens. If not, it may well mean `1..2` or `a-1` to be split.
pub fn prefer(grammar: &mut Grammar, patterns: &Patterns, automata: &mut Automata, has_tokens: bool) {
    let mut graph = grammar.rule_graph();
    let words = Vec::from_iter((0..graph.len()).filter(|&rule| grammar.rules[rule].is_glued));
    let is_in_word = graph::reachable(&graph, words.iter().copied());
    let word_names = BTreeSet::from_iter(words.iter().map(|&rule| grammar.rules[rule].name.clone()));
    words.iter().for_each(|&rule| graph[rule].clear());
    let is_reached = graph::reachable(&graph, [0]);
    let phrases =
        Vec::from_iter((0..graph.len()).filter(|&rule| is_reached[rule] && !grammar.rules[rule].is_glued));
    let names = BTreeSet::from_iter(phrases.iter().map(|&rule| grammar.rules[rule].name.clone()));
    let is_terminal = |part: &Expr| match part {
        Expr::Name(name) => !names.contains(name),
        _ => matches!(part, Expr::Literal(_) | Expr::Class(_)),
    };
    let (uses, codes) = uses(phrases.iter().map(|&rule| grammar.rules[rule].clone()).collect(), &is_terminal);
    let terminals = terminals(&uses, &codes, patterns, automata);
    let (mut uses, mut steps, mut warnings) = (uses.iter(), MAX_STEPS, BTreeMap::new());
    for rule in phrases {
        let Rule { name, place, .. } = &grammar.rules[rule].clone();
        let body = grammar.rules[rule].body();
        grammar.rules[rule].replace(&mut |part| {
            let Some(used) = is_terminal(&part).then(|| uses.next()).flatten() else { return part };
            let Some(short) = terminals.get(&codes[&part]) else { return part };
            let mut tests = Vec::new();
            for (long, [start, rest]) in rivals(used, short, &terminals, automata, &mut steps) {
                let is_tested = has_tokens
                    && !is_in_word[rule]
                    && !closes_bracket(&part, &body)
                    && !matches!(&long.symbol, Expr::Name(name) if word_names.contains(name))
                    && is_always_longer(long, short, automata);
                let message = if is_tested {
                    tests.push(long.symbol.clone());
                    format!("the longest token wins, so `{start}{rest}` is not read as `{start}` and `{rest}` in `{name}`")
                } else {
                    format!(
                        "`{start}{rest}` may be one token, or `{start}` in `{name}` and then `{rest}`; if both parse, \
                         the first alternative wins, not the longest token"
                    )
                };
                warnings.entry((part.clone(), &long.symbol, is_tested)).or_insert((place.clone(), message));
            }
            let test = (!tests.is_empty()).then(|| Expr::Test(Box::new(Expr::choice(tests)), false));
            Expr::sequence(test.into_iter().chain([part]))
        });
    }
    warnings.into_values().for_each(|(place, message)| grammar.warn(&place, message));
    if steps == 0 {
        let message =
            "there are too many tokens to compare, so a shorter one may win a tie with a longer one";
        grammar.warn(&grammar.rules[0].place.clone(), message);
    }
}

/// In the order of `Rule::replace`. Neighbours are found among characters, so each terminal gets one as its code, and
/// each use a rule.
fn uses(mut rules: Vec<Rule>, is_terminal: &dyn Fn(&Expr) -> bool) -> (Vec<Use>, BTreeMap<Expr, char>) {
    let (mut symbols, mut codes, mut added) = (Vec::new(), BTreeMap::new(), Vec::new());
    let name_of = |index: usize| format!("\0{index}");
    for rule in &mut rules {
        let place = rule.place.clone();
        rule.replace(&mut |part| {
            if !is_terminal(&part) {
                return part;
            }
            let fresh = char::from_u32(FIRST_CODE + codes.len() as u32).unwrap_or(char::MAX);
            let (code, name) = (*codes.entry(part.clone()).or_insert(fresh), name_of(symbols.len()));
            added.push(Rule::new(name.clone(), place.clone(), Expr::Literal(code.into())));
            symbols.push(part);
            Expr::Name(name)
        });
    }
    // What stands first has the start of the input before it.
    let whole = |start: &Rule| {
        let body = Expr::sequence([Expr::Literal('^'.into()), Expr::Name(start.name.clone())]);
        Rule::new("\0".to_owned(), start.place.clone(), body)
    };
    added.extend(rules.first().map(whole));
    rules.append(&mut added);
    let mut mirrored = rules.clone();
    for rule in &mut mirrored {
        rule.replace(&mut |part| match part {
            Expr::Sequence(items) => Expr::sequence(items.into_iter().rev()),
            _ => part,
        });
    }
    let grammars = [mirrored, rules].map(|rules| Grammar { rules, ..Grammar::default() });
    let sets = grammars.each_ref().map(|it| Neighbours::new(it).follow);
    let uses = symbols.into_iter().enumerate().map(|(index, symbol)| {
        let [before, after] = sets.each_ref().map(|it| it[&*name_of(index)].clone());
        Use { symbol, before, after }
    });
    (uses.collect(), codes)
}

/// By their codes, those whose patterns are known.
fn terminals(
    uses: &[Use],
    codes: &BTreeMap<Expr, char>,
    patterns: &Patterns,
    automata: &mut Automata,
) -> BTreeMap<char, Terminal> {
    let known = codes.iter().filter_map(|(symbol, &code)| {
        let pattern = patterns.of(symbol, automata)?;
        let dfa = automata.language(&pattern)?;
        let first = dfa.first_characters(&automata.alphabet);
        Some((code, Terminal { symbol: symbol.clone(), pattern, dfa, first, before: ClassUnicode::empty() }))
    });
    let mut terminals = BTreeMap::from_iter(known);
    for used in uses {
        terminals.entry(codes[&used.symbol]).and_modify(|it| it.before.union(&used.before));
    }
    terminals
}

/// The terminals that can stand where this one does, and run on into what follows it; each with such a text.
fn rivals<'a>(
    used: &Use,
    short: &Terminal,
    terminals: &'a BTreeMap<char, Terminal>,
    Automata { alphabet, .. }: &Automata,
    steps: &mut usize,
) -> Vec<(&'a Terminal, [String; 2])> {
    *steps = steps.saturating_sub(50 * terminals.len());
    if *steps == 0 {
        return Vec::new();
    }
    let next = used.after.iter().flat_map(|codes| terminals.range(codes.start()..=codes.end()));
    let mut next = ClassUnicode::new(next.flat_map(|(_, it)| it.first.iter().copied()));
    let after_blanks = alphabet.symbols(&next);
    let is_keyword = matches!(&short.symbol, Expr::Literal(text) if text.ends_with(char::is_alphanumeric))
        && terminals.values().any(|it| it.dfa.extends(&short.symbol, alphabet) && it.symbol != short.symbol);
    if is_keyword {
        // It matches at the start of no longer word.
        next.difference(&Class { properties: vec![r"\w".to_owned()], ..Class::default() }.with_properties());
    }
    let sequel = Sequel { at_once: alphabet.symbols(&next), after_blanks };
    (terminals.values())
        .filter(|long| {
            long.symbol != short.symbol
                && overlap(&long.first, &short.first)
                && overlap(&long.before, &used.before)
        })
        .filter_map(|long| Some((long, short.dfa.overrun(&long.dfa, &sequel, alphabet, steps)?)))
        .collect()
}

/// Languages split `>>` again in `List<List<T>>`, though their tokens say otherwise.
fn closes_bracket(symbol: &Expr, body: &Expr) -> bool {
    let brackets =
        [["<", ">"], ["(", ")"], ["[", "]"], ["{", "}"]].map(|it| it.map(|it| Expr::Literal(it.into())));
    brackets.iter().any(|[open, close]| {
        close == symbol && body.contains(&|it| it.items().contains(open) && it.items().contains(close))
    })
}

/// A test cannot compare lengths, so it will do only if the one matches no start of the other's texts.
fn is_always_longer(long: &Terminal, short: &Terminal, automata: &mut Automata) -> bool {
    let both = Expr::sequence([Expr::Test(Box::new(long.pattern.clone()), true), short.pattern.clone()]);
    automata.language(&both).is_some_and(|it| it.verdict() == Some(false))
}
