//! TOML to measure on.

use crate::random::Random;

/// An array of tables that hold mostly strings, as in `Cargo.lock`.
pub fn lock_file() -> String {
    let random = &mut Random::new(1);
    let package = |_| {
        let (name, minor) = (random.words(2).replace(' ', "-"), random.below(30));
        let checksum: String = (0..8).map(|_| format!("{:08x}", random.below(0xFFFF_FFFF))).collect();
        let needs: String = (0..random.below(6)).map(|_| format!(" \"{}\",\n", random.words(1))).collect();
        format!(
            "[[package]]\nname = \"{name}\"\nversion = \"0.{minor}.1\"\nchecksum = \"{checksum}\"\n\
             dependencies = [\n{needs}]\n\n"
        )
    };
    (0..3000).map(package).collect()
}

/// Nested tables with comments, dotted keys and values of every kind.
pub fn settings() -> String {
    let random = &mut Random::new(2);
    let section = |index| {
        let mut text = format!("# {}\n[{}.section{index}]\n", random.words(7), random.words(1));
        for line in 0..1 + random.below(10) {
            let parts = 1 + usize::from(random.chance(20));
            text += &format!("{}{line} = {}\n", random.words(parts).replace(' ', "."), value(random));
        }
        text + "\n"
    };
    (0..2000).map(section).collect()
}

fn value(random: &mut Random) -> String {
    match random.below(12) {
        0..=2 => format!("\"{}\"", random.words(3)),
        3 | 4 => random.below(100_000).to_string(),
        5 => format!("{}.{}", random.below(1000), random.below(1000)),
        6 => random.pick(&["true", "false"]).to_owned(),
        7 => format!("20{:02}-06-15T12:{:02}:00Z", random.below(100), random.below(60)),
        8 => format!("\"\"\"\n{}\\t{}\n\"\"\"", random.words(6), random.words(6)),
        9 => format!("{{ low = {}, high = {} }}", value(random), value(random)),
        _ => format!("[{}]", Vec::from_iter((0..random.below(5)).map(|_| value(random))).join(", ")),
    }
}
