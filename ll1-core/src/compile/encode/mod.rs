//! From a compiled grammar to the arrays of a [`RawTable`].

mod cells;
mod code;
mod names;

use super::automaton::lane_count;
use super::prediction::LookaheadDfas;
use super::size::{TableTooLarge, check_symbols, index};
use super::{ActionKind, Compiled, RoleKind, Spec, TerminalKind};
use crate::analysis::sentences::Shortest;
use crate::graph;
use crate::{Grammar, RuleId, Symbol, TerminalSet};
use cells::Cells;
pub use code::Addresses;
use code::Code;
use ll1_runtime::__private::format::{NONE, RawRule, record};
use ll1_runtime::__private::{GLL, LAYOUT, LexerTable, RawTable, SECTIONS, STATEFUL};
use std::collections::HashMap;

/// The arguments of [`RawTable::new`], less the lexer.
#[derive(Clone, Debug)]
pub struct EncodedTable {
    /// How many rules the user wrote.
    pub user_rules: u16,
    /// The most tokens that a decision reads.
    pub lookahead: u16,
    /// Whether it needs [`RawTable::with_gll`].
    pub has_open_cells: bool,
    /// All names, joined.
    pub text: String,
    /// The arrays.
    pub sections: [Vec<u8>; SECTIONS],
    /// For the typed parser.
    pub addresses: Addresses,
}

impl EncodedTable {
    /// The table that the parser reads.
    pub fn table<'a>(&'a self, lexer: LexerTable<'a>) -> RawTable<'a> {
        let sections = self.sections.each_ref().map(Vec::as_slice);
        let table = RawTable::new(lexer, self.user_rules, self.lookahead, &self.text, sections)
            .with_layout(LAYOUT)
            .with_stateful(STATEFUL);
        if self.has_open_cells { table.with_gll(GLL) } else { table }
    }
}

/// Encodes the table of `compiled`, which comes from `spec`.
pub fn encode(spec: &Spec, compiled: &Compiled) -> Result<EncodedTable, TableTooLarge> {
    // The lookahead DFAs only save time, so a table that has no room for them goes without.
    encode_with(spec, compiled, &LookaheadDfas::new(spec, compiled))
        .or_else(|_| encode_without_dfas(spec, compiled))
}

/// A table that parses alike, but leaves every open cell to GLL.
pub fn encode_without_dfas(spec: &Spec, compiled: &Compiled) -> Result<EncodedTable, TableTooLarge> {
    encode_with(spec, compiled, &LookaheadDfas::default())
}

fn encode_with(
    spec: &Spec,
    compiled: &Compiled,
    dfas: &LookaheadDfas,
) -> Result<EncodedTable, TableTooLarge> {
    check_symbols(&compiled.scheme.grammar)?;
    index(compiled.valid_sets.sets().len(), "sets of contextual tokens")?;
    index(
        lane_count(spec) * (compiled.valid_sets.sets().len() + 1),
        "starts of the lexer, over all modes and guards",
    )?;
    index(spec.terminals.iter().map(|it| it.lexing.commands.len()).sum(), "commands of the lexer")?;
    let code = Code::new(spec, compiled)?;
    let Cells { cells, rows, states, lookahead } = cells::encode(compiled, &code, dfas)?;
    let (sets, bits) = sets(spec, compiled, &code);
    let rules = rules(spec, compiled, &code);
    let names::Names { text, starts, terminals } = names::encode(spec, compiled);
    let detour =
        |rule| compiled.detours.alternative(code.source(rule)).map_or(NONE, |way| code.production(rule, way));
    let all_rules = compiled.scheme.grammar.rules().filter(|_| !compiled.detours.is_empty());
    let detours = all_rules.map(detour).flat_map(u16::to_le_bytes).collect();
    let Code { productions, ops, actions, addresses, .. } = code;
    let sections =
        [cells, rows, states, productions, ops, actions, rules, sets, bits, starts, terminals, detours];
    Ok(EncodedTable {
        user_rules: spec.rules.len() as u16,
        lookahead,
        has_open_cells: !compiled.open.is_empty(),
        text,
        sections,
        addresses,
    })
}

/// The records of the sets, and their bits. Equal sets share those.
fn sets(spec: &Spec, compiled: &Compiled, code: &Code<'_>) -> (Vec<u8>, Vec<u8>) {
    let (mut records, mut bits, mut known) = (Vec::new(), Vec::new(), HashMap::new());
    let mut add = |set: TerminalSet| {
        records.extend(*known.entry(set).or_insert_with_key(|set| {
            let (first, offset) = (set.iter().next().map_or(0, |terminal| terminal.index() / 8), bits.len());
            for terminal in set.iter() {
                let place = offset + terminal.index() / 8 - first;
                bits.resize(place + 1, 0);
                bits[place] |= 1 << (terminal.index() % 8);
            }
            record(first as u16, (bits.len() - offset) as u16, offset as u32)
        }));
    };
    for rule in compiled.scheme.grammar.rules() {
        let sets = if rule.index() < spec.rules.len() { &compiled.original_sets } else { &compiled.sets };
        let mut follow = sets.follow(rule).clone();
        if code.source(rule) != rule {
            // As written, an operand is the rule itself.
            follow.insert_all(compiled.sets.follow(code.source(rule)));
        }
        add(sets.first(rule).clone());
        add(follow);
    }
    for test in compiled.scheme.grammar.tests().values() {
        add(test.terminals().cloned().unwrap_or_default());
    }
    (records, bits)
}

