mod cpython;
mod documents;
#[path = "../../support/editing.rs"]
mod editing;
mod encodings;
mod mistakes;
#[path = "../../support/recovery.rs"]
mod recovery;
mod syntax;
