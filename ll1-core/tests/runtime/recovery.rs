//! The default repair, and routines of the user's own.

use crate::textbook::EXPRESSIONS;
use crate::{JSON, OPERATORS, check_tree, messages, parser, shape, textbook};
use ll1_core::{ErrorKind, MAX_ERRORS, Recovery, Remedy, TerminalId};

const BLOCKS: &str = r#"
    token ID = "xyz"; token NUM = "0123456789";
    Block -> Stmt*;
    Stmt -> "let" ID "=" Expr ";" | "if" Expr "then" Block ("else" Block)? "end" | "do" Block "end" | Expr ";";
    Expr -> #[left(1)] Expr "+" Expr | #[postfix(2)] Expr "(" Expr ** "," ")" | ID | NUM;"#;

/// What each error assumes.
fn assumptions(grammar: &str, input: &str) -> Vec<String> {
    let parser = parser(grammar);
    let tree = parser.table().run(input).tree();
    check_tree(&tree);
    tree.errors().iter().map(|error| error.assumption().unwrap_or("nothing").to_owned()).collect()
}

#[test]
fn one_token_is_inserted_deleted_or_replaced() {
    assert_eq!(assumptions(JSON, "[1 2]"), ["missing `,`"]);
    assert_eq!(assumptions(JSON, "[1,, 2]"), ["ignored `,`"]);
    assert_eq!(assumptions(JSON, "[1: 2]"), ["read `:` as `,`"]);
    assert_eq!(assumptions(JSON, "{a: }"), ["missing NUM"]);
    assert_eq!(assumptions(BLOCKS, "let x = 1 y(2);"), ["missing `;`"]);
    assert_eq!(assumptions(OPERATORS, "1 < 2 < 3").len(), 1);
}

#[test]
fn the_message_says_what_was_assumed() {
    let parser = parser(JSON);
    let tree = parser.table().run("{a 1,\n b: [2 3],\n c: tru}").tree();
    let errors = [
        "1:4: expected `:`, found `1` (missing `:`)",
        "2:8: expected `,` or `]`, found `3` (missing `,`)",
        "3:5: expected NUM, `[`, `true` or `{`, found `tru`, which is not a valid token (read `tru` as `true`)",
    ];
    assert_eq!(messages(tree.errors()), errors);
    assert_eq!(shape(tree.root()), "({ (a ? 1) , (b : ([ 2 ? 3 ])) , (c : <tru> ?) })");
}

#[test]
fn errors_close_together_are_each_found() {
    assert_eq!(assumptions(JSON, "[?, ?, ?]").len(), 3);
    assert_eq!(assumptions(JSON, "[1 2, 3 4, 5 6]").len(), 3);
    assert_eq!(assumptions(BLOCKS, "let x = ; let = 2; let z 3;").len(), 3);
}

#[test]
fn a_mistake_that_shows_late_is_mended_where_it_was_made() {
    let body = "x(1); ".repeat(200);
    // Reading `then` as `;` works until the `else`.
    assert_eq!(
        assumptions(BLOCKS, &format!("y; x(1, 2) then {body} else {body} end")),
        ["missing `if` at 1:4"]
    );
    assert_eq!(assumptions(BLOCKS, &format!("do {body}")), ["missing `end`"]);
    assert_eq!(assumptions(BLOCKS, &format!("{body} end {body}")), ["ignored `end`"]);
}

#[test]
fn what_one_token_cannot_mend_is_skipped() {
    assert_eq!(assumptions(BLOCKS, "do let = = ) , ; let y = 2; end"), ["skipped to 1:16"]);
    assert_eq!(assumptions(JSON, "[[{a: 1"), ["missing `}`, `]`, `]`"]);
    assert_eq!(assumptions(JSON, "1 ] ] ] ]"), ["skipped to the end of input"]);
    let parser = parser(JSON);
    assert_eq!(shape(parser.table().run("[1, : ? : 2]").tree().root()), "([ 1 , <: ? :> 2 ])");
}

