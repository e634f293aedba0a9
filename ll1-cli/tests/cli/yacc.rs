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
    assert_eq!(tree("%nonassoc 'e'\n%nonassoc T", "s: 'i' s %prec T | 'i' s 'e' s | 'x';"), "[i [i x] e x]");
    assert_eq!(tree("", "s: 'i' s | 'i' s | 'i' s 'e' s | 'x';"), "[i [i x e x]]");
}

#[test]
fn an_operator_with_no_precedence_shifts() {
    let grammar = Grammar::new("e.y", "%%\ne: e '-' e | 'x';");
    assert_eq!(grammar.brackets("x - x - x"), "[x - [x - x]]");
    assert_holds(&grammar.import().errors, &["e.y:2:1: an operator of `e` has no precedence"]);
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
fn precedence_that_does_not_carry_over_gets_a_warning() {
    let errors = rules("%left '-'", "e: b | 'n';\nb: e '-' e;").import().errors;
    assert_holds(&errors, &["g.y:4:1: `b` has a conflict at `e '-' e • '-'`, where yacc reduces"]);
    let errors = rules("%left '+'\n%left '*'", "e: 'n' | e o e; o: '+' | '*';").import().errors;
    assert_holds(&errors, &["an operator of `e` has no precedence"]);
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
