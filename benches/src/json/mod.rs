//! JSON: to a value, and validated only.

pub mod generated;
pub mod inputs;
pub mod peers;
pub mod value;

use crate::options::Options;
use crate::race::{Entry, race};
use serde::de::IgnoredAny;
use value::{Json, Value};

type Parser<T> = (&'static str, fn(&'static str) -> Option<T>);

/// The parsers that can run any actions.
fn peers<V: Value<'static>>() -> [Parser<V>; 6] {
    [
        ("logos + descent", peers::logos_descent::parse),
        ("winnow", peers::winnow::parse),
        ("lalrpop + logos", peers::lalrpop::parse),
        ("peg", peers::peg::parse),
        ("chumsky", peers::chumsky::parse),
        ("pest", peers::pest::parse),
    ]
}

fn builders() -> Vec<Parser<Json<'static>>> {
    let mut parsers = Vec::from(peers());
    parsers.insert(0, ("ll1", |text| generated::build::parse(text).ok()));
    parsers
}

fn validators() -> Vec<Parser<()>> {
    let mut parsers = Vec::from(peers());
    parsers.insert(0, ("ll1", |text| generated::validate::parse(text).ok()));
    parsers.push(("serde_json", |text| serde_json::from_str(text).ok().map(|IgnoredAny| ())));
    parsers
}

pub fn build(options: &Options) {
    let mut parsers = builders();
    parsers.push(("serde_json", |text| serde_json::from_str(text).ok()));
    let entry = |(name, parse)| Entry::with_digest(name, parse, peers::serde::without_escapes);
    race_on_each_shape(options, "JSON to a value", &Vec::from_iter(parsers.into_iter().map(entry)));
}

pub fn validate(options: &Options) {
    let entries = validators().into_iter().map(|(name, parse)| Entry::new(name, parse));
    race_on_each_shape(options, "JSON validated", &Vec::from_iter(entries));
}

fn race_on_each_shape<D: PartialEq>(options: &Options, title: &str, entries: &[Entry<D>]) {
    let documents = inputs::documents(options);
    race(options, title, &documents, entries);
    if !options.plain {
        race(
            options,
            &format!("{title}, minified"),
            &Vec::from_iter(documents.iter().map(inputs::minified)),
            entries,
        );
        race(options, &format!("{title}, random tokens"), &[inputs::unpredictable()], entries);
    }
}

/// Every prefix, deletion, replacement and insertion of one character in a small document.
#[test]
fn all_parsers_agree_on_edited_documents() {
    let seed = r#" {"a\u00e9\n": [0, -1.5e+3, 12345678901234567890.25, true,false , null, [], {}],
                     "a long key, over sixteen bytes: é日本": {"":"\"\\\/"}} "#;
    let (builders, validators) = (builders(), validators());
    for (position, old) in seed.char_indices() {
        let (head, tail) = (&seed[..position], &seed[position + old.len_utf8()..]);
        let mut texts = vec![head.to_owned(), format!("{head}{tail}")];
        for new in ('\0'..='\x7f').chain(['\u{a0}', '\u{ff}', '٣', '😀']) {
            texts.extend([format!("{head}{new}{tail}"), format!("{head}{new}{old}{tail}")]);
        }
        for text in texts.into_iter().map(|text| &*text.leak()) {
            let expected = builders[0].1(text);
            for (name, parse) in &builders {
                assert_eq!(parse(text), expected, "{name} on {text:?}");
            }
            for (name, parse) in &validators {
                assert_eq!(parse(text).is_some(), expected.is_some(), "{name} on {text:?}");
            }
        }
    }
}
