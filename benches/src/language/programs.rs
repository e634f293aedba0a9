//! Seeded programs that look like real ones: indented, with comments, and mostly short expressions.

use crate::random::Random;

/// A program of about a megabyte. `density` is the chance in percent that an expression goes on.
pub fn program(seed: u64, density: usize) -> String {
    let mut writer = Writer { random: Random::new(seed), density, text: String::new() };
    while writer.text.len() < 1_000_000 {
        writer.item();
    }
    writer.text
}

struct Writer {
    random: Random,
    density: usize,
    text: String,
}

impl Writer {
    fn line(&mut self, depth: usize, line: &str) {
        self.text += &format!("{}{line}\n", "    ".repeat(depth));
    }

    fn comment(&mut self, depth: usize, percent: usize) {
        if self.random.chance(percent) {
            let count = 3 + self.random.below(8);
            let words = self.random.words(count);
            self.line(depth, &format!("// {words}."));
        }
    }

    fn list(&mut self, most: usize, separator: &str, element: impl Fn(&mut Self) -> String) -> String {
        Vec::from_iter((0..self.random.below(most + 1)).map(|_| element(self))).join(separator)
    }

    fn name(&mut self) -> String {
        match self.random.below(10) {
            0 | 1 => self.random.pick(&["i", "j", "n", "x", "y", "self"]).to_owned(),
            2..=6 => self.random.words(1),
            _ => self.random.words(2).replace(' ', "_"),
        }
    }

    fn type_name(&mut self) -> String {
        let word = self.random.words(1);
        word[..1].to_uppercase() + &word[1..]
    }

    fn annotation(&mut self) -> String {
        match self.random.below(10) {
            0..=5 => self.random.pick(&["int", "int", "float", "bool", "string"]).to_owned(),
            6..=8 => self.type_name(),
            _ => format!("[{}]", self.annotation()),
        }
    }

    fn field(&mut self) -> String {
        format!("{}: {}", self.name(), self.annotation())
    }

    fn item(&mut self) {
        self.comment(0, 40);
        let last_line = match self.random.below(10) {
            0 => format!("import {};", self.random.words(3).replace(' ', ".")),
            1 => format!("const {}: {} = {};", self.name().to_uppercase(), self.annotation(), self.sum(2)),
            2 => {
                let fields = self.list(7, "", |writer| format!("    {},\n", writer.field()));
                format!("struct {} {{\n{fields}}}", self.type_name())
            }
            _ => {
                let result =
                    if self.random.chance(60) { format!(" -> {}", self.annotation()) } else { String::new() };
                let head = format!("fn {}({}){result}", self.name(), self.list(4, ", ", Self::field));
                self.block(0, &head);
                "}".to_owned()
            }
        };
        self.line(0, &(last_line + "\n"));
    }

    /// Writes all but the closing brace.
    fn block(&mut self, depth: usize, head: &str) {
        self.line(depth, &format!("{head} {{"));
        for _ in 0..=self.random.below(if depth == 0 { 9 } else { 3 }) {
            self.comment(depth + 1, 8);
            if depth < 4 && self.random.chance(28) {
                self.compound_statement(depth + 1);
            } else {
                let statement = self.simple_statement();
                self.line(depth + 1, &(statement + ";"));
            }
        }
    }

    fn compound_statement(&mut self, depth: usize) {
        let head = match self.random.below(12) {
            0..=6 => format!("if {}", self.condition()),
            7..=8 => format!("for {} in {}", self.name(), self.place(1)),
            9..=10 => format!("while {}", self.condition()),
            _ => "loop".to_owned(),
        };
        self.block(depth, &head);
        if head.starts_with("if") {
            while self.random.chance(15) {
                let head = format!("}} else if {}", self.condition());
                self.block(depth, &head);
            }
            if self.random.chance(35) {
                self.block(depth, "} else");
            }
        }
        self.line(depth, "}");
    }

    fn simple_statement(&mut self) -> String {
        match self.random.below(20) {
            0..=4 => format!("let {}{} = {}", self.random.pick(&["", "", "mut "]), self.name(), self.sum(0)),
            5..=6 => format!("let {} = {}", self.field(), self.sum(0)),
            7..=10 => {
                format!("{} {} {}", self.place(1), self.random.pick(&["=", "=", "+=", "-="]), self.sum(0))
            }
            11..=14 => self.call(0),
            15..=16 => format!("return {}", self.sum(0)),
            17 => format!("return {}", self.condition()),
            _ => self.random.pick(&["break", "continue", "return"]).to_owned(),
        }
    }

    fn condition(&mut self) -> String {
        let test = match self.random.below(10) {
            0 | 1 => format!("not {}", self.place(1)),
            2 => self.call(1),
            _ => format!(
                "{} {} {}",
                self.sum(1),
                self.random.pick(&["==", "==", "!=", "<", "<=", ">", ">="]),
                self.sum(1)
            ),
        };
        match self.random.chance(self.density) {
            true => format!("{test} {} {}", self.random.pick(&["and", "or"]), self.condition()),
            false => test,
        }
    }

    fn sum(&mut self, depth: usize) -> String {
        let mut text = self.operand(depth);
        while self.random.chance(self.density / (depth + 1)) {
            let operator = self.random.pick(&["+", "+", "+", "-", "-", "*", "*", "/", "%", "**"]);
            text += &format!(" {operator} {}", self.operand(depth));
        }
        text
    }

    fn operand(&mut self, depth: usize) -> String {
        match self.random.below(if depth < 3 { 24 } else { 19 }) {
            0..=9 => self.place(depth),
            10..=12 => self.random.below(10).to_string(),
            13 => self.random.below(5000).to_string(),
            14 => format!("{}.{}", self.random.below(100), self.random.below(100)),
            15..=16 => {
                let count = 1 + self.random.below(4);
                format!("\"{}{}\"", self.random.words(count), self.random.pick(&["", "", "", r"\n"]))
            }
            17 => self.random.pick(&["true", "false", "nil"]).to_owned(),
            18 => format!("-{}", self.name()),
            19..=21 => self.call(depth),
            22 => format!("({} + {})", self.operand(depth + 1), self.sum(depth + 1)),
            _ => format!("[{}]", self.list(4, ", ", |writer| writer.sum(depth + 2))),
        }
    }

    fn call(&mut self, depth: usize) -> String {
        format!("{}({})", self.place(3), self.list(3, ", ", |writer| writer.sum(depth + 1)))
    }

    fn place(&mut self, depth: usize) -> String {
        match self.random.below(12) {
            0..=2 => format!("{}.{}", self.place(depth), self.name()),
            3 if depth < 3 => format!("{}[{}]", self.name(), self.sum(3)),
            _ => self.name(),
        }
    }
}
