//! `#![scannerless]`.

use crate::characters::Language;
use crate::random::Random;
use crate::reference::{RULES, TOKENS};
use ll1::{Node, NodeKind, Recovery};
use ll1_codegen::{Position, interpret};
use ll1_core::{RuleId, TableParser, TerminalId};

/// A tree as `Language::parse` writes it.
fn show(node: Node<'_, '_, TerminalId, RuleId>) -> String {
    let children = || String::from_iter(node.children().map(show));
    match node.kind() {
        NodeKind::Rule(rule) => {
            format!("({}{}{})", RULES[rule.index() - 1], node.alternative().unwrap(), children())
        }
        NodeKind::Token(token) => format!(" {}{}", TOKENS[token.index() - 1], node.span().start),
        _ => String::new(),
    }
}

#[test]
fn random_grammars_agree_with_a_parser_on_characters() {
    let mut random = Random(std::env::var("LL1_SEED").map_or(1, |seed| seed.parse().unwrap()));
    let count = std::env::var("LL1_CASES").map_or(120, |count| count.parse().unwrap());
    let (mut valid, mut invalid) = (0, 0);
    for _ in 0..count {
        let language = Language::new(&mut random);
        let Some(parser) = language.parser() else { continue };
        let (table, text) = (parser.table(), language.text("", |_| String::new()));
        for input in language.inputs(&mut random, 30) {
            let context = format!("on {input:?} with {text}");
            let parsed = table.run(&input).parse();
            let error = parsed.as_ref().err().map(|error| error.span().start);
            for recovery in [Recovery::Repair, Recovery::Panic] {
                let tree = table.run(&input).recovery(recovery).tree();
                assert_eq!(String::from_iter(tree.leaves().map(|leaf| leaf.text())), input, "{context}");
                assert_eq!(tree.errors().first().map(|it| it.span().start), error, "{context}");
            }
            assert_eq!(table.run(&input).trace().errors().is_empty(), error.is_none(), "{context}");
            let Some(wanted) = language.parse(&input) else { continue };
            let tree = parsed.map(|tree| String::from_iter(tree.root().children().map(show)));
            assert_eq!(tree.map_err(|error| error.span().start), wanted, "{context}");
            *(if wanted.is_ok() { &mut valid } else { &mut invalid }) += 1;
        }
    }
    assert!(valid >= count && invalid >= count, "only {valid} valid and {invalid} invalid inputs");
}

#[test]
fn a_grammar_without_overlaps_gets_the_ordinary_parser() {
    let json = r#"token STRING = "\"[^\"]*\""; token NUMBER = "-?[0-9]+";
        Value -> STRING | NUMBER | "true" | "null" | "[" Value ** "," "]" | "{" (STRING ":" Value) ** "," "}";"#;
    let [plain, scannerless] = ["", "#![scannerless]"].map(|attribute| {
        let locate = |span| Position { span, file: String::new(), line: 0, column: 0 };
        let parser = interpret(format!("{attribute} {json}").parse().unwrap(), &locate, None).parser.unwrap();
        (parser.table.has_open_cells, parser.table.sections[..6].to_vec(), parser.automaton.unwrap().states)
    });
    assert!(plain == scannerless);
}

