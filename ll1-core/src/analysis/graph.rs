//! Directed graphs, given as each node's list of successors. Nothing here recurses.

/// The strongly connected components, each listed after every component that it can reach (Tarjan).
pub fn components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // While a node is open: the least height on `open` that it is known to reach, counted from 1.
    let mut low = vec![UNSEEN; successors.len()];
    let (mut open, mut path, mut found) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..successors.len() {
        if low[root] != UNSEEN {
            continue;
        }
        open.push(root);
        low[root] = open.len();
        path.push((root, open.len(), 0));
        while let Some((node, height, edge)) = path.last_mut() {
            match successors[*node].get(*edge) {
                Some(&next) if low[next] == UNSEEN => {
                    open.push(next);
                    low[next] = open.len();
                    path.push((next, open.len(), 0));
                }
                Some(&next) => {
                    low[*node] = low[*node].min(low[next]);
                    *edge += 1;
                }
                None => {
                    if low[*node] == *height {
                        let component = open.split_off(*height - 1);
                        for &member in &component {
                            low[member] = DONE;
                        }
                        found.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    found
}

/// For each node, the index of its component in [`components`]: at least that of any node that it reaches.
pub fn component_indices(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut indices = vec![0; successors.len()];
    for (index, component) in components(successors).into_iter().enumerate() {
        for node in component {
            indices[node] = index;
        }
    }
    indices
}

/// Whether a component holds a cycle: it has several nodes, or one that is its own successor.
pub fn is_cycle(successors: &[Vec<usize>], component: &[usize]) -> bool {
    component.len() > 1 || successors[component[0]].contains(&component[0])
}

/// The same graph with each edge turned around.
pub fn reversed(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    for (node, successors) in successors.iter().enumerate() {
        successors.iter().for_each(|&next| predecessors[next].push(node));
    }
    predecessors
}

/// For each node, whether a path from one of `roots` leads to it.
pub fn reachable(successors: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
    reachable_from(successors, roots.into_iter().collect())
}

fn reachable_from(successors: &[Vec<usize>], mut pending: Vec<usize>) -> Vec<bool> {
    let mut reached = vec![false; successors.len()];
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut reached[node], true) {
            pending.extend_from_slice(&successors[node]);
        }
    }
    reached
}
