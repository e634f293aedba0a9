//! Which names are types, as declarations and scopes come and go.

use ll1::Names;
use std::rc::Rc;

/// The types that GCC declares by itself.
const BUILT_IN: [&str; 5] =
    ["__builtin_va_list", "__builtin_ms_va_list", "__int128_t", "__uint128_t", "__bf16"];

/// The parser's state. It clones in constant time.
#[derive(Clone)]
pub struct Scopes<'input> {
    types: Names,
    declaration: Declaration<'input>,
    /// The declarations that are under way in the scopes around this one.
    outer: Option<Rc<Outer<'input>>>,
}

#[derive(Clone, Default)]
struct Declaration<'input> {
    is_typedef: bool,
    /// That of its latest declarator.
    name: &'input str,
    /// The types at the end of the parameters that follow that name.
    parameters: Option<Names>,
}

struct Outer<'input>(Declaration<'input>, Option<Rc<Self>>);

/// Scopes nest as deep as the input does, so they are dropped in a loop.
impl Drop for Outer<'_> {
    fn drop(&mut self) {
        while let Some(mut outer) = self.1.take().and_then(Rc::into_inner) {
            self.1 = outer.1.take();
        }
    }
}

impl Default for Scopes<'_> {
    fn default() -> Self {
        Self { types: Names::from_iter(BUILT_IN), declaration: Declaration::default(), outer: None }
    }
}

impl<'input> Scopes<'input> {
    pub fn is_type(&self, name: &str) -> bool {
        self.types.contains(name)
    }

    pub fn set_typedef(&mut self, is_typedef: bool) {
        self.declaration.is_typedef = is_typedef;
    }

    pub fn set_name(&mut self, name: &'input str) {
        (self.declaration.name, self.declaration.parameters) = (name, None);
    }

    /// A name is in scope from the end of its declarator on, so in `int T[sizeof(T)]` the second `T` is still a type.
    pub fn declare(&mut self) {
        let Declaration { is_typedef, name, .. } = self.declaration;
        if is_typedef { self.types.insert(name) } else { self.types.remove(name) }
    }

    /// The same for an enumerator, given all its text.
    pub fn declare_constant(&mut self, enumerator: &str) {
        self.types.remove(
            enumerator.split(|it: char| !it.is_alphanumeric() && !"_$".contains(it)).next().unwrap_or(""),
        );
    }

    /// The scope of a statement that is no block. It holds no declarator but those of `for`.
    pub fn open_statement(&mut self) {
        self.types.open_scope();
    }

    pub fn close_statement(&mut self) {
        self.types.close_scope();
    }

    /// The scope of a block or of parameters, which may stand in the middle of a declaration.
    pub fn open(&mut self) {
        self.types.open_scope();
        self.outer = Some(Rc::new(Outer(std::mem::take(&mut self.declaration), self.outer.take())));
    }

    pub fn close(&mut self) {
        self.types.close_scope();
        if let Some(outer) = self.outer.take() {
            (self.declaration, self.outer) = (outer.0.clone(), outer.1.clone());
        }
    }

    /// In `int (*f(int a))(int b) { … }`, the body sees the first list that follows the name.
    pub fn close_parameters(&mut self) {
        let inside = self.types.clone();
        self.close();
        self.declaration.parameters.get_or_insert(inside);
    }

    /// Brings back the scope of a function's parameters, and puts the function's name into it.
    pub fn open_body(&mut self) {
        let Declaration { name, parameters, .. } = self.declaration.clone();
        self.open();
        if let Some(mut inside) = parameters {
            inside.remove(name);
            self.types = inside;
        }
    }

    /// The scope around the parameters is older than the name of their function, so that is declared again.
    pub fn close_body(&mut self) {
        self.close();
        self.declare();
        self.set_typedef(false);
    }
}
