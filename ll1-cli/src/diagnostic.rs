//! Where the command's errors and warnings point, and how they are drawn.

use crate::source::{Place, SourceFile};
use crate::terminal::visible_lines;
use annotate_snippets::{AnnotationKind, Group, Renderer, Snippet};
pub use ll1_core::diagnostic::Level;
use std::fmt;

pub type Diagnostic = ll1_core::diagnostic::Diagnostic<Site>;

/// Where a diagnostic points.
#[derive(Clone, Debug, Default)]
pub enum Site {
    /// The message names its place, or has none.
    #[default]
    Unplaced,
    Source(Place),
    /// A line inside a string, as the macro draws it.
    Excerpt(String),
}

impl Site {
    pub fn source(&self) -> Option<&Place> {
        if let Self::Source(place) = self { Some(place) } else { None }
    }
}

impl From<Place> for Site {
    fn from(place: Place) -> Self {
        Self::Source(place)
    }
}

impl SourceFile {
    /// An error about the whole file.
    pub fn error(&self, message: impl fmt::Display) -> Diagnostic {
        Diagnostic::plain(format!("{}: {message}", self.name))
    }

    pub fn no_such_rule<'a>(&self, name: &str, rules: impl Iterator<Item = &'a str>) -> Diagnostic {
        const MAX_SHOWN: usize = 8;
        let mut rules: Vec<&str> = rules.collect();
        rules.sort_by_cached_key(|rule| strsim::levenshtein(&rule.to_lowercase(), &name.to_lowercase()));
        let help = if rules.len() > MAX_SHOWN { "the nearest rules are" } else { "its rules are" };
        rules.truncate(MAX_SHOWN);
        self.error(format!("there is no rule `{name}` to start at\nhelp: {help} `{}`", rules.join("`, `")))
    }
}

/// The ways to show a diagnostic.
pub trait Draw {
    /// `file:line:column: message`.
    fn line(&self) -> String;

    /// The same with its place in the message, so that it takes one line.
    #[must_use]
    fn brief(&self) -> Self;

    /// As the compiler would show it, with no line end after it.
    fn render(&self, color: bool) -> String;
}

impl Draw for Diagnostic {
    fn line(&self) -> String {
        line(&self.place, &self.message)
    }

    fn brief(&self) -> Self {
        Self::new(self.level, Site::Unplaced, self.line())
    }

    fn render(&self, color: bool) -> String {
        let renderer = if color { Renderer::styled() } else { Renderer::plain() };
        let labels = self.labels().map(|(site, message)| render(&renderer, self.level, site, message));
        Vec::from_iter(labels).join("\n\n")
    }
}

fn line(site: &Site, message: &str) -> String {
    let Site::Source(place) = site else { return message.to_owned() };
    let (line, column) = place.line_column();
    format!("{}:{line}:{column}: {message}", place.file.name)
}

fn render(renderer: &Renderer, level: Level, site: &Site, message: &str) -> String {
    const MAX_LINE_LENGTH: usize = 10_000;
    let title = |text: &str| {
        let level = match level {
            Level::Error => annotate_snippets::Level::ERROR,
            Level::Warning => annotate_snippets::Level::WARNING,
            Level::Note => annotate_snippets::Level::NOTE,
        };
        level.primary_title(visible_lines(text).into_owned())
    };
    let alone = |text: &str| renderer.render(&[Group::with_title(title(text))]);
    let Place { file, range } = match site {
        Site::Source(place) => place,
        Site::Unplaced => return alone(message),
        // The excerpt has a margin of its own, and stands under the headline.
        Site::Excerpt(excerpt) => {
            let (headline, rest) = message.split_at(message.find('\n').unwrap_or(message.len()));
            return alone(headline) + &visible_lines(&format!("\n{excerpt}{rest}"));
        }
    };
    // Only the lines at fault are handed over, since the renderer reads all that it gets.
    let (first_line, start) = file.line(range.start);
    let end = file.text[range.end..].find('\n').map_or(file.text.len(), |end| range.end + end + 1);
    if end - start > MAX_LINE_LENGTH {
        return alone(&line(site, message));
    }
    let underline = AnnotationKind::Primary.span(range.start - start..range.end - start);
    let snippet = Snippet::source(&file.text[start..end]).line_start(first_line).path(&file.name);
    renderer.render(&[title(message).element(snippet.annotation(underline))])
}

/// Why a command could not do its work.
#[derive(Debug)]
pub struct Failure(pub Vec<Diagnostic>);

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(vec![diagnostic])
    }
}
