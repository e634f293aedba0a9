//! An LL(1) parser generator in a macro.
//!
//! [`grammar!`] analyses a grammar while your crate compiles. A conflict is a compile error on the productions
//! at fault, nearly always with an example and a checked fix. Otherwise the macro expands to a parser that never
//! recurses, and takes linear time for an LL(1) grammar.
//!
//! # A typed parser
//!
//! A rule has a type, `name:` binds a value, and `=> { … }` is an action. `text` is what was matched, and `?`
//! makes a parse error.
//!
//! ```
//! mod calc {
//!     ll1::grammar! {
//!         token NUM: f64 = r"[0-9]+(\.[0-9]+)?" => { text.parse()? };
//!
//!         Sum: f64     -> terms:Product ++ "+" => { terms.iter().sum() };
//!         Product: f64 -> factors:Atom ++ "*" => { factors.iter().product() };
//!         Atom: f64    -> NUM | "(" Sum ")" | "-" a:Atom => { -a };
//!     }
//! }
//! assert_eq!(calc::parse("2 * (3 + 4)")?, 14.0);
//!
//! let error = calc::parse("2 * (3 4)").unwrap_err();
//! assert_eq!(error.to_string(), "1:8: expected `)`, `*` or `+`, found `4`");
//! # Ok::<(), ll1::Error>(())
//! ```
//!
//! # Conflicts
//!
//! The next token must tell which alternative to take. Here it cannot:
//!
//! ```compile_fail
//! ll1::grammar! {
//!     token NAME = "[a-z]+";
//!     Stmt -> NAME "=" NAME | NAME "(" ")";
//! }
//! ```
//!
//! The error offers the rule with its prefix factored out. With `#![general]`, it may stay as it is:
//!
//! ```
//! ll1::grammar! {
//!     #![general]
//!     token NAME = "[a-z]+";
//!     Stmt -> NAME "=" NAME | NAME "(" ")";
//! }
//! assert!(parse("run()").is_ok());
//! ```
//!
//! # Trees, traces and the table
//!
//! Every grammar also gives a lossless [`Tree`] with the [`Error`]s of an input, a [`Trace`], and its
//! [`Table`]. A grammar as a book prints it goes in a string.
//!
//! ```
//! ll1::grammar! { "
//!     E  -> T E';
//!     E' -> + T E' | ε;
//!     T  -> ( E ) | id;
//! " }
//! assert_eq!(parse_tree("( id id ) + id +").errors().len(), 2);
//! assert_eq!(trace("id").derivation().count(), 3);
//! assert!(TABLE.first(Nonterminal::EPrime).eq([Terminal::Plus]));
//! ```
//!
//! The manual is in the `docs` folder of the repository. Its `README.md` lists the guides and the reference.
#![no_std]

#[doc(inline)]
pub use ll1_runtime::*;

/// Turns a grammar into a const table and a parser.
///
/// It expands in place to `parse`, `parse_tree`, `trace`, `TABLE`, `Terminal` and `Nonterminal`. The
/// [front page](crate) is a short guide.
#[macro_export]
macro_rules! grammar {
    ($($body:tt)*) => { $crate::__private::expand! { [$crate] $($body)* } };
}

/// Defines parts of grammars, which a [`grammar!`] or another part takes with `use`.
///
/// A part is named by its Rust path, also from another crate. Its user adds alternatives with `|=`, and replaces a rule
/// or a token with `override`.
///
/// ```
/// ll1::rules! {
///     base {
///         token NAME = "[a-z]+";
///         Script -> Stmt*;
///         Stmt -> "select" NAME Limit?;
///         Limit -> "limit" NAME;
///     }
/// }
/// ll1::grammar! {
///     use base;
///     Stmt |= "vacuum";
///     override Limit -> "top" NAME;
/// }
/// assert!(parse("select a top b vacuum").is_ok());
/// ```
#[macro_export]
macro_rules! rules {
    ($($body:tt)*) => { $crate::__private::rules! { [$crate] $($body)* } };
}

/// What generated code refers to. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use ll1_macros::{expand, rules};
    pub use ll1_runtime::__private::*;
}

/// Makes the examples of the README and the manual into tests.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident: $path:literal,)*) => { $(#[doc = include_str!($path)] mod $name {})* };
    }

    pages! {
        readme: "../README.md",
        tutorial: "../docs/tutorial.md",
        guide_conflicts: "../docs/guide-conflicts.md",
        guide_tokens: "../docs/guide-tokens.md",
        guide_errors: "../docs/guide-errors.md",
        guide_editors: "../docs/guide-editors.md",
        coming_from: "../docs/coming-from.md",
        notation: "../docs/notation.md",
        tokens: "../docs/tokens.md",
        state: "../docs/state.md",
        attributes: "../docs/attributes.md",
        conflicts: "../docs/conflicts.md",
        lookahead: "../docs/lookahead.md",
        errors: "../docs/errors.md",
        trees: "../docs/trees.md",
        streams: "../docs/streams.md",
        textbook: "../docs/textbook.md",
        toolbox: "../docs/toolbox.md",
        limits: "../docs/limits.md",
    }
}
