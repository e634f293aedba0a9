ll1::grammar! {
    #[rewrite]
    "E -> E + id | id"
    skip r"\s+";
}

fn main() {}
