//! Writes a rule or a token for each variant of a pest rule that is called.
//!
//! `WHITESPACE` and `COMMENT` become skips. Where a skip would mean something else, a rule `gap` stands between items.

use super::network::{Network, Owner};
use super::overlap::Overlaps;
use super::patterns;
use super::peg::{Atomicity, Peg, Variant, rounds};
use crate::diagnostic::Diagnostic;
use crate::import::class::Class;
use crate::import::expr::{Count, Expr};
use crate::import::model::{Comments, Grammar, Lexeme, Names, Role, Rule};
use crate::import::readers::terminals::Terminals;
use crate::import::regular::{Alphabet, Automata, Dfa, Semantics};
use std::collections::{BTreeMap, BTreeSet};

/// Items of a sequence are tried as one token only this near its end.
const MAX_TAIL: usize = 16;

struct Lowering<'a, 'p> {
    peg: &'p mut Peg<'a>,
    automata: &'p mut Automata,
    overlaps: &'p mut Overlaps,
    terminals: Terminals,
    /// What stands between two items of a rule that is not atomic.
    gap: Expr,
    /// With skips: the texts that start with one.
    skipped: Option<Dfa>,
    /// Whether skips have turned out not to do.
    needs_gaps: bool,
    names: BTreeMap<Variant, String>,
    /// The rules whose own name a variant has.
    named: BTreeSet<usize>,
    open: Vec<Variant>,
    current: Variant,
    /// Whose expression is being lowered.
    owner: Owner,
    /// The rules that may give up a match which pest keeps.
    inexact: BTreeSet<usize>,
    rules: BTreeMap<Variant, Rule>,
    warnings: Vec<Diagnostic>,
}

/// The first root is the start. `skips_first` tells whether it starts with `SOI`.
pub fn lower(mut peg: Peg<'_>, roots: &[usize], skips_first: bool, names: &Names, grammar: &mut Grammar) {
    // Each has its own budget, so that the search takes nothing from the tokens.
    let [mut automata, mut for_search] =
        [(); 2].map(|()| Automata::new(Alphabet::new(peg.rules.iter().flat_map(Rule::bodies))));
    let network = Network::new(&mut peg, roots, &mut for_search);
    let (automata, overlaps) = (&mut automata, &mut Overlaps::new(network, for_search.alphabet));
    for has_skips in [true, false] {
        let current = peg.variant(&peg.rules[0].name, Atomicity::NonAtomic);
        let mut lowering = Lowering {
            peg: &mut peg,
            automata,
            overlaps,
            terminals: Terminals::new(names.clone()),
            gap: Expr::EMPTY,
            skipped: None,
            needs_gaps: false,
            names: BTreeMap::new(),
            named: BTreeSet::new(),
            open: Vec::new(),
            current,
            owner: None,
            inexact: BTreeSet::new(),
            rules: BTreeMap::new(),
            warnings: Vec::new(),
        };
        if lowering.run(has_skips, roots, skips_first, grammar).is_some() {
            return;
        }
    }
}

