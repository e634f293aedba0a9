//! What lexer modes cost, beside a grammar of the same language whose rules pick its tokens.

use crate::options::{Input, Options};
use crate::race::{Entry, race};

macro_rules! markup {
    ($name:ident, $($tokens:tt)*) => {
        mod $name {
            ll1::grammar! {
                $($tokens)*
                Page: usize -> all:(TEXT => { 0 } | "<" "/"? NAME (NAME "=" VALUE)* ">" => { 1 })* => { all.iter().sum() };
            }
        }
    };
}

markup!(modal,
    token TEXT = "[^<]+";
    token "<" -> push(Tag);
    mode Tag { skip r"[ \n]+"; token NAME = "[a-z]+"; token VALUE = "'[^']*'"; token "/"; token "="; token ">" -> pop; }
);

markup!(contextual,
    skip r"[ \n]+";
    #[contextual] #[allow(lexical)] token TEXT = "[^<]+";
    #[contextual] token NAME = "[a-z]+";
    #[contextual] token VALUE = "'[^']*'";
);

pub fn run(options: &Options) {
    let inputs = [Input::new(
        "short tags",
        "<item id='12' class='a b'>Some text here<b>bold</b></item>\n".repeat(20_000),
    )];
    let values = [
        Entry::new("with modes", |text| modal::parse(text).ok()),
        Entry::new("with contextual tokens", |text| contextual::parse(text).ok()),
    ];
    race(options, "Modes, to a value", &inputs, &values);
    let trees = [
        Entry::with_digest("with modes", |text| Some(modal::parse_tree(text)), |tree| tree.leaves().count()),
        Entry::with_digest(
            "with contextual tokens",
            |text| Some(contextual::parse_tree(text)),
            |tree| tree.leaves().count(),
        ),
    ];
    race(options, "Modes, to a tree", &inputs, &trees);
}
