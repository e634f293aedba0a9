//! Counts are written out, so that no rewrite has to know them. This folds `x x x? x?` back to `x{2,4}`.

use crate::import::expr::{Count, Expr};
use crate::import::model::{Grammar, definitions, passable};

/// The notation's limit.
const MAX_COUNT: usize = 1000;

pub fn fold(grammar: &mut Grammar) {
    let takes_no_text = |leaf: &Expr| matches!(leaf, Expr::End | Expr::Test(..));
    let nullable = passable(definitions(&grammar.rules), &takes_no_text);
    let is_empty =
        |leaf: &Expr| takes_no_text(leaf) || matches!(leaf, Expr::Name(name) if nullable.contains(name));
    for rule in &mut grammar.rules {
        rule.replace(&mut |part| fold_runs(part, &|element| !element.can_pass(&is_empty)));
    }
    for lexeme in &mut grammar.lexemes {
        lexeme.pattern.replace(&mut |part| fold_runs(part, &|_| true));
    }
}

fn fold_runs(expr: Expr, can_repeat: &dyn Fn(&Expr) -> bool) -> Expr {
    let Expr::Sequence(items) = &expr else { return expr };
    let (mut rest, mut folded) = (&items[..], Vec::new());
    while let Some(first) = rest.first() {
        let run =
            elements(rest).filter(|element| can_repeat(element)).find_map(|element| run_of(&element, rest));
        let (item, length) = run.unwrap_or_else(|| (first.clone(), 1));
        folded.push(item);
        rest = &rest[length..];
    }
    Expr::sequence(folded)
}

/// What a run at the start of these items may repeat.
fn elements(items: &[Expr]) -> impl Iterator<Item = Expr> {
    const MAX_LENGTH: usize = 8;
    let optional = if let Expr::Repeat(body, _) = &items[0] { Some((**body).clone()) } else { None };
    let starts =
        (1..=items.len().min(MAX_LENGTH)).map(|length| Expr::sequence(items[..length].iter().cloned()));
    optional.into_iter().chain(starts)
}

/// The counted element, and how many items it stands for.
fn run_of(element: &Expr, items: &[Expr]) -> Option<(Expr, usize)> {
    let width = element.items().len();
    let least = items.chunks(width).take(MAX_COUNT).take_while(|chunk| *chunk == element.items()).count();
    let rest = &items[least * width..];
    let repeats = |item: &Expr, count: Count| matches!(item, Expr::Repeat(body, it) if **body == *element && *it == count.greedy());
    let options =
        rest.iter().take(MAX_COUNT - least).take_while(|item| repeats(item, Count::Optional)).count();
    let is_open = options == 0 && rest.first().is_some_and(|item| repeats(item, Count::Star));
    let counted = || Expr::Counted(Box::new(element.clone()), least, (!is_open).then_some(least + options));
    let is_plain_pair = matches!(element, Expr::Literal(_)) && (least, options, is_open) == (2, 0, false);
    (least + options > 1 && !is_plain_pair)
        .then(|| (counted(), least * width + options + usize::from(is_open)))
}
