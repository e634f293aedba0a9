//! `ll1::Names`.

use crate::random::Random;
use ll1::Names;
use std::collections::BTreeSet;

#[test]
fn it_is_a_stack_of_sets_and_its_clones_stay_as_they_were() {
    let (mut random, mut names, mut scopes) = (Random(1), Names::new(), vec![BTreeSet::new()]);
    let all = Vec::from_iter((0..300).map(|number| "long_name_".repeat(number % 3) + &number.to_string()));
    let mut clones = Vec::new();
    for step in 0..20_000 {
        let (name, last) = (&all[random.below(all.len())], scopes.len() - 1);
        match random.below(10) {
            0 => (names.open_scope(), scopes.push(scopes[last].clone())).0,
            1 => (names.close_scope(), scopes.truncate(last.max(1))).0,
            2..5 => (names.remove(name), scopes[last].remove(name)).0,
            _ => (names.insert(name), scopes[last].insert(name)).0,
        }
        clones.extend((step % 200 == 0).then(|| (names.clone(), scopes[scopes.len() - 1].clone())));
    }
    for (names, set) in clones {
        assert!(all.iter().all(|name| names.contains(name) == set.contains(name)));
    }
}

#[test]
fn scopes_nest_to_any_depth() {
    let mut names = Names::from_iter(["a"]);
    (0..1_000_000).for_each(|_| names.open_scope());
    assert!(names.contains("a"));
    drop(names);
}
