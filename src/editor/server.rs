//! The protocol's life cycle: takes messages, keeps the open files up to date, and answers.

use std::collections::BTreeMap;

use lsp_server::ErrorCode;
use lsp_types::notification::{self as notice, Notification as _};
use lsp_types::request::{self as ask, Request as _};
use lsp_types::{PublishDiagnosticsParams, TextDocumentItem, Uri};
use serde_json::{Value as Json, json};

use super::client::Client;
use super::diagnostics::diagnostics;
use super::requests::{self, parse, reply};
use super::transport::{self, Answer, Incoming, Refusal};
use super::uris::Spellings;
use super::workspace::Workspace;
use crate::dialect::Rules;
use crate::limits::with_deep_stack;
use crate::syntax::ReadFile;

/// The files that a source can import, use or include.
const WATCHED: &str = "**/*.{rat,pas,pp,inc,RAT,PAS,PP,INC}";

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// For `initialize`.
    Waiting,
    Serving,
    ShutDown,
}

/// A server of the Language Server Protocol that is handed one message at a time, and so needs no
/// thread or stream. [`serve_language`](crate::serve_language) runs one on streams.
///
/// ```
/// let read_file = |_: &std::path::Path| Err(std::io::ErrorKind::NotFound.into());
/// let mut server = ratpas::LanguageServer::new(None, &read_file);
/// let answers = server.exchange(r#"{"id":1,"method":"initialize","params":{}}"#);
/// assert!(answers[0].contains("hoverProvider"));
/// ```
pub struct LanguageServer<'a> {
    phase: Phase,
    client: Client,
    workspace: Workspace<'a>,
    spellings: Spellings,
    /// The messages for the client that it has not been given yet.
    outbox: Vec<String>,
    /// By its URI, what each open file's diagnostics were last said to be, and for which version.
    published: BTreeMap<String, PublishDiagnosticsParams>,
    /// The diagnostics may have changed since then.
    has_news: bool,
    requests_sent: u32,
}

