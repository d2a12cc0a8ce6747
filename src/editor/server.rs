//! The protocol: reads messages, keeps the open files up to date, and sends answers.

use std::collections::BTreeMap;
use std::io::{self, BufRead, Write};
use std::path::PathBuf;
use std::sync::mpsc::channel;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notice, Notification as _};
use lsp_types::request::{self as ask, Request as _};
use lsp_types::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value as Json, json};

use super::document::{View, Workspace};
use super::{completion, diagnostics, hover, navigation, outline, positions, rename};
use crate::limits::with_deep_stack;
use crate::syntax::ReadFile;

/// A result as JSON text. A large outline takes longer to build as a `Json` than to work out.
type Answer = Result<String, (ErrorCode, String)>;

fn reply(result: impl Serialize) -> Answer {
    serde_json::to_string(&result).map_err(|error| (ErrorCode::InternalError, error.to_string()))
}

/// Serves one client of the Language Server Protocol until it exits or its stream ends.
///
/// `read_file` gives imported files that are not open in the editor. The result says whether the
/// client asked for `shutdown` first, as it should.
pub fn serve_language(
    mut input: impl BufRead + Send + 'static,
    output: &mut dyn Write,
    read_file: ReadFile,
) -> io::Result<bool> {
    // Reading ahead lets a burst of keystrokes be checked once.
    let (sender, incoming) = channel();
    std::thread::spawn(move || {
        let mut messages = std::iter::from_fn(|| Message::read(&mut input).transpose());
        messages.try_for_each(|message| sender.send(message).ok())
    });
    let mut server = Server {
        workspace: Workspace::new(read_file),
        output,
        published: BTreeMap::new(),
        is_edited: false,
        is_shut_down: false,
    };
    with_deep_stack(|| {
        loop {
            let waiting = incoming.try_recv().ok();
            if !matches!(waiting, Some(Ok(Message::Notification(_)))) {
                server.publish()?;
            }
            match waiting.or_else(|| incoming.recv().ok()) {
                Some(Ok(Message::Request(request))) => server.request(request)?,
                Some(Ok(Message::Notification(notification)))
                    if notification.method == notice::Exit::METHOD =>
                {
                    break;
                }
                Some(Ok(Message::Notification(notification))) => {
                    drop(server.notification(notification))
                }
                Some(Ok(Message::Response(_))) => {}
                // One message that cannot be read is no reason to leave the editor without a server.
                Some(Err(error)) if error.kind() == io::ErrorKind::InvalidData => {}
                Some(Err(error)) => return Err(error),
                None => break,
            }
        }
        Ok(server.is_shut_down)
    })
}

struct Server<'a> {
    workspace: Workspace<'a>,
    output: &'a mut dyn Write,
    /// What each open file's diagnostics were last said to be, and for which version.
    published: BTreeMap<PathBuf, PublishDiagnosticsParams>,
    is_edited: bool,
    is_shut_down: bool,
}

fn capabilities() -> ServerCapabilities {
    ServerCapabilities {
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec![".".to_owned()]),
            ..CompletionOptions::default()
        }),
        document_symbol_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(true.into()),
        ..ServerCapabilities::default()
    }
}

