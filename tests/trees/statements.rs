//! A small language, whose typed parser and table-driven parser must agree.

use ll1::{ErrorKind, NodeKind, Span};

#[derive(Debug, PartialEq)]
pub enum Statement {
    Print(i32),
    Block(Span, Vec<Statement>),
    Broken(String),
}

ll1::grammar! {
    #![max_depth(8)]
    token NAME = r"[a-z]+";
    token NUM: i32 = r"[0-9]+" => { text.parse()? };

    Program: Vec<Statement> -> Line*;
    #[lookahead(2)]
    Line: Statement
        -> "print" value:Sum ";" => { Statement::Print(value) }
         | NAME ":" line:Line => { line }
         | NAME "=" value:Sum ";" => { Statement::Print(value) }
         | "{" body:Body "}" => { body }
         | error => { Statement::Broken(text.to_owned()) };
    Body: Statement -> lines:Line* => { Statement::Block(span, lines) };
    Sum: i32
        -> #[nonassoc(1)] a:Sum "<" b:Sum => { i32::from(a < b) }
         | #[left(2)] a:Sum "+" b:Sum => { a.wrapping_add(b) }
         | "(" Sum ")"
         | NUM;
}

const SOUND: &str = "print 1 + ( 2 < 3 ) ; top : { x = 4 ; { } again : print 5 + 6 ; } y = ( 7 ) ; print 8 ;";

/// The input with each token in turn left out, or with `extra` put before it.
fn edits(extra: Option<&str>) -> impl Iterator<Item = String> {
    (0..SOUND.split(' ').count()).map(move |index| {
        let mut words: Vec<_> = SOUND.split(' ').collect();
        words.splice(index..index + usize::from(extra.is_none()), extra);
        words.join(" ")
    })
}

#[test]
fn one_mistake_gives_one_error_and_every_function_finds_it() {
    for extra in [None, Some("?"), Some("{"), Some(")"), Some("print"), Some("x"), Some("<"), Some("9")] {
        for input in edits(extra) {
            let (tree, (value, errors)) = (parse_tree(&input), parse_recovering(&input));
            assert_eq!(tree.errors(), errors);
            assert_eq!(tree.errors(), trace(&input).errors());
            match parse(&input) {
                Ok(parsed) => assert_eq!((value, errors.len()), (Some(parsed), 0)),
                Err(first) => {
                    assert_eq!(errors.len(), 1, "{input}: {errors:?}");
                    assert!(errors[0].to_string().starts_with(&first.to_string()), "{input}");
                    assert!(format!("{:?}", value.unwrap()).contains("Broken"), "{input}");
                }
            }
        }
    }
}

#[test]
fn sound_input_has_the_same_values_and_spans_either_way() {
    assert_eq!(parse_recovering(SOUND), (Some(parse(SOUND).unwrap()), Vec::new()));
}

#[test]
fn both_count_nesting_alike() {
    for depth in 0..12 {
        let blocks = format!("{}print 1;{}", "{".repeat(depth), "}".repeat(depth));
        let sums = format!("print {}1{};", "(1 + ".repeat(depth), ")".repeat(depth));
        for input in [blocks, sums] {
            let (value, errors) = parse_recovering(&input);
            assert_eq!(
                value.ok_or_else(|| errors[0].to_string()),
                parse(&input).map_err(|it| it.to_string()),
                "{input}"
            );
            assert!(parse_tree(&input).errors().is_empty());
        }
    }
    assert_eq!(parse_recovering(&"{".repeat(50)).1[0].kind(), ErrorKind::TooDeep);
}

#[test]
fn broken_statements_keep_their_neighbours() {
    let (value, errors) =
        parse_recovering("print 1; { print 2 print 3; ) ) print 99999999999; } print 4 < 5 < 6;");
    let broken = |text: &str| Statement::Broken(text.to_owned());
    let block = vec![broken("print 2"), Statement::Print(3), broken(") )"), broken("print 99999999999;")];
    assert_eq!(
        value.unwrap(),
        [Statement::Print(1), Statement::Block(Span::new(11, 50), block), broken("print 4 < 5 < 6;")]
    );
    let kinds: Vec<_> = errors.iter().map(ll1::Error::kind).collect();
    assert_eq!(kinds[2..], [ErrorKind::Action, ErrorKind::ChainedOperator]);
}

#[test]
fn nodes_tell_their_alternatives() {
    let tree = parse_tree("x = (1 + 2);");
    let rules = tree.preorder().filter_map(|node| match node.kind() {
        NodeKind::Rule(rule) => Some(format!("{}{}", rule.name(), node.alternative()?)),
        _ => None,
    });
    assert_eq!(rules.collect::<Vec<_>>(), ["Program0", "Line2", "Sum2", "Sum1", "Sum3", "Sum3"]);
}
