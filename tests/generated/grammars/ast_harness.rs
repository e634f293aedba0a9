// The first module of the program that `ast.rs` writes. It reads a value from what `Debug` prints.

use ll1::{Kind, Node, NodeKind};
use std::fmt::Debug;

/// A word, a quoted text or a span, with what stands in the brackets after it. Options and lists are flattened.
#[derive(Debug, PartialEq)]
struct Value {
    word: String,
    fields: Vec<(String, Value)>,
}

fn read(text: &mut &str) -> Vec<Value> {
    let length = match text.strip_prefix('"') {
        Some(rest) => rest.find('"').unwrap() + 2,
        None => text.find(|it: char| !it.is_alphanumeric() && it != '.').unwrap_or(text.len()),
    };
    let (word, mut fields) = (text[..length].to_owned(), Vec::new());
    *text = text[length..].trim_start();
    if let Some(inside) = text.strip_prefix(['{', '(', '[']) {
        let has_names = text.starts_with('{');
        *text = inside.trim_start();
        while !text.starts_with(['}', ')', ']']) {
            let name;
            (name, *text) = if has_names { text.split_once(": ").unwrap() } else { ("", *text) };
            fields.extend(read(text).into_iter().map(|value| (name.to_owned(), value)));
            *text = text.trim_start_matches([',', ' ']);
        }
        *text = &text[1..];
    }
    match word.as_str() {
        "" | "Some" | "None" => fields.into_iter().map(|(_, value)| value).collect(),
        _ => vec![Value { word, fields }],
    }
}

pub fn compare<T: Kind + Debug, N: Kind + Debug>(value: &impl Debug, root: Node<'_, '_, T, N>, input: &str) {
    let printed = format!("{value:?}");
    compare_node(&read(&mut printed.as_str())[0], root, &format!("on {input:?}: {printed}"));
}

fn compare_node<T: Kind + Debug, N: Kind + Debug>(value: &Value, node: Node<'_, '_, T, N>, context: &str) {
    let NodeKind::Rule(rule) = node.kind() else { return assert_eq!(value.word, format!("{:?}", node.text()), "{context}") };
    let children = Vec::from_iter(node.children().filter(|child| !matches!(child.kind(), NodeKind::Skip)));
    if let [(name, inner)] = &value.fields[..] && name.is_empty() {
        assert_eq!((children.len(), field_of(children[0])), (1, value.word.to_lowercase()), "{context}");
        return compare_node(inner, children[0], context);
    }
    let alternative = node.alternative().unwrap();
    assert!(value.word == format!("V{alternative}") || value.word == format!("{rule:?}") && alternative == 0, "{context}");

    for name in ["a", "b", "c", "d", "e", "name", "num", "comma"] {
        let values = Vec::from_iter(value.fields.iter().filter(|field| field.0 == name));
        let nodes = Vec::from_iter(children.iter().filter(|&&child| field_of(child) == name));
        assert_eq!(values.len(), nodes.len(), "{name} {context}");
        values.iter().zip(nodes).for_each(|(field, &child)| compare_node(&field.1, child, context));
    }

    // Where an empty span lies is not always as in the tree.
    let spans = |prefix: &str| {
        let fields = value.fields.iter().filter(|field| field.0.starts_with(prefix));
        let ends = fields.map(|field| field.1.word.split_once("..").unwrap());
        Vec::from_iter(ends.map(|(start, end)| (start.parse().unwrap(), end.parse().unwrap())).filter(|it| it.0 != it.1))
    };
    let solid = Vec::from_iter(children.iter().map(|child| child.span()).filter(|span| !span.is_empty()));
    let whole: Option<(usize, usize)> = solid.first().zip(solid.last()).map(|(first, last)| (first.start, last.end));
    assert_eq!(spans("span"), Vec::from_iter(whole), "{context}");
    if value.fields.iter().any(|field| field.0.starts_with("at_")) {
        // The items' spans cut the children into runs.
        let mut rest = solid.iter();
        for (start, end) in spans("at_") {
            assert_eq!(rest.clone().next().map(|span| span.start), Some(start), "{context}");
            assert!(rest.any(|span| span.end == end), "{context}");
        }
        assert_eq!(rest.next(), None, "{context}");
    }
}

fn field_of<T: Kind + Debug, N: Kind + Debug>(node: Node<'_, '_, T, N>) -> String {
    match node.kind() {
        NodeKind::Rule(rule) => format!("{rule:?}").to_lowercase(),
        NodeKind::Token(terminal) => format!("{terminal:?}").to_lowercase(),
        other => panic!("{other:?}"),
    }
}

pub fn check() {
    let values = read(&mut r#"[Some(A { b: [","], c: None }), 1..2]"#);
    assert_eq!((values.len(), values[0].fields.len(), values[0].fields[0].1.word.as_str()), (2, 1, "\",\""));
}
