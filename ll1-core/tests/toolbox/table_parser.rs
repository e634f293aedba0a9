//! The table-driven parser of a grammar that is read at run time.

use crate::support::grammar;
use ll1_core::TableParser;
use ll1_core::lookahead::{LookaheadError, MAX_K};

#[test]
fn a_lookahead_out_of_range_is_refused() {
    for k in [0, MAX_K + 1] {
        let error = TableParser::new(&grammar("S -> a"), k).unwrap_err();
        assert_eq!(error.to_string(), LookaheadError::OutOfRange(k).to_string());
    }
}

#[test]
fn parsing_starts_at_an_added_entry() {
    let mut grammar = grammar("S -> A b; A -> a A | ε");
    let inner = grammar.rule("A").unwrap();
    grammar.add_entry(inner);
    assert!(TableParser::new(&grammar, 1).unwrap().table().run("a a").start(inner).parse().is_ok());
}

#[test]
#[should_panic(expected = "`Grammar::add_entry`")]
fn starting_elsewhere_tells_how_to_add_an_entry() {
    let grammar = grammar("S -> A b; A -> a A | ε");
    _ = TableParser::new(&grammar, 1).unwrap().table().run("").start(grammar.rule("A").unwrap());
}

#[test]
fn a_dollar_sign_is_told_from_the_end_of_input() {
    let parser = TableParser::new(&grammar("S -> $"), 1).unwrap();
    let expected = "\
MATCHED  STACK  INPUT  ACTION
           S $  '$' $
         '$' $  '$' $  output S -> $
'$'          $      $  match '$'";
    assert_eq!(parser.table().run("$").trace().to_string(), expected);
    assert!(parser.table().to_string().starts_with("  | '$'    | $\n"));
}
