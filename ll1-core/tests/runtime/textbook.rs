//! The traces, derivations and recoveries of the classic grammars, move for move.

use crate::{messages, textbook};
use ll1_core::{Grammar, Move, Recovery, RuleId, TerminalId, Trace};

pub const EXPRESSIONS: &str = "E  → TE'\nE' → +TE' | ε\nT  → FT'\nT' → *FT' | ε\nF  → (E) | id";

const STATEMENTS: &str = "
    stmt -> if e then stmt tail | while e do stmt | begin list end | s
    tail -> #[prefer] else stmt | ε
    list -> stmt more
    more -> ';' list | ε";

fn moves(grammar: &Grammar, trace: &Trace<'_, TerminalId, RuleId>) -> String {
    let word = |step| match step {
        Move::Predict(production) => production.to_string(),
        Move::Match(terminal, _) => format!("match {}", grammar.terminal_name(terminal)),
        Move::Skip(terminal, _) => format!("skip {}", terminal.map_or("?", |it| grammar.terminal_name(it))),
        Move::Insert(terminal) => format!("insert {}", grammar.terminal_name(terminal)),
        Move::Pop(rule) => format!("pop {}", grammar.rule_name(rule)),
        _ => unreachable!(),
    };
    trace.moves().map(word).collect::<Vec<_>>().join(", ")
}

fn panic_moves(grammar: &str, input: &str) -> (String, Vec<String>) {
    let (grammar, parser) = textbook(grammar, 1);
    let trace = parser.table().run(input).recovery(Recovery::Panic).trace();
    assert_eq!(parser.table().run(input).recovery(Recovery::Panic).tree().errors(), trace.errors());
    (moves(&grammar, &trace), messages(trace.errors()))
}

#[test]
fn an_expression_takes_sixteen_moves() {
    let (_, parser) = textbook(EXPRESSIONS, 1);
    let trace = parser.table().run("id + id * id").trace();
    assert_eq!(trace.moves().len(), 16);
    let table = "\
MATCHED             STACK           INPUT  ACTION
                      E $  id + id * id $
                   T E' $  id + id * id $  output E -> T E'
                F T' E' $  id + id * id $  output T -> F T'
               id T' E' $  id + id * id $  output F -> id
id                T' E' $     + id * id $  match id
id                   E' $     + id * id $  output T' -> ε
id               + T E' $     + id * id $  output E' -> + T E'
id +               T E' $       id * id $  match +
id +            F T' E' $       id * id $  output T -> F T'
id +           id T' E' $       id * id $  output F -> id
id + id           T' E' $          * id $  match id
id + id       * F T' E' $          * id $  output T' -> * F T'
id + id *       F T' E' $            id $  match *
id + id *      id T' E' $            id $  output F -> id
id + id * id      T' E' $               $  match id
id + id * id         E' $               $  output T' -> ε
id + id * id            $               $  output E' -> ε";
    assert_eq!(trace.to_string(), table);
}

#[test]
fn the_table_prints_its_synch_cells() {
    let (_, parser) = textbook(EXPRESSIONS, 1);
    let table = "   \
   | +            | *            | (          | )       | id        | $
E  |              |              | E -> T E'  | synch   | E -> T E' | synch
E' | E' -> + T E' |              |            | E' -> ε |           | E' -> ε
T  | synch        |              | T -> F T'  | synch   | T -> F T' | synch
T' | T' -> ε      | T' -> * F T' |            | T' -> ε |           | T' -> ε
F  | synch        | synch        | F -> ( E ) | synch   | F -> id   | synch";
    assert_eq!(parser.table().with_synch().to_string(), table);
    assert!(!parser.table().to_string().contains("synch"));
}

#[test]
fn panic_mode_skips_and_pops() {
    let (moves, errors) = panic_moves(EXPRESSIONS, ") id * + id");
    assert_eq!(
        moves,
        "skip ), E -> T E', T -> F T', F -> id, match id, T' -> * F T', match *, pop F, T' -> ε, \
         E' -> + T E', match +, T -> F T', F -> id, match id, T' -> ε, E' -> ε"
    );
    assert_eq!(
        errors,
        [
            "1:1: expected `(` or `id`, found `)` (skipped)",
            "1:8: expected `(` or `id`, found `+` (missing F)"
        ]
    );
}

