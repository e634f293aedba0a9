//! From a unit's control-flow graph to its statements.

use super::actions::Actions;
use super::blocks::{Node, Target, write_blocks};
use super::body::{Body, stack_name};
use super::cfg::{Block, BlockId, Cfg, Edge, Exit, Operation, Site, Step, Test, Variable};
use super::function::call;
use super::generator::{ActionSite, Generator};
use super::lenient;
use super::names::{Names, item_span, local, number};
use super::parts::{Parts, mailbox};
use super::plan::{Plan, Unit, UnitKind};
use super::reader::TokenReader;
use super::structure::Structure;
use super::values::TypeId;
use ll1_core::RuleId;
use ll1_core::compile::ActionKind;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// The site of the frame that makes the function return.
const EXIT_SITE: u32 = u32::MAX;

/// `used` gains the actions that the unit runs.
pub fn body(
    generator: &Generator,
    reader: &TokenReader,
    plan: &Plan,
    unit: &Unit,
    mut cfg: Cfg,
    used: &mut HashSet<ActionSite>,
) -> Body {
    cfg.eliminate_dead_code();
    let structure = Structure::new(&cfg.successors());
    cfg.remove_trivial_phis(|block| structure.is_dispatch_target(block.0));
    let actions = Actions::new(generator);
    let mut renderer =
        Renderer { generator, reader, plan, unit, cfg: &cfg, actions, stacks: BTreeSet::new() };
    let nodes: Vec<Node> =
        (0..cfg.blocks.len()).map(|block| renderer.node(BlockId(block), &structure)).collect();
    used.extend(renderer.actions.sites());
    Body {
        declarations: renderer.actions.declarations,
        stacks: renderer.stacks,
        statements: write_blocks(&nodes, &structure),
    }
}

struct Renderer<'a> {
    generator: &'a Generator<'a>,
    reader: &'a TokenReader<'a>,
    plan: &'a Plan,
    unit: &'a Unit,
    cfg: &'a Cfg,
    actions: Actions<'a>,
    /// The types that have a stack.
    stacks: BTreeSet<TypeId>,
}

fn name(variable: Variable) -> Ident {
    local(format_args!("v{}", variable.0))
}

fn names(variables: &[Variable]) -> Vec<Ident> {
    variables.iter().copied().map(name).collect()
}

