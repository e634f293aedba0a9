//! Where each slot ends, and how deep its value is. What no action reads of this is dead code, and goes.

use super::{Builder, Measures, Slot};
use crate::descent::cfg::{Operation, Variable};
use crate::descent::values::TypeId;
use ll1_core::RuleId;
use ll1_core::compile::{ActionKind, Item, ItemKind};

impl Builder<'_> {
    fn has_ends(&self) -> bool {
        !self.generator.model.span_bindings.is_empty()
    }

    fn has_depths(&self) -> bool {
        !self.generator.model.depths.levels.is_empty()
    }

    fn max(&mut self, numbers: Vec<Variable>) -> Variable {
        match numbers[..] {
            [only] => only,
            _ => self.value(Operation::Max, numbers, TypeId::OFFSET),
        }
    }

    pub(super) fn measures_of_token(&mut self, end: Variable) -> Measures {
        Measures {
            end: self.has_ends().then_some(end),
            depth: self.has_depths().then(|| self.max(Vec::new())),
        }
    }

    /// Right after `rule` has returned.
    pub(super) fn measures_of_call(&mut self, rule: RuleId) -> Measures {
        let is_deep = self.generator.model.depths.rules.contains(&rule);
        let depth = if is_deep { Operation::TakeDepth } else { Operation::Max };
        Measures {
            end: self.has_ends().then(|| self.end(None)),
            depth: self.has_depths().then(|| self.value(depth, Vec::new(), TypeId::OFFSET)),
        }
    }

    /// Right before `rule` returns.
    pub(super) fn give_depth(&mut self, rule: RuleId, value: Slot) {
        if self.generator.model.depths.rules.contains(&rule) {
            self.step(Operation::GiveDepth, Vec::from_iter(value.measures.depth), &[]);
        }
    }

    /// For the slot that `action` makes of `inputs`, above the slot `below`.
    pub(super) fn measures_of_action(
        &mut self,
        action: ActionKind,
        below: Option<&Slot>,
        inputs: &[Slot],
        (start, known_end): (Variable, Option<Variable>),
    ) -> Measures {
        // An empty slot that comes first moves to the start of its alternative, so 0 will do.
        let last_end = inputs.last().or(below).and_then(|slot| slot.measures.end);
        let end = self.has_ends().then(|| self.max(Vec::from_iter(last_end)));
        if !self.has_depths() {
            return Measures { end, depth: None };
        }
        let deep = inputs.iter().enumerate().filter(|&(slot, _)| self.can_be_deep(action, slot));
        let depths = deep.filter_map(|(_, slot)| slot.measures.depth).collect();
        let mut depth = self.max(depths);
        if matches!(action, ActionKind::Alternative { id, .. } if self.generator.model.depths.levels.contains(&id))
        {
            let end = self.end(known_end);
            depth = self.value(Operation::Deepen, vec![depth, start, end], TypeId::OFFSET);
        }
        Measures { end, depth: Some(depth) }
    }

    /// Whether this input of `action` may have a depth. No frame saves that of the others.
    fn can_be_deep(&self, action: ActionKind, slot: usize) -> bool {
        let (values, rules) = (&self.generator.values, &self.generator.model.depths.rules);
        let item = match action {
            ActionKind::Alternative { id, .. } => values.alternative(id).0.slots().nth(slot),
            ActionKind::Present(id)
            | ActionKind::Append(id)
            | ActionKind::Separate(id)
            | ActionKind::CloseList(id) => Some(values.item(id)),
            _ => None,
        };
        let mut is_deep = false;
        let mut note =
            |part: &Item| is_deep |= matches!(part.kind, ItemKind::Rule(rule) if rules.contains(&rule));
        item.inspect(|item| item.visit(&mut note));
        is_deep
    }
}
