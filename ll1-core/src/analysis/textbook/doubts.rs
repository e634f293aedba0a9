//! Text that was read by the rules of the notation, but that its author may have meant otherwise.

use super::located::Located;
use super::words::names_empty;
use crate::{Grammar, ProductionId, Span, Symbol, TerminalId};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// What courses and lab programs write for ε, and other grammars for a terminal.
const EMPTY_MARKS: [&str; 17] =
    ["#", "@", "e", "E", "^", "&", "~", "_", "%", "$", "!", "€", "Ø", "φ", "null", "nil", "none"];

/// One place that may have been misread.
#[derive(Clone, Debug)]
pub struct Doubt {
    /// Where it first stands.
    pub span: Span,
    /// How it was read.
    pub message: String,
    /// What to write for the other meaning.
    pub help: String,
    /// Whether a grammar that means what it says is unlikely to look so.
    pub is_likely: bool,
}

impl Doubt {
    /// The message and the help on one line.
    pub fn line(&self) -> String {
        format!("{}; {}", self.message, self.help)
    }
}

impl Located {
    /// Each doubt once. `text` is what this was read from.
    pub fn doubts(&self, text: &str) -> Vec<Doubt> {
        let reading = Reading { text, located: self, grammar: &self.grammar };
        let mut doubts = reading.empty_marks();
        let explained: HashSet<&str> = doubts.iter().map(|doubt| &text[doubt.span.range()]).collect();
        doubts.extend(reading.unsplit_words(&explained));
        doubts.extend(reading.slash());
        doubts.extend(reading.ebnf());
        doubts.extend(reading.semicolons());
        doubts
    }
}

struct Reading<'a> {
    text: &'a str,
    located: &'a Located,
    grammar: &'a Grammar,
}

/// One use of a terminal.
#[derive(Clone, Copy)]
struct Use<'a> {
    production: ProductionId,
    position: usize,
    terminal: TerminalId,
    span: Span,
    /// With its quotes, if it has any.
    written: &'a str,
}

impl Use<'_> {
    fn is_quoted(&self) -> bool {
        self.written.starts_with(['\'', '"', '‘', '“'])
    }
}

