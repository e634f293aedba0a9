//! With the other features.

use crate::tokens;

#[test]
fn a_decision_peeks_across_empty_tokens() {
    ll1::grammar! {
        #![indentation("(" ")")]
        #![lookahead(5)]
        token NAME = "[a-z]+";
        File: Vec<String> -> Item*;
        Item: String
            -> name:NAME NEWLINE => { name.into() }
             | name:NAME NEWLINE INDENT inner:Item+ DEDENT end:("end" NEWLINE)?
                => { format!("{name}{inner:?}{}", if end.is_some() { "." } else { "" }).replace(['"', '\\'], "") }
             | "(" NAME ")" NEWLINE => { "one".into() }
             | "(" NAME ")" NAME NEWLINE => { "two".into() };
    }
    let input = "a\n b\n  c\n\n d\nend\n(\nx\n)\n(y\n) z\ne\n f\n  g";
    assert_eq!(parse(input).unwrap(), ["a[b[c], d].", "one", "two", "e[f[g]]"]);
    assert!(parse_tree(input).errors().is_empty());
}

#[test]
fn readings_run_in_step_over_whole_blocks() {
    ll1::grammar! {
        #![indentation("(" ")")]
        #![lookahead(any)]
        File: Vec<&str> -> Item*;
        Item: &str -> "do" Block "while" NEWLINE => { "loop" } | "do" Block => { "plain" } | "(" "x"* ")" NEWLINE => { "x" };
        Block -> NEWLINE INDENT Item+ DEDENT;
    }
    let input = "do\n  do\n    (x\nx)\n  while\ndo\n  ()\nwhile";
    assert_eq!(parse(input).unwrap(), ["plain", "loop"]);
    assert_eq!(tokens(&parse_tree(input)), "do ; { do ; { ( x x ) ; } while ; } do ; { ( ) ; } while ;");
    let tree = parse_tree("do\n  do\n    (x\n  while\n do\n    ()\nwhile");
    assert_eq!(tree.errors().iter().map(ll1::Error::line).collect::<Vec<_>>(), [4, 5]);
}

#[test]
fn a_contextual_token_takes_neither_the_indentation_nor_a_blank_line() {
    ll1::grammar! {
        #![indentation]
        token KEY = "[a-z]+";
        #[contextual]
        token TEXT = r"[^\r\n]+";
        File: Vec<(&str, Vec<&str>)> -> (KEY ":" NEWLINE INDENT (TEXT NEWLINE)+ DEDENT)*;
    }
    let input = "a:\n  one: (\n   \n  two  \nb:\n\tthree";
    assert_eq!(parse(input).unwrap(), [("a", vec!["one: (", "two  "]), ("b", vec!["three"])]);
    assert_eq!(tokens(&parse_tree(input)), "a : ; { one: ( ; two   ; } b : ; { three ; }");
}

#[test]
fn line_ends_always_compete_in_a_contextual_grammar() {
    ll1::grammar! {
        #![contextual]
        #![indentation("[" "]")]
        token NAME = "[a-z]+";
        token TEXT = "[^']+";
        File: Vec<Vec<&str>> -> ("let" NEWLINE INDENT "[" (NAME | "'" TEXT "'")* "]" NEWLINE DEDENT)*;
    }
    let input = "let\n  [let\nx '\n' 'a\nb']\n\nlet\n []";
    assert_eq!(parse(input).unwrap(), [vec!["let", "x", "\n", "a\nb"], vec![]]);
    assert!(parse_tree(input).errors().is_empty());
}

#[test]
fn the_textbook_notation_has_the_three_terminals() {
    ll1::grammar! {
        #![indentation("(" ")")]
        "Items -> item Rest Items | ε
         Rest -> ( item ) NEWLINE | : NEWLINE INDENT Items DEDENT"
    }
    assert_eq!(tokens(&parse("item:\n  item (\nitem)\n").unwrap()), "item : ; { item ( item ) ; }");
    assert!(parse("item ( item ) NEWLINE").is_err());
    assert!(trace("item:\n item(item)").to_string().contains("match DEDENT"));
}

#[test]
fn bytes_can_be_indented_with_nothing_skipped() {
    ll1::grammar! {
        #![bytes]
        #![indentation]
        token LINE = r"[^ \t\r\n][^\r\n]*";
        Node: (&[u8], usize) -> line:LINE NEWLINE inner:(INDENT Node+ DEDENT)? => { (line, inner.map_or(0, |all| all.len())) };
    }
    let input = b"\xFF a\n  b\n\n  \xFF\r\n   c";
    assert_eq!(parse(input).unwrap(), (&b"\xFF a"[..], 2));
    let tree = parse_tree(input);
    assert!(tree.errors().is_empty());
    assert_eq!(tree.leaves().flat_map(ll1::Node::text).copied().collect::<Vec<u8>>(), input);
}
