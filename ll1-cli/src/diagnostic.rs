//! Errors and warnings about a grammar, and how they are drawn.

use crate::source::{Place, SourceFile};
use annotate_snippets::{AnnotationKind, Group, Renderer, Snippet};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Error,
    Warning,
    /// A further place of the error or warning before it.
    Note,
}

#[derive(Clone)]
pub struct Diagnostic {
    pub level: Level,
    /// None if the message names its place, or has none.
    pub place: Option<Place>,
    /// A summary, and any further lines of help.
    pub message: String,
}

impl Diagnostic {
    pub fn error(place: Place, message: impl Into<String>) -> Self {
        Self { place: Some(place), ..Self::plain(message) }
    }

    pub fn warning(place: Place, message: impl Into<String>) -> Self {
        Self { level: Level::Warning, ..Self::error(place, message) }
    }

    /// An error with no place.
    pub fn plain(message: impl Into<String>) -> Self {
        Self { level: Level::Error, place: None, message: message.into() }
    }

    /// An error about a whole file.
    pub fn about(file: &SourceFile, message: impl fmt::Display) -> Self {
        Self::plain(format!("{}: {message}", file.name))
    }

    pub fn no_such_rule<'a>(file: &SourceFile, name: &str, rules: impl Iterator<Item = &'a str>) -> Self {
        const MAX_SHOWN: usize = 8;
        let mut rules: Vec<&str> = rules.collect();
        rules.sort_by_cached_key(|rule| strsim::levenshtein(&rule.to_lowercase(), &name.to_lowercase()));
        let help = if rules.len() > MAX_SHOWN { "the nearest rules are" } else { "its rules are" };
        rules.truncate(MAX_SHOWN);
        Self::about(
            file,
            format!("there is no rule `{name}` to start at\nhelp: {help} `{}`", rules.join("`, `")),
        )
    }

    /// `file:line:column: message`.
    pub fn line(&self) -> String {
        let Some(place) = &self.place else { return self.message.clone() };
        let (line, column) = place.line_column();
        format!("{}:{line}:{column}: {}", place.file.name, self.message)
    }

    /// The same with its place in the message, so that it takes one line.
    #[must_use]
    pub fn brief(&self) -> Self {
        Self { level: self.level, place: None, message: self.line() }
    }

    /// As the compiler would show it, with no line end after it.
    pub fn render(&self, color: bool) -> String {
        const MAX_LINE_LENGTH: usize = 10_000;
        let level = match self.level {
            Level::Error => annotate_snippets::Level::ERROR,
            Level::Warning => annotate_snippets::Level::WARNING,
            Level::Note => annotate_snippets::Level::NOTE,
        };
        let renderer = if color { Renderer::styled() } else { Renderer::plain() };
        let Some(Place { file, range }) = &self.place else {
            // An excerpt that the message brings along keeps its own margin.
            let (summary, rest) = self.message.split_at(
                self.message.find("\n").filter(|_| self.has_excerpt()).unwrap_or(self.message.len()),
            );
            return renderer.render(&[Group::with_title(level.primary_title(summary))]) + rest;
        };
        // Only the lines at fault are handed over, since the renderer reads all that it gets.
        let (line, start) = file.line(range.start);
        let end = file.text[range.end..].find('\n').map_or(file.text.len(), |end| range.end + end + 1);
        if end - start > MAX_LINE_LENGTH {
            return self.brief().render(color);
        }
        let underline = AnnotationKind::Primary.span(range.start - start..range.end - start);
        let snippet =
            Snippet::source(&file.text[start..end]).line_start(line).path(&file.name).annotation(underline);
        renderer.render(&[level.primary_title(&self.message).element(snippet)])
    }

    /// Whether the message draws its own source line, as the macro's do inside a string.
    pub fn has_excerpt(&self) -> bool {
        self.message.lines().nth(1).is_some_and(|line| line.trim_start().starts_with("--> "))
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(false))
    }
}

/// Why a command could not do its work.
#[derive(Debug)]
pub struct Failure(pub Vec<Diagnostic>);

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(vec![diagnostic])
    }
}
