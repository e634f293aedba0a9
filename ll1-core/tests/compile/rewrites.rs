//! What `#[rewrite]` makes of a grammar, and what it says when it gives up.

use crate::invariants;
use crate::refusals::check;
use crate::support::spec;
use ll1_core::compile::{compile, unused_preferences};

/// The statements and prefix expressions of Lua, as its manual has them.
pub const LUA: &str = r#"
    Block -> Stat*;
    #[rewrite] Stat -> Var ++ "," "=" Exp ++ "," | Call | "do" Block "end";
    #[rewrite] Var -> NAME | Prefix "[" Exp "]" | Prefix "." NAME;
    Prefix -> Var | Call | "(" Exp ")";
    Call -> #[prefer] Prefix Args | Prefix ":" NAME Args;
    Args -> "(" Exp ** "," ")" | Table | STRING;
    Table -> "{" Field ** ("," | ";")? "}";
    #[rewrite] Field -> "[" Exp "]" "=" Exp | NAME "=" Exp | Exp;
    Exp -> #[left(1)] Exp "+" Exp | #[prefix(2)] "-" Exp | "nil" | Prefix | Table;
"#;

/// Checks the rules that are in use, without their actions.
#[track_caller]
fn gives(text: &str, expected: &[&str]) {
    check(text, &[]);
    let compiled = compile(&spec(text)).unwrap();
    invariants::check(&compiled);
    let grammar = &compiled.scheme.grammar;
    let (printed, unused) = (grammar.to_string(), grammar.unreachable_rules());
    let used = grammar.rules().zip(printed.lines()).filter(|(rule, _)| !unused.contains(rule));
    assert_eq!(used.map(|(_, line)| line).collect::<Vec<_>>(), expected);
}

#[test]
fn left_recursion_becomes_growth() {
    gives("#[rewrite] E -> E plus n | n", &["E -> n E'", "E' -> plus n E' | ε"]);
    gives(
        "Doc -> h Rows t; #[rewrite] Rows -> Rows r | ",
        &["Doc -> h Rows t", "Rows -> Rows'", "Rows' -> r Rows' | ε"],
    );
    gives("A -> B x | y; #[rewrite] B -> A z", &["A -> y A'", "A' -> z A'' | ε", "A'' -> x A'"]);
}

#[test]
fn only_the_contested_tokens_are_factored() {
    gives(
        "#[rewrite] S -> n eq V | V; V -> n | x | y",
        &["S -> n S' | V", "V -> n | x | y", "S' -> eq V | ε"],
    );
    gives("#![rewrite] S -> a B | b; B -> c? d", &["S -> a B | b", "B -> B' d", "B' -> c | ε"]);
}

#[test]
fn a_trailing_separator_is_taken_into_the_loop() {
    gives("#[rewrite] A -> x (c x)* c?", &["A -> x A'''", "A''' -> c A_4 | ε", "A_4 -> x A''' | ε"]);
    check("Call -> Args c? close; #[rewrite] Args -> x (c x)*", &[]);
    check("#[rewrite] Call -> Args c? close; Args -> x (c x)*", &[]);
}

#[test]
fn equal_items_are_shared_only_where_that_helps() {
    let shared = |text| compile(&spec(text)).unwrap().scheme.shared_items.len();
    assert_eq!(shared("#[rewrite] A -> X* fn | X* struct; X -> open X close | n"), 1);
    assert_eq!(shared("#[rewrite] A -> pub_? fn | pub_? struct"), 0);
}