fn rules(spec: &Spec, compiled: &Compiled, code: &Code<'_>) -> Vec<u8> {
    let (scheme, grammar) = (&compiled.scheme, &compiled.scheme.grammar);
    let mut calls = vec![Vec::new(); grammar.rules().len()];
    for rule in grammar.rules() {
        calls[rule.index()] = code.callees(rule).map(RuleId::index).collect();
    }
    let (mut is_recursive, mut is_called) = (vec![false; calls.len()], vec![false; calls.len()]);
    for component in graph::components(&calls).iter().filter(|component| graph::is_cycle(&calls, component)) {
        for &rule in component {
            is_recursive[rule] = true;
        }
    }
    for &rule in calls.iter().flatten() {
        is_called[rule] = true;
    }
    let is_terminal = |symbol: &Symbol| matches!(symbol, Symbol::Terminal(_));
    let empty = grammar.terminating_alternatives(|production| !production.body.iter().any(is_terminal));
    let finite = shortest_alternatives(spec, grammar);
    let optional = optional_rules(spec, compiled);
    let has_hidden = spec.rules.iter().any(|rule| rule.is_hidden);
    let mut is_root = vec![false; grammar.rules().len()];
    for (rule, (node, _)) in spec.nodes().into_iter().enumerate().filter(|(it, _)| spec.rules[*it].is_entry) {
        (is_root[rule], is_root[node.index()]) = (true, true);
    }
    let mut records = Vec::new();
    for rule in grammar.rules() {
        let (written, role, source) =
            (spec.rules.get(rule.index()), scheme.role(rule), code.source(rule).index());
        let flags = [
            (RawRule::NULLABLE, compiled.sets.nullable(rule)),
            (RawRule::OPTIONAL, optional[rule.index()]),
            (RawRule::ENTRY, written.is_some_and(|it| it.is_entry)),
            (RawRule::HIDDEN, written.is_some_and(|it| it.is_hidden)),
            (RawRule::HIDES, has_hidden && is_root[rule.index()]),
            (RawRule::RECURSIVE, is_recursive[rule.index()]),
            (RawRule::RECOVERS, written.is_some_and(|it| it.error_alternative.is_some())),
            (RawRule::OPERATOR_TAIL, role.kind == RoleKind::Tail),
            (RawRule::NAME, matches!(role.kind, RoleKind::Name(_))),
            (RawRule::MERGED, role.kind == RoleKind::Operand && !is_called[rule.index()]),
        ];
        let flags = flags.iter().filter(|(_, holds)| *holds).fold(0, |all, (flag, _)| all | flag);
        let exit_production = empty[source].or(finite[source]).map_or(NONE, |way| code.production(rule, way));
        let valid_set = compiled.valid_sets.at_entry(rule).index() as u32;
        records.extend(record(
            spec.rules[role.owner.index()].node.unwrap_or(role.owner).index() as u16,
            exit_production,
            valid_set | u32::from(flags) << 16,
        ));
    }
    records
}

/// By rule: the alternative that starts a shortest sentence. Recovery assumes those, and a literal such as `nil` would
/// make up a value, so a sentence without literals wins a tie.
fn shortest_alternatives(spec: &Spec, grammar: &Grammar) -> Vec<Option<usize>> {
    let literals = grammar.terminals().filter(|it| spec.terminals[it.index()].kind == TerminalKind::Literal);
    let (any, plain) = (Shortest::new(grammar), Shortest::avoiding(grammar, literals.collect()));
    let best = |rule| if plain.length(rule) == any.length(rule) { &plain } else { &any };
    grammar.rules().map(|rule| Some(best(rule).production(rule)?.alternative)).collect()
}

/// By rule: whether GLL may count on it to be empty.
fn optional_rules(spec: &Spec, compiled: &Compiled) -> Vec<bool> {
    let mut grammar = compiled.scheme.grammar.clone();
    for rule in compiled.scheme.grammar.rules().filter(|&rule| compiled.commits(spec, rule)) {
        grammar.alternatives_mut(rule).clear();
    }
    let ways = grammar.terminating_alternatives(|production| {
        production.body.iter().all(|&symbol| match symbol {
            Symbol::Terminal(_) => false,
            Symbol::Rule(_) => true,
            Symbol::Action(id) => !matches!(
                compiled.scheme.action(id).kind,
                ActionKind::CheckNonAssoc { .. } | ActionKind::Test(_) | ActionKind::Do(_)
            ),
        })
    });
    ways.iter().map(Option::is_some).collect()
}
