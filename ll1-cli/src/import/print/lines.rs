//! Indented lines with comments.

use crate::terminal::visible_except;

/// Lines are kept within this, where they can be broken.
pub const WIDTH: usize = 100;
pub const INDENT: usize = 4;

#[derive(Default)]
pub struct Lines {
    pub text: String,
}

impl Lines {
    pub fn line(&mut self, indent: usize, text: &str) {
        self.text += format!("{:indent$}{text}", "").trim_end();
        self.text.push('\n');
    }

    pub fn blank_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    pub fn comments(&mut self, indent: usize, lines: &[String]) {
        for line in lines {
            self.line(indent, &comment(line));
        }
    }

    pub fn leading_comments(&mut self, indent: usize, lines: &[String]) {
        if !lines.is_empty() {
            self.blank_line();
            self.comments(indent, lines);
        }
    }

    /// The first comment ends the text's last line, and the others stand under it.
    pub fn commented(&mut self, indent: usize, text: &str, comments: &[String]) {
        let Some((first, others)) = comments.split_first() else { return self.line(indent, text) };
        self.line(indent, &format!("{text} {}", comment(first)));
        self.comments(indent + INDENT, others);
    }
}

/// The blank keeps it from being a doc comment.
fn comment(line: &str) -> String {
    format!("// {}", visible_except(line, &['\t']))
}
