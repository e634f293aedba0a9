//! Writes the file: the imports, the grammar, and the parsers' types.

use super::alternatives::{Sequence, Writer, braces};
use super::code::{indented, variables};
use super::plain::{Rule, Symbol};
use super::shim;
use super::syntax::cfg;
use super::translation::Translation;
use crate::diagnostic::Diagnostic;
use crate::import::limits::too_much_growth;
use crate::import::print::lines::{INDENT, Lines, WIDTH};
use crate::source::Place;
use ll1_core::RuleId;

/// In bytes.
const MAX_SIZE: usize = 32 << 20;

pub struct Output<'a> {
    translation: &'a Translation<'a>,
    lines: Lines,
    warnings: Vec<Diagnostic>,
    /// Whether a rule uses the token that never matches.
    has_unmatched: bool,
}

pub fn write(translation: &Translation<'_>, start: RuleId) -> Result<(String, Vec<Diagnostic>), Diagnostic> {
    let Translation { file, rules, types, context, support, .. } = translation;
    let mut output =
        Output { translation, lines: Lines::default(), warnings: Vec::new(), has_unmatched: false };
    let lines = &mut output.lines;
    lines.comments(0, &file.header);
    lines.blank_line();
    file.attributes.iter().for_each(|attribute| lines.line(0, attribute));
    file.imports.iter().for_each(|import| lines.line(0, &format!("{import};")));
    lines.blank_line();
    lines.line(0, "#[allow(unused_extern_crates)]\nextern crate alloc;");
    if file.token_type.is_none() {
        lines.line(0, "pub(crate) use ::lalrpop_util::lexer::Token;");
    }
    lines.blank_line();
    lines.line(0, "ll1::grammar! {");
    lines
        .line(INDENT, if translation.counts_tokens() { "#![general]" } else { "#![general] #![first_wins]" });
    lines.line(INDENT, &format!("#![max_depth({})] // lalrpop has no limit.", u32::MAX));
    lines.line(INDENT, &format!("#![error({support}::Failure<{}>)]", types.arguments));
    lines.line(INDENT, "#![allow(unused, ambiguous, lexical)]");
    context.declaration().inspect(|declaration| lines.line(INDENT, declaration));
    let mut order = Vec::from_iter(0..rules.len());
    order.sort_by_key(|&index| rules[index].name != rules[start.index()].name);
    for index in order {
        output.rule(RuleId::new(index), index == start.index())?;
    }
    output.tokens();
    for (index, rule) in
        rules.iter().enumerate().filter(|&(index, rule)| is_entry(rule, index == start.index()))
    {
        output.lines.blank_line();
        output.lines.text += &shim::parser(translation, RuleId::new(index));
        output.check_size(&rule.written.place)?;
    }
    output.lines.blank_line();
    output.lines.text += &shim::support(translation, &output.lexer());
    Ok((output.lines.text, output.warnings))
}

fn declare(
    translation: &Translation<'_>,
    declarations: &[(String, usize)],
    indent: usize,
    lines: &mut Lines,
) {
    for (declaration, start) in declarations {
        lines.comments(indent, translation.file.token_comments.get(start).map_or(&[], Vec::as_slice));
        lines.line(indent, declaration);
    }
}

/// The alternative of a rule that has no other.
fn unmatched(translation: &Translation<'_>) -> String {
    format!("{} => {{ unreachable!() }}", translation.never)
}

fn is_entry(rule: &Rule<'_>, is_start: bool) -> bool {
    is_start || rule.written.visibility.is_some()
}

