//! From rules to nodes: which variants and fields there are.

use super::actions::choice;
use super::edits::Edits;
use super::nodes::{Ast, Element, Field, Node, NodeId, Source, Variant};
use super::shape::{Count, Shape};
use super::symbols::{Symbols, context_parameter};
use crate::descent::{local, tuple};
use crate::model::Extent;
use crate::naming::{self, Names, variant_names};
use crate::parse::unraw;
use crate::report::{Diagnostic, Diagnostics};
use crate::resolve::{Resolved, Written, marker};
use ll1_core::RuleId;
use ll1_core::compile::{Alternative, Item, ItemKind};
use ll1_core::explain::Place;
use proc_macro2::{Ident, Span};
use std::collections::HashSet;

/// The nodes have no lifetimes and no boxes yet.
pub fn collect(resolved: &Resolved<'_>, diagnostics: &mut Diagnostics) -> (Ast, Edits) {
    let (names, mut ast) = (Names::new(&resolved.model.spec), Ast::default());
    for &rule in &resolved.derived {
        let place = naming::generated_at(resolved.model.rules[rule.index()].span);
        ast.markers.insert(marker(rule).to_string(), NodeId(ast.nodes.len()));
        ast.nodes.push(Node::new(Ident::new(&names.rules[rule.index()], place), rule, None));
    }
    let mut collector = Collector {
        resolved,
        diagnostics,
        symbols: Symbols::new(resolved, &mut ast),
        type_names: ast.nodes.iter().map(|node| node.name.to_string()).collect(),
        reported: HashSet::new(),
        names,
        ast,
        edits: Edits::default(),
    };
    for (index, &rule) in resolved.derived.iter().enumerate() {
        collector.node(NodeId(index), &resolved.written_alternatives(rule));
    }
    (collector.ast, collector.edits)
}

struct Collector<'a, 'locate> {
    resolved: &'a Resolved<'locate>,
    diagnostics: &'a mut Diagnostics,
    symbols: Symbols,
    names: Names,
    type_names: HashSet<String>,
    /// The mistakes so far, each with its line and column. A rule with parameters would repeat them for each use.
    reported: HashSet<(String, usize, usize, &'static str)>,
    ast: Ast,
    edits: Edits,
}

/// The variant that is being collected.
struct Draft {
    rule: RuleId,
    /// What the types of its groups are named after.
    stem: String,
    fields: Vec<Field>,
}

impl Collector<'_, '_> {
    fn error(&mut self, kind: &'static str, diagnostic: Diagnostic) {
        let place = (self.resolved.places.locate)(diagnostic.place.extent.first);
        if self.reported.insert((place.file, place.line, place.column, kind)) {
            self.diagnostics.errors.push(diagnostic);
        }
    }

    fn extent(&self, item: &Item) -> Extent {
        self.resolved.places.of_part(Place::Item(item.id)).extent
    }

