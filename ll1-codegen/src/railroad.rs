//! A rule as a railroad diagram, in SVG.

use ll1_core::RuleId;
use ll1_core::compile::{Alternative, Item, ItemKind, List, Spec};
use railroad::{
    Choice, Comment, Diagram, Empty, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd, SimpleStart,
    Terminal,
};

/// The diagrams take the colour of the text around them, so they suit every theme.
pub const STYLE: &str = "<div><style>\
    svg.railroad path, svg.railroad rect { stroke: currentColor; stroke-width: 1.5px; fill: none } \
    svg.railroad rect.railroad_canvas { stroke: none } \
    svg.railroad .terminal rect { fill: currentColor; fill-opacity: 0.1 } \
    svg.railroad text { fill: currentColor; font: 13px monospace; text-anchor: middle; white-space: pre }\
    </style></div>";

type Part = Box<dyn Node>;

/// One line of HTML. A wide diagram scrolls rather than shrinks.
pub fn diagram(spec: &Spec, rule: RuleId) -> String {
    let body = choice(spec, &spec.rules[rule.index()].alternatives);
    let mut diagram =
        Diagram::new(Sequence::<Part>::new(vec![Box::new(SimpleStart), body, Box::new(SimpleEnd)]));
    let width = diagram.width();
    diagram.attr("width".to_owned()).or_insert(width.to_string());
    format!("<div style=\"overflow-x:auto\">{}</div>", diagram.to_string().replace('\n', ""))
}

fn choice(spec: &Spec, alternatives: &[Alternative]) -> Part {
    let sequence = |alternative: &Alternative| -> Part {
        Box::new(Sequence::new(alternative.items.iter().map(|item| part(spec, item)).collect()))
    };
    match alternatives {
        [only] => sequence(only),
        _ => Box::new(Choice::new(alternatives.iter().map(sequence).collect())),
    }
}

fn part(spec: &Spec, item: &Item) -> Part {
    match &item.kind {
        ItemKind::Terminal(terminal) => Box::new(Terminal::new(spec.print_terminal(*terminal))),
        ItemKind::Rule(rule) => Box::new(NonTerminal::new(spec.print_rule_name(*rule))),
        ItemKind::Test(test) => Box::new(Comment::new(spec.print_test(test))),
        ItemKind::Group(alternatives) => choice(spec, alternatives),
        ItemKind::Optional(inner) => Box::new(Optional::new(part(spec, inner))),
        ItemKind::List(list) if list.at_least_one => one_or_more(spec, list),
        ItemKind::List(list) => Box::new(Optional::new(one_or_more(spec, list))),
    }
}

fn one_or_more(spec: &Spec, list: &List) -> Part {
    let separator = || match (&list.separator, list.count) {
        (Some(item), _) => part(spec, item),
        (_, Some(count)) => Box::new(Comment::new(count.print())),
        _ => Box::new(Empty),
    };
    let mut parts: Vec<Part> = vec![Box::new(Repeat::new(part(spec, &list.element), separator()))];
    if let Some(item) = list.separator.as_ref().filter(|_| list.trailing) {
        // Drawing a whole group again would double the picture at each level of nesting.
        let again = match item.kind {
            ItemKind::Terminal(_) | ItemKind::Rule(_) => separator(),
            _ => Box::new(NonTerminal::new(spec.print_item(item))),
        };
        parts.push(Box::new(Optional::new(again)));
    }
    Box::new(Sequence::new(parts))
}
