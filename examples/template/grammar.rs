//! The syntax of a language like Jinja.
//!
//! A template is two languages in one: in `"{{ a }}"` the quotes are text, and in `{{ "a" }}` they make a string.
//! `#![contextual]` lets each token compete only where it can follow, so the grammar needs no lexer modes.

use super::ast::{Expr, Node};
use serde_json::Value;

ll1::grammar! {
    #![contextual]
    context source: &'input str;

    /// Its own mark makes it beat the blanks that are skipped inside tags.
    #[contextual]
    #[name = "text"]
    token TEXT = r"([^{]|\{[^{%#]|\{\z)+";

    #[name = "a comment"]
    token COMMENT = r"(?s)\{#.*?#\}";

    #[name = "a raw block"]
    token RAW = r"(?s)(?&OPEN)\s*raw\s*(?&CLOSE).*?(?&OPEN)\s*endraw\s*(?&CLOSE)";

    // A `-` at the edge of a tag removes the white space beside it.
    #[name = "`{%`"]
    token OPEN: () = r"\{%-?" => {};
    #[name = "`%}`"]
    token CLOSE: () = r"-?%\}" => {};
    #[name = "`{{`"]
    token OPEN_OUTPUT: () = r"\{\{-?" => {};
    #[name = "`}}`"]
    token CLOSE_OUTPUT: () = r"-?\}\}" => {};

    #[name = "a name"]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    #[name = "a number"]
    token NUMBER: i64 = r"[0-9]+" => { text.parse()? };
    #[name = "a string"]
    token STRING: &str = r#""[^"]*"|'[^']*'"# => { &text[1..text.len() - 1] };

    // The word after `{%` tells whether a body goes on or ends.
    #[lookahead(2)]
    Body: Vec<Node<'input>> -> parts:Part* => { parts.into_iter().flatten().collect() };

    Part: Option<Node<'input>> ->
          TEXT => { Some(Node::Text(trimmed(source, span.start, span.end))) }
        | RAW => { Some(Node::Text(inside_raw(source, span))) }
        | COMMENT => { None }
        | OPEN_OUTPUT value:Expr CLOSE_OUTPUT => { Some(Node::Output(value)) }
        | OPEN tag:Tag CLOSE => { Some(tag) };

    Tag: Node<'input> ->
          "if" first:Branch more:("elif" Branch)* otherwise:Else "endif"
          => { Node::If([first].into_iter().chain(more).collect(), otherwise) }
        | "for" name:NAME "in" items:Expr body:Inside if_empty:Else "endfor"
          => { Node::For { name, items, body, if_empty } }
        | "set" name:NAME "=" value:Expr => { Node::Set(name, value) }
        | "block" name:NAME body:Inside "endblock" end:NAME?
          => { if end.is_some_and(|end| end != name) { Err(format!("this must end the block `{name}`"))? } Node::Block(body) };

    Branch: (Expr<'input>, Vec<Node<'input>>) -> Expr Inside;
    Else: Vec<Node<'input>> -> "else" Inside | => { Vec::new() };
    Inside: Vec<Node<'input>> -> CLOSE Body OPEN;

    #[name = "an expression"]
    Expr: Expr<'input> ->
          #[right(1)] a:Expr "if" b:Expr "else" c:Expr => { Expr::Conditional(Box::new([a, b, c])) }
        | #[left(2)] a:Expr op:"or" b:Expr => { Expr::binary(a, op, b) }
        | #[left(3)] a:Expr op:"and" b:Expr => { Expr::binary(a, op, b) }
        | #[prefix(4)] "not" a:Expr => { Expr::Not(Box::new(a)) }
        | #[nonassoc(5)] a:Expr op:("==" | "!=" | "<" | "<=" | ">" | ">=" | "in") b:Expr => { Expr::binary(a, op, b) }
        | #[left(6)] a:Expr op:("+" | "-") b:Expr => { Expr::binary(a, op, b) }
        | #[left(7)] a:Expr op:"~" b:Expr => { Expr::binary(a, op, b) }
        | #[left(8)] a:Expr op:("*" | "//" | "%") b:Expr => { Expr::binary(a, op, b) }
        | #[postfix(9)] a:Expr "|" name:NAME more:("(" Expr ** ","? ")")?
          => { Expr::Filter(name, [a].into_iter().chain(more.unwrap_or_default()).collect()) }
        | #[prefix(10)] op:"-" a:Expr => { Expr::binary(Expr::Constant(0.into()), op, a) }
        | #[postfix(11)] a:Expr "." field:NAME => { Expr::Index(Box::new([a, Expr::Constant(field.into())])) }
        | #[postfix(11)] a:Expr "[" index:Expr "]" => { Expr::Index(Box::new([a, index])) }
        | "(" Expr ")"
        | "[" items:Expr ** ","? "]" => { Expr::List(items) }
        | name:NAME => { Expr::Variable(name) }
        | value:Constant => { Expr::Constant(value) };

    Constant: Value ->
          number:NUMBER => { number.into() }
        | string:STRING => { string.into() }
        | "true" => { true.into() }
        | "false" => { false.into() }
        | "none" => { Value::Null };
}

/// The text between two tags, less the white space that a `-` at their edges removes.
fn trimmed(source: &str, start: usize, end: usize) -> &str {
    let mut text = &source[start..end];
    if ["-%}", "-}}", "-#}"].iter().any(|close| source[..start].ends_with(close)) {
        text = text.trim_start();
    }
    if ["{%-", "{{-", "{#-"].iter().any(|open| source[end..].starts_with(open)) {
        text = text.trim_end();
    }
    text
}

fn inside_raw(source: &str, block: ll1::Span) -> &str {
    let text = &source[block.range()];
    let (start, end) = (text.find("%}").map_or(0, |close| close + 2), text.rfind("{%").unwrap_or(0));
    trimmed(source, block.start + start, block.start + end)
}
