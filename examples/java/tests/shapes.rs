//! Input that nests what a few tokens do not decide. The benchmarks share it.

/// By name: what stands before the nesting, opens a level, stands innermost, closes a level, and comes after.
const SHAPES: [(&str, [&str; 5]); 9] = [
    ("casts", ["x = ", "(A) ", "y", "", ";"]),
    ("casts in brackets", ["x = ", "((A<B>) ", "y", ")", ";"]),
    ("brackets", ["x = ", "(", "y", ")", ";"]),
    ("casts or sums", ["x = ", "(a) - ", "y", "", ";"]),
    ("lambdas", ["x = ", "(a, b) -> f(c -> ", "y", ")", ";"]),
    ("blocks in lambdas", ["", "a.b((A) (c) -> { ", "return;", " });", ""]),
    ("generics", ["", "A<B, ", "C", ">", " x;"]),
    ("generic casts", ["x = (", "A<", "C", ">", ") y;"]),
    ("else if", ["", "if (a < b) f(); else ", "g();", "", ""]),
];

/// A class for each shape, nested so deep, with the shape's name.
pub fn classes(depth: usize) -> impl Iterator<Item = (&'static str, String)> {
    SHAPES.into_iter().map(move |(name, [before, open, inner, close, after])| {
        let body = [before, &open.repeat(depth), inner, &close.repeat(depth), after].concat();
        (name, format!("class A {{ void f() {{ {body} }} }}"))
    })
}
