//! yacc and Bison.

use crate::support::{Grammar, assert_holds};

const CALCULATOR: &str = r#"/* A calculator. */
%{
#include <stdio.h>
%}
%union { int value; }
%token <value> NUM 258 "number" /* Decimal. */
%token LE "<=" UNUSED
%type <value> exp
%nonassoc '<' LE
%left '+' '-'
%left '*'
%precedence NEG
%right '^'
%left '!'
%start input
%%
exp: NUM
   | exp[left] '+' exp { $$ = $left + $3; }
   | exp '-' exp | exp '*' exp | exp '^' exp | exp '<' exp | exp "<=" exp
   | '-' exp %prec NEG { $$ = '}'; }
   | '+' exp
   | exp '!'
input: %empty | input exp '\n' | input error '\n' ;
%%
int main() { return '; }
"#;

#[test]
fn precedence_groups_as_in_yacc() {
    let grammar = Grammar::new("calc.y", CALCULATOR.replace("NUM", "n"));
    for (input, expected) in [
        ("n - n + n * n", "[[n - n] + [n * n]]"),
        ("- n ^ n ^ n * n", "[[- [n ^ [n ^ n]]] * n]"),
        ("+ n * n - n", "[[+ [n * n]] - n]"),
        ("n <= - n !", "[n <= [- [n !]]]"),
    ] {
        assert_eq!(grammar.brackets(&format!("{input}\n")), format!("[ {expected} \n]"));
    }
    let import = grammar.import().output;
    assert_holds(
        &import,
        &[r#"#[nonassoc(1)] exp "<" exp"#, r#"#[left(2)] exp "+" exp"#, r#"#[prefix(4)] "-" exp"#],
    );
    assert!(!import.contains("#[node"), "{import}");
    grammar.judges(&["", "number\nn\n"], &["n < n <= n\n", "n"]);
}

#[test]
fn all_that_is_left_out_is_named() {
    let run = Grammar::new("calc.y", CALCULATOR).import();
    assert_eq!(run.code, 0);
    assert_holds(
        &run.errors,
        &[
            "2:1: left out: the code in `%{",
            "5:1: left out: `%union`",
            "6:16: the token `NUM` has no pattern",
            "18:24: left out: an action",
            "23:40: left out: an alternative with `error`",
            "24:1: left out: the code after",
        ],
    );
    assert_holds(
        &run.output,
        &["// A calculator.", "token NUM = r\"NUM|number\"; // Decimal.", "token LE = r\"<=\";", "`UNUSED`"],
    );
}

#[test]
fn an_else_goes_to_the_nearest_if_unless_precedence_says_otherwise() {
    let tree = |declarations: &str, rules: &str| {
        Grammar::new("if.y", format!("{declarations}\n%%\n{rules}")).brackets("i i x e x")
    };
    assert_eq!(tree("", "s: 'i' s 'e' s | 'i' s | 'x';"), "[i [i x e x]]");
    assert_eq!(
        tree("%nonassoc T\n%nonassoc 'e'", "s: f | 'x'; f: 'i' s %prec T | 'i' s 'e' s;"),
        "[i [i x e x]]"
    );
    assert_eq!(tree("", "s: 'i' s | 'i' s | 'i' s 'e' s | 'x';"), "[i [i x e x]]");
    // Here yacc always reduces, so it takes no `else` at all.
    let never = rules("%nonassoc 'e'\n%nonassoc T", "s: 'i' s %prec T | 'i' s 'e' s | 'x';");
    never.judges(&["i i x"], &["i x e x", "i i x e x"]);
    assert_holds(
        &never.import().errors,
        &["g.y:4:1: left out: alternative `2` of `s`, which yacc never finishes"],
    );
}

#[test]
fn an_operator_with_no_precedence_shifts() {
    let grammar = Grammar::new("e.y", "%%\ne: e '-' e | 'x';");
    assert_eq!(grammar.brackets("x - x - x"), "[x - [x - x]]");
    assert_holds(&grammar.import().output, &[r#"#[right(1)] e "-" e"#]);
}

#[test]
fn recursion_of_every_kind_is_taken() {
    Grammar::new("r.y", "%token END 0\n%%\ntop: a.list END; a.list: | a.list an-item; an-item: | 'x' | sign an-item '!' | call;\nsign: | '-'; call: an-item '(' ')';")
        .judges(&["", "x x", "- x ! ! ( )", "!"], &["- x", "x ("]);
}

#[test]
fn mistakes_are_refused_with_their_place() {
    Grammar::new("a.y", "%%\ns: t;").is_refused(&["a.y:2:4", "`t` has no rule, and no `%token`"]);
    Grammar::new("a.y", "%%\ns: 'a' { open;").is_refused(&["a.y:2:8", "never closed"]);
    Grammar::new("a.y", "%start t\n%%\ns: 'a';").is_refused(&["a.y:1:8", "no rule `t`"]);
    Grammar::new("a.y", "%token A\n%%\n").is_refused(&["no rules"]);
    for stray in ["%", "%é"] {
        Grammar::new("a.y", format!("%%\ns: 'a' {stray}")).is_refused(&["a.y:2:8", "found `%`"]);
    }
}

#[test]
fn a_tie_goes_as_in_the_source_tool_whatever_else_the_grammar_holds() {
    for left_recursion in ["l: 'y';", "l: 'y' | l 'x';"] {
        for (alternatives, tree) in [("b 'a' | b b", "[[a a] a]"), ("b b | b 'a'", "[a [a a]]")] {
            let rules = format!("top: s | l; s: {alternatives}; b: 'a' | 'a' 'a'; {left_recursion}");
            // yacc shifts the second `a`.
            assert_eq!(Grammar::new("g.y", format!("%%\n{rules}")).brackets("aaa"), "[[a a] a]", "{rules}");
            assert_eq!(Grammar::new("g.g4", format!("grammar G; {rules}")).brackets("aaa"), tree, "{rules}");
        }
    }
}

fn rules(declarations: &str, rules: &str) -> Grammar {
    Grammar::new("g.y", format!("{declarations}\n%%\n{rules}"))
}

#[test]
fn a_shift_wins_over_an_alternative_that_ends() {
    let items = rules("", "s: i | s i; i: 'p' | 'p' b | b; b: '{' '}';");
    assert_eq!(items.brackets("p {} p"), "[[p [{ }]] p]");
    assert_eq!(rules("", "s: 'i' s o | 'x'; o: %empty | 'e' s;").brackets("i i x e x"), "[i [i x [e x]] ]");
    let yields = "e: 'n' | e '-' e | '-' e | 'y' | 'y' e;";
    assert_eq!(rules("%precedence 'y'\n%left '-'", yields).brackets("y - n"), "[y [- n]]");
    assert_eq!(rules("%left '-'\n%precedence 'y'", yields).brackets("y - n"), "[y - n]");
}

#[test]
fn an_operator_that_starts_with_a_rule_has_the_level_of_its_tokens() {
    let any = rules("%left '='\n%left '+'", "e: 'n' | e '+' e | e o 'a' %prec '='; o: '=';");
    assert_eq!(any.brackets("n + n = a"), "[[n + n] = a]");
    let calls = rules("%left '+'\n%precedence 'n'\n%precedence CALL", "e: e '+' e | e e %prec CALL | 'n';");
    assert_eq!(calls.brackets("n n n + n"), "[[[n n] n] + n]");
}

#[test]
fn precedence_carries_through_other_rules() {
    let unions =
        rules("%left 'u'\n%left 'i'", "query: simple; simple: 'n' | query 'u' query | query 'i' query;");
    assert_eq!(unions.brackets("n u n i n i n u n"), "[[n u [[n i n] i n]] u n]");
    let tree = unions.folder.run_on(&["parse", "g.y", "-"], "n u n");
    let words = Vec::from_iter(tree.output.split_whitespace()).join(" ");
    assert_eq!(words, r#"query simple query simple "n" "u" query simple "n""#);
    assert_eq!(tree.errors, "");
    // The alternative has no token, so it has no precedence.
    assert_eq!(
        rules("%left '+'\n%left '*'", "e: 'n' | e o e; o: '+' | '*';").brackets("n * n + n"),
        "[n * [n + n]]"
    );
}

#[test]
fn a_reduction_loses_to_an_earlier_one_and_an_action_is_one() {
    let text = "s: a 'x' 'y' | b 'x' 'z'; b: 'n'; a: 'n';";
    rules("", text).judges(&["n x z"], &["n x y"]);
    rules("", "s: 'n' { f(); } 'x' 'y' | 'n' 'x' 'z' { g(); };").judges(&["n x z"], &["n x y"]);
    let general = rules("%glr-parser", text);
    general.judges(&["n x z", "n x y"], &[]);
    assert_holds(&general.import().errors, &["`a` has a conflict at `'n' • 'x'`"]);
}

#[test]
fn declarations_change_how_conflicts_are_settled() {
    let minus = "e: 'n' | e '-' e;";
    assert_eq!(rules("%no-default-prec\n%left '-'", minus).brackets("n - n - n"), "[n - [n - n]]");
    // Only LALR merges the states after `c`.
    let merged = "s: 'a' x 'a' | 'a' y 'b' | 'b' x 'b' | 'b' y 'a'; x: 'c'; y: 'c';";
    rules("%define lr.type lalr", merged).judges(&["a c a"], &["a c b"]);
    rules("%define lr.type ielr", merged).judges(&["a c a", "a c b"], &[]);
}

#[test]
fn recursion_that_takes_no_token_gets_a_warning() {
    let errors = rules("", "s: o s 'a' | 'b'; o: %empty | 'c';").import().errors;
    assert_holds(&errors, &["`s` has a part in recursion that takes no token, so the import may group"]);
}

#[test]
fn a_rule_can_only_borrow_the_nodes_of_one_that_has_them() {
    for (text, message) in [
        ("S -> A; #[node(B)] A -> \"a\";", "`B` is no rule"),
        ("S -> A B; #[node(B)] A -> \"a\"; #[node(S)] B -> \"b\";", "`B` has no nodes of its own"),
        ("S -> A; #[hidden] #[node(S)] A -> \"a\";", "a `#[hidden]` rule makes no node"),
        ("#![views] S -> A; #[node(S)] A -> \"a\";", "cannot be used with `#![views]`"),
    ] {
        let run = Grammar::new("g.rs", format!("ll1::grammar! {{ {text} }}")).folder.run(&["check", "g.rs"]);
        assert_eq!(run.code, 1);
        assert_holds(&run.errors, &[message]);
    }
}

#[test]
fn only_the_alternative_with_error_is_left_out() {
    rules("", "e: 'n' | 't' e | 't' e 'c' e | 't' e 'c' error | YYUNDEF | YYerror;")
        .judges(&["t n", "t n c n"], &["t n c"]);
}

#[test]
fn aliases_and_characters_are_different_tokens() {
    let grammar = rules("%token OPEN \"{\" TO \"'->'\"", "s: \"{\" TO | '{' '}';");
    grammar.judges(&["OPEN ->", "{ }"], &["{ ->"]);
    assert_holds(&grammar.import().errors, &["`OPEN` has no pattern"]);
}

#[test]
fn a_name_is_declared_after_the_keywords_that_it_will_match() {
    let import = rules("%token T_IDENT FROM", "s: FROM T_IDENT;").import().output;
    Grammar::new("g.rs", import.replace("r\"T_IDENT\"", "r\"[A-Z]+\"")).judges(&["FROM A"], &["A A"]);
}

#[test]
fn code_ends_where_its_language_ends_it() {
    rules("%{\n/* %} */ char *s = \"%}\";\n%}", "s: 'a' { f::<'x>('}') } | 'b' { g::<'x, 'y>(&'y z) };")
        .judges(&["a", "b"], &[]);
}

#[test]
fn many_warnings_of_one_kind_are_folded() {
    let errors = rules("", &format!("s: 'a'{};", "\n | 'b' { f(); }".repeat(500))).import().errors;
    assert_eq!(errors.matches("an action").count(), 3);
    assert_holds(&errors, &["and 497 more like this, at lines 7, 8, "]);
}
