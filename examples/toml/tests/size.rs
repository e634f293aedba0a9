//! Long and deep documents neither overflow the stack nor take quadratic time.

use crate::document::Document;
use crate::{json, parse};
use ll1::ErrorKind;
use std::thread;

fn on_stack(kibibytes: usize, test: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(kibibytes << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn very_long_keys_parse_print_and_drop() {
    on_stack(256, || {
        let key = ["k"; 30_000].join(".");
        // Were the header's path walked for each line, this would take a billion steps.
        let lines: String = (0..30_000).map(|index| format!("n{index} = []\n")).collect();
        let source = format!("[[{key}]]\n{lines}{key} = {{ {key} = [] }}");
        let printed = json::tagged(&parse(&source).unwrap());
        assert_eq!(printed.matches("\"k\"").count(), 90_000);
        assert_eq!(printed.matches("[]").count(), 30_001);
    });
}

#[test]
fn many_tables_parse() {
    let source: String = (0..20_000).map(|index| format!("[t{index}]\n[[list]]\n")).collect();
    assert_eq!(parse(&source).unwrap().entries(Document::ROOT).len(), 20_001);
}

#[test]
fn the_deepest_value_prints_and_drops_and_a_deeper_one_is_refused() {
    on_stack(2048, || {
        for (open, close) in [("[", "]"), ("[1,\n", ",]"), ("{a.b=", "}"), ("[{a=1,b=", "}]")] {
            let nested = |levels: usize| format!("a = {}1{}", open.repeat(levels), close.repeat(levels));
            let refused = Vec::from_iter(0..4096).partition_point(|&levels| parse(&nested(levels)).is_ok());
            assert!(refused > 256, "{open}");
            assert!(json::tagged(&parse(&nested(refused - 1)).unwrap()).len() > 2 * refused);
            for levels in [refused, 20_000] {
                let errors = parse(&nested(levels)).unwrap_err();
                assert_eq!(
                    Vec::from_iter(errors.iter().map(ll1::Error::kind)),
                    [ErrorKind::TooDeep],
                    "{open}"
                );
            }
        }
    });
}
