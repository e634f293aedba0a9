//! The connection to the editor.
//!
//! `lsp_server::Connection` ends at the first message that it cannot read, so this has a reader of its own.

use ll1_runtime::ColumnUnit;
use lsp_server::{ErrorCode, Message, Notification, Response};
use lsp_types::notification::{self, ShowMessage};
use lsp_types::{MessageType, PositionEncodingKind, ServerCapabilities, ShowMessageParams};
use serde_json::json;
use std::io::{self, ErrorKind};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

/// How long the editor may be quiet before the server looks at the grammar.
const QUIET: Duration = Duration::from_millis(300);

/// How much of the reason for refusing a message is shown. It quotes the message.
const MAX_REASON_LENGTH: usize = 200;

pub struct Client {
    incoming: Receiver<io::Result<Message>>,
    /// One that is put back.
    pub unread: Option<Message>,
    pub unit: ColumnUnit,
    pub has_shut_down: bool,
}

pub enum Received {
    Message(Message),
    Nothing,
    End,
}

impl Client {
    pub fn standard() -> Self {
        let (sender, incoming) = mpsc::channel();
        std::thread::spawn(move || {
            let messages = std::iter::from_fn(|| Message::read(&mut io::stdin().lock()).transpose());
            let can_go_on =
                |it: &io::Result<_>| it.as_ref().err().is_none_or(|it| it.kind() == ErrorKind::InvalidData);
            messages.take_while(can_go_on).try_for_each(|message| sender.send(message)).ok();
        });
        Self { incoming, unread: None, unit: ColumnUnit::Utf16, has_shut_down: false }
    }

    pub fn receive(&mut self) -> Received {
        match self.unread.take().map_or_else(|| self.incoming.recv_timeout(QUIET), |it| Ok(Ok(it))) {
            Ok(Ok(message)) => Received::Message(message),
            Ok(Err(cause)) => {
                let reason = String::from_iter(cause.to_string().chars().take(MAX_REASON_LENGTH));
                self.show(MessageType::ERROR, format!("A message cannot be read: {reason}"));
                Received::Nothing
            }
            Err(RecvTimeoutError::Timeout) => Received::Nothing,
            Err(RecvTimeoutError::Disconnected) => Received::End,
        }
    }

    /// Answers `initialize`. False if the editor leaves before that.
    pub fn greet(&mut self, capabilities: fn() -> ServerCapabilities) -> bool {
        let request = loop {
            match self.receive() {
                Received::Message(Message::Request(request)) if request.method == "initialize" => {
                    break request;
                }
                Received::Message(Message::Request(request)) => {
                    let code = ErrorCode::ServerNotInitialized as i32;
                    self.send(Response::new_err(request.id, code, "`initialize` must come first".into()));
                }
                Received::Message(Message::Notification(it)) if it.method == "exit" => return false,
                Received::End => return false,
                _ => {}
            }
        };
        let known = [
            (PositionEncodingKind::UTF8, ColumnUnit::Bytes),
            (PositionEncodingKind::UTF16, ColumnUnit::Utf16),
            (PositionEncodingKind::UTF32, ColumnUnit::Characters),
        ];
        let offered = request.params["capabilities"]["general"]["positionEncodings"].as_array();
        let chosen =
            offered.into_iter().flatten().find_map(|name| known.iter().find(|it| name == it.0.as_str()));
        let (encoding, unit) = chosen.unwrap_or(&known[1]).clone();
        let capabilities = ServerCapabilities { position_encoding: Some(encoding), ..capabilities() };
        let about = json!({ "name": "ll1", "version": env!("CARGO_PKG_VERSION") });
        self.send(Response::new_ok(request.id, json!({ "capabilities": capabilities, "serverInfo": about })));
        self.unit = unit;
        true
    }

    pub fn send(&self, message: impl Into<Message>) {
        // An editor that has gone also ends the input.
        _ = message.into().write(&mut io::stdout().lock());
    }

    pub fn notify<N: notification::Notification>(&self, parameters: N::Params) {
        self.send(Notification::new(N::METHOD.into(), parameters));
    }

    pub fn show(&self, typ: MessageType, message: String) {
        self.notify::<ShowMessage>(ShowMessageParams { typ, message });
    }
}
