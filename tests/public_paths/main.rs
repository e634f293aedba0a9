//! Names every public path of `ll1` and every generated item, so that none can leave a release.

#[macro_use]
mod runtime;

#[test]
fn the_run_time() {
    runtime_paths!(ll1);
}

#[test]
fn the_generated_items() {
    mod generated {
        ll1::grammar! { pub Item: u8 -> "a" => { 1 } | error => { 0 }; }
    }
    use generated::{Nonterminal, TABLE, Terminal, parse, parse_item, parse_recovering, parse_tree, trace};

    members!(Terminal: ALL End A name from_name);
    members!(Nonterminal: ALL Item name from_name);
    let _: fn(&str) -> Result<u8, ll1::Error> = parse;
    let _: fn(&str) -> Result<u8, ll1::Error> = parse_item;
    let _: fn(&str) -> (Option<u8>, Vec<ll1::Error>) = parse_recovering;
    let _: ll1::Trace<'_, Terminal, Nonterminal> = trace("a");
    let _: ll1::Table<'static, Terminal, Nonterminal> = TABLE;

    // Both crates give one and the same type.
    let _: ll1_core::Tree<'_, Terminal, Nonterminal> = parse_tree("a");
}
