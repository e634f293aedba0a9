//! Explanations of grammars that nobody chose.

use crate::verify::verify;
use crate::{reports, support, textbook};
use ll1_core::compile::{Notation, Spec, compile};
use ll1_core::explain::Finding;

const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/data/grammars");

/// A linear congruential generator, so that every run sees the same grammars.
struct Dice(u64);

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

    fn grammar(&mut self) -> String {
        let attribute = self.pick(&["", "", "", "", "#![rewrite]", "#![lookahead(2)]"]);
        attribute + &["A", "B", "C"].map(|name| format!("{name} -> {};", self.alternatives(0))).join("\n")
    }
}

fn verify_generated(seeds: std::ops::Range<u64>) {
    let specs = seeds.map(|seed| support::spec(&Dice(seed).grammar()));
    let findings: Vec<Finding> =
        specs.filter(|spec| compile(spec).is_err()).flat_map(|spec| verify(&spec, 3)).collect();
    assert!(findings.iter().filter(|finding| !finding.fixes.is_empty()).count() * 3 > findings.len());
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
            texts.iter().map(|text| verify(&Spec { notation, ..textbook(text) }, 4)).collect();
        let has_fix = |finding: &Finding| !finding.fixes.is_empty();
        let has_lossless = |finding: &Finding| finding.fixes.iter().any(|fix| fix.losses.is_empty());
        let all = || grammars.iter().flatten();
        let some = grammars.iter().filter(|findings| findings.iter().any(has_fix)).count();
        let every = grammars.iter().filter(|findings| findings.iter().all(has_fix)).count();
        println!(
            "{notation:?}: of {} grammars, {some} get a fix, and {every} one for every report",
            grammars.len()
        );
        println!(
            "  of {} reports, {} have a fix, {} one that gives nothing up, and {} show an ambiguity",
            all().count(),
            all().filter(|finding| has_fix(finding)).count(),
            all().filter(|finding| has_lossless(finding)).count(),
            all().filter(|finding| finding.ambiguity.is_some()).count(),
        );
        assert!(some * 4 >= grammars.len() * 3);
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn python_gets_two_reports_with_a_fix_each() {
    let reports = reports(&textbook(&std::fs::read_to_string(format!("{DATA}/python.bnf")).unwrap()));
    assert_eq!(reports.len(), 2);
    for report in reports {
        let message = &report.marks[0].message;
        assert!(message.starts_with("`testlist_safe__"), "{message}");
        assert!(message.contains("ambiguous") && message.contains("#[prefer] ,"), "{message}");
    }
}