#[test]
fn lua_needs_one_preference() {
    check(LUA, &[]);
    let compiled = compile(&spec(LUA)).unwrap();
    invariants::check(&compiled);
    assert_eq!(unused_preferences(&spec(LUA), &compiled), []);
    check(&LUA.replace("#[prefer]", ""), &[r#"rewritten Prefix ["Call.0", ""] on ("#]);
}

#[test]
fn preferences_and_lookahead_decide_what_is_left() {
    gives(
        "#[rewrite] S -> #[prefer] if S else S | if S | s",
        &["S -> if S S' | s", "S' -> #[prefer] else S | ε"],
    );
    check("#[rewrite] S -> #[prefer] A | B | x y | x z; A -> l A r | a; B -> l B r | b", &[]);
    check("#[rewrite] #[lookahead(2)] E -> #[left(1)] E is E | #[left(2)] E is not E | n | n x", &[]);
    check("#[rewrite] S -> if S else S | #[prefer] if S | s", &["S.0 loses to S.1"]);
    check("#[rewrite] S -> #[prefer] a | Name; Name -> a | b", &[]);
    let idle = spec("#[rewrite] S -> #[prefer] a b | a c");
    assert_eq!(unused_preferences(&idle, &compile(&idle).unwrap()).len(), 1);
}

#[test]
fn a_refusal_names_what_remains_and_why() {
    check(
        "#[rewrite] S -> x y | A | B | x z; A -> l A r | a; B -> l B r | b",
        &["conflict S [1, 2] on l: Endless"],
    );
    check("#[rewrite] S -> a b | a | A; A -> a", &["conflict S [1, 2] on a: NoCommonPrefix"]);
    check("#[rewrite] S -> if S (else S)? | s", &["conflict S' [0, 1] on else: NoCommonPrefix"]);
    check("#[rewrite] S -> (a => {})* b | (a => {})* c", &["conflict S [0, 1] on a: ActionInTheWay"]);
    check(
        "#[rewrite] E -> #[left(1)] E is E | #[left(2)] E is not E | n",
        &["conflict E'' [0, 1] on is: Operators"],
    );
    check("#[rewrite] A -> b c+ (c A b) ** c | a", &["conflict A'' [0, 1] on c: Endless"]);
    check("#[rewrite] E -> E plus E | n", &[r#"rewritten E ["E.0", ""] on plus"#]);
    check("#[rewrite] E -> E plus n | A | B; A -> n; B -> n", &["conflict E [1, 2] on n: NoCommonPrefix"]);
    check("#[rewrite] S -> a b | a c | T; T -> x y | x z", &["conflict T [0, 1] on x"]);
    check(
        "#[rewrite] E -> #[postfix(1)] E l (n eq E | E) ** c r | n",
        &["conflict E''' [0, 1] on n: InsideItself"],
    );
}

#[test]
fn some_left_recursion_cannot_keep_its_actions_in_order() {
    check(
        "#[rewrite] Ping -> Pong | x; Pong -> Gap Ping y; Gap -> g*",
        &["left recursion Ping Pong: BehindEmpty"],
    );
    check("#[rewrite] A -> B | a; B -> A", &["left recursion A B: Cycle"]);
    check(
        "#[rewrite] E -> #[left(1)] E plus E | Call | n; Call -> E l r",
        &["left recursion E Call E': Operators"],
    );
    check("#[rewrite] A -> B* A x | y; B -> A z", &["left recursion A B A': BehindEmpty"]);
    check("#[rewrite] A -> A x | B; B -> B y | z", &["left recursion B"]);
}

#[test]
fn growth_is_bounded() {
    // Each level doubles the ways to have read the same tokens.
    let level = |index: usize| {
        format!(
            "R{index} -> R{0} a{index} | Q{0} b{index}; Q{index} -> R{0} c{index} | Q{0} d{index};",
            index + 1
        )
    };
    let text =
        format!("#[rewrite] S -> R0 | Q0; {} R30 -> x; Q30 -> x", (0..30).map(level).collect::<String>());
    assert_eq!(crate::refusals::problems(&text)[0], "conflict S [0, 1] on x: TooLarge { limit: 100000 }");
}

#[test]
fn a_long_chain_is_rewritten_rule_by_rule() {
    let rule = |index: usize| format!("R{index} -> R{index} x | a R{} y | a b;", index + 1);
    let text = format!("#![rewrite] {} R2000 -> c", (0..2_000).map(rule).collect::<String>());
    assert_eq!(compile(&spec(&text)).unwrap().scheme.grammar.rules().len(), 6_001);
}
