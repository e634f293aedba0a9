ll1::grammar! {
    token NUM = r"[0-9]+";

    List -> Item*;
    pub Item -> NUM | "(" Lst ")";
}

fn main() {
    let tree = parse("1").unwrap();
    println!("{tree} {} {}", parse_tree("1").errors().len(), trace("1"));
    println!("{} {TABLE}", parse_item("1").is_ok());
    assert!(TABLE.predict(Nonterminal::Item, Terminal::Num).is_some());
    match Terminal::from_name("(").unwrap() {
        Terminal::End | Terminal::Num | Terminal::LeftParen | Terminal::RightParen => {}
    }
}
