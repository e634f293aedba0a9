//! A calculator: `cargo run --example calc -- "2 * (3 + 4)"`.

mod support;

use std::process::ExitCode;

ll1::grammar! {
    #[name = "a number"]
    token NUM: f64 = r"[0-9]+(\.[0-9]+)?" => { text.parse()? };

    Expr: f64 -> NUM
        | "(" Expr ")"
        | #[left(1)] a:Expr "+" b:Expr => { a + b }
        | #[left(1)] a:Expr "-" b:Expr => { a - b }
        | #[left(2)] a:Expr "*" b:Expr => { a * b }
        | #[left(2)] a:Expr "/" b:Expr => { if b == 0.0 { Err("division by zero")? } else { a / b } }
        | #[prefix(3)] "-" a:Expr => { -a }
        | #[right(4)] a:Expr "^" b:Expr => { a.powf(b) };
}

fn main() -> ExitCode {
    let mut words: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let is_brief = words.iter().any(|word| word == "--brief");
    words.retain(|word| word != "--brief");
    if words.is_empty() || words[0] == "--help" {
        support::complain("arguments: [--brief] EXPRESSION");
        return ExitCode::from(if words.is_empty() { 2 } else { 0 });
    }
    let input = words.join(" ");
    match parse(&input) {
        Ok(value) => support::exit_code(support::print(value)),
        Err(error) => {
            support::show_errors("<argument>", &input, &[error], is_brief);
            ExitCode::FAILURE
        }
    }
}
