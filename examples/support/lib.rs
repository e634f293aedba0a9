//! What the examples share: the command line `[--brief] FILE...`, reading files, and showing errors.

#[path = "../../ll1-cli/src/encoding.rs"]
pub mod encoding;

use ll1_runtime::Error;
use std::fmt::{self, Display};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

/// The text of a file; or the line and column where it cannot be decoded, and a message.
pub type Decoded = Result<String, ((usize, usize), String)>;

/// A file to parse.
pub struct File {
    /// As the command line gives it.
    pub path: PathBuf,
    /// Its contents, decoded.
    pub text: String,
    /// Whether it is the only one on the command line.
    pub is_alone: bool,
}

/// Gives each file on the command line to `parse`, and prints the text or the errors that come back.
/// With `--brief`, only errors are printed, one a line. The exit code is 0 if all files parse, or else 1.
pub fn run(parse: impl FnMut(&File) -> Result<String, Vec<Error>>) -> ExitCode {
    run_decoding(encoding::decode, parse)
}

/// The same for files that need not be UTF-8.
pub fn run_decoding(
    decode: fn(Vec<u8>) -> Decoded,
    mut parse: impl FnMut(&File) -> Result<String, Vec<Error>>,
) -> ExitCode {
    const USAGE: &str = "arguments: [--brief] FILE...\n  --brief  one FILE:LINE:COLUMN: line for each error";
    let (mut brief, mut paths) = (false, Vec::new());
    let mut arguments = env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.to_str() {
            Some("--brief") => brief = true,
            Some("--help" | "-h") => return exit_code(print(USAGE)),
            Some("--") => paths.extend(arguments.by_ref().map(PathBuf::from)),
            Some(option) if option.starts_with("--") => {
                complain(format_args!("error: unknown option `{option}`\n{USAGE}"));
                return ExitCode::from(2);
            }
            _ => paths.push(argument.into()),
        }
    }
    if paths.is_empty() {
        complain(USAGE);
        return ExitCode::from(2);
    }

    let mut all_parse = true;
    for path in &paths {
        let file = match read_decoding(path, decode) {
            Ok(text) => File { path: path.clone(), text, is_alone: paths.len() == 1 },
            Err(error) => {
                all_parse = false;
                match error.place {
                    Some(_) if brief => _ = print(error),
                    _ => complain(format_args!("error: {error}")),
                }
                continue;
            }
        };
        match parse(&file) {
            Ok(output) => all_parse &= brief || output.is_empty() || print(output.trim_end_matches('\n')),
            Err(errors) => {
                all_parse = false;
                show_errors(&path.display().to_string(), &file.text, &errors, brief);
            }
        }
    }
    exit_code(all_parse)
}

/// For an example whose input is the command line itself: prints what `parse` makes of it, or the error.
pub fn run_on_argument<T: Display>(what: &str, parse: fn(&str) -> Result<T, Error>) -> ExitCode {
    let mut words: Vec<_> = env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let is_brief = words.iter().any(|word| word == "--brief");
    words.retain(|word| word != "--brief");
    if words.is_empty() || words[0] == "--help" {
        complain(format_args!("arguments: [--brief] {what}"));
        return ExitCode::from(if words.is_empty() { 2 } else { 0 });
    }
    let input = words.join(" ");
    match parse(&input) {
        Ok(value) => exit_code(print(value)),
        Err(error) => {
            show_errors("<argument>", &input, &[error], is_brief);
            ExitCode::FAILURE
        }
    }
}

/// Shows each error under its source line on standard error, or briefly on standard output.
pub fn show_errors(name: &str, text: &str, errors: &[Error], brief: bool) {
    let color = io::stderr().is_terminal() && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    for error in errors {
        if brief {
            print(format_args!("{name}:{error}"));
        } else {
            complain(format_args!("{}\n", error.render(text).path(name).color(color)));
        }
    }
}

/// Why a file gives no text. It prints with the file's path.
#[derive(Debug)]
pub struct ReadError {
    path: PathBuf,
    /// The line and column where it cannot be decoded.
    place: Option<(usize, usize)>,
    message: String,
}

impl Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = self.place.map(|(line, column)| format!(":{line}:{column}")).unwrap_or_default();
        write!(formatter, "{}{place}: {}", self.path.display(), self.message)
    }
}

impl std::error::Error for ReadError {}

/// The text of a file, which must be UTF-8.
pub fn read(path: impl AsRef<Path>) -> Result<String, ReadError> {
    read_decoding(path.as_ref(), encoding::decode)
}

fn read_decoding(path: &Path, decode: fn(Vec<u8>) -> Decoded) -> Result<String, ReadError> {
    let error = |place, message| ReadError { path: path.to_owned(), place, message };
    let bytes = fs::read(path).map_err(|cause| error(None, format!("cannot read the file: {cause}")))?;
    decode(bytes).map_err(|(place, message)| error(Some(place), message))
}

/// `println!` that does not panic. It tells whether all is well; a closed pipe, as under `head`, is.
pub fn print(line: impl Display) -> bool {
    match writeln!(io::stdout(), "{line}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            complain(format_args!("error: cannot write the output: {error}"));
            false
        }
        _ => true,
    }
}

/// `eprintln!` that does not panic.
pub fn complain(line: impl Display) {
    _ = writeln!(io::stderr(), "{line}");
}

/// 0 for success, or else 1.
pub fn exit_code(success: bool) -> ExitCode {
    if success { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
