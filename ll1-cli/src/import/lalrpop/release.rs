//! Where the releases of lalrpop differ.

/// The 22 of 0.22.
#[derive(Clone, Copy)]
pub struct Release(u32);

impl Release {
    pub const LATEST: Self = Self(u32::MAX);

    /// For a version requirement, such as `^0.19.1`.
    pub fn of(requirement: &str) -> Self {
        let numbers = requirement.trim_start_matches(|it: char| !it.is_ascii_digit());
        let minor = numbers.strip_prefix("0.").and_then(|rest| rest.split(['.', ',']).next()?.parse().ok());
        minor.map_or(Self::LATEST, Self)
    }

    /// Later, a regular expression takes its longest.
    pub(super) fn takes_first_match(self) -> bool {
        self.0 < 20
    }

    pub(super) fn early_end(self) -> &'static str {
        if self.0 < 20 { "UnrecognizedEOF" } else { "UnrecognizedEof" }
    }

    /// Later, errors list terminals in the order of their numbers.
    pub(super) fn sorts_expected(self) -> bool {
        self.0 < 21
    }

    /// Whether several `<>` take one value each. Earlier, each takes all.
    pub(super) fn deals_values(self) -> bool {
        self.0 >= 23
    }
}