impl<'a> Lowering<'a, '_> {
    fn run(
        &mut self,
        has_skips: bool,
        roots: &[usize],
        skips_first: bool,
        grammar: &mut Grammar,
    ) -> Option<()> {
        let (start, rules) = (self.current, self.peg.rules);
        self.name_of(start);
        let gap_rule = if has_skips { self.declare_skips().map(|()| None)? } else { Some(self.gap_rule()) };
        // A skip also comes before the first token and after the last.
        self.needs_gaps = self.skipped.is_some() && !skips_first && self.can_be_skipped(self.peg.body(0));
        for &root in roots {
            self.name_of(self.peg.variant(&rules[root].name, Atomicity::NonAtomic));
            while let Some(variant) = self.open.pop() {
                self.define(variant, variant == start);
            }
        }
        if self.needs_gaps {
            return None;
        }
        let mut first = self.rules.remove(&start)?;
        if skips_first && start.inside == Atomicity::NonAtomic {
            first
                .alternatives
                .iter_mut()
                .for_each(|it| it.body = Expr::sequence([self.gap.clone(), it.body.clone()]));
        }
        grammar.rules = [first]
            .into_iter()
            .chain(std::mem::take(&mut self.rules).into_values())
            .chain(gap_rule)
            .collect();
        grammar.lexemes = std::mem::take(&mut self.terminals.lexemes);
        grammar.warnings.append(&mut self.warnings);
        for Rule { name, place, .. } in self.inexact.iter().map(|&rule| &rules[rule]) {
            let message = format!(
                "pest keeps a match in `{name}` that may be given up here if the rest fails, so more can parse, or with \
                 other pairs; the match is recursive or too large for a test"
            );
            grammar.warn(place, message);
        }
        grammar.is_scannerless = true;
        if self.skipped.is_some() {
            self.warn_of_keywords(grammar);
        } else {
            grammar.attributes.push("no_skip");
        }
        Some(())
    }

    /// Fails if an implicit rule gives pairs, or is no pattern.
    fn declare_skips(&mut self) -> Option<()> {
        let implicit = self.peg.implicit.clone();
        for name in implicit.alternatives() {
            let regular = self.peg.regular(name, Atomicity::Compound).filter(|it| !it.has_pairs)?;
            let mut pattern = patterns::token(self.automata, &regular.expr)?;
            if pattern.as_set().is_some() {
                pattern = pattern.repeat(Count::Plus.greedy());
            }
            let rule = self.peg.rules.iter().find(|rule| name.is_name(&rule.name))?;
            self.terminals.lexemes.push(Lexeme { pattern, ..rule.clone().into_lexeme(Role::Skip) });
        }
        if implicit != Expr::NEVER {
            let all = self.peg.regular(&implicit, Atomicity::Compound)?.expr;
            self.skipped = Some(self.automata.successes(&all, Semantics::Peg)?);
        }
        Some(())
    }

    fn gap_rule(&mut self) -> Rule {
        let (name, implicit) = (self.terminals.names.fresh("gap"), self.peg.implicit.clone());
        if let Some(last) = implicit.names().last() {
            self.current = self.peg.variant(last, Atomicity::Compound);
        }
        let body = self.item(&implicit, Atomicity::Compound, false).repeat(Count::Star.greedy());
        // A gap takes all that it can, so two in a row have one reading.
        let mut ends = Vec::new();
        for part in implicit.alternatives() {
            let end = self.test(part, Atomicity::Compound, false);
            if end.is_none() && self.overlaps.of_gap(part) {
                self.inexact.extend(self.peg.rules.iter().position(|rule| part.is_name(&rule.name)));
            }
            ends.extend(end);
        }
        let body = Expr::sequence([body].into_iter().chain(ends));
        self.gap = Expr::Name(name.clone());
        let before = vec![
            "What pest skips between items. A `skip` would not match the same, or give the same nodes."
                .to_owned(),
        ];
        let comments = Comments { before, after: Vec::new() };
        Rule { is_hidden: true, comments, ..Rule::new(name, self.peg.rules[0].place.clone(), body) }
    }

    /// Asks for the variant to be defined.
    fn name_of(&mut self, variant: Variant) -> String {
        if let Some(name) = self.names.get(&variant) {
            return name.clone();
        }
        let name = &self.peg.rules[variant.rule].name;
        let usual = self.peg.variant(name, Atomicity::NonAtomic);
        let name = if variant.is_silent == usual.is_silent && self.named.insert(variant.rule) {
            name.clone()
        } else {
            let suffix = if variant.inside == Atomicity::NonAtomic { "spaced" } else { "atomic" };
            self.terminals.names.fresh(&format!("{name}_{suffix}"))
        };
        self.names.insert(variant, name.clone());
        self.open.push(variant);
        name
    }

    fn define(&mut self, variant: Variant, is_start: bool) {
        (self.current, self.owner) = (variant, Some(variant));
        let (written, body) = (&self.peg.rules[variant.rule], self.peg.body(variant.rule));
        let mut rule = Rule::new(self.names[&variant].clone(), written.place.clone(), Expr::NEVER);
        if rule.name == written.name {
            rule.comments = written.comments.clone();
        } else if !variant.is_silent {
            rule.node = Some(written.name.clone());
        }
        if self.peg.is_atomic(variant.rule)
            && !(is_start || variant.is_silent || self.peg.is_nullable(body))
            && let Some((pattern, not_before)) = self.token(body, variant.inside)
        {
            return self.terminals.lexemes.push(Lexeme {
                pattern,
                not_before,
                ..rule.into_lexeme(Role::Token)
            });
        }
        let body = self.item(body, variant.inside, false);
        let is_glued = self.skipped.is_some()
            && variant.inside != Atomicity::NonAtomic
            && body.contains(&Expr::joins_items);
        let alternatives = Rule::new(String::new(), written.place.clone(), body).alternatives;
        self.rules.insert(variant, Rule { alternatives, is_glued, is_hidden: variant.is_silent, ..rule });
    }

    /// The pattern and the `not_before` of a token that matches just what the expression does.
    fn token(&mut self, expr: &Expr, atomicity: Atomicity) -> Option<(Expr, Option<Class>)> {
        let regular = self.peg.regular(expr, atomicity).filter(|it| !it.has_pairs && !it.has_gaps)?.expr;
        patterns::token(self.automata, &regular).map(|pattern| (pattern, None)).or_else(|| {
            let (last @ Expr::Test(..), before) = regular.items().split_last()? else { return None };
            let before = Expr::sequence(before.iter().cloned());
            let forbidden =
                patterns::forbidden_next(self.automata, last).filter(|_| !self.peg.is_nullable(&before))?;
            Some((patterns::token(self.automata, &before)?, Some(Class::from_set(&forbidden))))
        })
    }

    fn symbol(&mut self, pattern: Expr) -> Expr {
        let Rule { name, place, .. } = &self.peg.rules[self.current.rule];
        self.terminals.symbol(pattern, name, place)
    }

    /// One token for a part that repeats or tests characters.
    fn as_token(&mut self, expr: &Expr, atomicity: Atomicity, is_followed: bool) -> Option<Expr> {
        let is_worth = |part: &Expr| {
            matches!(part, Expr::Test(..))
                || matches!(part, Expr::Repeat(_, it) if it.count != Count::Optional)
        };
        if atomicity == Atomicity::NonAtomic
            || !expr.contains(&is_worth) && (atomicity != Atomicity::Atomic || expr.children().is_empty())
        {
            return None;
        }
        let (pattern, not_before) = self.token(expr, atomicity)?;
        if pattern == Expr::EMPTY || pattern == Expr::NEVER {
            return Some(pattern);
        } else if not_before.is_some() {
            let Rule { name, place, .. } = &self.peg.rules[self.current.rule];
            let name = self.terminals.names.fresh(&format!("{name}_text").to_uppercase());
            self.terminals.lexemes.push(Lexeme {
                not_before,
                ..Lexeme::new(name.clone(), place.clone(), Role::Token, pattern)
            });
            return Some(Expr::Name(name));
        }
        let is_optional = self.peg.is_nullable(&pattern);
        let symbol = self.symbol(pattern);
        Some(if !is_optional {
            symbol
        } else if self.may_stop_early(expr) {
            self.needs_gaps |= !is_followed && self.skipped.is_some();
            Expr::choice([symbol.clone(), Expr::Test(Box::new(symbol), false)])
        } else {
            symbol.repeat(Count::Optional.greedy())
        })
    }

    /// Whether what follows may start with a text that this part, which can be empty, would take.
    fn may_stop_early(&mut self, expr: &Expr) -> bool {
        expr.items().iter().any(|item| match item {
            Expr::Repeat(body, _) if !self.peg.is_nullable(body) => {
                self.overlaps.of_repetition(item, self.owner)
            }
            _ => true,
        })
    }

    /// A test that none of the rivals matches, where pest would have taken one.
    fn instead_of(&mut self, rivals: &[&Expr], atomicity: Atomicity, is_followed: bool) -> Expr {
        if rivals.is_empty() {
            return Expr::EMPTY;
        }
        let conditions = Vec::from_iter(rivals.iter().filter_map(|it| self.peg.condition(it, atomicity)));
        let is_whole = conditions.len() == rivals.len();
        let test = self.regular_test(&Expr::choice(conditions), false);
        if !is_whole || test.is_none() {
            self.inexact.insert(self.current.rule);
        }
        let is_glued = atomicity != Atomicity::NonAtomic && self.skipped.is_some();
        self.needs_gaps |= is_glued && !is_followed && matches!(test, Some(Expr::Test(..)));
        test.unwrap_or(Expr::EMPTY)
    }

    fn choice(&mut self, parts: &[Expr], atomicity: Atomicity, is_followed: bool) -> Expr {
        let rivals = self.overlaps.of_choice(parts, self.owner).unwrap_or_else(|| {
            self.inexact.insert(self.current.rule);
            vec![Vec::new(); parts.len()]
        });
        Expr::choice(parts.iter().zip(rivals).map(|(part, rivals)| {
            let rivals = Vec::from_iter(rivals.into_iter().map(|it| &parts[it]));
            let test = self.instead_of(&rivals, atomicity, is_followed || !self.peg.is_nullable(part));
            Expr::sequence([test, self.item(part, atomicity, is_followed)])
        }))
    }

    /// It ends only where no further round matches.
    fn greedy(&mut self, body: &Expr, count: Count, atomicity: Atomicity, is_followed: bool) -> Expr {
        let gap = if atomicity == Atomicity::NonAtomic { self.gap.clone() } else { Expr::EMPTY };
        let round = self.item(body, atomicity, is_followed);
        let mut end = |round: &Expr| self.instead_of(&[round], atomicity, is_followed);
        // The empty item gets a gap after it.
        let further = Expr::Sequence(vec![Expr::EMPTY, body.clone()]);
        let more = Expr::sequence([gap.clone(), round.clone()]).repeat(Count::Star.greedy());
        match count {
            Count::Optional => Expr::choice([round, end(body)]),
            _ if gap == Expr::EMPTY => Expr::sequence([rounds(round, count, &gap), end(body)]),
            Count::Plus => Expr::sequence([rounds(round, count, &gap), end(&further)]),
            Count::Star => Expr::choice([Expr::sequence([round, more, end(&further)]), end(body)]),
        }
    }

    /// `is_followed` tells whether the rule goes on to take text after it.
    fn item(&mut self, expr: &Expr, atomicity: Atomicity, is_followed: bool) -> Expr {
        if let Some(token) = self.as_token(expr, atomicity, is_followed) {
            return token;
        }
        let is_spaced = atomicity == Atomicity::NonAtomic;
        let gap = if is_spaced { self.gap.clone() } else { Expr::EMPTY };
        match expr {
            Expr::Sequence(items) => {
                let (mut lowered, last_text) =
                    (Vec::new(), items.iter().rposition(|it| !self.peg.is_nullable(it)));
                for (index, item) in items.iter().enumerate() {
                    if index > 0
                        && (2..=MAX_TAIL).contains(&(items.len() - index))
                        && let Some(tail) =
                            self.as_token(&Expr::Sequence(items[index..].to_vec()), atomicity, is_followed)
                    {
                        lowered.push(tail);
                        break;
                    }
                    lowered.extend((index > 0).then(|| gap.clone()));
                    lowered.push(self.item(item, atomicity, is_followed || last_text > Some(index)));
                }
                Expr::sequence(lowered)
            }
            _ if *expr == Expr::NEVER => Expr::NEVER,
            Expr::Choice(parts) => self.choice(parts, atomicity, is_followed),
            Expr::Repeat(body, repetition) if self.overlaps.of_repetition(expr, self.owner) => {
                self.greedy(body, repetition.count, atomicity, is_followed)
            }
            Expr::Repeat(body, repetition) => {
                rounds(self.item(body, atomicity, is_followed), repetition.count, &gap)
            }
            Expr::Test(operand, holds) => {
                // A test looks past the skips, unless a token is glued on after it.
                self.needs_gaps |= !is_spaced && !is_followed && self.skipped.is_some();
                self.test(operand, atomicity, *holds).unwrap_or_else(|| {
                    let Rule { name, place, .. } = &self.peg.rules[self.current.rule];
                    let message = format!("left out: a predicate in `{name}` that is recursive or too large, so the rule takes more; `&X` and `!X` test one token");
                    self.warnings.push(Diagnostic::warning(place.clone(), message));
                    Expr::EMPTY
                })
            }
            Expr::End => Expr::End,
            Expr::Name(name) => {
                let variant = self.peg.variant(name, atomicity);
                // Such a rule may end in a gap, which its caller would glue shut.
                let is_called_glued = !is_spaced && variant.inside == Atomicity::NonAtomic;
                self.needs_gaps |= is_called_glued && self.skipped.is_some();
                let guard = self
                    .guard(self.peg.body(variant.rule), is_spaced && variant.inside != Atomicity::NonAtomic);
                Expr::sequence([guard, Expr::Name(self.name_of(variant))])
            }
            _ => {
                let is_skipped = is_spaced
                    && self
                        .skipped
                        .as_ref()
                        .is_some_and(|it| it.can_start_with(expr, &self.automata.alphabet));
                Expr::sequence([self.no_skip_here(is_skipped), self.symbol(expr.clone())])
            }
        }
    }

    fn can_be_skipped(&self, expr: &'a Expr) -> bool {
        let starts = |skipped: &Dfa| {
            self.peg
                .first_terminals(expr)
                .iter()
                .any(|it| skipped.can_start_with(it, &self.automata.alphabet))
        };
        self.skipped.as_ref().is_some_and(starts)
    }

    fn guard(&mut self, body: &'a Expr, follows_gap: bool) -> Expr {
        self.no_skip_here(follows_gap && self.can_be_skipped(body))
    }

    /// pest skips first. Here a token that can start with skipped text would come before the skip.
    fn no_skip_here(&mut self, is_needed: bool) -> Expr {
        let (implicit, caller) = (self.peg.implicit.clone(), self.current);
        // The token of the test is named after the current rule.
        if let Some(name) = implicit.names().first() {
            self.current = self.peg.variant(name, Atomicity::Compound);
        }
        let guard =
            if is_needed { self.test(&implicit, Atomicity::Compound, false) } else { Some(Expr::EMPTY) };
        self.current = caller;
        self.needs_gaps |= guard.is_none();
        guard.unwrap_or(Expr::EMPTY)
    }

    fn test(&mut self, operand: &Expr, atomicity: Atomicity, holds: bool) -> Option<Expr> {
        let regular = self.peg.condition(operand, atomicity)?;
        self.regular_test(&regular, holds)
    }

    fn regular_test(&mut self, regular: &Expr, holds: bool) -> Option<Expr> {
        let (pattern, is_same) = patterns::test(self.automata, regular)?;
        if pattern == Expr::NEVER {
            return Some(if holds == is_same { Expr::NEVER } else { Expr::EMPTY });
        }
        // A token is never empty, so the end of the input is a terminal of its own.
        let at_end = pattern.can_pass(&|leaf| *leaf == Expr::End).then_some(Expr::End);
        let texts = Expr::choice(pattern.into_alternatives().into_iter().filter(|it| *it != Expr::End));
        let token = (texts != Expr::NEVER).then(|| self.symbol(texts));
        Some(Expr::Test(Box::new(Expr::choice(token.into_iter().chain(at_end))), holds == is_same))
    }

    /// With skips, a keyword does not match the start of a longer word.
    fn warn_of_keywords(&mut self, grammar: &mut Grammar) {
        let tokens = grammar
            .lexemes
            .iter()
            .filter(|it| it.role == Role::Token && it.pattern.contains(&Expr::joins_items));
        let words: Vec<Dfa> = tokens.filter_map(|token| self.automata.language(&token.pattern)).collect();
        for rule in &grammar.rules {
            let mut keyword = None;
            rule.bodies().for_each(|body| {
                body.visit(&mut |part| {
                    if let Expr::Literal(text) = part
                        && text.ends_with(char::is_alphanumeric)
                        && words.iter().any(|it| it.extends(part, &self.automata.alphabet))
                    {
                        keyword.get_or_insert(text);
                    }
                })
            });
            if let Some(text) = keyword {
                let message = format!(
                    "pest also finds `{text}` at the start of a word such as `{text}x`; here each keyword must end its word"
                );
                return grammar.warnings.push(Diagnostic::warning(rule.place.clone(), message));
            }
        }
    }
}
