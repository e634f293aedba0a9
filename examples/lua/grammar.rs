//! "The Complete Syntax of Lua", section 9 of the Lua 5.4 reference manual, rule for rule.

use super::ast::{
    Args, BinOp, Block, Exp, Field, FuncBody, FuncName, FunctionCall, Local, Numeral, ParList, Stat, UnOp,
    Var,
};
use super::lexical::{self, long_bracket_end, long_comment_end};
use std::borrow::Cow;

ll1::grammar! {
    // The whole file, to tell whether a shebang line is its first.
    context source: &str;

    skip r"[ \t\n\r\f\v]+";
    // A short comment is one that does not start with a long bracket.
    skip r"--(\[=*)?|--(\[=*[^=\[\r\n]|[^\[\r\n])[^\r\n]*";
    skip r"--\[=*\[" until long_comment_end;

    #[contextual]
    #[name = "a shebang line"]
    token SHEBANG: () = r"#[^\r\n]*" => { lexical::check_shebang(&source[..span.start])? };

    #[name = "a name"]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

    // Like Lua, it takes all that clings to a number, so that `3x` and `1..2` are malformed, not two tokens.
    #[name = "a number"]
    token NUMERAL: Numeral
        = r"(0[xX]([0-9A-Fa-f.]|[pP][+-]?)*|\.?[0-9]([0-9A-Fa-f.]|[eE][+-])*)[0-9A-Za-z_]*"
        => { lexical::numeral(text)? };

    #[name = "a string"]
    token SHORT_STRING: Cow<'input, [u8]> = r#"(?sx)
          " ( [^"\\\r\n] | \\. | \\\r\n | \\\n\r | \\z[\x20\t-\r]+ )* "
        | ' ( [^'\\\r\n] | \\. | \\\r\n | \\\n\r | \\z[\x20\t-\r]+ )* '
    "# => { lexical::short_string(text)? };

    #[name = "a long string"]
    token LONG_STRING: Cow<'input, [u8]> = r"\[=*\[" until long_bracket_end => { lexical::long_string(text) };

    Chunk: Block<'input> -> SHEBANG? block:Block => { block };

    Block: Block<'input> -> stats:Stat* returns:RetStat? => { Block { stats, returns } };

    #[rewrite]
    #[name = "a statement"]
    Stat: Stat<'input>
        -> ";" => { Stat::Empty }
        | vars:Var ++ "," "=" values:ExpList => { Stat::Assign { vars, values } }
        | call:FunctionCall => { Stat::Call(call) }
        | "::" label:NAME "::" => { Stat::Label(label) }
        | "break" => { Stat::Break }
        | "goto" label:NAME => { Stat::Goto(label) }
        | body:Between<"do", Block, "end"> => { Stat::Do(body) }
        | "while" condition:Exp body:Between<"do", Block, "end"> => { Stat::While { condition, body } }
        | "repeat" body:Block "until" condition:Exp => { Stat::Repeat { body, condition } }
        | "if" arms:(Exp "then" Block) ++ "elseif" otherwise:After<"else", Block> "end"
            => { Stat::If { arms, otherwise } }
        | "for" name:NAME "=" range:(Exp "," Exp After<",", Exp>) body:Between<"do", Block, "end">
            => { Stat::NumericFor { name, range: Box::new(range), body } }
        | "for" names:NAME ++ "," "in" values:ExpList body:Between<"do", Block, "end">
            => { Stat::GenericFor { names, values, body } }
        | "function" name:FuncName body:FuncBody => { Stat::Function { name, body } }
        | "local" "function" name:NAME body:FuncBody => { Stat::LocalFunction { name, body } }
        | "local" names:AttName ++ "," values:After<"=", ExpList>
            => { Stat::Local { names, values: values.unwrap_or_default() } }
        | error => { Stat::Broken(span) };

    AttName: Local<'input> -> name:NAME attrib:Between<"<", NAME, ">">? => { Local { name, attrib } };

    RetStat: Vec<Exp<'input>> -> "return" values:ExpList? ";"? => { values.unwrap_or_default() };

    FuncName: FuncName<'input> -> path:NAME ++ "." method:After<":", NAME> => { FuncName { path, method } };

    ExpList: Vec<Exp<'input>> -> Exp ++ ",";

    // The precedences are those of section 3.4.8.
    #[name = "an expression"]
    Exp: Exp<'input>
        -> "nil" => { Exp::Nil }
        | "false" => { Exp::False }
        | "true" => { Exp::True }
        | value:NUMERAL => { Exp::Numeral(value) }
        | value:LiteralString => { Exp::String(value) }
        | "..." => { Exp::Vararg }
        | "function" body:FuncBody => { Exp::Function(body) }
        | PrefixExp
        | fields:TableConstructor => { Exp::Table(fields) }
        | #[left(1)] a:Exp "or" b:Exp => { Exp::binary(a, BinOp::Or, b) }
        | #[left(2)] a:Exp "and" b:Exp => { Exp::binary(a, BinOp::And, b) }
        | #[left(3)] a:Exp op:Comparison b:Exp => { Exp::binary(a, op, b) }
        | #[left(4)] a:Exp "|" b:Exp => { Exp::binary(a, BinOp::BitOr, b) }
        | #[left(5)] a:Exp "~" b:Exp => { Exp::binary(a, BinOp::BitXor, b) }
        | #[left(6)] a:Exp "&" b:Exp => { Exp::binary(a, BinOp::BitAnd, b) }
        | #[left(7)] a:Exp "<<" b:Exp => { Exp::binary(a, BinOp::ShiftLeft, b) }
        | #[left(7)] a:Exp ">>" b:Exp => { Exp::binary(a, BinOp::ShiftRight, b) }
        | #[right(8)] a:Exp ".." b:Exp => { Exp::binary(a, BinOp::Concat, b) }
        | #[left(9)] a:Exp "+" b:Exp => { Exp::binary(a, BinOp::Add, b) }
        | #[left(9)] a:Exp "-" b:Exp => { Exp::binary(a, BinOp::Subtract, b) }
        | #[left(10)] a:Exp "*" b:Exp => { Exp::binary(a, BinOp::Multiply, b) }
        | #[left(10)] a:Exp "/" b:Exp => { Exp::binary(a, BinOp::Divide, b) }
        | #[left(10)] a:Exp "//" b:Exp => { Exp::binary(a, BinOp::FloorDivide, b) }
        | #[left(10)] a:Exp "%" b:Exp => { Exp::binary(a, BinOp::Modulo, b) }
        | #[prefix(11)] op:UnOp a:Exp => { Exp::Unary(op, Box::new(a)) }
        | #[right(12)] a:Exp "^" b:Exp => { Exp::binary(a, BinOp::Power, b) };

    Comparison: BinOp
        -> "<" => { BinOp::Less }
        | "<=" => { BinOp::LessOrEqual }
        | ">" => { BinOp::Greater }
        | ">=" => { BinOp::GreaterOrEqual }
        | "==" => { BinOp::Equal }
        | "~=" => { BinOp::NotEqual };

    UnOp: UnOp
        -> "-" => { UnOp::Negate }
        | "not" => { UnOp::Not }
        | "#" => { UnOp::Length }
        | "~" => { UnOp::BitNot };

    // These three are left-recursive through each other.
    #[rewrite]
    PrefixExp: Exp<'input>
        -> var:Var => { Exp::Var(var) }
        | call:FunctionCall => { Exp::Call(call) }
        | inner:Between<"(", Exp, ")"> => { Exp::Parenthesized(Box::new(inner)) };

    Var: Var<'input>
        -> name:NAME => { Var::Name(name) }
        | table:PrefixExp key:Between<"[", Exp, "]"> => { Var::Index(Box::new((table, key))) }
        | table:PrefixExp "." name:NAME => { Var::Field(Box::new(table), name) };

    // `a = b (f)()` could be one statement or two. Section 3.3.1 says that the `(` makes a call.
    FunctionCall: Box<FunctionCall<'input>>
        -> #[prefer] callee:PrefixExp args:Args => { Box::new(FunctionCall { callee, method: None, args }) }
        | callee:PrefixExp ":" name:NAME args:Args
            => { Box::new(FunctionCall { callee, method: Some(name), args }) };

    Args: Args<'input>
        -> "(" values:Exp ** "," ")" => { Args::List(values) }
        | fields:TableConstructor => { Args::Table(fields) }
        | value:LiteralString => { Args::String(value) };

    FuncBody: Box<FuncBody<'input>>
        -> "(" parameters:ParList? ")" body:Block "end"
            => { Box::new(FuncBody { parameters: parameters.unwrap_or_default(), body }) };

    // The token after a `,` tells another name from the `...`.
    #[lookahead(2)]
    ParList: ParList<'input>
        -> names:NAME ++ "," vararg:("," "...")? => { ParList { names, is_vararg: vararg.is_some() } }
        | "..." => { ParList { names: Vec::new(), is_vararg: true } };

    TableConstructor: Vec<Field<'input>> -> "{" Field ** ("," | ";")? "}";

    // The token after a name tells a key from the start of a value.
    #[lookahead(2)]
    Field: Field<'input>
        -> key:Between<"[", Exp, "]"> "=" value:Exp => { Field::Keyed(key, value) }
        | name:NAME "=" value:Exp => { Field::Named(name, value) }
        | value:Exp => { Field::Positional(value) };

    LiteralString: Cow<'input, [u8]> -> SHORT_STRING | LONG_STRING;

    Between<Open, X, Close>: X -> Open X Close;

    After<Word, X>: Option<X> -> (Word X)?;
}
