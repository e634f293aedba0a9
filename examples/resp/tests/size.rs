//! Long streams, large frames, and the limit.
#![allow(unsafe_code)]

use super::decode;
use crate::decoder::{Decoder, Error};
use crate::{Options, run};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::{self, Read};

thread_local! {
    static HELD: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
}

struct Measuring;

// SAFETY: all the work is left to `System`.
unsafe impl GlobalAlloc for Measuring {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HELD.set(HELD.get() + layout.size() as isize);
        PEAK.set(PEAK.get().max(HELD.get()));
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.set(HELD.get() - layout.size() as isize);
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Measuring = Measuring;

/// The same bytes, so many times over.
struct Repeated<'a> {
    bytes: &'a [u8],
    rest: &'a [u8],
    times: usize,
}

impl Read for Repeated<'_> {
    fn read(&mut self, chunk: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() && self.times > 0 {
            (self.rest, self.times) = (self.bytes, self.times - 1);
        }
        self.rest.read(chunk)
    }
}

fn bulk(length: usize) -> String {
    format!("${length}\r\n{}\r\n", "x".repeat(length))
}

/// The most memory that the command holds on a stream of at least `length` bytes.
fn peak_memory(length: usize) -> isize {
    let frames = format!("+OK\r\n*3\r\n:1\r\n{}%1\r\n{}_\r\n{}", bulk(10), bulk(1000), bulk(100_000));
    let (times, mut output) = (length.div_ceil(frames.len()), Vec::with_capacity(32));
    let (input, before) = (Repeated { bytes: frames.as_bytes(), rest: &[], times }, HELD.get());
    PEAK.set(before);
    run(&Options { limit: 1 << 20, count: true }, input, &mut output).unwrap();
    let peak = PEAK.get() - before;
    assert_eq!(output, format!("{}\n", 3 * times).as_bytes());
    peak
}

#[test]
fn memory_does_not_grow_with_the_stream() {
    assert_eq!(peak_memory(10_000_000), peak_memory(1_000_000));
}

#[test]
#[ignore = "slow: it reads a gigabyte"]
fn a_gigabyte_passes_in_constant_memory() {
    let peak = peak_memory(1 << 30);
    assert_eq!(peak, peak_memory(1_000_000));
    assert!(peak < 1 << 19, "{peak}");
}

#[test]
fn a_large_frame_in_small_chunks_is_read_a_few_times_at_most() {
    let shapes: [fn(usize) -> String; 3] = [
        bulk,
        |length| format!("+{}\r\n", "x".repeat(length)),
        |length| format!("*{}\r\n{}", length / 10, bulk(4).repeat(length / 10)),
    ];
    for frame in shapes.iter().flat_map(|shape| [shape(5_000), shape(50_000)]) {
        let (mut decoder, mut frames) = (Decoder::new(1 << 20), 0);
        for chunk in frame.as_bytes().chunks(3) {
            assert_eq!(frames, 0);
            decoder.reader.push(chunk);
            frames += usize::from(decoder.next_frame().unwrap().is_some());
        }
        let work = decoder.reader.work() as usize;
        assert!(frames == 1 && (frame.len()..4 * frame.len()).contains(&work), "{work} for {}", frame.len());
    }
}

#[test]
fn a_header_is_enough_to_refuse_a_frame() {
    for header in [
        "$1001\r\n",
        "*400\r\n",
        "*2\r\n%200\r\n",
        "$99999999999999999999999\r\n",
        "|99999999999999999999\r\n",
    ] {
        let mut decoder = Decoder::new(1000);
        decoder.reader.push(header);
        assert_eq!(decoder.next_frame(), Err(Error::TooLarge { offset: 0, limit: 1000 }), "{header:?}");
    }
}

#[test]
fn the_limit_is_exact() {
    let refusal = |limit| format!("byte 3: this frame is larger than the limit of {limit} bytes");
    for frame in [bulk(20), "+some text\r\n".to_owned(), format!("*2\r\n{}{}", bulk(5), bulk(6))] {
        for chunk_size in [1, 4, 100] {
            let stream = format!("_\r\n{frame}_\r\n");
            assert_eq!(decode(stream.as_bytes(), chunk_size, frame.len()).len(), 3);
            assert_eq!(
                decode(stream.as_bytes(), chunk_size, frame.len() - 1),
                ["null".to_owned(), refusal(frame.len() - 1)]
            );
        }
    }
}

#[test]
fn a_line_with_no_end_is_refused_at_the_limit() {
    let endless = b"+".chain(io::repeat(b'x'));
    let error = run(&Options { limit: 100_000, count: false }, endless, io::sink()).unwrap_err();
    assert_eq!(error.to_string(), "byte 0: this frame is larger than the limit of 100000 bytes");
}