#[test]
fn panic_mode_at_the_ends_of_the_stack_and_the_input() {
    let (moves, errors) = panic_moves(EXPRESSIONS, "( id");
    assert!(moves.ends_with("match id, T' -> ε, E' -> ε, insert ), T' -> ε, E' -> ε"), "{moves}");
    assert_eq!(errors, ["1:5: expected `)`, `*` or `+`, found end of input (missing `)`)"]);

    let (moves, errors) = panic_moves(EXPRESSIONS, "id ) id ) (");
    assert!(moves.ends_with("T' -> ε, E' -> ε, skip ), skip id, skip ), skip ("), "{moves}");
    assert_eq!(errors.len(), 1);

    let (moves, errors) = panic_moves("S -> a B c; B -> b", "a");
    assert_eq!((moves.as_str(), errors.len()), ("S -> a B c, match a, pop B, insert c", 1));

    assert_eq!(panic_moves("S -> a b", "a ? b").0, "S -> a b, match a, skip ?, match b");
}

#[test]
fn a_factored_grammar() {
    let (grammar, parser) = textbook("E -> T X;  X -> + E | ε;  T -> (E) | int Y;  Y -> * T | ε", 1);
    assert_eq!(
        moves(&grammar, &parser.table().run("int * int").trace()),
        "E -> T X, T -> int Y, match int, Y -> * T, match *, T -> int Y, match int, Y -> ε, X -> ε"
    );
    let cells = grammar.rules().flat_map(|rule| grammar.terminals().map(move |terminal| (rule, terminal)));
    assert_eq!(cells.filter_map(|(rule, terminal)| parser.table().predict(rule, terminal)).count(), 11);
}

#[test]
fn balanced_letters() {
    let (_, parser) = textbook("S → aSb | λ", 1);
    let verdicts = ["", "ab", "aabb", "abb", "aab"].map(|input| parser.table().run(input).parse().is_ok());
    assert_eq!(verdicts, [true, true, true, false, false]);
}

#[test]
fn a_leftmost_derivation() {
    let (_, parser) = textbook("S -> A | ( S * A ); A -> id", 1);
    let trace = parser.table().run("( id * id )").trace();
    let productions: Vec<_> = trace.derivation().map(|production| production.to_string()).collect();
    assert_eq!(productions, ["S -> ( S * A )", "S -> A", "A -> id", "A -> id"]);
    let forms: Vec<_> = trace.sentential_forms().collect();
    assert_eq!(forms, ["S", "( S * A )", "( A * A )", "( id * A )", "( id * id )"]);
}

#[test]
fn the_preferred_else_goes_to_the_nearest_if() {
    let (_, parser) = textbook("S → iEtSS' | a; S' → #[prefer] eS | ε; E → b", 1);
    let tree = parser.table().run("i b t i b t a e a").parse().unwrap();
    assert_eq!(crate::shape(tree.root()), "(i b t (i b t a (e a)) ())");
}

#[test]
fn errors_in_statements() {
    let (_, parser) = textbook(STATEMENTS, 1);
    for recovery in [|| Recovery::Repair, || Recovery::Panic] {
        let input = "while e do begin s ; if e then s ; end";
        let tree = parser.table().run(input).recovery(recovery()).tree();
        assert_eq!(
            tree.errors().iter().map(|error| &input[error.span().range()]).collect::<Vec<_>>(),
            ["end"]
        );

        let input = "if e then s ; if e then s end";
        let tree = parser.table().run(input).recovery(recovery()).tree();
        assert_eq!(&input[tree.errors()[0].span().range()], ";");
    }
}

#[test]
fn lookahead_decides() {
    let (_, parser) = textbook("S → cAd; A → ab | a", 2);
    assert_eq!(crate::shape(parser.table().run("cad").parse().unwrap().root()), "(c a d)");
    assert_eq!(crate::shape(parser.table().run("cabd").parse().unwrap().root()), "(c (a b) d)");
}

#[test]
fn a_nullable_body_that_is_not_empty() {
    let (_, parser) = textbook("A -> B; B -> b | ε", 1);
    assert!(parser.table().run("b").parse().is_ok() && parser.table().run("").parse().is_ok());
}