#[test]
fn the_list_of_errors_has_a_cap_and_the_tree_has_none() {
    let parser = parser(JSON);
    for (count, last) in
        [(MAX_ERRORS, ErrorKind::UnexpectedToken), (MAX_ERRORS + 50, ErrorKind::TooManyErrors)]
    {
        let input = format!("[{}[7]]", "1 2, 3, ".repeat(count));
        let tree = parser.table().run(&input).tree();
        assert_eq!((tree.errors().len(), tree.errors()[MAX_ERRORS - 1].kind()), (MAX_ERRORS, last));
        assert!(shape(tree.root()).ends_with("1 ? 2 , 3 , ([ 7 ]) ])"));
    }
}

/// Were each error to walk the stack, this would take some 10⁹ steps.
#[test]
fn many_errors_over_a_deep_stack() {
    let (_, parser) = textbook("S -> L ; L -> x , L | ( L ) L | ε", 1);
    let input = "x , ".repeat(30_000) + &"x , ) x , x , ".repeat(3_000);
    let tree = parser.table().run(&input).tree();
    assert_eq!((tree.leaves().count(), tree.errors().len()), (input.len(), MAX_ERRORS));
}

#[test]
fn noise_ends() {
    let (parser, mut state) = (parser(BLOCKS), 1_u32);
    let words =
        ["let ", "x", "=", ";", "if ", "then ", "do ", "end ", "(", ")", ",", "+", "1", "?", "\0", "é"];
    let mut next = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        words[(state >> 28) as usize]
    };
    let input: String = (0..30_000).map(|_| next()).collect();
    for recovery in [Recovery::Repair, Recovery::Panic] {
        check_tree(&parser.table().run(&input).recovery(recovery).tree());
    }
}

#[test]
fn a_routine_is_told_where_the_parser_is_stuck() {
    let (grammar, parser) = textbook(EXPRESSIONS, 1);
    let (id, plus) = (grammar.terminal("id").unwrap(), grammar.terminal("+").unwrap());
    let mut seen = Vec::new();
    let tree = (parser.table().run("id id * ? + ( id"))
        .recovery(Recovery::Custom(&mut |stuck| {
            let top = stuck.rule().map(|rule| grammar.rule_name(rule));
            let top = top.or(stuck.terminal().map(|terminal| grammar.terminal_name(terminal)));
            seen.push(format!("{} on {:?} at {}", top.unwrap(), stuck.text(), stuck.span().start));
            match stuck.found() {
                Some(found) if found == id => Remedy::Insert(plus),
                None => Remedy::Replace(id),
                _ => stuck.panic_mode(),
            }
        }))
        .tree();
    assert_eq!(seen, [r#"T' on "id" at 3"#, r#"F on "?" at 8"#, r#") on "" at 16"#]);
    let assumed: Vec<_> = tree.errors().iter().map(|error| error.assumption().unwrap()).collect();
    assert_eq!(assumed, ["missing `+`", "missing `id`", "missing `)`"]);
    check_tree(&tree);
}

#[test]
fn no_answer_of_a_routine_stops_progress() {
    let (grammar, parser) = textbook(EXPRESSIONS, 1);
    let with_terminals = |terminal: TerminalId| [Remedy::Insert(terminal), Remedy::Replace(terminal)];
    for remedy in grammar.terminals().flat_map(with_terminals).chain([Remedy::Skip, Remedy::Pop]) {
        for input in ["", "+ + ) ( id id ?", "( ( id *"] {
            let tree = parser.table().run(input).recovery(Recovery::Custom(&mut |_| remedy)).tree();
            check_tree(&tree);
            assert!(!tree.errors().is_empty());
        }
    }
}

/// Each trial that ends the chain has to look ahead in every frame, so no shortcut can be kept.
#[test]
#[ignore = "slow: it runs recovery up to its limit of work"]
fn lookahead_over_a_deep_stack_gives_up_rather_than_take_quadratic_time() {
    let parser = parser(r#"S -> E "a" "c"; #[lookahead(2)] E -> #[right(1)] E "a" "b" E | "x";"#);
    let input = "x a b ".repeat(100_000) + &"x a x a b x a b x a b ".repeat(10_000);
    let tree = parser.table().run(&input).tree();
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), input);
    assert_eq!(tree.errors()[0].assumption(), Some("missing `b`"));
    assert_eq!(tree.errors().last().unwrap().assumption(), Some("skipped to the end of input"));
}
