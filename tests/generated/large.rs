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
                assert_eq!(crate::same_verdict(parse(&input), checked_tree!(&input).errors(), &input), Some({rules}));
            }};
            std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
        }}"#
    )
}

/// A cycle that is cut into parts, with values of inferred types and operator levels pending across them.
/// Its last rule has a chain under it that is tall enough to cause the cut.
fn parts(context: &str, argument: &str, weight: &str) -> String {
    const RULES: usize = 40;
    let link = |index| {
        let next = index + 1;
        format!(
            r#"R{index}: usize -> tag:("a" => {{ [{weight}] }}) rest:R{next} ";" => {{ tag[0] + rest }} | Sum;
            T{index} -> T{next};"#
        )
    };
    let links: String = (0..RULES).map(link).collect();
    format!(
        r#"ll1::grammar! {{
            #![max_depth(100000)]
            context {context};
            {links}
            R{RULES}: usize -> "(" items:R0 ** "," ")" => {{ items.iter().sum() }} | T0 => {{ 0 }} | error => {{ 100 }};
            T{RULES} -> ".";
            pub Sum: usize -> "1" => {{ 1 }} | "[" R0 "]"
                | #[left(1)] a:Sum "+" b:Sum => {{ a + b }} | #[left(2)] a:Sum "*" b:Sum => {{ a * b }};
            pub Words: Vec<&str> -> (R20 "!" => {{ text }})*;
        }}
        pub fn check() {{
            let work = || {{
                let nested = |levels| {{
                    let (open, close) = ("a".repeat({RULES}) + "(1+1,", ")".to_owned() + &";".repeat({RULES}));
                    open.repeat(levels) + &close.repeat(levels).replacen(")", "1)", 1)
                }};
                for levels in [1, 2, 2000] {{
                    assert_eq!(parse(&nested(levels), {argument}).unwrap(), levels * (3 * {RULES} + 2) + 1);
                }}
                assert_eq!(parse(&nested(3000), {argument}).unwrap_err().kind(), ll1::ErrorKind::TooDeep);
                assert_eq!(parse_recovering(&nested(1), {argument}).0, Some(3 * {RULES} + 3));
                let (value, errors) = parse_recovering(&nested(1).replace("1+1,1", "1+1,,1"), {argument});
                assert_eq!((value, errors.len()), (Some(3 * {RULES} + 100), 1));
                let cut = &nested(2)[..100];
                assert_eq!(crate::same_verdict(parse(cut, {argument}), checked_tree!(cut).errors(), cut), None);
                assert_eq!(parse_sum("1+[aa1;;]*[1+1]+1", {argument}).unwrap(), 16);
                assert_eq!(parse_words("a1;!1!", {argument}).unwrap(), ["a1;!", "1!"]);
            }};
            std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
        }}"#
    )
}

#[test]
#[ignore = "builds a crate"]
fn parts_call_one_another_with_any_kind_of_context() {
    let cases = [
        parts("weights: &[usize]", "&[3]", "weights[0]"),
        parts("names: &mut Vec<&str>", r#"&mut vec!["abc"]"#, "names[0].len()"),
        parts("weigh: impl Fn() -> usize", "|| 3", "weigh()"),
    ];
    run("parts", &cases);
}

#[test]
#[ignore = "builds a large crate"]
fn long_chains_of_rules_need_little_native_stack() {
    run("large", &[chain(600, false), chain(2000, true)]);
}
