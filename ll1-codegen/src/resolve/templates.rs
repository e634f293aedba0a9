//! Rules with parameters. Such a rule is a *template*, and each distinct use of it an *instance*: an ordinary
//! rule, named like the use, whose body is resolved with the arguments for the parameters.

use super::Definition;
use super::growth::endless_uses;
use super::resolver::{Key, Resolver};
use crate::model::Extent;
use crate::parse::{self, Confidence, ItemKind, Symbol, unraw};
use crate::report::Diagnostic;
use crate::rust::descendants;
use crate::rust::types::{free_names, substitute, with_input_lifetime};
use ll1_core::RuleId;
use ll1_core::compile::{Instance, ItemId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::{BTreeSet, HashMap, HashSet};

/// An expansion that ends can still be exponential: in its number of instances, their names or their types.
const MAX_INSTANCES: usize = 4096;
const MAX_NAME_LENGTH: usize = 1000;
const MAX_TYPE_TOKENS: usize = 10_000;

impl Resolver<'_, '_> {
    /// Comes after the rules and tokens are declared.
    pub(super) fn declare_templates(&mut self) {
        for (index, parse::Rule { name, is_public, .. }) in self.syntax.templates.iter().enumerate() {
            if self.names.contains_key(&unraw(name)) || self.templates.indices.contains_key(&unraw(name)) {
                self.diagnostics.error(name.span(), format!("`{name}` is defined twice\nhelp: rename one"));
                self.templates.refused.extend(self.templates.indices.get(&unraw(name)));
                self.templates.refused.insert(index);
            } else if *is_public {
                let message = format!(
                    "a rule with parameters cannot be `pub`\n\
                     help: give one of its uses a rule of its own: `pub Name -> {name}<…>;`"
                );
                self.diagnostics.error(name.span(), message);
            }
            self.templates.indices.entry(unraw(name)).or_insert(index);
        }
        for endless in endless_uses(&self.syntax.templates, &self.templates.indices) {
            let (name, parameter) = (&self.syntax.templates[endless.template].name, endless.parameter);
            let message = format!(
                "the expansion of `{name}` has no end: this use leads back to it with a larger `{parameter}` each time\n\
                 help: a rule with parameters is copied for each different argument, so where it recurses, it must \
                 pass `{parameter}` on as it is"
            );
            self.diagnostics.error(endless.extent, message);
            self.templates.refused.insert(endless.template);
        }
    }

    /// The argument for this name, if it is a parameter of the body that is being resolved.
    pub(super) fn argument_for(&self, name: &Ident) -> Option<Definition> {
        let ((template, arguments), _) = self.templates.current.as_ref()?;
        Some(arguments[self.syntax.templates[*template].parameter(name)?])
    }

    /// Whether the item is a parameter that its rule's type names, and so has a value even if it is a literal.
    pub(super) fn is_typed_parameter(&self, item: &parse::Item) -> bool {
        let (Some(((template, _), _)), ItemKind::Symbol(Symbol::Name(name))) =
            (&self.templates.current, &item.kind)
        else {
            return false;
        };
        let rule = &self.syntax.templates[*template];
        let in_type = free_names(rule.value_type.clone().unwrap_or_default());
        rule.parameter(name).is_some() && in_type.iter().any(|word| unraw(word) == unraw(name))
    }

    /// Notes how an item of the current instance is written in its template, for messages.
    pub(super) fn note_written(&mut self, id: ItemId, item: &parse::Item) {
        if let Some((_, rule)) = self.templates.current
            && let Some(instance) = &mut self.resolved.model.spec.rules[rule.index()].instance
        {
            instance.written.insert(id, parse::sketch(item));
        }
    }

    /// The rule for `name<arguments>`, or a placeholder after a mistake.
    pub(super) fn instance(
        &mut self,
        name: &Ident,
        written: &[parse::Item],
        extent: Extent,
        confidence: Confidence,
    ) -> Definition {
        let arguments: Vec<Definition> = written.iter().map(|it| self.symbol(it, confidence, None)).collect();
        // An instance for an unknown name would only spread the doubt about its type.
        let is_unknown = |argument: &Definition| matches!(*argument, Definition::Terminal(it) if self.resolved.placeholders.contains(it));
        let has_unknown = arguments.iter().any(is_unknown);
        let Some(template) =
            self.template_for(name, arguments.len(), extent, confidence).filter(|_| !has_unknown)
        else {
            return Definition::Terminal(self.new_placeholder(name));
        };
        let key = (template, arguments);
        let Some(id) = self.templates.instances.get(&key).copied().or_else(|| self.add_instance(key, extent))
        else {
            return Definition::Terminal(self.new_placeholder(name));
        };
        Definition::Rule(id)
    }

    fn template_for(
        &mut self,
        name: &Ident,
        count: usize,
        extent: Extent,
        confidence: Confidence,
    ) -> Option<usize> {
        let is_parameter = self.argument_for(name).is_some();
        let Some(&index) = self.templates.indices.get(&unraw(name)).filter(|_| !is_parameter) else {
            if is_parameter || self.names.contains_key(&unraw(name)) {
                self.diagnostics.error(extent, format!("`{name}` takes no arguments"));
            } else {
                self.unknown_name(name, confidence, None);
            }
            return None;
        };
        if self.templates.refused.contains(&index) {
            return None;
        }
        let rule = &self.syntax.templates[index];
        if rule.parameters.len() != count {
            let plural = if rule.parameters.len() == 1 { "" } else { "s" };
            let message =
                format!("`{}` takes {} argument{plural}, not {count}", head(rule), rule.parameters.len());
            self.diagnostics.error(extent, message);
            return None;
        }
        Some(index)
    }

    fn add_instance(&mut self, key: Key, extent: Extent) -> Option<RuleId> {
        if self.templates.is_too_large {
            return None;
        }
        let (rule, spec) = (&self.syntax.templates[key.0], &self.resolved.model.spec);
        let print = |argument: &Definition| match *argument {
            Definition::Terminal(terminal) => spec.print_terminal(terminal),
            Definition::Rule(rule) => spec.print_rule_name(rule),
        };
        let name =
            format!("{}<{}>", unraw(&rule.name), key.1.iter().map(print).collect::<Vec<_>>().join(", "));
        let mut type_for = |word: &Ident| rule.parameter(word).map(|position| self.type_of(key.1[position]));
        let value_type = rule.value_type.clone().map(|written| substitute(written, &mut type_for));
        let limit = if self.templates.instances.len() == MAX_INSTANCES {
            format!("more than {MAX_INSTANCES} different uses")
        } else if name.len() > MAX_NAME_LENGTH {
            format!("a use that is longer than {MAX_NAME_LENGTH} bytes")
        } else if descendants(value_type.clone().unwrap_or_default()).count() > MAX_TYPE_TOKENS {
            format!("a type of more than {MAX_TYPE_TOKENS} tokens")
        } else {
            let id = self.add_rule(rule, &name, value_type);
            self.resolved.model.spec.rules[id.index()].instance = Some(Instance {
                template: unraw(&rule.name),
                head: head(rule),
                arguments: key.1.iter().map(|&argument| argument.into()).collect(),
                written: HashMap::new(),
            });
            self.templates.instances.insert(key.clone(), id);
            self.templates.pending.push_back((key, id));
            return Some(id);
        };
        let message = format!(
            "the rules with parameters expand to {limit}\nhelp: make some of the arguments rules of their own"
        );
        self.diagnostics.error(extent, message);
        self.templates.is_too_large = true;
        self.resolved.is_damaged = true;
        None
    }

    fn type_of(&self, symbol: Definition) -> TokenStream {
        let model = &self.resolved.model;
        let written = match symbol {
            Definition::Terminal(terminal) => {
                let text = || {
                    if model.spec.lexer.is_bytes {
                        quote!(&[::core::primitive::u8])
                    } else {
                        quote!(&::core::primitive::str)
                    }
                };
                model.terminals[terminal.index()].value_type.clone().unwrap_or_else(text)
            }
            Definition::Rule(rule) => {
                model.rules[rule.index()].value_type.clone().unwrap_or_else(|| quote!(()))
            }
        };
        with_input_lifetime(written)
    }

    /// Resolves the body of every instance, which may make more. A mistake in a template is reported once.
    pub(super) fn instance_bodies(&mut self) {
        let mut reported = HashSet::new();
        let locate = self.resolved.places.locate;
        let mut is_new = |template: usize, diagnostic: &Diagnostic| {
            let position = locate(diagnostic.place.extent.first);
            reported.insert((template, position.line, position.column, diagnostic.message.clone()))
        };
        while let Some((key, id)) = self.templates.pending.pop_front() {
            let template = key.0;
            self.templates.current = Some((key, id));
            let earlier = std::mem::take(self.diagnostics);
            self.rule_body(&self.syntax.templates[template], id);
            let found = std::mem::replace(self.diagnostics, earlier);
            self.diagnostics.errors.extend(found.errors.into_iter().filter(|it| is_new(template, it)));
            self.diagnostics.warnings.extend(found.warnings.into_iter().filter(|it| is_new(template, &it.1)));
        }
        self.templates.current = None;
        self.check_unused_templates();
    }

    /// A template with no instance is still checked for unknown names, and what it names counts as used.
    fn check_unused_templates(&mut self) {
        let used: BTreeSet<usize> = self.templates.instances.keys().map(|key| key.0).collect();
        let unused = self.syntax.templates.iter().enumerate().filter(|(index, _)| !used.contains(index));
        let unused: Vec<&parse::Rule> = unused.map(|(_, rule)| rule).collect();
        let mut named_by_others = HashSet::new();
        for rule in &unused {
            let is_valid = rule.alternatives.iter().all(parse::Alternative::is_valid);
            for name in
                rule.items().filter_map(parse::Item::name).filter(|name| rule.parameter(name).is_none())
            {
                let text = unraw(name);
                if let Some(&definition) = self.names.get(&text) {
                    let is_allowed =
                        rule.attributes.allow_unused || matches!(definition, Definition::Terminal(_));
                    self.resolved.allowed.extend(is_allowed.then_some(definition));
                } else if self.templates.indices.contains_key(&text) {
                    named_by_others.extend((*name != rule.name).then_some(text));
                } else if is_valid && !["epsilon", "ε", "error", "EOF"].contains(&text.as_str()) {
                    self.unknown_name(name, Confidence::Valid, None);
                }
            }
        }
        let is_warned = |rule: &&parse::Rule| {
            !rule.attributes.allow_unused && !named_by_others.contains(&unraw(&rule.name))
        };
        self.resolved.unused_templates =
            unused.into_iter().filter(is_warned).map(|rule| rule.name.clone()).collect();
    }

    /// The error for a template's name that stands alone, if this is one.
    pub(super) fn missing_arguments(&self, name: &Ident) -> Option<String> {
        let rule = &self.syntax.templates[*self.templates.indices.get(&unraw(name))?];
        Some(format!("`{name}` needs arguments\nhelp: it is defined as `{}`", head(rule)))
    }
}

/// A template with its parameters, such as `Pair<A, B>`.
fn head(rule: &parse::Rule) -> String {
    let parameters: Vec<String> = rule.parameters.iter().map(ToString::to_string).collect();
    format!("{}<{}>", rule.name, parameters.join(", "))
}
