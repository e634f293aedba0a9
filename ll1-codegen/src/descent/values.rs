//! The type of every value, and what each action takes and gives.
//!
//! An option, list or group that nothing reads has the type `()`, so it is never built.

use crate::model::Model;
use crate::rust::types::with_input_lifetime;
use ll1_core::compile::{ActionKind, Alternative, AlternativeId, Item, ItemId, ItemKind, TerminalKind};
use ll1_core::{RuleId, TerminalId};
use proc_macro2::TokenStream;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId(pub usize);

impl TypeId {
    pub const UNIT: Self = Self(0);
    pub const TEXT: Self = Self(1);
    pub const OFFSET: Self = Self(2);
    pub const LEVEL: Self = Self(3);
    pub const FRAME: Self = Self(4);
    pub const TOKEN: Self = Self(5);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Unit,
    /// `&'input str`.
    Text,
    /// A place in the input, or the height of a stack.
    Offset,
    /// The level that an operator rule runs at.
    Level,
    Frame,
    /// A token of the user's own lexer.
    Token,
    /// As the user wrote it.
    Declared(String),
    /// That of a group, which only rustc can tell.
    Inferred(ItemId),
    Optional(TypeId),
    List(TypeId),
    Tuple(Vec<TypeId>),
}

/// What an action does to the slots that it replaces.
#[derive(Clone)]
pub struct ActionSignature {
    /// The type of each slot.
    pub slots: Vec<TypeId>,
    /// The slots whose values it reads.
    pub used: Vec<usize>,
    pub result: TypeId,
}

pub struct Values<'model> {
    model: &'model Model,
    types: Vec<Type>,
    ids: HashMap<Type, TypeId>,
    declared: HashMap<TypeId, TokenStream>,
    rules: Vec<TypeId>,
    terminals: Vec<TypeId>,
    /// In `X* "a" | X* "b"` only the first list is lowered. This leads from the second to the first.
    shared_items: HashMap<ItemId, ItemId>,
    needed: BTreeSet<ItemId>,
    items: HashMap<ItemId, &'model Item>,
    item_types: HashMap<ItemId, TypeId>,
    /// Each alternative with its rule, unless it is a group's.
    alternatives: BTreeMap<AlternativeId, (&'model Alternative, Option<RuleId>)>,
    /// The literals that give their text, in groups such as `("+" | "-")` and `(NAME | ".")`.
    literal_choices: HashSet<AlternativeId>,
    signatures: HashMap<AlternativeId, ActionSignature>,
}

impl<'model> Values<'model> {
    pub fn new(model: &'model Model, shared_items: &[(ItemId, ItemId)]) -> Self {
        let mut values = Self {
            model,
            types: Vec::new(),
            ids: HashMap::new(),
            declared: HashMap::new(),
            rules: Vec::new(),
            terminals: Vec::new(),
            shared_items: shared_items.iter().copied().collect(),
            needed: BTreeSet::new(),
            items: HashMap::new(),
            item_types: HashMap::new(),
            alternatives: BTreeMap::new(),
            literal_choices: HashSet::new(),
            signatures: HashMap::new(),
        };
        for fixed in [Type::Unit, Type::Text, Type::Offset, Type::Level, Type::Frame, Type::Token] {
            values.intern(fixed);
        }
        values.rules = model.rules.iter().map(|rule| values.declare(rule.value_type.as_ref())).collect();
        for (terminal, code) in model.spec.terminals.iter().zip(&model.terminals) {
            let id =
                if terminal.has_action { values.declare(code.value_type.as_ref()) } else { TypeId::TEXT };
            values.terminals.push(id);
        }
        let written = || {
            let rules = model.spec.rules.iter().enumerate();
            rules.flat_map(|(index, rule)| {
                rule.alternatives.iter().map(move |each| (RuleId::new(index), each))
            })
        };
        for (rule, alternative) in written() {
            values.index(alternative, Some(rule));
        }
        for (rule, alternative) in written() {
            values.need_parts(alternative, values.rule(rule) != TypeId::UNIT)
        }
        for (rule, alternative) in written() {
            let result = values.rule(rule);
            let signature = values.signature_for(alternative, result != TypeId::UNIT);
            values.signatures.insert(alternative.id, ActionSignature { result, ..signature });
        }
        values
    }

    pub fn get(&self, id: TypeId) -> &Type {
        &self.types[id.0]
    }

