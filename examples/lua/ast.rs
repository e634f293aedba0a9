//! The syntax tree, with the reference manual's names. It borrows names and plain strings from the source.
#![allow(missing_docs, reason = "the reference manual explains the names")]

use std::borrow::Cow;
use std::mem;

#[derive(Debug)]
pub struct Block<'a> {
    pub stats: Vec<Stat<'a>>,
    /// The values of the `return` that ends it, if one does.
    pub returns: Option<Vec<Exp<'a>>>,
}

#[derive(Debug)]
pub enum Stat<'a> {
    Empty,
    Assign { vars: Vec<Var<'a>>, values: Vec<Exp<'a>> },
    Call(Box<FunctionCall<'a>>),
    Label(&'a str),
    Break,
    Goto(&'a str),
    Do(Block<'a>),
    While { condition: Exp<'a>, body: Block<'a> },
    Repeat { body: Block<'a>, condition: Exp<'a> },
    If { arms: Vec<(Exp<'a>, Block<'a>)>, otherwise: Option<Block<'a>> },
    NumericFor { name: &'a str, range: Box<Range<'a>>, body: Block<'a> },
    GenericFor { names: Vec<&'a str>, values: Vec<Exp<'a>>, body: Block<'a> },
    Function { name: FuncName<'a>, body: Box<FuncBody<'a>> },
    LocalFunction { name: &'a str, body: Box<FuncBody<'a>> },
    Local { names: Vec<Local<'a>>, values: Vec<Exp<'a>> },
    Broken(ll1::Span),
}

/// The start, limit and step of a numeric `for`.
pub type Range<'a> = (Exp<'a>, Exp<'a>, Option<Exp<'a>>);

#[derive(Debug)]
pub struct Local<'a> {
    pub name: &'a str,
    pub attrib: Option<&'a str>,
}

#[derive(Debug)]
pub struct FuncName<'a> {
    pub path: Vec<&'a str>,
    pub method: Option<&'a str>,
}

#[derive(Debug)]
pub struct FuncBody<'a> {
    pub parameters: ParList<'a>,
    pub body: Block<'a>,
}

#[derive(Debug, Default)]
pub struct ParList<'a> {
    pub names: Vec<&'a str>,
    pub is_vararg: bool,
}

#[derive(Debug, Default)]
pub enum Exp<'a> {
    #[default]
    Nil,
    False,
    True,
    Numeral(Numeral),
    /// Lua's strings hold any bytes.
    String(Cow<'a, [u8]>),
    Vararg,
    Function(Box<FuncBody<'a>>),
    Var(Var<'a>),
    Call(Box<FunctionCall<'a>>),
    /// Parentheses are kept, because they cut a call's results down to one.
    Parenthesized(Box<Exp<'a>>),
    Table(Vec<Field<'a>>),
    Binary(BinOp, Box<(Exp<'a>, Exp<'a>)>),
    Unary(UnOp, Box<Exp<'a>>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Numeral {
    Integer(i64),
    Float(f64),
}

#[derive(Debug)]
pub enum Var<'a> {
    Name(&'a str),
    Index(Box<(Exp<'a>, Exp<'a>)>),
    Field(Box<Exp<'a>>, &'a str),
}

#[derive(Debug)]
pub struct FunctionCall<'a> {
    pub callee: Exp<'a>,
    pub method: Option<&'a str>,
    pub args: Args<'a>,
}

#[derive(Debug)]
pub enum Args<'a> {
    List(Vec<Exp<'a>>),
    Table(Vec<Field<'a>>),
    String(Cow<'a, [u8]>),
}

#[derive(Debug)]
pub enum Field<'a> {
    Keyed(Exp<'a>, Exp<'a>),
    Named(&'a str, Exp<'a>),
    Positional(Exp<'a>),
}

#[derive(Clone, Copy, Debug)]
pub enum BinOp {
    Or,
    And,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

#[derive(Clone, Copy, Debug)]
pub enum UnOp {
    Negate,
    Not,
    Length,
    BitNot,
}

impl<'a> Exp<'a> {
    pub fn binary(left: Self, op: BinOp, right: Self) -> Self {
        Self::Binary(op, Box::new((left, right)))
    }

    /// The parts through which it can be a link of a chain.
    fn links(&mut self) -> [Option<&mut Self>; 2] {
        match self {
            Self::Binary(_, pair) | Self::Var(Var::Index(pair)) => [Some(&mut pair.0), Some(&mut pair.1)],
            Self::Unary(_, inner) | Self::Var(Var::Field(inner, _)) => [Some(inner), None],
            Self::Call(call) => [Some(&mut call.callee), None],
            _ => [None, None],
        }
    }

    fn unlink(&mut self, pending: &mut Vec<Self>) {
        for link in self.links().into_iter().flatten() {
            if link.links()[0].is_some() {
                pending.push(mem::take(link));
            }
        }
    }
}

/// The parser limits how deep brackets and blocks nest, but not chains such as `1+1+…` and `a.b.c…`.
/// Dropping those link by link would overflow the stack, so a loop takes them apart.
impl Drop for Exp<'_> {
    fn drop(&mut self) {
        let mut pending = Vec::new();
        self.unlink(&mut pending);
        while let Some(mut link) = pending.pop() {
            link.unlink(&mut pending);
        }
    }
}
