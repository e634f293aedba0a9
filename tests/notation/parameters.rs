//! Rules with parameters.

use ll1::Span;

#[test]
fn uses_nest_and_have_their_arguments_types() {
    ll1::grammar! {
        token NAME = "[a-z]+";
        token NUM: u8 = "[0-9]+" => { text.parse()? };

        Between<Open, Item, Close>: Vec<Item> -> Open items:Item ** ","? Close => { items };
        Spanned<X>: (X, Span) -> x:X => { (x, span) };
        Call: Vec<(u8, Span)> -> NAME args:Between<"(", Spanned<Expr>, ")"> => { args };
        Expr: u8 -> NUM | all:Between<"[", Expr, "]"> => { all.iter().sum() };
        pub Names: Vec<Vec<(&str, Span)>> -> Between<"<", Between<"<", Spanned<NAME>, ">">, ">",>;
    }
    assert_eq!(parse("f(1, [2, [3]],)").unwrap(), [(1, Span::new(2, 3)), (5, Span::new(5, 13))]);
    assert_eq!(parse_names("<<a>, <>>").unwrap(), [vec![("a", Span::new(2, 3))], vec![]]);
    assert_eq!(parse("f(1]").unwrap_err().to_string(), "1:4: expected `)` or `,`, found `]`");
    assert_eq!(
        Nonterminal::BetweenLeftParenSpannedExprRightParen.name(),
        r#"Between<"(", Spanned<Expr>, ")">"#
    );
    assert_eq!(Nonterminal::ALL[0], Nonterminal::Call);
    assert!(TABLE.first(Nonterminal::SpannedName).eq([Terminal::Name]));
    assert!(parse_tree("f(1)").to_string().contains("Spanned<Expr>"));
    let trace = trace("f(1)").to_string();
    assert!(trace.contains("Spanned<Expr> -> Expr"), "{trace}");
}

#[test]
fn equal_uses_are_one_rule_and_a_written_rule_keeps_its_variant() {
    ll1::grammar! {
        Start -> List<A> ";" List<A> ";" ListA List<"a">;
        List<X> -> X*;
        ListA -> "-";
        A -> "+";
    }
    assert_eq!(Nonterminal::ALL.map(Nonterminal::name), ["Start", "ListA", "A", "List<A>", r#"List<"a">"#]);
    assert_eq!(Nonterminal::ListA.name(), "ListA");
    assert!(parse("++;+;-aa").is_ok() && parse("a;;-").is_err());
}

#[test]
fn a_parameter_that_the_type_names_always_gives_a_value() {
    ll1::grammar! {
        token NUM: u8 = "[0-9]" => { text.parse()? };
        Start: ((&str, u8), ((), &str), &str, Option<&str>)
            -> Pair<"a", NUM> Pair<Gap, "b"> Inside<"(", "c", ")"> Maybe<"d">;
        Pair<A, B>: (A, B) -> A B;
        Inside<Open, X, Close>: X -> Open X Close;
        Maybe<X>: Option<X> -> "?" X?;
        Gap -> "_";
    }
    assert_eq!(parse("a1 _b (c) ?d").unwrap(), (("a", 1), ((), "b"), "c", Some("d")));
}

#[test]
fn a_parameter_may_stand_anywhere_in_a_type_and_hides_a_rule() {
    mod named {
        pub type Item = bool;
    }
    ll1::grammar! {
        token WORD = "[a-z]+";
        Start: (Vec<&str>, bool, &str) -> mut all:Lazy<WORD> ";" last:Getter<WORD> Item => { (all.0.by_ref().collect(), all.1, last()) };
        Lazy<Item>: (Box<dyn Iterator<Item = Item> + '_>, named::Item) -> all:Item* => { (Box::new(all.into_iter()), true) };
        Getter<error>: Box<dyn Fn() -> error + '_> -> x:error => { Box::new(move || x) };
        Item -> "!";
    }
    let input = String::from("a b; c!");
    assert_eq!(parse(&input).unwrap(), (vec!["a", "b"], true, "c"));
}

#[test]
fn they_recurse_and_take_every_mark() {
    ll1::grammar! {
        token NUM: i32 = "[0-9]+" => { text.parse()? };
        Start: Vec<i32> -> Lines<Tier<Minus, Tier<Times, Signed<Atom>>>>;
        Lines<X>: Vec<i32> -> Line<X>*;
        Line<X>: i32 -> X ";" | error => { -1 };
        #[rewrite]
        Tier<Op, Next>: i32 -> a:Tier<Op, Next> op:Op b:Next => { op(a, b) } | Next;
        Signed<X>: X -> #[prefix(1)] "~" a:Signed<X> => { -a } | #[postfix(2)] a:Signed<X> "!" => { a * a } | X;
        Minus: fn(i32, i32) -> i32 -> "-" => { |a, b| a - b };
        Times: fn(i32, i32) -> i32 -> "*" => { |a, b| a * b };
        Atom: i32 -> NUM | "@" Swap<"a", "b"> | Second<"x", "y">;
        Swap<A, B>: i32 -> A n:Swap<B, A> => { n + 1 } | "." => { 0 };
        #[lookahead(2)]
        Second<A, B>: i32 -> A A => { 1 } | A B => { 2 };
    }
    assert_eq!(parse("10 - 2 * ~3! - 1; @aba. * xy;").unwrap(), [27, 6]);
    assert!(parse("@abb.;").is_err());
    let (values, errors) = parse_recovering("1; @abb.; 3;");
    assert_eq!((values.unwrap(), errors.len()), (vec![1, -1, 3], 1));
}

#[test]
#[deny(warnings)]
fn an_unused_one_can_be_allowed() {
    ll1::grammar! {
        token NUM = "[0-9]";
        Start -> "a";
        #[allow(unused)]
        Numbered<X> -> NUM Twice<X> Dot;
        Twice<X> -> X X;
        Dot -> ".";
    }
    assert_eq!(Nonterminal::ALL, [Nonterminal::Start, Nonterminal::Dot]);
}
