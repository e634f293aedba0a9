//! The open files under one version of the grammar, and what each message does to them.

use super::client::{Client, Received};
use super::file::{OpenFile, Parsed};
use super::language::{GrammarWatch, Language};
use super::{features, highlight};
use crate::console::Status;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit, Notification as _,
    PublishDiagnostics,
};
use lsp_types::request::{
    self, CodeActionRequest, Completion, DocumentSymbolRequest, FoldingRangeRequest, Request as _,
    SelectionRangeRequest, SemanticTokensFullRequest, Shutdown,
};
use lsp_types::{
    MessageType, OneOf, PublishDiagnosticsParams, SemanticTokensFullOptions, SemanticTokensOptions,
    ServerCapabilities, TextDocumentSyncKind, Uri,
};
use serde_json::Value;
use std::collections::BTreeMap;

pub fn capabilities() -> ServerCapabilities {
    let full = Some(SemanticTokensFullOptions::Bool(true));
    ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        completion_provider: Some(Default::default()),
        code_action_provider: Some(true.into()),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        document_symbol_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(
            SemanticTokensOptions { legend: highlight::legend(), full, ..Default::default() }.into(),
        ),
        ..Default::default()
    }
}

/// The version and the text of each open file, by its URI.
pub type Texts = BTreeMap<String, (i32, String)>;

pub enum Pause {
    NewGrammar,
    Exit(Status),
}

type Refusal = (ErrorCode, String);

pub struct Session<'c, 'g> {
    client: &'c mut Client,
    language: Option<&'g Language>,
    files: BTreeMap<String, OpenFile<'g>>,
}

impl<'c, 'g> Session<'c, 'g> {
    pub fn new(client: &'c mut Client, language: Option<&'g Language>, texts: Texts) -> Self {
        let mut session = Self { client, language, files: BTreeMap::new() };
        for (uri, (version, text)) in texts {
            if let Ok(uri) = uri.parse() {
                session.open(&uri, version, text);
            }
        }
        session
    }

    pub fn into_texts(self) -> Texts {
        self.files.into_iter().map(|(uri, file)| (uri, (file.version, file.text().to_owned()))).collect()
    }

    pub fn run(&mut self, watch: &GrammarWatch<'_>) -> Pause {
        loop {
            let message = match self.client.receive() {
                Received::Message(Message::Notification(it)) if it.method == Exit::METHOD => break,
                Received::End => break,
                Received::Message(message) => Some(message),
                Received::Nothing => None,
            };
            if watch.has_changed() {
                self.client.unread = message;
                return Pause::NewGrammar;
            }
            match message {
                Some(Message::Request(request)) => self.respond(request),
                Some(Message::Notification(Notification { method, params })) => {
                    if let Err(cause) = self.take_note(&method, params) {
                        self.client.show(MessageType::ERROR, format!("`{method}` is ignored: {cause}"));
                    }
                }
                _ => {}
            }
        }
        // The protocol asks for the code 1 after an exit with no `shutdown`.
        Pause::Exit(if self.client.has_shut_down { Status::Success } else { Status::Rejected })
    }

    fn respond(&mut self, Request { id, method, params }: Request) {
        let answer = match method.as_str() {
            _ if self.client.has_shut_down => {
                Err((ErrorCode::InvalidRequest, "the server has shut down".into()))
            }
            Shutdown::METHOD => {
                self.client.has_shut_down = true;
                Ok(Value::Null)
            }
            Completion::METHOD => self.answer::<Completion>(params, features::completion),
            CodeActionRequest::METHOD => self.answer::<CodeActionRequest>(params, features::quick_fixes),
            FoldingRangeRequest::METHOD => self.answer::<FoldingRangeRequest>(params, features::folds),
            SelectionRangeRequest::METHOD => {
                self.answer::<SelectionRangeRequest>(params, features::selections)
            }
            DocumentSymbolRequest::METHOD => self.answer::<DocumentSymbolRequest>(params, features::symbols),
            SemanticTokensFullRequest::METHOD => {
                self.answer::<SemanticTokensFullRequest>(params, highlight::tokens)
            }
            _ => Err((ErrorCode::MethodNotFound, format!("this server has no `{method}`"))),
        };
        self.client.send(match answer {
            Ok(result) => Response::new_ok(id, result),
            Err((code, cause)) => Response::new_err(id, code as i32, cause),
        });
    }

    fn answer<R: request::Request>(
        &self,
        parameters: Value,
        feature: fn(Parsed<'_>, R::Params) -> R::Result,
    ) -> Result<Value, Refusal> {
        let invalid = |cause: String| (ErrorCode::InvalidParams, cause);
        let uri = parameters["textDocument"]["uri"].as_str().unwrap_or_default().to_owned();
        let parameters = serde_json::from_value(parameters).map_err(|cause| invalid(cause.to_string()))?;
        let file = self.files.get(&uri).ok_or_else(|| invalid(not_open(&uri)))?;
        let result = file.parsed().map(|file| feature(file, parameters));
        serde_json::to_value(result).map_err(|cause| (ErrorCode::InternalError, cause.to_string()))
    }

    fn take_note(&mut self, method: &str, parameters: Value) -> Result<(), String> {
        fn read<N: lsp_types::notification::Notification>(parameters: Value) -> Result<N::Params, String> {
            serde_json::from_value(parameters).map_err(|cause| cause.to_string())
        }
        match method {
            DidOpenTextDocument::METHOD => {
                let file = read::<DidOpenTextDocument>(parameters)?.text_document;
                self.open(&file.uri, file.version, file.text);
            }
            DidChangeTextDocument::METHOD => {
                let changes = read::<DidChangeTextDocument>(parameters)?;
                let uri = &changes.text_document.uri;
                let file = self.files.get_mut(uri.as_str()).ok_or_else(|| not_open(uri.as_str()))?;
                file.version = changes.text_document.version;
                let outcome =
                    changes.content_changes.iter().try_for_each(|it| file.apply(it, self.client.unit));
                self.publish(uri);
                outcome?;
            }
            DidCloseTextDocument::METHOD => {
                let uri = read::<DidCloseTextDocument>(parameters)?.text_document.uri;
                self.files.remove(uri.as_str());
                self.publish(&uri);
            }
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, uri: &Uri, version: i32, text: String) {
        self.files.insert(uri.as_str().into(), OpenFile::new(self.language, version, text, self.client.unit));
        self.publish(uri);
    }

    fn publish(&self, uri: &Uri) {
        let file = self.files.get(uri.as_str());
        let diagnostics = file.and_then(OpenFile::parsed).map(|file| features::diagnostics(file, uri));
        let (uri, version) = (uri.clone(), file.map(|file| file.version));
        let parameters = PublishDiagnosticsParams::new(uri, diagnostics.unwrap_or_default(), version);
        self.client.notify::<PublishDiagnostics>(parameters);
    }
}

fn not_open(uri: &str) -> String {
    format!("`{uri}` is not open")
}
