mod commands {
    ll1::grammar! {
        token "<" -> push(Tga);
        token "[" -> pushMode(Tag);
        token "(" -> push;
        token BLANK = " " -> skip;
        mode Tag {
            token ">" -> pop;
            token ">" -> mode(default);
            Inner -> ">";
        }
        Start -> "<" ">";
    }
}

mod values {
    ll1::grammar! {
        token NUMBER: u8 = "[0-9]" -> push(Hex) => { text.parse()? };
        mode Hex {
            token NUMBER: u8 = "[0-9a-f]" => { 0 };
            skip "" -> push(Hex);
        }
        Start: u8 -> NUMBER;
    }
}

mod ties {
    ll1::grammar! {
        token WORD = "[a-z]+" -> push(Inner);
        mode Inner { token NAME = "[a-z]+"; token HEX = "[a-f]+"; }
        Start -> WORD (NAME | HEX);
    }
}

#[deny(warnings)]
mod out_of_mode {
    ll1::grammar! {
        token "<" -> push(Tag);
        mode Tag { token NAME = "[a-z]+"; token ">" -> pop; }
        Start -> "=" "<" NAME "=" NAME ">";
    }
}

mod scannerless {
    ll1::grammar! {
        #![scannerless]
        token "<" -> push(default);
        Start -> "<";
    }
}

fn main() {}
