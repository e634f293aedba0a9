//! A template as a tree.

use serde_json::Value;

#[derive(Debug)]
pub enum Node<'a> {
    /// Text, or the inside of a raw block.
    Text(&'a str),
    Output(Expr<'a>),
    /// The conditions of `if` and each `elif` with their bodies, then the body of `else`.
    If(Vec<(Expr<'a>, Vec<Self>)>, Vec<Self>),
    For {
        name: &'a str,
        items: Expr<'a>,
        body: Vec<Self>,
        if_empty: Vec<Self>,
    },
    Set(&'a str, Expr<'a>),
    /// A scope for `set`.
    Block(Vec<Self>),
}

#[derive(Debug)]
pub enum Expr<'a> {
    Constant(Value),
    Variable(&'a str),
    List(Vec<Self>),
    /// `a[b]`, and `a.b` as `a["b"]`.
    Index(Box<[Self; 2]>),
    Not(Box<Self>),
    Binary(&'a str, Box<[Self; 2]>),
    /// `a if b else c`.
    Conditional(Box<[Self; 3]>),
    /// A filter's name, and its arguments. The first is the value before the `|`.
    Filter(&'a str, Vec<Self>),
}

impl<'a> Expr<'a> {
    pub fn binary(left: Self, operator: &'a str, right: Self) -> Self {
        Self::Binary(operator, Box::new([left, right]))
    }
}
