//! The tree that every parser of the language builds.

#[derive(Debug, PartialEq)]
pub enum Item<'a> {
    Import(Vec<&'a str>),
    Constant(Field<'a>, Expr<'a>),
    Struct(&'a str, Vec<Field<'a>>),
    Function { name: &'a str, parameters: Vec<Field<'a>>, result: Option<Type<'a>>, body: Block<'a> },
}

pub type Field<'a> = (&'a str, Type<'a>);
pub type Block<'a> = Vec<Stmt<'a>>;

#[derive(Debug, PartialEq)]
pub enum Type<'a> {
    Int,
    Float,
    Bool,
    String,
    Named(&'a str),
    List(Box<Type<'a>>),
}

#[derive(Debug, PartialEq)]
pub enum Stmt<'a> {
    Let { mutable: bool, name: &'a str, annotation: Option<Type<'a>>, value: Expr<'a> },
    If(Expr<'a>, Block<'a>, Option<Block<'a>>),
    While(Expr<'a>, Block<'a>),
    For(&'a str, Expr<'a>, Block<'a>),
    Loop(Block<'a>),
    Return(Option<Expr<'a>>),
    Break,
    Continue,
    Assign(Expr<'a>, Assignment, Expr<'a>),
    Expr(Expr<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Assignment {
    Set,
    Add,
    Subtract,
}

#[derive(Debug, PartialEq)]
pub enum Expr<'a> {
    Nil,
    Bool(bool),
    Int(u64),
    Float(f64),
    /// With its quotes and escapes.
    String(&'a str),
    Name(&'a str),
    List(Vec<Expr<'a>>),
    Not(Box<Expr<'a>>),
    Negate(Box<Expr<'a>>),
    Binary(Box<Expr<'a>>, Op, Box<Expr<'a>>),
    Call(Box<Expr<'a>>, Vec<Expr<'a>>),
    Index(Box<Expr<'a>>, Box<Expr<'a>>),
    Field(Box<Expr<'a>>, &'a str),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

#[inline]
pub fn binary<'a>(left: Expr<'a>, operator: Op, right: Expr<'a>) -> Expr<'a> {
    Expr::Binary(Box::new(left), operator, Box::new(right))
}
