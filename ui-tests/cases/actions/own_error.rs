struct Wrong;

mod no_conversion {
    ll1::grammar! {
        #![error(super::Wrong)]
        Start: u8 -> "a" => { 1 } | error => { 0 };
    }
}

mod no_type {
    ll1::grammar! {
        #![error()]
        Start: u8 -> "a" => { 1 };
    }
}

fn main() {
    let _: Result<u8, Wrong> = no_type::parse("a");
}