impl Renderer<'_> {
    fn node(&mut self, id: BlockId, structure: &Structure) -> Node {
        let Block { parameters, steps, exit } = &self.cfg.blocks[id.0];
        let statements = steps.iter().map(|step| self.step(step)).collect();
        let carry = match structure.is_dispatch_target(id.0) {
            true => (self.push_all(parameters), self.pop_all(parameters)),
            false => Default::default(),
        };
        let (test, arms) = self.exit(exit);
        Node { parameters: names(parameters), statements, test, arms, carry }
    }

    fn exit(&self, exit: &Exit) -> (Option<TokenStream>, Vec<(TokenStream, Target)>) {
        let Names { support, at, .. } = &self.generator.names;
        let along = |edge: &Edge| Target::Node(edge.target.0, names(&edge.arguments));
        let fail = || Target::Leave(quote!(return #support::None));
        let only = |target| (None, vec![(TokenStream::new(), target)]);
        let (test, arms, otherwise) = match exit {
            Exit::Fail => return only(fail()),
            Exit::Jump(edge) => return only(along(edge)),
            Exit::Finish(rule, value) => return only(Target::Leave(self.finish(*rule, *value))),
            Exit::Transfer(rule, level) => return only(Target::Leave(self.transfer(*rule, *level))),
            Exit::Switch { test, arms, otherwise } => (*test, arms, otherwise),
        };
        let tokens = match test {
            Test::Kind => quote!(#at.kind),
            Test::Alternative(rule, level) => self.reader.alternative(rule, level.map(name)),
            Test::Site(frame) => {
                let frame = name(frame);
                quote!(#frame.site)
            }
            Test::MinPrecedence(own, level) => {
                let (own, level) = (name(own), number(level));
                quote!((#own <= #level) as #support::u8)
            }
            Test::Entry => local("entry").into_token_stream(),
        };
        let arms = arms.iter().map(|(values, edge)| {
            let values = values.iter().map(|&value| number(value));
            (quote!(#(#values)|*), along(edge))
        });
        (Some(tokens), arms.chain([(quote!(_), otherwise.as_ref().map_or_else(fail, along))]).collect())
    }

    fn finish(&self, rule: RuleId, value: Option<Variable>) -> TokenStream {
        let Names { support, at, .. } = &self.generator.names;
        let mut value = value.map_or_else(|| quote!(()), |value| name(value).into_token_stream());
        if self.unit.kind == UnitKind::Part {
            let mailbox = mailbox(self.generator.values.rule(rule));
            return quote!(#mailbox.put(#value); return #support::Some((#support::Transfer::Return, #at)));
        }
        if self.unit.entries.len() > 1 {
            let part = |&entry: &RuleId| {
                if entry == rule { quote!(#support::Some(#value)) } else { quote!(#support::None) }
            };
            let parts = self.unit.entries.iter().map(part);
            value = quote!((#(#parts),*));
        }
        quote!(return #support::Some((#value, #at)))
    }

    fn transfer(&self, rule: RuleId, level: u16) -> TokenStream {
        let Names { support, at, .. } = &self.generator.names;
        let address = Parts { generator: self.generator, plan: self.plan }.address(rule);
        let (level, back) = (number(level), number(self.unit.return_entry(rule)));
        quote!(return #support::Some((#support::Transfer::Call(#address, #level, #back), #at)))
    }

    fn step(&mut self, step: &Step) -> TokenStream {
        let Names { support, cursor, input, at, .. } = &self.generator.names;
        let (inputs, outputs) = (names(&step.inputs), names(&step.outputs));
        let output = outputs.first().map_or_else(|| quote!(()), Ident::to_token_stream);
        let value = match step.operation {
            Operation::Offset => quote!(#at.offset),
            Operation::LastEnd => quote!(#cursor.last_end),
            Operation::Level(Some(level)) => {
                proc_macro2::Literal::u32_suffixed(level.into()).into_token_stream()
            }
            Operation::Level(None) => local("level").into_token_stream(),
            Operation::Text => quote!(#support::text(#input, #(#inputs),*)),
            Operation::Max => {
                let greater = |left, right| quote!(::core::cmp::max(#left, #right));
                inputs.iter().map(Ident::to_token_stream).reduce(greater).unwrap_or_else(|| quote!(0_usize))
            }
            Operation::Deepen => {
                let (depth, ends) = (&inputs[0], &inputs[1..]);
                quote!(#cursor.deepen(#depth, #cursor.span(#(#ends),*))?)
            }
            Operation::GiveDepth => return quote!(#cursor.value_depth = #(#inputs)*;),
            Operation::TakeDepth => quote!(#cursor.value_depth),
            Operation::Present => {
                let value = super::names::tuple(&inputs);
                quote!(#support::Some(#value))
            }
            Operation::ListStart(of) => {
                let stack = self.stack(of);
                quote!(#stack.height())
            }
            Operation::Collect(of) => {
                let stack = self.stack(of);
                quote!(#stack.split_off(#(#inputs)*))
            }
            Operation::Receive(rule) => {
                let mailbox = mailbox(self.generator.values.rule(rule));
                quote!(#mailbox.take()?)
            }
            Operation::PopFrame => {
                let stack = self.stack(TypeId::FRAME);
                quote!(#stack.pop()?)
            }
            Operation::Append(of) => {
                let (stack, element) = (self.stack(of), super::names::tuple(&inputs));
                return quote!(#stack.push(#element););
            }
            Operation::Reduce(action) => return self.reduce(action, inputs, output),
            Operation::Match { terminal, valid_set, is_certain, is_soft } => {
                let keywords = &self.generator.model.spec.terminals[terminal.index()].soft_keywords;
                let terminals = [&[terminal][..], if is_soft { keywords.as_slice() } else { &[] }].concat();
                return self.reader.take(&terminals, valid_set, is_certain, &outputs);
            }
            Operation::Call { rule, levels } => {
                let level = inputs.first().map_or_else(|| quote!(0), Ident::to_token_stream);
                let (call, next) = (call(self.generator, self.plan, rule, level), local("next"));
                let (enter, leave) = self.nesting(levels);
                return quote!(#enter let (#output, #next) = #call?; #at = #next; #leave);
            }
            Operation::CheckDepth(levels) => {
                let levels = number(levels);
                return quote!(#cursor.check_depth(#levels, #at)?;);
            }
            Operation::Open(rule) => return self.reader.open(rule),
            Operation::CheckNonAssoc { tail, level, address } => {
                return self.reader.check_non_assoc(tail, level, address.zip(inputs.first()));
            }
            Operation::ChooseToken { address, valid_set } => {
                return self.reader.choose_token(address, quote!(#(#inputs)*), valid_set);
            }
            Operation::Test(id) => return self.reader.test(id),
            Operation::PushReturn(address) => return quote!(#cursor.decisions.push(#address, #(#inputs)*);),
            Operation::PopReturn => return quote!(#cursor.decisions.pop();),
            Operation::Save(site) => return self.save(site),
            Operation::SaveExit => {
                let stack = self.stack(TypeId::FRAME);
                return quote!(#stack.push(#support::Frame { site: #EXIT_SITE, level: 0, offset: 0 }););
            }
            Operation::Restore(site) => return self.restore(site, &inputs[0]),
        };
        quote!(let #output = #value;)
    }

    fn reduce(&mut self, action: ActionKind, inputs: Vec<Ident>, output: TokenStream) -> TokenStream {
        let Names { support, cursor, span, .. } = &self.generator.names;
        let Some(signature) = self.generator.values.action_signature(action) else {
            return TokenStream::new();
        };
        let (taken, mut inputs) = (self.generator.inputs(action, &signature), inputs.into_iter());
        let has_variable = |slot: &usize| self.generator.held(signature.slots[*slot]) != TypeId::UNIT;
        let variables: BTreeMap<usize, Ident> =
            taken.into_iter().filter(has_variable).zip(&mut inputs).collect();
        let value =
            |slot: &usize| variables.get(slot).filter(|_| signature.slots[*slot] != TypeId::UNIT).cloned();
        let values: Vec<Option<Ident>> = signature.used.iter().map(value).collect();
        let offsets: Vec<Ident> = inputs.collect();
        let mut ends = offsets.chunks(2);
        let place = ends.next().map(|ends| match ActionSite::of(action) {
            Some(ActionSite::Token(_)) => quote!(let #span = #support::Span::new(#(#ends),*);),
            _ => quote!(let #span = #cursor.span(#(#ends),*);),
        });
        let spans = self.generator.spanned_slots(action).map(item_span).zip(ends);
        let spans = spans.map(|(name, ends)| quote!(let #name = #support::item_span(#span, #(#ends),*);));
        let place = quote!(#place #(#spans)*);
        let expression = self.actions.apply(action, &signature, &values);
        if self.generator.is_lenient {
            let is_used = |name: &Ident| values.iter().flatten().any(|used| used == name);
            let variables: Vec<_> = variables.into_values().map(|name| (is_used(&name), name)).collect();
            let value = lenient::value(&mut self.actions, action, &variables, expression);
            return quote!(#place let #output = #value;);
        }
        let tokens = expression.tokens;
        match expression.can_fail {
            true => quote!(#place let #output = #cursor.checked(#tokens, #span)?;),
            false => quote!(#place let #output = #tokens;),
        }
    }

    fn save(&mut self, index: usize) -> TokenStream {
        let site = &self.cfg.sites[index];
        let (level, offset, others) = self.sort_saved(site, |(before, _)| before);
        let [level, offset] =
            [level, offset].map(|it| it.map_or_else(|| quote!(0), |it| name(it).into_token_stream()));
        let (pushes, frames, index) = (self.push_all(&others), self.stack(TypeId::FRAME), number(index));
        let (support, enter) = (&self.generator.names.support, self.nesting(site.levels).0);
        quote!(#enter #pushes #frames.push(#support::Frame { site: #index, level: #level, offset: #offset });)
    }

    fn restore(&mut self, index: usize, frame: &Ident) -> TokenStream {
        let site = &self.cfg.sites[index];
        let (level, offset, others) = self.sort_saved(site, |(_, after)| after);
        let (level, offset) = (level.map(name).into_iter(), offset.map(name).into_iter());
        let (pops, leave) = (self.pop_all(&others), self.nesting(site.levels).1);
        quote!(#leave #(let #level = #frame.level;)* #(let #offset = #frame.offset;)* #pops)
    }

    /// The level and the offset that go into the frame itself, and the other variables.
    fn sort_saved(
        &self,
        site: &Site,
        side: fn((Variable, Variable)) -> Variable,
    ) -> (Option<Variable>, Option<Variable>, Vec<Variable>) {
        let mut others: Vec<Variable> = site.saved.iter().copied().map(side).collect();
        let mut take =
            |of| others.iter().position(|it| self.cfg.types[it.0] == of).map(|index| others.remove(index));
        (take(TypeId::LEVEL), take(TypeId::OFFSET), others)
    }

    /// The statements that enter and leave levels of nesting, which were checked before.
    fn nesting(&self, levels: usize) -> (TokenStream, TokenStream) {
        if levels == 0 {
            return Default::default();
        }
        let (cursor, levels) = (&self.generator.names.cursor, number(levels));
        (quote!(#cursor.depth_left -= #levels;), quote!(#cursor.depth_left += #levels;))
    }

    fn push_all(&mut self, variables: &[Variable]) -> TokenStream {
        let stacks: Vec<Ident> = variables.iter().map(|it| self.stack(self.cfg.types[it.0])).collect();
        let variables = names(variables);
        quote!(#(#stacks.push(#variables);)*)
    }

    fn pop_all(&mut self, variables: &[Variable]) -> TokenStream {
        let stacks: Vec<Ident> = variables.iter().rev().map(|it| self.stack(self.cfg.types[it.0])).collect();
        let variables = variables.iter().rev().copied().map(name);
        quote!(#(let #variables = #stacks.pop()?;)*)
    }

    fn stack(&mut self, of: TypeId) -> Ident {
        self.stacks.insert(of);
        stack_name(of)
    }
}
