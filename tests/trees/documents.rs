//! Documents against fresh parses. `LL1_SEED` picks other random grammars.

use crate::editing::Editor;
use crate::seeded::Random;
use ll1::{Span, Table};
use ll1_codegen::{Position, interpret};
use ll1_core::{RuleId, TerminalId};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local! {
    /// How many names the lexer has read.
    static NAMES: Cell<usize> = const { Cell::new(0) };
}

mod counted {
    ll1::grammar! {
        skip r"\s+|//[^\n]*|(?s)/\*.*?\*/";
        token NAME = r"\p{L}+" if { super::NAMES.set(super::NAMES.get() + 1); true };
        token NUM = "[0-9]+";
        File -> Stmt*;
        Stmt -> NAME "=" Expr ";" | "{" Stmt* "}";
        Expr -> #[left(1)] Expr "+" Expr | NAME | NUM | "[" Expr ** "," "]";
    }
}

#[test]
fn a_document_owns_its_text_and_tells_what_has_changed() {
    fn travels<T: Send + Sync + 'static>(value: T) -> T {
        value
    }
    let mut document = travels(counted::TABLE.document(String::from("a = 1; b = 2;")));
    assert_eq!(document.edit(4..5, "2 + 3"), Span::new(4, 9));
    assert_eq!(document.edit(12..12, "é"), Span::new(11, 14));
    assert_eq!((document.text(), document.root().text()), ("a = 2 + 3; bé = 2;", document.text()));
    assert_eq!(format!("{document:?}"), format!("{:?}", counted::parse_tree(document.text())));
    document.edit(.., "a =");
    assert_eq!(document.errors(), counted::parse_tree("a =").errors());
}

#[test]
fn a_bad_range_changes_nothing() {
    let mut document = counted::TABLE.document("é = 1;");
    for (start, end) in [(1, 2), (0, 1), (3, 2), (0, 8), (9, 9)] {
        assert!(catch_unwind(AssertUnwindSafe(|| document.edit(start..end, "x"))).is_err());
        assert_eq!(
            (document.text(), document.to_string()),
            ("é = 1;", counted::parse_tree("é = 1;").to_string())
        );
    }
}

#[test]
fn an_edit_reads_only_what_is_near() {
    let block = format!("{{\n{}}}\n", "a = [b, c + d]; // e\n".repeat(100));
    let mut document = counted::TABLE.document(block.repeat(50));
    let middle = 25 * block.len() + block.len() / 2;
    let line = middle + document.text()[middle..].find('\n').unwrap() + 1;
    for (offset, text) in
        [(line + 1, "x"), (line - 1, "y"), (line + 1, "f = g; { h = i; }"), (10 * block.len(), &block)]
    {
        NAMES.set(0);
        document.edit(offset..offset, text);
        assert!((1..1500).contains(&NAMES.get()), "{} of 20,000 names for {text:?}", NAMES.get());
        assert!(document.errors().is_empty());
    }
}

#[test]
fn an_edit_that_a_decision_looks_at_does_not_read_the_item_before() {
    ll1::grammar! {
        token NAME = "[a-z]+" if { NAMES.set(NAMES.get() + 1); true };
        File -> (Member ";")*;
        #[lookahead(3)]
        Member -> Field | Method;
        Field -> NAME NAME;
        Method -> NAME NAME "{" NAME* "}";
    }
    let (long, short) =
        (format!("a b {{ {}}};", "c ".repeat(5000)), format!("d e {{ {}}};", "f ".repeat(50)));
    let mut document = TABLE.document([&*short, &long, &short, &short].concat());
    let offset = short.len() + long.len() + "d e".len();
    for _ in 0..2 {
        NAMES.set(0);
        document.edit(offset..offset, "g");
        assert!((1..500).contains(&NAMES.get()), "{} names", NAMES.get());
        assert_eq!(document.to_string(), parse_tree(document.text()).to_string());
    }
}

