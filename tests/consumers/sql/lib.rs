//! A small SQL, as parts for other crates to make dialects of.
#![no_std]
#![deny(warnings, missing_docs, clippy::pedantic)]

/// The text between the quotes.
#[must_use]
pub fn unquote(quoted: &str) -> &str {
    &quoted[1..quoted.len() - 1]
}

mod private {
    ll1::rules! {
        pub(crate) expressions {
            token NAME = "[a-z_]+";
            token NUMBER: u64 = "[0-9]+" => { text.parse()? };
            token STRING: &str = "'[^']*'" => { crate::unquote(text) };

            /// A value.
            Expr -> NAME => Column
                | NUMBER
                | STRING
                | #[left(1)] left:Expr op:"and" right:Expr => Binary
                | #[nonassoc(2)] left:Expr op:("=" | "<") right:Expr => Binary;
        }
    }
}

ll1::rules! {
    /// What all dialects share.
    pub standard {
        #![ast]
        #![ignore_case]
        use private::expressions;

        /// Statements.
        Script -> statements:Stmt ** ";"?;
        Stmt -> Select | #[cfg(feature = "delete")] "delete" "from" table:NAME => Delete;
        Select -> "select" columns:Expr ++ "," "from" table:NAME ("where" filter:Expr)? Limit?;
        Limit: u64 -> "fetch" "first" at @ rows:NUMBER => {
            if rows == 0 { Err(ll1::Span::error(at, "no rows are left"))? } else { rows }
        };
    }
}

ll1::grammar! {
    use standard;
}
