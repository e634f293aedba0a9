//! Builds a tree, and notes the cuts of its long lists.
//!
//! It knows no list by its rule. To it, a list is any stretch in which the parser calls again and again at one height,
//! takes no frame from below, and makes no node that starts below.

use super::lists::{Cut, Height, List, Lists};
use crate::Token;
use crate::format::{Call, NONE, ParseTable, RawRule, RawSymbol};
use crate::parser::{Consumer, Frame, Guessing, Listener, Machine, Parser};
use crate::recovery::{Output, Slots, abandon};
use crate::source::Position;
use crate::tree::TreeBuilder;
use alloc::vec::Vec;

/// The fewest tokens between two cuts, and so about what an edit costs.
const STRIDE: usize = 48;

/// For each token, this many frames may be kept. Without a limit, deep nesting would take quadratic memory.
const FRAMES_PER_TOKEN: usize = 4;

/// A [`Cut`], as far as it is known when the parser is there.
#[derive(Clone, Copy)]
struct Place {
    /// How many tokens are matched.
    count: usize,
    position: Position,
    top: Frame,
    valid_set: u16,
    nodes: usize,
    /// Whether a decision on the next token has looked past it.
    has_peeked: bool,
}

/// The last offset that has been looked at when a token is read, and when it is matched.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub read: usize,
    pub matched: usize,
}

/// A list that may go on.
struct Open {
    height: Height,
    /// Its first place, or the last that is kept.
    kept: Place,
    latest: Place,
    /// Its index in `long`, once it is long enough.
    index: Option<usize>,
}

/// Where the parser stands to the old cuts that it may come to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Progress {
    /// It has yet to come to the first.
    Waiting,
    Reading,
    Arrived,
    /// The list in which it has started is over, or a repair has changed what led there.
    Left,
}

pub(super) struct Recorder<'a> {
    table: &'a ParseTable<'a>,
    pub builder: TreeBuilder<'a>,
    height: Height,
    /// How many nodes were finished before it started, and how many of its own will not stay.
    earlier_nodes: usize,
    hidden_nodes: usize,
    open: Vec<Open>,
    long: Vec<(Vec<Frame>, usize, Vec<Place>)>,
    kept_frames: usize,
    /// For each token so far.
    pub reaches: Vec<Reach>,
    /// The position before the next token, unless GLL has already chosen that.
    pub position: Option<Position>,
    /// The cut at which it starts, if it builds a part.
    start: Option<&'a Cut>,
    /// The token that the parser is at, and the end of the last.
    next: Token,
    matched_until: usize,
    /// The top frame and the valid-token set of the old cut at `position`, if there is one.
    pub goal: Option<(Frame, u16)>,
    pub progress: Progress,
}

impl<'a> Recorder<'a> {
    pub fn new(table: &'a ParseTable<'a>, builder: TreeBuilder<'a>) -> Self {
        Self {
            table,
            builder,
            height: Height { frames: 0, slots: 0 },
            earlier_nodes: 0,
            hidden_nodes: 0,
            open: Vec::new(),
            long: Vec::new(),
            kept_frames: 0,
            reaches: Vec::new(),
            position: None,
            start: None,
            next: Token::default(),
            matched_until: 0,
            goal: None,
            progress: Progress::Reading,
        }
    }

    /// Starts once the parser comes to a cut of `list`. If that is to be noted again, it must have this position.
    pub fn start_at(&mut self, list: &List, cut: &'a Cut, position: Position) {
        let Cut { top, valid_set, nodes, .. } = *cut;
        let place = Place { count: 0, position, top, valid_set, nodes, has_peeked: false };
        (self.height, self.earlier_nodes) = (list.height(), cut.nodes);
        (self.start, self.progress) = (Some(cut), Progress::Waiting);
        self.open.push(Open { height: self.height, kept: place, latest: place, index: Some(0) });
        self.long.push((Vec::new(), list.slots, alloc::vec![place]));
        self.builder.start_part(cut.offset);
    }

    /// The builder, and the long lists. If it has started in one, that is the first.
    pub fn finish(mut self, parser: &Parser<'_>) -> (TreeBuilder<'a>, Lists) {
        self.close(|_| true);
        let cut = |Place { count, position, top, valid_set, nodes, has_peeked }| {
            let (layout, Reach { read, matched }) =
                (parser.tokens.source.save(position.layout)?, self.reaches[count]);
            let reach = if has_peeked { matched } else { read };
            Some(Cut { offset: position.offset, top, valid_set, layout, nodes, reach })
        };
        let lists = self.long.into_iter().map(|(frames, slots, places)| List {
            frames,
            slots,
            cuts: places.into_iter().filter_map(cut).collect(),
        });
        let all = lists.filter(|list| !list.cuts.is_empty()).collect();
        (self.builder, Lists { all, has_guessed: parser.machine.guessing == Guessing::Done })
    }

    /// Ends the innermost lists for as long as they are `over`, each with a cut at its last place.
    fn close(&mut self, is_over: impl Fn(Height) -> bool) {
        while let Some(Open { kept, latest, index, .. }) = self.open.pop_if(|open| is_over(open.height)) {
            if let Some(index) = index.filter(|_| latest.count > kept.count) {
                self.long[index].2.push(latest);
            }
        }
        if self.start.is_some() && self.open.is_empty() {
            self.progress = Progress::Left;
        }
    }

