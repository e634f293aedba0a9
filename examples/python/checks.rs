//! The rules of Python's syntax that the grammar leaves to its actions.

type Checked<T = ()> = Result<T, &'static str>;

fn require(holds: bool, message: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(message) }
}

/// All that the checks need to know of an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A name, an attribute or a subscript.
    Single,
    /// A tuple or a list of targets.
    Targets {
        has_star: bool,
    },
    /// `*a`.
    Starred {
        is_target: bool,
    },
    /// `a := b`, with no brackets around it.
    Walrus,
    Other,
}

/// What follows the first element between two brackets.
pub enum Rest {
    Nothing,
    /// A comma, and any further elements.
    Elements(Vec<Shape>),
    Comprehension,
    /// A colon, and the rest of a dictionary.
    Entries,
}

impl Shape {
    pub const EMPTY: Self = Self::Targets { has_star: false };

    fn is_target(self) -> bool {
        matches!(self, Self::Single | Self::Targets { .. } | Self::Starred { is_target: true })
    }

    fn has_star(self) -> bool {
        matches!(self, Self::Starred { .. } | Self::Targets { has_star: true })
    }

    pub fn starred(self) -> Self {
        Self::Starred { is_target: self.is_target() }
    }

    /// A tuple if there is a comma after `first`.
    pub fn tuple(first: Self, after_comma: Option<Vec<Self>>) -> Self {
        let Some(rest) = after_comma else { return first };
        let all = || rest.iter().copied().chain([first]);
        if all().all(Self::is_target) {
            Self::Targets { has_star: all().any(Self::has_star) }
        } else {
            Self::Other
        }
    }

    pub fn in_parentheses(first: Self, rest: Rest) -> Checked<Self> {
        match (first, rest) {
            (Self::Starred { .. }, Rest::Nothing) => Err("a starred expression needs a comma after it here"),
            (Self::Walrus, Rest::Nothing) => Ok(Self::Other),
            (_, Rest::Nothing) => Ok(first),
            (_, rest) => Self::in_brackets(first, rest),
        }
    }

    pub fn in_brackets(first: Self, rest: Rest) -> Checked<Self> {
        match rest {
            Rest::Nothing => return Ok(Self::tuple(first, Some(Vec::new()))),
            Rest::Elements(rest) => return Ok(Self::tuple(first, Some(rest))),
            Rest::Comprehension => {
                require(!matches!(first, Self::Starred { .. }), "a comprehension cannot unpack")?
            }
            Rest::Entries => first.check_before_colon()?,
        }
        Ok(Self::Other)
    }

    pub fn check_assignable(self) -> Checked {
        require(
            self.is_target(),
            "only names, attributes, subscripts, and tuples or lists of those can be assigned to",
        )
    }

    pub fn check_deletable(self) -> Checked {
        let message = "only names, attributes, subscripts, and tuples or lists of those can be deleted";
        require(self.is_target() && !self.has_star(), message)
    }

    /// For a dictionary's key, or the lower bound of a slice.
    pub fn check_before_colon(self) -> Checked {
        require(
            !matches!(self, Self::Starred { .. } | Self::Walrus),
            "neither `*` nor `:=` can stand before this `:`",
        )
    }
}

/// `values` stand after each `=`. An annotated or augmented assignment has none.
pub fn assignment(first: Shape, values: Option<Vec<Shape>>) -> Checked {
    let Some(values) = values else {
        return require(first == Shape::Single, "the target here must be one name, attribute or subscript");
    };
    [first].iter().chain(&values).take(values.len()).try_for_each(|target| target.check_assignable())
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parameter {
    Plain { has_default: bool },
    Slash,
    Star { has_name: bool },
    DoubleStar,
}

pub fn parameters(all: &[Parameter]) -> Checked {
    let (mut after_default, mut after_slash, mut after_star) = (false, false, false);
    for (index, &parameter) in all.iter().enumerate() {
        let next = all.get(index + 1);
        match parameter {
            Parameter::Plain { has_default } => {
                let message = "a parameter with no default follows one that has a default";
                require(has_default || !after_default || after_star, message)?;
                after_default |= has_default;
            }
            Parameter::Slash => {
                require(
                    index > 0 && !after_slash && !after_star,
                    "`/` stands once, after a parameter and before `*`",
                )?;
                after_slash = true;
            }
            Parameter::Star { has_name } => {
                require(!after_star, "`*` stands only once")?;
                require(
                    has_name || matches!(next, Some(Parameter::Plain { .. })),
                    "a parameter must follow a bare `*`",
                )?;
                after_star = true;
            }
            Parameter::DoubleStar => require(next.is_none(), "the `**` parameter must be the last")?,
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Argument {
    Positional,
    /// `x for x in y`, with no brackets of its own.
    Generator,
    Star,
    Keyword,
    DoubleStar,
}

pub fn arguments(all: &[Argument], ends_with_comma: bool) -> Checked {
    let (mut after_keyword, mut after_double_star) = (false, false);
    for argument in all {
        match argument {
            Argument::Positional => {
                require(!after_keyword, "a positional argument follows a keyword argument")?
            }
            Argument::Generator => {
                require(all.len() == 1 && !ends_with_comma, "a generator needs its own brackets here")?;
            }
            Argument::Star => require(!after_double_star, "a `*` argument follows a `**` argument")?,
            Argument::Keyword => after_keyword = true,
            Argument::DoubleStar => (after_keyword, after_double_star) = (true, true),
        }
    }
    Ok(())
}

/// For each handler of a `try`, whether it is an `except*`.
pub fn handlers(stars: &[bool]) -> Checked {
    require(stars.iter().all(|&star| star == stars[0]), "one `try` cannot have both `except` and `except*`")
}

/// For string literals that stand side by side.
pub fn strings(all: &[&str]) -> Checked {
    let is_bytes = |literal: &str| {
        literal.bytes().take_while(u8::is_ascii_alphabetic).any(|letter| b"bB".contains(&letter))
    };
    for literal in all {
        require(is_bytes(literal) == is_bytes(all[0]), "bytes and text cannot be joined")?;
        require(!is_bytes(literal) || literal.is_ascii(), "bytes can hold only ASCII characters")?;
    }
    Ok(())
}
