//! Random grammars with tests, `#[no_skip]`, ranges and counts, and a plain recogniser for them.

use crate::random::Random;
use ll1_codegen::{Position, interpret};
use ll1_core::RuleId;
use ll1_core::compile::{ItemKind, Spec};
use std::collections::BTreeSet;

pub const TOKENS: [&str; 3] = ["a", "b", "c"];
const GAPS: [&str; 5] = ["", "", " ", "\n", "#\n#"];
const REPEATS: [(&str, usize, usize); 7] =
    [("?", 0, 1), ("?", 0, 1), ("*", 0, 99), ("+", 1, 99), ("{2}", 2, 2), ("{0,2}", 0, 2), ("{2,}", 2, 99)];
pub const RULES: [&str; 3] = ["S", "A", "B"];

/// What each grammar starts with. Its comments may hold a line break.
pub const SKIPS: &str = r##"skip r"[ \n]+"; skip "#[^#]*#";"##;

pub enum Item {
    Token(&'static str),
    Range([&'static str; 2]),
    Rule(usize),
    /// A test of the gap, and whether it must hold.
    Glued(bool),
    LineBreak(bool),
    /// The end of the input is the empty token.
    Next(Vec<&'static str>, bool),
    /// What makes its alternative an operator. It chooses the tree, and refuses no input.
    Attribute(String),
    Group(Choice),
    /// With its operator, and the least and the most rounds.
    Repeat(Choice, (&'static str, usize, usize)),
}

pub type Choice = Vec<Vec<Item>>;

/// Each rule, and whether it has `#[no_skip]`.
pub struct Grammar(pub Vec<(Choice, bool)>);

/// Tokens, each with the text before it. The last is the end of the input.
pub struct Input(pub Vec<(&'static str, &'static str)>);

impl Input {
    pub fn text(&self) -> String {
        self.0.iter().flat_map(|&(gap, token)| [gap, token]).collect()
    }
}

fn choice(random: &mut Random, depth: usize) -> Choice {
    let sequence = |random: &mut Random| (0..=random.below(4 - depth)).map(|_| item(random, depth)).collect();
    (0..=random.below(3 - depth)).map(|_| sequence(random)).collect()
}

fn item(random: &mut Random, depth: usize) -> Item {
    let holds = random.below(2) == 0;
    match random.below(if depth == 0 { 15 } else { 12 }) {
        0 if random.below(3) == 0 => Item::Range(random.pick(&[["a", "b"], ["b", "c"]])),
        0..6 => Item::Token(random.pick(&TOKENS)),
        6..8 => Item::Rule(random.pick(&[0, 1, 1, 2, 2])),
        8 | 9 => Item::Glued(holds),
        10 => Item::LineBreak(holds),
        11 => Item::Next((0..=random.below(2)).map(|_| random.pick(&["a", "b", "c", ""])).collect(), holds),
        12 => Item::Group(choice(random, 1)),
        _ => Item::Repeat(choice(random, 1), random.pick(&REPEATS)),
    }
}

/// `action` follows each alternative.
fn print(choice: &Choice, action: &str) -> String {
    let sign = |holds: bool, plain| if holds { plain } else { "!" };
    let token = |token: &&str| if token.is_empty() { "EOF".to_owned() } else { format!("{token:?}") };
    let item = |item: &Item| match item {
        Item::Token(text) => token(text),
        Item::Rule(rule) => RULES[*rule].to_owned(),
        Item::Glued(holds) => format!("{}GLUED", sign(*holds, "")),
        Item::LineBreak(holds) => format!("{}LINE_BREAK", sign(*holds, "")),
        Item::Next(tokens, holds) => {
            format!("{}({})", sign(*holds, "&"), Vec::from_iter(tokens.iter().map(token)).join(" | "))
        }
        Item::Attribute(text) => text.clone(),
        Item::Group(inner) => format!("({})", print(inner, "")),
        Item::Repeat(inner, (sign, ..)) => format!("({}){sign}", print(inner, "")),
        Item::Range([first, last]) => format!("'{first}'..='{last}'"),
    };
    let sequence = |items: &Vec<Item>| Vec::from_iter(items.iter().map(item)).join(" ") + action;
    Vec::from_iter(choice.iter().map(sequence)).join(" | ")
}

impl Grammar {
    pub fn new(random: &mut Random) -> Self {
        Self(RULES.iter().map(|_| (choice(random, 0), random.below(4) == 0)).collect())
    }

    /// Half of the time, its start rule is one of operators, each with some tests around its token.
    pub fn with_operators(random: &mut Random) -> Self {
        let mut grammar = Self::new(random);
        let operator = |random: &mut Random| {
            let (fixity, level) = (random.pick(&["left", "left", "prefix", "postfix"]), 1 + random.below(3));
            let tests = [(); 2].map(|()| {
                Some(item(random, 1))
                    .filter(|it| !matches!(it, Item::Token(_) | Item::Range(_) | Item::Rule(_)))
            });
            let ([before, after], operand) = (tests, |is_there: bool| is_there.then_some(Item::Rule(0)));
            let attribute = Some(Item::Attribute(format!("#[{fixity}({level})]")));
            let sign = Some(Item::Token(random.pick(&TOKENS[1..])));
            [attribute, operand(fixity != "prefix"), before, sign, after, operand(fixity != "postfix")]
                .into_iter()
                .flatten()
                .collect()
        };
        if random.below(2) == 0 {
            let operators = Vec::from_iter((0..=random.below(3)).map(|_| operator(random)));
            let atoms = [vec![Item::Token("a")], vec![Item::Token("c"), Item::Rule(1)]];
            grammar.0[0].0 = atoms.into_iter().take(1 + random.below(2)).chain(operators).collect();
        }
        grammar
    }

    /// Its rules. `action` gives what follows each alternative of one.
    pub fn text(&self, action: impl Fn(&str) -> String) -> String {
        let rule = |(name, (rule, no_skip)): (&&str, &(Choice, bool))| {
            format!(
                "{}{name} -> {};\n",
                if *no_skip { "#[no_skip] " } else { "" },
                print(rule, &action(name))
            )
        };
        RULES.iter().zip(&self.0).map(rule).collect()
    }

    /// None if it has a mistake. While it is read, no entry point reaches it, so that no conflict is explained.
    pub fn spec(&self, marks: &str) -> Option<Spec> {
        let text = format!("{marks} {SKIPS} Top -> \"a\"; {}", self.text(|_| String::new()));
        let locate = |span| Position { span, file: String::new(), line: 0, column: 0 };
        let mut spec =
            Some(interpret(text.parse().unwrap(), &locate, None)).filter(|it| it.parser.is_some())?.spec?;
        spec.rules[0].alternatives[0].items[0].kind = ItemKind::Rule(RuleId::new(1));
        Some(spec)
    }

    /// Sentences of the grammar without its tests, with any gaps, and some with one token changed.
    pub fn inputs(&self, random: &mut Random, count: usize) -> Vec<Input> {
        let input = |_| {
            let mut tokens = Vec::new();
            self.derive(&self.0[0].0, random, &mut 12, &mut tokens);
            if !tokens.is_empty() && random.below(5) == 0 {
                let place = random.below(tokens.len());
                tokens[place] = random.pick(&TOKENS);
            }
            Input(tokens.into_iter().chain([""]).map(|token| (random.pick(&GAPS), token)).collect())
        };
        (0..count).map(input).collect()
    }

    fn derive(&self, choice: &Choice, random: &mut Random, fuel: &mut usize, tokens: &mut Vec<&'static str>) {
        let Some(left) = fuel.checked_sub(1) else { return };
        *fuel = left;
        for item in &choice[random.below(choice.len())] {
            let (inner, times) = match item {
                Item::Token(token) => {
                    tokens.push(token);
                    continue;
                }
                Item::Range(ends) => {
                    tokens.push(random.pick(ends));
                    continue;
                }
                Item::Rule(rule) => (&self.0[*rule].0, 1),
                Item::Group(inner) => (inner, 1),
                Item::Repeat(inner, (_, least, _)) => (inner, least + random.below(5) / 2),
                _ => continue,
            };
            (0..times).for_each(|_| self.derive(inner, random, fuel, tokens));
        }
    }

    pub fn accepts(&self, input: &Input) -> bool {
        let mut known = vec![vec![BTreeSet::new(); input.0.len()]; RULES.len()];
        loop {
            let from_each = |(rule, no_skip): &(Choice, bool)| {
                let search =
                    |start| Search { input, rule_ends: &known, glued_after: no_skip.then_some(start) };
                (0..input.0.len()).map(|start| search(start).choice(rule, start)).collect()
            };
            let rule_ends: Vec<Vec<_>> = self.0.iter().map(from_each).collect();
            if rule_ends == known {
                return rule_ends[0][0].contains(&(input.0.len() - 1));
            }
            known = rule_ends;
        }
    }
}

struct Search<'a> {
    input: &'a Input,
    /// By rule and start: the ends that are known so far.
    rule_ends: &'a [Vec<BTreeSet<usize>>],
    /// Under `#[no_skip]`: where the rule starts.
    glued_after: Option<usize>,
}

impl Search<'_> {
    fn choice(&self, choice: &Choice, start: usize) -> BTreeSet<usize> {
        let step =
            |starts: BTreeSet<usize>, item| starts.into_iter().flat_map(|at| self.item(item, at)).collect();
        choice.iter().flat_map(|items| items.iter().fold(BTreeSet::from([start]), step)).collect()
    }

    fn item(&self, item: &Item, at: usize) -> BTreeSet<usize> {
        let (gap, next) = self.input.0[at];
        let here_if = |passes: bool| BTreeSet::from_iter(passes.then_some(at));
        let may_take = gap.is_empty() || self.glued_after.is_none_or(|start| start == at);
        match item {
            Item::Token(token) => BTreeSet::from_iter((may_take && next == *token).then_some(at + 1)),
            Item::Range(ends) => BTreeSet::from_iter((may_take && ends.contains(&next)).then_some(at + 1)),
            Item::Rule(rule) => {
                self.rule_ends[*rule][at].iter().copied().filter(|&end| may_take || end == at).collect()
            }
            Item::Glued(holds) => here_if(gap.is_empty() == *holds),
            Item::LineBreak(holds) => here_if((gap.contains('\n') || at == 0 || next.is_empty()) == *holds),
            Item::Next(tokens, holds) => here_if(tokens.contains(&next) == *holds),
            Item::Attribute(_) => here_if(true),
            Item::Group(inner) => self.choice(inner, at),
            &Item::Repeat(ref inner, (_, least, most)) => {
                let round = |ends: &BTreeSet<usize>| {
                    Some(ends.iter().flat_map(|&end| self.choice(inner, end)).collect())
                };
                let rounds =
                    std::iter::successors(Some(here_if(true)), round).take_while(|ends| !ends.is_empty());
                rounds.take(1 + most.min(least + self.input.0.len())).skip(least).flatten().collect()
            }
        }
    }
}