impl<'a> LanguageServer<'a> {
    /// `rules` are for all Pascal files, and `None` lets each choose. `read_file` gives imported
    /// files that are not open in the editor.
    pub fn new(rules: Option<Rules>, read_file: ReadFile<'a>) -> LanguageServer<'a> {
        LanguageServer {
            phase: Phase::Waiting,
            client: Client::default(),
            workspace: Workspace::new(read_file, rules),
            spellings: Spellings::default(),
            outbox: Vec::new(),
            published: BTreeMap::new(),
            has_news: false,
            requests_sent: 0,
        }
    }

    /// Takes one message as JSON with no header, and gives what the server sends in return: any
    /// response, and the diagnostics that have changed.
    pub fn exchange(&mut self, message: &str) -> Vec<String> {
        with_deep_stack(|| {
            self.receive(transport::read_body(message.as_bytes()));
            self.publish();
        });
        self.take_outbox()
    }

    pub(super) fn take_outbox(&mut self) -> Vec<String> {
        std::mem::take(&mut self.outbox)
    }

    pub(super) fn is_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    fn send(&mut self, body: String) {
        self.outbox.push(self.spellings.restore(body));
    }

    fn tell(&mut self, method: &str, params: Json) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string())
    }

    /// Nothing here depends on the client's response.
    fn ask(&mut self, method: &str, params: Json) {
        self.requests_sent += 1;
        let id = self.requests_sent;
        self.send(
            json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }).to_string(),
        )
    }

    pub(super) fn receive(&mut self, message: Incoming) {
        match message {
            Incoming::Request { id, method, mut params } => {
                self.spellings.make_strict(&mut params);
                let answer = self.answer(&method, &params);
                self.send(transport::response(&id, answer))
            }
            Incoming::Notification { method, mut params } if self.phase == Phase::Serving => {
                self.spellings.make_strict(&mut params);
                self.take_notice(&method, &params)
            }
            Incoming::Unreadable { text, id, refusal } => {
                if text.contains(notice::DidChangeTextDocument::METHOD) {
                    self.miss_change(&text);
                }
                if let Some(refusal) = refusal {
                    self.send(transport::response(&id, Err(refusal)));
                }
            }
            Incoming::Notification { .. } | Incoming::Response => {}
        }
    }

    fn take_notice(&mut self, method: &str, params: &Json) {
        let document = &params["textDocument"];
        match method {
            notice::Initialized::METHOD if self.client.watches_files => return self.watch_files(),
            notice::DidOpenTextDocument::METHOD
                if let Ok(item) = parse::<TextDocumentItem>(document) =>
            {
                self.published.remove(item.uri.as_str());
                self.workspace.open(item)
            }
            notice::DidChangeTextDocument::METHOD => match parse(params) {
                Ok(changes) => self.workspace.change(changes),
                Err(_) => self.miss_change(&self.spellings.restore(document.to_string())),
            },
            notice::DidCloseTextDocument::METHOD if let Ok(uri) = parse(&document["uri"]) => {
                self.workspace.close(&uri)
            }
            notice::DidChangeWatchedFiles::METHOD | notice::DidSaveTextDocument::METHOD => {}
            _ => return,
        }
        self.has_news = true;
    }

    fn watch_files(&mut self) {
        let registration = json!({
            "id": "imports",
            "method": notice::DidChangeWatchedFiles::METHOD,
            "registerOptions": { "watchers": [{ "globPattern": WATCHED }] },
        });
        self.ask(ask::RegisterCapability::METHOD, json!({ "registrations": [registration] }))
    }

    /// A change could not be read, so the file that it names is no longer known exactly.
    fn miss_change(&mut self, message: &str) {
        let is_named =
            |uri: &Uri| message.contains(&self.spellings.restore(json!(uri).to_string()));
        let Some(text) = self.workspace.lose_track(is_named) else { return };
        let warning = json!({ "type": lsp_types::MessageType::WARNING, "message": text });
        self.tell(notice::ShowMessage::METHOD, warning)
    }

    /// Sends the diagnostics that have changed, and clears those of closed files.
    pub(super) fn publish(&mut self) {
        if !std::mem::take(&mut self.has_news) || self.phase != Phase::Serving {
            return;
        }
        self.workspace.refresh();
        let views = self.workspace.views().map(|view| {
            let (uri, version) = (view.document.uri.clone(), Some(view.document.version));
            (uri.to_string(), PublishDiagnosticsParams::new(uri, diagnostics(view), version))
        });
        let current: BTreeMap<_, _> = views.collect();
        let changed = current.iter().filter(|&(uri, now)| self.published.get(uri) != Some(now));
        let closed = self.published.keys().filter(|&uri| !current.contains_key(uri));
        let cleared = closed.map(|uri| json!({ "uri": uri, "diagnostics": [] }));
        let news: Vec<Json> = cleared.chain(changed.map(|(_, now)| json!(now))).collect();
        self.published = current;
        news.into_iter().for_each(|news| self.tell(notice::PublishDiagnostics::METHOD, news))
    }

    fn answer(&mut self, method: &str, params: &Json) -> Answer {
        let refuse = |code, reason: &str| Err(Refusal(code, reason.to_owned()));
        // An edit must never rest on an import that has changed on disk unannounced.
        self.has_news |= self.workspace.refresh();

        match (self.phase, method) {
            (Phase::Waiting, ask::Initialize::METHOD) => {
                self.client = Client::from_capabilities(&params["capabilities"]);
                self.phase = Phase::Serving;
                reply(self.client.greeting())
            }
            (Phase::Waiting, _) => {
                refuse(ErrorCode::ServerNotInitialized, "`initialize` must come first")
            }
            (Phase::ShutDown, _) => {
                refuse(ErrorCode::InvalidRequest, "the server has been shut down")
            }
            (_, ask::Initialize::METHOD) => {
                refuse(ErrorCode::InvalidRequest, "`initialize` may come only once")
            }
            (_, ask::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                reply(())
            }
            (_, ask::ExecuteCommand::METHOD) => match requests::chosen_fix(&self.workspace, params)
            {
                Ok(edit) => {
                    self.ask(ask::ApplyWorkspaceEdit::METHOD, json!({ "edit": edit }));
                    reply(())
                }
                Err(refusal) => Err(refusal),
            },
            _ => requests::answer(&self.workspace, self.client, method, params),
        }
    }
}
