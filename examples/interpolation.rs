//! Strings with expressions in them, which hold strings in turn, with no lexer modes to manage.
//!
//! ```sh
//! cargo run --example interpolation -- 'let name = "you"; "Hello, ${name + "!"} // see ${ "this" }"'
//! ```

use std::collections::HashMap;
use std::process::ExitCode;

ll1::grammar! {
    context variables: &mut HashMap<&'input str, String>;

    skip r"\s+";
    skip r"//[^\n]*";
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

    // These compete only between quotes. Where they match, `skip` does not: blanks and `//` are text there.
    #[contextual]
    token TEXT = r#"[^"\\$]+|\$"#;
    #[contextual]
    token ESCAPE = r#"\\["\\$]"#;

    Program: String -> Let* value:Sum => { value };

    Let -> "let" name:NAME "=" value:Sum ";" => { variables.insert(name, value); };

    Sum: String -> terms:Term ++ "+" => { terms.concat() };

    Term: String
        -> name:NAME => { variables.get(name).ok_or_else(|| format!("`{name}` has no value"))?.clone() }
        | "\"" parts:Part* "\"" => { parts.concat() };

    Part: String
        -> text:TEXT => { text.to_owned() }
        | escape:ESCAPE => { escape[1..].to_owned() }
        | "${" Sum "}";
}

fn evaluate(program: &str) -> Result<String, ll1::Error> {
    parse(program, &mut HashMap::new())
}

fn main() -> ExitCode {
    support::run_on_argument("PROGRAM", evaluate)
}

#[test]
fn blanks_and_slashes_are_text_only_between_quotes() {
    let program = r#"let name = "you"; // a comment
        " // Hello, ${ name // another
            + "${"!"} " } let $5 \${\"}""#;
    assert_eq!(evaluate(program).unwrap(), r#" // Hello, you!  let $5 ${"}"#);
}

#[test]
fn errors_point_into_the_string() {
    assert_eq!(evaluate(r#""a ${b}""#).unwrap_err().to_string(), "1:6: `b` has no value");
    assert_eq!(evaluate(r#""a ${}""#).unwrap_err().to_string(), "1:6: expected `\"` or NAME, found `}`");
}
