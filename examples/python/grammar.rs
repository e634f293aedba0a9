//! Python 3.11, after "Full Grammar specification" in the language reference.
//!
//! That grammar is a PEG, which parses `a.b` once as a target and then again as an expression. This one reads an
//! expression, and an action checks that it can be assigned to. The order of parameters and of arguments is
//! checked in the same way. So only `match` and `with (` need more than two tokens to decide.

use super::checks::{self, Argument, Parameter, Rest, Shape};

ll1::grammar! {
    #![indentation("(" ")", "[" "]", "{" "}")]

    skip r"[ \t\f]+";
    skip r"#[^\r\n]*";
    skip r"\\(\r\n?|\n)";

    #[name = "end of line"]
    token NEWLINE;
    #[name = "an indented block"]
    token INDENT;
    #[name = "the end of the block"]
    token DEDENT;

    #[name = "a name"]
    #[soft("match", "case")]
    token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";

    fragment DIGITS = r"[0-9](_?[0-9])*";
    fragment EXPONENT = r"[eE][+-]?(?&DIGITS)";
    fragment FLOAT = r"((?&DIGITS)\.(?&DIGITS)?|\.(?&DIGITS))(?&EXPONENT)?|(?&DIGITS)(?&EXPONENT)";
    fragment INTEGER = r"[1-9](_?[0-9])*|0(_?0)*|0[bB](_?[01])+|0[oO](_?[0-7])+|0[xX](_?[0-9a-fA-F])+";
    #[name = "a number"]
    token NUMBER = r"(?&INTEGER)|(?&FLOAT)[jJ]?|(?&DIGITS)[jJ]";

    fragment ESCAPE = r"\\(\r\n|(?s:.))";
    #[name = "a string"]
    token STRING = r#"(?x) ([rRuUfFbB] | [rR][fFbB] | [fFbB][rR])? (
          ' ([^'\\\r\n] | (?&ESCAPE))* '
        | " ([^"\\\r\n] | (?&ESCAPE))* "
        | ''' ('{0,2} ([^'\\] | (?&ESCAPE)))* '''
        | """ ("{0,2} ([^"\\] | (?&ESCAPE)))* """
    )"#;

    File -> Statement*;

    // `match (a), b:` starts a statement, and `match (a), b` is a tuple.
    #[lookahead(any)]
    #[name = "a statement"]
    Statement -> Match | If | While | Try | For | With | Function | Class | Decorated | Async | Line;

    Block -> NEWLINE INDENT Statement+ DEDENT | Line;

    Line -> Simple ++ ";"? NEWLINE;

    #[name = "a statement"]
    Simple
        -> Assignment
         | Yield
         | Import
         | "return" Expressions?
         | "raise" (Expression ("from" Expression)?)?
         | "del" targets:Targets => { targets.check_deletable()? }
         | "assert" Expression ("," Expression)?
         | ("global" | "nonlocal") NAME ++ ","
         | "pass"
         | "break"
         | "continue";

    // With nothing after it, the first part is an expression statement.
    Assignment -> first:Expressions rest:Assigned => { checks::assignment(first, rest)? };

    // For `=`, what stands after each. For the forms that take a single target, nothing.
    Assigned: Option<Vec<Shape>>
        -> values:("=" Value)* => { Some(values) }
         | ":" Expression ("=" Value)? => { None }
         | AugmentedOperator Value => { None };

    #[name = "an augmented assignment"]
    AugmentedOperator
        -> "+=" | "-=" | "*=" | "@=" | "/=" | "%=" | "&=" | "|=" | "^=" | "<<=" | ">>=" | "**=" | "//=";

    Value: Shape -> Expressions | Yield => { Shape::Other };

    Import
        -> "import" (DottedName ("as" NAME)?) ++ ","
         | "from" (DottedName | ("." | "...")+ DottedName?) "import" ("*" | Alias ++ "," | "(" Alias ++ ","? ")");

    Alias -> NAME ("as" NAME)?;
    DottedName -> NAME ++ ".";

    If -> "if" Named ":" Block ("elif" Named ":" Block)* Else?;
    Else -> "else" ":" Block;
    While -> "while" Named ":" Block Else?;
    For -> "for" LoopTargets "in" Expressions ":" Block Else?;

    Try -> "try" ":" Block (Handlers Else? Finally? | Finally);
    Handlers -> stars:Handler+ => { checks::handlers(&stars)? };
    Handler: bool -> "except" has_star:("*" Caught => { true } | Caught? => { false }) ":" Block => { has_star };
    Caught -> Expression ("as" NAME)?;
    Finally -> "finally" ":" Block;

    // In `with (a, b):` the brackets hold two items, and in `with (a, b) as c:` they make a tuple.
    #[lookahead(any)]
    With -> "with" (#[prefer] "(" WithItem ++ ","? ")" | WithItem ++ ",") ":" Block;
    WithItem -> Expression ("as" target:Target => { target.check_assignable()? })?;

    Decorated -> ("@" Named NEWLINE)+ ("async"? Function | Class);
    Async -> "async" (Function | For | With);
    Function -> "def" NAME "(" Parameters ")" ("->" Expression)? ":" Block;
    Class -> "class" NAME ("(" Arguments ")")? ":" Block;

    Parameters -> all:Parameter ** ","? => { checks::parameters(&all)? };
    Parameter: Parameter
        -> NAME (":" Expression)? default:("=" Expression)? => { Parameter::Plain { has_default: default.is_some() } }
         | "/" => { Parameter::Slash }
         | "*" name:(name:NAME (":" Starred)? => { name })? => { Parameter::Star { has_name: name.is_some() } }
         | "**" NAME (":" Expression)? => { Parameter::DoubleStar };

    LambdaParameters -> all:LambdaParameter ** ","? => { checks::parameters(&all)? };
    LambdaParameter: Parameter
        -> NAME default:("=" Expression)? => { Parameter::Plain { has_default: default.is_some() } }
         | "/" => { Parameter::Slash }
         | "*" name:NAME? => { Parameter::Star { has_name: name.is_some() } }
         | "**" NAME => { Parameter::DoubleStar };

    Match -> "match" Subject ":" NEWLINE INDENT Case+ DEDENT;
    Subject -> first:Element rest:Elements => { Shape::in_parentheses(first, rest)?; };
    Case -> "case" Patterns ("if" Named)? ":" Block;
    Patterns -> StarPattern ++ ","?;
    StarPattern -> "*" NAME | Pattern;
    Pattern -> ClosedPattern ++ "|" ("as" NAME)?;

    #[name = "a pattern"]
    ClosedPattern
        -> LiteralPattern
         | DottedName ("(" all:ClassPattern ** ","? ")" => { checks::arguments(&all, false)? })?
         | "(" Patterns? ")"
         | "[" Patterns? "]"
         | "{" ((LiteralPattern | NAME "." DottedName) ":" Pattern | "**" NAME) ** ","? "}";

    LiteralPattern -> "-"? NUMBER (("+" | "-") NUMBER)? | Strings | "None" | "True" | "False";

    #[lookahead(2)]
    ClassPattern: Argument -> NAME "=" Pattern => { Argument::Keyword } | Pattern => { Argument::Positional };

    // A target stops short of comparisons, so that it leaves the `in` of a loop.
    LoopTargets -> targets:Targets => { targets.check_assignable()? };
    Targets: Shape -> first:Target rest:("," Target ** ","?)? => { Shape::tuple(first, rest) };
    Target: Shape -> Arithmetic | "*" inner:Arithmetic => { inner.starred() };

    Yield -> "yield" ("from" Expression | Expressions)?;

    Expressions: Shape -> first:Starred rest:("," Starred ** ","?)? => { Shape::tuple(first, rest) };

    #[name = "an expression"]
    Starred: Shape -> Expression | "*" inner:Arithmetic => { inner.starred() };

    #[name = "an expression"]
    Element: Shape -> Named | "*" inner:Arithmetic => { inner.starred() };

    #[lookahead(2)]
    #[name = "an expression"]
    Named: Shape -> NAME ":=" Expression => { Shape::Walrus } | Expression;

    #[name = "an expression"]
    Expression: Shape
        -> value:Logic choice:("if" Logic "else" Expression)? => { if choice.is_some() { Shape::Other } else { value } }
         | "lambda" LambdaParameters ":" Expression => { Shape::Other };

    #[name = "an expression"]
    Logic: Shape
        -> first:Arithmetic more:(Comparison Arithmetic)* => { if more.is_empty() { first } else { Shape::Other } }
         | #[left(1)] Logic "or" Logic => { Shape::Other }
         | #[left(2)] Logic "and" Logic => { Shape::Other }
         | #[prefix(3)] "not" Logic => { Shape::Other };

    #[name = "a comparison"]
    Comparison -> "==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "not" "in" | "is" "not"?;

    #[name = "an expression"]
    Arithmetic: Shape
        -> Primary
         | "await" Primary => { Shape::Other }
         | #[left(1)] Arithmetic "|" Arithmetic => { Shape::Other }
         | #[left(2)] Arithmetic "^" Arithmetic => { Shape::Other }
         | #[left(3)] Arithmetic "&" Arithmetic => { Shape::Other }
         | #[left(4)] Arithmetic ("<<" | ">>") Arithmetic => { Shape::Other }
         | #[left(5)] Arithmetic ("+" | "-") Arithmetic => { Shape::Other }
         | #[left(6)] Arithmetic ("*" | "/" | "//" | "%" | "@") Arithmetic => { Shape::Other }
         | #[prefix(7)] ("+" | "-" | "~") Arithmetic => { Shape::Other }
         | #[right(8)] Arithmetic "**" Arithmetic => { Shape::Other };

    Primary: Shape
        -> NAME => { Shape::Single }
         | (NUMBER | "None" | "True" | "False" | "...") => { Shape::Other }
         | Strings => { Shape::Other }
         | "(" inner:Parenthesized? ")" => { inner.unwrap_or(Shape::EMPTY) }
         | "[" inner:Bracketed? "]" => { inner.unwrap_or(Shape::EMPTY) }
         | "{" Braced? "}" => { Shape::Other }
         | #[postfix(1)] Primary "." NAME => { Shape::Single }
         | #[postfix(1)] Primary "[" Slice ++ ","? "]" => { Shape::Single }
         | #[postfix(1)] Primary "(" Arguments ")" => { Shape::Other };

    Strings -> all:STRING+ => { checks::strings(&all)? };

    Parenthesized: Shape
        -> first:Element rest:Rest => { Shape::in_parentheses(first, rest)? }
         | Yield => { Shape::Other };

    Bracketed: Shape -> first:Element rest:Rest => { Shape::in_brackets(first, rest)? };

    Braced
        -> first:Element rest:(Rest | ":" Expression (Comprehension | MoreEntries?) => { Rest::Entries })
            => { Shape::in_brackets(first, rest)?; }
         | "**" Arithmetic MoreEntries?;

    Rest: Rest -> Comprehension => { Rest::Comprehension } | Elements;
    Elements: Rest -> "," more:Element ** ","? => { Rest::Elements(more) } | => { Rest::Nothing };

    MoreEntries -> "," (Expression ":" Expression | "**" Arithmetic) ** ","?;

    Comprehension -> ("async"? "for" LoopTargets "in" Logic ("if" Logic)*)+;

    Slice -> "*" Expression | Bounds | lower:Named bounds:Bounds? => { if bounds.is_some() { lower.check_before_colon()? } };
    Bounds -> ":" Expression? (":" Expression?)?;

    Arguments -> all:Argument ** ","? => { checks::arguments(&all, text.ends_with(','))? };

    #[lookahead(2)]
    #[name = "an argument"]
    Argument: Argument
        -> NAME "=" Expression => { Argument::Keyword }
         | Named loops:Comprehension? => { if loops.is_some() { Argument::Generator } else { Argument::Positional } }
         | "*" Expression => { Argument::Star }
         | "**" Expression => { Argument::DoubleStar };
}
