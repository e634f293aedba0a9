//! From a row of terminals and tests to a text.

use super::derivation::Random;
use super::lexemes::Lexemes;
use crate::format::Op;
use crate::gap::Gap;
use crate::lexer::{Definition, MORE, ModeCommand};
use crate::token::{DEDENT, INDENT, NEWLINE};
use crate::{Lexer, RawTable, SKIP};
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

const ALL_GAPS: u8 = u8::MAX;

/// In bytes, each character stands for one. `addresses` are those of the instructions that match and test.
pub fn spell(
    table: &RawTable<'_>,
    lexemes: &Lexemes,
    entry_rule: u16,
    addresses: &[u32],
    random: &mut Random,
) -> Option<String> {
    let (mut text, mut gaps, mut valid_set) = (String::new(), ALL_GAPS, table.rule(entry_rule).valid_set);
    let (has_layout, mut depth, mut starts_line) = (table.lexer.layout.is_some(), 0_usize, true);
    let mut modes = vec![0];
    for &address in addresses {
        let (terminal, next_set) = match table.op(address) {
            Op::Match { terminal, valid_set } => (terminal, valid_set),
            Op::Test(test) => {
                gaps &= test.gaps;
                continue;
            }
            _ => continue,
        };
        match terminal {
            0 => {}
            INDENT if has_layout => depth += 1,
            DEDENT if has_layout => depth = depth.checked_sub(1)?,
            NEWLINE if has_layout => {
                text.push('\n');
                starts_line = true;
            }
            _ => {
                if core::mem::take(&mut starts_line) {
                    text += &"  ".repeat(depth);
                } else {
                    let blanks = [(" ", Gap::Space), ("\t", Gap::Space), ("\n", Gap::LineBreak)].into_iter();
                    let mut allowed =
                        blanks.filter(|&(_, gap)| gaps >> gap as u8 & 1 == 1).map(|(blank, _)| blank);
                    text += allowed
                        .find(|blank| is_skipped(table, blank, modes[modes.len() - 1], valid_set))
                        .unwrap_or_default();
                }
                for kind in kinds(table, terminal, &mut modes, random)? {
                    // A skip that only changes the mode has no text.
                    text.extend(lexemes.text(kind, random).or((kind != terminal).then(Vec::new))?);
                }
            }
        }
        (gaps, valid_set) = (ALL_GAPS, next_set);
    }
    Some(text)
}

/// The lexemes that give `terminal`. If its mode is not the current one, skips and `more` must lead there first.
fn kinds(table: &RawTable<'_>, terminal: u16, stack: &mut Vec<u16>, random: &mut Random) -> Option<Vec<u16>> {
    const MAX_LEXEMES: usize = 8;
    let Some(modes) = &table.lexer.modes else { return Some(vec![terminal]) };
    let mut kinds = Vec::new();
    while kinds.len() < MAX_LEXEMES {
        let mode = *stack.last()?;
        let own =
            (0..).map_while(|kind| Some((kind, modes.definition(kind)?))).filter(|(_, it)| it.mode == mode);
        let leads_on = |(_, it): &(u16, Definition)| matches!(it.gives, SKIP | MORE) && it.command_count > 0;
        let (kind, definition) =
            own.clone().find(|(_, it)| it.gives == terminal).or_else(|| random.pick(own.filter(leads_on)))?;
        kinds.push(kind);
        for command in modes.commands(definition) {
            match command {
                ModeCommand::Push(mode) => stack.push(mode),
                ModeCommand::Switch(mode) => *stack.last_mut()? = mode,
                ModeCommand::Pop => _ = stack.pop(),
            }
        }
        if definition.gives == terminal {
            return stack.last().map(|_| kinds);
        }
    }
    None
}

fn is_skipped(table: &RawTable<'_>, blank: &str, mode: u16, valid_set: u16) -> bool {
    let (mut lexer, mut is_skipped) = (Lexer::new(&table.lexer, blank), false);
    lexer.each_match(0, &[], &mut |kind, _| is_skipped |= kind == SKIP);
    let modes = table.lexer.modes.as_ref();
    let (kind, _) = lexer.scan(0, modes.map_or(valid_set, |it| it.start(mode, valid_set)));
    let definition = modes.and_then(|it| it.definition(kind));
    is_skipped || definition.map_or(kind == SKIP, |it| it.gives == SKIP && it.command_count == 0)
}
