//! What the editor has open. It is no module of this test.

pub struct Names {
    pub known: usize,
}

ll1::grammar! {
    context names: &mut Names;

    /// A whole number.
    token NUM: i64 = "[0-9]+" => { text.parse()? };
    token WORD = "[a-z]+";

    /// All the lines.
    Program: Vec<i64> -> Comma<Sum>;
    /// Terms that are added.
    pub Sum: i64 -> first:term rest:("+" term | "-" NUM => { -1 })* => { first + rest.iter().sum::<i64>() }
        | error => { 0 };
    /// One operand.
    term: i64 -> NUM | "(" Sum ")" | word:WORD => { (word.len() + names.known) as i64 };
    /// Items with commas between them.
    Comma<Item>: Vec<Item> -> Item ** ",";
}

pub fn user(table: &mut Names) {
    let _ = (Nonterminal::Sum, Terminal::Num, parse("1", table), parse_recovering("1", table));
    let _ = (parse_tree("1"), trace("1"), TABLE, Terminal::from_name("+"));
}

pub fn inside() {
    ll1::grammar! {
        lexer u8;
        token BYTE = _;
        Outer -> Inner Inner;
        Inner -> BYTE;
    }
    let _ = parse("", [(Ok::<_, ()>(1), 0..0)]);
}

pub mod library {
    ll1::rules! {
        pub base {
            token DIGITS: u8 = "[0-9]+" => { text.len() as u8 };
            /// One command.
            Stmt -> "print" Operand => Print;
            Operand -> amount:DIGITS;
        }
    }
}

pub mod dialect {
    ll1::grammar! {
        #![ast]
        use crate::library::base;
        Script -> all:Stmt* Tail;
        Stmt |= "drop" Operand => Dropped;
        Tail: u8 -> "." last:Operand => { last.amount };
    }

    pub fn count(script: ast::Script) -> bool {
        matches!(script.all[0], ast::Stmt::Dropped { .. })
    }
}
