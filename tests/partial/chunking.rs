//! However a stream is cut, the reader gives the same; and it agrees with `parse_partial` and `parse`.

use crate::grammars::*;
use ll1::{ChunkReader, Error, ErrorKind, Input};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Streams of up to this many bytes are cut in every way.
const EXHAUSTIVE: usize = 8;

/// It counts its actions.
type Parse<I, T> = fn(&I, &mut usize) -> Result<T, Error>;

struct Subject<I: ?Sized> {
    next: fn(&mut ChunkReader<I>, &mut usize) -> Result<Option<String>, Error>,
    partial: Parse<I, (String, usize)>,
    whole: Parse<I, String>,
    decode: fn(&[u8]) -> Option<&I>,
}

#[derive(Debug, PartialEq)]
enum Event {
    /// With its start and its end.
    Value(String, usize, usize),
    /// With whether it is incomplete.
    Failure(Error, bool),
}

struct Stream(Vec<u8>);

impl std::fmt::Debug for Stream {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "b\"{}\"", self.0.escape_ascii())
    }
}

impl<I: Input + ?Sized> Subject<I> {
    /// Each event with how many bytes had come by then, the end counting as one more; and the count of actions.
    fn read(
        &self,
        stream: &[u8],
        cuts: impl Fn(usize) -> bool,
        limit: usize,
    ) -> (Vec<Event>, Vec<usize>, usize) {
        let (mut reader, mut start) = (ChunkReader::with_limit(limit), 0);
        let (mut events, mut times, mut actions) = (Vec::new(), Vec::new(), 0);
        for end in (1..=stream.len() + 1).filter(|&end| end >= stream.len() || cuts(end)) {
            match stream.get(std::mem::replace(&mut start, end)..end) {
                Some(chunk) => reader.push(chunk),
                None => reader.finish(),
            }
            while let Some(outcome) = (self.next)(&mut reader, &mut actions).transpose() {
                times.push(end);
                match outcome {
                    Ok(value) => events.push(Event::Value(
                        value,
                        reader.value_offset() as usize,
                        reader.offset() as usize,
                    )),
                    Err(error) => {
                        let is_incomplete = error.is_incomplete();
                        events.push(Event::Failure(error, is_incomplete));
                        return (events, times, actions);
                    }
                }
            }
        }
        (events, times, actions)
    }

    fn check_cuts(&self, stream: &[u8], limit: usize, masks: &[u64]) {
        let (events, _, actions) = self.read(stream, |_| false, limit);
        let (_, earliest, _) = self.read(stream, |_| true, limit);
        let every: Vec<u64> = match stream.len() {
            0..=EXHAUSTIVE => (0..1 << stream.len()).step_by(2).collect(),
            length => (1..length.min(64))
                .map(|cut| 1 << cut)
                .chain([u64::MAX])
                .chain(masks.iter().copied())
                .collect(),
        };
        for mask in every {
            let cuts = |end: usize| mask >> (end % 64) & 1 == 1;
            let (found, times, found_actions) = self.read(stream, cuts, limit);
            assert_eq!((&found, found_actions), (&events, actions), "cut at {mask:b}");
            let due =
                earliest.iter().map(|&time| (time..).find(|&end| end >= stream.len() || cuts(end)).unwrap());
            assert_eq!(times, due.collect::<Vec<_>>(), "cut at {mask:b}");
        }
    }

    /// From each value's start, every prefix gives `parse_partial` the reader's answer, or is incomplete.
    fn check_prefixes(&self, stream: &[u8]) {
        let (events, times, _) = self.read(stream, |_| true, usize::MAX);
        for (event, time) in events.iter().zip(times) {
            let Event::Value(value, start, end) = event else { break };
            for length in *start..=stream.len() {
                let Some(prefix) = (self.decode)(&stream[*start..length]) else { continue };
                match (self.partial)(prefix, &mut 0) {
                    Ok(found) => assert_eq!(found, (value.clone(), end - start), "{length} bytes"),
                    Err(error) => assert!(error.is_incomplete() && length < time, "{length} bytes: {error}"),
                }
            }
        }
        let Some(input) = (self.decode)(stream) else { return };
        match (events.first(), (self.whole)(input, &mut 0)) {
            (Some(Event::Value(value, 0, _)), Ok(whole)) => assert_eq!((value, events.len()), (&whole, 1)),
            (Some(Event::Failure(error, _)), Err(whole)) => {
                assert_eq!((error.kind(), error.span().start), (whole.kind(), whole.span().start));
                assert!(error.expected().eq(whole.expected()));
                assert!(error.kind() == ErrorKind::InvalidToken || *error == whole, "{error} and {whole}");
            }
            (Some(Event::Failure(error, _)), Ok(_)) => panic!("{error}"),
            _ => {}
        }
    }

    /// Streams are made of `pieces`, among which whole values are common.
    fn check(&self, pieces: &[&[u8]]) {
        let config = Config {
            cases: 150,
            rng_seed: RngSeed::Fixed(13),
            failure_persistence: None,
            ..Config::default()
        };
        let streams = prop::collection::vec(0..pieces.len(), 0..7)
            .prop_map(|indices| Stream(indices.iter().flat_map(|&index| pieces[index]).copied().collect()));
        let cases = (streams, prop::collection::vec(any::<u64>(), 4), 1..16_usize);
        let outcome = TestRunner::new(config).run(&cases, |(Stream(stream), masks, limit)| {
            self.check_cuts(&stream, usize::MAX, &masks);
            self.check_cuts(&stream, limit, &masks);
            self.check_prefixes(&stream);
            Ok(())
        });
        outcome.unwrap();
    }
}

macro_rules! subjects {
    ($($name:ident, $decode:expr, $pieces:expr;)*) => {$(
        #[test]
        fn $name() {
            let subject = Subject {
                next: $name::parse_next,
                partial: $name::parse_partial,
                whole: $name::parse,
                decode: $decode,
            };
            subject.check(&$pieces.split(|&byte| byte == b'|').collect::<Vec<_>>());
        }
    )*};
}

fn text(bytes: &[u8]) -> Option<&str> {
    str::from_utf8(bytes).ok()
}

subjects! {
    lists, text, b"[|]|,|1|.|25|[1,2.5]|[[]]|\"\xC3\xA9\"|\"|true|tr| |\n|/|*|/**/|?|\xFF|\xEF\xBB\xBF";
    sums, text, b"1|2|99|\xC3\xA9|x|+|+1|<|<2|(|)|(3)| |\n|?";
    peeks, text, b"a|b|c|d|x|y|z| |abc|xc|yc|xcdyz|?";
    arrows, text, b"(|)|a|b|,|=>|=|(a)|(a,b)|()=>|((a),b)| |?";
    requests, text, b"GET|A /| |/|HTTP|/1.1| HTTP/1.1|\n|GET /x\n|A B HTTP/1.1\n";
    guarded, text, b"1|2|.|..|1..2|3.5| |{|}|{{}a}|#|\n|?";
    fields, |bytes| Some(bytes), b"\xFF|\x01|\xFF\x02\xFF\0|\xFF\0|n|na\0|\0|(|)|(n\0)|?";
    blocks, text, b"a|a\n|if\n|if\n a\n|else\n b\n|\n| |  c\n| if\n|(|)|#|# x\n|f(\n)\n|?";
    letters, text, b"a|b|ab| |?";
}
