//! "The Complete Syntax of Lua", section 9 of the Lua 5.4 reference manual, rule for rule.

use super::lexical::{self, Numeral};
use std::borrow::Cow;

ll1::grammar! {
    #![ast]
    // 256 brackets of up to ten levels each.
    #![max_depth(2560)]

    // The whole file, to tell whether a shebang line is its first.
    context source: &str;

    // What stands between the outer brackets of `[==[ … ]==]`.
    fragment LEVEL = r"(?s)=(?&LEVEL)=|\[.*?\]";

    skip r"[ \t\n\r\f\v]+";
    // A short comment is one that does not start with a long bracket.
    skip r"--(\[=*)?|--(\[=*[^=\[\r\n]|[^\[\r\n])[^\r\n]*";
    skip r"--\[(?&LEVEL)\]";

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
    token LONG_STRING: Cow<'input, [u8]> = r"\[(?&LEVEL)\]" => { lexical::long_string(text) };

    Chunk: ast::Block<'input> -> SHEBANG? Block;

    Block -> stats:Stat* returns:Boxed<RetStat>?;

    #[rewrite]
    #[name = "a statement"]
    Stat -> ";" => Empty
        | vars:Var ++ "," "=" values:Exp ++ "," => Assign
        | FunctionCall
        | "::" NAME "::" => Label
        | "break"
        | "goto" NAME => Goto
        | "do" Block "end" => Do
        | "while" condition:Exp "do" Block "end" => While
        | "repeat" Block "until" condition:Exp => Repeat
        | "if" arms:(condition:Exp "then" Block) ++ "elseif" ("else" otherwise:Block)? "end" => If
        | "for" NAME "=" range:Boxed<Range> "do" Block "end" => NumericFor
        | "for" names:NAME ++ "," "in" values:Exp ++ "," "do" Block "end" => GenericFor
        | "function" name:FuncName body:Boxed<FuncBody> => Function
        | "local" "function" NAME body:Boxed<FuncBody> => LocalFunction
        | "local" names:AttName ++ "," ("=" values:Exp ++ ",")? => Local
        | error;

    Range -> start:Exp "," limit:Exp ("," step:Exp)?;

    AttName -> NAME ("<" attrib:NAME ">")?;

    RetStat -> "return" values:Exp ** "," ";"?;

    FuncName -> path:NAME ++ "." (":" method:NAME)?;

    // The precedences are those of section 3.4.8.
    #[name = "an expression"]
    Exp -> "nil" | "false" | "true"
        | NUMERAL
        | value:LiteralString => String
        | "..." => Vararg
        | "function" body:Boxed<FuncBody> => Function
        | PrefixExp
        | TableConstructor
        | #[left(1)] left:Exp op:"or" right:Exp => Binary
        | #[left(2)] left:Exp op:"and" right:Exp => Binary
        | #[left(3)] left:Exp op:("<" | "<=" | ">" | ">=" | "==" | "~=") right:Exp => Binary
        | #[left(4)] left:Exp op:"|" right:Exp => Binary
        | #[left(5)] left:Exp op:"~" right:Exp => Binary
        | #[left(6)] left:Exp op:"&" right:Exp => Binary
        | #[left(7)] left:Exp op:("<<" | ">>") right:Exp => Binary
        | #[right(8)] left:Exp op:".." right:Exp => Binary
        | #[left(9)] left:Exp op:("+" | "-") right:Exp => Binary
        | #[left(10)] left:Exp op:("*" | "/" | "//" | "%") right:Exp => Binary
        | #[prefix(11)] op:("-" | "not" | "#" | "~") Exp => Unary
        | #[right(12)] left:Exp op:"^" right:Exp => Binary;

    // These three are left-recursive through each other.
    #[rewrite]
    PrefixExp -> Var
        | call:Boxed<FunctionCall> => Call
        /// Parentheses are kept, because they cut a call's results down to one.
        | "(" Exp ")" => Parenthesized;

    Var -> NAME | table:PrefixExp "[" key:Exp "]" => Index | table:PrefixExp "." NAME => Field;

    // `a = b (f)()` could be one statement or two. Section 3.3.1 says that the `(` makes a call.
    FunctionCall -> #[prefer] callee:PrefixExp Args => Plain | object:PrefixExp ":" NAME Args => Method;

    Args -> "(" values:Exp ** "," ")" => List | TableConstructor | value:LiteralString => String;

    FuncBody -> "(" parameters:ParList? ")" Block "end";

    // The token after a `,` tells another name from the `...`.
    #[lookahead(2)]
    ParList -> (names:NAME ++ "," ("," vararg:"...")? | vararg:"...");

    TableConstructor -> "{" fields:Field ** ("," | ";")? "}";

    // The token after a name tells a key from the start of a value.
    #[lookahead(2)]
    Field -> "[" key:Boxed<Exp> "]" "=" value:Exp => Keyed | NAME "=" value:Exp => Named | Exp;

    /// Lua's strings hold any bytes.
    LiteralString: Cow<'input, [u8]> -> SHORT_STRING | LONG_STRING;

    // An enum is as large as its largest variant, so large parts go behind a pointer.
    Boxed<X>: Box<X> -> value:X => { Box::new(value) };
}
