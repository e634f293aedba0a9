//! The head of an HTTP/1.1 request, against httparse. Both fill an array of the caller's with the headers.

use crate::options::{Input, Options};
use crate::race::{Entry, race};
use crate::random::Random;
use std::hint::black_box;

const MAX_HEADERS: usize = 32;

/// The digits of the length that stands before each head of an input, so that neither parser looks for the next.
const LENGTH_DIGITS: usize = 4;

pub struct Headers<'a> {
    array: [(&'a [u8], &'a [u8]); MAX_HEADERS],
    count: usize,
}

impl<'a> Headers<'a> {
    fn push(&mut self, name: &'a [u8], value: &'a [u8]) -> Result<(), &'static str> {
        *self.array.get_mut(self.count).ok_or("too many headers")? = (name, value);
        self.count += 1;
        Ok(())
    }
}

/// Every token but the line end is contextual, and the colon takes the blanks after it.
mod contextual {
    ll1::grammar! {
        #![bytes]
        context headers: &mut super::Headers<'input>;

        #[contextual]
        token WORD = r"[!#$%&'*+\-.^_`|~0-9A-Za-z]+";
        #[contextual]
        token TARGET = r"[!-~\x80-\xFF]+";
        #[contextual]
        token VERSION: u8 = r"HTTP/1\.[01]" => { text[7] - b'0' };
        #[contextual]
        token VALUE = r"[!-~\x80-\xFF][\t -~\x80-\xFF]*";
        #[contextual]
        token COLON = r":[ \t]*";
        token EOL = r"\r?\n";

        Request: (&[u8], &[u8], u8) -> method:WORD " " target:TARGET " " minor:VERSION EOL Header* EOL
            => { (method, target, minor) };
        Header -> name:WORD COLON value:VALUE? EOL => { headers.push(name, value.unwrap_or_default().trim_ascii_end())? };
    }
}

/// Only the target and the values are contextual, and the rest are literals.
mod plain {
    ll1::grammar! {
        #![bytes]
        context headers: &mut super::Headers<'input>;

        token WORD = r"[!#$%&'*+\-.^_`|~0-9A-Za-z]+";
        #[contextual]
        token TARGET = r"[!-~\x80-\xFF]+";
        #[contextual]
        token VALUE = r"[\t -~\x80-\xFF]+";

        Request: (&[u8], &[u8], u8) -> method:WORD " " target:TARGET " " minor:Version "\r\n" Header* "\r\n"
            => { (method, target, minor) };
        Version: u8 -> "HTTP/1.0" => { 0 } | "HTTP/1.1" => { 1 };
        Header -> name:WORD ":" value:VALUE? "\r\n" => { headers.push(name, value.unwrap_or_default().trim_ascii())? };
    }
}

/// A number that depends on where each part of a request starts and ends.
fn checksum<'a>(parts: impl Iterator<Item = &'a [u8]>, minor: u8) -> usize {
    parts.fold(minor.into(), |sum, part| sum.rotate_left(5) ^ part.len())
}

fn with_ll1<'a>(
    head: &'a [u8],
    parse: impl Fn(&'a [u8], &mut Headers<'a>) -> Result<(&'a [u8], &'a [u8], u8), ll1::Error>,
) -> Option<usize> {
    let mut headers = Headers { array: [(&[], &[]); MAX_HEADERS], count: 0 };
    let (method, target, minor) = parse(head, &mut headers).ok()?;
    let headers = black_box(&headers.array[..headers.count]).iter().flat_map(|&(name, value)| [name, value]);
    Some(checksum([method, target].into_iter().chain(headers), minor))
}

fn with_httparse(head: &[u8]) -> Option<usize> {
    let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
    let mut request = httparse::Request::new(&mut headers);
    request.parse(head).ok().filter(httparse::Status::is_complete)?;
    let headers =
        black_box(&*request.headers).iter().flat_map(|header| [header.name.as_bytes(), header.value]);
    let line = [request.method?, request.path?].map(str::as_bytes);
    Some(checksum(line.into_iter().chain(headers), request.version?))
}

fn each_head(mut text: &str, parse: impl Fn(&[u8]) -> Option<usize>) -> Option<usize> {
    let mut sum = 0_usize;
    while let Some((length, rest)) = text.split_at_checked(LENGTH_DIGITS) {
        let head;
        (head, text) = rest.split_at_checked(length.parse().ok()?)?;
        sum = sum.wrapping_add(parse(head.as_bytes())?);
    }
    Some(sum)
}

/// What a browser sends. A program sends only the first few.
const HEADERS: [&str; 11] = [
    "Host: www.example.org",
    "Accept: text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,*/*;q=0.8",
    "Connection: keep-alive",
    "Accept-Encoding: gzip, deflate, br",
    "User-Agent: Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0.0.0 Safari/537.36",
    "Accept-Language: en-GB,en;q=0.9,de;q=0.7",
    "Cache-Control: max-age=0",
    "Upgrade-Insecure-Requests: 1",
    "Sec-Fetch-Dest: document",
    "Sec-Fetch-Mode: navigate",
    "If-Modified-Since: Tue, 15 Nov 1994 08:12:31 GMT",
];

/// What a browser sends for an image.
const SHORT_HEADERS: [&str; 9] = [
    "Host: www.example.org",
    "Connection: keep-alive",
    "Accept: image/webp,*/*",
    "Accept-Encoding: gzip, br",
    "Accept-Language: en-GB,en",
    "Cache-Control: max-age=0",
    "Sec-Fetch-Dest: image",
    "Sec-Fetch-Mode: no-cors",
    "DNT: 1",
];

/// Each of the `headers` is there with this chance, out of 100.
fn requests(headers: &[&str], chance: usize, cookies: usize) -> String {
    let mut random = Random::new(1);
    let head = |_| {
        let (method, segments) = (random.pick(&["GET", "GET", "POST", "DELETE"]), 1 + random.below(6));
        let mut lines = vec![format!("{method} /{} HTTP/1.1", random.words(segments).replace(' ', "/"))];
        lines.extend(headers.iter().filter(|_| random.chance(chance)).map(|&line| line.to_owned()));
        if cookies > 0 {
            let cookie = |_| format!("{}={:x}", random.words(1), random.below(usize::MAX));
            lines.push(format!("Cookie: {}", Vec::from_iter((0..cookies).map(cookie)).join("; ")));
        }
        let head = lines.join("\r\n") + "\r\n\r\n";
        format!("{:0LENGTH_DIGITS$}{head}", head.len())
    };
    (0..1000).map(head).collect()
}

pub fn run(options: &Options) {
    let inputs = [
        Input::new("with cookies", requests(&HEADERS, 90, 8)),
        Input::new("nine short headers", requests(&SHORT_HEADERS, 100, 0)),
        Input::new("from a program", requests(&HEADERS[..3], 90, 0)),
    ];
    let entries = [
        Entry::new("ll1, contextual", |text| each_head(text, |head| with_ll1(head, contextual::parse))),
        Entry::new("ll1, plain", |text| each_head(text, |head| with_ll1(head, plain::parse))),
        Entry::new("httparse", |text| each_head(text, with_httparse)),
    ];
    race(options, "Heads of HTTP requests", &inputs, &entries);
}
