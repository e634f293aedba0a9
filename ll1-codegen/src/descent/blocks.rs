//! Writes a control-flow graph as nested blocks and loops, as its `Structure` says.

use super::names::{label, local, number, tuple};
use super::structure::{Jump, Structure};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

#[derive(Default)]
pub struct Node {
    pub parameters: Vec<Ident>,
    pub statements: TokenStream,
    /// What to `match` on. Without it, there is one arm, and its pattern plays no part.
    pub test: Option<TokenStream>,
    pub arms: Vec<(TokenStream, Target)>,
    /// For a dispatch target: statements that put its parameters away, and statements that get them back.
    pub carry: (TokenStream, TokenStream),
}

pub enum Target {
    Node(usize, Vec<Ident>),
    /// An expression that leaves the function.
    Leave(TokenStream),
}

/// The successors of each node, for `Structure::new`.
pub fn successors(nodes: &[Node]) -> Vec<Vec<usize>> {
    let target =
        |(_, target): &(_, Target)| if let Target::Node(node, _) = target { Some(*node) } else { None };
    nodes.iter().map(|node| node.arms.iter().filter_map(target).collect()).collect()
}

/// The statements of the whole graph. Every path through them leaves the function.
pub fn write_blocks(nodes: &[Node], structure: &Structure) -> TokenStream {
    let writer = Writer { nodes, structure };
    let (root, target) = (structure.root(), local("target"));
    let start = writer.jump(root, 0, &[]);
    let targets: Vec<usize> = (1..nodes.len()).filter(|&node| structure.is_dispatch_target(node)).collect();
    if targets.is_empty() {
        return start;
    }
    let arms = targets.iter().map(|&node| {
        let (fetch, jump) = (&nodes[node].carry.1, writer.jump(root, node, &nodes[node].parameters));
        let node = number(node);
        quote!(#node => { #fetch #jump })
    });
    let body = writer.with_merges(root, quote!(match #target { #(#arms)* _ => { #start } }));
    let dispatch = label("dispatch");
    quote!(let mut #target = 0_u32; #dispatch: loop { #body })
}

struct Writer<'a> {
    nodes: &'a [Node],
    structure: &'a Structure,
}

impl Writer<'_> {
    /// The code of a node whose parameters are bound, and of all that it dominates.
    fn node(&self, index: usize) -> TokenStream {
        let Node { parameters, statements, test, arms, .. } = &self.nodes[index];
        let patterns = arms.iter().map(|(pattern, _)| pattern);
        let targets = arms.iter().map(|(_, target)| match target {
            Target::Node(node, arguments) => self.jump(index, *node, arguments),
            Target::Leave(code) => quote!(#code;),
        });
        let exit = match test {
            Some(test) => quote!(match #test { #(#patterns => { #targets })* }),
            None => quote!(#(#targets)*),
        };
        let exit = self.with_merges(index, exit);
        if !self.structure.is_loop(index) {
            return quote!(#statements #exit);
        }
        let again = label(format_args!("loop_{index}"));
        quote!(#(let mut #parameters = #parameters;)* #again: loop { #statements #exit })
    }

    fn with_merges(&self, index: usize, exit: TokenStream) -> TokenStream {
        self.structure.merges(index).iter().fold(exit, |inner, &merge| {
            let (parameters, before) =
                (tuple(&self.nodes[merge].parameters), label(format_args!("to_{merge}")));
            let code = self.node(merge);
            quote!(let #parameters = #before: { #inner }; #code)
        })
    }

    fn jump(&self, from: usize, to: usize, arguments: &[Ident]) -> TokenStream {
        let node = &self.nodes[to];
        let changing =
            node.parameters.iter().zip(arguments).filter(|(parameter, argument)| parameter != argument);
        let (parameters, values): (Vec<_>, Vec<_>) = changing.unzip();
        let assignment = (!parameters.is_empty()).then(|| {
            let (parameters, values) = (tuple(&parameters), tuple(&values));
            quote!(#parameters = #values;)
        });
        let assignment = assignment.iter();
        match self.structure.jump(from, to) {
            Jump::Inline => {
                let code = self.node(to);
                quote!(#(let #assignment)* #code)
            }
            Jump::Break => {
                let (before, arguments) = (label(format_args!("to_{to}")), tuple(arguments));
                quote!(break #before (#arguments);)
            }
            Jump::Continue => {
                let again = label(format_args!("loop_{to}"));
                quote!(#(#assignment)* continue #again;)
            }
            Jump::Dispatch => {
                let (stash, target, to, dispatch) =
                    (&node.carry.0, local("target"), number(to), label("dispatch"));
                quote!(#(let #assignment)* #stash #target = #to; continue #dispatch;)
            }
        }
    }
}
