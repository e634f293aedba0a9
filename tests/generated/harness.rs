// The start of every generated program.

/// The tree from the compiled machine of the grammar in scope. The table must give the same, with the same errors.
#[allow(unused_macros)]
macro_rules! checked_tree {
    ($input:expr) => {{
        let (compiled, interpreted) = (parse_tree($input), TABLE.run($input).tree());
        assert_eq!((&compiled, compiled.errors()), (&interpreted, interpreted.errors()), "on {:?}", $input);
        compiled
    }};
}

/// A value as the text of its tokens, less the literals.
pub trait Show {
    fn show(&self) -> String;
}

impl Show for &str {
    fn show(&self) -> String {
        if ["x", "7"].contains(self) { self.to_string() } else { String::new() }
    }
}

impl Show for String {
    fn show(&self) -> String {
        self.clone()
    }
}

impl<T: Show> Show for Option<T> {
    fn show(&self) -> String {
        self.iter().map(T::show).collect()
    }
}

impl<T: Show> Show for Vec<T> {
    fn show(&self) -> String {
        self.iter().map(T::show).collect()
    }
}

impl Show for () {
    fn show(&self) -> String {
        String::new()
    }
}

impl<A: Show, B: Show> Show for (A, B) {
    fn show(&self) -> String {
        self.0.show() + &self.1.show()
    }
}

impl<A: Show, B: Show, C: Show> Show for (A, B, C) {
    fn show(&self) -> String {
        self.0.show() + &self.1.show() + &self.2.show()
    }
}

/// The value of an alternative of a rule, which is also noted in `log`.
pub fn node(log: &mut Vec<String>, name: &str, span: Option<ll1::Span>, inside: &str) -> String {
    let place = span.filter(|span| !span.is_empty());
    log.push(format!("{name} {place:?}({inside})"));
    log[log.len() - 1].clone()
}

/// What the actions must give for a tree. Only the alternatives `with_spans` ask for theirs.
pub fn value_of<T: Copy, N: Copy + std::fmt::Debug>(
    at: ll1::Node<'_, '_, T, N>,
    with_spans: &[&str],
    log: &mut Vec<String>,
) -> String
where
    T: ll1::Kind,
    N: ll1::Kind,
{
    match at.kind() {
        ll1::NodeKind::Rule(rule) => {
            let inside: String = at.children().map(|child| value_of(child, with_spans, log)).collect();
            let name = format!("{rule:?}{}", at.alternative().unwrap());
            // The root also holds the blanks around the input.
            let text = at.text();
            let start = at.span().end - text.trim_start().len();
            let span = ll1::Span::new(start, start + text.trim().len());
            node(log, &name, with_spans.contains(&name.as_str()).then_some(span), &inside)
        }
        _ => at.text().show(),
    }
}

/// The rules of a tree, each after those in it.
pub fn rules_in_postorder<T: ll1::Kind, N: ll1::Kind + std::fmt::Debug>(at: ll1::Node<'_, '_, T, N>) -> Vec<String> {
    let ll1::NodeKind::Rule(rule) = at.kind() else { return Vec::new() };
    at.children().flat_map(rules_in_postorder).chain([format!("{rule:?}")]).collect()
}

/// Both parsers must give the same verdict and the same first error.
fn same_verdict<T>(typed: Result<T, ll1::Error>, errors: &[ll1::Error], input: &str) -> Option<T> {
    let facts = |error: &ll1::Error| (error.span().start, error.expected().map(String::from).collect::<Vec<_>>());
    assert_eq!(typed.as_ref().err().map(facts), errors.first().map(facts), "on {input:?}");
    typed.ok()
}

/// The compiled lexer must read what its table does, from every place and in every mode.
pub fn lexers_agree(compiled: &ll1::__private::LexerTable<'_>, input: &str) {
    use ll1::__private::{Lexer, LexerTable, walk_table};
    let interpreted = LexerTable { scan: walk_table, ..*compiled };
    for mode in 0..(compiled.starts.len() / 2) as u16 {
        for position in (0..=input.len()).filter(|&position| input.is_char_boundary(position)) {
            let [found, expected] = [compiled, &interpreted].map(|table| Lexer::new(table, input).scan(position, mode));
            assert_eq!(found, expected, "at {position} of {input:?}, in mode {mode}");
        }
    }
}