#[test]
#[ignore = "slow"]
fn hundreds_of_keywords_in_hundreds_of_sets_fit_the_lexer() {
    let keyword = |index: usize| format!("k{:x}", index.wrapping_mul(0x9E37_79B9) % (1 << 32));
    let statement = |index| {
        let choices = Vec::from_iter((index..index + 30).map(|it| format!("{:?}", keyword(it))));
        format!("{:?} ({} | NAME)", keyword(index), choices.join(" | "))
    };
    let statements = Vec::from_iter((0..200).map(statement)).join(" | ");
    let text =
        format!(r#"#![scannerless] #![allow(ambiguous)] token NAME = "[a-z0-9]+"; S -> ({statements})*;"#);
    let locate = |span| Position { span, file: String::new(), line: 0, column: 0 };
    let spec = interpret(text.parse().unwrap(), &locate, None).spec.unwrap();
    let parser = TableParser::from_spec(&spec).unwrap();
    let input = [7, 20, 7, 100].map(keyword).join(" ");
    let tree = parser.table().run(&input).parse().unwrap();
    let name = NodeKind::Token(TerminalId::new(1));
    let names = Vec::from_iter(tree.leaves().filter(|leaf| leaf.kind() == name).map(|leaf| leaf.text()));
    assert_eq!(names, [keyword(100)]);
}

/// The rules of a tree that match some text, each with that text.
macro_rules! rules {
    ($tree:expr, $($rule:ident)|+) => {
        Vec::from_iter($tree.root().preorder().filter_map(|node| match node.kind() {
            ll1::NodeKind::Rule(rule) if [$(Nonterminal::$rule),+].contains(&rule) => Some(format!("{rule:?} {}", node.text())),
            _ => None,
        }))
    };
}

mod shifts {
    ll1::grammar! {
        #![scannerless]
        token ID = r"[a-z]+";
        Stmt: String -> of:Type name:ID "=" value:Expr ";" => { format!("let {name}: {of} = {value}") } | Expr ";" | error => { "?".into() };
        Type: String -> name:ID inner:("<" Type ">")? => { format!("{name}[{}]", inner.unwrap_or_default()) };
        Expr: String -> name:ID => { name.into() }
            | #[left(1)] a:Expr op:("<" | ">") b:Expr => { format!("({a} {op} {b})") }
            | #[left(2)] a:Expr ">>" b:Expr => { format!("({a} >> {b})") };
    }

    #[test]
    fn two_closers_are_a_shift_only_where_that_parses() {
        assert_eq!(parse("a<b<c>> d = a >> b;").unwrap(), "let d: a[b[c[]]] = (a >> b)");
        assert_eq!(parse("a<b<c>> d;").unwrap(), "((a < b) < (c >> d))");
        assert_eq!(rules!(parse_tree("a<b<c>>d=e;"), Type), ["Type a<b<c>>", "Type b<c>", "Type c"]);
    }

    #[test]
    fn an_error_lists_what_any_reading_could_take() {
        let error = parse("a<b<c>> d ?").unwrap_err();
        assert_eq!(error.to_string(), "1:11: expected `;`, `<`, `=`, `>` or `>>`, found `?`");
        let (value, errors) = parse_recovering("a<b<c>> d = e");
        assert_eq!((value.unwrap().as_str(), errors.len()), ("?", 1));
        assert_eq!(rules!(parse_tree("a<b<c>> d = e"), Type).len(), 3);
        assert_eq!(
            Vec::from_iter(TABLE.run("a<b<c>> d ").completion(10).literals()),
            [";", "<", "=", ">", ">>"]
        );
    }
}

mod keywords {
    ll1::grammar! {
        #![scannerless]
        token NAME = r"[a-z]+";
        Stmts: Vec<String> -> (Stmt ";")*;
        Stmt: String -> "let" name:Name => { format!("let {name}") }
            | "x" GLUED name:NAME "?" => { format!("hex {name}") }
            | &"if" name:NAME "!" => { format!("odd {name}") }
            | first:NAME second:NAME? => { format!("{first}({})", second.unwrap_or_default()) };
        Name: &str -> !("let" | "if") NAME;
    }

    #[test]
    fn no_keyword_is_reserved_and_none_starts_a_longer_word() {
        assert_eq!(
            parse("let a; let; letter; let let; let letter;").unwrap(),
            ["let a", "let()", "letter()", "let(let)", "let letter"]
        );
    }

    #[test]
    fn a_keyword_starts_a_word_that_must_be_glued_to_it() {
        assert_eq!(parse("xff?; xff;").unwrap(), ["hex ff", "xff()"]);
    }

    #[test]
    fn a_test_asks_whether_its_token_matches() {
        assert_eq!(parse("if !; let if;").unwrap(), ["odd if", "let(if)"]);
        assert_eq!(parse("iffy !;").unwrap_err().span().start, 5);
    }
}

mod lines {
    ll1::grammar! {
        #![scannerless]
        #![allow(ambiguous)]
        skip r"\s+";
        token NAME = r"[a-z]+";
        Lines: Vec<usize> -> (Line "\n")*;
        Line: usize -> words:Word+ => { words.len() };
        Word -> NAME | "(" Line ")";
    }

    #[test]
    fn a_token_wins_over_the_skip_unless_only_skipping_parses() {
        assert_eq!(parse("a b \nc (d\ne)\n\n f\n").unwrap(), [2, 2, 1]);
    }

    #[test]
    fn a_long_run_of_blank_lines_is_no_burden() {
        assert_eq!(parse(&format!("a{}", "\n".repeat(50_000))).unwrap(), [1]);
    }
}

mod letters {
    ll1::grammar! {
        #![scannerless]
        #![no_skip]
        token LETTER = r"[a-z]";
        token WORD = r"[a-z]+";
        token SENTENCE = r"[a-z]+\.";
        Count: usize -> all:(LETTER | WORD "!" | SENTENCE)* => { all.len() };
    }

    #[test]
    fn long_tokens_from_every_letter_of_a_long_word_are_no_burden() {
        let word = "a".repeat(50_000);
        assert_eq!(parse(&word).unwrap(), word.len());
        assert_eq!(parse(&(word.clone() + "!")).unwrap(), word.len());
        assert_eq!(parse(&(word.clone() + "?")).unwrap_err().span().start, word.len());
    }
}

mod template {
    ll1::grammar! {
        #![scannerless]
        token TEXT = r"([^{]|\{[^{])+";
        token ID = r"[a-z]+";
        token PATH = r"[a-z]+(\.[a-z]+)*";
        Template -> (Text | Escaped | Raw)*;
        Text -> TEXT;
        Escaped -> "{{" Call "}}";
        Raw -> "{{{" Call "}}}";
        Call -> Path (Option | Path)*;
        Option -> ID "=" Path;
        Path -> PATH | "@root" GLUED "/" PATH | "@" GLUED ID;
    }

    #[test]
    fn braces_and_paths_are_whatever_parses() {
        let tree = parse(r#"{"a":{{x}}} {{{ f a.b k=@root }}} {{@root/y @rooted}}"#).unwrap();
        let wanted = [
            r#"Text {"a":"#,
            "Escaped {{x}}",
            "Text } ",
            "Raw {{{ f a.b k=@root }}}",
            "Option k=@root",
            "Text  ",
            "Escaped {{@root/y @rooted}}",
        ];
        assert_eq!(rules!(tree, Text | Escaped | Raw | Option), wanted);
        assert_eq!(parse("{{{x}} ").unwrap_err().span().start, 4);
    }
}
