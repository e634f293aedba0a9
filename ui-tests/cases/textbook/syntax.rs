ll1::grammar! { "
    E  -> T E'
    E' => + T E' | ε
    T  -> id | '(
" }

fn main() {
    let _ = (parse("id"), Nonterminal::EPrime, Terminal::Id);
}
