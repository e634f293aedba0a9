//! `#[no_skip]`: puts `GLUED` between the symbols of a rule and of its helpers.
//!
//! A gap counts only between two tokens of the rule. So a production has an *anchor*, its first symbol that cannot be
//! empty. Whatever stands before that is glued to what follows it, and the rest to what precedes it:
//!
//! ```text
//! "-"? INT ("." INT)*     ("-" GLUED)? INT (GLUED "." GLUED INT)*
//! INT Unit                INT (GLUED Unit | !GLUED Empty)           Empty is `Unit` with only its empty productions
//! ```

use super::{Draft, Lowered, Lowering, Source};
use crate::compile::{ActionKind, Condition, ItemId, RoleKind, Test};
use crate::{RuleId, Symbol};
use std::collections::BTreeMap;

/// What is asked of the tokens of a symbol.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Demand {
    /// They are glued to each other.
    Between,
    /// The first is also glued to the token before.
    Before,
    /// The last is also glued to the next token.
    After,
    /// There are none.
    Empty,
}

struct Gluer<'a, 'spec> {
    lowering: &'a mut Lowering<'spec>,
    /// The scheme before any rule was glued.
    plain: &'a Lowered,
    nullable: &'a [bool],
    /// What each rule of `plain` has become under a demand.
    variants: BTreeMap<(RuleId, Demand), RuleId>,
    pending: Vec<(RuleId, Demand)>,
}

impl Lowering<'_> {
    pub(super) fn glue_marked_rules(&mut self) {
        let marked =
            self.lowered.scheme.grammar.rules().zip(&self.spec.rules).filter(|(_, rule)| rule.no_skip);
        let marked = Vec::from_iter(marked.map(|(id, _)| id));
        if marked.is_empty() {
            return;
        }
        let plain = &self.lowered.clone();
        let nullable = &plain.scheme.grammar.nullable();
        for rule in marked {
            self.owner = rule;
            let mut gluer =
                Gluer { lowering: self, plain, nullable, variants: BTreeMap::new(), pending: Vec::new() };
            gluer.variant(rule, Demand::Between, None);
            while let Some((rule, demand)) = gluer.pending.pop() {
                gluer.fill(rule, demand);
            }
        }
    }
}

impl Gluer<'_, '_> {
    /// The first variant of a helper takes its place. `item` is where it stands.
    fn variant(&mut self, rule: RuleId, demand: Demand, item: Option<ItemId>) -> RuleId {
        if let Some(&known) = self.variants.get(&(rule, demand)) {
            return known;
        }
        let role = self.plain.scheme.role(rule);
        let is_taken = self.variants.range((rule, Demand::Between)..(rule, Demand::Empty)).next().is_some();
        let variant = match (role.kind, item) {
            _ if demand != Demand::Empty && !is_taken => rule,
            (RoleKind::Item(item), _) | (RoleKind::Written, Some(item)) => {
                self.lowering.helper(RoleKind::Item(item), role.inputs)
            }
            // An operator rule that can be empty.
            _ => {
                self.lowering.lowered.loose_rules.insert(self.lowering.owner);
                return rule;
            }
        };
        self.variants.insert((rule, demand), variant);
        self.pending.push((rule, demand));
        variant
    }

    /// Writes the productions of a variant.
    fn fill(&mut self, rule: RuleId, demand: Demand) {
        let (variant, Lowered { scheme, sources, .. }) = (self.variants[&(rule, demand)], self.plain);
        self.lowering.lowered.scheme.grammar.alternatives_mut(variant).clear();
        self.lowering.lowered.sources[variant.index()].clear();
        for (production, (source, items)) in
            scheme.grammar.alternatives(rule).iter().zip(&sources[rule.index()])
        {
            let anchor = production.body.iter().position(|&symbol| !self.is_nullable(symbol));
            if demand == Demand::Empty && anchor.is_some() {
                continue;
            } else if demand == Demand::Between && anchor.is_none() && production.symbols().count() > 1 {
                self.lowering.lowered.loose_rules.insert(self.lowering.owner);
            }
            let mut draft = Draft { preferred: production.preferred, ..Draft::new(*source) };
            for (position, (&symbol, &item)) in production.body.iter().zip(items).enumerate() {
                let demand = match anchor.filter(|_| demand == Demand::Between) {
                    Some(anchor) if position < anchor => Demand::After,
                    Some(anchor) if position > anchor => Demand::Before,
                    _ => demand,
                };
                self.push(&mut draft, symbol, item, demand);
            }
            self.lowering.add(variant, draft);
        }
    }

    fn push(&mut self, draft: &mut Draft, symbol: Symbol, item: Option<ItemId>, demand: Demand) {
        let scheme = &self.plain.scheme;
        let rule = match symbol {
            Symbol::Rule(rule) => rule,
            Symbol::Terminal(_) => return self.push_glued(draft, symbol, item, demand),
            Symbol::Action(id) => {
                // Nothing may stand between `Level` and its operand.
                if demand == Demand::Before && matches!(scheme.action(id).kind, ActionKind::Level { .. }) {
                    draft.push(self.test(false), None);
                }
                return draft.push(symbol, item);
            }
        };
        let variant = match (scheme.role(rule).kind, demand, item) {
            (RoleKind::Item(_), ..) | (_, Demand::Empty, _) => self.variant(rule, demand, item),
            (RoleKind::Tail, ..) => self.variant(rule, Demand::Before, item),
            (RoleKind::Operand, ..) => self.variant(rule, Demand::Between, item),
            (_, Demand::Before | Demand::After, Some(item)) if self.is_nullable(symbol) => {
                self.glued_unless_empty(rule, item, demand)
            }
            _ => return self.push_glued(draft, symbol, item, demand),
        };
        draft.push(Symbol::Rule(variant), item);
    }

    fn push_glued(&mut self, draft: &mut Draft, symbol: Symbol, item: Option<ItemId>, demand: Demand) {
        if demand == Demand::Before {
            draft.push(self.test(false), None);
        }
        draft.push(symbol, item);
        if demand == Demand::After {
            draft.push(self.test(false), None);
        }
    }

    /// A helper for a rule of the user's that can be empty.
    fn glued_unless_empty(&mut self, rule: RuleId, item: ItemId, demand: Demand) -> RuleId {
        let helper = self.lowering.helper(RoleKind::Item(item), 0);
        let (mut glued, mut apart) = (Draft::new(Source::Enter(item)), Draft::new(Source::Absent(item)));
        self.push_glued(&mut glued, Symbol::Rule(rule), Some(item), demand);
        apart.push(self.test(true), None);
        apart.push(Symbol::Rule(self.variant(rule, Demand::Empty, Some(item))), Some(item));
        self.lowering.add(helper, glued);
        self.lowering.add(helper, apart);
        helper
    }

    fn test(&mut self, is_negated: bool) -> Symbol {
        self.lowering.test(Test { condition: Condition::Glued, is_negated })
    }

    fn is_nullable(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Terminal(_) => false,
            Symbol::Rule(rule) => self.nullable[rule.index()],
            Symbol::Action(_) => true,
        }
    }
}
