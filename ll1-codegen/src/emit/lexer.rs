//! The lexer's table as a constant expression.

use super::state;
use crate::descent::Scanner;
use crate::model::Model;
use ll1_core::compile::automaton::{self, Automaton, Lexeme, OwnedModeTable};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// An expression of type `LexerTable<'static>`. There is no automaton with the user's own lexer.
pub fn table(runtime: &TokenStream, model: &Model, lexer: Option<(&Automaton, &Scanner)>) -> TokenStream {
    let modes = OwnedModeTable::new(&model.spec, lexer.map_or(1, |(automaton, _)| automaton.set_count));
    let modes = option(modes.map(|OwnedModeTable { set_count, arrays }| {
        let (arrays, guard) = (arrays.map(|it| Literal::byte_string(&it)), option(state::plain_guard(model)));
        quote!(#runtime::ModeTable::new(#set_count, [#(#arrays),*], #guard))
    }));
    let Some((automaton, scanner)) = lexer else {
        return quote!(#runtime::LexerTable { modes: #modes, ..#runtime::LexerTable::EMPTY });
    };
    let (mut table, scan) = (automaton.encode(&model.spec), scanner.lexeme());
    if !scanner.needs_table {
        table.loops.clear();
    }
    let [ascii, ranges, rows, loops, starts, program] =
        [&table.ascii[..], &table.ranges, &table.rows, &table.loops, &table.starts, &table.program]
            .map(Literal::byte_string);
    let width = Literal::usize_unsuffixed(table.width);
    let until = automaton::until_lexemes(&model.spec).into_iter().map(|lexeme| match lexeme {
        Lexeme::Terminal(terminal) => &model.terminals[terminal.index()].until,
        Lexeme::Skip(index) => &model.skips[index].until,
    });
    let until = until.flatten().map(state::until_function);
    let variant = if model.spec.lexer.is_bytes { quote!(Bytes) } else { quote!(Text) };
    let memo = option(table.memo.map(|_| quote!(#runtime::Memo::CHECKPOINTS)));
    let simulator = option(table.simulator.map(|_| quote!(#runtime::Simulator::THREADS)));
    let fallback_valid_set = option(table.fallback_valid_set.map(|valid_set| quote!(#valid_set)));
    let members = (!table.members.is_empty()).then(|| Literal::byte_string(&table.members));
    let overlaps = option(members.map(|members| quote!(#runtime::Overlaps::new(#members))));
    let brackets = table.layout.as_deref().map(Literal::byte_string);
    let endings = Literal::byte_string(&table.endings);
    let layout = option(brackets.map(|brackets| quote!(#runtime::LayoutTable::new(#brackets, #endings))));
    quote! {
        #runtime::LexerTable {
            scan: #scan,
            ascii: #ascii,
            ranges: #ranges,
            rows: #rows,
            width: #width,
            loops: #loops,
            starts: #starts,
            until: &[#(#runtime::Until::#variant(#until)),*],
            memo: #memo,
            simulator: #simulator,
            program: #program,
            fallback_valid_set: #fallback_valid_set,
            overlaps: #overlaps,
            layout: #layout,
            modes: #modes,
        }
    }
}

fn option(value: Option<TokenStream>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}