    fn node(&mut self, id: NodeId, alternatives: &[Written<'_>]) {
        let is_enum = alternatives.len() > 1 || alternatives.iter().any(|it| it.caption.name.is_some());
        let (own_name, rule) = (self.ast.nodes[id.0].name.clone(), self.ast.nodes[id.0].rule);
        let mut variants: Vec<(Variant, Extent)> = Vec::new();
        for written in alternatives.iter().filter(|it| it.code.action.is_none()) {
            let extent = written.code.extent;
            let name = match is_enum {
                true => self.names.variant(written.alternative, written.caption, extent.first),
                false => Some(own_name.clone()),
            };
            let Some(name) = name else {
                // An alternative that could not be read has an action of unknown value, and may have had a name.
                if written.alternative.is_some_and(|it| !it.has_action) {
                    self.error(
                        "name",
                        Diagnostic::error(extent, naming::missing_name(&own_name.to_string())),
                    );
                    self.edits.unknown.extend(written.alternative.map(|it| it.id));
                }
                continue;
            };
            let stem = if is_enum { format!("{own_name}{}", unraw(&name)) } else { own_name.to_string() };
            let variant = self.variant(name, written, is_enum, Draft { rule, stem, fields: Vec::new() });
            match variants.iter_mut().find(|(other, _)| other.name == variant.name) {
                None => variants.push((variant, extent)),
                Some((first, _)) if first.is_like(&variant) => first.join(variant),
                Some((_, first)) => {
                    let message = format!(
                        "two alternatives are named `{}`, but their fields differ\n\
                         help: give them the same labels, types and operators, or rename one",
                        variant.name
                    );
                    let mut error = Diagnostic::error(extent, message);
                    error.related.push(((*first).into(), format!("this is the first `{}`", variant.name)));
                    self.error("variant", error);
                    self.edits.unknown.extend(written.alternative.map(|it| it.id));
                }
            }
        }
        let node = &mut self.ast.nodes[id.0];
        (node.is_enum, node.variants) = (is_enum, variants.into_iter().map(|(variant, _)| variant).collect());
    }

    fn variant(&mut self, name: Ident, written: &Written<'_>, is_in_enum: bool, mut draft: Draft) -> Variant {
        let bindings = written.alternative.map(|it| self.bind(it, None, &mut draft)).unwrap_or_default();
        let whole = Shape::Sequence(bindings.iter().map(|(_, shape)| shape.clone()).collect());
        draft.fields.iter_mut().for_each(|field| field.count = whole.count(&field.name));
        let slots = Vec::from_iter(written.alternative.into_iter().flat_map(Alternative::slots));
        let only_rule = match slots[..] {
            [only @ &Item { kind: ItemKind::Rule(rule), .. }] if !self.has_labels(only) => Some(rule),
            _ => None,
        };
        let is_tuple =
            only_rule.is_some() && is_in_enum && written.caption.name.is_none() && bindings.len() == 1;
        let has_span = !(is_tuple && only_rule.is_some_and(|rule| self.resolved.derived.contains(&rule)));
        let source = Source {
            alternative: written.alternative.cloned(),
            docs: written.caption.docs.clone(),
            bindings,
        };
        Variant { name, is_tuple, fields: draft.fields, has_span, sources: vec![source] }
    }

    /// Binds each item that holds a field. `label` is the one around the alternative's group.
    fn bind(
        &mut self,
        alternative: &Alternative,
        label: Option<&Ident>,
        draft: &mut Draft,
    ) -> Vec<(Ident, Shape)> {
        let (resolved, mut bindings) = (self.resolved, Vec::new());
        for (slot, (item, outer)) in self.labelled(alternative, label).into_iter().enumerate() {
            if let Some(name) = resolved.model.span_bindings.get(&item.id) {
                let variable = local(format_args!("at_{slot}"));
                self.edits.span_bindings.insert(item.id, variable.clone());
                bindings.push((variable, self.field(&unraw(name), name.span(), Element::Span, item, draft)));
            }
            let shape = match resolved.labels.items.get(&item.id) {
                Some(own) if self.needs_node(item, own) => self.group_node(item, own, draft),
                own => self.item(item, own.or(outer), draft),
            };
            if shape != Shape::NOTHING {
                let variable = local(format_args!("item_{slot}"));
                self.edits.bindings.insert(item.id, variable.clone());
                bindings.push((variable, shape));
            }
        }
        bindings
    }

    /// Each item, with `label` if that names it. As in views, `b:("else" Stmt)` is the statement.
    fn labelled<'a>(
        &self,
        alternative: &'a Alternative,
        label: Option<&'a Ident>,
    ) -> Vec<(&'a Item, Option<&'a Ident>)> {
        let is_silent = |item: &Item| self.symbols.is_silent(self.resolved, item);
        let has_values = !alternative.slots().all(is_silent);
        alternative.slots().map(|item| (item, label.filter(|_| !has_values || !is_silent(item)))).collect()
    }

