mod unnamed {
    ll1::grammar! {
        token WORD = r"[a-z]+";
        Words: impl Iterator<Item = &'input str> -> words:WORD* => { words.into_iter() };
    }
}

mod no_size {
    ll1::grammar! {
        Word: str -> word:"a" => { *word };
    }
}

mod group {
    ll1::grammar! {
        token WORD = r"[a-z]+";
        token NUM: u8 = r"[0-9]+" => { text.parse()? };
        Count: usize -> all:(WORD | NUM)* => { all.len() };
    }
}

mod early {
    ll1::grammar! {
        Digit: u8 -> "0" => { if span.start > 0 { return 9; } 0 };
    }
}

mod condition {
    ll1::grammar! {
        Start -> "a" (#[cfg(any())] "b");
    }
}

fn main() {}