    /// The user's tokens for a `Type::Declared`.
    pub fn declared(&self, id: TypeId) -> &TokenStream {
        &self.declared[&id]
    }

    pub fn rule(&self, rule: RuleId) -> TypeId {
        self.rules[rule.index()]
    }

    /// The type of a terminal's slot before its action, if it has one, has run.
    pub fn matched(&self, terminal: TerminalId) -> TypeId {
        let token = &self.model.spec.terminals[terminal.index()];
        match (token.has_action, &self.model.token_type) {
            (false, _) => TypeId::TEXT,
            // The pattern of a `#[soft]` token binds nothing.
            (true, Some(_)) if token.soft_keywords.is_empty() => TypeId::TOKEN,
            (true, _) => TypeId::UNIT,
        }
    }

    pub fn alternative(&self, id: AlternativeId) -> (&'model Alternative, Option<RuleId>) {
        self.alternatives[&id]
    }

    /// Those of rules and of groups.
    pub fn alternatives(&self) -> impl Iterator<Item = (AlternativeId, &'model Alternative)> {
        self.alternatives.iter().map(|(&id, &(alternative, _))| (id, alternative))
    }

    pub fn alternative_signature(&self, id: AlternativeId) -> Option<&ActionSignature> {
        self.signatures.get(&id)
    }

