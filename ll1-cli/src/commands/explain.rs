//! `ll1 explain`, which the `explain` example runs too.

use crate::console::{Console, Status};
use crate::diagnostic::{Diagnostic, Failure, Level};
use crate::explanation::analysis::Analysis;
use crate::explanation::subject::Subject;
use crate::explanation::{input, text};
use crate::grammar_file::{GrammarFile, ReadOptions};
use crate::page;
use crate::source::SourceFile;
use ll1_core::rewrite::{self, RewriteError};
use ll1_core::{Grammar, diagram};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Options {
    /// A grammar, such as `S -> a S b | ε`
    file: PathBuf,

    /// Parse this text too, and print the trace and the tree
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "dot")]
    input: Option<String>,

    /// Print one page that works offline, with railroad diagrams and a trace to step through
    #[arg(long, conflicts_with = "dot")]
    html: bool,

    /// Print only the transition diagrams, for Graphviz
    #[arg(long)]
    dot: bool,

    /// With --dot: draw rules inside their callers, and tail calls as loops
    #[arg(long, requires = "dot")]
    simplify: bool,

    /// Print only the grammar after this pass; it may repeat. --input, --html and --dot then use the new grammar
    #[arg(long, value_name = "PASS")]
    rewrite: Vec<Pass>,

    /// The rule that an imported grammar starts at
    #[arg(long, value_name = "RULE")]
    start: Option<String>,

    #[command(flatten)]
    pub reading: ReadOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Pass {
    /// Remove the rules that take part in no sentence
    Useless,
    /// Remove left recursion
    LeftRecursion,
    /// Factor out common prefixes
    LeftFactor,
    /// Remove ε-productions, and with them the empty sentence
    Epsilon,
    /// Remove ε-productions and unit productions
    Units,
    /// Chomsky normal form, without the empty sentence
    Cnf,
}

impl Pass {
    fn apply(self, grammar: &Grammar) -> Result<Grammar, RewriteError> {
        match self {
            Self::Useless => rewrite::remove_useless(grammar),
            Self::LeftRecursion => rewrite::eliminate_left_recursion(grammar),
            Self::LeftFactor => rewrite::left_factor(grammar),
            Self::Epsilon => rewrite::remove_epsilon(grammar),
            Self::Units => rewrite::remove_units(grammar),
            Self::Cnf => rewrite::chomsky_normal_form(grammar),
        }
    }
}

pub fn run(options: &Options, console: &mut Console<'_>) -> Result<Status, Failure> {
    let file = GrammarFile::open(&options.file, &options.reading)?;
    let mut subject = Subject::new(&file, options.start.as_deref())?;
    let grammar = &subject.grammar;
    if grammar.unproductive_rules().contains(&grammar.start()) {
        let start = grammar.rule_name(grammar.start());
        let error =
            file.source.error(format!("the language is empty: no derivation from `{start}` ever ends"));
        let notes =
            subject.notes.iter().map(|note| Diagnostic { level: Level::Note, ..Diagnostic::plain(note) });
        return Err(Failure([error].into_iter().chain(notes).collect()));
    }

    if !options.rewrite.is_empty() {
        if !grammar.tests().is_empty() {
            return Err(file
                .source
                .error("`--rewrite` gives the textbook notation, which has no tests such as `GLUED`")
                .into());
        }
        let rewritten =
            options.rewrite.iter().try_fold(grammar.clone(), |grammar, pass| pass.apply(&grammar));
        let rewritten = rewritten.map_err(|error| match error {
            RewriteError::EmptyLanguage => {
                file.source.error(format!("without its only sentence, ε, {error}"))
            }
            _ => file.source.error(error),
        })?;
        if !options.dot && !options.html && options.input.is_none() {
            console.print_exactly(rewritten);
            return Ok(Status::Success);
        }
        subject = Subject::of_textbook(&SourceFile::new(
            format!("{} (rewritten)", file.source.name),
            &rewritten.to_string(),
        ))?;
    }

    let grammar = &subject.grammar;
    if options.dot {
        let diagrams = if options.simplify { diagram::simplified(grammar) } else { diagram::plain(grammar) };
        console.print_exactly(diagram::to_dot(grammar, &diagrams));
        return Ok(Status::Success);
    }
    let analysis = Analysis::new(&subject)?;
    let parsed = options.input.as_ref().map(|input| input::parse(&subject, analysis.least_k, input));
    let shown = parsed.as_ref().and_then(|parsed| parsed.as_ref().ok());
    if options.html {
        console.print_exactly(page::render(&subject, &analysis, shown));
    } else {
        console.print(text::report(&subject, &analysis, shown));
    }
    let Some(parsed) = parsed.transpose()? else { return Ok(Status::Success) };
    for error in &parsed.errors {
        console.complain(error);
    }
    Ok(parsed.status)
}
