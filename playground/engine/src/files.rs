//! A file as the page holds it: as text to edit, beside the bytes that it came as.

use ratpas::Source;
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::{Answer, answer};

#[derive(Serialize, Deserialize, Tsify)]
pub struct Tab {
    pub name: String,
    /// Missing if the file is no text.
    #[tsify(optional)]
    text: Option<String>,
    /// The bytes before any edit, which keep the encoding. Missing for UTF-8 with LF.
    #[serde(default, with = "serde_bytes")]
    #[tsify(optional, type = "Uint8Array")]
    saved: Option<Vec<u8>>,
}

impl Tab {
    pub fn new(name: String, bytes: Vec<u8>) -> Tab {
        let source = Source::new(&name, bytes);
        let text = source.text();
        let is_plain = text.as_ref().is_some_and(|text| text.as_bytes() == source.bytes);
        Tab { name, text, saved: (!is_plain).then_some(source.bytes) }
    }

    pub fn into_bytes(self) -> Vec<u8> {
        let Some(saved) = self.saved else { return self.text.unwrap_or_default().into() };
        let mut source = Source::new(self.name, saved);
        if let Some(text) = self.text {
            source.set_text(&text);
        }
        source.bytes
    }
}

#[wasm_bindgen]
pub fn decode(name: String, bytes: Vec<u8>) -> Answer<Tab> {
    answer(Tab::new(name, bytes))
}

#[wasm_bindgen]
pub fn encode(tab: Ts<Tab>) -> Result<Vec<u8>, JsError> {
    Ok(tab.to_rust()?.into_bytes())
}
