//! The textbook string.

#[test]
fn a_grammar_is_read_as_a_book_prints_it() {
    ll1::grammar! { "
        E  → TE'
        E' → +TE' | ε
        T  → FT'
        T' → *FT' | ε
        F  → (E) | id
    " }
    assert_eq!(Nonterminal::ALL.map(Nonterminal::name), ["E", "E'", "T", "T'", "F"]);
    assert_eq!(Terminal::ALL.map(Terminal::name), ["$", "+", "*", "(", ")", "id"]);
    let production = TABLE.predict(Nonterminal::EPrime, Terminal::Plus).unwrap();
    assert_eq!((production.alternative(), production.to_string().as_str()), (0, "E' -> + T E'"));
    assert!(TABLE.predict(Nonterminal::EPrime, Terminal::Star).is_none());
    assert_eq!(parse("id + id * id").unwrap().root().text(), "id + id * id");
    assert_eq!(trace("id + id * id").derivation().count(), 11);
    assert_eq!(parse_tree("id + * id").errors().len(), 1);
}

#[test]
fn attributes_stand_before_the_string() {
    ll1::grammar! {
        #![rewrite]
        #![ignore_case]
        #![no_skip]
        r"E -> E + id | id"
    }
    assert!(parse("id+ID+Id").is_ok());
    assert_eq!(parse("id +id").unwrap_err().span().start, 2);
}

#[test]
fn lookahead_and_prefer_settle_conflicts() {
    mod deep {
        ll1::grammar! { #![lookahead(3)] "S -> a a b | a a c" }
    }
    mod dangling {
        ll1::grammar! { "S → iEtSS' | a; S' → #[prefer] eS | ε; E → b" }
    }
    assert_eq!(deep::parse("a a c").unwrap().root().alternative(), Some(1));
    assert_eq!(dangling::parse("ibtibtaea").unwrap().root().children().next_back().unwrap().text(), "");
}

#[test]
fn trees_have_no_nesting_limit_unless_one_is_written() {
    mod free {
        ll1::grammar! { "S -> ( S ) | x" }
    }
    mod limited {
        ll1::grammar! { #![max_depth(10)] "S -> ( S ) | x" }
    }
    let nested = |depth| format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
    assert!(free::parse(&nested(10_000)).is_ok() && limited::parse(&nested(5)).is_ok());
    assert!(limited::parse(&nested(20)).unwrap_err().to_string().contains("max_depth"));
    assert!(limited::parse_tree(&nested(20)).errors().is_empty());
}
