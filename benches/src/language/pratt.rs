//! The language with logos and a hand-written parser: recursive descent, and Pratt's for expressions.
//!
//! It pays nothing for errors: it gives `None`, with no position and no limit on nesting.

use super::ast::{Assignment, Block, Expr, Field, Item, Op, Stmt, Type, binary};
use super::token::Token;

pub fn parse(text: &str) -> Option<Vec<Item<'_>>> {
    let mut parser = Parser { lexer: logos::Lexer::new(text), token: Token::End };
    parser.advance();
    let mut items = Vec::new();
    while parser.token != Token::End {
        items.push(parser.item()?);
    }
    Some(items)
}

struct Parser<'a> {
    /// Its slice is the text of `token`.
    lexer: logos::Lexer<'a, Token>,
    token: Token,
}

const NOT: u8 = 3;
const COMPARISON: u8 = 4;
const NEGATE: u8 = 7;
const POWER: u8 = 8;

/// An infix operator and its precedence.
#[inline]
fn infix(token: Token) -> Option<(Op, u8)> {
    Some(match token {
        Token::Or => (Op::Or, 1),
        Token::And => (Op::And, 2),
        Token::Equal => (Op::Equal, COMPARISON),
        Token::NotEqual => (Op::NotEqual, COMPARISON),
        Token::Less => (Op::Less, COMPARISON),
        Token::LessEqual => (Op::LessEqual, COMPARISON),
        Token::Greater => (Op::Greater, COMPARISON),
        Token::GreaterEqual => (Op::GreaterEqual, COMPARISON),
        Token::Plus => (Op::Add, 5),
        Token::Minus => (Op::Subtract, 5),
        Token::Star => (Op::Multiply, 6),
        Token::Slash => (Op::Divide, 6),
        Token::Percent => (Op::Remainder, 6),
        Token::StarStar => (Op::Power, POWER),
        _ => return None,
    })
}

impl<'a> Parser<'a> {
    #[inline]
    fn advance(&mut self) {
        self.token = self.lexer.next().map_or(Token::End, |token| token.unwrap_or(Token::Invalid));
    }

    #[inline]
    fn eat(&mut self, token: Token) -> bool {
        let is_there = self.token == token;
        if is_there {
            self.advance();
        }
        is_there
    }

    #[inline]
    fn expect(&mut self, token: Token) -> Option<()> {
        self.eat(token).then_some(())
    }

    /// Passes the current token and gives `value`.
    #[inline]
    fn take<T>(&mut self, value: T) -> T {
        self.advance();
        value
    }

