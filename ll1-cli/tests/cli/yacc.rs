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
fn a_tie_goes_to_the_alternative_written_first_whatever_else_the_grammar_holds() {
    for left_recursion in ["l: 'y';", "l: 'y' | l 'x';"] {
        for (alternatives, tree) in [("b 'a' | b b", "[[a a] a]"), ("b b | b 'a'", "[a [a a]]")] {
            let rules = format!("top: s | l; s: {alternatives}; b: 'a' | 'a' 'a'; {left_recursion}");
            assert_eq!(Grammar::new("g.y", format!("%%\n{rules}")).brackets("aaa"), tree, "{rules}");
            assert_eq!(Grammar::new("g.g4", format!("grammar G; {rules}")).brackets("aaa"), tree, "{rules}");
        }
    }
}
