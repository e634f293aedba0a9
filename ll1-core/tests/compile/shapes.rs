//! Checks that the value and the tree of a sentence have the shape of the grammar as written, whichever of
//! several readings the parser took.

use ll1_core::compile::automaton;
use ll1_core::compile::automaton::OwnedLexerTable;
use ll1_core::compile::{
    ActionKind, Alternative, Compiled, EncodedTable, Fixity, Item, ItemKind, Spec, encode,
};
use ll1_core::{ActionId, Node, NodeKind, RuleId, TableParser, TerminalId};
use ll1_runtime::__private::{Build, Source};

#[derive(Debug)]
enum Value {
    /// With its text, and whether its action has run.
    Token(TerminalId, String, bool),
    /// Of a rule, with the index of the alternative; or of a group.
    Alternative(Option<(RuleId, usize)>, Vec<Value>),
    Optional(Option<Box<Value>>),
    /// Elements and separators, in order.
    List(Vec<Value>),
}

pub struct Checked<'a> {
    spec: &'a Spec,
    compiled: &'a Compiled,
    text: &'a str,
    lexer: OwnedLexerTable,
    encoded: EncodedTable,
    parser: TableParser,
}

impl<'a> Checked<'a> {
    pub fn new(spec: &'a Spec, compiled: &'a Compiled, text: &'a str) -> Self {
        let lexer = automaton::build(spec, compiled.valid_sets.sets()).unwrap().encode(spec);
        let (encoded, parser) = (encode(spec, compiled).unwrap(), TableParser::from_spec(spec).unwrap());
        Self { spec, compiled, text, lexer, encoded, parser }
    }

    /// The outline of the tree, if the input is a sentence.
    pub fn parse(&self, input: &str) -> Option<String> {
        let tree = self.parser.table().run(input).parse().ok()?;
        let mut build = |request: Build<'_, Value>| match request {
            Build::Token { kind, span, .. } => {
                Ok(Value::Token(TerminalId::new(kind.into()), input[span.range()].to_owned(), false))
            }
            Build::Action { id, inputs, .. } => {
                Ok(self.apply(self.compiled.scheme.action(ActionId::new(id as usize)).kind, inputs.collect()))
            }
            Build::Broken { .. } => panic!("no rule has an `error` alternative"),
        };
        let source = Source::new(input);
        let table = self.encoded.table(self.lexer.table());
        let value = table.build_values((0, true), source, usize::MAX, &mut build).0.unwrap();
        assert!(self.fits_rule(RuleId::new(0), &value), "`{input}` gives {value:?} in\n{}", self.text);
        let outline = outline(tree.root());
        assert_eq!(format!(" {outline}"), value.outline(), "`{input}` in\n{}", self.text);
        Some(outline)
    }

    fn apply(&self, kind: ActionKind, mut inputs: Vec<Value>) -> Value {
        if let ActionKind::Alternative { id, rule, .. } = kind {
            let place =
                |rule: RuleId| self.spec.rules[rule.index()].alternatives.iter().position(|it| it.id == id);
            return Value::Alternative(rule.map(|rule| (rule, place(rule).unwrap())), inputs);
        }
        match (kind, inputs.pop(), inputs.pop()) {
            (ActionKind::Token(_), Some(Value::Token(kind, text, false)), None) => {
                Value::Token(kind, text, true)
            }
            (ActionKind::AsName(name), Some(Value::Token(_, text, false)), None) => {
                Value::Token(name, text, false)
            }
            (ActionKind::Present(_) | ActionKind::Absent(_), inner, None) => {
                Value::Optional(inner.map(Box::new))
            }
            (ActionKind::OpenList(_), None, None) => Value::List(Vec::new()),
            (ActionKind::Append(_) | ActionKind::Separate(_), Some(part), Some(Value::List(mut parts))) => {
                parts.push(part);
                Value::List(parts)
            }
            (ActionKind::CloseList(_), Some(list @ Value::List(_)), None) => list,
            wrong => panic!("{wrong:?} in\n{}", self.text),
        }
    }

    fn fits_rule(&self, rule: RuleId, value: &Value) -> bool {
        let Value::Alternative(Some((own, index)), values) = value else { return false };
        let alternatives = &self.spec.rules[own.index()].alternatives;
        let infix = |index: usize| {
            alternatives[index].operator.filter(|it| matches!(it.fixity, Fixity::Left | Fixity::Right))
        };
        // An operand that is an infix operation binds tighter, or as tight on the side that it chains to.
        let is_grouped = |operand: Option<&Value>, side| match (infix(*index), operand) {
            (Some(outer), Some(Value::Alternative(Some((_, inner)), _))) => infix(*inner)
                .is_none_or(|inner| inner.precedence + u32::from(outer.fixity == side) > outer.precedence),
            _ => true,
        };
        *own == rule
            && self.fits_alternative(&alternatives[*index], values)
            && is_grouped(values.first(), Fixity::Left)
            && is_grouped(values.last(), Fixity::Right)
    }

    fn fits_alternative(&self, alternative: &Alternative, values: &[Value]) -> bool {
        alternative.items.len() == values.len()
            && alternative.items.iter().zip(values).all(|(item, value)| self.fits(item, value))
    }

    fn fits(&self, item: &Item, value: &Value) -> bool {
        match (&item.kind, value) {
            (ItemKind::Terminal(terminal), Value::Token(kind, _, has_run)) => {
                terminal == kind && self.spec.terminals[kind.index()].has_action == *has_run
            }
            (ItemKind::Rule(rule), _) => self.fits_rule(*rule, value),
            (ItemKind::Group(alternatives), Value::Alternative(None, values)) => {
                alternatives.iter().any(|alternative| self.fits_alternative(alternative, values))
            }
            (ItemKind::Optional(inner), Value::Optional(value)) => {
                value.iter().all(|it| self.fits(inner, it))
            }
            (ItemKind::List(list), Value::List(parts)) => {
                let round = [&list.element].into_iter().chain(&list.separator);
                let ends_well = parts.len() % 2 == 1 || list.trailing || list.separator.is_none();
                (if parts.is_empty() { !list.at_least_one } else { ends_well })
                    && round.cycle().zip(parts).all(|(item, part)| self.fits(item, part))
            }
            _ => false,
        }
    }
}

impl Value {
    /// As [`outline`], with a blank before each part.
    fn outline(&self) -> String {
        let all = |values: &[Value]| values.iter().map(Value::outline).collect::<String>();
        match self {
            Self::Token(kind, text, _) => format!(" {}", token(*kind, text)),
            Self::Alternative(Some((rule, index)), values) => {
                format!(" ({}.{index}{})", rule.index(), all(values))
            }
            Self::Alternative(None, values) | Self::List(values) => all(values),
            Self::Optional(value) => value.iter().map(|value| value.outline()).collect(),
        }
    }
}

/// The token `b` is the one that may have soft keywords, and the first after the end of input.
fn token(kind: TerminalId, text: &str) -> String {
    if kind.index() == 1 && text == "d" { "d:b".to_owned() } else { text.to_owned() }
}

/// A tree on one line, with `(rule.alternative …)` for each node.
pub fn outline(node: Node<'_, '_, TerminalId, RuleId>) -> String {
    match node.kind() {
        NodeKind::Rule(rule) => {
            let children = node.children().filter(|child| child.kind() != NodeKind::Skip);
            let children: String = children.map(|child| format!(" {}", outline(child))).collect();
            format!("({}.{}{children})", rule.index(), node.alternative().unwrap())
        }
        NodeKind::Token(kind) => token(kind, node.text()),
        other => panic!("{other:?} in the tree of a sentence"),
    }
}
