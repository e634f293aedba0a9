//! The language with `ll1`.

use super::ast::{Assignment, Block, Expr, Field, Item, Op, Stmt, Type, binary};

ll1::grammar! {
    skip r"[ \t\r\n]+";
    skip r"//[^\n]*";
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token INT: u64 = r"[0-9]+" => { text.parse()? };
    token FLOAT: f64 = r"[0-9]+\.[0-9]+" => { text.parse()? };
    token STRING = r#""([^"\\\n]|\\.)*""#;

    Program: Vec<Item<'input>> -> Item*;

    Item: Item<'input>
        -> "import" path:NAME ++ "." ";" => { Item::Import(path) }
        | "const" field:Field "=" value:Expr ";" => { Item::Constant(field, value) }
        | "struct" name:NAME "{" fields:Field ** ","? "}" => { Item::Struct(name, fields) }
        | "fn" name:NAME "(" parameters:Field ** ","? ")" result:("->" Type)? body:Block
            => { Item::Function { name, parameters, result, body } };

    Field: Field<'input> -> NAME ":" Type;

    Type: Type<'input>
        -> "int" => { Type::Int }
        | "float" => { Type::Float }
        | "bool" => { Type::Bool }
        | "string" => { Type::String }
        | name:NAME => { Type::Named(name) }
        | "[" element:Type "]" => { Type::List(Box::new(element)) };

    Block: Block<'input> -> "{" Stmt* "}";

    Stmt: Stmt<'input>
        -> "let" mutable:"mut"? name:NAME annotation:(":" Type)? "=" value:Expr ";"
            => { Stmt::Let { mutable: mutable.is_some(), name, annotation, value } }
        | If
        | "while" condition:Expr body:Block => { Stmt::While(condition, body) }
        | "for" name:NAME "in" list:Expr body:Block => { Stmt::For(name, list, body) }
        | "loop" body:Block => { Stmt::Loop(body) }
        | "return" value:Expr? ";" => { Stmt::Return(value) }
        | "break" ";" => { Stmt::Break }
        | "continue" ";" => { Stmt::Continue }
        | target:Expr rest:(Assignment Expr)? ";" => {
            match rest {
                Some((assignment, value)) => Stmt::Assign(target, assignment, value),
                None => Stmt::Expr(target),
            }
        };

    If: Stmt<'input>
        -> "if" condition:Expr then:Block otherwise:("else" (Block | next:If => { vec![next] }))?
            => { Stmt::If(condition, then, otherwise) };

    Assignment: Assignment
        -> "=" => { Assignment::Set } | "+=" => { Assignment::Add } | "-=" => { Assignment::Subtract };

    Expr: Expr<'input>
        -> #[left(1)] a:Expr "or" b:Expr => { binary(a, Op::Or, b) }
        | #[left(2)] a:Expr "and" b:Expr => { binary(a, Op::And, b) }
        | #[prefix(3)] "not" a:Expr => { Expr::Not(Box::new(a)) }
        | #[nonassoc(4)] a:Expr "==" b:Expr => { binary(a, Op::Equal, b) }
        | #[nonassoc(4)] a:Expr "!=" b:Expr => { binary(a, Op::NotEqual, b) }
        | #[nonassoc(4)] a:Expr "<" b:Expr => { binary(a, Op::Less, b) }
        | #[nonassoc(4)] a:Expr "<=" b:Expr => { binary(a, Op::LessEqual, b) }
        | #[nonassoc(4)] a:Expr ">" b:Expr => { binary(a, Op::Greater, b) }
        | #[nonassoc(4)] a:Expr ">=" b:Expr => { binary(a, Op::GreaterEqual, b) }
        | #[left(5)] a:Expr "+" b:Expr => { binary(a, Op::Add, b) }
        | #[left(5)] a:Expr "-" b:Expr => { binary(a, Op::Subtract, b) }
        | #[left(6)] a:Expr "*" b:Expr => { binary(a, Op::Multiply, b) }
        | #[left(6)] a:Expr "/" b:Expr => { binary(a, Op::Divide, b) }
        | #[left(6)] a:Expr "%" b:Expr => { binary(a, Op::Remainder, b) }
        | #[prefix(7)] "-" a:Expr => { Expr::Negate(Box::new(a)) }
        | #[right(8)] a:Expr "**" b:Expr => { binary(a, Op::Power, b) }
        | #[postfix(9)] a:Expr "(" arguments:Expr ** ","? ")" => { Expr::Call(Box::new(a), arguments) }
        | #[postfix(9)] a:Expr "[" index:Expr "]" => { Expr::Index(Box::new(a), Box::new(index)) }
        | #[postfix(9)] a:Expr "." name:NAME => { Expr::Field(Box::new(a), name) }
        | "nil" => { Expr::Nil }
        | "true" => { Expr::Bool(true) }
        | "false" => { Expr::Bool(false) }
        | value:INT => { Expr::Int(value) }
        | value:FLOAT => { Expr::Float(value) }
        | string:STRING => { Expr::String(string) }
        | name:NAME => { Expr::Name(name) }
        | "[" elements:Expr ** ","? "]" => { Expr::List(elements) }
        | "(" Expr ")";
}
