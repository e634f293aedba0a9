//! A grammar for each way in which a value's end can be hard to see. Each counts its actions in a context.

/// Self-delimiting, with tokens that fall back and a comment that looks like two tokens until it is closed.
pub mod lists {
    ll1::grammar! {
        #![partial]
        context actions: &mut usize;
        skip r"\s+|/\*.*?\*/";
        token NUMBER = r"[0-9]+(\.[0-9]+)?";
        token STRING = r#""[^"]*""#;
        Value: String
            -> (NUMBER | STRING | "true" | "." | "/" | "*") => { *actions += 1; text.to_owned() }
             | "[" items:Value ** "," "]" => { *actions += 1; format!("{items:?}@{span:?}") };
    }
}

/// A sentence may go on, and an action may fail.
pub mod sums {
    ll1::grammar! {
        #![partial]
        context actions: &mut usize;
        token NUMBER: u8 = r"[0-9]+" => { *actions += 1; text.parse()? };
        token NAME = r"\p{L}+";
        Sum: String
            -> #[nonassoc(1)] a:Sum "<" b:Sum => { format!("({a}<{b})") }
             | #[left(2)] a:Sum "<<" b:Sum => { format!("({a}<<{b})") }
             | #[left(3)] a:Sum "+" b:Sum => { format!("({a}+{b})") }
             | "(" inner:Sum ")" => { inner }
             | atom:Atom => { atom };
        pub Atom: String -> number:NUMBER => { number.to_string() } | name:NAME => { name.to_owned() };
    }
}

/// Decisions that peek past the end of a sentence.
pub mod peeks {
    ll1::grammar! {
        #![partial]
        #![lookahead(3)]
        context actions: &mut usize;
        Start: String -> Choice => { *actions += 1; text.to_owned() };
        Choice -> "a" | "a" "b" "c" | "a" "b" "d" | "x" Inner "y" "z" | "y" Inner;
        Inner -> "c" | "c" "d";
    }
}

/// Readings that part at the first token and may never join.
pub mod arrows {
    ll1::grammar! {
        #![partial]
        #![lookahead(any)]
        context actions: &mut usize;
        token NAME = r"[a-z]+";
        Expr: String
            -> "(" names:NAME ** "," ")" "=>" body:Expr => { *actions += 1; format!("fn{names:?}{body}") }
             | "(" items:Expr ++ "," ")" => { *actions += 1; format!("{items:?}") }
             | NAME => { *actions += 1; text.to_owned() };
    }
}

/// Tokens that compete only where they can follow.
pub mod requests {
    ll1::grammar! {
        #![partial]
        #![contextual]
        #![no_skip]
        context actions: &mut usize;
        token METHOD = r"[A-Z]+";
        token PATH = r"[^ \n]+";
        Request: String -> METHOD " " PATH (" " "HTTP/1.1")? "\n" => { *actions += 1; text.to_owned() };
    }
}

/// What only the simulator can match.
pub mod guarded {
    ll1::grammar! {
        #![partial]
        context actions: &mut usize;
        fragment COMMENT = r"(?s)\{((?&COMMENT)|[^{}])*\}";
        skip r" +|(?&COMMENT)|#[^\n]*(\n|\z)";
        #[not_before(r"\.")] token REAL = r"[0-9]+\.[0-9]*";
        token INTEGER = r"[0-9]+";
        Range: String -> (REAL | INTEGER (".." INTEGER)?) => { *actions += 1; text.to_owned() };
    }
}

/// Bytes, a length prefix, and a function that must see the byte after its token.
pub mod fields {
    fn sized(rest: &[u8]) -> Option<usize> {
        Some(2 + usize::from(*rest.get(1)?))
    }

    fn before_zero(rest: &[u8]) -> Option<usize> {
        rest.iter().position(|&byte| byte == 0)
    }

    ll1::grammar! {
        #![partial]
        #![bytes]
        context actions: &mut usize;
        skip r"\x00";
        token SIZED = r"\xFF" until sized;
        token NAME = r"n" until before_zero;
        Field: String -> (SIZED | NAME | "(" Field* ")") => { *actions += 1; text.escape_ascii().to_string() };
    }
}

pub mod blocks {
    ll1::grammar! {
        #![partial]
        #![indentation("(" ")")]
        context actions: &mut usize;
        skip r"[ \t]+|#[^\n]*";
        token NAME = r"[a-z]+";
        Statement: String
            -> name:NAME ("(" NAME* ")")? NEWLINE => { *actions += 1; name.to_owned() }
             | "if" body:Block other:("else" block:Block => { block })? => { format!("if{body:?}{other:?}") };
        Block: Vec<String> -> NEWLINE INDENT body:Statement+ DEDENT => { body };
    }
}

/// The sentence may be empty.
pub mod letters {
    ll1::grammar! {
        #![partial]
        context actions: &mut usize;
        Word: String -> "a"* "b"? => { *actions += 1; text.to_owned() };
    }
}