#[test]
fn a_half_typed_line_reads_only_what_is_near() {
    let block = format!("{{\n{}}}\n", "    a = [b, c + d]; // e\n".repeat(100));
    let mut document = counted::TABLE.document(block.repeat(500));
    let middle = 250 * block.len() + block.len() / 2;
    let start = middle + document.text()[middle..].find('\n').unwrap() + 1;
    document.edit(start..start, "    \n");
    let start = start + 4;
    for (offset, letter) in "f=[g+[h]];".char_indices() {
        NAMES.set(0);
        document.edit(start + offset..start + offset, &letter.to_string());
        assert!((1..5000).contains(&NAMES.get()), "{} of 200,000 names for {letter:?}", NAMES.get());
        assert_eq!(document.errors().len(), usize::from(letter != ';'));
        assert_eq!(document.errors(), counted::parse_tree(document.text()).errors());
    }
}

#[test]
fn an_error_in_a_tree_costs_the_text_around_it() {
    let text = format!("{}a = [b;", "a = [b, c + d];\n".repeat(10_000));
    NAMES.set(0);
    assert_eq!(counted::parse_tree(&text).errors()[0].summary(), "missing `]`");
    assert!((40_000..48_000).contains(&NAMES.get()), "{} for 40,000 names", NAMES.get());
}

#[test]
fn an_opener_is_found_before_an_earlier_repair() {
    let lines = "    a = b;\n".repeat(10_000);
    let text = format!("{{\n{lines}    a = [b;\n{lines}{}", "a = b;\n".repeat(100));
    let tree = counted::parse_tree(&text);
    let found = Vec::from_iter(tree.errors().iter().map(|it| (it.summary(), it.summary_span().start)));
    let (first, second) = (text.find("[b;").unwrap() + 2, text.find("\na = b").unwrap());
    assert_eq!(found, [("missing `]`", first), ("`{` is never closed", second)]);
    assert_eq!(tree.errors()[1].opener(), Some(Span::new(0, 1)));
}

#[test]
fn a_lost_bracket_is_placed_alike_wherever_the_nearby_text_starts() {
    ll1::grammar! {
        token NAME = "[a-z]+";
        File -> ("fn" Block)*;
        Block -> "{" ("if" "(" NAME* ")" Block | NAME ";")* "}";
    }
    for length in 0..160 {
        let (earlier, filler) = ("fn { a; }\n".repeat(40), "a ".repeat(length));
        let inner = format!("        if ({filler}) {{\n            b;");
        let start = format!("{earlier}fn {{\n    if (a\n                b) {{\n        c;\n{inner}");
        let text = format!("{start}\n        d;\n    }}\n}}\nfn {{ e; }}\n");
        let places = Vec::from_iter(parse_tree(&text).errors().iter().map(|it| it.summary_span().start));
        assert_eq!(places, [start.len()], "with {length} names");
    }
}

#[test]
fn random_edits_of_nested_lists() {
    let list = format!("x = [{}0];", "a + 1, [b], ".repeat(20));
    let text = format!("{{ {list} {} }} /* c */ {list}\n", "a = b; // d\n".repeat(30)).repeat(4);
    let mut editor = Editor { document: counted::TABLE.document(text), parse: &counted::parse_tree };
    assert!(editor.edit_at_random(1, 200) > 80);
}

#[test]
fn an_edit_can_change_a_decision_or_a_token_far_before_it() {
    ll1::grammar! {
        #![general]
        #![allow(lexical)]
        skip r"\s+|(?s)/\*.*?\*/";
        token NAME = "[a-z]+";
        File -> Line*;
        Line -> Tuple ";" | Parameters "=>" NAME ";" | "/" "*" NAME ";";
        Tuple -> "(" Value* ")";
        Parameters -> "(" Parameter* ")";
        Value -> NAME;
        Parameter -> NAME;
    }
    let lines = "(a b);\n".repeat(40);
    let text = format!("{lines}({});{lines}/* c;{lines}", "d ".repeat(200));
    let mut editor = Editor { document: TABLE.document(&*text), parse: &parse_tree };
    let (end_of_tuple, late) = (lines.len() + 402, text.len() - 70);
    editor.edit(late..late, "*/");
    assert_eq!(editor.document.root().children().filter(|it| it.alternative().is_some()).count(), 91);
    editor.edit(end_of_tuple..end_of_tuple, "=> e");
    assert!(editor.document.errors().is_empty());
    assert_eq!(editor.document.to_string().matches("Parameter\n").count(), 200);
}

