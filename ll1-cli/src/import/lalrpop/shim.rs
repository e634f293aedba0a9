//! The types that lalrpop would generate, around the notation's functions.

use super::syntax::cfg;
use super::tokens::Row;
use super::translation::Translation;
use ll1_codegen::parse_function;
use ll1_core::RuleId;

/// `ExprParser`, for `pub Expr`.
pub fn parser(translation: &Translation<'_>, id: RuleId) -> String {
    let Translation { file, types, context, support, recovers, .. } = translation;
    let (rule, source, arguments) = (&translation.rules[id.index()], &context.source, &types.arguments);
    let (condition, visibility) =
        (cfg(&rule.conditions), rule.written.visibility.as_deref().unwrap_or("pub"));
    let name = crate::import::identifier::identifier(rule.written.name.trim_start_matches("r#"));
    let mut generics = file.generics.clone();
    let (input, input_type) = if file.token_type.is_some() {
        let item = format!("impl {support}::Item<{arguments}>");
        (translation.namer.unused("tokens"), format!("impl IntoIterator<Item = {item}>"))
    } else {
        generics.insert(0, "'input".to_owned());
        ("input".to_owned(), "&'input str".to_owned())
    };
    let parameters = String::from_iter(
        file.parameters.iter().map(|it| format!("\n        {}: {},", it.name, it.its_type)),
    );
    let named = Vec::from_iter(generics.iter().map(String::as_str).filter(|it| !it.starts_with('\'')));
    let turbofish = if named.is_empty() { String::new() } else { format!("::<{}>", named.join(", ")) };
    let new = if *recovers && file.token_type.is_none() { "lex" } else { "Source::new" };
    let (setup, text) = if *recovers {
        let steps = [
            format!("let {source} = &mut {support}::{new}({input});"),
            format!("{source}.recover({:?}, |it| parse_tree(\"\", it.tokens()));", rule.name),
            format!("let {source} = &*{source};"),
        ];
        (steps.join("\n        "), format!("\"\", {source}.tokens()"))
    } else {
        let text = if translation.counts_tokens() {
            format!("\"\", {source}.plain_tokens()")
        } else {
            input.clone()
        };
        (format!("let {source} = &{support}::{new}({input});"), text)
    };
    let generics = if generics.is_empty() { String::new() } else { format!("<{}>", generics.join(", ")) };
    format!(
        "/// Parses `{name}`, with lalrpop's errors.
{condition}#[derive(Debug, Default)]
#[allow(dead_code, non_camel_case_types)]
{visibility} struct {name}Parser(());

{condition}#[allow(dead_code, clippy::all)]
impl {name}Parser {{
    /// It holds nothing.
    {visibility} fn new() -> Self {{
        Self(())
    }}

    /// All input must be used.
    {visibility} fn parse{generics}(
        &self,{parameters}
        {input}: {input_type},
    ) -> {support}::Fallible<{}, {arguments}>{} {{
        {setup}
        {source}.finish({function}{turbofish}({text}{context}))
    }}
}}
",
        types.of_rule(id),
        file.predicates,
        function = parse_function(&rule.name),
        context = context.argument(),
    )
}

/// The module that turns tokens, locations and errors into lalrpop's.
pub fn support(translation: &Translation<'_>, lexer: &str) -> String {
    let (source, arguments) = match translation.counts_tokens() {
        true => (include_str!("support/tokens.txt"), "<L, T, E>"),
        false => (include_str!("support/text.txt"), "<usize, Token<'input>, E>"),
    };
    // The text of a `Source` ends inside an `impl`, and so does that of recovery.
    let finish = include_str!("support/finish.txt").replace("<L, T, E>", arguments);
    let mut text = format!("{}\n{source}{finish}", include_str!("support/errors.txt"));
    text += &match translation.recovers {
        true => format!(
            "{}}}\n\nconst ERROR: &str = {:?};\n",
            include_str!("support/recovery.txt"),
            translation.error
        ),
        false => "}\n".to_owned(),
    };
    text = text.replace("UnrecognizedEof", translation.release.early_end());
    if !lexer.is_empty() {
        text.extend([include_str!("support/lexer.txt"), "\n", lexer]);
    }
    let mut sorted = Vec::from_iter(translation.tokens.table.iter().map(|row| &row.terminal));
    sorted.sort();
    let rows =
        translation.tokens.table.iter().enumerate().map(|(number, Row { condition, name, terminal })| {
            let theirs = terminal.as_ref().map(ToString::to_string).unwrap_or_default();
            let place = if translation.release.sorts_expected() {
                sorted.partition_point(|&it| it < terminal)
            } else {
                number
            };
            format!("    {condition}({name:?}, {theirs:?}, {place}),\n")
        });
    text += "\n/// By lalrpop's numbers: our name for each terminal, its own, and the place among the expected.\nconst NAMES: &[(&str, &str, usize)] = &[\n";
    text.extend(rows.chain(["];".to_owned()]));
    let inside = super::code::indented(&format!("\n{text}"));
    format!(
        "#[allow(unused, unreachable_pub, unused_extern_crates, unused_qualifications, missing_debug_implementations)]\nmod {} {{{inside}\n}}\n",
        translation.support
    )
}
