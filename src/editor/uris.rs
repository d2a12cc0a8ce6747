//! Between URIs and paths. Editors differ in what they escape, and each expects its own spelling back.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{
    AsciiSet, CONTROLS, percent_decode_str, percent_encode, utf8_percent_encode,
};
use serde_json::{Value as Json, json};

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

/// Whether a path stands for a file. In WebAssembly, `is_absolute` holds for none.
pub fn is_on_disk(path: &Path) -> bool {
    if cfg!(windows) { path.is_absolute() } else { path.has_root() }
}

/// A buffer that is no file, such as an old version under `git:`, gets a path that is not absolute.
pub fn path_of(uri: &Uri) -> PathBuf {
    file_path(uri).filter(|path| is_on_disk(path)).unwrap_or_else(|| uri.as_str().into())
}

fn file_path(uri: &Uri) -> Option<PathBuf> {
    uri.scheme().filter(|scheme| scheme.eq_lowercase("file"))?;
    let host = uri
        .authority()
        .map(|host| host.as_str())
        .filter(|&host| !["", "localhost"].contains(&host));
    let path: Vec<u8> = percent_decode_str(uri.path().as_str()).collect();

    #[cfg(unix)]
    return host
        .is_none()
        .then(|| <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(path).into());
    #[cfg(not(any(unix, windows)))]
    return String::from_utf8(path).ok().filter(|_| host.is_none()).map(PathBuf::from);
    // Windows has a server's name or a drive's letter first.
    #[cfg(windows)]
    {
        let path = String::from_utf8(path).ok()?;
        let path =
            host.map_or(path.trim_start_matches('/').to_owned(), |host| format!("//{host}{path}"));
        Some(path.replace('/', "\\").into())
    }
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    const ESCAPED_IN_PATH: &AsciiSet = &ESCAPED.add(b'%');
    let tidy: PathBuf = is_on_disk(path).then(|| path.components().collect())?;
    let mut text = percent_encode(tidy.as_os_str().as_encoded_bytes(), ESCAPED_IN_PATH).to_string();
    if cfg!(windows) {
        text = text.replace("%5C", "/").replace("//%3F/UNC/", "//").replace("//%3F/", "");
        text = text.strip_prefix("//").map_or(format!("/{text}"), str::to_owned);
    }
    format!("file://{text}").parse().ok()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_and_uris_lead_to_each_other() {
        let pairs: &[_] = match cfg!(windows) {
            true => &[
                (r"c:\a b\é.rat", "file:///c:/a%20b/%C3%A9.rat"),
                (r"\\host\a\b", "file://host/a/b"),
            ],
            false => &[
                ("/a b/é.rat", "file:///a%20b/%C3%A9.rat"),
                ("/100%/#1?", "file:///100%25/%231%3F"),
            ],
        };
        for &(path, uri) in pairs {
            assert_eq!(uri_of(Path::new(path)).unwrap().as_str(), uri);
            assert_eq!(path_of(&parse(uri).unwrap()), Path::new(path));
        }
        assert_eq!(path_of(&parse("git:/a.rat").unwrap()), Path::new("git:/a.rat"));
    }
}
