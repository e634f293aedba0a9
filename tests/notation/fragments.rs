//! Grammars that a user's `macro_rules!` puts together, whose fragments come in invisible groups.

#[test]
fn every_kind_of_fragment_is_read() {
    macro_rules! list {
        (
            #[$mark:meta] $visibility:vis $rule:ident: $value:ty, $life:lifetime,
            $pattern:literal, $separator:expr, $depth:literal, $all:ident $action:block, $end:path
        ) => {
            ll1::grammar! {
                #![max_depth($depth)]
                context<$life> seen: &$life mut u8;
                skip "<" until $end;
                #[$mark]
                token NUM: u8 = $pattern => { *seen += 1; text.parse()? };
                $visibility $rule: $value -> $all:NUM ** $separator => $action;
            }
        };
    }
    mod hidden {
        list!(#[prefer] Sum: u8, 'a, "[0-9]", "+", 9, all { all.iter().sum() }, super::end_of_line);
    }
    list!(
        #[name = "a digit"] pub Adder: Box<dyn Fn(u8) -> u8>, 'a, r"[0-9]", ",", 9,
        all { Box::new(move |n| n + all[1]) }, end_of_line
    );
    let mut seen = 0;
    assert_eq!(parse_adder("1,2< rest", &mut seen).unwrap()(5), 7);
    assert_eq!(hidden::parse("1+2+3<", &mut seen).unwrap(), 6);
    assert_eq!(seen, 5);
    assert!(parse("1,", &mut seen).err().unwrap().to_string().contains("a digit"));
}

fn end_of_line(text: &str) -> Option<usize> {
    text.lines().next().map(str::len)
}

#[test]
fn the_textbook_string_may_be_a_fragment() {
    macro_rules! outer {
        ($text:literal) => {
            inner!($text);
        };
    }
    macro_rules! inner {
        ($text:expr) => {
            ll1::grammar!($text);
        };
    }
    outer!("S -> a S b | ε");
    assert!(parse("aabb").is_ok() && parse("aab").is_err());
}

#[test]
fn a_repetition_writes_alternatives_and_tokens() {
    enum Token {
        Small(u8),
        Large(u8),
    }
    macro_rules! numbers {
        ($type:ty: $($name:ident $variant:pat),*) => {
            ll1::grammar! {
                lexer $type;
                $(token $name: u8 = $variant;)*
                Start: Vec<u8> -> ($($name)|*)+;
            }
        };
    }
    numbers!(Token: SMALL Token::Small(n), LARGE Token::Large(n));
    let lexed = [(Ok::<_, ()>(Token::Large(9)), 0..1), (Ok(Token::Small(1)), 1..2)];
    assert_eq!(parse("91", lexed).unwrap(), [9, 1]);
}
