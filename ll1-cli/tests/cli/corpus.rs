//! Public ANTLR grammars, against ANTLR's own verdicts.
//!
//! These take every fifth grammar, and all that have modes. For all of them:
//! `LL1_EVERY=1 cargo test -p ll1-cli -- --ignored corpus`

use crate::builds::run_program;
use crate::support::Folder;
use serde_json::Value;
use std::path::Path;
use std::{env, fs};

struct Case {
    grammar: String,
    start: String,
    /// Each input, and whether ANTLR takes it.
    inputs: Vec<(String, bool)>,
}

fn cases() -> Vec<Case> {
    let step = env::var("LL1_EVERY").map_or(5, |step| step.parse().unwrap());
    cases_in("antlr", step).into_iter().chain(cases_in("antlr-modes", 1)).collect()
}

fn cases_in(folder: &str, step: usize) -> Vec<Case> {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data").join(folder);
    let list = fs::read_to_string(data.join("cases.jsonl")).expect("../shared/data is there");
    let case = |line: &str| {
        let case: Value = serde_json::from_str(line).unwrap();
        let path = |name: &Value| data.join(case["folder"].as_str().unwrap()).join(name.as_str().unwrap());
        let mut inputs = Vec::new();
        for example in case["examples"].as_array().unwrap() {
            let text = fs::read_to_string(path(&example["file"])).unwrap();
            for cut in example["refused_without"].as_array().unwrap() {
                let [start, end] = [0, 1].map(|side| cut[side].as_u64().unwrap() as usize);
                inputs.push(([&text[..start], &text[end..]].concat(), false));
            }
            inputs.push((text, true));
        }
        let grammar = path(case["grammars"].as_array().unwrap().last().unwrap()).display().to_string();
        Case { grammar, start: case["start"].as_str().unwrap().to_owned(), inputs }
    };
    let cases: Vec<Case> = list.lines().step_by(step).map(case).collect();
    assert!(!cases.is_empty());
    cases
}

#[test]
#[ignore = "reads ../shared/data"]
fn the_command_gives_antlrs_verdicts() {
    let folder = Folder::new();
    for Case { grammar, start, inputs } in cases() {
        for (input, is_sentence) in inputs {
            let run = folder.run_on(&["parse", "--quiet", "--start", &start, &grammar, "-"], &input);
            assert_eq!(run.code, i32::from(!is_sentence), "{grammar}\n{}{input}", run.errors);
        }
    }
}

#[test]
#[ignore = "reads ../shared/data, and builds each grammar"]
fn the_macro_gives_antlrs_verdicts() {
    let (mut program, mut main, mut calls, mut expected) =
        (Folder::new(), String::new(), String::new(), String::new());
    for (index, Case { grammar, start, inputs }) in cases().into_iter().enumerate() {
        let import = program.run(&["import", "--start", &start, &grammar]);
        assert_eq!(import.code, 0, "{}", import.errors);
        program = program.with(&format!("src/g{index}.rs"), import.output);
        main += &format!("pub mod g{index};\n");
        for (number, (input, is_sentence)) in inputs.into_iter().enumerate() {
            calls += &format!("println!(\"{index} {number} {{}}\", g{index}::parse({input:?}).is_ok());\n");
            expected += &format!("{index} {number} {is_sentence}\n");
        }
    }
    let program = program.with("src/main.rs", format!("#![deny(warnings)]\n{main}fn main() {{\n{calls}}}\n"));
    assert_eq!(run_program(program, "ll1"), expected);
}
