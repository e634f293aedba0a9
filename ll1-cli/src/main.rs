//! The `ll1` command.

use ll1_cli::{Arguments, Console};
use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments = Arguments::from_environment();
    // `syn` recurses on the Rust in a grammar, and a main thread may have as little as 1 MiB.
    let worker =
        std::thread::Builder::new().stack_size(256 << 20).spawn(move || arguments.run(Console::standard()));
    ExitCode::from(worker.ok().and_then(|worker| worker.join().ok()).unwrap_or(ll1_cli::Status::Failure) as u8)
}
