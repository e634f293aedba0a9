//! `do { … }`: what it sees, and that all functions see the same state.

use ll1::{ErrorKind, Names};
use std::cell::RefCell;
use std::rc::Rc;

mod typedefs {
    ll1::grammar! {
        #![general]
        state types: ll1::Names;
        token NAME = r"[a-z]+";
        token TYPE = r"[a-z]+" if { types.contains(text) };
        token NUMBER: u8 = r"[0-9]+" => { text.parse()? };
        Unit: Vec<&'static str> -> Item*;
        Item: &'static str -> "typedef" NAME do { types.insert(text) } ";" => { "typedef" }
            | TYPE "*" NAME ";" => { "declaration" }
            | NAME "*" (NAME | NUMBER => { "" }) ";" => { "product" }
            | "(" NAME do { types.insert(text) } Unit ")" "!" => { "kept" }
            | "(" NAME Unit ")" "?" => { "dropped" }
            | "{" do { types.open_scope() } Unit "}" do { types.close_scope() } => { "block" }
            | error => { "error" };
    }
}

/// What `parse` gives, if the other functions agree with it.
fn kinds(input: &str) -> String {
    let values = typedefs::parse(input, Names::new()).unwrap();
    assert_eq!(typedefs::parse_recovering(input, Names::new()), (Some(values.clone()), Vec::new()));
    assert_eq!(
        typedefs::parse_tree(input, Names::new()),
        typedefs::TABLE.run(input).state(Names::new()).parse().unwrap()
    );
    assert!(typedefs::trace(input, Names::new()).errors().is_empty());
    values.join(" ")
}

#[test]
fn the_next_token_is_read_again() {
    assert_eq!(kinds("t * p; typedef t; t * p;"), "product typedef declaration");
    assert_eq!(kinds("{ typedef t; t * p; } t * p;"), "block product");
}

#[test]
fn a_reading_that_is_given_up_leaves_no_trace() {
    assert_eq!(kinds("(t t * p;)? t * p; (t t * p;)! t * p;"), "dropped product kept declaration");
    assert_eq!(kinds("(a (b a * x; b * x;)! b * y;)? a * x;"), "dropped product");
    let long = format!("(t {})? t * p;", "t * p; ".repeat(2_000));
    assert_eq!(kinds(&long), "dropped product");
}

#[test]
fn recovery_sees_the_state_and_leaves_no_trace_of_other_repairs() {
    let (values, errors) =
        typedefs::parse_recovering("typedef t t * p; u u * p; t * p; u * p;", Names::new());
    assert_eq!((&values.unwrap()[3..], errors.len()), (&["declaration", "product"][..], 2));
    let (values, errors) = typedefs::parse_recovering("typedef t @ ; t * p;", Names::new());
    assert_eq!((values.unwrap().pop(), errors.len()), (Some("declaration"), 1));
}

#[test]
fn completion_sees_the_state() {
    let after = |text: &str| {
        Vec::from_iter(typedefs::TABLE.run(text).state(Names::new()).completion(text.len()).tokens())
    };
    assert_eq!(after("typedef t; t * "), [typedefs::Terminal::Name]);
    assert_eq!(after("typedef u; t * ").len(), 2);
}

#[test]
fn parse_stops_at_the_first_error_of_any_kind() {
    let kind = |input: &str| {
        typedefs::parse(input, Names::new()).map_err(|error| (error.kind(), error.span().start))
    };
    assert_eq!(kind("a * 256; a a"), Err((ErrorKind::Action, 4)));
    assert_eq!(kind("a a a * 256;"), Err((ErrorKind::UnexpectedToken, 2)));
    assert_eq!(kind(&"{".repeat(100_000)).unwrap_err().0, ErrorKind::TooDeep);
}

#[test]
fn text_is_that_of_the_item_before() {
    ll1::grammar! {
        state log: Rc<RefCell<Vec<&str>>>;
        token NAME = r"[a-z]+";
        Top -> Path do { log.borrow_mut().push(text) } ("[" NAME* do { log.borrow_mut().push(text) } "]")+
            do { log.borrow_mut().push(text) } do { log.borrow_mut().push(&text[..1]) };
        Path -> (NAME do { log.borrow_mut().push(text) }) ++ ".";
    }
    let log = Rc::new(RefCell::new(Vec::new()));
    parse(" a . b [ ] [ c d ] ", log.clone()).unwrap();
    assert_eq!(*log.borrow(), ["a", "b", "a . b", "", "c d", "[ ] [ c d ]", "["]);
}

#[test]
fn ambiguity_between_states_stays_linear() {
    ll1::grammar! {
        #![general]
        #![allow(ambiguous)]
        state count: u32;
        token NAME = r"[a-z]+";
        token LATE = r"[a-z]+" if { *count == 1 };
        Top -> (NAME do { *count += 2 } | NAME)* "." (NAME | NAME do { *count = 1 }) LATE?;
    }
    let input = "a ".repeat(20_000);
    assert!(parse(&format!("{input}. a"), 0).is_ok());
    assert_eq!(parse(&format!("{input}. ."), 0).unwrap_err().kind(), ErrorKind::UnexpectedToken);
    // Only the state of the reading that loses the tie takes the last token.
    assert!(parse("a . a a", 0).is_ok());
}

#[test]
#[should_panic = "`Run::state` must give the first one"]
fn a_run_needs_the_state_that_its_tokens_do() {
    _ = typedefs::TABLE.run("t * p;").parse();
}
