//! toml-test, the TOML project's own suite.

use crate::{json, parse};
use serde_json::Value;
use std::fs;
use std::path::Path;

/// Spells every float in one way, since the suite compares them as numbers.
fn normalize(value: &mut Value) {
    match value {
        Value::Object(object) if object.get("type").is_some_and(|tag| tag == "float") => {
            let number: f64 = object["value"].as_str().unwrap().parse().unwrap();
            object["value"] = number.to_string().into();
        }
        Value::Object(object) => object.values_mut().for_each(normalize),
        Value::Array(array) => array.iter_mut().for_each(normalize),
        _ => {}
    }
}

fn normalized(json: &str) -> Value {
    let mut value = serde_json::from_str(json).unwrap();
    normalize(&mut value);
    value
}

#[test]
#[ignore = "needs ../shared/data"]
fn passes_toml_test() {
    let suite = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data/toml-test");
    let list = fs::read_to_string(suite.join("files.txt")).unwrap();
    let cases: Vec<&str> = list.lines().filter(|name| name.ends_with(".toml")).collect();
    assert_eq!(cases.len(), 703);
    for case in cases {
        let path = suite.join(case);
        assert!(path.is_file(), "{case}");
        if case.starts_with("valid/") {
            let source = support::read(&path).unwrap();
            let document = parse(&source).unwrap_or_else(|errors| panic!("{case}: {errors:?}"));
            let expected = fs::read_to_string(path.with_extension("json")).unwrap();
            assert_eq!(normalized(&json::tagged(&document)), normalized(&expected), "{case}");
        } else if let Ok(source) = support::read(&path) {
            assert!(parse(&source).is_err_and(|errors| !errors.is_empty()), "{case}");
        }
    }
}
