//! Grammars of a size that no person writes.

use crate::run;

/// Each rule counts itself and those after it. With `is_cycle`, the last can start the first again.
fn chain(rules: usize, is_cycle: bool) -> String {
    let link = |index| format!("R{index}: usize -> \"a\" rest:R{} => {{ rest + 1 }};\n", index + 1);
    let links: String = (0..rules).map(link).collect();
    let again = if is_cycle { "| \"again\" R0" } else { "" };
    format!(
        r#"ll1::grammar! {{ {links} R{rules}: usize -> "." => {{ 0 }} {again}; }}
        pub fn check() {{
            let work = || {{
                let input = "a".repeat({rules}) + ".";
                assert_eq!(crate::same_verdict(parse(&input), parse_tree(&input).errors(), &input), Some({rules}));
            }};
            std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
        }}"#
    )
}

#[test]
#[ignore = "builds a large crate"]
fn long_chains_of_rules_need_little_native_stack() {
    run("large", &[chain(600, false), chain(300, true)]);
}