impl<'a> Reading<'a> {
    fn uses(&self) -> impl Iterator<Item = Use<'a>> {
        self.grammar.productions().flat_map(move |(production, body)| {
            let symbols = body.symbols().zip(&self.located.production(production).symbols).enumerate();
            symbols.filter_map(move |(position, (symbol, &span))| {
                let Symbol::Terminal(terminal) = symbol else { return None };
                Some(Use { production, position, terminal, span, written: &self.text[span.range()] })
            })
        })
    }

    fn is_alone(&self, used: &Use<'_>) -> bool {
        self.grammar.production(used.production).body.len() == 1
    }

    /// A word such as `eps` is always in doubt. A mark such as `#` is where the grammar has no ε, and the mark
    /// only ever stands alone, beside an alternative that is more than a terminal.
    fn empty_marks(&self) -> Vec<Doubt> {
        let has_empty = self.grammar.productions().any(|(_, production)| production.body.is_empty());
        let among_others: HashSet<TerminalId> =
            self.uses().filter(|used| !self.is_alone(used)).map(|used| used.terminal).collect();
        let is_one_terminal = |body: &[Symbol]| matches!(body, [Symbol::Terminal(_)]);
        let terminal_counts: Vec<usize> = (self.grammar.rules())
            .map(|rule| self.grammar.alternatives(rule).iter().filter(|it| is_one_terminal(&it.body)).count())
            .collect();
        let mut seen = HashSet::new();
        let doubt = |used: Use<'a>| {
            let (word, rule) = (used.written, used.production.rule);
            let is_named = names_empty(word) || word == "Λ";
            let is_mark = EMPTY_MARKS.iter().any(|mark| word.eq_ignore_ascii_case(mark)) && !has_empty;
            let (terminals, all) = (terminal_counts[rule.index()], self.grammar.alternatives(rule).len());
            // In `Digit -> 0 | 1 | e`, or among JSON's values, it is one of a kind.
            let fits = all > 1 && (terminals < all || all == 2) && terminals <= 2;
            let is_doubtful =
                is_named || is_mark && fits && (word == "e" || !among_others.contains(&used.terminal));
            let message = format!("`{word}` is read as one terminal");
            let help = format!("for the empty alternative, write `ε`; for the terminal, write `'{word}'`");
            let is_likely = is_named || terminals == 1 && !among_others.contains(&used.terminal);
            (is_doubtful && seen.insert(word)).then_some(Doubt { span: used.span, message, help, is_likely })
        };
        self.uses().filter(|used| self.is_alone(used)).filter_map(doubt).collect()
    }

    fn unsplit_words(&self, explained: &HashSet<&str>) -> Vec<Doubt> {
        let is_word = |span: Span| self.text[span.range()].starts_with(char::is_alphanumeric);
        let touch = |pair: &[Span]| pair[0].end == pair[1].start && is_word(pair[0]) && is_word(pair[1]);
        let has_split = self.located.productions.iter().flatten().any(|it| it.symbols.windows(2).any(touch));
        let mut seen = explained.clone();
        let words = self.uses().filter(|used| is_word(used.span) && seen.insert(used.written));
        let doubt = |Use { span, written, .. }| {
            let message = format!("`{written}` is read as one terminal");
            let help = "for several symbols, put spaces between them".to_owned();
            Doubt { span, message, help, is_likely: false }
        };
        words.filter(|used| may_be_several(self.grammar, used.written, has_split)).map(doubt).collect()
    }

    /// Where no rule has a second alternative, `/` may part them.
    fn slash(&self) -> Option<Doubt> {
        let has_choice = self.grammar.rules().any(|rule| self.grammar.alternatives(rule).len() > 1);
        let slash =
            self.uses().find(|used| !has_choice && !used.is_quoted() && used.written.contains('/'))?;
        let message = "`/` is read as a terminal".to_owned();
        let help = "to part alternatives, write `|`".to_owned();
        Some(Doubt {
            span: slash.span,
            message,
            help,
            is_likely: !self.grammar.unproductive_rules().is_empty(),
        })
    }

    /// Bare brackets and signs are in doubt where other punctuation is quoted, where a `|` stands inside
    /// brackets, and where a sign ends an alternative after a rule or a bracket.
    fn ebnf(&self) -> Option<Doubt> {
        let is_sign = |text: &str| !text.is_empty() && text.chars().all(|it| "*+?".contains(it));
        let bare: Vec<Use<'_>> =
            self.uses().filter(|it| is_sign(it.written) || "()[]{}".contains(it.written)).collect();
        // The notation itself needs the quotes around these.
        let is_needlessly_quoted = |used: Use<'_>| {
            used.is_quoted()
                && self.grammar.spell(Symbol::Terminal(used.terminal))
                    == self.grammar.terminal_name(used.terminal)
        };
        let quotes_terminals = self.uses().any(is_needlessly_quoted);
        let mut balance: BTreeMap<ProductionId, i64> = BTreeMap::new();
        for used in &bare {
            let step = i64::from("([{".contains(used.written)) - i64::from(")]}".contains(used.written));
            *balance.entry(used.production).or_default() += step;
        }
        let is_cut = |used: &Use<'_>| {
            let mut later = balance.range(used.production..).skip(1).take(64);
            balance[&used.production] > 0
                && later.any(|(id, &sum)| id.rule == used.production.rule && sum < 0)
        };
        let is_suffix = |used: &Use<'_>| {
            let spans = &self.located.production(used.production).symbols;
            let is_last = used.position + 1 == spans.len();
            let touches = used.position > 0 && spans[used.position - 1].end == used.span.start;
            let is_spaced = spans.windows(2).any(|pair| pair[0].end < pair[1].start);
            let stands_apart = is_last || spans[used.position + 1].start > used.span.end;
            is_sign(used.written)
                && touches
                && stands_apart
                && (is_spaced || self.text[..used.span.start].ends_with('>'))
        };
        // `term { + term }` repeats a symbol that stands before its brace.
        let is_loop = |used: &Use<'_>| {
            let body = &self.grammar.production(used.production).body;
            let close = body
                .iter()
                .skip(used.position)
                .take(16)
                .position(|&it| Some(it) == self.grammar.terminal("}").map(Symbol::Terminal));
            used.written == "{"
                && used.position > 0
                && close.is_some_and(|close| {
                    close > 2 && body[used.position + close - 1] == body[used.position - 1]
                })
        };
        let evidence = bare.iter().find(|used| is_cut(used) || is_loop(used));
        let first = evidence.or_else(|| bare.iter().find(|used| quotes_terminals || is_suffix(used)))?;
        let signs: BTreeSet<&str> = bare.iter().map(|used| used.written).collect();
        let message = format!(
            "`{}` is read as a terminal, like each of `{}`, since EBNF is not read here",
            first.written,
            Vec::from_iter(signs).join(" ")
        );
        let help = "write the options and repetitions as rules, or give the file to `ll1 import`".to_owned();
        Some(Doubt { span: first.span, message, help, is_likely: evidence.is_some() })
    }

    /// Where a rule other than the last ends with its line, a `;` at the end of a line may be the language's.
    fn semicolons(&self) -> Vec<Doubt> {
        let (mut ended, mut has_open_rule) = (Vec::new(), false);
        let last = self.located.productions.iter().flatten().map(|it| it.span.end).max();
        for (id, _) in self.grammar.productions() {
            let end = self.located.production(id).span.end;
            let after = self.text[end..].trim_start_matches([' ', '\t']);
            match after.strip_prefix(';').map(|rest| rest.trim_start_matches([' ', '\t']).chars().next()) {
                Some(None | Some('\r' | '\n' | '/')) => ended.push((id, self.text.len() - after.len())),
                Some(_) => return Vec::new(),
                None => {
                    has_open_rule |=
                        !after.trim_start().starts_with(['|', ';']) && (Some(end) != last || ended.len() == 1)
                }
            }
        }
        let doubt = |(id, start)| Doubt {
            span: Span::new(start, start + 1),
            message: format!("the `;` after `{}` ends the rule", self.grammar.spell_production(id)),
            help: "for a terminal, write `';'`".to_owned(),
            is_likely: false,
        };
        ended.into_iter().filter(|_| has_open_rule).map(doubt).collect()
    }
}

/// Whether its letters are symbols elsewhere in the grammar. Where other words have split, one is enough.
fn may_be_several(grammar: &Grammar, word: &str, has_split: bool) -> bool {
    let is_symbol =
        |name: &str| name == "ε" || grammar.terminal(name).is_some() || grammar.rule(name).is_some();
    // A prime stays with its letter, and a number with its capital.
    let mut letters: Vec<String> = Vec::new();
    for character in word.chars() {
        match letters.last_mut() {
            Some(last)
                if character == '\'' || character.is_numeric() && last.starts_with(char::is_uppercase) =>
            {
                last.push(character)
            }
            _ => letters.push(character.into()),
        }
    }
    let known = letters.iter().filter(|letter| is_symbol(letter)).count();
    let holds_numbered_rule =
        letters.iter().any(|letter| letter.contains(char::is_numeric) && grammar.rule(letter).is_some());
    letters.len() > 1 && (known == letters.len() || has_split && known > 0 || holds_numbered_rule)
}
