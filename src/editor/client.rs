//! What the client says that it can do, and what the server offers it in return.

use lsp_types::{
    CompletionOptions, ExecuteCommandOptions, OneOf, PositionEncodingKind, RenameOptions,
    SemanticTokensFullOptions, SemanticTokensOptions, ServerCapabilities, SignatureHelpOptions,
    TextDocumentSyncKind,
};
use serde_json::{Value as Json, json};

/// The command that stands for a quick fix, for a client that takes no edit in a code action.
pub const APPLY_FIX: &str = "ratpas.applyFix";

#[derive(Clone, Copy, Default)]
pub struct Client {
    pub prefers_markdown: bool,
    pub nests_symbols: bool,
    pub knows_newer_symbol_kinds: bool,
    pub knows_newer_completion_kinds: bool,
    pub prepares_renames: bool,
    pub watches_files: bool,
    pub fixes: Fixes,
}

/// How a quick fix reaches the client.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Fixes {
    AsEdits,
    AsCommands,
    #[default]
    NotAtAll,
}

impl Client {
    /// A capability that is missing or malformed is one that the client lacks.
    pub fn from_capabilities(capabilities: &Json) -> Client {
        let (document, workspace) = (&capabilities["textDocument"], &capabilities["workspace"]);
        let (symbols, completion) = (&document["documentSymbol"], &document["completion"]);
        Client {
            prefers_markdown: document["hover"]["contentFormat"][0] == "markdown",
            nests_symbols: symbols["hierarchicalDocumentSymbolSupport"] == true,
            knows_newer_symbol_kinds: symbols["symbolKind"]["valueSet"].is_array(),
            knows_newer_completion_kinds: completion["completionItemKind"]["valueSet"].is_array(),
            prepares_renames: document["rename"]["prepareSupport"] == true,
            watches_files: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            fixes: match document["codeAction"]["codeActionLiteralSupport"] {
                Json::Object(_) => Fixes::AsEdits,
                _ if workspace["applyEdit"] == true => Fixes::AsCommands,
                _ => Fixes::NotAtAll,
            },
        }
    }

    /// The answer to `initialize`.
    pub fn greeting(self) -> Json {
        let rename = RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        };
        let highlighting = SemanticTokensOptions {
            legend: super::highlighting::legend(),
            full: Some(SemanticTokensFullOptions::Bool(true)),
            ..SemanticTokensOptions::default()
        };
        let capabilities = ServerCapabilities {
            position_encoding: Some(PositionEncodingKind::UTF16),
            text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
            hover_provider: Some(true.into()),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            rename_provider: Some(if self.prepares_renames {
                OneOf::Right(rename)
            } else {
                OneOf::Left(true)
            }),
            completion_provider: Some(CompletionOptions {
                trigger_characters: Some(vec![".".to_owned()]),
                ..CompletionOptions::default()
            }),
            signature_help_provider: Some(SignatureHelpOptions {
                trigger_characters: Some(vec!["(".to_owned(), ",".to_owned()]),
                ..SignatureHelpOptions::default()
            }),
            document_symbol_provider: Some(OneOf::Left(true)),
            document_formatting_provider: Some(OneOf::Left(true)),
            semantic_tokens_provider: Some(highlighting.into()),
            code_action_provider: Some(true.into()),
            execute_command_provider: (self.fixes == Fixes::AsCommands).then(|| {
                ExecuteCommandOptions { commands: vec![APPLY_FIX.to_owned()], ..Default::default() }
            }),
            ..ServerCapabilities::default()
        };

        let server = json!({ "name": "ratpas", "version": env!("CARGO_PKG_VERSION") });
        json!({ "capabilities": capabilities, "serverInfo": server })
    }
}