#[test]
fn an_edit_can_change_a_decision_that_ends_the_item_before() {
    ll1::grammar! {
        #![general]
        #![allow(ambiguous)]
        token NAME = "[a-z]+";
        File -> Item*;
        Item -> "(" NAME* ")" ("-" NAME "!")? | "-" NAME ("!" | "[" NAME* "]");
    }
    let list = |open, close| format!("{open}{}{close}", "a ".repeat(60));
    let text = [list("(", ")"), list("(", ")"), list("- b [", "]"), list("(", ")"), list("(", ")")].concat();
    let brackets = text.find('[').unwrap()..text.find(']').unwrap() + 1;
    let mut editor = Editor { document: TABLE.document(text), parse: &parse_tree };
    editor.edit(brackets, "!");
    assert!(editor.document.errors().is_empty());
}

#[test]
fn modes_and_indentation_are_restored() {
    ll1::grammar! {
        #![indentation]
        token NAME = "[a-z]+";
        token OPEN = "\"" -> push(Text);
        token LEFT = r"\{" -> push(default);
        token RIGHT = r"\}" -> pop;
        mode Text { token TEXT = r#"[^"{]+"#; token LEFT = r"\{" -> push(default); token CLOSE = "\"" -> pop; }
        File -> Stmt*;
        Stmt -> Value+ (NEWLINE | ":" NEWLINE INDENT Stmt+ DEDENT);
        Value -> NAME | OPEN (TEXT | LEFT Value* RIGHT)* CLOSE;
    }
    let string = format!("\"{}\"", "t {a \"u{b}\"} ".repeat(12));
    let inner = format!("  c:\n{}  \tf {string}\n", "  \td e\n".repeat(30));
    let text = format!("a:\n{inner}{}g\n", "  b\n".repeat(40)).repeat(2);
    let mut editor = Editor { document: TABLE.document(text), parse: &parse_tree };
    assert!(editor.edit_at_random(2, 200) > 80);
}

#[test]
fn a_state_needs_a_function_of_its_own() {
    ll1::grammar! {
        state types: Vec<String>;
        token NAME = r"[a-z]+";
        token TYPE = r"[a-z]+" if { types.iter().any(|it| it == text) };
        File -> Item*;
        Item -> "typedef" NAME do { types.push(text.into()) } ";" | TYPE "*" NAME ";" | NAME "*" NAME ";";
    }
    let mut document = TABLE.document_with("typedef t; u * x;", |text| parse_tree(text, Vec::new()));
    let alternative =
        |document: &ll1::Document<'_, _, _>| document.root().children().next_back()?.alternative();
    assert_eq!(alternative(&document), Some(2));
    assert_eq!(document.edit(8..9, "u"), Span::new(8, 17));
    assert_eq!(alternative(&document), Some(1));
}

#[test]
fn bytes_can_be_edited() {
    ll1::grammar! { #![bytes] File -> Item*; Item -> "a" | b"\xFF"; }
    let mut document = TABLE.document(b"a\xFF".repeat(100));
    assert_eq!(document.edit(100..101, b"\xFF"), Span::new(100, 101));
    assert_eq!(format!("{document:?}"), format!("{:?}", parse_tree(document.text())));
}

/// For each rule and alternative, its symbols with their operators. A symbol is a rule if it is a digit.
type Rules = Vec<Vec<Vec<(char, &'static str)>>>;

/// None if it comes out too deep.
fn sentence(rules: &Rules, rule: usize, depth: usize, random: &mut Random) -> Option<String> {
    let (mut text, depth) = (String::new(), depth.checked_sub(1)?);
    for &(symbol, operator) in &rules[rule][random.below(rules[rule].len())] {
        let count = match operator {
            "" => 1,
            "*" if random.below(12) == 0 && depth > 2 => 40,
            "*" => random.below(3),
            _ => random.below(2),
        };
        for _ in 0..count {
            text += &match symbol.to_digit(10) {
                Some(rule) => sentence(rules, rule as usize, depth, random)?,
                None => format!("{symbol}{}", random.pick(&["", " ", " ", "\n"])),
            };
        }
    }
    Some(text)
}

/// Gives how many edits were valid, or None if the grammar is refused or has no short sentence.
fn edit_random_grammar(random: &mut Random) -> Option<usize> {
    let symbol = |random: &mut Random| {
        (random.pick(&['a', 'b', 'c', 'd', 'e', '0', '1', '2']), random.pick(&["", "", "", "*", "?"]))
    };
    let alternative = |random: &mut Random| Vec::from_iter((0..random.below(4)).map(|_| symbol(random)));
    let rules: Rules = (0..3).map(|_| (0..=random.below(3)).map(|_| alternative(random)).collect()).collect();
    let marks = random.pick(&["", "", "#![contextual]", "#![scannerless]"]);
    let top = random.pick(&[r#"(R0 ";")*"#, "Item*", r#"R0 ++ ";" ";""#]);
    let mut grammar = format!(
        r#"#![general] #![allow(ambiguous, lexical, unused)] {marks} Top -> {top}; Item -> R0 ";" | "(" Item* ")";"#
    );
    for (index, rule) in rules.iter().enumerate() {
        let spell = |&(symbol, operator): &(char, &str)| match symbol {
            '0'..='9' => format!("R{symbol}{operator} "),
            'e' if marks.contains("scannerless") => format!(r#"("e" | "ee" | "ea"){operator} "#),
            _ => format!("\"{symbol}\"{operator} "),
        };
        let bodies = Vec::from_iter(rule.iter().map(|it| String::from_iter(it.iter().map(spell))));
        grammar += &format!("{} R{index} -> {};", random.pick(&["", "", "#[hidden]"]), bodies.join("| "));
    }
    let items =
        Vec::from_iter((0..200).filter_map(|_| sentence(&rules, 0, 4, random)).filter(|it| it.len() < 200));
    let text = String::from_iter(items.get(..40)?.iter().map(|it| format!("{it};")));

    let locate = |span| Position { span, file: String::new(), line: 0, column: 0 };
    let outcome = interpret(grammar.parse().unwrap(), &locate, None);
    let (spec, parser) = outcome.spec.zip(outcome.parser)?;
    let lexer = parser.automaton?.encode(&spec);
    println!("{grammar}");
    // A tree borrows its table for as long as its text, so a parse function needs one that lives for good.
    let (encoded, lexer) = Box::leak(Box::new((parser.table, lexer)));
    let table = Table::<TerminalId, RuleId>::new(&encoded.table(lexer.table()));
    let document = Some(table.document(text)).filter(|it| it.errors().is_empty())?;
    let mut editor = Editor { document, parse: &|text| table.run(text).tree() };
    Some(editor.edit_at_random(random.below(1000) as u64, 25))
}

fn sweep(grammars: usize) {
    let mut random = Random(std::env::var("LL1_SEED").map_or(1, |seed| seed.parse().unwrap()));
    let valid: usize =
        std::iter::repeat_with(|| edit_random_grammar(&mut random)).flatten().take(grammars).sum();
    assert!(valid > 8 * grammars, "only {valid} edits were valid");
}

#[test]
fn random_edits_on_random_grammars() {
    sweep(15);
}

#[test]
#[ignore = "slow"]
fn the_same_on_more_grammars() {
    sweep(150);
}
