//! Time and memory at ten times the input. Linear growth gives factors near 10.

use crate::json::{generated, inputs};
use crate::memory;
use crate::options::{Input, Options};
use crate::race::{self, rounds, seconds};

pub fn run(options: &Options) {
    heading("Ten times the input");
    for input in inputs::documents(options) {
        if let Err(error) = generated::validate::parse(input.text) {
            crate::output::fail(&format!("{}:{error}", input.name));
        }
        let tenfold = inputs::tenfold(input.text).leak();
        row(options, "ll1 parse", &input, tenfold, generated::build::parse);
        row(options, "ll1 parse_tree", &input, tenfold, generated::build::parse_tree);
    }
}

pub fn heading(title: &str) {
    race::heading(title, &["ms", "ms at 10×", "factor", "peak KiB", "peak KiB at 10×", "factor"]);
}

pub fn row<T>(
    options: &Options,
    name: &str,
    input: &Input,
    tenfold: &'static str,
    parse: fn(&'static str) -> T,
) {
    if !options.includes(name) {
        return;
    }
    let texts = [input.text, tenfold];
    let times = &rounds(options, 1, 2, |_, size| seconds(|| parse(texts[size])) * 1e3)[0];
    let peaks = texts.map(|text| memory::usage(|| parse(text)).1.peak as f64 / 1024.0);
    let cells = |pair: &[f64], places: usize| {
        format!("{:.places$} | {:.places$} | {:.1}", pair[0], pair[1], pair[1] / pair[0])
    };
    println!("| {name}, {} | {} | {} |", input.name, cells(times, 2), cells(&peaks, 0));
}
