//! Explanations of grammars that nobody chose.

use crate::verify::{source, verify};
use crate::{assert_holds, messages, support, textbook};
use ll1_core::compile::{Notation, Spec, compile};
use ll1_core::explain::{EditKind, Effort, Finding, FindingKind, Fix, Loss};

const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/data/grammars");

/// A linear congruential generator, so that every run sees the same grammars.
pub struct Dice(pub u64);

impl Dice {
    fn roll(&mut self, sides: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % sides
    }

    fn pick(&mut self, options: &[&str]) -> String {
        options[self.roll(options.len())].to_owned()
    }

    fn alternatives(&mut self, depth: usize) -> String {
        let alternative = |dice: &mut Self| {
            let mark = if dice.roll(25) == 0 { "#[prefer] " } else { "" };
            let length = [0, 1, 1, 2, 2, 2, 3][dice.roll(7)];
            mark.to_owned() + &(0..length).map(|_| dice.item(depth)).collect::<Vec<_>>().join(" ")
        };
        (0..1 + self.roll(2 + usize::from(depth == 0)))
            .map(|_| alternative(self))
            .collect::<Vec<_>>()
            .join(" | ")
    }

    fn item(&mut self, depth: usize) -> String {
        let atom = match self.roll(10) {
            0 if depth < 2 => format!("({})", self.alternatives(depth + 1)),
            0..3 => self.pick(&["A", "B", "B", "C", "C"]),
            _ => self.pick(&["\"a\"", "\"b\"", "\"c\"", "\",\""]),
        };
        match self.roll(4) {
            0 => {
                atom + &self.pick(&[
                    "?",
                    "?",
                    "*",
                    "*",
                    "+",
                    " ++ \",\"",
                    " ** \",\"",
                    " ++ \",\"?",
                    " ** \",\"?",
                ])
            }
            _ => atom,
        }
    }

    /// Plain BNF over few tokens, with a `#[prefer]` in most rules.
    pub fn marked_grammar(&mut self) -> String {
        let mut text = self.pick(&["", "", "#![rewrite]"]);
        for (name, later) in [("A", "B"), ("B", "C"), ("C", "c")] {
            let alternatives = (0..2 + self.roll(2)).map(|index| {
                let mark = if index == 0 && self.roll(4) > 0 { "#[prefer] " } else { "" };
                let first = self.pick(&["a", "b", "c", later, later, "ε"]);
                let length = if first == "ε" { 0 } else { self.roll(3) };
                (0..length).fold(mark.to_owned() + &first, |body, _| {
                    body + " " + &self.pick(&["a", "b", "A", "B", "C"])
                })
            });
            text += &format!("\n{name} -> {}", alternatives.collect::<Vec<_>>().join(" | "));
        }
        text
    }

    pub fn grammar(&mut self) -> String {
        let attribute = self.pick(&["", "", "", "", "#![rewrite]", "#![lookahead(2)]"]);
        attribute + &["A", "B", "C"].map(|name| format!("{name} -> {};", self.alternatives(0))).join("\n")
    }
}

fn verify_generated(seeds: std::ops::Range<u64>) {
    let specs = seeds.map(|seed| support::spec(&Dice(seed).grammar()));
    let findings: Vec<Finding> =
        specs.filter(|spec| compile(spec).is_err()).flat_map(|spec| verify_lossless(&spec, 4)).collect();
    let marks = || {
        findings.iter().flat_map(|finding| &finding.fixes).filter(|fix| fix.edits.contains(&EditKind::Prefer))
    };
    assert!(
        marks().any(|fix| fix.loss == Loss::None) && marks().any(|fix| matches!(fix.loss, Loss::Sentence(_)))
    );
}

/// Verifies what is said of a grammar, and that each report starts with a fix that loses nothing.
pub fn verify_lossless(spec: &Spec, longest: usize) -> Vec<Finding> {
    let findings = verify(spec, longest);
    let is_conflict =
        |finding: &&Finding| finding.effort != Effort::Brief && finding.kind != FindingKind::Unproductive;
    let is_mended = |finding: &Finding| finding.fixes.first().is_some_and(|fix| fix.loss == Loss::None);
    assert!(
        findings.iter().filter(is_conflict).all(is_mended),
        "{}\n{:#?}",
        source(spec).join("\n"),
        messages(spec)
    );
    findings
}

