//! A plain parser on characters, for random grammars under `#![scannerless]`.

use crate::random::Random;
use crate::reference::{Choice, Grammar, Item, RULES, TOKENS};
use ll1_codegen::{Position, interpret};
use ll1_core::compile::{ItemKind, compile};
use ll1_core::{RuleId, TableParser};
use regex::Regex;
use std::collections::BTreeMap;

/// They overlap with each other and with the skips. None is a word, so none is a keyword.
const PATTERNS: [&str; 12] =
    [r"\+", r"\+\+", r"\++", r"-", r"[+-]", r"\+-?", r"-[+-]*!", r"(\+-)+", r"\n", r" \+", r"[^!\n]+", r"!"];
const CHARACTERS: [&str; 8] = ["+", "+", "+", "-", "-", "!", " ", "\n"];

/// Each declaration, and what one skip of it takes. A run stops wherever a token can start.
const SKIPS: [(&str, &str); 4] = [
    ("#![no_skip]", "x"),
    (r#"skip r"[ \n]+";"#, r"[ \n]"),
    (r#"skip r" ";"#, " "),
    (r#"skip r"\s"; skip r"--[^\n]*";"#, r"\s|--[^\n]*"),
];

pub struct Language {
    pub rules: Grammar,
    patterns: [&'static str; 3],
    skip: (&'static str, &'static str),
    /// Those of the tokens, then that of the skip. Each must match all of a text.
    regexes: Vec<Regex>,
}

/// The end of the last token, and the start of the next.
type Place = (usize, usize);

/// Its decisions, of which the least win a tie; and its tree.
type Reading = (Vec<usize>, String);

/// The best reading that gets to each place.
type Readings = BTreeMap<Place, Reading>;

impl Language {
    pub fn new(random: &mut Random) -> Self {
        let (patterns, skip) = ([(); 3].map(|()| random.pick(&PATTERNS)), random.pick(&SKIPS));
        let whole = |pattern: &&str| Regex::new(&format!(r"\A({pattern})\z")).unwrap();
        let regexes = patterns.iter().chain([&skip.1]).map(whole).collect();
        Self { rules: Grammar::new(random), patterns, skip, regexes }
    }

    /// `head` comes before the rules, and `action` gives what follows each alternative of one.
    pub fn text(&self, head: &str, action: impl Fn(&str) -> String) -> String {
        let mut text = format!("#![scannerless] #![allow(ambiguous, unused)] {}\n{head}\n", self.skip.0);
        // A range stands for its first token.
        text += &self.rules.text(action).replace("'a'..='b'", "a").replace("'b'..='c'", "b");
        for (token, pattern) in TOKENS.iter().zip(self.patterns) {
            text = text.replace(&format!("{token:?}"), token) + &format!("token {token} = r\"{pattern}\";\n");
        }
        text
    }

    /// None if it is refused.
    pub fn parser(&self) -> Option<TableParser> {
        // While the rules are read, no entry point reaches them, so that no fault is explained.
        let text = self.text("", |_| String::new()).replacen("\n\n", "\nTop -> a;", 1);
        let locate = |span| Position { span, file: String::new(), line: 0, column: 0 };
        let mut spec =
            Some(interpret(text.parse().unwrap(), &locate, None)).filter(|it| it.parser.is_some())?.spec?;
        spec.rules[0].alternatives[0].items[0].kind = ItemKind::Rule(RuleId::new(1));
        compile(&spec).is_ok().then(|| TableParser::from_spec(&spec).unwrap())
    }

    /// Texts of the tokens of random sentences, with some characters between them.
    pub fn inputs(&self, random: &mut Random, count: usize) -> Vec<String> {
        let some =
            |random: &mut Random| String::from_iter((0..=random.below(3)).map(|_| random.pick(&CHARACTERS)));
        let spell = |random: &mut Random, token: &str| {
            let regex = TOKENS.iter().position(|&it| it == token).map(|index| &self.regexes[index]);
            (0..200)
                .map(|_| some(random))
                .find(|text| regex.is_some_and(|it| it.is_match(text)))
                .unwrap_or_default()
        };
        let sentences = self.rules.inputs(random, count);
        let text = |sentence: &crate::reference::Input| {
            String::from_iter(sentence.0.iter().map(|&(_, token)| {
                random.pick(&["", "", "", "", "", " ", " ", "\n", "+"]).to_owned() + &spell(random, token)
            }))
        };
        sentences.iter().map(text).collect()
    }

    /// The tree, or the offset of the error. None if the search meets left recursion.
    pub fn parse(&self, input: &str) -> Option<Result<String, usize>> {
        let mut search = Search {
            language: self,
            input,
            known: BTreeMap::new(),
            glued_after: None,
            furthest: 0,
            is_stuck: false,
        };
        let starts = search.after_token(0, String::new());
        let ends = search.then(starts, |search, place| search.item(&Item::Rule(0), place));
        let best = ends.into_iter().filter(|(place, _)| place.1 == input.len()).map(|(_, it)| it).min();
        (!search.is_stuck).then(|| best.map(|(_, tree)| tree).ok_or(search.furthest))
    }
}

struct Search<'a> {
    language: &'a Language,
    input: &'a str,
    /// None while the rule is under way at that place.
    known: BTreeMap<(usize, Place, bool), Option<Readings>>,
    /// Under `#[no_skip]`: the end of the token before the rule, after which alone text may be skipped.
    glued_after: Option<usize>,
    furthest: usize,
    is_stuck: bool,
}

fn keep_best(readings: impl IntoIterator<Item = (Place, Reading)>) -> Readings {
    let mut sorted = Vec::from_iter(readings);
    sorted.sort_by(|left, right| right.cmp(left));
    sorted.into_iter().fold(Readings::new(), |mut best, (place, reading)| {
        best.insert(place, reading);
        best
    })
}

fn here(place: Place, decisions: &[usize]) -> Readings {
    Readings::from([(place, (decisions.to_vec(), String::new()))])
}

impl Search<'_> {
    fn longest(&self, regex: usize, start: usize) -> Option<usize> {
        (start + 1..=self.input.len())
            .rfind(|&end| self.language.regexes[regex].is_match(&self.input[start..end]))
    }

    fn matches(&self, token: &str, start: usize) -> Option<usize> {
        match TOKENS.iter().position(|&it| it == token) {
            Some(index) => self.longest(index, start),
            None => (start == self.input.len()).then_some(start),
        }
    }

    /// The places after any number of skips. Fewer win.
    fn after_token(&mut self, end: usize, tree: String) -> Readings {
        let starts =
            Vec::from_iter(std::iter::successors(Some(end), |&start| self.longest(TOKENS.len(), start)));
        self.furthest = self.furthest.max(starts[starts.len() - 1]);
        starts.into_iter().map(|start| ((end, start), (vec![start], tree.clone()))).collect()
    }

    fn then(&mut self, readings: Readings, mut next: impl FnMut(&mut Self, Place) -> Readings) -> Readings {
        keep_best(readings.into_iter().flat_map(|(place, (decisions, tree))| {
            let join = move |(end, (more, subtree)): (Place, Reading)| {
                (end, ([decisions.clone(), more].concat(), tree.clone() + &subtree))
            };
            next(self, place).into_iter().map(join)
        }))
    }

    fn choice(&mut self, choice: &Choice, place: Place, rule: Option<&str>) -> Readings {
        keep_best(choice.iter().enumerate().flat_map(|(index, items)| {
            let step = |readings, item| self.then(readings, |search, place| search.item(item, place));
            let mut readings = items.iter().fold(here(place, &[index]), step);
            for (rule, (_, tree)) in readings.values_mut().filter_map(|it| Some((rule?, it))) {
                *tree = format!("({rule}{index}{tree})");
            }
            readings
        }))
    }

    fn item(&mut self, item: &Item, place @ (last_end, start): Place) -> Readings {
        let may_take = last_end == start || self.glued_after.is_none_or(|before| before == last_end);
        let here_if = |passes: bool| if passes { here(place, &[]) } else { Readings::new() };
        let is_at_edge = last_end == 0 || start == self.input.len();
        match item {
            Item::Token(token) | Item::Range([token, _]) => {
                match self.matches(token, start).filter(|_| may_take) {
                    Some(end) => self.after_token(end, format!(" {token}{start}")),
                    None => Readings::new(),
                }
            }
            Item::Rule(rule) => self.rule(*rule, place, may_take),
            Item::Glued(holds) => here_if((last_end == start) == *holds),
            Item::LineBreak(holds) => {
                here_if((is_at_edge || self.input[last_end..start].contains('\n')) == *holds)
            }
            Item::Next(tokens, holds) => {
                here_if(tokens.iter().any(|it| self.matches(it, start).is_some()) == *holds)
            }
            Item::Attribute(_) => here_if(true),
            Item::Group(inner) => self.choice(inner, place, None),
            Item::Repeat(inner, (_, least, most)) => self.repeat(inner, *least, *most, place),
        }
    }

    fn rule(&mut self, rule: usize, place: Place, may_take: bool) -> Readings {
        if let Some(known) = self.known.get(&(rule, place, may_take)) {
            self.is_stuck |= known.is_none();
            return known.clone().unwrap_or_default();
        }
        self.known.insert((rule, place, may_take), None);
        let (choice, no_skip) = &self.language.rules.0[rule];
        let outer = std::mem::replace(
            &mut self.glued_after,
            if may_take { no_skip.then_some(place.0) } else { Some(usize::MAX) },
        );
        let readings = self.choice(choice, place, Some(RULES[rule]));
        self.glued_after = outer;
        self.known.insert((rule, place, may_take), Some(readings.clone()));
        readings
    }

    fn repeat(&mut self, inner: &Choice, least: usize, most: usize, place: Place) -> Readings {
        if most == 0 {
            return here(place, &[]);
        }
        let on = self.then(here(place, &[0]), |search, place| search.choice(inner, place, None));
        let on =
            self.then(on, |search, place| search.repeat(inner, least.saturating_sub(1), most - 1, place));
        keep_best(on.into_iter().chain(here(place, &[1]).into_iter().filter(|_| least == 0)))
    }
}
