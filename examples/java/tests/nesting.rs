//! The work for each token is limited, so input this deep parses only if the work is about linear.

use super::{errors, shapes};

#[test]
#[ignore = "slow"]
fn deep_nesting_stays_within_the_limit() {
    for (name, source) in shapes::classes(10_000) {
        assert_eq!(errors(&source), [""; 0], "{name}");
    }
}