/// With marks of the user's, and with none: then the fixes are the ones to add them.
fn verify_marked(seeds: std::ops::Range<u64>) {
    let texts =
        seeds.map(|seed| Dice(seed).marked_grammar()).flat_map(|text| [text.replace("#[prefer] ", ""), text]);
    let specs = texts.map(|text| textbook(&text)).filter(|spec| compile(spec).is_err());
    let fixes: Vec<Fix> =
        specs.flat_map(|spec| verify_lossless(&spec, 6)).flat_map(|finding| finding.fixes).collect();
    assert!(fixes.iter().any(|fix| matches!(fix.loss, Loss::Sentence(_))));
}

#[test]
fn what_a_fix_is_said_to_cost_is_true() {
    verify_marked(0..15);
}

#[test]
fn what_is_said_of_generated_grammars_is_true() {
    verify_generated(0..40);
}

#[test]
#[ignore = "slow"]
fn what_is_said_of_many_generated_grammars_is_true() {
    verify_generated(40..600);
}

#[test]
#[ignore = "slow"]
fn what_many_fixes_are_said_to_cost_is_true() {
    verify_marked(15..300);
}

#[test]
#[ignore = "needs ../shared/data"]
fn what_is_said_of_the_random_grammars_is_true() {
    let lines = std::fs::read_to_string(format!("{DATA}/random.jsonl")).unwrap();
    let cases = lines.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let texts: Vec<String> = cases
        .filter(|case| case["ll1"] == false)
        .map(|case| case["text"].as_str().unwrap().to_owned())
        .collect();
    assert_eq!(texts.len(), 164);
    for notation in [Notation::Textbook, Notation::Tokens] {
        let grammars: Vec<Vec<Finding>> =
            texts.iter().map(|text| verify_lossless(&Spec { notation, ..textbook(text) }, 4)).collect();
        let reports: Vec<&Finding> =
            grammars.iter().flatten().filter(|one| one.effort != Effort::Brief).collect();
        let mended =
            grammars.iter().filter(|findings| findings.iter().all(|one| !one.fixes.is_empty())).count();
        let count = |test: fn(&Fix) -> bool| reports.iter().filter(|one| one.fixes.iter().any(test)).count();
        println!(
            "{notation:?}: {mended} of {} grammars get a lossless fix for every conflict",
            grammars.len()
        );
        println!(
            "  of {} reports, {} have one without `any`, and {} show an ambiguity, {} with both trees",
            reports.len(),
            count(|fix| fix.loss == Loss::None && !fix.adds_general()),
            reports.iter().flat_map(|finding| &finding.ambiguity).count(),
            reports.iter().flat_map(|finding| &finding.ambiguity).flat_map(|one| &one.groupings).count(),
        );
        println!(
            "  `#[prefer]` is proved lossless in {}, loses a sentence in {}, and is in doubt in {}",
            count(|fix| fix.loss == Loss::None && fix.edits.contains(&EditKind::Prefer)),
            count(|fix| matches!(fix.loss, Loss::Sentence(_))),
            count(|fix| fix.loss == Loss::Unknown),
        );
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn python_gets_two_reports_with_a_fix_each() {
    let messages = messages(&textbook(&std::fs::read_to_string(format!("{DATA}/python.bnf")).unwrap()));
    assert_eq!(messages.len(), 2);
    for message in &messages {
        assert!(message.starts_with("`testlist_safe__"), "{message}");
        assert_holds(message, &["ambiguous", "help: keep it as written, and put `#![general]`"]);
    }
    let lost = "`NAME ( NAME for NAME in NAME , ) NEWLINE ENDMARKER` is then rejected";
    assert_holds(&messages[0], &["#[prefer] ,", lost]);
}
