//! ANTLR's `\p{…}`. It knows the Unicode properties of ICU, which are more than the `regex` crate has.

use crate::import::class::Class;
use icu_properties::props::{self, BinaryProperty, EnumeratedProperty, ParseableEnumeratedProperty};
use icu_properties::{CodePointMapData, CodePointSetData, PropertyParser};

/// The emoji that are regional indicators or keycaps, and five signs that are mostly text.
const EMOJI_RK: &str = r"[\p{Regional_Indicator}*#0-9\xA9\xAE\x{2122}\x{3030}\x{303D}]";

/// The same property in the syntax of the `regex` crate, to stand inside a class.
pub fn property(name: &str, is_negated: bool) -> Result<String, String> {
    let key = loose(name);
    // ANTLR has these from Unicode's report on regular expressions, or defines them itself.
    let members = match key.as_str() {
        "alnum" => r"\p{Alphabetic}\p{Nd}".to_owned(),
        "blank" => r"\p{Zs}\t".to_owned(),
        "xdigit" => r"\p{Nd}\p{Hex_Digit}".to_owned(),
        "graph" => r"[^\s\p{Cc}\p{Cn}]".to_owned(),
        "print" => r"[^\s\p{Cc}\p{Cn}]\p{Zs}".to_owned(),
        "control" => r"\p{C}".to_owned(),
        "emojirk" => EMOJI_RK.to_owned(),
        "emojinrk" => format!(r"[\p{{Emoji}}--{EMOJI_RK}]"),
        "ep" => r"\p{Extended_Pictographic}".to_owned(),
        "emojipresentation=emojidefault" => r"[\p{Emoji}&&\p{Emoji_Presentation}]".to_owned(),
        "emojipresentation=textdefault" => r"[\p{Emoji}--\p{Emoji_Presentation}]".to_owned(),
        "emojipresentation=text" => r"\P{Emoji}".to_owned(),
        _ if regex_syntax::parse(&format!("\\p{{{name}}}")).is_ok() => {
            return Ok(format!("\\{}{{{name}}}", if is_negated { 'P' } else { 'p' }));
        }
        _ => spell(&from_icu(&key).ok_or_else(|| {
            format!(
                "the property `{name}` is not known\nhelp: categories, scripts, blocks and most binary and \
                 enumerated properties are; for any other, write its ranges"
            )
        })?),
    };
    Ok(if is_negated { format!("[^{members}]") } else { members })
}

fn loose(name: &str) -> String {
    name.to_lowercase().replace(['_', '-', ' '], "")
}

fn spell(class: &Class) -> String {
    let range = |&(first, last): &(char, char)| match [first, last].map(u32::from) {
        [first, last] if first == last => format!("\\x{{{first:X}}}"),
        [first, last] => format!("\\x{{{first:X}}}-\\x{{{last:X}}}"),
    };
    if class.ranges.is_empty() {
        r"[^\s\S]".to_owned()
    } else {
        format!("[{}]", String::from_iter(class.ranges.iter().map(range)))
    }
}

/// A value alone is a category or a script, or after `In`, a block.
fn from_icu(key: &str) -> Option<Class> {
    const ENUMERATED: [fn(&str, &str) -> Option<Class>; 16] = [
        enumerated::<props::BidiClass>,
        enumerated::<props::Block>,
        enumerated::<props::CanonicalCombiningClass>,
        enumerated::<props::EastAsianWidth>,
        enumerated::<props::GeneralCategory>,
        enumerated::<props::GraphemeClusterBreak>,
        enumerated::<props::HangulSyllableType>,
        enumerated::<props::IndicSyllabicCategory>,
        enumerated::<props::JoiningGroup>,
        enumerated::<props::JoiningType>,
        enumerated::<props::LineBreak>,
        enumerated::<props::NumericType>,
        enumerated::<props::Script>,
        enumerated::<props::SentenceBreak>,
        enumerated::<props::VerticalOrientation>,
        enumerated::<props::WordBreak>,
    ];
    let valued = |name, value| ENUMERATED.iter().find_map(|members| members(name, value));
    match key.split_once('=') {
        Some((name, value)) => valued(name, value),
        None => valued("gc", key)
            .or_else(|| valued("sc", key))
            .or_else(|| valued("blk", key.strip_prefix("in")?))
            .or_else(|| binary::<props::FullCompositionExclusion>(key))
            .or_else(|| binary::<props::ChangesWhenNfkcCasefolded>(key)),
    }
}

fn enumerated<P: EnumeratedProperty + ParseableEnumeratedProperty>(name: &str, value: &str) -> Option<Class> {
    let value =
        is_named(name, [P::NAME, P::SHORT_NAME]).then(|| PropertyParser::<P>::new().get_loose(value))??;
    Some(class(CodePointMapData::<P>::new().iter_ranges_for_value(value)))
}

fn binary<P: BinaryProperty>(name: &str) -> Option<Class> {
    is_named(name, [P::NAME, P::SHORT_NAME]).then(|| class(CodePointSetData::new::<P>().iter_ranges()))
}

fn is_named(key: &str, names: [&[u8]; 2]) -> bool {
    names.iter().any(|name| loose(&String::from_utf8_lossy(name)) == key)
}

fn class(ranges: impl Iterator<Item = std::ops::RangeInclusive<u32>>) -> Class {
    let mut class = Class::default();
    ranges.for_each(|range| class.add(*range.start(), *range.end()));
    class
}
