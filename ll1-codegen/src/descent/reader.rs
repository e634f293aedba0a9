//! The statements that read tokens, from the built-in lexer or from the user's own.

use super::generator::ActionSite;
use super::names::{Names, item, local, number};
use super::open_cells::OpenCells;
use super::scanner::{End, Scanner, source_type};
use super::{Generator, empty_spans};
use ll1_core::compile::{ActionKind, Compiled, Condition, Gap, ValidSetId};
use ll1_core::lookahead::{Choices, Decision};
use ll1_core::{ActionId, ProductionId, RuleId, TerminalId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::BTreeMap;

pub struct TokenReader<'a> {
    generator: &'a Generator<'a>,
    compiled: &'a Compiled,
    pub open_cells: &'a OpenCells<'a>,
    /// None with the user's own lexer.
    scanner: Option<&'a Scanner>,
    /// Whether a test or an action needs to know where the last token ended.
    tracks_ends: bool,
    /// Whether any action that can match nothing needs its span.
    has_empty_spans: bool,
}

impl<'a> TokenReader<'a> {
    pub fn new(
        generator: &'a Generator<'a>,
        compiled: &'a Compiled,
        open_cells: &'a OpenCells<'a>,
        scanner: Option<&'a Scanner>,
    ) -> Self {
        let tracks_ends = generator.model.is_partial
            || generator.model.spec.has_overlaps()
            || !generator.model.depths.levels.is_empty()
            || !compiled.scheme.grammar.tests().is_empty()
            || generator
                .values
                .alternatives()
                .any(|(id, _)| generator.needs_span(ActionSite::Alternative(id)));
        let has_empty_spans = empty_spans::are_needed(generator, &compiled.original_sets);
        Self { generator, compiled, open_cells, scanner, tracks_ends, has_empty_spans }
    }

    fn has_tests(&self) -> bool {
        !self.compiled.scheme.grammar.tests().is_empty()
    }

    fn has_open_cells(&self) -> bool {
        !self.compiled.open.is_empty()
    }

