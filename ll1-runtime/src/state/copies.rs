//! The copies of the user's state. A `do` changes one in place, unless something is known to come back to it.

use super::{Holder, UserState};
use crate::format::{Capture, Effect};
use crate::stacks::{StackId, Stacks};
use crate::{Input, Span};
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;

/// More copies than this are dropped, the least recently used first.
const MAX_COPIES: usize = 32;

/// The code of a grammar with `state: S`. Its `Terminal` implements this.
#[diagnostic::on_unimplemented(message = "the grammar declares no `state` of the type `{S}`")]
pub trait StateCode<'input, S, I: ?Sized> {
    /// Clones the state. It is the grammar's, so that rustc blames a missing `Clone` on the declaration.
    fn copy(state: &S) -> S;

    /// Runs the `do` with this number.
    fn run(id: u16, state: &mut S, text: &'input I);

    /// Runs the `if` of the token of this kind.
    fn admits(kind: u16, state: &S, text: &'input I) -> bool;

    /// Runs the `until` of the token of this kind.
    fn length(kind: u16, state: &S, rest: &'input I) -> Option<usize>;
}

/// A `do` that has run.
#[derive(Clone, Copy, PartialEq)]
struct Event {
    /// None if it only notes where an item starts.
    id: Option<u16>,
    text: Span,
    /// The history before the innermost such note that no `do` has used yet, and the offset that it notes.
    item: (StackId, usize),
}

/// What is known of a history.
#[derive(Clone, Copy, Default)]
struct Usage {
    has_copy: bool,
    /// Whether its copy was once changed in place.
    was_left: bool,
    /// Whether it was needed again after that.
    is_shared: bool,
}

struct Copies<S> {
    histories: Stacks<Event>,
    /// By history.
    usage: Vec<Usage>,
    /// The one that was used last comes last.
    kept: Vec<(StackId, S)>,
    /// By `Holder`.
    held: [StackId; 2],
    /// Scratch space for the histories to run again.
    path: Vec<StackId>,
}

/// The user's state during one parse. `C` has the grammar's code.
pub struct State<'input, C, S, I: ?Sized> {
    input: &'input I,
    copies: RefCell<Copies<S>>,
    code: core::marker::PhantomData<fn() -> C>,
}

impl<'input, C: StateCode<'input, S, I>, S, I: Input + ?Sized> State<'input, C, S, I> {
    /// Takes the first state.
    pub fn new(input: &'input I, first: S) -> Self {
        let copies = Copies {
            histories: Stacks::new(Event { id: None, text: Span::default(), item: (StackId::FIRST, 0) }),
            usage: vec![Usage { has_copy: true, ..Usage::default() }, Usage::default()],
            kept: vec![(StackId::FIRST, first)],
            held: [StackId::FIRST; 2],
            path: Vec::new(),
        };
        Self { input, copies: RefCell::new(copies), code: core::marker::PhantomData }
    }

    #[inline]
    fn at<'c>(&self, copies: &'c mut Copies<S>, history: StackId) -> &'c S {
        if copies.kept[copies.kept.len() - 1].0 != history {
            self.move_to(copies, history);
        }
        &copies.kept[copies.kept.len() - 1].1
    }

    /// Makes the last copy that of `target`, from the nearest one in its past.
    fn move_to(&self, copies: &mut Copies<S>, target: StackId) {
        let Copies { histories, usage, kept, held, path } = copies;
        let mut at = target;
        while !usage[at.index()].has_copy {
            path.push(at);
            at = histories.pop(at);
        }
        let place = kept.iter().rposition(|copy| copy.0 == at).expect("`has_copy` is kept in step");
        let goes_back = place + 1 < kept.len() && at != target;
        usage[target.index()].is_shared |= goes_back && usage[target.index()].was_left;
        kept[place..].rotate_left(1);
        let is_held = |history| history == StackId::FIRST || held.contains(&history);
        while let Some(next) = path.pop() {
            let (left, last) = (&mut usage[at.index()], kept.len() - 1);
            (left.has_copy, left.was_left) = (left.has_copy && left.is_shared || is_held(at), true);
            if left.has_copy {
                kept.push((at, C::copy(&kept[last].1)));
            }
            let (history, state) = kept.last_mut().expect("the first state is always kept");
            if let Event { id: Some(id), text, .. } = histories.top(next) {
                C::run(id, state, self.input.part(text.range()));
            }
            (*history, at) = (next, next);
        }
        usage[target.index()].has_copy = true;
        while kept.len() > MAX_COPIES {
            let oldest = kept.iter().position(|copy| !is_held(copy.0)).unwrap_or(0);
            usage[kept.remove(oldest).0.index()].has_copy = false;
        }
    }
}

impl<'input, C: StateCode<'input, S, I>, S, I: Input + ?Sized> UserState for State<'input, C, S, I> {
    fn after(&self, history: StackId, Effect { id, capture }: Effect, last: Span, next: usize) -> StackId {
        let copies = &mut *self.copies.borrow_mut();
        let item @ (before_item, start) = copies.histories.top(history).item;
        let event = match capture {
            Capture::Nothing => Event { id: Some(id), text: Span::default(), item },
            Capture::Token => Event { id: Some(id), text: last, item },
            Capture::ItemStart => Event { id: None, text: Span::default(), item: (history, next) },
            Capture::Item => {
                let (text, item) =
                    (Span::new(start, last.end.max(start)), copies.histories.top(before_item).item);
                Event { id: Some(id), text, item }
            }
        };
        let after = copies.histories.push(history, event);
        if after.index() == copies.usage.len() {
            copies.usage.push(Usage::default());
            // The first step finds out if others go on from the same history.
            self.at(copies, history);
            self.at(copies, after);
        }
        after
    }

    fn admits(&self, history: StackId, kind: u16, text: Span) -> bool {
        C::admits(kind, self.at(&mut self.copies.borrow_mut(), history), self.input.part(text.range()))
    }

    fn length(&self, history: StackId, kind: u16, start: usize) -> Option<usize> {
        let rest = self.input.part(start..self.input.raw().len());
        C::length(kind, self.at(&mut self.copies.borrow_mut(), history), rest)
    }

    fn hold(&self, holder: Holder, history: StackId) {
        let copies = &mut *self.copies.borrow_mut();
        copies.held[holder as usize] = history;
        if !copies.usage[history.index()].has_copy {
            self.move_to(copies, history);
        }
    }
}
