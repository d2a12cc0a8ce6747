//! Turns the bytes of a file into text, however an editor saved it.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How a file's characters were stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    pub charset: &'static encoding_rs::Encoding,
    pub byte_order_mark: bool,
}

impl Encoding {
    /// What a file is read as if it is not Unicode.
    pub const GUESSED: Encoding =
        Encoding { charset: &encoding_rs::WINDOWS_1252_INIT, byte_order_mark: false };

    /// Whether the file was not Unicode, so that its code page had to be guessed.
    pub fn is_guessed(self) -> bool {
        self.charset == WINDOWS_1252
    }
}

/// How a file's first line ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnd {
    Lf,
    CrLf,
    Cr,
}

#[derive(Debug)]
pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
    pub line_end: LineEnd,
    /// The bytes are not text in any encoding.
    pub is_binary: bool,
}

pub fn decode(bytes: &[u8]) -> Decoded {
    let (mut charset, mark_length) =
        encoding_rs::Encoding::for_bom(bytes).unwrap_or_else(|| (guess_charset(bytes), 0));
    let mut body = &bytes[mark_length..];
    if charset != UTF_8 && charset != WINDOWS_1252 && body.len() % 2 == 1 {
        body = body.strip_suffix(b"\x1a").unwrap_or(body);
    } else if charset == UTF_8 && std::str::from_utf8(body).is_err() {
        charset = WINDOWS_1252;
    }
    let (text, is_broken) = charset.decode_without_bom_handling(body);
    let line_end = match text.find(['\r', '\n']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => LineEnd::CrLf,
        Some(rest) if rest.starts_with('\r') => LineEnd::Cr,
        _ => LineEnd::Lf,
    };
    let text = without_end_mark(&text);
    Decoded {
        is_binary: is_broken || looks_binary(text),
        text: text.replace("\r\n", "\n").replace('\r', "\n"),
        encoding: Encoding { charset, byte_order_mark: mark_length > 0 },
        line_end,
    }
}

/// Text as a file with this encoding and these line ends would hold it.
pub fn encode(
    text: &str,
    Encoding { charset, byte_order_mark }: Encoding,
    line_end: LineEnd,
) -> Vec<u8> {
    let text = match line_end {
        LineEnd::Lf => text.to_owned(),
        LineEnd::CrLf => text.replace('\n', "\r\n"),
        LineEnd::Cr => text.replace('\n', "\r"),
    };
    let mark = if byte_order_mark { "\u{FEFF}" } else { "" };
    let units = mark.encode_utf16().chain(text.encode_utf16());
    match charset {
        _ if charset == UTF_16LE => units.flat_map(u16::to_le_bytes).collect(),
        _ if charset == UTF_16BE => units.flat_map(u16::to_be_bytes).collect(),
        _ => [mark.as_bytes(), &charset.encode(&text).0].concat(),
    }
}

/// The bytes that some text had in a file with a one-byte code page, whichever page that was.
pub fn code_page_bytes(text: &str) -> Vec<u8> {
    let byte_of = |letter: char| match WINDOWS_1252.encode(letter.encode_utf8(&mut [0; 4])) {
        (bytes, _, false) => bytes[0],
        // An editor has decoded the file by its real page. These bytes keep an alphabet in order.
        _ => letter as u8 | 0x80,
    };
    text.chars().map(byte_of).collect()
}

/// Source code is mostly ASCII, so UTF-16 without a mark has a zero in every other byte.
fn guess_charset(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    let sample = &bytes[..bytes.len().min(4096)];
    let mostly_zero_at = |side: usize| {
        let pairs = sample.chunks_exact(2);
        pairs.filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() * 4 > sample.len()
    };
    if mostly_zero_at(1) {
        UTF_16LE
    } else if mostly_zero_at(0) {
        UTF_16BE
    } else {
        UTF_8
    }
}

/// DOS and CP/M editors end a file with Ctrl-Z.
fn without_end_mark(text: &str) -> &str {
    let body = text.trim_end_matches(['\x1a', '\r', '\n']);
    text[body.len()..].find('\x1a').map_or(text, |mark| &text[..body.len() + mark])
}

fn looks_binary(text: &str) -> bool {
    let is_odd = |c: &char| c.is_ascii_control() && !c.is_whitespace();
    let odd = text.chars().take(4096).filter(is_odd).count();
    text.contains('\0') || (odd > 8 && odd * 16 > text.len().min(4096))
}
