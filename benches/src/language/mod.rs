//! A language with 25 keywords and nine levels of operators, to an AST.

mod ast;
mod generated;
mod pratt;
mod programs;
mod token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    tables,
    "/language/language.rs"
);

use crate::options::{Input, Options};
use crate::race::{Entry, race};

pub fn run(options: &Options) {
    let inputs = options.inputs("program", || {
        vec![
            Input::new("statements", programs::program(1, 25)),
            Input::new("expressions", programs::program(2, 65)),
        ]
    });
    let entries = [
        Entry::new("ll1", |text| generated::parse(text).ok()),
        Entry::new("logos + Pratt", pratt::parse),
        Entry::new("lalrpop + logos", |text| {
            let tokens = logos::Lexer::<token::Token>::new(text).spanned();
            let tokens = tokens.map(|(token, span)| Ok((span.start, token?, span.end)));
            tables::ProgramParser::new().parse(text, tokens).ok()
        }),
    ];
    race(options, "A language to an AST", &inputs, &entries);
}