    fn item(&mut self, item: &Item, label: Option<&Ident>, draft: &mut Draft) -> Shape {
        let wrap = |shape, wrapper: fn(Box<Shape>) -> Shape| match shape == Shape::NOTHING {
            true => shape,
            false => wrapper(Box::new(shape)),
        };
        match &item.kind {
            ItemKind::Optional(inner) => wrap(self.item(inner, label, draft), Shape::Optional),
            ItemKind::List(list) => {
                let element = self.item(&list.element, label, draft);
                self.list(item, element, draft)
            }
            ItemKind::Group(alternatives) => self.group(item, alternatives, label, draft),
            _ => {
                let (spec, place) = (&self.resolved.model.spec, self.extent(item).first);
                let unlabelled =
                    || self.names.field(spec, item).filter(|_| !self.symbols.is_silent(self.resolved, item));
                let name = label.map(|it| (unraw(it), it.span())).or_else(|| Some((unlabelled()?, place)));
                match name.zip(self.symbols.element(item)) {
                    Some(((name, place), element)) => self.field(&name, place, element, item, draft),
                    None => Shape::NOTHING,
                }
            }
        }
    }

    fn list(&mut self, item: &Item, element: Shape, draft: &mut Draft) -> Shape {
        let ItemKind::List(list) = &item.kind else { return element };
        match list.separator.as_ref().map_or(Shape::NOTHING, |separator| self.item(separator, None, draft)) {
            separator if separator != Shape::NOTHING => {
                self.edits.separated_lists.insert(item.id);
                self.edits.value_forms.insert(item.id, "with separators".to_owned());
                Shape::Separated(Box::new([element, separator]))
            }
            _ if element == Shape::NOTHING => element,
            _ => Shape::List(Box::new(element)),
        }
    }

