mod types {
    pub struct Depth(u32);

    ll1::grammar! {
        state depth: Depth;
        token NAME = "[a-z]+" if { depth.0 };
        token REST = "!" until { depth.0 += 1; rest.len() };
        Start -> NAME do { depth.0 = text } REST;
    }
}

mod no_state {
    ll1::grammar! {
        Start -> "a" do { count += 1 };
    }
}

mod texts {
    ll1::grammar! {
        state last: &str;
        state other: u8;
        Start -> do { *last = text } value:do { *last = "" } Sum;
        Sum -> "1" | #[left(1)] Sum do { *last = text } "+" Sum;
    }
}

mod partial {
    ll1::grammar! {
        #![partial]
        state flag: bool;
        Start -> "a" do { *flag = true } "b";
    }
}

mod own_lexer {
    ll1::grammar! {
        lexer char;
        state flag: bool;
        token "a" = 'a' if { *flag };
        Start -> "a";
    }
}

fn main() {}
