//! Recovery takes linear time. An `until` function counts the bytes that the lexer is made to read.

use std::cell::Cell;

thread_local!(static BYTES_READ: Cell<usize> = const { Cell::new(0) });

/// Up to the next `"` or `$`. It costs the test nothing, since the inputs have those only near their start.
fn text_end(rest: &str) -> Option<usize> {
    let length = rest[..rest.len().min(40)].find(['"', '$']).unwrap_or(rest.len());
    BYTES_READ.set(BYTES_READ.get() + length);
    Some(length)
}

/// By what factor the reading grows from `size` to ten times that.
fn growth(size: usize, run: impl Fn(usize)) -> usize {
    let [small, large] = [size, 10 * size].map(|size| {
        BYTES_READ.set(0);
        run(size);
        BYTES_READ.get()
    });
    large / small
}

#[test]
fn trials_that_each_read_a_long_contextual_token_are_charged() {
    ll1::grammar! {
        token NAME = r"[a-z]+";
        #[contextual]
        token TEXT = r#"[^"$]"# until text_end;
        Sum -> Term ++ "+";
        Term -> NAME | "\"" Part* "\"";
        Part -> TEXT | "${" Sum "}" ;
    }
    let run = |size: usize| {
        let input = format!("\"${{a b c d e{}", " }".repeat(size));
        assert!(!parse_tree(&input).errors().is_empty());
    };
    assert!(growth(5_000, run) <= 10);
}

#[test]
fn a_long_token_is_not_read_again_for_each_frame_that_is_popped() {
    ll1::grammar! {
        token TEXT = "~" until text_end;
        Nest -> "(" Nest ")" | "x" | "!" TEXT;
    }
    let run = |size: usize| {
        let input = format!("{}x{}", "(".repeat(size), "~".repeat(size));
        assert!(!TABLE.run(&input).recovery(ll1::Recovery::Panic).tree().errors().is_empty());
    };
    assert!(growth(1_000, run) <= 10);
}
