//! The grammar of URIs from appendix A of RFC 3986, rule for rule.

use ll1::NodeKind;

ll1::grammar! {
    #![scannerless]
    #![no_skip]
    #![ignore_case]
    #![allow(ambiguous, unused)]
    token ALPHA = r"[A-Za-z]";
    token DIGIT = r"[0-9]";
    token HEXDIG = r"[0-9A-Fa-f]";

    URI -> scheme ":" hier_part ("?" query)? ("#" fragment)?;
    hier_part -> "//" authority path_abempty | path_absolute | path_rootless | path_empty;
    pub URI_reference -> URI | relative_ref;
    pub absolute_URI -> scheme ":" hier_part ("?" query)?;
    relative_ref -> relative_part ("?" query)? ("#" fragment)?;
    relative_part -> "//" authority path_abempty | path_absolute | path_noscheme | path_empty;
    scheme -> ALPHA (ALPHA | DIGIT | "+" | "-" | ".")*;

    authority -> (userinfo "@")? host (":" port)?;
    userinfo -> (unreserved | pct_encoded | sub_delims | ":")*;
    host -> IP_literal | IPv4address | reg_name;
    port -> DIGIT*;
    IP_literal -> "[" (IPv6address | IPvFuture) "]";
    IPvFuture -> "v" HEXDIG+ "." (unreserved | sub_delims | ":")+;
    IPv6address ->                           (h16 ":"){6} ls32
        |                               "::" (h16 ":"){5} ls32
        |                         h16?  "::" (h16 ":"){4} ls32
        | ((h16 ":"){0,1} h16)?         "::" (h16 ":"){3} ls32
        | ((h16 ":"){0,2} h16)?         "::" (h16 ":"){2} ls32
        | ((h16 ":"){0,3} h16)?         "::"  h16 ":"     ls32
        | ((h16 ":"){0,4} h16)?         "::"              ls32
        | ((h16 ":"){0,5} h16)?         "::"              h16
        | ((h16 ":"){0,6} h16)?         "::";
    h16 -> HEXDIG{1,4};
    ls32 -> h16 ":" h16 | IPv4address;
    IPv4address -> dec_octet "." dec_octet "." dec_octet "." dec_octet;
    dec_octet -> DIGIT | '1'..='9' DIGIT | "1" DIGIT{2} | "2" '0'..='4' DIGIT | "25" '0'..='5';
    reg_name -> (unreserved | pct_encoded | sub_delims)*;

    path -> path_abempty | path_absolute | path_noscheme | path_rootless | path_empty;
    path_abempty -> ("/" segment)*;
    path_absolute -> "/" (segment_nz ("/" segment)*)?;
    path_noscheme -> segment_nz_nc ("/" segment)*;
    path_rootless -> segment_nz ("/" segment)*;
    path_empty -> epsilon;
    segment -> pchar*;
    segment_nz -> pchar+;
    segment_nz_nc -> (unreserved | pct_encoded | sub_delims | "@")+;
    pchar -> unreserved | pct_encoded | sub_delims | ":" | "@";
    query -> (pchar | "/" | "?")*;
    fragment -> (pchar | "/" | "?")*;

    pct_encoded -> "%" HEXDIG HEXDIG;
    unreserved -> ALPHA | DIGIT | "-" | "." | "_" | "~";
    reserved -> gen_delims | sub_delims;
    gen_delims -> ":" | "/" | "?" | "#" | "[" | "]" | "@";
    sub_delims -> "!" | "$" | "&" | "'" | "(" | ")" | "*" | "+" | "," | ";" | "=";
}

/// Which alternative of `host` it has, and its text.
fn host(uri: &str) -> Option<(usize, &str)> {
    let tree = parse(uri).unwrap();
    let host = tree.root().preorder().find(|node| node.kind() == NodeKind::Rule(Nonterminal::Host))?;
    Some((host.alternative()?, host.text()))
}

#[test]
fn a_host_is_the_first_alternative_that_parses() {
    assert_eq!(host("ldap://[2001:db8::7]/c=GB?objectClass?one"), Some((0, "[2001:db8::7]")));
    assert_eq!(host("http://[::ffff:192.0.2.255]:80"), Some((0, "[::ffff:192.0.2.255]")));
    assert_eq!(host("http://[V1f.a:b]"), Some((0, "[V1f.a:b]")));
    assert_eq!(host("telnet://192.0.2.16:80/"), Some((1, "192.0.2.16")));
    assert_eq!(host("telnet://192.0.2.256/"), Some((2, "192.0.2.256")));
    assert_eq!(host("ftp://1.2.3.4:5@1.2.3.4.example/%41#x"), Some((2, "1.2.3.4.example")));
    assert_eq!(host("mailto:someone@example.com"), None);
}

#[test]
fn an_error_stands_where_no_reading_gets_further() {
    let cases = [
        ("http://a/%4g", 11),
        ("http://[1:2:3:4:5:6:7:8:9]", 23),
        ("http://[1::2::3]", 13),
        ("1:a", 0),
        ("a:b c", 3),
    ];
    for (uri, offset) in cases {
        assert_eq!(parse(uri).unwrap_err().span().start, offset, "{uri}");
    }
    assert!(parse_uri_reference("../a:b?c").is_ok() && parse_absolute_uri("a:b#c").is_err());
}

#[test]
fn a_long_part_may_wait_for_its_end() {
    let name = "1.a".repeat(10_000);
    assert_eq!(host(&format!("x://{name}@h")), Some((2, "h")));
    assert_eq!(host(&format!("x://{name}/h")), Some((2, name.as_str())));
}
