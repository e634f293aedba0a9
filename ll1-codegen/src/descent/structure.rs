//! How a control-flow graph fits into Rust, which has no `goto`.
//!
//! A jump back to a node that dominates it is a `continue`. A jump forward is a `break` out of a block
//! that ends just before its target, or the target's code itself if nothing else leads there. Any other
//! jump sets a number and goes round one outer `match`; it leads to a *dispatch target*.

/// How many merges may wait inside one node, since each is a block around the others.
const MAX_MERGES: usize = 64;

/// How deep code may nest, where a statement in a row counts 1. rustc recurses on both.
const MAX_DEPTH: usize = 600;
const NESTING_COST: usize = 4;

/// How a jump is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Jump {
    Inline,
    Break,
    Continue,
    Dispatch,
}

/// Node 0 is the start. The `match` that leads to the dispatch targets is a further node, the root.
pub struct Structure {
    /// Each node's place in an order where only jumps back go down; the root's is 0.
    rank: Vec<usize>,
    dominator: Vec<usize>,
    is_dispatch_target: Vec<bool>,
    /// Whether even forward jumps to it go through the root, to keep the code shallow.
    is_cut: Vec<bool>,
    is_loop: Vec<bool>,
    forward_edges: Vec<usize>,
    merges: Vec<Vec<usize>>,
}

impl Structure {
    pub fn new(successors: &[Vec<usize>]) -> Self {
        let (order, count) = (reverse_postorder(successors), successors.len() + 1);
        let mut structure = Self {
            rank: vec![0; count],
            dominator: Vec::new(),
            is_dispatch_target: vec![false; count],
            is_cut: vec![false; count],
            is_loop: vec![false; count],
            forward_edges: Vec::new(),
            merges: Vec::new(),
        };
        for (index, &node) in order.iter().enumerate() {
            structure.rank[node] = index + 1;
        }
        let edges = || order.iter().flat_map(|&from| successors[from].iter().map(move |&to| (from, to)));
        // A new dispatch target changes the dominators, which can make further dispatch targets.
        loop {
            structure.find_dominators(&order, successors);
            let new_targets: Vec<usize> = edges()
                .filter(|&(from, to)| {
                    !structure.is_dispatch_target[to] && structure.jump(from, to) == Jump::Dispatch
                })
                .map(|(_, to)| to)
                .collect();
            for &target in &new_targets {
                structure.is_dispatch_target[target] = true;
            }
            if new_targets.is_empty() && !structure.cut_deep_nodes(&order) {
                break;
            }
        }
        for (from, to) in edges() {
            structure.is_loop[to] |= structure.jump(from, to) == Jump::Continue;
        }
        structure
    }

    pub fn root(&self) -> usize {
        self.rank.len() - 1
    }

    pub fn is_dispatch_target(&self, node: usize) -> bool {
        self.is_dispatch_target[node]
    }

    pub fn is_loop(&self, node: usize) -> bool {
        self.is_loop[node]
    }

    /// The nodes with several ways in that follow this one's own code, in order.
    pub fn merges(&self, node: usize) -> &[usize] {
        &self.merges[node]
    }

    pub fn jump(&self, from: usize, to: usize) -> Jump {
        if self.rank[to] <= self.rank[from] {
            if self.common_dominator(from, to) == to { Jump::Continue } else { Jump::Dispatch }
        } else if self.is_cut[to] && from != self.root() {
            Jump::Dispatch
        } else if self.forward_edges[to] > 1 {
            Jump::Break
        } else {
            Jump::Inline
        }
    }

    fn find_dominators(&mut self, order: &[usize], successors: &[Vec<usize>]) {
        let root = self.root();
        self.dominator = vec![root; root + 1];
        self.forward_edges =
            (0..=root).map(|node| usize::from(node == 0 || self.is_dispatch_target[node])).collect();
        self.merges = vec![Vec::new(); root + 1];
        for &from in order {
            if self.forward_edges[from] > 1 {
                self.merges[self.dominator[from]].push(from);
            }
            for &to in &successors[from] {
                if self.rank[to] > self.rank[from] && !self.is_cut[to] {
                    let is_first = self.forward_edges[to] == 0;
                    self.dominator[to] =
                        if is_first { from } else { self.common_dominator(from, self.dominator[to]) };
                    self.forward_edges[to] += 1;
                }
            }
        }
    }

    fn common_dominator(&self, mut left: usize, mut right: usize) -> usize {
        while left != right {
            let lower = if self.rank[left] > self.rank[right] { &mut left } else { &mut right };
            *lower = self.dominator[*lower];
        }
        left
    }

    /// Tells whether it cut any.
    fn cut_deep_nodes(&mut self, order: &[usize]) -> bool {
        let mut depths = vec![0; self.rank.len()];
        let mut has_cut = false;
        for &node in order {
            let parent = self.dominator[node];
            let merges = self.merges[parent].len();
            let is_merge = self.forward_edges[node] > 1;
            let nesting = if is_merge { merges / 2 } else { merges + 1 };
            depths[node] = depths[parent] + 1 + NESTING_COST * nesting.min(MAX_MERGES);
            if !self.is_cut[node] && (depths[node] > MAX_DEPTH || (is_merge && merges > MAX_MERGES)) {
                (self.is_cut[node], self.is_dispatch_target[node], depths[node], has_cut) =
                    (true, true, 0, true);
            }
        }
        has_cut
    }
}

pub fn reverse_postorder(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut is_seen = vec![false; successors.len()];
    is_seen[0] = true;
    let (mut path, mut order) = (vec![(0, successors[0].iter())], Vec::new());
    while let Some((node, rest)) = path.last_mut() {
        match rest.find(|&&next| !is_seen[next]) {
            Some(&next) => {
                is_seen[next] = true;
                path.push((next, successors[next].iter()));
            }
            None => {
                order.push(*node);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_loop_with_one_way_in_needs_no_hub() {
        let structure = Structure::new(&[vec![1], vec![2, 3], vec![3], vec![1, 4], vec![]]);
        assert!((0..5).all(|node| !structure.is_dispatch_target(node)));
        assert!(structure.jump(3, 1) == Jump::Continue && structure.jump(2, 3) == Jump::Break);
    }

    #[test]
    fn a_loop_with_two_ways_in_gets_one() {
        let structure = Structure::new(&[vec![1, 2], vec![2], vec![1]]);
        assert_eq!((0..3).filter(|&node| structure.is_dispatch_target(node)).count(), 1);
    }
}
