//! Characters beyond ASCII in the compiled lexer, held against the table that it was compiled from.

use ll1::__private::{Lexer, LexerTable, walk_table};

/// Both lexers must read the same lexeme at the start of each text, and the compiled one must not give up.
fn agree(compiled: &LexerTable<'_>, texts: impl Iterator<Item = String>) {
    let interpreted = LexerTable { scan: walk_table, ..*compiled };
    for text in texts {
        let (kind, end) = Lexer::new(&interpreted, &*text).scan(0, 0);
        let mut lexer = Lexer::new(compiled, &*text);
        let found =
            if kind == ll1::__private::INVALID { lexer.scan(0, 0) } else { (compiled.scan)(&lexer, 0, 0) };
        assert_eq!(found, (kind, end), "on {text:?}");
    }
}

/// All of the first plane, and a sample of the others.
fn characters() -> impl Iterator<Item = char> {
    ('\0'..'\u{10000}').chain(('\u{10000}'..=char::MAX).step_by(37)).chain([char::MAX])
}

#[test]
fn names_take_exactly_their_characters() {
    ll1::grammar! {
        skip r"\s+";
        token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
        Names: Vec<&str> -> (NAME | "если" | "ещё_одно_длинное_слово" | "→")*;
    }
    agree(&__LL1_TABLE.lexer, characters().map(|character| format!("{character}a")));
    agree(&__LL1_TABLE.lexer, characters().map(|character| format!("aéж字{character}éa ")));
    let words = ["если", "еслиб", "есл", "ещё_одно_длинное_слово", "ещё_одно_длинное_слова", "ещё→"];
    agree(&__LL1_TABLE.lexer, words.into_iter().map(String::from));
    let long = "größe_индекс_索引_αβγ_𝐀".repeat(9);
    assert_eq!(parse(&format!("{long}\u{3000}x→\u{A0}é")).unwrap(), [&long, "x", "→", "é"]);
}

#[test]
fn classes_that_overlap_part_where_the_table_says() {
    ll1::grammar! {
        token TYPE = r"\p{Lu}\p{Ll}*";
        token NAME = r"\p{Ll}[\p{L}\p{Nd}]*";
        token NUMBER = r"\p{Nd}+";
        token CHARACTER = r"'[^']'?";
        Tokens -> (TYPE | NAME | NUMBER | CHARACTER)*;
    }
    for before in ["", "Ж", "ж", "٣", "'"] {
        agree(&__LL1_TABLE.lexer, characters().step_by(3).map(|character| format!("{before}{character}'")));
    }
}