    #[inline]
    fn name(&mut self) -> Option<&'a str> {
        let text = self.lexer.slice();
        self.eat(Token::Name).then_some(text)
    }

    /// Elements with commas between them, and maybe after them, and then `closer`.
    #[inline]
    fn commas<T>(&mut self, closer: Token, element: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut list = Vec::new();
        while self.token != closer {
            list.push(element(self)?);
            if !self.eat(Token::Comma) {
                break;
            }
        }
        self.expect(closer)?;
        Some(list)
    }

    fn item(&mut self) -> Option<Item<'a>> {
        Some(match self.take(self.token) {
            Token::Import => {
                let mut path = vec![self.name()?];
                while self.eat(Token::Dot) {
                    path.push(self.name()?);
                }
                self.expect(Token::Semicolon)?;
                Item::Import(path)
            }
            Token::Const => {
                let field = self.field()?;
                self.expect(Token::Assign)?;
                Item::Constant(field, self.expr_before(Token::Semicolon)?)
            }
            Token::Struct => {
                let name = self.name()?;
                self.expect(Token::OpenBrace)?;
                Item::Struct(name, self.commas(Token::CloseBrace, Self::field)?)
            }
            Token::Fn => {
                let name = self.name()?;
                self.expect(Token::OpenParen)?;
                let parameters = self.commas(Token::CloseParen, Self::field)?;
                let result = if self.eat(Token::Arrow) { Some(self.annotation()?) } else { None };
                Item::Function { name, parameters, result, body: self.block()? }
            }
            _ => return None,
        })
    }

    fn field(&mut self) -> Option<Field<'a>> {
        let name = self.name()?;
        self.expect(Token::Colon)?;
        Some((name, self.annotation()?))
    }

    fn annotation(&mut self) -> Option<Type<'a>> {
        let annotation = match self.token {
            Token::IntType => Type::Int,
            Token::FloatType => Type::Float,
            Token::BoolType => Type::Bool,
            Token::StringType => Type::String,
            Token::Name => Type::Named(self.lexer.slice()),
            Token::OpenBracket => {
                self.advance();
                let element = self.annotation()?;
                self.expect(Token::CloseBracket)?;
                return Some(Type::List(Box::new(element)));
            }
            _ => return None,
        };
        Some(self.take(annotation))
    }

    fn block(&mut self) -> Option<Block<'a>> {
        self.expect(Token::OpenBrace)?;
        let mut block = Vec::new();
        while !self.eat(Token::CloseBrace) {
            block.push(self.statement()?);
        }
        Some(block)
    }

    #[inline]
    fn statement(&mut self) -> Option<Stmt<'a>> {
        let statement = match self.token {
            Token::If => return self.conditional(),
            Token::While => {
                self.advance();
                return Some(Stmt::While(self.expr(0)?, self.block()?));
            }
            Token::For => {
                self.advance();
                let name = self.name()?;
                self.expect(Token::In)?;
                return Some(Stmt::For(name, self.expr(0)?, self.block()?));
            }
            Token::Loop => {
                self.advance();
                return Some(Stmt::Loop(self.block()?));
            }
            Token::Let => {
                self.advance();
                let (mutable, name) = (self.eat(Token::Mut), self.name()?);
                let annotation = if self.eat(Token::Colon) { Some(self.annotation()?) } else { None };
                self.expect(Token::Assign)?;
                Stmt::Let { mutable, name, annotation, value: self.expr(0)? }
            }
            Token::Return => {
                self.advance();
                Stmt::Return(if self.token == Token::Semicolon { None } else { Some(self.expr(0)?) })
            }
            Token::Break => self.take(Stmt::Break),
            Token::Continue => self.take(Stmt::Continue),
            _ => {
                let target = self.expr(0)?;
                let assignment = match self.take(self.token) {
                    Token::Semicolon => return Some(Stmt::Expr(target)),
                    Token::Assign => Assignment::Set,
                    Token::PlusAssign => Assignment::Add,
                    Token::MinusAssign => Assignment::Subtract,
                    _ => return None,
                };
                Stmt::Assign(target, assignment, self.expr(0)?)
            }
        };
        self.expect(Token::Semicolon)?;
        Some(statement)
    }

    fn conditional(&mut self) -> Option<Stmt<'a>> {
        self.advance();
        let (condition, then) = (self.expr(0)?, self.block()?);
        let otherwise = match self.eat(Token::Else) {
            true if self.token == Token::If => Some(vec![self.conditional()?]),
            true => Some(self.block()?),
            false => None,
        };
        Some(Stmt::If(condition, then, otherwise))
    }

    #[inline]
    fn expr_before(&mut self, closer: Token) -> Option<Expr<'a>> {
        let expr = self.expr(0)?;
        self.expect(closer)?;
        Some(expr)
    }

    /// An expression whose infix operators all bind tighter than `floor`.
    fn expr(&mut self, floor: u8) -> Option<Expr<'a>> {
        let text = self.lexer.slice();
        let mut left = match self.take(self.token) {
            Token::Name => Expr::Name(text),
            Token::Int => Expr::Int(text.parse().ok()?),
            Token::Float => Expr::Float(text.parse().ok()?),
            Token::String => Expr::String(text),
            Token::Nil => Expr::Nil,
            Token::True => Expr::Bool(true),
            Token::False => Expr::Bool(false),
            Token::Not => Expr::Not(Box::new(self.expr(NOT)?)),
            Token::Minus => Expr::Negate(Box::new(self.expr(NEGATE)?)),
            Token::OpenBracket => Expr::List(self.commas(Token::CloseBracket, |parser| parser.expr(0))?),
            Token::OpenParen => self.expr_before(Token::CloseParen)?,
            _ => return None,
        };
        loop {
            left = match self.token {
                Token::OpenParen => {
                    self.advance();
                    let arguments = self.commas(Token::CloseParen, |parser| parser.expr(0))?;
                    Expr::Call(Box::new(left), arguments)
                }
                Token::OpenBracket => {
                    self.advance();
                    let index = self.expr_before(Token::CloseBracket)?;
                    Expr::Index(Box::new(left), Box::new(index))
                }
                Token::Dot => {
                    self.advance();
                    Expr::Field(Box::new(left), self.name()?)
                }
                token => match infix(token) {
                    Some((operator, precedence)) if precedence > floor => {
                        self.advance();
                        let right = self.expr(precedence - u8::from(precedence == POWER))?;
                        if precedence == COMPARISON && matches!(infix(self.token), Some((_, COMPARISON))) {
                            return None;
                        }
                        binary(left, operator, right)
                    }
                    _ => return Some(left),
                },
            };
        }
    }
}
