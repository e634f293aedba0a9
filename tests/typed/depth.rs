//! No input overflows the native stack, and the nesting limit counts what it says.

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

mod lists {
    ll1::grammar! {
        List: usize -> Item more:More => { more + 1 };
        More: usize -> "," List | => { 0 };
        Item -> "x" | "[" List "]";
        pub Optional: usize -> "x" more:("," Optional)? => { more.unwrap_or(0) + 1 };
        pub Chain: usize -> "x" => { 1 }
            | #[right(1)] a:Chain "^" b:Chain => { a + b }
            | #[left(2)] a:Chain "+" b:Chain => { a + b }
            | #[prefix(3)] "-" Chain;
    }
}

#[test]
fn a_million_items_by_right_recursion() {
    on_a_small_stack(|| assert_eq!(lists::parse(&format!("{}x", "x,".repeat(999_999))).unwrap(), 1_000_000));
}

#[test]
fn other_chains_have_no_limit_either() {
    on_a_small_stack(|| {
        assert_eq!(lists::parse_optional(&format!("{}x", "x,".repeat(9_999))).unwrap(), 10_000);
        for link in ["x^", "x+", "-"] {
            let expected = if link == "-" { 1 } else { 10_000 };
            assert_eq!(lists::parse_chain(&format!("{}x", link.repeat(9_999))).unwrap(), expected);
        }
    });
}

#[test]
fn open_brackets_meet_the_default_limit() {
    on_a_small_stack(|| {
        let error = lists::parse(&"[".repeat(100_000)).unwrap_err().to_string();
        assert!(error.contains("2048") && error.contains("#![max_depth("), "{error}");
    });
}

#[test]
fn a_raised_limit_needs_no_native_stack() {
    ll1::grammar! {
        #![max_depth(100_000)]
        Nest: usize -> "(" depth:Nest ")" => { depth + 1 } | => { 0 };
    }
    on_a_small_stack(|| {
        assert_eq!(parse(&("(".repeat(100_000) + &")".repeat(100_000))).unwrap(), 100_000);
        assert_eq!(parse(&"(".repeat(100_000)).unwrap_err().span().start, 100_000);
    });
}

#[test]
fn a_level_is_a_recursive_rule_with_symbols_after_it() {
    ll1::grammar! {
        #![max_depth(4)]
        Outer: () -> Middle ";"?;
        Middle -> "x" | "{" Outer "}" | "<" Other ">" | "!" Leaf "!";
        Other -> "o" | "[" Other "]";
        Leaf -> "l" | error;
    }
    // Each brace is two levels, and the innermost `Middle` one more. Cycles add up.
    for (input, fits) in
        [("{x}", true), ("{{x}}", false), ("{<o>}", true), ("{<[o]>}", false), ("{!l!}", true)]
    {
        assert_eq!(parse(input).is_ok(), fits, "{input}");
        assert_eq!(parse_recovering(input).1.is_empty(), fits, "{input}");
    }
}
