//! Writes a rule: on one line if it is short, and else with a line for each alternative.

use super::lines::{INDENT, Lines, WIDTH};
use super::names::{Identifiers, binding};
use crate::import::expr::{Count, Expr, count_sign};
use crate::import::model::{Alternative, Rule};
use ll1_core::compile::{Fixity, Operator};
use std::collections::BTreeSet;

/// Where the symbols of an alternative start, after `-> `.
const MARGIN: usize = 2 * INDENT + 3;

/// Text that can be laid out on one line or several.
enum Piece {
    Atom(String),
    /// What stands before the `(`, the alternatives, and what follows the `)`.
    Group(String, Vec<Vec<Piece>>, String),
}

pub fn write(output: &mut Lines, rule: &Rule, names: &Identifiers) {
    let name = names.symbol(&rule.name);
    let alternatives: Vec<Vec<Piece>> = rule.alternatives.iter().map(|it| alternative(it, names)).collect();
    let has_comments = |alternative: &Alternative| !alternative.comments.is_empty();
    let is_plain = !rule.alternatives.iter().any(|it| has_comments(it) || it.operator.is_some());
    output.leading_comments(INDENT, &rule.comments.before);
    let marks = [(rule.is_hidden, "#[hidden] "), (rule.is_glued, "#[no_skip] ")];
    let name = String::from_iter(marks.into_iter().filter_map(|(is_on, mark)| is_on.then_some(mark))) + &name;
    let node = rule.node.as_ref().map(|node| format!("#[node({})] ", names.symbol(node)));
    let name = node.unwrap_or_default() + &name;
    let line = format!("{name} -> {};", flat_choice(&alternatives));
    if (is_plain || alternatives.len() == 1) && INDENT + width(&line) <= WIDTH {
        let comments = rule.alternatives.iter().flat_map(|it| &it.comments).chain(&rule.comments.after);
        return output.commented(INDENT, &line, &comments.cloned().collect::<Vec<_>>());
    }
    output.blank_line();
    output.line(INDENT, &name);
    if is_plain && is_list_of_atoms(&alternatives) {
        let mut text = format!("{:1$}-> ", "", 2 * INDENT);
        lay_out_choice(&mut text, &alternatives, MARGIN);
        output.commented(0, &(text + ";"), &rule.comments.after);
        return output.blank_line();
    }
    for (index, (pieces, alternative)) in alternatives.iter().zip(&rule.alternatives).enumerate() {
        let mut text = format!("{:>MARGIN$}", if index == 0 { "-> " } else { "| " });
        lay_out(&mut text, pieces, MARGIN + INDENT);
        let mut comments = alternative.comments.clone();
        if index + 1 == alternatives.len() {
            text.push(';');
            comments.extend(rule.comments.after.iter().cloned());
        }
        output.commented(MARGIN - INDENT, &text[MARGIN - INDENT..], &comments);
    }
    output.blank_line();
}

fn alternative(alternative: &Alternative, names: &Identifiers) -> Vec<Piece> {
    let operator = alternative.operator.map(|Operator { fixity, precedence }| {
        let attribute = match fixity {
            Fixity::Left => "left",
            Fixity::Right => "right",
            Fixity::NonAssociative => "nonassoc",
            Fixity::Prefix => "prefix",
            Fixity::Postfix => "postfix",
        };
        format!("#[{attribute}({precedence})]")
    });
    let attributes = operator.into_iter().chain(alternative.is_preferred.then(|| "#[prefer]".to_owned()));
    attributes.map(Piece::Atom).chain(sequence(&alternative.body, names)).collect()
}

/// A label that stands twice, as `args+=` does, binds only the first time.
fn sequence(body: &Expr, names: &Identifiers) -> Vec<Piece> {
    if *body == Expr::EMPTY {
        return vec![Piece::Atom("epsilon".to_owned())];
    }
    let mut bound = BTreeSet::new();
    let labelled = |item: &'_ Expr| match item {
        Expr::Labelled(label, inner) => match binding(label).filter(|_| bound.insert(label.clone())) {
            Some(name) => piece(inner, names).between(&format!("{name}:"), ""),
            None => piece(inner, names),
        },
        _ => piece(item, names),
    };
    body.items().iter().map(labelled).collect()
}

