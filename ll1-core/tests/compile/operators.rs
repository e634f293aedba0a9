//! Operator rules against the shunting-yard algorithm.

use crate::random::Random;
use crate::support::spec;
use ll1_core::compile::Fixity::{self, Left, NonAssociative, Postfix, Prefix, Right};
use ll1_core::{Node, NodeKind, RuleId, TableParser, TerminalId};

/// The operator that is written `o` and its index.
#[derive(Clone, Copy)]
struct Operator {
    fixity: Fixity,
    precedence: usize,
}

/// An expression with brackets around each operation, or nothing if it chains what must not be chained.
fn reference(operators: &[Operator], words: &[Option<usize>]) -> Option<String> {
    let (mut values, mut waiting) = (Vec::<String>::new(), Vec::<usize>::new());
    let reduce = |values: &mut Vec<String>, index: usize| {
        let right = values.pop().unwrap();
        let left =
            if operators[index].fixity == Prefix { String::new() } else { values.pop().unwrap() + " " };
        values.push(format!("({left}o{index} {right})"));
    };
    for &word in words {
        let Some(index) = word else {
            values.push("n".to_owned());
            continue;
        };
        let new = operators[index];
        while let Some(&top) = waiting.last().filter(|_| new.fixity != Prefix) {
            let old = operators[top];
            let is_level = old.precedence == new.precedence;
            if is_level && old.fixity == NonAssociative && new.fixity == NonAssociative {
                return None;
            }
            if old.precedence < new.precedence || (is_level && matches!(old.fixity, Right | Prefix)) {
                break;
            }
            reduce(&mut values, waiting.pop().unwrap());
        }
        if new.fixity == Postfix {
            let operand = values.pop().unwrap();
            values.push(format!("({operand} o{index})"));
        } else {
            waiting.push(index);
        }
    }
    waiting.into_iter().rev().for_each(|index| reduce(&mut values, index));
    values.pop()
}

fn bracketed(node: Node<'_, '_, TerminalId, RuleId>) -> String {
    let parts: Vec<String> =
        node.children().filter(|child| child.kind() != NodeKind::Skip).map(bracketed).collect();
    if parts.len() > 1 { format!("({})", parts.join(" ")) } else { node.text().to_owned() }
}

fn grammar(operators: &[Operator]) -> String {
    let alternative = |(index, Operator { fixity, precedence }): (usize, &Operator)| match fixity {
        Left => format!("#[left({precedence})] E o{index} E | "),
        Right => format!("#[right({precedence})] E o{index} E | "),
        NonAssociative => format!("#[nonassoc({precedence})] E o{index} E | "),
        Prefix => format!("#[prefix({precedence})] o{index} E | "),
        Postfix => format!("#[postfix({precedence})] E o{index} | "),
    };
    format!("E -> {} n", operators.iter().enumerate().map(alternative).collect::<String>())
}

/// Operands with any prefix and postfix operators, between infix ones.
fn expression(operators: &[Operator], random: &mut Random) -> Vec<Option<usize>> {
    let mut words = Vec::new();
    let mut has_operand = false;
    for _ in 0..random.below(20) {
        let index = random.below(operators.len());
        let fixity = operators[index].fixity;
        if fixity == Prefix && has_operand {
            continue;
        }
        words.extend((fixity != Prefix && !has_operand).then_some(None));
        words.push(Some(index));
        has_operand = fixity == Postfix;
    }
    words.extend((!has_operand).then_some(None));
    words
}

#[test]
fn random_operators_bind_as_the_reference_does() {
    let mut random = Random(5);
    let (mut accepted, mut refused) = (0, 0);
    for _ in 0..150 {
        let chaining = [(); 4].map(|()| random.pick(&[Left, Right, NonAssociative]));
        let operator = |_| {
            let level = random.below(chaining.len());
            let fixity = random.pick(&[chaining[level], chaining[level], Prefix, Postfix]);
            Operator { fixity, precedence: 10 * level }
        };
        let operators: Vec<Operator> = (0..6).map(operator).collect();
        let text = grammar(&operators);
        let parser = TableParser::from_spec(&spec(&text)).unwrap();
        for _ in 0..30 {
            let words = expression(&operators, &mut random);
            let spelt = words.iter().map(|word| word.map_or("n".to_owned(), |index| format!("o{index}")));
            let input = spelt.collect::<Vec<_>>().join(" ");
            let found = parser.table().run(&input).parse().ok().map(|tree| bracketed(tree.root()));
            assert_eq!(found, reference(&operators, &words), "`{input}` in {text}");
            *(if found.is_some() { &mut accepted } else { &mut refused }) += 1;
        }
    }
    assert!(accepted > 2000 && refused > 200, "{accepted} accepted, {refused} refused");
}