    /// For an entry point that parses `source`: the cursor's `decisions`, and the guard on a value that they allow.
    pub fn decisions(&self, source: &TokenStream) -> (TokenStream, TokenStream) {
        let (Names { support, cursor, .. }, table) = (&self.generator.names, super::names::table());
        match self.has_open_cells() {
            true => (
                quote!(#support::Decisions::new(&#table, #source)),
                quote!(if !#cursor.decisions.has_refused()),
            ),
            false => (quote!(()), quote!()),
        }
    }

    /// The type arguments of `Cursor`.
    pub fn source_type(&self) -> TokenStream {
        let support = &self.generator.names.support;
        let decisions = if self.has_open_cells() { quote!(#support::Decisions<'input>) } else { quote!(()) };
        let error = self.generator.action_error_type();
        let error =
            if self.generator.is_lenient { quote!(#error, #support::Failures<#error>) } else { error };
        match &self.generator.signature.token_type {
            Some(token) => quote!(impl #support::OwnTokens<#token>, #decisions, #error),
            None => {
                let scanner = source_type(&self.generator.model.spec);
                quote!(#support::#scanner<'input>, #decisions, #error)
            }
        }
    }

    /// For an entry point: a new source, its first token, and a closure that turns it into an error.
    pub fn entry_parts(&self, entry: RuleId) -> [TokenStream; 3] {
        let Names { support, cursor, input, .. } = &self.generator.names;
        let (table, rule, source) = (super::names::table(), number(entry.index()), local("source"));
        let Some(scanner) = &self.scanner else {
            let (tokens, kind) = (local("tokens"), item("kind"));
            let lookahead = self.generator.model.spec.rules.iter().map(|rule| rule.lookahead).max();
            return [
                quote!(#support::Stream::new(#input, #tokens, #kind)),
                quote!(#support::OwnTokens::at(&#cursor.source)),
                quote!(|#source| #source.diagnose(&#table, #rule, #input, #lookahead)),
            ];
        };
        let source_type = source_type(&self.generator.model.spec);
        let (advance, start) = (scanner.advance(self.compiled.valid_sets.at_entry(entry)), local("start"));
        let for_rule =
            self.generator.model.spec.lexer.layout.as_ref().map(|_| quote!(.for_rule(&#table.lexer, #rule)));
        let mut first = quote!({ let #start = #cursor.source.start(); #support::#advance(&mut #cursor.source, #support::bytes_of(#input), #start) });
        if self.generator.model.spec.has_overlaps() {
            let (at, address) = (&self.generator.names.at, self.open_cells.addresses.call(entry));
            let choose = self.choose_token(address, quote!(0), self.compiled.valid_sets.at_entry(entry));
            first = quote!({ let mut #at = #first; #choose #at });
        }
        [
            quote!(#support::#source_type::new(&#table.lexer, #input) #for_rule),
            first,
            quote!(|_| #table.first_error(#rule, #support::Source::new(#input), #support::machine::RECOGNIZER)),
        ]
    }

    /// Moves past one of these terminals. `outputs` are its end and, if it has one, its payload.
    pub fn take(
        &self,
        terminals: &[TerminalId],
        valid_set: ValidSetId,
        is_certain: bool,
        outputs: &[Ident],
    ) -> TokenStream {
        let Names { support, cursor, input, at, .. } = &self.generator.names;
        let (kinds, end) = (terminals.iter().map(|terminal| number(terminal.index())), &outputs[0]);
        let check = (!is_certain).then(|| quote!(if #(#at.kind != #kinds)&&* { return #support::None; }));
        if terminals == [TerminalId::END] {
            let offset = if self.tracks_ends { quote!(#cursor.last_end) } else { quote!(#at.offset) };
            return quote!(#check let #end = #offset;);
        }
        let track = self.tracks_ends.then(|| quote!(#cursor.last_end = #end;));
        let Some(scanner) = &self.scanner else {
            let payload = outputs.get(1).map_or_else(|| quote!(_), |payload| quote!(#payload));
            let keep =
                self.has_tests().then(|| quote!(#support::OwnTokens::keep_range(&mut #cursor.source);));
            return quote! {
                #check
                let #end = #support::OwnTokens::token_end(&#cursor.source);
                #track #keep
                let #payload = #support::OwnTokens::take(&mut #cursor.source)?;
                #at = #support::OwnTokens::at(&#cursor.source);
            };
        };
        let scanning = quote!(&mut #cursor.source, #support::bytes_of(#input));
        let end_of = |end: &End| match end {
            End::Length(length) => quote!(#at.offset + #length),
            End::Scanned => quote!(#cursor.source.token_end),
            End::Function(function) => quote!(#support::#function(#scanning, #at.offset)?),
        };
        // Keywords of one length end alike.
        let mut by_end = BTreeMap::<String, (TokenStream, Vec<_>)>::new();
        for terminal in &terminals[1..] {
            let end = end_of(&scanner.ends[terminal.index()]);
            by_end.entry(end.to_string()).or_insert((end, Vec::new())).1.push(number(terminal.index()));
        }
        let mut value = end_of(&scanner.ends[terminals[0].index()]);
        if !by_end.is_empty() {
            let arms = by_end.values().map(|(end, kinds)| quote!(#(#kinds)|* => #end,));
            value = quote!(match #at.kind { #(#arms)* _ => #value });
        }
        let advance = scanner.advance(valid_set);
        quote!(#check let #end = #value; #track #at = #support::#advance(#scanning, #end);)
    }

    /// Lets GLL choose the next token if several match in `valid_set`.
    pub fn choose_token(&self, address: u32, level: TokenStream, valid_set: ValidSetId) -> TokenStream {
        let (Names { support, cursor, at, .. }, valid_set) =
            (&self.generator.names, number(valid_set.index()));
        quote! {
            if #at.kind == #support::OVERLAP {
                #cursor.decisions.last_end = #cursor.last_end;
                #at = #cursor.decisions.choose_token((#address, #level), (&mut #cursor.source, #at, #valid_set));
            }
        }
    }

    /// Fails unless the next token passes a test.
    pub fn test(&self, id: ActionId) -> TokenStream {
        let (Names { support, at, .. }, test) =
            (&self.generator.names, &self.compiled.scheme.grammar.tests()[&id]);
        let (subject, values, do_they_pass) = match test.terminals() {
            // GLL has made it, except at the end of the input.
            Some(_) if matches!(test.condition, Condition::Matches(_)) => {
                match test.passes(TerminalId::END, Gap::Edge) {
                    true => return TokenStream::new(),
                    false => (quote!(#at.kind), vec![0], false),
                }
            }
            Some(terminals) => {
                (quote!(#at.kind), Vec::from_iter(terminals.iter().map(TerminalId::index)), !test.is_negated)
            }
            None => {
                let passing = Gap::ALL.into_iter().filter(|&gap| test.passes(TerminalId::END, gap));
                (self.gap(&[]), passing.map(|gap| gap as usize).collect(), true)
            }
        };
        let values = values.into_iter().map(number);
        match do_they_pass {
            true => quote!(let (#(#values)|*) = #subject else { return #support::None };),
            false => quote!(if let #(#values)|* = #subject { return #support::None; }),
        }
    }

    /// The number of the gap before the next token, or before the one that peeks in these valid-token sets reach.
    fn gap(&self, peeks: &[ValidSetId]) -> TokenStream {
        let Names { support, cursor, input, at, .. } = &self.generator.names;
        let valid_sets = peeks.iter().map(|valid_set| number(valid_set.index()));
        match peeks {
            [] => quote!(#cursor.gap(#support::Input::raw(#input), #at)),
            _ => quote!(#cursor.gap_ahead(#support::Input::raw(#input), #at, &[#(#valid_sets),*])),
        }
    }

    /// Notes that `rule` starts at the next token, if it does, and if the span of an empty rule depends on that.
    pub fn open(&self, rule: RuleId) -> TokenStream {
        let (spec, sets) = (&self.generator.model.spec.rules[rule.index()], &self.compiled.original_sets);
        if !self.has_empty_spans || !empty_spans::can_lead(spec, sets) || sets.first(rule).is_empty() {
            return TokenStream::new();
        }
        let Names { cursor, at, .. } = &self.generator.names;
        let note = quote!(#cursor.opened_at = #at.offset;);
        let first = sets.first(rule).iter().map(|terminal| number(terminal.index()));
        if sets.nullable(rule) { quote!(if let #(#first)|* = #at.kind { #note }) } else { note }
    }

    /// An expression for the alternative that a rule takes, or for `usize::MAX` if it takes none. A rule with open
    /// cells needs the level that it runs at.
    pub fn alternative(&self, rule: RuleId, level: Option<Ident>) -> TokenStream {
        let (by_table, at) = (self.alternative_by_table(rule), &self.generator.names.at);
        let Some(level) = level else { return by_table };
        let open = self.open_arm(rule, quote!(decide), self.open_cells.addresses.call(rule), &level);
        quote!((match #at.kind { #open _ => #by_table }))
    }

    /// Match arms that call a method of `Decisions` on the tokens for which `rule` has open cells.
    fn open_arm(&self, rule: RuleId, method: TokenStream, address: u32, level: &Ident) -> TokenStream {
        let Names { support, cursor, at, .. } = &self.generator.names;
        let mut by_open_gaps = BTreeMap::<Option<Vec<usize>>, Vec<_>>::new();
        for terminal in self.compiled.open.row(rule).into_iter().flat_map(|row| row.keys()) {
            let settled = self.compiled.table.row(rule).get(terminal).and_then(Decision::by_gap);
            let open =
                settled.map(|settled| (0..settled.len()).filter(|&gap| settled[gap].is_none()).collect());
            by_open_gaps.entry(open).or_default().push(number(terminal.index()));
        }
        let find_end = if self.scanner.is_some() { quote!(end_of_next) } else { quote!(own_token_end) };
        let tokens = quote!((&mut #cursor.source, #at, #support::#find_end));
        let needs_gap = self.has_tests() || self.generator.model.spec.has_overlaps();
        let tell = needs_gap.then(|| quote!(#cursor.decisions.last_end = #cursor.last_end;));
        let arm = |(gaps, terminals): (Option<Vec<usize>>, Vec<_>)| {
            let (gap, mask) =
                (self.gap(&[]), gaps.map(|gaps| number(gaps.iter().map(|gap| 1 << gap).sum::<usize>())));
            let guard = mask.map(|mask| quote!(if (#mask >> #gap) & 1 == 1));
            quote!(#(#terminals)|* #guard => { #tell #cursor.decisions.#method((#address, #level), #tokens)? })
        };
        by_open_gaps.into_iter().map(arm).collect()
    }

    /// The same, but an open cell counts as empty.
    fn alternative_by_table(&self, rule: RuleId) -> TokenStream {
        let at = &self.generator.names.at;
        self.choose(quote!(#at.kind), self.compiled.table.row(rule), &[])
    }

    /// `peeks` are the valid-token sets of the tokens past the next, up to the one of this `kind`.
    fn choose(&self, kind: TokenStream, choices: &Choices, peeks: &[ValidSetId]) -> TokenStream {
        self.switch(
            kind,
            choices.iter().map(|(terminal, decision)| (terminal.index(), decision)).collect(),
            peeks,
        )
    }

    /// Values with equal decisions share an arm.
    fn switch(
        &self,
        subject: TokenStream,
        decisions: Vec<(usize, &Decision)>,
        peeks: &[ValidSetId],
    ) -> TokenStream {
        let mut arms = BTreeMap::<String, (TokenStream, Vec<_>)>::new();
        for (value, decision) in decisions {
            let code = match (decision.by_gap(), decision) {
                (Some(by_gap), _) => {
                    let decided = by_gap.into_iter().enumerate().filter_map(|(gap, it)| Some((gap, it?)));
                    self.switch(self.gap(peeks), decided.collect(), peeks)
                }
                (_, Decision::Predict(alternative)) => quote!(#alternative),
                (_, Decision::Peek(further)) => {
                    let further = self.peek(further, peeks);
                    quote!({ #further })
                }
                (_, Decision::Conflict(_)) => continue,
            };
            arms.entry(code.to_string()).or_insert((code, Vec::new())).1.push(number(value));
        }
        let arms = arms.values().map(|(code, values)| quote!(#(#values)|* => #code,));
        let support = &self.generator.names.support;
        quote!((match #subject { #(#arms)* _ => #support::usize::MAX }))
    }

    fn peek(&self, choices: &Choices, earlier: &[ValidSetId]) -> TokenStream {
        let Names { support, cursor, input, at, .. } = &self.generator.names;
        let (depth, valid_set) = (earlier.len(), self.compiled.valid_sets.peeking(choices));
        let peeks = &[earlier, &[valid_set]].concat();
        let Some(scanner) = &self.scanner else {
            return self.choose(
                quote!(#support::OwnTokens::peek(&mut #cursor.source, #depth)),
                choices,
                peeks,
            );
        };
        let (token, peek) = (local("peeked"), scanner.peek(valid_set));
        let first = (depth == 0).then(|| quote!(let #token = #cursor.source.token(#at);));
        let choice = self.choose(quote!(#token.kind), choices, peeks);
        quote!(#first let #token = #support::#peek(&mut #cursor.source, #support::bytes_of(#input), #depth, #token)?; #choice)
    }

    /// Fails if `tail` would now take a non-associative operator of this level. If it has open cells, `frame` has the
    /// address of the check and the level that the rule runs at.
    pub fn check_non_assoc(&self, tail: RuleId, level: u16, frame: Option<(u32, &Ident)>) -> TokenStream {
        let scheme = &self.compiled.scheme;
        let chained = (0..scheme.grammar.alternatives(tail).len()).filter(|&alternative| {
            let actions = scheme.own_actions(ProductionId { rule: tail, alternative });
            actions.contains(&ActionKind::CheckNonAssoc { tail, level })
        });
        let (Names { support, at, .. }, alternative) =
            (&self.generator.names, self.alternative_by_table(tail));
        let open =
            frame.map(|(address, own)| self.open_arm(tail, quote!(plan_for_check), address, own)).into_iter();
        quote! {
            #(match #at.kind { #open _ => {} })*
            if let #(#chained)|* = #alternative { return #support::None; }
        }
    }
}