fn piece(item: &Expr, names: &Identifiers) -> Piece {
    let group = |inside: &Expr| {
        let alternatives = inside.alternatives().iter().map(|part| sequence(part, names));
        Piece::Group(String::new(), alternatives.collect(), String::new())
    };
    match item {
        Expr::Name(name) => Piece::Atom(names.symbol(name)),
        Expr::Literal(text) => Piece::Atom(format!("{text:?}")),
        Expr::End => Piece::Atom("EOF".to_owned()),
        Expr::Class(class) if class.ranges.len() == 1 => {
            Piece::Atom(format!("{:?}..={:?}", class.ranges[0].0, class.ranges[0].1))
        }
        Expr::Test(operand, holds) => piece(operand, names).between(if *holds { "&" } else { "!" }, ""),
        Expr::Counted(body, least, most) => {
            let element = if body.children().is_empty() { piece(body, names) } else { group(body) };
            element.between("", &count_sign(*least, *most))
        }
        // Of two readings, the alternative written first wins.
        Expr::Repeat(body, repetition) if repetition.is_lazy && repetition.count == Count::Optional => {
            group(&Expr::choice([Expr::EMPTY, (**body).clone()]))
        }
        Expr::Repeat(body, repetition) if body.children().is_empty() => {
            piece(body, names).between("", repetition.sign())
        }
        Expr::Repeat(body, repetition) => group(body).between("", repetition.sign()),
        _ => group(item),
    }
}

impl Piece {
    fn between(self, before: &str, after: &str) -> Self {
        match self {
            Self::Atom(text) => Self::Atom(format!("{before}{text}{after}")),
            Self::Group(open, inside, close) => Self::Group(before.to_owned() + &open, inside, close + after),
        }
    }

    fn flat(&self) -> String {
        match self {
            Self::Atom(text) => text.clone(),
            Self::Group(before, inside, after) => format!("{before}({}){after}", flat_choice(inside)),
        }
    }
}

fn flat_choice(alternatives: &[Vec<Piece>]) -> String {
    let flat = |pieces: &Vec<Piece>| pieces.iter().map(Piece::flat).collect::<Vec<_>>().join(" ");
    alternatives.iter().map(flat).collect::<Vec<_>>().join(" | ")
}

fn width(text: &str) -> usize {
    text.chars().count()
}

fn fits(text: &str, more: &str) -> bool {
    width(text.rsplit('\n').next().unwrap_or(text)) + width(more) + 2 <= WIDTH
}

fn new_line(text: &mut String, indent: usize) {
    *text += &format!("\n{:indent$}", "");
}

fn is_list_of_atoms(alternatives: &[Vec<Piece>]) -> bool {
    alternatives.iter().all(|pieces| matches!(pieces[..], [Piece::Atom(_)]))
}

/// Fills lines, each further one starting at `indent`.
fn lay_out(text: &mut String, pieces: &[Piece], indent: usize) {
    for (index, piece) in pieces.iter().enumerate() {
        let flat = piece.flat();
        let is_broken = indent + width(&flat) + 2 > WIDTH;
        match piece {
            _ if index == 0 => {}
            Piece::Group(..) if is_broken => text.push(' '),
            _ if fits(text, &flat) => text.push(' '),
            _ => new_line(text, indent),
        }
        match piece {
            Piece::Group(before, inside, after) if is_broken => {
                *text += &format!("{before}(");
                new_line(text, indent);
                lay_out_choice(text, inside, indent);
                new_line(text, indent - INDENT);
                *text += &format!("){after}");
            }
            _ => *text += &flat,
        }
    }
}

/// The bars stand to the left of `indent`. Single symbols share lines.
fn lay_out_choice(text: &mut String, alternatives: &[Vec<Piece>], indent: usize) {
    let shares_lines = is_list_of_atoms(alternatives);
    for (index, pieces) in alternatives.iter().enumerate() {
        if index > 0 && shares_lines && fits(text, &format!("| {}", pieces[0].flat())) {
            *text += " | ";
        } else if index > 0 {
            new_line(text, indent - 2);
            *text += "| ";
        }
        lay_out(text, pieces, indent + INDENT);
    }
}
