//! The one type for all that is said about a grammar.

use crate::TerminalId;
use crate::compile::Spec;

/// How grave a diagnostic is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// The grammar gets no parser.
    Error,
    /// The grammar gets a parser, which may not be the one that was meant.
    Warning,
    /// A remark that asks for no change.
    Note,
}

/// An error, a warning or a note. Each layer has its own kind of place `P`: a part of a [`Spec`] here, tokens in
/// the macro, and bytes of a file in the command.
#[derive(Clone, Debug)]
pub struct Diagnostic<P> {
    /// How grave it is.
    pub level: Level,
    /// What to underline.
    pub place: P,
    /// A headline with no prefix such as `error:`, and any further lines. It ends with no line break.
    pub message: String,
    /// Further places, each with one line.
    pub related: Vec<(P, String)>,
    /// The grammar after each edit that the help offers and that was checked, in the help's order.
    pub fixes: Vec<Spec>,
    /// For a conflict, the token that it is shown on.
    pub token: Option<TerminalId>,
}

impl<P> Diagnostic<P> {
    /// One with no further place and no fix.
    pub fn new(level: Level, place: impl Into<P>, message: impl Into<String>) -> Self {
        let (place, message) = (place.into(), message.into());
        Self { level, place, message, related: Vec::new(), fixes: Vec::new(), token: None }
    }

    /// The same for an error.
    pub fn error(place: impl Into<P>, message: impl Into<String>) -> Self {
        Self::new(Level::Error, place, message)
    }

    /// The same for a warning.
    pub fn warning(place: impl Into<P>, message: impl Into<String>) -> Self {
        Self::new(Level::Warning, place, message)
    }

    /// An error with no place of its own.
    pub fn plain(message: impl Into<String>) -> Self
    where
        P: Default,
    {
        Self::error(P::default(), message)
    }

    /// The same in another layer's places.
    pub fn map_places<Q>(self, mut convert: impl FnMut(P) -> Q) -> Diagnostic<Q> {
        let Self { level, place, message, related, fixes, token } = self;
        let place = convert(place);
        let related = related.into_iter().map(|(place, line)| (convert(place), line)).collect();
        Diagnostic { level, place, message, related, fixes, token }
    }

    /// The message at its place, then the line at each further place.
    pub fn labels(&self) -> impl Iterator<Item = (&P, &str)> {
        let related = self.related.iter().map(|(place, line)| (place, line.as_str()));
        [(&self.place, self.message.as_str())].into_iter().chain(related)
    }

    /// Adds a line to the message.
    pub fn add_line(&mut self, line: impl AsRef<str>) {
        self.message.extend(["\n", line.as_ref()]);
    }

    pub(crate) fn add_lines(&mut self, lines: impl IntoIterator<Item = String>) {
        lines.into_iter().for_each(|line| self.add_line(line));
    }

    /// Adds a further place, unless it has a label already.
    pub(crate) fn add_label(&mut self, place: P, line: String)
    where
        P: PartialEq,
    {
        if self.labels().all(|(labelled, _)| *labelled != place) {
            self.related.push((place, line));
        }
    }
}
