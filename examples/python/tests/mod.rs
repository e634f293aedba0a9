mod cpython;
mod encodings;
mod mistakes;
#[path = "../../support/recovery.rs"]
mod recovery;
mod syntax;
