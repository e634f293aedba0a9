//! Names as Unicode defines them, against logos. `ll1` also checks the syntax; logos only finds the tokens.

use crate::options::{Input, Options};
use crate::race::{Entry, race};
use crate::random::Random;

/// The number of names, and their bytes.
type Totals = (usize, usize);

mod generated {
    ll1::grammar! {
        context totals: &mut super::Totals;
        skip r"[ \n]+";
        token NAME: () = r"[\p{XID_Start}_]\p{XID_Continue}*" => { *totals = (totals.0 + 1, totals.1 + text.len()) };
        token NUMBER = r"[0-9]+";

        Program -> ("let" NAME "=" (NAME | NUMBER) ++ "+" ";")*;
    }
}

#[derive(logos::Logos, PartialEq)]
#[logos(skip r"[ \n]+")]
enum Token {
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name,
    #[regex("[0-9]+")]
    #[token("let")]
    #[token("=")]
    #[token("+")]
    #[token(";")]
    Other,
}

const SCRIPTS: [(&str, &str); 4] = [
    (
        "ASCII",
        "index count format letter total item node buffer result value offset line name left width key",
    ),
    (
        "accents",
        "größe año número élément total résultat clé valeur línea código länge nom début índice fin zähler",
    ),
    (
        "Cyrillic",
        "индекс счёт формат буква итог элемент узел буфер результат значение сдвиг строка имя ключ путь ряд",
    ),
    ("Chinese", "索引 计数 格式 字母 总数 项 节点 缓冲区 结果 值 偏移量 行 名称 左 宽度 键"),
];

/// About a megabyte of assignments, whose names join one to three of the words.
fn program(words: &str) -> String {
    let (words, mut random, mut text) = (Vec::from_iter(words.split(' ')), Random::new(1), String::new());
    let name =
        |random: &mut Random| Vec::from_iter((0..=random.below(3)).map(|_| random.pick(&words))).join("_");
    let term =
        |random: &mut Random| if random.chance(20) { random.below(1000).to_string() } else { name(random) };
    while text.len() < 1_000_000 {
        let sum = Vec::from_iter((0..=random.below(4)).map(|_| term(&mut random))).join(" + ");
        text += &format!("let {} = {sum};\n", name(&mut random));
    }
    text
}

pub fn run(options: &Options) {
    let inputs =
        options.inputs("names", || SCRIPTS.map(|(name, words)| Input::new(name, program(words))).into());
    let entries = [
        Entry::new("ll1", |text| {
            let mut totals = (0, 0);
            generated::parse(text, &mut totals).ok().map(|()| totals)
        }),
        Entry::new("logos", |text| {
            let (mut lexer, mut totals) = (logos::Lexer::<Token>::new(text), (0, 0));
            while let Some(token) = lexer.next() {
                if token.ok()? == Token::Name {
                    totals = (totals.0 + 1, totals.1 + lexer.slice().len());
                }
            }
            Some(totals)
        }),
    ];
    race(options, "Unicode names", &inputs, &entries);
}