    /// The builder, unless the moves are past its part.
    fn building(&mut self) -> Option<&mut TreeBuilder<'a>> {
        (self.progress == Progress::Reading).then_some(&mut self.builder)
    }

    /// The same for a move that pushes a slot.
    fn pushing(&mut self) -> Option<&mut TreeBuilder<'a>> {
        self.height.slots += usize::from(self.progress == Progress::Reading);
        self.building()
    }

    /// The same for a repair, which no decision before the part may have looked at.
    fn repairing(&mut self) -> Option<&mut TreeBuilder<'a>> {
        if self.start.is_some_and(|start| self.matched_until <= start.reach) {
            self.progress = Progress::Left;
        }
        self.building()
    }

    /// The cut at which it starts, if the parser is at the token after that.
    fn start_before_next(&self) -> Option<&'a Cut> {
        let is_next = |cut: &&Cut| cut.offset <= self.next.start && self.next.start < self.next.end;
        self.start.filter(|_| self.progress == Progress::Waiting).filter(is_next)
    }

    fn note(&mut self, machine: &Machine, place: Place) {
        let (height, is_outermost) = (self.height, self.open.len() == 1);
        let Some(open) = self.open.last_mut().filter(|open| open.height == height) else {
            return self.open.push(Open { height, kept: place, latest: place, index: None });
        };
        if is_outermost && self.goal == Some((place.top, place.valid_set)) {
            (open.kept, self.progress) = (place, Progress::Arrived);
            return self.long[0].2.push(place);
        }
        if place.count == open.latest.count {
            return;
        }
        open.latest = place;
        if place.count < open.kept.count + STRIDE {
            return;
        }
        if open.index.is_none() && self.kept_frames + height.frames <= FRAMES_PER_TOKEN * place.count {
            // Each GLL has a graph of its own.
            let frames = machine.frames.iter().map(|frame| Frame::new(frame.address, frame.level));
            (open.index, self.kept_frames) = (Some(self.long.len()), self.kept_frames + height.frames);
            self.long.push((frames.collect(), height.slots, alloc::vec![open.kept]));
        }
        if let Some(index) = open.index {
            self.long[index].2.push(place);
            open.kept = place;
        }
    }
}

impl Listener for Recorder<'_> {
    fn look(&mut self, token: Token) {
        self.next = token;
    }

    fn enter(&mut self, machine: &Machine, top: Frame) {
        if self.start_before_next().is_some_and(|cut| cut.top == top)
            && machine.frames.len() == self.height.frames
        {
            self.progress = Progress::Reading;
        }
        let Some(position) = self.position.filter(|_| machine.planned.is_empty()) else { return };
        let height = self.height;
        if self.progress == Progress::Reading {
            self.close(|open| open > height);
        }
        if self.progress == Progress::Reading {
            let nodes = self.earlier_nodes + self.builder.node_count() - self.hidden_nodes;
            let (count, &Machine { valid_set, has_peeked, .. }) = (self.reaches.len(), machine);
            self.note(machine, Place { count, position, top, valid_set, nodes, has_peeked });
        }
    }

    fn predict(&mut self, call: Call, _: u16) {
        self.height.frames += usize::from(self.progress == Progress::Reading && !call.has(Call::IS_LAST));
    }

    fn match_end(&mut self) {
        self.pushing().into_iter().for_each(TreeBuilder::match_end);
    }

    fn resume(&mut self) {
        if self.progress == Progress::Reading {
            self.height.frames -= 1;
            let frames = self.height.frames;
            self.close(|open| open.frames > frames);
        }
    }

    fn act(&mut self, id: u32) {
        if self.progress != Progress::Reading {
            return;
        }
        let action = self.table.action(id);
        let lowest = self.height.slots - usize::from(action.inputs) - usize::from(action.delay);
        // An item joins the slot of its list, which is the one below.
        let only_merges = action.rule == NONE && action.as_name().is_none() && action.delay == 0;
        self.close(|open| open.slots > lowest + usize::from(only_merges));
        self.height.slots = self.height.slots + 1 - usize::from(action.inputs);
        self.hidden_nodes +=
            usize::from(action.rule != NONE && self.table.rule(action.rule).has(RawRule::HIDDEN));
        self.building().into_iter().for_each(|builder| builder.act(id));
    }
}

impl Consumer for Recorder<'_> {
    fn set_valid_set(&mut self, valid_set: u16) {
        self.builder.set_valid_set(valid_set);
    }

    fn token(&mut self, token: Token, index: usize) {
        if self.start_before_next().is_some() {
            self.progress = Progress::Left;
        }
        self.matched_until = token.end;
        self.pushing().into_iter().for_each(|builder| builder.token(token, index));
    }

    fn insert(&mut self, terminal: u16) {
        self.push_missing(RawSymbol::Terminal(terminal));
    }

    fn skipped_until(&mut self, end: usize) {
        self.building().into_iter().for_each(|builder| builder.skipped_until(end));
    }
}

impl Output for Recorder<'_> {
    fn skip(&mut self, token: Token) {
        self.repairing().into_iter().for_each(|builder| builder.skip(token));
    }

    fn pop(&mut self, symbol: RawSymbol) {
        self.repairing();
        abandon(self.table, symbol, self);
    }
}

impl Slots for Recorder<'_> {
    fn push_missing(&mut self, symbol: RawSymbol) {
        self.repairing();
        self.pushing().into_iter().for_each(|builder| builder.push_missing(symbol));
    }
}
