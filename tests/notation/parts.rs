//! `rules!`, `use`, `|=` and `override`. `tests/consumers` takes parts from another crate.
#![deny(warnings)]

mod library {
    pub fn length(name: &str) -> usize {
        name.len()
    }

    ll1::rules! {
        tokens {
            fragment LETTER = "[a-z]";
            skip r"\s+";
            token NAME = "(?&LETTER)+";
            token UNUSED = "@";
        }

        /// Statements with a value.
        pub base {
            use tokens;
            Script: Vec<usize> -> Stmt*;
            Stmt: usize -> "select" name:NAME limit:Limit? => { crate::parts::library::length(name) + limit.unwrap_or(0) };
            pub Limit: usize -> "limit" NAME => { text.len() };
            List<X>: usize -> "(" all:X* ")" => { all.len() };
            Unreached -> "!" | #[prefer] "?";
        }

        pub(crate) vacuum { use self::base; Stmt |= "vacuum" => { 100 }; }
    }
}

ll1::rules! {
    top { use library::base; override Limit -> "top" NAME => { 10 }; }
    lists { Stmt |= "list" List<NAME>; List<X> |= "[" X "]" => { 1 }; }
}

#[test]
fn a_grammar_adds_to_a_part_and_overrides_it() {
    ll1::grammar! {
        use library::base;
        Stmt |= "vacuum" => { 100 };
        override Limit -> "top" NAME => { span.len() };
        override fragment LETTER = "[a-zA-Z]";
    }
    assert_eq!(parse("select AB top c vacuum"), Ok(vec![7, 100]));
    assert_eq!(parse_limit("top c"), Ok(5));
    assert_eq!((Terminal::from_name("limit"), Nonterminal::ALL[0]), (None, Nonterminal::Script));
    assert_eq!(parse_tree("vacuum").root().children().next().unwrap().alternative(), Some(1));
}

#[test]
fn a_part_that_is_reached_twice_counts_once_in_any_order() {
    macro_rules! check {
        ($($part:path),*) => {{
            ll1::grammar! { $(use $part;)* }
            assert_eq!(parse("vacuum select a top b list (a b) list [a]"), Ok(vec![100, 11, 2, 1]));
        }};
    }
    check!(library::vacuum, top, lists, library::base);
    check!(lists, library::base, top, library::vacuum, top);
}

#[test]
fn the_first_new_rule_is_the_start_and_an_override_drops_what_was_added() {
    ll1::grammar! {
        use library::vacuum;
        #[cfg(any())]
        use nowhere;
        override Stmt -> NAME => { 1 };
        override NAME -> "n";
        Block: Vec<usize> -> "{" Script "}";
    }
    assert_eq!(parse("{ n n }"), Ok(vec![1, 1]));
    assert!(parse("{ vacuum }").is_err());
}

#[test]
fn the_attributes_and_the_context_of_a_part_hold_for_its_user() {
    ll1::rules! {
        pub words {
            #![ast]
            #![ignore_case]
            #![max_depth(1)]
            context base: usize;
            token NUM: usize = "[0-9]+" => {
                macro_rules! sum { ($($term:expr),*) => { 0 $(+ $term)* }; }
                sum!(base, text.parse::<usize>()?)
            };
            Word -> NUM | "not" Word => Not | #[cfg(any())] "never";
        }
    }
    ll1::grammar! {
        #![max_depth(2)]
        use words;
        Word |= "base" => { ast::Word::Num { num: base, span } } | "nil";
    }
    assert_eq!(parse("2", 40), Ok(ast::Word::Num { num: 42, span: ll1::Span::new(0, 1) }));
    assert_eq!(parse("BASE", 40), Ok(ast::Word::Num { num: 40, span: ll1::Span::new(0, 4) }));
    assert!(parse("NOT not nil", 0).is_ok() && parse("not not not nil", 0).is_err());
}

#[test]
fn rules_may_be_called_use_and_override() {
    ll1::grammar! {
        use -> override | "u" Empty;
        override: () -> "o";
        Empty -> use |=> { };
    }
    assert!(parse("u u o").is_ok());
}

#[test]
fn a_grammar_adds_to_the_modes_of_a_part() {
    ll1::rules! {
        tags {
            #![ast]
            token "<" -> push(Tag);
            mode Tag { token NAME = "[a-z]+"; token ">" -> pop; }
            Item -> "<" NAME ">" => Tag;
        }
    }
    ll1::grammar! {
        token "[" -> push(List);
        mode List { token ">" -> pop; }
        use tags;
        mode Tag { override token NAME = "[A-Z]+"; }
        Item |= "[" ">" => List;
    }
    assert_eq!(parse("<B>"), Ok(ast::Item::Tag { name: "B", span: ll1::Span::new(0, 3) }));
    assert!(parse("[>").is_ok() && parse("<b>").is_err());
}
