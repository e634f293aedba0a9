// One grammar for each kind of generated code. The module that includes this file supplies `grammar!`,
// and its names reach each grammar, so the code here relies on no name of the prelude but `i64`.

/// A grammar in the textbook notation.
pub mod textbook {
    #[allow(clippy::wildcard_imports)]
    use super::*;

    grammar! {
        //! With a limit, and with terminals that are markup.
        #![max_depth(8)]
        "S -> ( S ) S' | '<b>' | '`' | '[x]' | ε | α; S' -> end | ε"
    }
}

/// A grammar with trees for values.
pub mod trees {
    #[allow(clippy::wildcard_imports)]
    use super::*;

    grammar! {
        token WORD = r"\p{L}+";
        List -> Item ** ","?;
        pub Item -> WORD | "[" List "]" | error;
    }
}

/// A grammar with every feature of the typed parser.
pub mod typed {
    #[allow(clippy::wildcard_imports)]
    use super::*;

    fn comment_end(comment: &::core::primitive::str) -> ::core::option::Option<::core::primitive::usize> {
        comment.find("*/").map(|found| found + 2)
    }

    grammar! {
        context<'a, C: ::core::ops::AddAssign<i64>> counter: &'a mut C;
        skip r"\s+";
        skip r"/\*" until comment_end;
        /// A number.
        token NUM: i64 = r"[0-9]+" => { text.parse()? };
        token NAME = r"[a-z_]+";
        token STRING = r#""[^"]*""#;
        #[contextual]
        token UNIT = r"[a-z]+";

        /// Statements.
        Program: i64 -> all:Stmt* => { all.iter().sum() };
        #[lookahead(2)]
        Stmt: i64 -> _target:NAME "=" e:Expr ";" => { *counter += 1; e }
            | NAME "(" all:Expr ** ","? ")" => { all.iter().sum() }
            | "if" a:Stmt b:(#[prefer] "else" Stmt)? => { a + b.unwrap_or(0) }
            | "@" Path ";"
            | error => { i64::from(span.is_empty()) };
        pub Expr: i64 -> #[nonassoc(1)] a:Expr "<" b:Expr => { i64::from(a < b) }
            | #[left(2)] a:Expr "+" b:Expr => { a + b }
            | #[right(3)] a:Expr "^" b:Expr => { a ^ b }
            | #[prefix(4)] "-" a:Expr => { -a }
            | #[postfix(5)] a:Expr "!" => { a * 2 }
            | "[" all:("+" NUM | "-" n:NUM => { -n })+ "]" => { all.iter().sum() }
            | "(" Expr ")"
            | STRING => { 0 }
            | n:NUM UNIT? => { n };
        #[rewrite]
        Path: i64 -> n:Path "." NAME => { n + 1 } | NAME => { 1 };
    }
}

/// A grammar on the user's own tokens.
pub mod own_lexer {
    #[allow(clippy::wildcard_imports)]
    use super::*;

    /// A token.
    #[derive(Debug)]
    pub enum Lexed {
        /// `+`.
        Plus,
        /// A number.
        Number(i64),
    }

    grammar! {
        lexer Lexed;
        token "+" = Lexed::Plus;
        token NUM: i64 = Lexed::Number(n);
        Sum: i64 -> all:NUM ++ "+" => { all.iter().sum() } | error => { 0 };
    }
}

/// A grammar with parameters, a condition and an error type.
pub mod generic {
    #[allow(clippy::wildcard_imports)]
    use super::*;

    /// What is wrong.
    #[derive(Debug)]
    pub struct Wrong;

    impl<Any: ::core::error::Error> ::core::convert::From<Any> for Wrong {
        fn from(_: Any) -> Self {
            Self
        }
    }

    grammar! {
        #![error(Wrong)]
        token NUM: i64 = "[0-9]+" => { text.parse()? };
        Start: i64 -> pair:Pair<"a", NUM> => { pair.1 } | #[cfg(any())] "b" => { 0 } | error => { 0 };
        /// Two of anything.
        Pair<A, B>: (A, B) -> A B;
    }
}

/// A grammar with the marks that add items or run-time code.
pub mod marked {
    #[allow(clippy::wildcard_imports)]
    use super::*;

    grammar! {
        #![indentation("(" ")")]
        #![lookahead(any)]
        #![views]
        fragment COMMENT = r"\{((?&COMMENT)|[^{}\n])*\}";
        skip r" +|(?&COMMENT)";
        #[soft("do")]
        token NAME = r"\p{XID_Start}+";

        Block: i64 -> all:Stmt+ => { all.iter().sum() };
        Stmt: i64 -> "do" NEWLINE INDENT Block DEDENT
            | Parens<NAME> "=" NAME NEWLINE => { 1 }
            | inner:Parens<NAME> NEWLINE => { inner }
            | error => { 0 };
        Parens<X>: i64 -> "(" _:X ** "," ")" => { 10 };
    }
}

/// A grammar on bytes that come in chunks.
pub mod stream {
    #[allow(clippy::wildcard_imports)]
    use super::*;

    grammar! {
        #![bytes]
        #![partial]
        token LINE = r"[^\n]+";
        Record: i64 -> line:LINE b"\n" => { i64::from(line[0]) };
    }
}

/// A grammar with derived types.
pub mod derived {
    #[allow(clippy::wildcard_imports)]
    use super::*;

    grammar! {
        #![ast(derive(::core::hash::Hash))]
        #![views]
        token NUM: i64 = "[0-9]+" => { text.parse()? };
        token NAME = "[a-z]+";

        /// Anything.
        Item -> NUM
            | Box
            | Words
            /// With `<b>` and `[x]`.
            | "<b>" (at @ value:NAME | "[x]" Item)? ":" pairs:(NAME NUM) ** (sign:",") ";" => Mixed
            | #[left(1)] Item "+" Item => Sum
            | error;
        #[hidden]
        Box -> "(" Item? ")";
        Words: (&::core::primitive::str, i64) -> "#" NAME NUM;
    }
}

/// Runs each grammar, calling only `parse`: the rest must not count as dead code.
///
/// # Panics
///
/// If one gives a wrong answer.
pub fn check() {
    ::core::assert!(textbook::parse("((<b>) end)").is_ok() && trees::parse("a, [b, c],").is_ok());
    ::core::assert!(generic::parse("a 4").unwrap() == 4);
    let mut assignments = 0;
    let total = typed::parse("x = -1 + 2cm!; /* */ if f([+1 -2], 3) else @a.b;", &mut assignments);
    ::core::assert!(total.unwrap() == 7 && assignments == 1);
    ::core::assert!(marked::parse("do {a {b}}\n  (do,\n é) = x\n()").unwrap() == 11);
    ::core::assert!(stream::parse(b"\xFF\n").unwrap() == 255);
    ::core::assert!(derived::parse("(1) + #a 1 + <b> [x] 2: a 1, b 2;").unwrap().span().end == 33);
    let lexed = [own_lexer::Lexed::Number(1), own_lexer::Lexed::Plus, own_lexer::Lexed::Number(2)];
    let lexed = lexed.map(|each| (::core::result::Result::Ok::<_, ()>(each), 0..1));
    ::core::assert!(own_lexer::parse("1+2", lexed).unwrap() == 3);
}