fn parse<T: DeserializeOwned>(parameters: Json) -> Result<T, (ErrorCode, String)> {
    serde_json::from_value(parameters)
        .map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

impl Server<'_> {
    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }

    fn notification(
        &mut self,
        Notification { method, params }: Notification,
    ) -> Result<(), (ErrorCode, String)> {
        match method.as_str() {
            notice::DidOpenTextDocument::METHOD => {
                self.workspace.open(parse::<DidOpenTextDocumentParams>(params)?.text_document)
            }
            notice::DidChangeTextDocument::METHOD => {
                let DidChangeTextDocumentParams { text_document, content_changes } = parse(params)?;
                self.workspace.change(&text_document.uri, text_document.version, content_changes);
            }
            notice::DidCloseTextDocument::METHOD => self
                .workspace
                .close(&parse::<DidCloseTextDocumentParams>(params)?.text_document.uri),
            notice::DidChangeWatchedFiles::METHOD => {
                let changes = parse::<DidChangeWatchedFilesParams>(params)?.changes;
                changes
                    .iter()
                    .for_each(|change| self.workspace.forget(&positions::path_of(&change.uri)));
            }
            _ => return Ok(()),
        }
        self.is_edited = true;
        Ok(())
    }

    /// Sends the diagnostics that may have changed, and clears those of closed files.
    fn publish(&mut self) -> io::Result<()> {
        if !std::mem::take(&mut self.is_edited) {
            return Ok(());
        }
        let views = self.workspace.views().map(|view| {
            let document = view.document;
            (
                positions::path_of(&document.uri),
                PublishDiagnosticsParams::new(
                    document.uri.clone(),
                    diagnostics::diagnostics(view),
                    Some(document.version),
                ),
            )
        });
        let current: BTreeMap<_, _> = views.collect();
        let changed = current
            .iter()
            .filter(|(path, now)| self.published.get(*path) != Some(now))
            .map(|(_, now)| now.clone());
        let closed = self.published.iter().filter(|(path, _)| !current.contains_key(*path));
        let news: Vec<_> =
            changed
                .chain(closed.map(|(_, old)| {
                    PublishDiagnosticsParams::new(old.uri.clone(), Vec::new(), None)
                }))
                .collect();
        self.published = current;
        news.into_iter().try_for_each(|params| {
            self.send(Notification::new(notice::PublishDiagnostics::METHOD.to_owned(), params))
        })
    }

    fn request(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        match self.answer(&method, params) {
            Ok(result) => {
                let body = format!(r#"{{"jsonrpc":"2.0","id":{},"result":{result}}}"#, json!(id));
                write!(self.output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
                self.output.flush()
            }
            Err((code, text)) => self.send(Response::new_err(id, code as i32, text)),
        }
    }

    fn answer(&mut self, method: &str, params: Json) -> Answer {
        match method {
            _ if self.is_shut_down => {
                Err((ErrorCode::InvalidRequest, "the server has been shut down".to_owned()))
            }
            ask::Initialize::METHOD => reply(
                json!({ "capabilities": capabilities(), "serverInfo": { "name": "ratpas", "version": env!("CARGO_PKG_VERSION") } }),
            ),
            ask::Shutdown::METHOD => {
                self.is_shut_down = true;
                reply(())
            }
            _ if !method.starts_with("textDocument/") => {
                Err((ErrorCode::MethodNotFound, format!("no method {method}")))
            }
            _ => {
                let document: TextDocumentIdentifier =
                    parse(params.get("textDocument").cloned().unwrap_or_default())?;
                self.workspace
                    .view(&document.uri)
                    .map_or(reply(()), |view| answer_about(view, method, &params))
            }
        }
    }
}

fn answer_about(view: View, method: &str, params: &Json) -> Answer {
    let position = || parse::<Position>(params["position"].clone());
    let refused = |reason: String| (ErrorCode::RequestFailed, reason);
    match method {
        ask::HoverRequest::METHOD => reply(hover::hover(view, position()?)),
        ask::GotoDefinition::METHOD => reply(navigation::definition(view, position()?)),
        ask::References::METHOD => reply(navigation::references(
            view,
            position()?,
            params["context"]["includeDeclaration"] != false,
        )),
        ask::PrepareRenameRequest::METHOD => {
            reply(view.range(rename::prepare(view, position()?).map_err(refused)?.0))
        }
        ask::Rename::METHOD => reply(
            rename::rename(view, position()?, &parse::<String>(params["newName"].clone())?)
                .map_err(refused)?,
        ),
        ask::Completion::METHOD => reply(completion::complete(view, position()?)),
        ask::DocumentSymbolRequest::METHOD => reply(outline::outline(view)),
        ask::CodeActionRequest::METHOD => {
            reply(diagnostics::quick_fixes(view, parse(params["range"].clone())?))
        }
        ask::Formatting::METHOD => reply(format(view)),
        _ => Err((ErrorCode::MethodNotFound, format!("no method {method}"))),
    }
}

/// Nothing for a file with syntax errors, or in another language than Ratpas.
fn format(view: View) -> Option<Vec<TextEdit>> {
    let (document, file) = (view.document, &view.analysis.sources.files()[0]);
    let formatted = String::from_utf8(view.analysis.formatted()?).ok()?;
    let whole = view.range(file.span(0..file.text.len()));
    Some(
        (formatted != document.text).then(|| TextEdit::new(whole, formatted)).into_iter().collect(),
    )
}
