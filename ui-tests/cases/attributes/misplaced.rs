ll1::grammar! {
    #[ignore_case]
    Start -> Sum Word;
    #![no_skip]
    #[prefer]
    Sum -> "n" #[left(1)] "+" Sum | (#[right(2)] "^");
    #[contextual]
    Word -> #[rewrite] "w";
}

fn main() {}
