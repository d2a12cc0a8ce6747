//! The language server, over the page's tabs.

use std::path::Path;

use ratpas::LanguageServer;
use tsify::Ts;
use wasm_bindgen::prelude::*;

use crate::files::Tab;
use crate::folder::MemoryFolder;
use crate::leak;

#[wasm_bindgen]
pub struct Server {
    server: LanguageServer<'static>,
    folder: &'static MemoryFolder,
}

#[wasm_bindgen]
impl Server {
    pub fn start() -> Server {
        let folder = leak(MemoryFolder::default());
        Server { server: LanguageServer::new(None, leak(|path: &Path| folder.read(path))), folder }
    }

    #[wasm_bindgen(js_name = setFiles)]
    pub fn set_files(&self, tabs: Vec<Ts<Tab>>) -> Result<(), JsError> {
        self.folder.fill(tabs)
    }

    pub fn exchange(&mut self, message: &str) -> Vec<String> {
        self.server.exchange(message)
    }
}

/// What a message's code means, in Markdown.
#[wasm_bindgen]
pub fn explain(code: &str) -> Option<String> {
    ratpas::explain(code).map(str::to_owned)
}
