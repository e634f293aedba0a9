//! What the open cells of `#[lookahead(any)]` cost a typed `parse`, by where and how often the input meets them.

use crate::options::{Input, Options};
use crate::race::{Entry, race};

const BYTES: usize = 1 << 20;

/// A language whose value is the count of its operands. Only `(` can have an open cell.
macro_rules! language {
    ($name:ident, [$($attribute:tt)*], [$($lambda:tt)*]) => {
        mod $name {
            ll1::grammar! {
                token NAME = "[a-z]+";
                token NUM = "[0-9]+";
                Program: usize -> all:Statement* => { all.iter().sum() };
                Statement: usize -> "let" NAME "=" value:Expr ";" => { value };
                Expr: usize -> Operand
                    | #[left(1)] left:Expr "+" right:Expr => { left + right }
                    | #[left(2)] left:Expr "*" right:Expr => { left + right };
                $($attribute)*
                Operand: usize -> NAME => { 1 }
                    | NUM => { 1 }
                    | "[" all:Expr ** "," "]" => { all.iter().sum() }
                    | "(" all:Expr ++ "," ")" => { all.iter().sum() }
                    $($lambda)*;
            }
        }
    };
}

language!(strict, [], []);
language!(open, [#[lookahead(any)]], [| "(" NAME ++ "," ")" "=>" body:Operand => { body }]);

const PLAIN: &str = "let total = price * 12 + [first, second + 1, [3, 4]] * rate;\n";

/// The lookahead DFA decides this one.
const SHORT: &str = "let total = price * 12 + (first, second) => [3, 4] * rate;\n";

pub fn run(options: &Options) {
    let half = PLAIN.repeat(BYTES / 2 / PLAIN.len());
    // It is longer than a lookahead DFA reads, so GLL decides it.
    let long = format!("let total = ({}last) => 1;\n", "name, ".repeat(20));
    let inputs = [
        Input::new("none", half.repeat(2)),
        Input::new("one at the start", format!("{long}{half}{half}")),
        Input::new("in the middle", format!("{half}{long}{half}")),
        Input::new("at the end", format!("{half}{half}{long}")),
        Input::new("a short one in each line", SHORT.repeat(BYTES / SHORT.len())),
        Input::new("a long one in each line", long.repeat(BYTES / long.len())),
    ];
    let entries = [
        Entry::new("with the attribute", |text| open::parse(text).ok()),
        Entry::new("without lambdas, so LL(1)", |text| strict::parse(text).ok()),
    ];
    race(options, "Open cells in a megabyte", &inputs, &entries[..1]);
    race(options, "Input that meets no open cell", &inputs[..1], &entries);
}
