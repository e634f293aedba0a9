//! The actions that build nodes.

use super::nodes::{Ast, Field, Node, Source, Variant};
use super::shape::{Count, Shape};
use crate::descent::{local, support};
use crate::model::Model;
use ll1_core::compile::AlternativeId;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::quote;

/// Gives the alternatives that now have one.
pub fn write(ast: &Ast, model: &mut Model) -> Vec<AlternativeId> {
    let mut changed = Vec::new();
    for node in &ast.nodes {
        for (variant, source) in
            node.variants.iter().flat_map(|it| it.sources.iter().map(move |source| (it, source)))
        {
            let id = source.alternative.as_ref().map(|alternative| alternative.id);
            let code = match id {
                Some(id) => model.alternatives.get_mut(&id),
                None => model.rules[node.rule.index()].error_alternative.as_mut(),
            };
            code.into_iter()
                .for_each(|it| it.action = Some(Group::new(Delimiter::Brace, body(node, variant, source))));
            changed.extend(id);
        }
    }
    changed
}

/// `value` as the alternative at `index` of a `Shape::Choice` among `count`. It is a pattern too.
pub fn choice(index: usize, count: usize, value: TokenStream) -> TokenStream {
    let (support, half) = (support(), count / 2);
    if count == 1 {
        return value;
    }
    let (side, inner) = match index.checked_sub(half) {
        None => (quote!(Ok), choice(index, half, value)),
        Some(index) => (quote!(Err), choice(index, count - half, value)),
    };
    quote!(#support::#side(#inner))
}

fn body(node: &Node, variant: &Variant, Source { bindings, .. }: &Source) -> TokenStream {
    let sorter = Sorter { fields: &variant.fields, support: support() };
    let (mut declarations, mut sorted, mut values) =
        (TokenStream::new(), Vec::from_iter(bindings), Vec::new());
    for (index, field) in variant.fields.iter().enumerate() {
        // Mostly one item is the whole field.
        let mut holders = bindings.iter().filter(|(_, shape)| shape.bounds(&field.name).1 > 0);
        let only = holders.next().filter(|_| holders.next().is_none());
        match only.and_then(|(variable, shape)| Some((variable, sorter.whole(field, variable, shape)?))) {
            Some((variable, value)) => {
                sorted.retain(|(other, _)| other != variable);
                values.push(value);
            }
            None => {
                let (variable, support) = (field_variable(index), &sorter.support);
                declarations.extend(match field.count {
                    Count::One => quote!(let #variable;),
                    Count::Optional => quote!(let mut #variable = #support::None;),
                    Count::Many => quote!(let mut #variable = #support::Vec::new();),
                });
                values.push(quote!(#variable));
            }
        }
    }
    let statements = sorted.iter().map(|(variable, shape)| sorter.sort(variable, shape));
    let (type_name, name, span) = (&node.name, &variant.name, Ident::new("span", Span::mixed_site()));
    let path = if node.is_enum { quote!(ast::#type_name::#name) } else { quote!(ast::#type_name) };
    let (names, span) = (variant.fields.iter().map(|field| &field.name), variant.has_span.then_some(span));
    let value = if variant.is_tuple {
        quote!(#path(#(#values,)* #span))
    } else {
        quote!(#path { #(#names: #values,)* #span })
    };
    quote!(#declarations #(#statements)* #value)
}

fn field_variable(index: usize) -> Ident {
    local(format_args!("field_{index}"))
}

/// Writes the code that sorts the symbols of a value into the variables of their fields.
struct Sorter<'a> {
    fields: &'a [Field],
    support: Ident,
}

impl Sorter<'_> {
    fn boxed(&self, field: &Field, value: &Ident) -> TokenStream {
        let support = &self.support;
        if field.is_boxed { quote!(#support::Box::new(#value)) } else { quote!(#value) }
    }

    /// The value of `field`, if it has the very shape of this one.
    fn whole(&self, field: &Field, value: &Ident, shape: &Shape) -> Option<TokenStream> {
        let support = &self.support;
        match shape {
            Shape::Field(_) => Some(self.boxed(field, value)),
            Shape::Optional(inner) | Shape::List(inner) if matches!(**inner, Shape::Field(_)) => {
                Some(if field.is_boxed {
                    quote!(#support::Option::map(#value, #support::Box::new))
                } else {
                    quote!(#value)
                })
            }
            _ => None,
        }
    }

    fn find(&self, name: &Ident) -> (Ident, &Field) {
        let index =
            self.fields.iter().position(|it| it.name == *name).expect("each name in a shape is a field");
        (field_variable(index), &self.fields[index])
    }

    fn sort(&self, value: &Ident, shape: &Shape) -> TokenStream {
        let (support, inner) = (&self.support, local("inner"));
        match shape {
            Shape::Field(name) => {
                let (variable, field) = self.find(name);
                let value = self.boxed(field, value);
                match field.count {
                    Count::One => quote!(#variable = #value;),
                    Count::Optional => quote!(#variable = #support::Some(#value);),
                    Count::Many => quote!(#support::Vec::push(&mut #variable, #value);),
                }
            }
            Shape::Optional(shape) => {
                let statements = self.sort(&inner, shape);
                quote!(if let #support::Some(#inner) = #value { #statements })
            }
            Shape::List(element) => {
                if let Shape::Field(name) = &**element {
                    let variable = self.find(name).0;
                    return quote!(#support::append(&mut #variable, #value););
                }
                let statements = self.sort(&inner, element);
                quote!(for #inner in #value { #statements })
            }
            Shape::Separated(parts) => {
                let ([element, separator], rest) =
                    (parts.each_ref().map(|it| self.sort(&inner, it)), local("separators"));
                quote!({
                    let mut #rest = ::core::iter::IntoIterator::into_iter(#value.1);
                    for #inner in #value.0 {
                        #element
                        if let #support::Some(#inner) = ::core::iter::Iterator::next(&mut #rest) { #separator }
                    }
                })
            }
            Shape::Sequence(parts) if parts.is_empty() => TokenStream::new(),
            Shape::Sequence(parts) => {
                let names = Vec::from_iter((0..parts.len()).map(|index| local(format_args!("part_{index}"))));
                let statements = names.iter().zip(parts).map(|(name, part)| self.sort(name, part));
                quote!({ let (#(#names,)*) = #value; #(#statements)* })
            }
            Shape::Choice(parts) => {
                let patterns = (0..parts.len()).map(|index| choice(index, parts.len(), quote!(#inner)));
                let arms = parts.iter().map(|part| self.sort(&inner, part));
                quote!(match #value { #(#patterns => { #arms })* })
            }
        }
    }
}
