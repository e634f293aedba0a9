//! Checks that parsers agree, times them in interleaved rounds, and prints a table.

use crate::options::{Input, Options};
use crate::random::Random;
use std::hint::black_box;
use std::time::Instant;

/// A parser. `D` is what the entries of a race must agree on.
pub struct Entry<D> {
    name: &'static str,
    time: Box<dyn Fn(&'static str) -> f64>,
    digest: Box<dyn Fn(&'static str) -> Option<D>>,
}

impl<D: 'static> Entry<D> {
    /// For parsers that all build the same type.
    pub fn new(name: &'static str, parse: fn(&'static str) -> Option<D>) -> Self {
        Self::with_digest(name, parse, |value| value)
    }

    /// For a parser with a type of its own. `digest` is not timed.
    pub fn with_digest<T: 'static>(
        name: &'static str,
        parse: fn(&'static str) -> Option<T>,
        digest: fn(T) -> D,
    ) -> Self {
        Self {
            name,
            time: Box::new(move |text| seconds(|| parse(black_box(text)))),
            digest: Box::new(move |text| parse(text).map(digest)),
        }
    }
}

/// Prints each entry's speed on each input, and its time relative to the first entry's.
pub fn race<D: PartialEq>(options: &Options, title: &str, inputs: &[Input], entries: &[Entry<D>]) {
    let entries: Vec<&Entry<D>> = entries.iter().filter(|entry| options.includes(entry.name)).collect();
    let Some(first) = entries.first() else { return };
    for input in inputs {
        let digest = |entry: &Entry<D>| {
            (entry.digest)(input.text)
                .unwrap_or_else(|| crate::output::fail(&format!("{} rejects {}", entry.name, input.name)))
        };
        let expected = digest(first);
        if let Some(other) = entries[1..].iter().find(|entry| digest(entry) != expected) {
            crate::output::fail(&format!("{} and {} differ on {}", first.name, other.name, input.name));
        }
    }
    let times = rounds(options, entries.len(), inputs.len(), |entry, input| {
        (entries[entry].time)(inputs[input].text)
    });

    let names: Vec<&str> = inputs.iter().map(|input| input.name.as_str()).collect();
    heading(&format!("{title}, MB/s"), &[&names[..], &["geometric mean", "relative time"]].concat());
    let mut first_mean = None;
    for (entry, times) in entries.iter().zip(times) {
        let speeds: Vec<f64> =
            inputs.iter().zip(times).map(|(input, time)| input.text.len() as f64 / 1e6 / time).collect();
        let mean = (speeds.iter().map(|speed| speed.ln()).sum::<f64>() / speeds.len() as f64).exp();
        let cells: String = speeds.iter().map(|speed| format!(" {speed:.0} |")).collect();
        println!("| {} |{cells} {mean:.0} | {:.2} |", entry.name, *first_mean.get_or_insert(mean) / mean);
    }
}

/// The head of a Markdown table whose columns after the first hold numbers.
pub fn heading(title: &str, columns: &[&str]) {
    println!("\n| {title} | {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len()));
}

/// For each job and input, its best or median time. The jobs run in a new order each round.
pub fn rounds(
    options: &Options,
    jobs: usize,
    inputs: usize,
    time: impl Fn(usize, usize) -> f64,
) -> Vec<Vec<f64>> {
    let mut samples = vec![vec![Vec::new(); inputs]; jobs];
    let (mut order, mut random) = (Vec::from_iter(0..jobs), Random::new(1));
    for input in (0..options.rounds).flat_map(|_| 0..inputs) {
        order.sort_by_cached_key(|_| random.below(usize::MAX));
        for &job in &order {
            samples[job][input].push(time(job, input));
        }
    }
    let summary = |mut times: Vec<f64>| {
        times.sort_by(f64::total_cmp);
        times[if options.median { times.len() / 2 } else { 0 }]
    };
    samples.into_iter().map(|job| job.into_iter().map(summary).collect()).collect()
}

/// The time of one call. Dropping its result is not timed.
pub fn seconds<T>(run: impl FnOnce() -> T) -> f64 {
    // A large request makes glibc merge the chunks that the last drop freed, untimed.
    drop(black_box(Vec::<u8>::with_capacity(1 << 16)));
    let start = Instant::now();
    let result = measured(run);
    let elapsed = start.elapsed();
    drop(result);
    elapsed.as_secs_f64()
}

/// Named, so that callgrind can count it alone.
#[inline(never)]
fn measured<T>(run: impl FnOnce() -> T) -> T {
    black_box(run())
}
