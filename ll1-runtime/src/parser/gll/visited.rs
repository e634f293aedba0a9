//! What has been expanded for the current token: a hash table that is emptied in constant time.

use alloc::vec::Vec;

pub(super) type Key = (u64, u64);

#[derive(Clone, Copy, Default)]
struct Slot {
    key: Key,
    /// It is in use if this is the table's `round`.
    round: u32,
    value: u32,
}

#[derive(Default)]
pub(super) struct Visited {
    /// A power of two of them, at most half in use.
    slots: Vec<Slot>,
    used: usize,
    round: u32,
}

impl Visited {
    const LEAST_SLOTS: usize = 64;

    pub fn clear(&mut self) {
        (self.round, self.used) = (self.round.wrapping_add(1), 0);
        if self.round == 0 {
            *self = Self { round: 1, ..Self::default() };
        }
    }

    /// The slot of `key`, or the free one where it belongs.
    #[inline]
    fn find(&mut self, key: Key) -> &mut Slot {
        let hash = (key.0 ^ key.1.rotate_left(23)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mut index = (hash >> (u64::BITS - self.slots.len().trailing_zeros())) as usize;
        while self.slots[index].round == self.round && self.slots[index].key != key {
            index = (index + 1) & (self.slots.len() - 1);
        }
        &mut self.slots[index]
    }

    /// The value of `key`. If it has none, it gets `value`.
    #[inline]
    pub fn get_or_insert(&mut self, key: Key, value: u32) -> Option<u32> {
        if 2 * self.used >= self.slots.len() {
            self.grow();
        }
        let (round, slot) = (self.round, self.find(key));
        if slot.round == round {
            return Some(slot.value);
        }
        *slot = Slot { key, round, value };
        self.used += 1;
        None
    }

    #[cold]
    fn grow(&mut self) {
        let larger = alloc::vec![Slot::default(); Self::LEAST_SLOTS.max(2 * self.slots.len())];
        self.used = 0;
        for slot in core::mem::replace(&mut self.slots, larger) {
            if slot.round == self.round {
                self.get_or_insert(slot.key, slot.value);
            }
        }
    }
}
