//! The blocks, edges and variables that the builder adds to its graph.

use super::{Builder, Label, Scope, State};
use crate::descent::cfg::{Block, BlockId, Edge, Exit, Operation, Step, Test, Variable};
use crate::descent::values::TypeId;

impl Builder<'_> {
    pub(super) fn scope(&mut self, scope: Scope) -> usize {
        *self.scope_ids.entry(scope).or_insert_with(|| {
            self.scopes.push(scope);
            self.scopes.len() - 1
        })
    }

    /// The edge that takes `state` to a place. The first edge there makes its block.
    pub(super) fn edge(&mut self, label: Label, state: &State) -> Edge {
        let mut state = state.clone();
        self.normalize(label, &mut state);
        let arguments = state.variables().map(|variable| *variable).collect();
        let target = self.blocks.get(&label).copied().unwrap_or_else(|| {
            let parameters = self.rename_all(&mut state).into_iter().map(|(_, new)| new).collect();
            let block = self.new_block(parameters);
            self.blocks.insert(label, block);
            self.pending.push_back((label, block, state));
            block
        });
        Edge { target, arguments }
    }

    /// Gives `state` as many variables on every edge into a block. After the group in `("a" | B) "c"`, only one
    /// edge has a terminal's ends. Nothing reads them then, so any offset will do on the other.
    fn normalize(&self, label: Label, state: &mut State) {
        for slot in &mut state.slots {
            slot.ends.get_or_insert((slot.start, slot.start));
        }
        if let Label::Return(_) = label {
            state.level = None;
        }
    }

    /// Replaces every variable of `state` by a new one, and gives the pairs.
    pub(super) fn rename_all(&mut self, state: &mut State) -> Vec<(Variable, Variable)> {
        let rename_all = |variable: &mut Variable| {
            let new = self.variable(self.cfg.types[variable.0]);
            (std::mem::replace(variable, new), new)
        };
        state.variables().map(rename_all).collect()
    }

    pub(super) fn jump(&mut self, label: Label, state: &State) {
        let edge = self.edge(label, state);
        self.exit(Exit::Jump(edge));
    }

    pub(super) fn switch(&mut self, test: Test, arms: Vec<(Vec<usize>, Edge)>, otherwise: Option<Edge>) {
        self.exit(match (arms.is_empty(), otherwise) {
            (true, Some(edge)) => Exit::Jump(edge),
            (_, otherwise) => Exit::Switch { test, arms, otherwise },
        });
    }

    pub(super) fn exit(&mut self, exit: Exit) {
        self.cfg.blocks[self.current.0].exit = exit;
    }

    pub(super) fn new_block(&mut self, parameters: Vec<Variable>) -> BlockId {
        self.cfg.blocks.push(Block { parameters, ..Block::default() });
        BlockId(self.cfg.blocks.len() - 1)
    }

    pub(super) fn variable(&mut self, of: TypeId) -> Variable {
        self.cfg.types.push(of);
        Variable(self.cfg.types.len() - 1)
    }

    /// Adds a step, and gives a variable for each of its results that is not `()`.
    pub(super) fn step(
        &mut self,
        operation: Operation,
        inputs: Vec<Variable>,
        results: &[TypeId],
    ) -> Vec<Variable> {
        let results = results.iter().filter(|&&result| result != TypeId::UNIT);
        let outputs: Vec<Variable> = results.map(|&result| self.variable(result)).collect();
        self.cfg.blocks[self.current.0].steps.push(Step { operation, inputs, outputs: outputs.clone() });
        outputs
    }

    pub(super) fn value(&mut self, operation: Operation, inputs: Vec<Variable>, result: TypeId) -> Variable {
        self.step(operation, inputs, &[result])[0]
    }
}
