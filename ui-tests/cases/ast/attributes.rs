mod malformed {
    ll1::grammar! {
        #![ast(Eq, Hash)]
        #![hidden]
        Start -> "a";
    }
}

mod textbook {
    ll1::grammar! {
        #![ast]
        "S -> a S | b"
    }
}

mod unmarked {
    pub struct Greeting;

    ll1::grammar! {
        Start -> "hello" "world" => Greeting;
    }
}

mod not_comparable {
    #[derive(Clone, Debug)]
    pub struct Number;

    ll1::grammar! {
        #![ast]
        token NUM: Number = "[0-9]+" => { Number };
        Start -> value:NUM;
    }
}

fn main() {}
