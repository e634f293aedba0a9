//! The Redis protocol, read from standard input in chunks. Each frame is printed as soon as it is whole.
//!
//! ```text
//! $ printf '*2\r\n$2\r\nhi\r\n:7\r\n+OK\r\n' | cargo run --example resp
//! ["hi", 7]
//! +OK
//! ```

mod decoder;
mod frame;
mod grammar;
#[cfg(test)]
mod tests;

use clap::Parser;
use decoder::Decoder;
use std::error::Error;
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::process::ExitCode;

/// Prints the frames of the Redis protocol on standard input, one a line.
#[derive(Parser)]
#[command(name = "resp")]
struct Options {
    /// Refuse a frame that is larger than this
    #[arg(long, value_name = "BYTES", default_value_t = 64 << 20)]
    limit: usize,
    /// Print only how many frames there are
    #[arg(long)]
    count: bool,
}

fn run(options: &Options, mut input: impl Read, mut output: impl Write) -> Result<(), Box<dyn Error>> {
    let (mut decoder, mut chunk, mut frames) = (Decoder::new(options.limit), vec![0; 1 << 16], 0_u64);
    loop {
        let length = match input.read(&mut chunk) {
            Ok(0) => break,
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            outcome => outcome?,
        };
        decoder.reader.push(&chunk[..length]);
        while let Some(frame) = decoder.next_frame()? {
            frames += 1;
            if !options.count {
                writeln!(output, "{frame}")?;
            }
        }
        output.flush()?;
    }
    decoder.finish()?;
    if options.count {
        writeln!(output, "{frames}")?;
    }
    Ok(output.flush()?)
}

fn main() -> ExitCode {
    match run(&Options::parse(), io::stdin().lock(), BufWriter::new(io::stdout().lock())) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error)
            if error
                .downcast_ref()
                .is_some_and(|error: &io::Error| error.kind() == ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            _ = writeln!(io::stderr(), "error: {error}");
            ExitCode::FAILURE
        }
    }
}
