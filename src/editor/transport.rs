//! Reads and writes the protocol's messages. `lsp-server` would drop those that editors really
//! send, such as one with half a surrogate pair, and cannot answer one that has no id.

use std::io::{self, BufRead, Read, Write};

use lsp_server::ErrorCode;
use serde_json::{Value as Json, json};

/// Far more than any source that could be checked.
const MAX_BODY_BYTES: u64 = 1 << 28;
const LENGTH_HEADER: &str = "content-length:";

pub enum Incoming {
    Request {
        id: Json,
        method: String,
        params: Json,
    },
    Notification {
        method: String,
        params: Json,
    },
    Response,
    /// What is no message, with the refusal that it is owed.
    Unreadable {
        text: String,
        id: Json,
        refusal: Option<Refusal>,
    },
}

pub struct Refusal(pub ErrorCode, pub String);

/// A result as JSON text. A large outline takes longer to build as a `Json` than to work out.
pub type Answer = Result<String, Refusal>;

/// Hands over each message until the stream ends, or `deliver` gives nothing.
pub fn read_all(
    mut input: impl BufRead,
    mut deliver: impl FnMut(Incoming) -> Option<()>,
) -> io::Result<()> {
    while let Some(header) = read_header(&mut input)? {
        // After a wrong length, the rest of that body stands before this header.
        let at = header.to_ascii_lowercase().rfind(LENGTH_HEADER);
        let (skipped, field) = header.split_at(at.unwrap_or(header.len()));
        if !skipped.is_empty() {
            deliver(Incoming::Unreadable { text: skipped.into(), id: Json::Null, refusal: None });
        }

        let value = field.get(LENGTH_HEADER.len()..).and_then(|rest| rest.lines().next());
        let message = match value.and_then(|value| value.trim().parse().ok()) {
            Some(length @ ..=MAX_BODY_BYTES) => {
                let mut body = Vec::new();
                input.by_ref().take(length).read_to_end(&mut body)?;
                read_body(&body)
            }
            _ => unparsed(String::new(), "the header has no usable Content-Length"),
        };
        if deliver(message).is_none() {
            break;
        }
    }
    Ok(())
}

pub fn read_body(body: &[u8]) -> Incoming {
    classify(decode(body))
}

/// The lines up to an empty one.
fn read_header(input: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut header = Vec::new();
    loop {
        let start = header.len();
        if input.read_until(b'\n', &mut header)? == 0 {
            return Ok(None);
        }
        if header[start..].trim_ascii().is_empty() && !header.trim_ascii().is_empty() {
            return Ok(Some(String::from_utf8_lossy(&header).into_owned()));
        }
    }
}

/// Where the UTF-16 units for the two halves of a surrogate pair start and end.
const HIGH_HALVES: u16 = 0xD800;
const LOW_HALVES: u16 = 0xDC00;
const END_OF_HALVES: u16 = 0xE000;
const ESCAPE_LENGTH: usize = r"\u0000".len();

/// A body as JSON text. Half a surrogate pair, raw or escaped, becomes U+FFFD, which also takes
/// one column.
fn decode(mut body: &[u8]) -> String {
    let mut mended = Vec::with_capacity(body.len());
    while !body.is_empty() {
        let (length, is_half) = match (body, escaped_unit(body)) {
            (_, Some(HIGH_HALVES..LOW_HALVES))
                if let Some(LOW_HALVES..END_OF_HALVES) = escaped_unit(&body[ESCAPE_LENGTH..]) =>
            {
                (2 * ESCAPE_LENGTH, false)
            }
            (_, Some(HIGH_HALVES..END_OF_HALVES)) => (ESCAPE_LENGTH, true),
            // Half a pair, encoded as if it were a character.
            ([0xED, 0xA0..=0xBF, 0x80..=0xBF, ..], _) => (3, true),
            ([b'\\', b'\\', ..], _) => (2, false),
            _ => (1, false),
        };
        let (taken, rest) = body.split_at(length);
        mended.extend_from_slice(if is_half { "\u{FFFD}".as_bytes() } else { taken });
        body = rest;
    }
    String::from_utf8_lossy(&mended).into_owned()
}

fn escaped_unit(text: &[u8]) -> Option<u16> {
    let digits = text.strip_prefix(b"\\u")?.get(..4)?;
    u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
}

fn unparsed(text: String, reason: impl ToString) -> Incoming {
    let refusal = Some(Refusal(ErrorCode::ParseError, reason.to_string()));
    Incoming::Unreadable { text, id: Json::Null, refusal }
}

fn classify(text: String) -> Incoming {
    let mut message: Json = match serde_json::from_str(&text) {
        Ok(message) => message,
        Err(error) => return unparsed(text, error),
    };
    let is_response = ["result", "error"].iter().any(|key| message.get(key).is_some());
    let [id, method, params] =
        ["id", "method", "params"].map(|key| message.get_mut(key).map(Json::take));
    let params = params.unwrap_or_default();
    let is_id = |id: &Json| id.is_number() || id.is_string();
    match (id, method) {
        (None, Some(Json::String(method))) => Incoming::Notification { method, params },
        (Some(id), Some(Json::String(method))) if is_id(&id) => {
            Incoming::Request { id, method, params }
        }
        (_, None) if is_response => Incoming::Response,
        (id, _) => {
            let reason = "this is no request, notification or response".to_owned();
            let refusal = Some(Refusal(ErrorCode::InvalidRequest, reason));
            Incoming::Unreadable { text, id: id.filter(is_id).unwrap_or_default(), refusal }
        }
    }
}

pub fn response(id: &Json, answer: Answer) -> String {
    match answer {
        Ok(result) => format!(r#"{{"jsonrpc":"2.0","id":{id},"result":{result}}}"#),
        Err(Refusal(code, reason)) => {
            let error = json!({ "code": code as i32, "message": reason });
            json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string()
        }
    }
}

pub fn write(output: &mut dyn Write, bodies: Vec<String>) -> io::Result<()> {
    for body in bodies {
        write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    }
    output.flush()
}
