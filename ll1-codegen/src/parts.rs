//! How the compiler links a grammar with its parts.
//!
//! A macro cannot look a path up, but it can call the macro at that path. So a part is a `macro_rules!` that puts its
//! tokens, with their spans, between two halves of a grammar, and calls `expand!` again. A part is linked where it is
//! defined, so its users need not be able to name the parts that it uses.
//!
//! ```text
//! rules! { pub a { use b; … } }      expand! { [root] @ { "id" pub a {} } use b; … }
//!                                    b! { $ { expand } { [root] @ { … } use b @ } { ; … } }
//!                                    expand! { [root] @ { … } use b @ { "id" … }; … }
//!                                    macro_rules! __ll1_part_id { … }  pub use __ll1_part_id as a;
//! ```

use crate::naming::generated_at;
use crate::parse::{Part, Use, unraw};
use crate::report::{Anchor, Diagnostics, EmitError, Locate};
use crate::rust::{descendants, flatten, is_punct, is_word, regroup};
use ll1_core::graph;
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

/// The input of `expand!`.
pub struct Input {
    /// The path of the crate `ll1`.
    pub root: TokenStream,
    /// If it defines a part: its id, and the part with no declarations.
    header: Option<Group>,
    pub declarations: TokenStream,
}

impl Input {
    /// Reads `[root] @ { header } declarations…`, where the first two may be left out.
    pub fn new(tokens: TokenStream) -> Self {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let (root, rest) = match tokens.as_slice() {
            [TokenTree::Group(root), rest @ ..] if root.delimiter() == Delimiter::Bracket => {
                (root.stream(), rest)
            }
            all => (quote!(::ll1), all),
        };
        let (header, rest) = match rest {
            [sign, TokenTree::Group(header), rest @ ..] if is_punct(Some(sign), '@') => {
                (Some(header.clone()), rest)
            }
            all => (None, all),
        };
        Self { root, header, declarations: rest.iter().cloned().collect() }
    }

