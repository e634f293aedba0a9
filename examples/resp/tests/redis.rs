//! The replies of a real server, which the test starts on loopback.

use crate::decoder::Decoder;
use crate::frame::{Aggregate, Frame};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

struct Server {
    process: Child,
    port: u16,
}

impl Server {
    fn start() -> Self {
        let port = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap().local_addr().unwrap().port();
        // An empty directory, so that it finds no data to load.
        let directory = std::env::temp_dir().join(format!("ll1-resp-{}-{port}", std::process::id()));
        std::fs::create_dir(&directory).unwrap();
        let process = Command::new("redis-server")
            .args(["--bind", "127.0.0.1", "--port", &port.to_string(), "--save", ""])
            .args(["--enable-debug-command", "local"])
            .current_dir(&directory)
            .stdout(Stdio::piped())
            .spawn();
        let mut server = Self { process: process.expect("`redis-server` is installed"), port };
        // Only this line shows that the port is this server's, and was not taken meanwhile.
        let mut log = BufReader::new(server.process.stdout.as_mut().unwrap()).lines();
        let is_ready = log.any(|line| line.unwrap().contains("Ready to accept connections"));
        std::fs::remove_dir(&directory).unwrap();
        assert!(is_ready, "the server did not start");
        server
    }

    fn connect(&self, chunk_size: usize) -> Client {
        let socket = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap();
        socket.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        Client { socket, decoder: Decoder::new(8 << 20), chunk: vec![0; chunk_size] }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

struct Client {
    socket: TcpStream,
    decoder: Decoder,
    chunk: Vec<u8>,
}

impl Client {
    fn send<T: AsRef<[u8]>>(&mut self, words: &[T]) {
        let mut request = format!("*{}\r\n", words.len()).into_bytes();
        for word in words.iter().map(T::as_ref) {
            request.extend([format!("${}\r\n", word.len()).as_bytes(), word, b"\r\n"].concat());
        }
        self.socket.write_all(&request).unwrap();
    }

    /// The server sends nothing more, so this times out unless a frame is given as soon as it is whole.
    fn receive(&mut self) -> Frame {
        loop {
            if let Some(frame) = self.decoder.next_frame().unwrap() {
                return frame;
            }
            let length = self.socket.read(&mut self.chunk).unwrap();
            assert!(length > 0, "the server hung up");
            self.decoder.reader.push(&self.chunk[..length]);
        }
    }

    fn ask(&mut self, command: &str) -> Frame {
        self.send(&command.split(' ').collect::<Vec<_>>());
        self.receive()
    }

    /// Sends all the commands before it reads a reply.
    fn check(&mut self, dialogue: &[(&str, &str)]) {
        for (command, _) in dialogue {
            self.send(&command.split(' ').collect::<Vec<_>>());
        }
        for (command, reply) in dialogue {
            assert_eq!(self.receive().to_string(), *reply, "{command}");
        }
    }
}

const VERSION_2: &[(&str, &str)] = &[
    ("FLUSHALL", "+OK"),
    ("PING", "+PONG"),
    ("GET key", "null"),
    ("DECRBY key 9223372036854775807", "-9223372036854775807"),
    ("LPUSH key x", "-WRONGTYPE Operation against a key holding the wrong kind of value"),
    ("RPUSH list a  c", "3"),
    ("LRANGE list 0 -1", r#"["a", "", "c"]"#),
    ("LRANGE none 0 -1", "[]"),
    ("BLPOP none 0.01", "null"),
    ("HSET hash field 1", "1"),
    ("XADD log 1-1 a b", r#""1-1""#),
    ("XRANGE log - +", r#"[["1-1", ["a", "b"]]]"#),
    ("MULTI", "+OK"),
    ("MGET none key", "+QUEUED"),
    ("EXEC", r#"[[null, "-9223372036854775807"]]"#),
];

const VERSION_3: &[(&str, &str)] = &[
    ("GET none", "null"),
    ("HGETALL hash", r#"{"field": "1"}"#),
    ("SADD set x", "1"),
    ("SMEMBERS set", r#"~["x"]"#),
    ("ZADD scores 1.5 a -inf b", "2"),
    ("ZRANGE scores 0 -1 WITHSCORES", r#"[["b", -inf], ["a", 1.5]]"#),
    ("DEBUG PROTOCOL true", "true"),
    ("DEBUG PROTOCOL bignum", "1234567999999999999999999999999999999"),
    ("DEBUG PROTOCOL verbatim", r#"="txt:This is a verbatim\nstring""#),
    (
        "DEBUG PROTOCOL attrib",
        r#"|{"key-popularity": ["key:123", 90]} "Some real reply following the attribute""#,
    ),
    ("SUBSCRIBE news", r#">["subscribe", "news", 1]"#),
];

#[test]
#[ignore = "needs redis-server"]
fn the_replies_of_both_versions_in_chunks_of_any_size() {
    let server = Server::start();
    for chunk_size in [1, 2, 7, 4096] {
        let mut client = server.connect(chunk_size);
        client.check(VERSION_2);
        assert!(matches!(client.ask("HELLO 3"), Frame::Aggregate(Aggregate::Map, _)));
        client.check(VERSION_3);
    }
}

#[test]
#[ignore = "needs redis-server"]
fn large_replies() {
    let server = Server::start();
    let mut client = server.connect(1000);
    let value: Vec<u8> = (0..=u8::MAX).chain(*b"\r\n$1\r\n").cycle().take(3_000_000).collect();
    client.send(&[b"SET", &b"key"[..], &value]);
    assert_eq!(client.receive().to_string(), "+OK");
    assert!(client.ask("GET key") == Frame::Bulk(value));

    for version in ["2", "3"] {
        client.ask(&format!("HELLO {version}"));
        let Frame::Aggregate(_, commands) = client.ask("COMMAND") else { panic!("no list") };
        assert_eq!(client.ask("COMMAND COUNT"), Frame::Integer(commands.len() as i64));
    }
}