    /// A group whose symbols go to the fields around it.
    fn group(
        &mut self,
        item: &Item,
        alternatives: &[Alternative],
        label: Option<&Ident>,
        draft: &mut Draft,
    ) -> Shape {
        if self.refuse_actions(alternatives) {
            return label.map_or(Shape::NOTHING, |it| {
                self.field(&unraw(it), it.span(), self.symbols.unknown, item, draft)
            });
        }
        let (mut values, mut shapes) = (Vec::new(), Vec::new());
        for alternative in alternatives {
            if let Some(name) = &self.resolved.written(alternative).caption.name {
                let message = format!(
                    "`=> {name}` names a variant, but this group has no type of its own\n\
                     help: a label gives it one: `label:( … )`"
                );
                self.error("group", Diagnostic::error(Extent::from(name.span()), message));
            }
            let (variables, parts): (Vec<_>, Vec<_>) =
                self.bind(alternative, label, draft).into_iter().unzip();
            values.push(tuple(&variables));
            shapes.push(Shape::sequence(parts));
        }
        let shape = match shapes.iter().all(|shape| *shape == shapes[0]) {
            true => shapes.swap_remove(0),
            false => {
                let count = values.len();
                values = values.into_iter().enumerate().map(|(index, it)| choice(index, count, it)).collect();
                Shape::Choice(shapes)
            }
        };
        if shape != Shape::NOTHING {
            self.edits.value_forms.insert(item.id, quote::quote!(#(#values);*).to_string());
            self.edits.actions.extend(alternatives.iter().map(|it| it.id).zip(values));
        }
        shape
    }

    /// Tells whether a group has an action. Only rustc knows the type of its value, so no field can have that.
    fn refuse_actions(&mut self, alternatives: &[Alternative]) -> bool {
        let action =
            alternatives.iter().find_map(|it| self.resolved.model.alternatives[&it.id].action.as_ref());
        let Some(action) = action else { return false };
        let message = "`#![ast]` cannot tell the type of a group's action\n\
            help: make the group a rule with a type, and use that rule here";
        self.error("action", Diagnostic::error(Extent::from(action.span()), message));
        true
    }

    /// Whether it has a label or an `at @` of its own.
    fn has_labels(&self, item: &Item) -> bool {
        let Resolved { labels, model, .. } = self.resolved;
        labels.items.contains_key(&item.id) || model.span_bindings.contains_key(&item.id)
    }

    /// Whether a labelled item is a group with names inside it, or with symbols of different types.
    fn needs_node(&self, item: &Item, label: &Ident) -> bool {
        let (mut pending, mut elements) = (vec![item], Vec::new());
        while let Some(part) = pending.pop() {
            match &part.kind {
                ItemKind::Optional(inner) => pending.push(inner),
                ItemKind::List(list) => pending.push(&list.element),
                ItemKind::Group(alternatives) => {
                    for alternative in alternatives {
                        let written = self.resolved.written(alternative);
                        if written.code.action.is_some() {
                            return false;
                        } else if written.caption.name.is_some()
                            || alternative.slots().any(|it| self.has_labels(it))
                        {
                            return true;
                        }
                        let items = self.labelled(alternative, Some(label)).into_iter();
                        pending.extend(items.filter_map(|(item, label)| label.and(Some(item))));
                    }
                }
                _ => elements.extend(self.symbols.element(part).filter(|&it| it != self.symbols.unknown)),
            }
        }
        elements.iter().any(|&element| element != elements[0])
    }

    /// A labelled group, perhaps under an operator, that gets a type as if it were a rule.
    fn group_node(&mut self, item: &Item, label: &Ident, draft: &mut Draft) -> Shape {
        let alternatives = match &item.kind {
            ItemKind::Optional(inner) => {
                return Shape::Optional(Box::new(self.group_node(inner, label, draft)));
            }
            ItemKind::List(list) => {
                let element = self.group_node(&list.element, label, draft);
                return self.list(item, element, draft);
            }
            ItemKind::Group(alternatives) if !self.refuse_actions(alternatives) => alternatives,
            _ => return self.field(&unraw(label), label.span(), self.symbols.unknown, item, draft),
        };
        let mut name = draft.stem.clone() + &variant_names::of_identifier(&unraw(label));
        while !self.type_names.insert(name.clone()) {
            name.push('_');
        }
        let (id, name) =
            (NodeId(self.ast.nodes.len()), Ident::new(&name, naming::generated_at(label.span())));
        self.ast.nodes.push(Node::new(name, draft.rule, Some(unraw(label))));
        let resolved = self.resolved;
        self.node(id, &Vec::from_iter(alternatives.iter().map(|it| resolved.written(it))));
        self.field(&unraw(label), label.span(), Element::Node(id), item, draft)
    }

    /// Adds `item` to the field of this name.
    fn field(&mut self, name: &str, place: Span, element: Element, item: &Item, draft: &mut Draft) -> Shape {
        let name = naming::member(if name == "span" { "span_" } else { name }, place);
        let (symbol, unknown) = (self.resolved.model.spec.print_item(item), self.symbols.unknown);
        let element = self.without_context(element, &symbol, item);
        match draft.fields.iter_mut().find(|field| field.name == name) {
            None => draft.fields.push(Field {
                name: name.clone(),
                element,
                count: Count::One,
                is_boxed: false,
                symbols: vec![symbol],
            }),
            Some(field) if field.element != element => {
                if field.element != unknown && element != unknown {
                    let message = format!(
                        "the field `{name}` would hold both `{}` and `{symbol}`, whose types differ\n\
                         help: give each a label of its own, or one label to a group around both",
                        field.symbols[0]
                    );
                    self.error("field", Diagnostic::error(self.extent(item), message));
                }
                field.element = unknown;
            }
            Some(field) if field.symbols.contains(&symbol) => {}
            Some(field) => field.symbols.push(symbol),
        }
        Shape::Field(name)
    }

    /// Refuses a type that is generic over the context.
    fn without_context(&mut self, element: Element, symbol: &str, item: &Item) -> Element {
        let Element::Written(index) = element else { return element };
        let Some(parameter) = context_parameter(self.resolved, &self.ast.written[index]) else {
            return element;
        };
        let message = format!(
            "`{symbol}` cannot be a field of `#![ast]`: its type has the context's parameter `{parameter}`\n\
             help: give this rule a type and actions too"
        );
        self.error("context", Diagnostic::error(self.extent(item), message));
        self.symbols.unknown
    }
}
