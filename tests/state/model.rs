//! Random grammars with modes and state, and a plain recogniser for them that works on characters and backtracks.

use crate::random::Random;
use std::collections::BTreeSet;

const RULES: [&str; 3] = ["R0", "R1", "R2"];

/// The bodies of the `do`s. [`run`] does the same.
const EFFECTS: [&str; 3] = ["*n = (*n + 1) % 6", "*n = *n * 2 % 5", "*n = (*n + text.len()) % 6"];

const GUARDS: &str = r#"state n: usize;
    token T = "a" if { *n % 2 == 1 }; token L = "ab?" if { *n % 3 == 2 && text.len() == 2 };"#;

const MODES: &str = r#"token O = "<" -> push(M); skip "~" -> mode(M);
    mode M { skip "_+"; token A = "[ab]"; token O = "<" -> push(default); token C = ">" -> pop;
        skip "~" -> mode(default); token Q = "'" -> more; }"#;

pub fn run(effect: &str, n: usize, text: &str) -> usize {
    [(n + 1) % 6, n * 2 % 5, (n + text.len()) % 6][EFFECTS.iter().position(|own| *own == effect).unwrap()]
}

pub fn admits(token: &str, n: usize, text: &str) -> bool {
    if token == "T" { n % 2 == 1 } else { n % 3 == 2 && text.len() == 2 }
}

#[derive(Clone)]
enum Item {
    Token(&'static str),
    Rule(usize),
    Do(&'static str),
    /// With its operator.
    Group(Vec<Item>, char),
}

pub struct Grammar {
    rules: Vec<Vec<Vec<Item>>>,
    pub has_modes: bool,
    pub has_state: bool,
    /// Whether each `do` follows a token, so that no decision is made on a token that it changes.
    pub is_exact: bool,
}

/// Where a reading stands.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    /// The end of the last token.
    offset: usize,
    /// True for `M`.
    modes: Vec<bool>,
    n: usize,
}

impl Grammar {
    pub fn random(random: &mut Random) -> Self {
        let (has_modes, has_state) =
            random.pick(&[(true, false), (false, true), (false, true), (true, true)]);
        let mut this =
            Self { rules: Vec::new(), has_modes, has_state, is_exact: random.below(2) == 0 || !has_state };
        let mut rule = |_| (0..=random.below(3)).map(|_| this.sequence(random, 1)).collect();
        this.rules = (0..RULES.len()).map(&mut rule).collect();
        this
    }

    fn token(&self, random: &mut Random) -> Item {
        let kinds =
            [(true, &["A", "A", "B"][..]), (self.has_modes, &["O", "C"]), (self.has_state, &["T", "T", "L"])];
        Item::Token(random.pick(&Vec::from_iter(kinds.iter().filter(|it| it.0).flat_map(|it| it.1).copied())))
    }

    /// It starts with a token, so there is no left recursion.
    fn sequence(&self, random: &mut Random, depth: usize) -> Vec<Item> {
        let mut items = vec![self.token(random)];
        for _ in 0..random.below(4) {
            let may_do = self.has_state && (!self.is_exact || matches!(items.last(), Some(Item::Token(_))));
            items.push(match random.below(6) {
                0 | 1 if may_do => Item::Do(random.pick(&EFFECTS)),
                2 => Item::Rule(random.below(RULES.len())),
                3 | 4 if depth > 0 => Item::Group(self.sequence(random, depth - 1), random.pick(&['?', '*'])),
                _ => self.token(random),
            });
        }
        items
    }

    /// `action` gives what ends each alternative of a rule.
    pub fn text(&self, marks: &str, action: impl Fn(&str) -> String) -> String {
        fn print(items: &[Item]) -> String {
            let item = |item: &Item| match item {
                Item::Token(name) => (*name).to_owned(),
                Item::Rule(rule) => RULES[*rule].to_owned(),
                Item::Do(code) => format!("do {{ {code} }}"),
                Item::Group(items, operator) => format!("({}){operator}", print(items)),
            };
            Vec::from_iter(items.iter().map(item)).join(" ")
        }
        let rules = RULES.iter().zip(&self.rules).map(|(name, alternatives)| {
            let alternatives = Vec::from_iter(alternatives.iter().map(|it| print(it) + &action(name)));
            format!("{name} -> {};\n", alternatives.join(" | "))
        });
        let [guards, modes] =
            [(GUARDS, self.has_state), (MODES, self.has_modes)].map(|it| if it.1 { it.0 } else { "" });
        let tokens = r#"skip " +"; token A = "a"; token B = "b";"#;
        format!(
            "{marks} #![allow(unused, ambiguous)] {tokens} {guards} {modes}\n{}",
            String::from_iter(rules)
        )
    }

    /// The `do`s in the order of their numbers.
    #[allow(dead_code, reason = "only the grammars that are read as data need it")]
    pub fn effects(&self) -> Vec<&'static str> {
        let text = self.text("", |_| String::new());
        let mut used = Vec::from_iter(EFFECTS.into_iter().filter(|it| text.contains(it)));
        used.sort_by_key(|it| text.find(it));
        used
    }

