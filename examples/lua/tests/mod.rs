mod depth;
mod luac;
#[path = "../../support/recovery.rs"]
mod recovery;
mod syntax;
mod tokens;

use crate::grammar::ast::Exp;
use crate::parse;

/// The value that a chunk of the form `return …` returns.
#[track_caller]
fn returned(source: &str) -> Exp<'_> {
    parse(source).unwrap().returns.unwrap().values.remove(0)
}

fn errors(source: &str) -> Vec<String> {
    parse(source).err().unwrap_or_default().iter().map(ToString::to_string).collect()
}
