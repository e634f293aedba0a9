//! Seeded choices, so that every run measures the same input.

const WORDS: [&str; 32] = [
    "index",
    "count",
    "format",
    "letter",
    "total",
    "item",
    "node",
    "buffer",
    "result",
    "value",
    "offset",
    "line",
    "name",
    "left",
    "right",
    "order",
    "input",
    "width",
    "note",
    "key",
    "state",
    "path",
    "size",
    "token",
    "user",
    "entry",
    "limit",
    "first",
    "structure",
    "row",
    "data",
    "id",
];

/// SplitMix64.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    pub fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }

    /// Words that programs use as names, several of which start like a keyword, with spaces between.
    pub fn words(&mut self, count: usize) -> String {
        Vec::from_iter((0..count).map(|_| self.pick(&WORDS))).join(" ")
    }
}