    /// The call of the first part that is not linked yet.
    pub fn link(&self) -> Option<TokenStream> {
        let used = Use::all(self.declarations.clone()).into_iter().find(|used| used.part.is_none())?;
        let (Self { root, header, .. }, [before, after], dollar) = (self, used.around_part(), dollar());
        let (header, path) = (header.iter(), &used.path);
        let arguments =
            quote!(#dollar { #root::__private::expand } { [#root] #(@ #header)* #before } { #after });
        Some(quote_spanned!(used.extent().last=> #path! { #arguments }))
    }

    /// For a token that a macro of another crate wrote, the compiler underlines the call of that macro. So each place
    /// is passed off as the grammar's own.
    pub fn show_in_parts(&self, Diagnostics { errors, warnings }: &mut Diagnostics) {
        let Some(own) = Use::all(self.declarations.clone()).first().map(|used| used.keyword) else { return };
        for diagnostic in errors.iter_mut().chain(warnings.iter_mut().map(|(_, warning)| warning)) {
            let related = diagnostic.related.iter_mut().map(|(anchor, _)| anchor);
            for Anchor { extent, .. } in related.chain([&mut diagnostic.place]) {
                (extent.first, extent.last) = (extent.first.resolved_at(own), extent.last.resolved_at(own));
            }
        }
    }

    /// The macro for a part that is linked, if it is one.
    pub fn definition(&self) -> Option<TokenStream> {
        let mut header = self.header.as_ref()?.stream().into_iter();
        let id = header.next()?.to_string().replace('"', "");
        let Part { attributes, visibility, name, .. } =
            Part::all(header.collect(), &mut Diagnostics::default()).pop()?;
        let declarations =
            portable(without_repeats(self.declarations.clone(), &mut HashSet::new()), &self.root);
        let (hidden, sign) = (format_ident!("__ll1_part_{id}", span = generated_at(name.span())), dollar());
        let export = (visibility.to_string() == "pub")
            .then(|| quote!(#[macro_export] #[allow(non_local_definitions)]));
        let is_documented = attributes.iter().any(|it| is_word(flatten(it.stream()).first(), "doc"));
        let docs = (!is_documented)
            .then(|| quote!(#[doc = " A part of a grammar, for `use` in `grammar!` or `rules!`."]));
        let linked = has_uses(&self.declarations).then(|| linked_trait(&name)).into_iter();
        Some(quote! {
            #[doc(hidden)]
            #export
            macro_rules! #hidden {
                (#sign __dollar:tt { #sign(#sign __expand:tt)* } { #sign(#sign __before:tt)* } { #sign(#sign __after:tt)* }) => {
                    #sign(#sign __expand)*! { #sign(#sign __before)* { #id #declarations } #sign(#sign __after)* }
                };
            }
            #docs
            #(# #attributes)*
            #[doc(inline)]
            #visibility use #hidden as #name;
            #(impl #linked for () {})*
        })
    }
}

/// Expands `[root] parts…`, the input of `rules!`.
pub fn expand_rules(input: TokenStream, locate: Locate<'_>, emit_error: EmitError) -> TokenStream {
    let (Input { root, declarations, .. }, mut diagnostics) = (Input::new(input), Diagnostics::default());
    let mut parts = Part::all(declarations, &mut diagnostics);
    break_circles(&mut parts, &mut diagnostics);
    let errors = diagnostics.errors.iter().map(|error| emit_error(error.place.extent, &error.message));
    let calls = parts.iter().map(|part @ Part { attributes, visibility, name, body, .. }| {
        let (id, body) = (id(part, locate), body.stream());
        let is_condition = |it: &&Group| is_word(flatten(it.stream()).first(), "cfg");
        let (conditions, others): (Vec<_>, Vec<_>) = attributes.iter().partition(is_condition);
        let conditions = quote!(#(# #conditions)*);
        let guard = guard(part, &conditions);
        quote!(#guard #conditions #root::__private::expand! { [#root] @ { #id #(# #others)* #visibility #name {} } #body })
    });
    errors.chain(calls).collect()
}

/// The message for parts that use each other. Each name uses the next, and the last uses the first.
pub fn circle(names: &[String]) -> String {
    let chain = names.iter().skip(1).chain(names.first()).map(|name| format!("`{name}`"));
    format!(
        "parts cannot use each other in a circle: `{}` uses {}\n\
         help: a part may name the rules of another without `use`, if the grammar uses both",
        names[0],
        chain.collect::<Vec<_>>().join(", which uses ")
    )
}

/// Reports the circles within one `rules!`, and links an empty part to the use that closes each.
fn break_circles(parts: &mut [Part], diagnostics: &mut Diagnostics) {
    let names: Vec<String> = parts.iter().map(|part| unraw(&part.name)).collect();
    let sibling = |used: &Use| match used.segments().as_slice() {
        [name] => names.iter().position(|it| it == name),
        [first, name] if first == "self" => names.iter().position(|it| it == name),
        _ => None,
    };
    // By part: the others that it uses. Edges are added one by one, so there is never a cycle.
    let mut edges = vec![Vec::new(); parts.len()];
    for (index, part) in parts.iter_mut().enumerate() {
        for position in 0..Use::all(part.body.stream()).len() {
            let used = Use::all(part.body.stream()).swap_remove(position);
            let Some(next) = sibling(&used) else { continue };
            let leads_back = |&from: &usize| graph::reachable(&edges, [from])[index];
            if !leads_back(&next) {
                edges[index].push(next);
                continue;
            }
            let onward = std::iter::successors(Some(next), |&it| edges[it].iter().copied().find(leads_back));
            let members = [index].into_iter().chain(onward.take_while(|&it| it != index));
            diagnostics.error(used.extent(), circle(&Vec::from_iter(members.map(|it| names[it].clone()))));
            part.body = Group::new(Delimiter::Brace, used.link("none", &TokenStream::new()));
        }
    }
}

/// In a circle through several `rules!`, each part waits for the next, and the compiler only says that it cannot find
/// them. This adds the cause: a part implements the trait once it is linked.
fn guard(part: &Part, conditions: &TokenStream) -> Option<TokenStream> {
    let name = linked_trait(&part.name);
    let message = format!(
        "the part `{}` uses one that is missing, or that leads back to it in a circle",
        unraw(&part.name)
    );
    let check = quote_spanned!(part.name.span()=> linked::<()>());
    has_uses(&part.body.stream()).then(|| {
        quote! {
            #conditions
            #[diagnostic::on_unimplemented(message = #message, label = "this part is never defined")]
            trait #name {}
            #conditions
            const _: () = { const fn linked<T: #name>() {} #check };
        }
    })
}

/// It tells the same before and after the conditions are decided.
fn has_uses(declarations: &TokenStream) -> bool {
    flatten(declarations.clone()).iter().any(|token| is_word(Some(token), "use"))
}

fn linked_trait(part: &Ident) -> Ident {
    format_ident!("__Ll1Linked_{}", unraw(part))
}

/// All `pub` parts of a crate need different names at its root, and two parts of one name are not the same.
fn id(part: &Part, locate: Locate<'_>) -> String {
    let (place, mut hasher) = (locate(part.name.span()), DefaultHasher::new());
    (place.file, place.line, place.column, part.name.to_string(), part.body.to_string()).hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

fn dollar() -> Punct {
    Punct::new('$', Spacing::Alone)
}

/// Leaves out the declarations of each part that has come before. Else diamonds on diamonds would double each time.
fn without_repeats(mut declarations: TokenStream, seen: &mut HashSet<String>) -> TokenStream {
    for position in 0..Use::all(declarations.clone()).len() {
        let used = Use::all(declarations.clone()).swap_remove(position);
        let Some((id, inner)) = used.linked() else { continue };
        let inner = if seen.insert(id.clone()) { without_repeats(inner, seen) } else { TokenStream::new() };
        declarations = used.link(&id, &inner);
    }
    declarations
}

/// Tokens for the body of a `macro_rules!`, in which `crate::` and `ll1::` mean in any crate what they mean here.
fn portable(tokens: TokenStream, root: &TokenStream) -> TokenStream {
    let needs_change =
        |it: TokenTree| is_punct(Some(&it), '$') || is_word(Some(&it), "crate") || is_word(Some(&it), "ll1");
    let (tokens, sign) = (Vec::from_iter(tokens), dollar());
    let is_separator = |at: usize| is_punct(tokens.get(at), ':') && is_punct(tokens.get(at + 1), ':');
    let change = |(index, token): (usize, &TokenTree)| {
        let starts_path = is_separator(index + 1) && !index.checked_sub(2).is_some_and(is_separator);
        match token {
            // A group that is built again loses its fragments.
            TokenTree::Group(group) if descendants(group.stream()).any(needs_change) => {
                regroup(group, portable(group.stream(), root)).into()
            }
            _ if is_punct(Some(token), '$') => quote!(#sign __dollar),
            _ if starts_path && is_word(Some(token), "crate") => quote!(#sign #token),
            _ if starts_path && is_word(Some(token), "ll1") => root.clone(),
            _ => quote!(#token),
        }
    };
    tokens.iter().enumerate().map(change).collect()
}