    pub fn item(&self, id: ItemId) -> &'model Item {
        self.items[&id]
    }

    pub fn group(&self, id: ItemId) -> &'model [Alternative] {
        match &self.items[&id].kind {
            ItemKind::Group(alternatives) => alternatives,
            _ => &[],
        }
    }

    /// The type of the elements of a list, unless nothing reads it.
    pub fn element(&self, list: ItemId) -> Option<TypeId> {
        match self.get(self.item_types[&list]) {
            Type::List(element) => Some(*element),
            _ => None,
        }
    }

    /// None for tests and the actions of operators, which leave the slots alone.
    pub fn action_signature(&self, action: ActionKind) -> Option<ActionSignature> {
        let of = |item: &Item| self.item_types[&item.id];
        let (id, slots, used) = match action {
            ActionKind::Alternative { id, .. } => return Some(self.signatures[&id].clone()),
            ActionKind::Token(terminal) => {
                let result = self.terminals[terminal.index()];
                let used = if self.matched(terminal) == TypeId::TOKEN { vec![0] } else { Vec::new() };
                return Some(ActionSignature { slots: vec![self.matched(terminal)], used, result });
            }
            ActionKind::AsName(terminal) => {
                let result = self.matched(terminal);
                let used = if result == TypeId::TEXT { vec![0] } else { Vec::new() };
                return Some(ActionSignature { slots: vec![TypeId::TEXT], used, result });
            }
            ActionKind::Absent(id) | ActionKind::OpenList(id) => (id, Vec::new(), Vec::new()),
            ActionKind::CloseList(id) => (id, vec![self.item_types[&id]], vec![0]),
            ActionKind::Present(id) | ActionKind::Append(id) | ActionKind::Separate(id) => {
                let whole = self.item_types[&id];
                match (&self.items[&id].kind, action) {
                    (ItemKind::Optional(inner), _) => (id, vec![of(inner)], vec![0]),
                    (ItemKind::List(list), ActionKind::Append(_)) => {
                        (id, vec![whole, of(&list.element)], vec![0, 1])
                    }
                    (ItemKind::List(list), _) => {
                        let used =
                            if self.model.separated_lists.contains(&id) { vec![0, 1] } else { vec![0] };
                        (id, vec![whole, of(list.separator.as_ref()?)], used)
                    }
                    _ => return None,
                }
            }
            ActionKind::Level { .. }
            | ActionKind::MinPrecedence(_)
            | ActionKind::CheckNonAssoc { .. }
            | ActionKind::Test(_)
            | ActionKind::Do(_) => {
                return None;
            }
        };
        let result = self.item_types[&id];
        Some(ActionSignature { slots, used: if result == TypeId::UNIT { Vec::new() } else { used }, result })
    }

    /// Makes `option_of` known for every type so far.
    pub fn intern_options(&mut self) {
        for index in 0..self.types.len() {
            self.intern(Type::Optional(TypeId(index)));
        }
    }

    pub fn option_of(&self, id: TypeId) -> TypeId {
        self.ids[&Type::Optional(id)]
    }

    fn intern(&mut self, new: Type) -> TypeId {
        *self.ids.entry(new).or_insert_with_key(|new| {
            self.types.push(new.clone());
            TypeId(self.types.len() - 1)
        })
    }

    fn declare(&mut self, written: Option<&TokenStream>) -> TypeId {
        let Some(tokens) = written.cloned().map(with_input_lifetime) else { return TypeId::UNIT };
        let text = tokens.to_string();
        if text.replace(' ', "") == "()" {
            return TypeId::UNIT;
        }
        let id = self.intern(Type::Declared(text));
        self.declared.entry(id).or_insert(tokens);
        id
    }

    fn index(&mut self, alternative: &'model Alternative, rule: Option<RuleId>) {
        self.alternatives.insert(alternative.id, (alternative, rule));
        let mut pending: Vec<&Item> = alternative.items.iter().collect();
        while let Some(item) = pending.pop() {
            self.items.insert(item.id, item);
            match &item.kind {
                ItemKind::Group(alternatives) => {
                    if self.is_literal_choice(alternatives) || self.has_text_alternative(alternatives) {
                        let is_literal =
                            |each: &&Alternative| self.is_literal_choice(std::slice::from_ref(each));
                        let literals: Vec<_> =
                            alternatives.iter().filter(is_literal).map(|each| each.id).collect();
                        self.literal_choices.extend(literals);
                    }
                    for inner in alternatives {
                        self.index(inner, None);
                    }
                }
                _ => pending.extend(parts(item)),
            }
        }
    }

    /// The items whose values go into the alternative's action, or else make up its own value.
    fn used(&self, alternative: &Alternative, is_needed: bool) -> Vec<usize> {
        let those = |keep: &dyn Fn(&Item) -> bool| -> Vec<usize> {
            alternative.slots().enumerate().filter(|(_, item)| keep(item)).map(|(slot, _)| slot).collect()
        };
        if alternative.has_action {
            return those(&|item| self.model.items[&item.id].binding.is_some());
        }
        let with_values = those(&|item| is_needed && !self.is_silent(item));
        if !is_needed || !with_values.is_empty() {
            return with_values;
        }
        match self.alternatives[&alternative.id].1 {
            Some(_) if self.is_literal_choice(std::slice::from_ref(alternative)) => vec![0],
            Some(_) => those(&|item| matches!(item.kind, ItemKind::Optional(_) | ItemKind::List(_))),
            None if self.literal_choices.contains(&alternative.id) => vec![0],
            None => Vec::new(),
        }
    }

    /// Whether each alternative is one literal and no more. Such a choice gives the text, where it is asked for.
    fn is_literal_choice(&self, alternatives: &[Alternative]) -> bool {
        alternatives.iter().all(|each| match Vec::from_iter(each.slots()).as_slice() {
            [only] if !each.has_action => match &only.kind {
                ItemKind::Terminal(id) => self.model.spec.terminals[id.index()].kind != TerminalKind::Token,
                ItemKind::Group(inner) => self.is_literal_choice(inner),
                _ => false,
            },
            _ => false,
        })
    }

    /// Whether some alternative has no action, and one value, which is a piece of the input.
    fn has_text_alternative(&self, alternatives: &[Alternative]) -> bool {
        let is_text = |id: TypeId| match self.get(id) {
            Type::Declared(written) => {
                ["&'inputstr", "&'staticstr", "&'input[u8]"].contains(&written.replace(' ', "").as_str())
            }
            other => *other == Type::Text,
        };
        alternatives.iter().filter(|each| !each.has_action).any(|each| {
            let mut valued = each.items.iter().filter(|item| !self.is_silent(item));
            match (valued.next().map(|item| &item.kind), valued.next()) {
                (Some(ItemKind::Terminal(terminal)), None) => is_text(self.terminals[terminal.index()]),
                (Some(ItemKind::Rule(rule)), None) => is_text(self.rule(*rule)),
                (Some(ItemKind::Group(inner)), None) => self.has_text_alternative(inner),
                _ => false,
            }
        })
    }

    /// Whether an item is made only of literals and of things of type `()`.
    fn is_silent(&self, item: &Item) -> bool {
        match &item.kind {
            _ if self.model.items[&item.id].is_typed_parameter => false,
            ItemKind::Terminal(terminal) => match self.terminals[terminal.index()] {
                TypeId::TEXT => {
                    self.model.spec.terminals[terminal.index()].kind != TerminalKind::Token
                        || self.model.spec.is_layout(*terminal)
                }
                other => other == TypeId::UNIT,
            },
            ItemKind::Rule(rule) => self.rule(*rule) == TypeId::UNIT,
            ItemKind::Group(alternatives) => alternatives
                .iter()
                .all(|each| !each.has_action && each.items.iter().all(|item| self.is_silent(item))),
            ItemKind::Optional(inner) => self.is_silent(inner),
            ItemKind::List(list) => self.is_silent(&list.element),
            ItemKind::Test(_) => true,
        }
    }

    fn need_parts(&mut self, alternative: &Alternative, is_needed: bool) {
        let used = self.used(alternative, is_needed);
        for (index, item) in alternative.slots().enumerate() {
            self.need(item, used.contains(&index));
        }
    }

    /// Notes what is read inside `item`. Actions in it read their bindings even if nothing reads it.
    fn need(&mut self, item: &Item, is_needed: bool) {
        let item = self.shared_items.get(&item.id).map_or(item, |id| self.items[id]);
        if is_needed {
            self.needed.insert(item.id);
        }
        match &item.kind {
            ItemKind::Group(alternatives) => {
                for each in alternatives {
                    self.need_parts(each, is_needed);
                }
            }
            _ => {
                for (index, part) in parts(item).enumerate() {
                    let is_kept = index == 0 || self.model.separated_lists.contains(&item.id);
                    self.need(part, is_needed && is_kept);
                }
            }
        }
    }

    /// The result is the type that the alternative has if it has no action.
    fn signature_for(&mut self, alternative: &Alternative, is_needed: bool) -> ActionSignature {
        let slots: Vec<TypeId> = alternative.slots().map(|item| self.item_type(item)).collect();
        let used = self.used(alternative, is_needed);
        let result = match used.as_slice() {
            [] => TypeId::UNIT,
            [only] => slots[*only],
            _ => self.intern(Type::Tuple(used.iter().map(|&index| slots[index]).collect())),
        };
        ActionSignature { slots, used, result }
    }

    fn item_type(&mut self, item: &Item) -> TypeId {
        if let Some(&known) = self.item_types.get(&item.id) {
            return known;
        }
        let is_needed = self.needed.contains(&item.id);
        let id = match (self.shared_items.get(&item.id), &item.kind) {
            (Some(other), _) => self.item_type(self.items[other]),
            (_, ItemKind::Terminal(terminal)) => self.terminals[terminal.index()],
            (_, ItemKind::Rule(rule)) => self.rule(*rule),
            (_, ItemKind::Group(alternatives)) => self.group_type(item.id, alternatives, is_needed),
            _ if is_needed && self.model.separated_lists.contains(&item.id) => {
                let elements: Vec<TypeId> = parts(item).map(|part| self.item_type(part)).collect();
                let lists = elements.into_iter().map(|element| self.intern(Type::List(element))).collect();
                self.intern(Type::Tuple(lists))
            }
            (_, kind) => {
                let inner = parts(item).map(|part| self.item_type(part)).collect::<Vec<_>>()[0];
                let whole =
                    if let ItemKind::List(_) = kind { Type::List(inner) } else { Type::Optional(inner) };
                if is_needed { self.intern(whole) } else { TypeId::UNIT }
            }
        };
        self.item_types.insert(item.id, id);
        id
    }

    fn group_type(&mut self, id: ItemId, alternatives: &[Alternative], is_needed: bool) -> TypeId {
        let signatures: Vec<ActionSignature> =
            alternatives.iter().map(|each| self.signature_for(each, is_needed)).collect();
        let is_plain = alternatives.iter().all(|each| !each.has_action)
            && signatures.iter().all(|signature| signature.result == signatures[0].result);
        let result = match signatures.first() {
            Some(first) if is_needed && is_plain => first.result,
            Some(_) if is_needed => self.intern(Type::Inferred(id)),
            _ => TypeId::UNIT,
        };
        for (alternative, signature) in alternatives.iter().zip(signatures) {
            self.signatures.insert(alternative.id, ActionSignature { result, ..signature });
        }
        result
    }
}

/// What an option or a list holds: its element, then any separator.
fn parts(item: &Item) -> impl Iterator<Item = &Item> {
    let (element, separator) = match &item.kind {
        ItemKind::Optional(inner) => (Some(&**inner), None),
        ItemKind::List(list) => (Some(&list.element), list.separator.as_ref()),
        _ => (None, None),
    };
    element.into_iter().chain(separator)
}
