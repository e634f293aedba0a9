//! A calculator: `cargo run -p calc -- "2 * (3 + 4)"`.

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
    support::run_on_argument("EXPRESSION", parse)
}
