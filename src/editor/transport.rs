//! Reads and writes the protocol's messages. `lsp-server` would drop those that editors really
//! send, such as one with half a surrogate pair, and cannot answer one that has no id.

use std::io::{self, BufRead};

use lsp_server::ErrorCode;
use serde_json::{Value as Json, json};

use crate::framing::{self, Frame};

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
    input: impl BufRead,
    mut deliver: impl FnMut(Incoming) -> Option<()>,
) -> io::Result<()> {
    framing::read_all(input, |frame| {
        deliver(match frame {
            Frame::Body(text) => classify(text),
            Frame::Skipped(text) => Incoming::Unreadable { text, id: Json::Null, refusal: None },
            Frame::NoLength => unparsed(String::new(), "the header has no usable Content-Length"),
        })
    })
}

pub fn read_body(body: &[u8]) -> Incoming {
    classify(framing::decode(body))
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
