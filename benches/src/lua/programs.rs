//! Lua to measure on.

use crate::random::Random;

const OPERATORS: [&str; 12] = ["+", "-", "*", "/", "%", "..", "==", "~=", "<", ">=", "and", "or"];

/// Commented functions, as in a library.
pub fn library() -> String {
    let random = &mut Random::new(1);
    let function = |_| {
        let (comment, name, parameters) = (random.words(8), name(random), list(random, name));
        format!("--- {comment}\nfunction M.{name}({parameters})\n{}end\n\n", block(random, 1))
    };
    (0..600).map(function).collect()
}

/// One large table, as in a saved game or a translation.
pub fn data() -> String {
    let random = &mut Random::new(2);
    let record = |index| {
        let (title, weight, tags) = (random.words(4), random.below(10_000), list(random, literal));
        format!("  [{index}] = {{ title = \"{title}\", weight = {weight}.5, tags = {{ {tags} }} }},\n")
    };
    format!("local records = {{\n{}}}\nreturn records\n", (1..4000).map(record).collect::<String>())
}

fn block(random: &mut Random, depth: usize) -> String {
    let indent = "    ".repeat(depth);
    (0..1 + random.below(4)).map(|_| format!("{indent}{}\n", statement(random, depth))).collect()
}

fn statement(random: &mut Random, depth: usize) -> String {
    let indent = "    ".repeat(depth);
    let body = |random: &mut Random| format!("\n{}{indent}", block(random, depth + 1));
    match random.below(if depth < 4 { 12 } else { 7 }) {
        0 | 1 => format!("local {} = {}", list(random, name), expression(random)),
        2 | 3 => format!("{} = {}", variable(random), expression(random)),
        4 | 5 => call(random),
        6 => format!("-- {}", random.words(6)),
        7 => format!("if {} then{}end", expression(random), body(random)),
        8 => format!("if {} then{}else{}end", expression(random), body(random), body(random)),
        9 => format!("for {} in {} do{}end", list(random, name), call(random), body(random)),
        10 => format!("for i = 1, #{} do{}end", variable(random), body(random)),
        _ => format!("local function {}(){}return {} end", name(random), body(random), expression(random)),
    }
}

fn expression(random: &mut Random) -> String {
    match random.below(20) {
        0..=6 => variable(random),
        7..=11 => literal(random),
        12 | 13 => call(random),
        14..=16 => format!("{} {} {}", expression(random), random.pick(&OPERATORS), expression(random)),
        17 => format!("not {}", variable(random)),
        18 => format!("({})", expression(random)),
        _ => format!("{{ {} = {}, {} }}", name(random), expression(random), literal(random)),
    }
}

fn call(random: &mut Random) -> String {
    format!("{}{}{}({})", name(random), random.pick(&[".", ":", "_"]), name(random), list(random, expression))
}

fn variable(random: &mut Random) -> String {
    match random.below(6) {
        0 => format!("{}.{}", name(random), name(random)),
        1 => format!("{}[{}]", name(random), name(random)),
        _ => name(random),
    }
}

fn literal(random: &mut Random) -> String {
    match random.below(8) {
        0..=2 => random.below(1000).to_string(),
        3..=5 => format!("'{}'", random.words(2)),
        6 => format!("\"{}\\n\"", random.words(3)),
        _ => random.pick(&["nil", "true", "false"]).to_owned(),
    }
}

fn name(random: &mut Random) -> String {
    random.words(1)
}

fn list(random: &mut Random, element: fn(&mut Random) -> String) -> String {
    Vec::from_iter((0..1 + random.below(3)).map(|_| element(random))).join(", ")
}
