//! ABNF, as RFCs print it.

use crate::support::{Grammar, assert_holds};

fn grammar(text: &str) -> Grammar {
    Grammar::new("g.abnf", text)
}

#[test]
fn strings_have_no_case_unless_they_say_so() {
    grammar("s = \"ok\" %s\"Go\" %i\"k\" %x41.42 %d48-49 %b1111010")
        .judges(&["oKGoKAB0z", "okGokAB1z"], &["okgokAB0z", "okGokab0z", "okGo\u{212a}AB0z", "ok GokAB0z"]);
}

#[test]
fn a_repetition_gives_back_what_the_rest_needs() {
    let grammar = grammar("s = 1*DIGIT 2*3digit \".\" *2(\"a\" \"b\") 2*\"c\" [ 3Tail ]\ntail = [\"x\"]");
    grammar.judges(&["123.cc", "123456.ababcccxx"], &["12.cc", "123.abababcc", "123.c", "123.ccxxxx"]);
    assert_holds(&grammar.import().output, &["DIGIT+ DIGIT{2,3}", "{0,2}", "{2,}"]);
    let long = self::grammar("line = *1500\"x\" CRLF");
    long.judges(&[&("x".repeat(1500) + "\r\n")], &[&("x".repeat(1501) + "\r\n")]);
}

#[test]
fn alternatives_are_added_and_core_rules_replaced() {
    grammar("s = ALPHA / WSP\nS =/ DIGIT\nALPHA = \"q\"\nWSP =/ \"_\"")
        .judges(&["Q", "7", "_", "\t"], &["a"]);
    assert_holds(&grammar("s =/ \"a\"").import().errors, &["1:1: `=/` adds to `s`"]);
}

#[test]
fn a_rule_may_run_over_a_page_break() {
    let text = "Appendix A.  Collected ABNF\n\n   list = item   ; first\n          *( \",\"\n\n\n\
        Author, et al.       Standards Track         [Page 12]\n\u{c}\nRFC 9999     Lists      May 2020\n\n\n          \
        item )\n\n   An item is short.\n\n      item = 1*ALPHA\n      / \"-\"\n";
    let grammar = grammar(text);
    grammar.judges(&["a,-,bc"], &["a,", "a, b"]);
    let run = grammar.import();
    assert_holds(&run.errors, &["g.abnf:1:1: left out: text", "g.abnf:14:4: left out: text"]);
    assert_holds(&run.output, &["// first"]);
}

#[test]
fn lists_and_prose() {
    let grammar = grammar("s = 1#item 0<never>\nitem = \"a\" / <any \"word\">");
    grammar.judges(&["a", "a ,\ta,any_word"], &["", "a a"]);
    let errors = grammar.import().errors;
    assert_holds(&errors, &["2:14: the token `<any \"word\">` has no pattern"]);
    assert!(!errors.contains("never"));
    assert_holds(&self::grammar("s = %x80-FF").import().errors, &["`#![bytes]`"]);
}

#[test]
fn mistakes_are_refused_with_their_place() {
    grammar("s = \"a").is_refused(&["g.abnf:1:5", "never closed"]);
    grammar("s = 3*2\"a\"").is_refused(&["g.abnf:1:5", "lesser first"]);
    grammar("s = %x5A-41").is_refused(&["g.abnf:1:5", "rising range"]);
    grammar("s = \"a\" | \"b\"").is_refused(&["g.abnf:1:9", "found `|`"]);
    grammar("s = \"a\"\n\"b\"").is_refused(&["g.abnf:2:1", "indented"]);
    grammar("s = \"a\" /\nt = \"b\"").is_refused(&["g.abnf:2:1", "expected an element"]);
    grammar("s = 9999(9999\"a\")").is_refused(&["limit"]);
}

#[test]
#[ignore = "reads ../shared/data"]
fn rfc_3986_parses_its_examples() {
    let text =
        std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/data/notations/uri.abnf")).unwrap();
    let grammar = Grammar::new("uri.abnf", text);
    let uris = [
        "ldap://[2001:db8::7]/c=GB?objectClass?one",
        "mailto:John.Doe@example.com",
        "tel:+1-816-555-1212",
        "a://1.2.3.256",
    ];
    grammar.judges(&uris, &["//a", "a://[1::2::3]", "a:b c", "a:%4", "a://b:c"]);
    for (uri, host) in [("a://192.0.2.16:80/", "IPv4address"), ("a://192.0.2.16x", "reg_name")] {
        assert_holds(&grammar.folder.run_on(&["parse", "uri.abnf", "-"], uri).output, &[host]);
    }
}

/// The Python package `abnf` has an RFC's rules as a list of strings.
fn rfc(number: u32) -> Grammar {
    const PRINT: &str = "import ast, sys\n\
        tree = ast.parse(open(sys.argv[1]).read())\n\
        print(*next(ast.literal_eval(it.value) for it in ast.walk(tree) if isinstance(it, ast.AnnAssign)), sep='\\n')";
    let folder = std::env::var("LL1_RFC_GRAMMARS").expect("`.ci/run` sets LL1_RFC_GRAMMARS");
    let rules = std::process::Command::new("python3")
        .args(["-c", PRINT, &format!("{folder}/rfc{number}.py")])
        .output();
    Grammar::new("g.abnf", rules.unwrap().stdout)
}

#[test]
#[ignore = "needs Python and its package abnf"]
fn rfc_3339_and_5322_parse_dates_and_messages() {
    rfc(3339).judges(
        &["1985-04-12T23:20:50.52Z", "1996-12-19t16:39:57-08:00"],
        &["1985-04-12", "85-04-12T23:20:50Z"],
    );
    let header = "From: Ann (a \\) (nested) note) <ann@a.example>\r\nTo: Team:\"B. C\" <b@[10.0.0.1]>,\r\n d@e;\r\n\
        Date: Thu, 13 Feb 1969 23:32 -0330\r\nSubject: Hello there\r\n";
    let message = format!("{header}\r\n{}", "A line of the body.\r\n".repeat(200));
    rfc(5322).judges(&[header, &message], &["From ann\r\n", "To: a@b"]);
}
