//! Ranges of characters, counts, and `^`.

#[test]
fn ranges_may_overlap_each_other_and_literals() {
    ll1::grammar! {
        #![no_skip]
        #![general]
        Address: Vec<&str> -> (Octet => { text }) ++ ".";
        Octet -> "2" "5" '0'..='5' | "2" '0'..='4' '0'..='9' | "1" '0'..='9'{2} | '1'..='9'? '0'..='9';
    }
    for number in 0..400 {
        let input = format!("{number}.7");
        assert_eq!(parse(&input).ok(), (number < 256).then_some(vec![&input[..input.len() - 2], "7"]));
        assert_eq!(parse_tree(&input).errors().is_empty(), number < 256);
    }
    assert_eq!(parse("1.x").unwrap_err().message(), "expected `0` to `9`, found `x`");
    assert_eq!(Vec::from_iter(parse("25x").unwrap_err().expected()), ["`0` to `5`", "`.`", "end of input"]);
}

#[test]
fn a_range_gives_its_text_and_is_one_token_in_the_tree() {
    ll1::grammar! {
        Name: (&str, Vec<&str>) -> 'a'..='z' ('a'..='m' "!" | 'n'..='z' | '0'..='9' | 'α'..='\u{3C9}')* !'a'..='z' "é";
    }
    assert_eq!(parse("n m!z 7 ω é").unwrap(), ("n", vec!["m", "z", "7", "ω"]));
    assert_eq!(
        parse_tree("né").root().children().next().unwrap().kind(),
        ll1::NodeKind::Token(Terminal::AToZ)
    );
    assert_eq!(
        parse("a?").unwrap_err().message(),
        "expected `0` to `9`, `a` to `z`, `é` or `α` to `ω`, found `?`"
    );
}

#[test]
fn a_range_can_be_one_of_bytes() {
    ll1::grammar! {
        #![bytes]
        Varint: usize -> more:b'\x80'..=b'\xFF'{0,4} b'\0'..=b'\x7F' => { more.len() + 1 };
    }
    assert_eq!(parse(b"\x81\xFF\x00").unwrap(), 3);
    assert_eq!(parse(&[0x80; 5]).unwrap_err().expected().count(), 1);
}

#[test]
fn a_count_gives_a_vec() {
    ll1::grammar! {
        #![views]
        token HEX = r"[0-9a-f]";
        Row: (Vec<&str>, Vec<u8>, Vec<&str>) -> a:HEX{2} b:(HEX => { 1 } | "x" => { 0 }){1,3} c:"-"{2,} => { (a, b, c) };
        pub Pair: Vec<&str> -> HEX{2};
    }
    assert_eq!(parse("12 3x ---").unwrap(), (vec!["1", "2"], vec![1, 0], vec!["-"; 3]));
    assert_eq!(parse_pair("ab").unwrap(), ["a", "b"]);
    for (input, message) in [
        ("12--", "expected HEX or `x`, found `-`"),
        ("123456--", "expected `-`, found `6`"),
        ("123-", "expected `-`, found end of input"),
    ] {
        assert_eq!(parse(input).unwrap_err().message(), message);
    }
    let tree = parse_tree("1234--");
    let row = tree.root().view::<views::Row>().unwrap();
    assert_eq!((row.a().count(), row.b().count()), (2, 2));
}

mod outline {
    ll1::grammar! {
        skip r"\s+";
        skip r"^%.*";
        token HEADING = r"^#";
        token LABEL = r"^[a-z]+:";
        token WORD = r"[a-z]+";
        Kinds: String -> kinds:Kind* => { kinds.into_iter().collect() };
        Kind: char -> HEADING => { 'H' } | LABEL => { 'L' } | WORD => { 'w' } | "#" => { '#' } | ":" => { ':' } | "%" => { '%' };
    }
}

#[test]
fn a_caret_matches_only_at_the_start_of_a_line() {
    for (input, expected) in
        [("# a #\n## b", "Hw#H#w"), ("\u{FEFF}a: b:\r\nc:\rd:\n e:", "Lw:LLw:"), ("% gone\na % b\n%.", "w%w")]
    {
        assert_eq!(outline::parse(input).unwrap(), expected);
        assert_eq!(
            outline::parse_tree(input).root().children().filter(|it| it.alternative().is_some()).count(),
            expected.len()
        );
    }
}

#[test]
fn a_long_line_that_a_caret_rules_out_is_not_read_again_and_again() {
    assert_eq!(outline::parse(&format!("a{}", "%".repeat(200_000))).unwrap().len(), 200_001);
}

#[test]
fn with_no_scanner_too() {
    ll1::grammar! {
        #![scannerless]
        skip " ";
        token HEX = r"[0-9a-fA-F]";
        token HEAD = r"^%";
        Hosts: Vec<&str> -> (Host => { text } | HEAD => { "head" }) ++ "\n";
        #[no_skip]
        Host -> Octet ("." Octet){3} | ('a'..='z' | "%" HEX{2})+;
        #[no_skip]
        Octet -> "25" '0'..='5' | "2" '0'..='4' '0'..='9' | "1" '0'..='9'{2} | '1'..='9'? '0'..='9';
    }
    assert_eq!(parse("255.0.10.199 \n %4Fa\n%").unwrap(), ["255.0.10.199", "%4Fa", "head"]);
    assert!(["256.1.1.1", "1.1.1. 1", "a\n %"].iter().all(|input| parse(input).is_err()));
    assert_eq!(parse("1.x").unwrap_err().message(), "expected `0` to `9` or `25`, found `x`");
}