impl Output<'_> {
    fn warn(&mut self, place: &Place, message: impl Into<String>) {
        self.warnings.push(Diagnostic::warning(place.clone(), message));
    }

    fn check_size(&self, place: &Place) -> Result<(), Diagnostic> {
        if self.lines.text.len() > MAX_SIZE { Err(too_much_growth(place)) } else { Ok(()) }
    }

    /// The end of the grammar.
    fn tokens(&mut self) {
        let translation @ Translation { rules, types, context, error, never, recovers, .. } =
            self.translation;
        let lines = &mut self.lines;
        if rules
            .iter()
            .flat_map(|rule| &rule.alternatives)
            .flat_map(|it| it.symbols())
            .any(|it| *it == Symbol::Error)
        {
            let (statements, source) = (context.statements(&[&*context.source].into()), &context.source);
            let body = match recovers {
                true => format!("{error} => {}", braces(&statements, &format!("{source}.recovery()"))),
                false => unmatched(translation),
            };
            self.has_unmatched |= !recovers;
            lines.blank_line();
            lines.line(INDENT, &format!("{}: {} -> {body};", translation.broken, types.recovery()));
        }
        lines.blank_line();
        if *recovers {
            lines.line(INDENT, &format!("lexer {}<{}>;", types.option, types.token));
            lines.line(INDENT, &format!("token {error} = None;"));
        } else if translation.counts_tokens() {
            lines.line(INDENT, &format!("lexer {};", types.token));
        }
        declare(translation, &translation.tokens.declarations, INDENT, lines);
        if self.has_unmatched {
            let pattern = if translation.counts_tokens() { " = _ if false" } else { "" };
            lines.line(INDENT, &format!("#[allow(unused)] token {never}{pattern};"));
        }
        lines.line(0, "}");
    }

    /// The built-in lexer, if it is a grammar of its own.
    fn lexer(&self) -> String {
        let (Translation { tokens, never, broken, .. }, mut lines) = (self.translation, Lines::default());
        if !tokens.lexer.is_empty() {
            lines.line(0, "mod lexer {\n    ll1::grammar! {\n        #![first_wins] #![allow(lexical)]");
            let listed = String::from_iter(tokens.listed.iter().flat_map(|symbol| [symbol, " | "]));
            lines.line(2 * INDENT, &format!("{broken} -> ({listed}{never})*;"));
            declare(self.translation, &tokens.lexer, 2 * INDENT, &mut lines);
            lines.line(2 * INDENT, &format!("#[allow(unused)] token {never};\n    }}\n}}"));
        }
        lines.text
    }

    fn rule(&mut self, id: RuleId, is_start: bool) -> Result<(), Diagnostic> {
        let translation = self.translation;
        let rule = &translation.rules[id.index()];
        let visibility = if is_entry(rule, is_start) { "pub " } else { "" };
        self.lines.blank_line();
        self.lines.comments(INDENT, &rule.written.comments);
        let head =
            format!("{}{visibility}{}: {}", cfg(&rule.conditions), rule.name, translation.types.of_rule(id));
        self.lines.line(INDENT, &head);
        let after_head = self.lines.text.len() - 1;
        let (mut sign, mut is_matched) = ("->", false);
        for alternative in &rule.alternatives {
            let (sequence, place) = (Sequence::of(id, alternative), &alternative.place);
            let (mut writer, condition) = (Writer::new(translation), cfg(&alternative.conditions));
            let text = condition + &writer.sequence(sequence);
            self.lines.comments(2 * INDENT, &alternative.comments);
            self.lines
                .line(2 * INDENT, &format!("{} {}", std::mem::replace(&mut sign, " |"), indented(&text)));
            self.check_size(place)?;
            is_matched |= alternative.conditions.is_empty();
            if translation.recovers && alternative.symbols().any(|it| *it == Symbol::Error) {
                self.warn(
                    place,
                    "this `!` may discard other symbols than in lalrpop, and no action runs for them",
                );
            }
            if writer.has_doubt && !translation.empties.is_mark(&Symbol::Rule(id)) {
                self.warn(place, "beside a symbol that can be empty, `@L` or `@R` may lie at the other end of the skipped text");
            }
            let named = alternative.action.as_ref().map(|action| variables(&action.code)).unwrap_or_default();
            let shared =
                translation.file.parameters.iter().find(|it| it.can_change() && named.contains(&*it.name));
            if let Some(shared) = shared.filter(|_| rule.written.is_inline && !alternative.items.is_empty()) {
                self.warn(place, format!("this `#[inline]` action uses `{}`, and runs before those of the symbols after it; in lalrpop it runs later", shared.name));
            }
        }
        if !is_matched {
            self.has_unmatched = true;
            self.lines.line(2 * INDENT, &format!("{sign} {}", unmatched(translation)));
        }
        let text = &mut self.lines.text;
        text.insert(text.len() - 1, ';');
        if text[after_head..].trim().lines().count() == 1
            && head.len() + text.len() - after_head < WIDTH + INDENT
        {
            text.replace_range(after_head..after_head + 1 + 2 * INDENT, " ");
        }
        Ok(())
    }
}
