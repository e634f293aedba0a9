//! A set of names with scopes, as a persistent hash trie.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::fmt;

/// How many bits of the hash each level of the trie uses.
const BITS: u32 = 4;

/// A set of names with nested scopes, for a grammar's `state`. It clones in constant time.
///
/// ```
/// let mut types = ll1_runtime::Names::from_iter(["size_t"]);
/// types.open_scope();
/// types.insert("T");
/// types.remove("size_t");
/// assert!(types.contains("T") && !types.contains("size_t"));
/// types.close_scope();
/// assert!(!types.contains("T") && types.contains("size_t"));
/// ```
#[derive(Clone, Default)]
pub struct Names {
    visible: Trie,
    outer: Option<Rc<Scope>>,
}

/// What to go back to when a scope closes.
struct Scope(Names);

#[derive(Clone, Default)]
enum Trie {
    #[default]
    Empty,
    /// The names that have this hash, sorted.
    Leaf(Rc<(u64, Vec<Rc<[u8]>>)>),
    Branch(Rc<[Trie; 1 << BITS]>),
}

#[inline]
fn hash(name: &[u8]) -> u64 {
    let mix = |hash: u64, word: u64| {
        let product = u128::from(hash ^ word) * 0x9E37_79B9_7F4A_7C15;
        product as u64 ^ (product >> 64) as u64
    };
    // The last word may overlap the one before, which is faster than going byte by byte.
    let last = match (name.last_chunk(), name.first_chunk().zip(name.last_chunk())) {
        (Some(&word), _) => u64::from_le_bytes(word),
        (_, Some((&low, &high))) => {
            u64::from(u32::from_le_bytes(low)) | u64::from(u32::from_le_bytes(high)) << 32
        }
        _ => name.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    };
    let words = name.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word));
    mix(words.fold(mix(0x243F_6A88_85A3_08D3, name.len() as u64), mix), last)
}

#[inline]
fn branch(hash: u64, depth: u32) -> usize {
    (hash >> (BITS * depth)) as usize % (1 << BITS)
}

impl Names {
    /// An empty set, with no scope open.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether the name is in the set.
    #[inline]
    pub fn contains(&self, name: impl AsRef<[u8]>) -> bool {
        let (name, hash) = (name.as_ref(), hash(name.as_ref()));
        let (mut trie, mut depth) = (&self.visible, 0);
        loop {
            match trie {
                Trie::Empty => return false,
                Trie::Leaf(leaf) => return leaf.0 == hash && search(&leaf.1, name).is_ok(),
                Trie::Branch(children) => (trie, depth) = (&children[branch(hash, depth)], depth + 1),
            }
        }
    }

    /// Adds a name, until the innermost scope closes.
    pub fn insert(&mut self, name: impl AsRef<[u8]>) {
        if !self.contains(&name) {
            self.toggle(name.as_ref());
        }
    }

    /// Hides a name, until the innermost scope closes.
    pub fn remove(&mut self, name: impl AsRef<[u8]>) {
        if self.contains(&name) {
            self.toggle(name.as_ref());
        }
    }

    /// Opens a scope inside the others.
    pub fn open_scope(&mut self) {
        self.outer = Some(Rc::new(Scope(self.clone())));
    }

    /// Takes back all changes since the innermost scope was opened. With none open, it does nothing.
    pub fn close_scope(&mut self) {
        if let Some(scope) = self.outer.take() {
            *self = scope.0.clone();
        }
    }

    /// How many names are in the set. This counts them.
    fn count(trie: &Trie) -> usize {
        match trie {
            Trie::Empty => 0,
            Trie::Leaf(leaf) => leaf.1.len(),
            Trie::Branch(children) => children.iter().map(Self::count).sum(),
        }
    }

    /// Copies only the nodes on the way to the name that another set shares.
    fn toggle(&mut self, name: &[u8]) {
        let (hash, mut trie, mut depth) = (hash(name), &mut self.visible, 0);
        loop {
            match trie {
                Trie::Empty => *trie = Trie::Leaf(Rc::new((hash, Vec::new()))),
                Trie::Leaf(other) if other.0 != hash => {
                    let mut children = <[Trie; 1 << BITS]>::default();
                    children[branch(other.0, depth)] = Trie::Leaf(Rc::clone(other));
                    *trie = Trie::Branch(Rc::new(children));
                }
                Trie::Leaf(leaf) => {
                    let names = &mut Rc::make_mut(leaf).1;
                    return match search(names, name) {
                        Ok(index) => drop(names.remove(index)),
                        Err(index) => names.insert(index, name.into()),
                    };
                }
                Trie::Branch(children) => {
                    (trie, depth) = (&mut Rc::make_mut(children)[branch(hash, depth)], depth + 1);
                }
            }
        }
    }
}

#[inline]
fn search(names: &[Rc<[u8]>], name: &[u8]) -> Result<usize, usize> {
    names.binary_search_by(|other| (**other).cmp(name))
}

/// Scopes nest as deep as the input does, so they are dropped in a loop.
impl Drop for Scope {
    fn drop(&mut self) {
        let mut outer = self.0.outer.take();
        while let Some(mut scope) = outer.and_then(Rc::into_inner) {
            outer = scope.0.outer.take();
        }
    }
}

impl<Name: AsRef<[u8]>> FromIterator<Name> for Names {
    fn from_iter<T: IntoIterator<Item = Name>>(names: T) -> Self {
        let mut set = Self::new();
        names.into_iter().for_each(|name| set.insert(name));
        set
    }
}

impl fmt::Debug for Names {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Names").field("count", &Self::count(&self.visible)).finish_non_exhaustive()
    }
}
