//! The typed functions of `#![partial]`.
//!
//! The run time finds the piece of the input that holds one value, and the typed parser reads that as a whole
//! input. If the rule is self-delimiting, `parse_partial` lets the typed parser find the end by itself.

use super::names::{Names, local, number, table};
use super::plan::Plan;
use super::reader::TokenReader;
use super::{Generator, error_conversion, function};
use ll1_core::RuleId;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub struct Partial<'a> {
    pub generator: &'a Generator<'a>,
    pub reader: &'a TokenReader<'a>,
    pub plan: &'a Plan,
    pub rule: RuleId,
}

impl Partial<'_> {
    /// The statements of `parse_next`.
    pub fn next_body(&self) -> TokenStream {
        let (support, table, rule) = (&self.generator.names.support, table(), number(self.rule.index()));
        let [reader, piece, value] = ["reader", "piece", "value"].map(local);
        let found = self.or_return(&quote!(#reader.next_piece(&#table, #rule)));
        let parse = self.parse_piece(&quote!(#support::Some(#value)));
        quote! {
            let #piece = #found;
            let #support::Some(#piece) = #piece else { return #support::Ok(#support::None) };
            #parse
        }
    }

    /// The statements of `parse_partial`. A self-delimiting rule has `closing_bytes`.
    pub fn prefix_body(&self, closing_bytes: Option<&[u8; 256]>) -> TokenStream {
        let Names { support, cursor, input, at, .. } = &self.generator.names;
        let (table, rule) = (table(), number(self.rule.index()));
        let [state, piece, value] = ["state", "piece", "value"].map(local);
        let found = self.or_return(&quote!(#table.first_piece(#rule, #input)));
        let Some(closing_bytes) = closing_bytes.map(|bytes| Literal::byte_string(bytes)) else {
            let parse = self.parse_piece(&quote!((#value, #piece.length())));
            return quote!(let #piece = #found; #parse);
        };
        let [source, first, diagnose] = self.reader.entry_parts(self.rule);
        let (call, max_depth) = (self.call(), self.generator.max_depth());
        let error = match error_conversion(self.generator.model, support) {
            Some(convert) => quote!(#state.into_own_error(#input, #diagnose, #convert)),
            None => quote!(#state.into_error(#input, #diagnose)),
        };
        // Wherever the end of the input may have decided, the search for the piece tells whether it did.
        quote! {
            let mut #state = #support::Cursor::new(#source, (), #max_depth);
            let #cursor = &mut #state;
            let #at = #first;
            let #value = #call;
            if #value.is_none() || !#cursor.source.lexer.is_settled_up_to(#cursor.last_end, #closing_bytes) {
                #found;
            }
            match #value {
                #support::Some((#value, _)) => #support::Ok((#value, #cursor.last_end)),
                #support::None => #support::Err(#error),
            }
        }
    }

    /// Parses the local `piece`, and gives `result`, which may use the local `value`.
    fn parse_piece(&self, result: &TokenStream) -> TokenStream {
        let Names { support, cursor, input, at, .. } = &self.generator.names;
        let (table, rule) = (table(), number(self.rule.index()));
        let [state, piece, value, error] = ["state", "piece", "value", "error"].map(local);
        let [source, first, _] = self.reader.entry_parts(self.rule);
        let (call, max_depth) = (self.call(), self.generator.max_depth());
        let (decisions, guard) = self.reader.decisions(&quote!(#piece.source()));
        let diagnose = quote!(|_| #table.first_error(#rule, #piece.source(), #support::machine::RECOGNIZER));
        let error = match error_conversion(self.generator.model, support) {
            Some(convert) => {
                quote!(#state.into_own_error(#input, #diagnose, |#error| (#convert)(#piece.place(#error))))
            }
            None => quote!(#piece.place(#state.into_error(#input, #diagnose))),
        };
        quote! {
            let #input = #piece.input;
            let mut #state = #support::Cursor::new(#source, #decisions, #max_depth);
            let #cursor = &mut #state;
            #cursor.source.lexer.look_into(#piece.source().window);
            let #at = #first;
            match #call {
                #support::Some((#value, #support::NextToken { kind: 0, .. })) #guard => return #support::Ok(#result),
                _ => {}
            }
            #support::Err(#error)
        }
    }

    fn call(&self) -> TokenStream {
        function::call(self.generator, self.plan, self.rule, quote!(0))
    }

    /// The value of an expression that may fail with `ll1::Error`.
    fn or_return(&self, outcome: &TokenStream) -> TokenStream {
        let (support, found) = (&self.generator.names.support, local("found"));
        let convert = error_conversion(self.generator.model, support).map(|convert| quote!((#convert)));
        quote! {
            match #outcome {
                #support::Ok(#found) => #found,
                #support::Err(#found) => return #support::Err(#convert(#found)),
            }
        }
    }
}
