//! Each stand-in against what it stands in for.

use super::{Collection, Gather, Map, Set, Sort};
use std::collections::{BTreeMap, BTreeSet};
use std::prelude::rust_2024::*;

/// Scattered, rising and falling keys, with repeats, from none to enough for many runs.
fn key_lists() -> Vec<Vec<u64>> {
    let mut lists = Vec::new();
    for length in [0, 1, 2, 7, 255, 256, 257, 3000_u64] {
        let scatter = |index: u64| (index.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) % length;
        lists.push((0..length).map(scatter).collect());
        lists.push((0..length).collect());
        lists.push((0..length).rev().map(|key| key / 2).collect());
    }
    lists
}

#[test]
fn a_map_agrees_with_a_b_tree() {
    for keys in key_lists() {
        let (mut ours, mut theirs) = (Map::new(), BTreeMap::new());
        for (step, &key) in keys.iter().enumerate() {
            match step % 5 {
                0 => assert_eq!(ours.remove(&(key / 2)), theirs.remove(&(key / 2))),
                1 => assert_eq!(ours.entry(key).or_insert(step), theirs.entry(key).or_insert(step)),
                2 => assert_eq!(ours.entry(key).or_default(), theirs.entry(key).or_default()),
                _ => assert_eq!(ours.insert(key, step), theirs.insert(key, step)),
            }
            assert_eq!((ours.len(), ours.get(&(key / 3))), (theirs.len(), theirs.get(&(key / 3))));
        }
        assert!(
            ours.iter().eq(&theirs) && ours.keys().eq(theirs.keys()) && ours.values().eq(theirs.values())
        );
        assert!(ours.clone().into_iter().eq(theirs.clone()));
        assert!(ours.clone().into_values().eq(theirs.clone().into_values()));
        for key in &keys {
            assert_eq!(ours.remove(key), theirs.remove(key));
        }
        assert!(ours.iter().eq(&theirs));
    }
}

#[test]
fn a_set_agrees_with_a_b_tree() {
    for keys in key_lists() {
        let (mut ours, mut theirs) = (Set::new(), BTreeSet::new());
        for key in keys {
            assert_eq!(ours.insert(key), theirs.insert(key));
            assert_eq!(ours.contains(&(key + 1)), theirs.contains(&(key + 1)));
        }
        assert_eq!(ours.is_disjoint(&[5, 300].into()), theirs.is_disjoint(&[5, 300].into()));
        assert!(ours.iter().eq(&theirs) && ours.into_iter().eq(theirs));
    }
}

#[test]
fn sorting_agrees_with_the_stable_sort() {
    for keys in key_lists() {
        let (mut ours, mut theirs) = (keys.clone(), keys);
        ours.order_by_key(|key| key % 7);
        theirs.sort_by_key(|key| key % 7);
        assert_eq!(ours, theirs);
        ours.put_in_order();
        theirs.sort();
        assert_eq!(ours, theirs);
    }
}

#[test]
fn gathering_stops_at_the_first_failure() {
    let mut items = [Ok(1), Err('a'), Ok(2), Err('b')].into_iter();
    assert_eq!(items.by_ref().gather::<Result<Vec<_>, _>>(), Err('a'));
    assert_eq!(items.map(Result::ok).gather::<Option<Vec<_>>>(), None);
    let mut text = [Some('a'), Some('b')].into_iter().gather::<Option<String>>().unwrap();
    text.put_all(["cd".to_owned()]);
    assert_eq!(text, "abcd");
}
