//! The whole macro on broken grammars. What the messages look like is checked in `ui-tests/`.

use super::{Expansion, expand, expand_for};
use crate::editor::Host;
use crate::report::{Position, compile_error};
use proc_macro2::{Group, Span, TokenStream, TokenTree};

const FULL: &str = r#"
    #![max_depth(100)]
    #![ignore_case]
    context<'a, B: Maker<u8>> maker: &'a mut B where B::Node: Clone;
    skip r"\s+";
    skip r"/\*" until comments::end;
    /// A number.
    #[name = "a number"]
    token NUM: i64 = r"[0-9]+" => { text.parse()? };
    token NAME = r"[a-z]+";
    #[contextual]
    token KEY = r"[a-z0-9]+";

    Program: Vec<B::Node> -> mut all:Stmt* => { first_action(all) };
    #[lookahead(2)]
    Stmt: B::Node -> "if" c:Expr "then" a:Stmt b:(#[prefer] "else" Stmt)? => { maker.branch(c, a, b) }
        | n:NAME "=" e:Expr ";" => { maker.assign(n, e) }
        | n:NAME "(" arguments:Expr ** ","? ")" => { maker.call(n, arguments) }
        | "@" p:Path Both<"(", NUM> Flags => { maker.path(p) }
        | error => { maker.broken(span) };
    pub Expr: i64 -> #[left(1)] a:Expr "+" b:Expr => { a + b }
        | #[prefix(2)] "-" a:Expr => { -a }
        | "[" all:("+" NUM | "-" n:NUM => { -n })+ "]" => { all.iter().sum() }
        | NUM;
    Flags -> "!" KEY ++ "," | epsilon;
    Both<A, B>: (A, B) -> A Twice<B> ")";
    Twice<X>: X -> x:X X => { x };
    #[rewrite]
    Path: fn(u8) -> u8 -> p:Path "." NAME => { p } | NAME => { last_action };
"#;

const OWN_LEXER: &str = r#"
    lexer Token<'input>;
    token "+" = Token::Plus;
    token NAME = Token::Name;
    token NUM: i64 = Token::Num(n);
    token TEXT: String = Token::Text { body, .. } => { body.into() };
    Sum: i64 -> all:Atom ++ "+" => { first_action(all) };
    Atom: i64 -> NUM | NAME TEXT => { last_action };
"#;

fn locate(span: Span) -> Position {
    Position { file: "test.rs".to_owned(), line: 1, column: 1, span }
}

fn run(grammar: TokenStream) -> Expansion {
    expand(grammar, &locate)
}

fn errors(grammar: &str) -> Vec<String> {
    run(grammar.parse().unwrap()).diagnostics.errors.into_iter().map(|error| error.message).collect()
}

/// Every grammar that has what `change` gives in place of one token, at any depth outside actions.
fn each_change(tokens: TokenStream, change: &mut dyn FnMut() -> TokenStream) -> Vec<TokenStream> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let mut changed = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let mut middles = vec![change()];
        if let TokenTree::Group(group) = token
            && group.delimiter() != proc_macro2::Delimiter::Brace
        {
            let regroup = |inside| TokenStream::from(TokenTree::from(Group::new(group.delimiter(), inside)));
            middles.extend(each_change(group.stream(), change).into_iter().map(regroup));
        }
        let (before, after) = (&tokens[..index], &tokens[index + 1..]);
        changed.extend(middles.into_iter().map(|middle| quote::quote!(#(#before)* #middle #(#after)*)));
    }
    changed
}

#[test]
fn the_full_grammars_are_right() {
    for grammar in [FULL, OWN_LEXER] {
        let diagnostics = run(grammar.parse().unwrap()).diagnostics;
        let warnings = diagnostics.warnings.iter().map(|(_, warning)| warning);
        let messages: Vec<_> =
            diagnostics.errors.iter().chain(warnings).map(|found| &found.message).collect();
        assert!(messages.is_empty(), "{messages:#?}");
    }
}

#[test]
#[ignore = "slow"]
fn with_any_token_deleted_the_items_and_other_actions_remain() {
    for grammar in [FULL, OWN_LEXER] {
        for broken in each_change(grammar.parse().unwrap(), &mut TokenStream::new) {
            let Expansion { diagnostics, items, .. } = run(broken.clone());
            let items = items.to_string();
            for wanted in
                ["enum Terminal", "enum Nonterminal", "const TABLE", "fn parse ", "fn parse_tree", "fn trace"]
            {
                assert!(items.contains(wanted), "no {wanted} for {broken}");
            }
            assert!(
                items.contains("first_action") || items.contains("last_action"),
                "no action for {broken}"
            );
            // A conflict has an error for each place that it marks.
            let messages: Vec<_> = diagnostics.errors.iter().map(|error| &error.message).collect();
            let is_conflict = messages.iter().any(|message| message.contains("LL("));
            // A deleted name is two mistakes: a definition with no name, and a name with no definition.
            assert!(is_conflict || messages.len() <= 2, "echoes for {broken}: {messages:#?}");
        }
    }
}

#[test]
#[ignore = "slow"]
fn no_stray_token_panics() {
    let mut strays = ["-> ;", ":", "=> |", "# () error", "< token", "pub mut", "** ?"].into_iter().cycle();
    for grammar in [FULL, OWN_LEXER] {
        for broken in each_change(grammar.parse().unwrap(), &mut || strays.next().unwrap().parse().unwrap()) {
            assert!(run(broken.clone()).items.to_string().contains("fn parse "), "{broken}");
        }
    }
}

#[test]
fn no_mistake_in_a_derived_grammar_with_a_part_panics() {
    let grammar = r#"
        #![ast(derive(Eq))] #![views]
        use base @ { "id" token N: u8 = "1" => { 1 }; S -> N | error; #[hidden] H -> "h"; };
        S |= at @ all:(a:N | List<S> => L) ++ (op:"+") H? => All | "(" x:(N "," H)* ")" => Pairs;
        override H -> "i" N*;
        List<X>: Vec<X> -> "[" X* "]";
    "#;
    let mut strays = ["", "@", "=> A", "|=", "override", "x:", "error", "use", ";"].into_iter().cycle();
    for _ in 0..2 {
        for broken in each_change(grammar.parse().unwrap(), &mut || strays.next().unwrap().parse().unwrap()) {
            assert!(run(broken.clone()).items.to_string().contains("fn parse "), "{broken}");
        }
    }
}

#[test]
fn a_missing_semicolon_is_one_error_wherever_it_is() {
    for grammar in [FULL, OWN_LEXER] {
        for (offset, _) in grammar.match_indices(";\n") {
            let found = errors(&format!("{} {}", &grammar[..offset], &grammar[offset + 1..]));
            assert!(matches!(&found[..], [only] if only.starts_with("missing `;`")), "{offset}: {found:#?}");
        }
    }
}

#[test]
fn a_mistake_is_not_reported_again_as_a_conflict() {
    for grammar in [
        r#"E -> #[left(1)] Ee "+" E | "n";"#,
        r#"E -> #[lef(1)] E "+" E | "n";"#,
        r#"#![rewrit] E -> T | "n"; T -> E "+";"#,
        r#"#![rewrite] E -> Missing "a" | Missing "b";"#,
        r#"S -> "a" | , "a";"#,
        r#"S -> T+ S | T; T -> "a" , "b";"#,
        r#"#[prefr] token A = "a+"; token B = "[ab]+"; S -> A B;"#,
    ] {
        let found = errors(grammar);
        assert_eq!(found.len(), 1, "{grammar}: {found:#?}");
    }
}

#[test]
fn each_habit_of_lalrpop_is_one_error_that_says_our_way() {
    for (rule, wanted) in [
        ("S: u8 -> N =>? Ok(1);", "use `?` on what can fail"),
        ("S: u8 -> N =>? { Ok(1) } | P => { 2 };", "use `?` on what can fail"),
        (r#"token T: u8 = r"t" =>? Ok(1); S -> T;"#, "use `?` on what can fail"),
        ("S: u8 -> N => f(<>);", "name the values"),
        ("S: u8 = { N => 1, };", "`S: Type -> "),
        ("pub S: u8 = { <n:N> => 1, P =>? f(<>), }", "`S: Type -> "),
        ("S: u8 = <n:N> P => 1;", "`S: Type -> "),
        ("S: u8 = N => 1;", "`S: Type -> "),
        (r#"S -> L<N>; L<X>: Vec<X> = { <mut v:(<X> ",")*> => v, };"#, "`L: Type -> "),
        ("S: u8 -> (a,b):P => { a + b };", "let (a, b) = value;"),
        ("S: u8 -> N <(a, b):P> => { a + b };", "let (a, b) = value;"),
        ("S: usize -> l:@L N => { l };", "`span.start`"),
        ("S: usize -> N <r:@R> => { r };", "`span.end`"),
        ("S: usize -> N =>@L;", "`span.start`"),
        ("S: u8 -> <n:N> => { n };", "`name:Symbol`"),
        ("S: u8 -> N <mut all:P*> => { all };", "`name:Symbol`"),
        (r#"S: u8 -> "(" <N> ")";"#, "literals give no value"),
        ("S: u8 -> N | ! => { 0 };", "`error`"),
        ("grammar; S -> N;", "`context name: Type;`"),
        ("use std::str::FromStr; S -> N;", "before the macro"),
        ("extern { type Error = u8; } S -> N;", "`lexer Token;`"),
        (r#"match { r"a" => A } else { _ } S -> N;"#, "`skip r"),
    ] {
        let found = errors(&format!(r#"{rule} P: (u8, u8) -> N N; token N: u8 = "1" => {{ 1 }};"#));
        assert!(matches!(&found[..], [only] if only.contains(wanted)), "{rule}: {found:#?}");
    }
}

#[test]
fn what_is_not_ll1_is_refused() {
    for grammar in [
        r#"Doc -> "h" Rows "t"; Rows -> Rows "r" | epsilon;"#,
        r#"Top -> Pick "z"; Pick -> Left | Right; Left -> ; Right -> ;"#,
        r#"Ping -> Pong | "x"; Pong -> Gap Ping "y"; Gap -> "~"*;"#,
        r#"List -> ("a"?)*;"#,
    ] {
        let found = errors(grammar);
        assert_eq!(found.iter().filter(|message| message.contains("LL(1)")).count(), 1, "{found:#?}");
    }
}

#[test]
fn deep_groups_are_refused_and_long_chains_are_not() {
    let found = errors(&format!("S -> {}\"a\"{};", "(".repeat(1000), ")".repeat(1000)));
    assert!(matches!(&found[..], [only] if only.contains("more than 32 deep")), "{found:#?}");
    let chain: String = (0..10_000).map(|rule| format!("R{rule} -> \"a\" R{};", rule + 1)).collect();
    assert_eq!(errors(&format!("{chain} R10000 -> \"b\";")), [""; 0]);
}

#[test]
fn the_expansion_is_the_same_on_every_run() {
    let with_conflicts = FULL.replace("#[prefer]", "").replace("#[lookahead(2)]", "");
    for grammar in [FULL, OWN_LEXER, &with_conflicts] {
        for host in [Host::Compiler, Host::Editor] {
            let expand = || expand_for(host, grammar.parse().unwrap(), &locate).into_tokens(compile_error);
            assert_eq!(expand().to_string(), expand().to_string());
        }
    }
}

#[test]
fn a_typed_parser_that_is_too_large_is_refused() {
    let choices = (0..12).fold(String::new(), |inner, _| format!("(\"a\" {inner} | \"b\" {inner})"));
    let errors = errors(&format!("R0: () -> {choices};"));
    assert!(
        matches!(&errors[..], [only] if only.contains("`R0` is too large") && only.contains("10000")),
        "{errors:?}"
    );
}

#[test]
fn a_printed_fix_keeps_pub_and_tells_of_the_type() {
    let found = errors(r#"#[name = "statement"] pub S: () -> "a" "=" | "a" "(";"#);
    assert!(found[0].contains(r#"#[name = "statement"] pub S -> "a" ("=" | "(");"#), "{found:#?}");
    assert!(found[0].contains("types, bindings and actions are not shown"), "{found:#?}");
}

#[test]
fn a_list_of_an_option_or_a_list_is_one_error() {
    for (list, mended) in
        [(r#""a"? ** ","?"#, r#"`("a"?) ** ","?`"#), (r#""a"+ ++ ",""#, r#"`("a"+) ++ ","`"#)]
    {
        let found = errors(&format!("S -> {list};"));
        assert!(matches!(&found[..], [only] if only.ends_with(mended)), "{found:#?}");
    }
}

#[test]
fn braces_with_no_arrow_are_a_repetition_or_an_action() {
    let repetitions = [r#""," S"#, r#"",", S"#, "S", "S | S", r#"("+" | "-") term"#, r#"item ";""#];
    let actions = ["", "a", "a + b", "Some(a)", "a as u8", r#""a".len()"#, "Node::Leaf", "Node { a }"];
    for (insides, wanted) in [(&repetitions[..], "a repetition is written"), (&actions, "an action starts")] {
        for inside in insides {
            let found = errors(&format!(r#"S -> "s" {{ {inside} }};"#));
            assert!(matches!(&found[..], [only] if only.contains(wanted)), "{inside}: {found:#?}");
        }
    }
}

#[test]
fn reports_name_soft_keywords_lazy_lists_and_rules_with_parameters_as_written() {
    let cases: [(&str, &[&str]); 5] = [
        (
            r#"#[soft] token NAME = r"[a-z]+"; S -> "type" NAME | NAME "=";"#,
            &[r#""type" is a soft keyword, so NAME takes it too"#, "• type ="],
        ),
        (r#"S -> ("a" | "b")*? "b";"#, &[r#"the lazy list `("a" | "b")*?` makes the alternative `"b"`"#]),
        (r#"S -> List<"a"> ","; List<X> -> X ("," X)*;"#, &["mark `List<X>` with `#[rewrite]`"]),
        (
            r#"S -> Wrap<A> "x" Many<"b">; A -> "a"?; Wrap<X> -> "(" Many<X>; Many<X> -> X*;"#,
            &[r#"S -> WrapA "x" Many<"b">;"#, r#"WrapA -> "(" ManyA;"#, r#"ManyA -> "a"*;"#],
        ),
        (
            r#"R -> Opt<"b"> R "r" | "q"; Opt<X> -> X?;"#,
            &[r#"R -> NonEmptyOptB R "r""#, r#"NonEmptyOptB -> "b";"#],
        ),
    ];
    for (grammar, parts) in cases {
        let errors = errors(grammar).join("\n");
        parts.iter().for_each(|part| assert!(errors.contains(part), "no {part:?} in\n{errors}"));
    }
}

#[test]
fn an_expansion_that_is_exponential_meets_a_limit() {
    let chain = |link: &dyn Fn(usize) -> String| -> String { (0..40).map(link).collect() };
    for (links, limit) in [
        (chain(&|n| format!("R{n}<X> -> R{0}<A<X>> R{0}<B<X>>;", n + 1)), "4096 different uses"),
        (chain(&|n| format!("R{n}<X> -> R{}<Two<X, X>>;", n + 1)), "1000 bytes"),
        (chain(&|n| format!("R{n}<X> -> R{}<Wide<X>>;", n + 1)), "10000 tokens"),
    ] {
        let found = errors(&format!(
            r#"S -> R0<"a">; {links} R40<X> -> X;
            A<X> -> "a" X; B<X> -> "b" X; Two<X, Y> -> X Y; Wide<X>: (X, X) -> X X;"#
        ));
        assert!(matches!(&found[..], [only] if only.contains(limit)), "{found:#?}");
    }
}

#[test]
fn only_an_argument_that_grows_in_a_cycle_has_no_end() {
    let endless =
        errors(r#"S -> A<"a", "b">; A<X, Y> -> X | "," B<Y, X>; B<X, Y> -> A<W<X>, Y>; W<X> -> X;"#);
    assert!(matches!(&endless[..], [only] if only.contains("has no end")), "{endless:#?}");
    assert_eq!(errors(r#"S -> A<"a", "b">; A<X, Y> -> Y | "," A<X, W<X>>; W<X> -> X;"#), [""; 0]);
}

#[test]
fn an_attribute_in_a_rule_with_parameters_holds_for_every_use() {
    let grammar = |mark: &str, start: &str| format!(r#"S -> {start}; Tail<X> -> "t" ({mark} X)?;"#);
    let warnings = |grammar: String| run(grammar.parse().unwrap()).diagnostics.warnings.len();
    let (needed, idle) = (r#"Tail<"a"> "a"? "." Tail<"b">"#, r#"Tail<"a"> "." Tail<"b">"#);
    assert_eq!([warnings(grammar("#[prefer]", needed)), warnings(grammar("#[prefer]", idle))], [0, 1]);

    let found = errors(r#"S -> If<"a"> | "!" If<"b">; If<X> -> "if" If<X> ("else" If<X>)? | X;"#);
    assert_eq!(found.iter().filter(|message| message.contains("LL(1)")).count(), 1, "{found:#?}");
    assert!(found[0].contains(r#"If<X> -> "if" If<X> (#[prefer] "else" If<X>)? | X;"#), "{found:#?}");
}

#[test]
fn outside_the_compiler_a_condition_is_taken_with_no_option_set() {
    let grammar =
        r#"S -> "a" | #[cfg(feature = "x")] "a" | #[cfg(not(all(unix, true)))] Other; Other -> "b";"#;
    let diagnostics = run(grammar.parse().unwrap()).diagnostics;
    let warnings: Vec<_> = diagnostics.warnings.iter().map(|(_, warning)| &warning.message).collect();
    assert!(diagnostics.errors.is_empty());
    assert!(
        matches!(warnings[..], [off, on] if off.contains("as false") && on.contains("as true")),
        "{warnings:#?}"
    );
}

#[test]
fn too_many_conditions_are_refused() {
    let alternatives: String = (0..65).map(|n| format!(r#"| #[cfg(option{n})] "{n}""#)).collect();
    let input = format!(r#"[::ll1] S -> "a" {alternatives};"#).parse().unwrap();
    assert!(crate::decide_condition(&input).unwrap().to_string().contains("at most 64"));
}
