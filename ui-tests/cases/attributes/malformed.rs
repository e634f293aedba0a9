ll1::grammar! {
    #![max_depth = 10]
    #![no_skip]
    skip " ";
    #[name("a number")]
    token NUM = r"[0-9]+";

    #[lookahead(0)]
    #[rewrite]
    #[rewrite]
    Sum -> #[left] Sum "+" Sum | #[left(1)] #[right(1)] Sum "^" Sum | #[prefer(yes)] NUM;
}

fn main() {}
