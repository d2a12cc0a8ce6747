//! Between URIs and paths. Editors differ in what they escape, and each expects its own spelling back.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::{Value as Json, json};
use url::Url;

/// What RFC 3986 allows in no path.
const ESCAPED: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'<')
    .add(b'>')
    .add(b'?')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// A buffer that is no file, such as an old version under `git:`, gets a path that is not absolute.
pub fn path_of(uri: &Uri) -> PathBuf {
    let url = Url::parse(uri.as_str()).ok().filter(|url| url.scheme() == "file");
    url.and_then(|url| url.to_file_path().ok()).unwrap_or_else(|| uri.as_str().into())
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    parse(Url::from_file_path(path).ok()?.as_str())
}

pub fn parse(uri: &str) -> Option<Uri> {
    strict(uri).parse().ok()
}

/// Escapes what should have been escaped, a `%` that starts no escape included.
fn strict(uri: &str) -> String {
    let mut parts = uri.split('%');
    let mut escaped = utf8_percent_encode(parts.next().unwrap_or_default(), ESCAPED).to_string();
    for part in parts {
        let is_escape = part.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
        escaped += if is_escape { "%" } else { "%25" };
        escaped.extend(utf8_percent_encode(part, ESCAPED));
    }
    escaped
}

/// The client's spelling of each URI that is not strict, by the strict one. Both are JSON text.
#[derive(Default)]
pub struct Spellings(BTreeMap<String, String>);

impl Spellings {
    /// Makes the URI of the document that a message is about one that `lsp-types` accepts.
    pub fn make_strict(&mut self, params: &mut Json) {
        let Some(Json::String(uri)) = params.pointer_mut("/textDocument/uri") else { return };
        let mended = strict(uri);
        if mended == *uri {
            self.0.remove(&json!(mended).to_string());
        } else {
            self.0.insert(json!(mended).to_string(), json!(uri).to_string());
            *uri = mended;
        }
    }

    /// Puts the client's spellings into a message for it.
    pub fn restore(&self, body: String) -> String {
        self.0.iter().fold(body, |body, (strict, spelt)| body.replace(strict, spelt))
    }
}
