//! The types that lalrpop would generate, around the notation's functions.

use super::syntax::cfg;
use super::{Release, Translation};
use ll1_codegen::parse_function;
use ll1_core::RuleId;

/// `ExprParser`, for `pub Expr`.
pub fn parser(translation: &Translation<'_>, id: RuleId, recovers: bool) -> String {
    let Translation { file, types, context, support, .. } = translation;
    let (rule, source, arguments) = (&translation.rules[id.index()], &context.source, &types.arguments);
    let (condition, visibility) =
        (cfg(&rule.conditions), rule.written.visibility.as_deref().unwrap_or("pub"));
    let name = crate::import::identifier(rule.written.name.trim_start_matches("r#"));
    let mut generics = file.generics.clone();
    let (input, input_type, text) = if file.token_type.is_some() {
        let item = format!("impl {support}::Item<{arguments}>");
        (
            translation.namer.unused("tokens"),
            format!("impl IntoIterator<Item = {item}>"),
            format!("\"\", {source}.tokens()"),
        )
    } else {
        generics.insert(0, "'input".to_owned());
        ("input".to_owned(), "&'input str".to_owned(), "input".to_owned())
    };
    let parameters = String::from_iter(
        file.parameters.iter().map(|it| format!("\n        {}: {},", it.name, it.its_type)),
    );
    let named = Vec::from_iter(generics.iter().map(String::as_str).filter(|it| !it.starts_with('\'')));
    let turbofish = if named.is_empty() { String::new() } else { format!("::<{}>", named.join(", ")) };
    let call = |function: &str| format!("{function}{turbofish}({text}{})", context.argument());
    let mut body = format!("{source}.finish({})", call(&parse_function(&rule.name)));
    if recovers {
        let recovering = call("parse_recovering");
        body = format!(
            "if {source}.find_errors(parse_tree({text}).errors())? {{\n            \
            return {source}.finish({source}.recovered({recovering}));\n        }}\n        {body}"
        );
    }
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
        let {source} = &{support}::Source::new({input});
        {body}
    }}
}}
",
        types.of_rule(id),
        file.predicates,
    )
}

/// The module that turns tokens, locations and errors into lalrpop's.
pub fn support(translation: &Translation<'_>, recovers: bool) -> String {
    let (lexer, arguments) = match translation.file.token_type {
        Some(_) => (include_str!("support/external.txt"), "<L, T, E>"),
        None => (include_str!("support/built_in.txt"), "<usize, Token<'input>, E>"),
    };
    // The text for each lexer ends inside the `impl` of its `Source`.
    let methods = [
        include_str!("support/finish.txt"),
        if recovers { include_str!("support/recovery.txt") } else { "" },
    ];
    let methods = methods.concat().replace("<L, T, E>", arguments);
    let mut text = format!("{}\n{lexer}{methods}}}\n", include_str!("support/errors.txt"));
    if translation.release == Release::Old {
        text = text.replace("UnrecognizedEof", "UnrecognizedEOF");
    }
    let rows = translation.tokens.table.iter().map(|row| format!("    {row},\n"));
    text += "\n/// Our name and lalrpop's for each terminal, in lalrpop's order.\nconst NAMES: &[[&str; 2]] = &[\n";
    text.extend(rows.chain(["];".to_owned()]));
    let inside = super::code::indented(&format!("\n{text}"));
    format!(
        "#[allow(unused, unreachable_pub, unused_extern_crates, unused_qualifications, missing_debug_implementations)]\nmod {} {{{inside}\n}}\n",
        translation.support
    )
}