    /// The kind of the next token, its start, and the place after it.
    fn next(&self, input: &str, place: &Place) -> Option<(&'static str, usize, Place)> {
        let Place { mut offset, mut modes, n } = place.clone();
        let mut start = offset;
        loop {
            let (rest, is_inner) = (&input[offset..], *modes.last()?);
            let guarded = |token, length| {
                self.has_state && !is_inner && rest.get(..length).is_some_and(|it| admits(token, n, it))
            };
            let Some(first) = rest.chars().next() else {
                return (start == offset).then_some(("$", start, Place { offset, modes, n }));
            };
            offset += 1;
            let kind = match (first, is_inner) {
                (' ', false) | ('_', true) => None,
                ('a', _) if rest.starts_with("ab") && guarded("L", 2) => {
                    offset += 1;
                    Some("L")
                }
                ('a', _) if guarded("T", 1) => Some("T"),
                ('a', _) | ('b', true) => Some("A"),
                ('b', false) => Some("B"),
                ('<', _) if self.has_modes => {
                    modes.push(!is_inner);
                    Some("O")
                }
                ('>', true) => {
                    modes.pop().filter(|_| !modes.is_empty())?;
                    Some("C")
                }
                ('~', _) if self.has_modes => {
                    *modes.last_mut()? = !is_inner;
                    None
                }
                ('\'', true) => continue,
                _ => return None,
            };
            match kind {
                Some(kind) => return Some((kind, start, Place { offset, modes, n })),
                None => start = offset,
            }
        }
    }

    pub fn accepts(&self, input: &str) -> bool {
        let first = Place { offset: 0, modes: vec![false], n: 0 };
        let ends = self.item(input, &Item::Rule(0), &first);
        ends.iter().any(|(_, end)| self.next(input, end).is_some_and(|it| it.0 == "$"))
    }

    /// Each way to match: where the text starts, if it has any, and the place after it.
    fn item(&self, input: &str, item: &Item, from: &Place) -> BTreeSet<(Option<usize>, Place)> {
        match item {
            Item::Token(name) => self
                .next(input, from)
                .filter(|it| it.0 == *name)
                .map(|it| (Some(it.1), it.2))
                .into_iter()
                .collect(),
            Item::Rule(rule) => self.rules[*rule].iter().flat_map(|it| self.items(input, it, from)).collect(),
            Item::Do(_) => unreachable!("it needs the item before it"),
            Item::Group(items, operator) => {
                let once = self.items(input, items, from);
                let again = once.iter().filter(|_| *operator == '*').flat_map(|(start, middle)| {
                    self.item(input, item, middle).into_iter().map(|(_, end)| (*start, end))
                });
                again.chain(once.iter().cloned()).chain([(None, from.clone())]).collect()
            }
        }
    }

    fn items(&self, input: &str, items: &[Item], from: &Place) -> BTreeSet<(Option<usize>, Place)> {
        // The start of all, the start of the last item, and the place.
        let mut ways = BTreeSet::from([(None, None, from.clone())]);
        for item in items {
            let step = |(first, last, place): (Option<usize>, Option<usize>, Place)| match item {
                Item::Do(effect) => {
                    let n = run(effect, place.n, last.map_or("", |start| &input[start..place.offset]));
                    vec![(first, last, Place { n, ..place })]
                }
                _ => self
                    .item(input, item, &place)
                    .into_iter()
                    .map(|(start, end)| (first.or(start), start, end))
                    .collect(),
            };
            ways = ways.into_iter().flat_map(step).collect();
        }
        ways.into_iter().map(|(first, _, end)| (first, end)).collect()
    }

    /// Up to `count` sentences, and as many other texts. They are spelt along the rules with little regard for modes and
    /// state, so most are thrown away.
    pub fn inputs(&self, random: &mut Random, count: usize) -> Vec<String> {
        let mut input = |_| {
            let mut text = String::new();
            self.spell(&Item::Rule(0), random, &mut 14, &mut text);
            if random.below(4) == 0 {
                let place = random.below(text.len());
                text.replace_range(
                    place..place + random.below(2),
                    random.pick(&["", "a", "b", "<", ">", "~", "'", "?"]),
                );
            }
            text
        };
        let (valid, others): (Vec<_>, Vec<_>) = BTreeSet::from_iter((0..20 * count).map(&mut input))
            .into_iter()
            .partition(|text| self.accepts(text));
        let some = |texts: Vec<String>| texts.clone().into_iter().step_by(texts.len().div_ceil(count).max(1));
        some(valid).chain(some(others)).collect()
    }

    fn spell(&self, item: &Item, random: &mut Random, fuel: &mut usize, text: &mut String) {
        let (items, times) = match item {
            Item::Token(name) => {
                *fuel = fuel.saturating_sub(1);
                let gaps = if self.has_modes {
                    &["", "", "", "", "", "", "", "~", "~", "'", "_", " "][..]
                } else {
                    &["", " ", "  "]
                };
                *text += random.pick(gaps);
                return *text += ["a", "b", "<", ">", "a", "ab"]["ABOCTL".find(name).unwrap()];
            }
            Item::Do(_) => return,
            Item::Rule(rule) => (&self.rules[*rule][random.below(self.rules[*rule].len())], 1),
            Item::Group(items, operator) => (items, random.below(if *operator == '*' { 3 } else { 2 })),
        };
        for item in (0..if *fuel > 0 { times } else { 0 }).flat_map(|_| items) {
            self.spell(item, random, fuel, text);
        }
    }
}
