//! Writes the file: the imports, the grammar, and the parsers' types.

use super::alternatives::{Sequence, Writer};
use super::code::{indented, variables};
use super::plain::{Rule, Symbol};
use super::syntax::cfg;
use super::{Translation, shim};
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
    /// Whether a rule uses the one for `!`, and whether one uses the token that never matches.
    needs: [bool; 2],
    recovers: bool,
}

pub fn write(translation: &Translation<'_>, start: RuleId) -> Result<(String, Vec<Diagnostic>), Diagnostic> {
    let Translation { file, rules, tokens, types, context, support, .. } = translation;
    let mut output = Output {
        translation,
        lines: Lines::default(),
        warnings: Vec::new(),
        needs: [false; 2],
        recovers: false,
    };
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
    lines.line(INDENT, if file.token_type.is_none() { "#![general] #![first_wins]" } else { "#![general]" });
    lines.line(INDENT, &format!("#![max_depth({})] // lalrpop has no limit.", u32::MAX));
    lines.line(INDENT, &format!("#![error({support}::Failure<{}>)]", types.arguments));
    lines.line(INDENT, "#![allow(unused, ambiguous, lexical)]");
    context.declaration().inspect(|declaration| lines.line(INDENT, declaration));
    let mut order = Vec::from_iter(0..rules.len());
    order.sort_by_key(|&index| rules[index].name != rules[start.index()].name);
    for index in order {
        output.rule(RuleId::new(index), index == start.index())?;
    }
    if output.needs[0] {
        let head = format!("{}: {}", translation.broken, types.recovery());
        output.lines.blank_line();
        output.lines.line(INDENT, &format!("{head} -> {};", unmatched(translation)));
    }
    let lines = &mut output.lines;
    lines.blank_line();
    for (declaration, start) in &tokens.declarations {
        lines.comments(INDENT, file.token_comments.get(start).map_or(&[], Vec::as_slice));
        lines.line(INDENT, declaration);
    }
    if output.needs.contains(&true) {
        let pattern = if file.token_type.is_some() { " = _ if false" } else { "" };
        lines.line(INDENT, &format!("#[allow(unused)] token {}{pattern};", translation.never));
    }
    lines.line(0, "}");
    for (index, rule) in
        rules.iter().enumerate().filter(|&(index, rule)| is_entry(rule, index == start.index()))
    {
        let is_start = rule.name == rules[start.index()].name;
        if output.recovers && !is_start {
            let message = format!(
                "only the start rule recovers, so the parser of `{}` gives its first error; `--start` picks the start",
                rule.written.name
            );
            output.warn(&rule.written.place, message);
        }
        output.lines.blank_line();
        output.lines.text += &shim::parser(translation, RuleId::new(index), output.recovers && is_start);
        output.check_size(&rule.written.place)?;
    }
    output.lines.blank_line();
    output.lines.text += &shim::support(translation, output.recovers);
    Ok((output.lines.text, output.warnings))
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
        let (mut sign, mut broken, mut is_matched) = ("->", None, false);
        for alternative in &rule.alternatives {
            let (sequence, place) = (Sequence::of(id, alternative), &alternative.place);
            let (mut writer, condition) = (Writer::new(translation), cfg(&alternative.conditions));
            if broken.is_none()
                && let Some(text) = Writer::broken(translation, sequence)
            {
                broken = Some(condition + &text);
                self.warn(place, "`!` becomes an `error` alternative: broken input is repaired in another way, so its errors and values may differ");
                continue;
            }
            let text = condition + &writer.sequence(sequence);
            self.lines.comments(2 * INDENT, &alternative.comments);
            self.lines
                .line(2 * INDENT, &format!("{} {}", std::mem::replace(&mut sign, " |"), indented(&text)));
            self.check_size(place)?;
            is_matched |= alternative.conditions.is_empty();
            self.needs[0] |= writer.has_error;
            if writer.has_error {
                self.warn(place, "this `!` never matches: a rule has one `error` alternative, which gives no other symbol a value");
            }
            if writer.has_doubt && !translation.empties.is_mark(&Symbol::Rule(id), false) {
                self.warn(place, "beside a symbol that can be empty, `@L` or `@R` may lie at the other end of the skipped text");
            }
            let named = alternative.action.as_ref().map(|action| variables(&action.code)).unwrap_or_default();
            let shared =
                translation.file.parameters.iter().find(|it| it.can_change() && named.contains(&*it.name));
            if let Some(shared) = shared.filter(|_| rule.written.is_inline && !alternative.items.is_empty()) {
                self.warn(place, format!("this `#[inline]` action uses `{}`, and runs before those of the symbols after it; in lalrpop it runs later", shared.name));
            }
        }
        let unmatched = (!is_matched).then(|| unmatched(translation));
        (self.needs[1], self.recovers) = (self.needs[1] || !is_matched, self.recovers || broken.is_some());
        for text in unmatched.into_iter().chain(broken) {
            self.lines
                .line(2 * INDENT, &format!("{} {}", std::mem::replace(&mut sign, " |"), indented(&text)));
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
