//! How often the state is cloned.

use std::cell::Cell;

/// The declared names, and a count of all clones.
#[derive(Default)]
pub struct Counted(Vec<usize>, std::rc::Rc<Cell<usize>>);

impl Clone for Counted {
    fn clone(&self) -> Self {
        self.1.set(self.1.get() + 1);
        Self(self.0.clone(), self.1.clone())
    }
}

ll1::grammar! {
    state lengths: Counted;
    token NAME = r"[a-z]+";
    token SAME = r"[a-z]+" if { lengths.0.last() == Some(&text.len()) };
    File: usize -> items:Item* => { items.len() };
    #[lookahead(any)]
    Item -> "+" NAME do { lengths.0.push(text.len()) } SAME ";" | "(" Nested ")" "x" | "(" Nested ")" "y" | error;
    Nested -> "(" Nested ")" | "-";
}

fn clones(parse: impl FnOnce(Counted)) -> usize {
    let state = Counted::default();
    let count = state.1.clone();
    parse(state);
    count.get()
}

#[test]
fn a_state_that_nothing_shares_is_changed_in_place() {
    let input = "+ a b; + cc dd; (((((-))))) y ".repeat(5_000);
    assert_eq!(clones(|state| assert_eq!(parse(&input, state), Ok(15_000))), 1);
    assert_eq!(clones(|state| assert!(parse_tree(&input, state).errors().is_empty())), 1);
    assert_eq!(clones(|state| assert_eq!(parse_recovering(&input, state).0, Some(15_000))), 2);
}

#[test]
fn an_error_costs_as_many_clones_in_a_long_input_as_in_a_short_one() {
    let count = |length: usize| {
        let half = "+ a b; + cc dd; ".repeat(length);
        clones(|state| assert_eq!(parse_tree(&format!("{half} + a b {half}"), state).errors().len(), 1))
    };
    assert!(count(8_000) <= count(1_000) + 10, "{} after {}", count(8_000), count(1_000));
}
