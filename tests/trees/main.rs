//! Trees, traces, errors and recovery, through `grammar!`.

#[path = "../../ll1-core/tests/support/seeded.rs"]
mod seeded;

#[path = "../../examples/support/editing.rs"]
mod editing;

mod compiled;
mod completion;
mod documents;
mod hidden;
mod navigation;
mod nodes;
mod statements;
mod tokens;
mod tools;
mod views;
mod work;

use ll1::{Move, NodeKind, Recovery};

mod expressions {
    ll1::grammar! { "
        E  → TE'
        E' → +TE' | ε
        T  → FT'
        T' → *FT' | ε
        F  → (E) | id
    " }
}

#[test]
fn the_table_answers_with_the_generated_enums() {
    use expressions::{Nonterminal, TABLE, Terminal};
    let production = TABLE.predict(Nonterminal::EPrime, Terminal::Plus).unwrap();
    assert_eq!((production.to_string().as_str(), production.alternative()), ("E' -> + T E'", 0));
    assert_eq!(TABLE.predict(Nonterminal::EPrime, Terminal::End).unwrap().to_string(), "E' -> ε");
    assert_eq!(TABLE.predict(Nonterminal::E, Terminal::Plus), None);
    assert_eq!(TABLE.first(Nonterminal::E).map(|terminal| terminal.name()).collect::<Vec<_>>(), ["(", "id"]);
    assert_eq!(
        TABLE.follow(Nonterminal::T).map(|terminal| terminal.name()).collect::<Vec<_>>(),
        ["$", "+", ")"]
    );
    assert!(TABLE.nullable(Nonterminal::TPrime) && !TABLE.nullable(Nonterminal::T));
}

#[test]
fn a_grammar_with_no_types_parses_to_its_tree() {
    use expressions::{Nonterminal, parse, parse_tree};
    let tree = parse("id + id").unwrap();
    assert_eq!(tree, parse_tree("id + id"));
    let kinds: Vec<_> = tree.root().children().map(ll1::Node::kind).collect();
    assert_eq!(kinds, [NodeKind::Rule(Nonterminal::T), NodeKind::Skip, NodeKind::Rule(Nonterminal::EPrime)]);
    assert_eq!(parse("id +").unwrap_err().to_string(), "1:5: expected `(` or `id`, found end of input");
}

#[test]
fn a_trace_has_the_moves_of_recovery() {
    use expressions::{Nonterminal, TABLE, Terminal, trace};
    assert_eq!(trace("id + id * id").moves().len(), 16);
    assert!(trace("id id").moves().any(|step| matches!(step, Move::Insert(Terminal::Plus))));
    let panicked = TABLE.run(") id * + id").recovery(Recovery::Panic).trace();
    assert!(panicked.moves().any(|step| step == Move::Pop(Nonterminal::F)));
}

#[test]
fn code_can_be_written_for_the_trees_of_any_grammar() {
    fn tokens<'a, T: ll1::Kind, N: ll1::Kind>(tree: &ll1::Tree<'a, T, N>) -> Vec<&'a str> {
        tree.leaves().filter(|leaf| matches!(leaf.kind(), NodeKind::Token(_))).map(ll1::Node::text).collect()
    }
    fn travels(_: &(impl Send + Sync)) {}
    let texts = tokens(&expressions::parse_tree("( id )"));
    assert_eq!(texts, ["(", "id", ")"]);
    travels(&(expressions::parse_tree(""), expressions::trace(""), expressions::TABLE));
}

#[test]
fn a_right_recursive_list_is_as_long_as_it_likes() {
    let work = || {
        let input = "id + ".repeat(100_000) + "id";
        assert_eq!(expressions::parse(&input).unwrap().leaves().count(), 400_001);
        assert_eq!(expressions::parse(&format!("{input} )")).unwrap_err().span().start, input.len() + 1);
    };
    std::thread::Builder::new().stack_size(256 * 1024).spawn(work).unwrap().join().unwrap();
}
