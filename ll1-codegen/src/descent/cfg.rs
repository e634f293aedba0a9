//! A function as a control-flow graph in SSA form, with block parameters for phi nodes.
//!
//! As built, a block takes every pending value and offset as a parameter. The two passes here remove the
//! ones that are never read and the ones that never change, so a grammar pays only for what it uses.

use super::values::TypeId;
use ll1_core::compile::{ActionKind, ValidSetId};
use ll1_core::{ActionId, RuleId, TerminalId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct BlockId(pub usize);

#[derive(Default)]
pub struct Cfg {
    /// The first is where the function starts.
    pub blocks: Vec<Block>,
    /// By `Variable`.
    pub types: Vec<TypeId>,
    pub sites: Vec<Site>,
}

#[derive(Default)]
pub struct Block {
    pub parameters: Vec<Variable>,
    pub steps: Vec<Step>,
    pub exit: Exit,
}

pub struct Step {
    pub operation: Operation,
    pub inputs: Vec<Variable>,
    pub outputs: Vec<Variable>,
}

#[derive(Clone, Copy)]
pub enum Operation {
    /// Gives the offset of the next token.
    Offset,
    /// Gives the end of the last token matched.
    LastEnd,
    /// Starts one of the user's rules. An empty rule that comes first in it has its place at the next token.
    Open(RuleId),
    /// Gives this level, or else the one that the function was called with.
    Level(Option<u16>),
    /// Gives the text between two offsets.
    Text,
    /// Gives `Some` of its input, or of `()`.
    Present,
    /// Moves past a terminal or, if `is_soft`, one of its keywords. Gives its end, and the token itself if that has a payload.
    Match { terminal: TerminalId, valid_set: ValidSetId, is_certain: bool, is_soft: bool },
    /// Takes the values that the action uses. If it needs a span, then its start and end, and those of each item that it
    /// names with `@`.
    Reduce(ActionKind),
    /// Gives the greatest of its inputs, or 0.
    Max,
    /// Takes a depth, a start and an end. Gives the depth of the value there, which is one more, or fails.
    Deepen,
    /// Takes the depth of the value that a rule is about to give.
    GiveDepth,
    /// Gives that depth.
    TakeDepth,
    /// Gives the height of the stack of this type, on which a list is about to grow.
    ListStart(TypeId),
    /// Pushes an element on the stack of this type.
    Append(TypeId),
    /// Gives the list that has grown above a height.
    Collect(TypeId),
    /// Calls another function, inside this many further levels of nesting.
    Call { rule: RuleId, levels: usize },
    /// Fails unless this many further levels of nesting are allowed.
    CheckDepth(usize),
    /// Fails if a non-associative operator of this level comes next. If `tail` has open cells, it takes the level that
    /// the rule runs at, and has the address of this check in the table.
    CheckNonAssoc { tail: RuleId, level: u16, address: Option<u32> },
    /// Takes the level that the rule runs at, and lets GLL choose the next token if several match in this valid-token
    /// set. The table-driven parser would go on at this address.
    ChooseToken { address: u32, valid_set: ValidSetId },
    /// Fails unless the next token passes this one of the grammar's tests.
    Test(ActionId),
    /// Takes the level that the rule runs at, and notes for GLL a call that returns to this address in the table.
    PushReturn(u32),
    /// That call has returned.
    PopReturn,
    /// Pushes the frame of this site, with the values that it saves.
    Save(usize),
    /// Pushes the frame that makes the function return.
    SaveExit,
    /// Gives the value that a rule of another part has left.
    Receive(RuleId),
    /// Pops a frame, and gives it.
    PopFrame,
    /// Takes the frame of this site, and brings back the values that it saved.
    Restore(usize),
}

impl Operation {
    fn is_pure(self) -> bool {
        matches!(
            self,
            Self::Offset
                | Self::LastEnd
                | Self::Level(_)
                | Self::Text
                | Self::Present
                | Self::ListStart(_)
                | Self::Max
                | Self::TakeDepth
        )
    }
}

/// A call that pushes a frame.
pub struct Site {
    /// Each variable that outlasts the call, with the one that holds its value afterwards.
    pub saved: Vec<(Variable, Variable)>,
    /// The levels of nesting that the call lies in.
    pub levels: usize,
}

pub struct Edge {
    pub target: BlockId,
    pub arguments: Vec<Variable>,
}

#[derive(Default)]
pub enum Exit {
    #[default]
    Fail,
    Jump(Edge),
    /// Takes the edge for the value of the test. With no edge for that, it fails.
    Switch {
        test: Test,
        arms: Vec<(Vec<usize>, Edge)>,
        otherwise: Option<Edge>,
    },
    /// Returns from the function, which was entered for this rule.
    Finish(RuleId, Option<Variable>),
    /// Leaves the function to call a rule of another part, at a level.
    Transfer(RuleId, u16),
}

#[derive(Clone, Copy)]
pub enum Test {
    /// The kind of the next token.
    Kind,
    /// The alternative that this rule chooses by looking further. If it has open cells, the variable is its level.
    Alternative(RuleId, Option<Variable>),
    /// The site of a frame.
    Site(Variable),
    /// 1 if the variable is at most this level, else 0.
    MinPrecedence(Variable, u16),
    /// Which of its entries the function was called for.
    Entry,
}

impl Exit {
    pub fn edges(&self) -> Vec<&Edge> {
        match self {
            Self::Fail | Self::Finish(..) | Self::Transfer(..) => Vec::new(),
            Self::Jump(edge) => vec![edge],
            Self::Switch { arms, otherwise, .. } => {
                arms.iter().map(|(_, edge)| edge).chain(otherwise).collect()
            }
        }
    }

    fn edges_mut(&mut self) -> Vec<&mut Edge> {
        match self {
            Self::Fail | Self::Finish(..) | Self::Transfer(..) => Vec::new(),
            Self::Jump(edge) => vec![edge],
            Self::Switch { arms, otherwise, .. } => {
                arms.iter_mut().map(|(_, edge)| edge).chain(otherwise).collect()
            }
        }
    }

    /// The variable that the exit itself reads.
    fn operand(&mut self) -> Option<&mut Variable> {
        match self {
            Self::Finish(_, value) => value.as_mut(),
            Self::Switch { test: Test::Alternative(_, level), .. } => level.as_mut(),
            Self::Switch { test: Test::Site(variable) | Test::MinPrecedence(variable, _), .. } => {
                Some(variable)
            }
            _ => None,
        }
    }
}

impl Cfg {
    pub fn successors(&self) -> Vec<Vec<usize>> {
        self.blocks
            .iter()
            .map(|block| block.exit.edges().iter().map(|edge| edge.target.0).collect())
            .collect()
    }

    /// Removes the parameters, saved values and pure steps that nothing reads.
    pub fn eliminate_dead_code(&mut self) {
        let mut sources = self.arguments_by_parameter();
        let mut roots = Vec::new();
        for block in &mut self.blocks {
            roots.extend(block.exit.operand().map(|variable| variable.0));
            for step in &block.steps {
                let inputs = step.inputs.iter().map(|input| input.0);
                if step.operation.is_pure() {
                    sources[step.outputs[0].0].extend(inputs)
                } else {
                    roots.extend(inputs)
                }
            }
        }
        for (before, after) in self.sites.iter().flat_map(|site| &site.saved) {
            sources[after.0].push(before.0);
        }
        let is_read = ll1_core::graph::reachable(&sources, roots);
        for site in &mut self.sites {
            site.saved.retain(|(_, after)| is_read[after.0]);
        }
        for block in &mut self.blocks {
            block.steps.retain(|step| !step.operation.is_pure() || is_read[step.outputs[0].0]);
        }
        self.retain_parameters(|parameter| is_read[parameter.0]);
    }

    /// Replaces each parameter that only ever gets one value by that value.
    ///
    /// A block that `is_dispatch_target` keeps its own, since no variable from outside is in scope there.
    pub fn remove_trivial_phis(&mut self, is_dispatch_target: impl Fn(BlockId) -> bool) {
        let sources = self.arguments_by_parameter();
        let mut same: Vec<usize> = (0..self.types.len()).collect();
        let resolve = |same: &[usize], mut variable: usize| {
            while same[variable] != variable {
                variable = same[variable];
            }
            variable
        };
        let plain = self.blocks.iter().enumerate().filter(|(index, _)| !is_dispatch_target(BlockId(*index)));
        let mut open: Vec<usize> = plain.flat_map(|(_, block)| &block.parameters).map(|it| it.0).collect();
        loop {
            let before = open.len();
            open.retain(|&parameter| {
                let mut others =
                    sources[parameter].iter().map(|&it| resolve(&same, it)).filter(|&it| it != parameter);
                let only = others.next().filter(|&first| others.all(|other| other == first));
                only.inspect(|&only| same[parameter] = only).is_none()
            });
            if open.len() == before {
                break;
            }
        }
        self.retain_parameters(|parameter| same[parameter.0] == parameter.0);
        let rename = |variable: &mut Variable| variable.0 = resolve(&same, variable.0);
        for (before, _) in self.sites.iter_mut().flat_map(|site| &mut site.saved) {
            rename(before);
        }
        for block in &mut self.blocks {
            block.steps.iter_mut().flat_map(|step| &mut step.inputs).for_each(rename);
            block.exit.edges_mut().into_iter().flat_map(|edge| &mut edge.arguments).for_each(rename);
            block.exit.operand().map(rename);
        }
    }

    fn arguments_by_parameter(&self) -> Vec<Vec<usize>> {
        let mut arguments = vec![Vec::new(); self.types.len()];
        for edge in self.blocks.iter().flat_map(|block| block.exit.edges()) {
            for (parameter, argument) in self.blocks[edge.target.0].parameters.iter().zip(&edge.arguments) {
                arguments[parameter.0].push(argument.0);
            }
        }
        arguments
    }

    fn retain_parameters(&mut self, keep: impl Fn(Variable) -> bool) {
        let kept: Vec<Vec<bool>> =
            self.blocks.iter().map(|block| block.parameters.iter().map(|&it| keep(it)).collect()).collect();
        for block in &mut self.blocks {
            block.parameters.retain(|&parameter| keep(parameter));
            for edge in block.exit.edges_mut() {
                let mut kept = kept[edge.target.0].iter();
                edge.arguments.retain(|_| kept.next() == Some(&true));
            }
        }
    }
}
