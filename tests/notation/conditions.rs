//! `#[cfg]` inside a grammar.

#[test]
fn it_switches_alternatives_and_declarations() {
    ll1::grammar! {
        #[cfg(test)]
        context base: u8;
        #[cfg(not(test))]
        skip "x";
        #[cfg(test)]
        token NUM: u8 = "[0-9]" => { base + text.parse::<u8>()? };
        #[cfg(not(test))]
        token NUM: Missing = "[a-z]" => { missing() };

        Start: u8 -> "a" => { #[cfg(not(test))] missing(); 1 }
            | #[cfg(any())] "b" Undefined => { 2 }
            | #[cfg(all())] #[cfg(test)] "c" (#[cfg(not(test))] "d" NUM | "e" NUM)
            | Last;
        #[cfg(all(test, true))]
        Last: u8 -> "x" => { 3 };
    }
    assert_eq!(["a", "c e 4", "x"].map(|input| parse(input, 10).unwrap()), [1, 14, 3]);
    assert!(parse("b", 0).is_err() && parse("c d 4", 0).is_err());
    assert_eq!(Terminal::ALL.map(Terminal::name), ["$", "NUM", "a", "c", "e", "x"]);
}

#[test]
fn it_keeps_the_fragments_and_the_hygiene_of_a_macro() {
    macro_rules! make {
        (#[$attribute:meta] $condition:meta, $value:expr) => {
            ll1::grammar! {
                Start: usize -> #[$attribute] "a" => { 0 } | #[cfg($condition)] word:"bb" => { $value * word.len() };
            }
        };
    }
    make!(
        #[cfg(not(test))]
        test,
        1 + 2
    );
    assert_eq!(parse("bb").unwrap(), 6);
    assert!(parse("a").is_err());
}
