//! Which of our forms could do the work of a semantic predicate. Its code is in another language, so this goes by words.

/// `is_lexical` tells whether it stands in a rule of the lexer.
pub fn form(code: &str, is_lexical: bool) -> &'static str {
    let code = code.to_lowercase().replace('_', "");
    let has = |words: &[&str]| words.iter().any(|word| code.contains(word));
    let looks_ahead = has(&["la(", "lt(", "lookahead", "next", "peek", ".n("]);
    match is_lexical {
        true if has(&["charpositioninline", "column", "startofline", "linestart", "beginningofline"]) => {
            "`^` at the start of a pattern asks for the start of a line"
        }
        true if looks_ahead && !has(&["la(-"]) => {
            "`#[not_before(r\"…\")]` on the token asks what must not follow it"
        }
        true => {
            "`if { … }` after the token's pattern can test its `text`, and a `state` that `do { … }` in the rules changes"
        }
        false if has(&["lineterminator", "newline", "linebreak", "getline", "sameline"]) => {
            "`LINE_BREAK` or `!LINE_BREAK` in the rule asks whether a line ends before the next token"
        }
        false if has(&["whitespace", "adjacent", "startindex", "stopindex", "tokenindex"]) => {
            "`GLUED` or `!GLUED` in the rule asks whether anything is skipped before the next token"
        }
        false if looks_ahead => {
            "`&X` or `!X` in the rule tests the next token; for a keyword that may be a name, there is `#[soft]`"
        }
        false => "a token with `if { … }` can test a `state`, which `do { … }` in the rules changes",
    }
}
