//! Puts its parts into a grammar, as the compiler would.

mod library;
mod package;

pub use library::Library;
pub use package::Package;

use crate::diagnostic::Diagnostic;
use crate::invocation::Invocation;
use crate::rust_file::{is_punctuation, is_word};
use crate::source::Place;
use library::Scope;
use ll1_codegen::Use;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use std::collections::BTreeSet;
use std::rc::Rc;

/// How many parts may use one another in a row.
const MAX_DEPTH: usize = 100;

pub fn link(invocation: &mut Invocation, library: &mut Library) -> Result<(), Diagnostic> {
    let (module, file) =
        ([&library.module[..], &invocation.module].concat(), Rc::clone(&invocation.place.file));
    let tokens = invocation.tokens.clone();
    let mut linker = Linker { invocation, library, open: Vec::new(), done: BTreeSet::new() };
    invocation.tokens =
        linker.link(tokens, &Scope { module: &module, file: &file, is_given: false }, None)?;
    Ok(())
}

struct Linker<'a> {
    invocation: &'a mut Invocation,
    library: &'a mut Library,
    /// The parts that are being linked, each used by the one before; and those that have been.
    open: Vec<usize>,
    done: BTreeSet<usize>,
}

impl Linker<'_> {
    /// `foreign` is the name of the crate that the tokens are in, unless that is the grammar's.
    fn link(
        &mut self,
        mut tokens: TokenStream,
        scope: &Scope<'_>,
        foreign: Option<&str>,
    ) -> Result<TokenStream, Diagnostic> {
        while let Some(used) = Use::all(tokens.clone()).into_iter().find(|used| used.part.is_none()) {
            let (path, index) = (used.segments(), self.choose(&used, scope)?);
            let mut declarations = TokenStream::new();
            if self.done.insert(index) {
                let part = &self.library.parts[index];
                let (body, file, module) =
                    (part.body.clone(), Rc::clone(&part.file), part.path[..part.path.len() - 1].to_vec());
                let is_local = path.len() == 1
                    || ["crate", "self", "super"].contains(&path[0].as_str())
                    || module.contains(&path[0]);
                let foreign = if part.is_given && !is_local { Some(path[0].as_str()) } else { foreign };
                let inner = Scope { module: &module, file: &file, is_given: part.is_given };
                self.invocation.part_files.insert(body.span().file(), Rc::clone(&file));
                self.open.push(index);
                declarations = self.link(body.stream(), &inner, foreign)?;
                self.open.pop();
                declarations = foreign.into_iter().fold(declarations, with_crate);
            }
            tokens = used.link(&index.to_string(), &declarations);
        }
        Ok(tokens)
    }

    fn choose(&mut self, used: &Use, scope: &Scope<'_>) -> Result<usize, Diagnostic> {
        let (path, extent) = (used.segments(), used.extent());
        let found = self.library.find(&path, scope, &self.open);
        let (parts, path) = (&self.library.parts, path.join("::"));
        let message = match found[..] {
            [] => format!(
                "cannot find the part `{path}` in this file or its package\nhelp: name the file that has it: `--with FILE`"
            ),
            [only] if self.open.contains(&only) => {
                let members = self.open.iter().skip_while(|&&index| index != only);
                ll1_codegen::parts::circle(&Vec::from_iter(
                    members.filter_map(|&it| parts[it].path.last().cloned()),
                ))
            }
            [_] if self.open.len() == MAX_DEPTH => {
                format!("parts use one another past the limit of {MAX_DEPTH} levels")
            }
            [only] => return Ok(only),
            _ => {
                let places = found
                    .iter()
                    .map(|&it| format!("`{}` in {}", parts[it].path.join("::"), parts[it].file.name));
                format!(
                    "`{path}` may be {}\nhelp: write its path from `crate`",
                    Vec::from_iter(places).join(", or ")
                )
            }
        };
        let range = extent.first.byte_range().start..extent.last.byte_range().end;
        Err(Diagnostic::error(Place::new(scope.file, range), message))
    }
}

/// Writes `name::` for `crate::`.
fn with_crate(tokens: TokenStream, name: &str) -> TokenStream {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let rename = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => {
            let mut renamed = Group::new(group.delimiter(), with_crate(group.stream(), name));
            renamed.set_span(group.span());
            renamed.into()
        }
        _ if is_word(Some(token), "crate") && is_punctuation(tokens.get(index + 1), ':') => {
            Ident::new(name, token.span()).into()
        }
        _ => token.clone(),
    };
    tokens.iter().enumerate().map(rename).collect()
}
