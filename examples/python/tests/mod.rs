mod cpython;
mod encodings;
mod syntax;
