//! CPython's standard library, with `ast.parse` as the judge.
//!
//! They take every tenth file. For all of them:
//!
//! ```sh
//! LL1_PYTHON_STEP=1 cargo test --release --example python -- --ignored --nocapture
//! ```

use super::recovery::Language;
use crate::grammar::Nonterminal;
use crate::{check, grammar, source};
use serde_json::Value;
use std::process::Command;
use std::{env, fs};

/// The name of each case, whether CPython parses it, and its source unless it is a file as it stands.
fn verdicts(mode: &str) -> Vec<(String, bool, String)> {
    let step = env::var("LL1_PYTHON_STEP").unwrap_or("10".into());
    let output = Command::new("python3").args(["-c", include_str!("oracle.py"), mode, &step]).output();
    let output = output.expect("python3 should be installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let lines = str::from_utf8(&output.stdout).unwrap().lines();
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let records = lines.map(|line| serde_json::from_str::<Value>(line).unwrap());
    let verdicts: Vec<_> =
        records.map(|record| (text(&record[0]), record[1] == true, text(&record[2]))).collect();
    assert!(verdicts.len() > 50);
    verdicts
}

/// The compiled tree builder and the table must agree on them, and on the tree.
fn syntax_errors(source: &str, name: &str) -> usize {
    let (tree, interpreted) = (grammar::parse_tree(source), grammar::TABLE.run(source).tree());
    assert!(tree == interpreted && tree.errors() == interpreted.errors(), "{name}");
    tree.errors().len()
}

#[test]
#[ignore = "needs CPython 3.11"]
fn gives_cpythons_verdict_on_the_standard_library() {
    let verdicts = verdicts("files");
    for (path, parses, _) in &verdicts {
        let text = source::decode(fs::read(path).unwrap()).map_err(|(_, message)| message);
        let outcome = text.and_then(|text| {
            grammar::parse(&text).map_err(|error| error.to_string())?;
            assert_eq!(syntax_errors(&text, path), 0, "{path}");
            Ok(())
        });
        assert_eq!(outcome.is_ok(), *parses, "{path}: {outcome:?}");
    }
    println!(
        "{} files, of which {} parse",
        verdicts.len(),
        verdicts.iter().filter(|(_, parses, _)| *parses).count()
    );
}

#[test]
#[ignore = "needs CPython 3.11"]
fn agrees_with_cpython_when_one_token_is_deleted() {
    let verdicts = verdicts("deletions");
    let (mut agreed, mut broken, mut single) = (0, 0, 0);
    for (description, parses, source) in &verdicts {
        syntax_errors(source, description);
        let errors = check(source).err().unwrap_or_default();
        assert!(errors.is_empty() || !parses, "{description}: {errors:?}");
        agreed += usize::from(errors.is_empty() == *parses);
        broken += usize::from(!errors.is_empty());
        single += usize::from(errors.len() == 1);
        if errors.len() > 1 || errors.is_empty() != *parses {
            println!("{description}: {} errors {:#?}", errors.len(), &errors[..errors.len().min(3)]);
        }
    }
    println!(
        "{agreed} of {} verdicts agree; {single} of {broken} broken files give one error",
        verdicts.len()
    );
    assert!(agreed * 100 >= verdicts.len() * 98 && single * 100 >= broken * 85);
}

#[test]
#[ignore = "needs CPython 3.11"]
fn recovery_does_well_on_half_typed_lines_and_lost_tokens() {
    let folder =
        Command::new("python3").args(["-c", "import os; print(os.path.dirname(os.__file__))"]).output();
    let entries = fs::read_dir(str::from_utf8(&folder.unwrap().stdout).unwrap().trim()).unwrap();
    let mut paths = Vec::from_iter(entries.map(|entry| entry.unwrap().path()));
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "py"));
    paths.sort();
    let (is_function, is_statement) =
        (|rule| rule == Nonterminal::Function, |rule| rule == Nonterminal::Statement);
    let files = paths.into_iter().map(|path| fs::read_to_string(path).unwrap());
    Language { name: "python", parse: grammar::parse_tree, is_function, is_statement }.check(files);
}
