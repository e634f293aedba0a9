//! What `bison --xml` prints, and a parser that follows it.

use crate::support::Folder;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;

#[derive(Default)]
pub struct Tables {
    /// Each head and body. The first is `$accept`.
    pub rules: Vec<(String, Vec<String>)>,
    states: Vec<BTreeMap<String, Action>>,
    /// The rules that have a conflict, settled or not.
    pub contested: BTreeSet<usize>,
    /// The declared name of each token, by the name that the tables give it, which may be an alias.
    pub names: BTreeMap<String, String>,
}

#[derive(Clone, Copy)]
enum Action {
    Shift(usize),
    Reduce(usize),
    Accept,
    Fail,
}

/// A token has no name.
#[derive(Clone, Default, PartialEq)]
pub struct Tree {
    pub name: String,
    pub length: usize,
    pub children: Vec<Tree>,
}

impl Tree {
    pub const TOKEN: Self = Self { name: String::new(), length: 1, children: Vec::new() };

    pub fn new(name: &str, children: Vec<Self>) -> Self {
        Self { name: name.to_owned(), length: children.iter().map(|it| it.length).sum(), children }
    }
}

impl std::fmt::Debug for Tree {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.name.is_empty() {
            write!(formatter, "_")
        } else {
            write!(formatter, "{}{:?}", self.name, self.children)
        }
    }
}

impl Tables {
    /// Nothing if Bison refuses the grammar.
    pub fn of(grammar: &str) -> Option<Self> {
        let folder = Folder::new().with("g.y", grammar);
        let run = std::process::Command::new("bison")
            .args(["-d", "--xml=g.xml", "g.y"])
            .current_dir(&folder.0)
            .output();
        run.expect("bison is installed").status.success().then_some(())?;
        let [xml, header] = ["g.xml", "g.tab.h"].map(|name| fs::read_to_string(folder.0.join(name)).unwrap());
        let numbers = header.lines().filter_map(|line| line.trim().split_once(" = "));
        let numbers =
            BTreeMap::from_iter(numbers.map(|(name, rest)| (rest.split([',', ' ']).next().unwrap(), name)));
        let mut tables = Self::default();
        for line in xml.lines().filter_map(|line| line.trim_start().strip_prefix('<')) {
            let value = |name: &str| line.split_once(name).unwrap().1[2..].split('"').next().unwrap();
            let text = || unescape(line.split(['>', '<']).nth(1).unwrap());
            let action = match &line[..line.find([' ', '>']).unwrap_or(0)] {
                "transition" => Some(Action::Shift(value(" state").parse().unwrap())),
                "error" => Some(Action::Fail),
                "reduction" if value(" enabled") == "true" => {
                    Some(value(" rule").parse().map_or(Action::Accept, Action::Reduce))
                }
                tag => {
                    match tag {
                        "reduction" | "resolution" => {
                            tables.contested.extend(value(" rule").parse::<usize>())
                        }
                        "lhs" => tables.rules.push((text(), Vec::new())),
                        "symbol" if tables.states.is_empty() => {
                            tables.rules.last_mut().unwrap().1.push(text())
                        }
                        "state" => tables.states.push(BTreeMap::new()),
                        "terminal" => tables.names.extend(
                            numbers
                                .get(value(" token-number"))
                                .map(|it| (unescape(value(" name")), (*it).to_owned())),
                        ),
                        _ => {}
                    }
                    None
                }
            };
            if let Some(action) = action {
                tables.states.last_mut().unwrap().insert(unescape(value(" symbol")), action);
            }
        }
        Some(tables)
    }

    /// The rules that stand for actions get no node.
    pub fn parse(&self, tokens: &[&str]) -> Option<Tree> {
        let (mut rest, mut stack) = (tokens.iter(), vec![(0, Tree::default())]);
        let end = &self.rules[0].1[1];
        // A grammar with a cycle may reduce for ever.
        for _ in 0..10_000 {
            let (state, next) = (&self.states[stack.last()?.0], rest.clone().next().map_or(&**end, |it| it));
            match *state.get(next).or(state.get("$default"))? {
                Action::Shift(target) => {
                    stack.push((target, rest.next().map_or(Tree::default(), |_| Tree::TOKEN)))
                }
                Action::Reduce(rule) => {
                    let (head, body) = &self.rules[rule];
                    let children = stack.drain(stack.len() - body.len()..).map(|it| it.1);
                    let tree = Tree::new(head, children.filter(|it| !it.name.contains('@')).collect());
                    let Action::Shift(target) = self.states[stack.last()?.0][head] else { panic!("no goto") };
                    stack.push((target, tree));
                }
                Action::Accept => return Some(stack.swap_remove(1).1),
                Action::Fail => break,
            }
        }
        None
    }
}

fn unescape(text: &str) -> String {
    text.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&")
}
