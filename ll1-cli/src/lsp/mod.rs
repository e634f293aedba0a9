//! A language server for the language of any grammar.

mod client;
mod features;
mod file;
mod highlight;
mod language;
mod outline;
mod session;

pub use language::GrammarWatch;

use crate::console::Status;
use client::Client;
use lsp_types::MessageType;
use session::{Pause, Session};
use std::collections::BTreeMap;

/// Documents borrow their grammar, so each version of that gets a session of its own.
pub fn serve(mut watch: GrammarWatch<'_>) -> Status {
    let mut client = Client::standard();
    if !client.greet(session::capabilities) {
        return Status::Failure;
    }
    let (mut language, mut texts) = (None, BTreeMap::new());
    loop {
        match watch.load() {
            Ok(loaded) => language = Some(loaded),
            Err(cause) => {
                let stand_in =
                    if language.is_some() { "its last good version stays" } else { "nothing is parsed" };
                client
                    .show(MessageType::ERROR, format!("The grammar cannot be used, so {stand_in}: {cause}"));
            }
        }
        let mut session = Session::new(&mut client, language.as_ref(), texts);
        match session.run(&watch) {
            Pause::NewGrammar => texts = session.into_texts(),
            Pause::Exit(status) => return status,
        }
    }
}
