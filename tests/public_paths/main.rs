//! Names the generated items and the first release's paths, so that none can leave. `released.txt` has the whole API
//! of the libraries, which `.ci/api` writes and checks.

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

#[test]
fn the_items_that_attributes_add() {
    mod generated {
        ll1::grammar! { #![partial] #![views] pub Item: u8 -> "a" => { 1 }; }
    }
    use generated::{parse_item_next, parse_item_partial, parse_next, parse_partial, parse_tree, views};

    for parse in [parse_partial, parse_item_partial] {
        assert_eq!(parse("a a"), Ok::<(u8, usize), ll1::Error>((1, 1)));
    }
    for next in [parse_next, parse_item_next] {
        assert_eq!(next(&mut ll1::ChunkReader::<str>::new()), Ok::<Option<u8>, ll1::Error>(None));
    }
    assert!(parse_tree("a").root().view::<views::Item>().is_some());
}
