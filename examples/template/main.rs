//! A template language like Jinja: text, `{{ expressions }}`, `{% blocks %}`, `{# comments #}` and raw blocks.
//!
//! ```sh
//! cargo run --example template -- [--brief] FILE...        # checks them; prints the tree of one file
//! cargo run --example template -- --render FILE DATA.json  # fills one in
//! ```

mod ast;
mod grammar;
mod render;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    match &arguments[..] {
        [flag, template, data] if flag.as_os_str() == "--render" => {
            fill_in(template, data).unwrap_or_else(|error| {
                support::complain(format_args!("error: {error}"));
                ExitCode::FAILURE
            })
        }
        _ => support::run(|file| {
            let template = parse(&file.text)?;
            Ok(if file.is_alone { format!("{template:#?}") } else { String::new() })
        }),
    }
}

/// `parse` stops at the first error. The tree has every error of syntax.
fn parse(source: &str) -> Result<Vec<ast::Node<'_>>, Vec<ll1::Error>> {
    grammar::parse(source, source).map_err(|first| match grammar::parse_tree(source).errors() {
        [] => vec![first],
        all => all.to_vec(),
    })
}

fn fill_in(template: &Path, data: &Path) -> Result<ExitCode, Box<dyn Error>> {
    let (source, data) = (support::read(template)?, serde_json::from_str(&support::read(data)?)?);
    match parse(&source) {
        Ok(nodes) => {
            let output = render::render(&nodes, data)?;
            Ok(support::exit_code(support::print(output.strip_suffix('\n').unwrap_or(&output))))
        }
        Err(errors) => {
            support::show_errors(&template.display().to_string(), &source, &errors, false);
            Ok(ExitCode::FAILURE)
        }
    }
}
