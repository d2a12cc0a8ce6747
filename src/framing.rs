//! JSON texts on a stream, each after a `Content-Length` header, as the protocols of editors have them.

use std::io::{self, BufRead, Read, Write};

/// Far more than any source that could be checked.
const MAX_BODY_BYTES: u64 = 1 << 28;
const LENGTH_HEADER: &str = "content-length:";

pub enum Frame {
    Body(String),
    /// What stood before a header, such as the rest of a body whose length was wrong.
    Skipped(String),
    /// A header with no usable length.
    NoLength,
}

/// Hands over each frame until the stream ends, or `deliver` gives nothing.
pub fn read_all(
    mut input: impl BufRead,
    mut deliver: impl FnMut(Frame) -> Option<()>,
) -> io::Result<()> {
    while let Some(header) = read_header(&mut input)? {
        let at = header.to_ascii_lowercase().rfind(LENGTH_HEADER);
        let (skipped, field) = header.split_at(at.unwrap_or(header.len()));
        if !skipped.is_empty() {
            deliver(Frame::Skipped(skipped.into()));
        }

        let value = field.get(LENGTH_HEADER.len()..).and_then(|rest| rest.lines().next());
        let frame = match value.and_then(|value| value.trim().parse().ok()) {
            Some(length @ ..=MAX_BODY_BYTES) => {
                let mut body = Vec::new();
                input.by_ref().take(length).read_to_end(&mut body)?;
                Frame::Body(decode(&body))
            }
            _ => Frame::NoLength,
        };
        if deliver(frame).is_none() {
            break;
        }
    }
    Ok(())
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
pub fn decode(mut body: &[u8]) -> String {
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

pub fn write(output: &mut dyn Write, bodies: impl IntoIterator<Item = String>) -> io::Result<()> {
    for body in bodies {
        output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
    }
    output.flush()
}
