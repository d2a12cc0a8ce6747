//! The questions about an open file, each answered in a form that the client can use.

use lsp_server::ErrorCode;
use lsp_types::request::{self as ask, Request as _};
use lsp_types::{CodeAction, Command, Position};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value as Json, json};

use super::client::{APPLY_FIX, Client, Fixes};
use super::transport::{Answer, Refusal};
use super::view::View;
use super::workspace::Workspace;
use super::{
    completion, diagnostics, formatting, highlighting, hover, navigation, outline, rename,
    signatures, uris,
};

pub fn reply(result: impl Serialize) -> Answer {
    serde_json::to_string(&result)
        .map_err(|error| Refusal(ErrorCode::InternalError, error.to_string()))
}

pub fn parse<T: DeserializeOwned>(params: &Json) -> Result<T, Refusal> {
    T::deserialize(params).map_err(|error| Refusal(ErrorCode::InvalidParams, error.to_string()))
}

fn position(params: &Json) -> Result<Position, Refusal> {
    parse(&params["position"])
}

fn failed(reason: String) -> Refusal {
    Refusal(ErrorCode::RequestFailed, reason)
}

pub fn answer(workspace: &Workspace, client: Client, method: &str, params: &Json) -> Answer {
    let about = |question: &dyn Fn(View) -> Answer| {
        workspace.view(&parse(&params["textDocument"]["uri"])?).map_or(reply(()), question)
    };

    match method {
        ask::HoverRequest::METHOD => {
            about(&|view| reply(hover::hover(view, position(params)?, client)))
        }
        ask::GotoDefinition::METHOD => {
            about(&|view| reply(navigation::definition(view, position(params)?)))
        }
        ask::References::METHOD => about(&|view| {
            let with_declaration = params["context"]["includeDeclaration"] != false;
            reply(navigation::references(view, position(params)?, with_declaration))
        }),
        ask::PrepareRenameRequest::METHOD => about(&|view| {
            reply(view.range(rename::prepare(view, position(params)?).map_err(failed)?.0))
        }),
        ask::Rename::METHOD => about(&|view| {
            let new_name: String = parse(&params["newName"])?;
            reply(rename::rename(view, position(params)?, &new_name).map_err(failed)?)
        }),
        ask::Completion::METHOD => about(&|view| {
            let mut items = completion::complete(view, position(params)?);
            if !client.knows_newer_completion_kinds {
                items.iter_mut().for_each(completion::use_oldest_kinds);
            }
            reply(items)
        }),
        ask::SignatureHelpRequest::METHOD => {
            about(&|view| reply(signatures::signatures(view, position(params)?)))
        }
        ask::DocumentSymbolRequest::METHOD => about(&|view| reply(outline::outline(view, client))),
        ask::CodeActionRequest::METHOD => about(&|view| code_actions(view, client, params)),
        ask::SemanticTokensFullRequest::METHOD => {
            about(&|view| reply(highlighting::highlight(view)))
        }
        ask::Formatting::METHOD => about(&|view| reply(formatting::format(view))),
        _ => Err(Refusal(ErrorCode::MethodNotFound, format!("no method {method}"))),
    }
}

fn code_actions(view: View, client: Client, params: &Json) -> Answer {
    let only = params["context"]["only"].as_array();
    let is_wanted =
        only.is_none_or(|kinds| kinds.iter().any(|kind| kind == "quickfix" || kind == ""));
    let mut fixes = diagnostics::quick_fixes(view, parse(&params["range"])?);
    if !is_wanted || client.fixes == Fixes::NotAtAll {
        fixes.clear();
    }
    let as_command = |CodeAction { title, edit, .. }| {
        let arguments = vec![json!(view.document.uri), json!(view.document.version), json!(edit)];
        Command::new(title, APPLY_FIX.to_owned(), Some(arguments))
    };
    match client.fixes {
        Fixes::AsCommands => reply(fixes.into_iter().map(as_command).collect::<Vec<_>>()),
        _ => reply(fixes),
    }
}

/// The edit of a fix that was offered as a command, unless the file has changed since.
pub fn chosen_fix(workspace: &Workspace, params: &Json) -> Result<Json, Refusal> {
    if params["command"] != APPLY_FIX {
        return Err(Refusal(ErrorCode::InvalidParams, format!("no command {}", params["command"])));
    }
    let (uri, version, edit): (String, i32, Json) = parse(&params["arguments"])?;
    match uris::parse(&uri).and_then(|uri| workspace.view(&uri)) {
        Some(view) if view.document.version == version && view.document.is_exact => Ok(edit),
        _ => Err(Refusal(ErrorCode::ContentModified, "the file has changed".to_owned())),
    }
}
