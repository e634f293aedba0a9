//! Classes of characters that no pattern tells apart.

use super::dfa::{ClassId, class_in};

/// A partition of all characters, in which each of some sets is a union of classes.
#[derive(Default)]
pub(super) struct Alphabet {
    /// Where each run of characters of one class starts.
    pub runs: Vec<(char, ClassId)>,
    pub class_count: usize,
    /// The classes of each set, in order.
    pub members: Vec<Vec<usize>>,
}

impl Alphabet {
    pub fn class_of(&self, character: char) -> usize {
        class_in(&self.runs, character).index()
    }

    /// The coarsest partition for `sets`, each given as sorted inclusive ranges.
    pub fn new(sets: &[&[(char, char)]]) -> Self {
        let mut firsts = vec!['\0'];
        for &(first, last) in sets.iter().copied().flatten() {
            firsts.push(first);
            firsts.extend((last..=char::MAX).nth(1));
        }
        // The stable sort merges the long sorted stretches that Unicode classes bring.
        firsts.sort();
        firsts.dedup();
        let runs_of = |set: &[(char, char)]| {
            let (mut runs, mut run) = (Vec::new(), 0);
            for &(first, last) in set {
                if firsts[run] != first && firsts[run + 1] != first {
                    run += firsts[run..].partition_point(|&start| start < first);
                }
                while run < firsts.len() && firsts[run] <= last {
                    if firsts[run] >= first {
                        runs.push(run);
                    }
                    run += 1;
                }
            }
            runs
        };

        // Each set moves its part of a class to a new class. A class that moves whole leaves a gap.
        let mut classes = vec![0; firsts.len()];
        let mut moved_to = vec![0];
        for set in sets {
            let first_new = moved_to.len();
            for run in runs_of(set) {
                if moved_to[classes[run]] < first_new {
                    moved_to[classes[run]] = moved_to.len();
                    moved_to.push(0);
                }
                classes[run] = moved_to[classes[run]];
            }
        }
        let class_count = renumber(&mut classes, moved_to.len());

        let mut last_set = vec![usize::MAX; class_count];
        let members = sets.iter().enumerate().map(|(index, set)| {
            let mut members: Vec<usize> = runs_of(set).into_iter().map(|run| classes[run]).collect();
            members.retain(|&class| std::mem::replace(&mut last_set[class], index) != index);
            members
        });
        let members = members.collect();
        let runs = firsts.iter().zip(&classes).map(|(&first, &class)| (first, ClassId::new(class))).collect();
        Self { runs, class_count, members }
    }
}

/// Replaces numbers below `bound` by 0, 1, 2… in order of first appearance, and counts them.
fn renumber(numbers: &mut [usize], bound: usize) -> usize {
    let mut new = vec![None; bound];
    let mut count = 0;
    for number in numbers {
        *number = *new[*number].get_or_insert_with(|| {
            count += 1;
            count - 1
        });
    }
    count
}
