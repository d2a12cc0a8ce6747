//! Turns the bytes of a file into text, however an editor saved it.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use super::{CodePage, detect};

/// How a file's characters were stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    pub charset: Charset,
    pub byte_order_mark: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    /// UTF-8, or a page that the user has named.
    Known(CodePage),
    Guessed(CodePage),
    Utf16(&'static encoding_rs::Encoding),
}

impl Charset {
    /// The page of the file's strings, where they keep their bytes.
    pub fn code_page(self) -> CodePage {
        match self {
            Charset::Known(page) | Charset::Guessed(page) => page,
            Charset::Utf16(_) => CodePage::Utf8,
        }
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
    decode_in(None, bytes)
}

/// `page` is for a file that is not plainly Unicode. Without it the file's own word counts, or a guess.
pub fn decode_in(page: Option<CodePage>, bytes: &[u8]) -> Decoded {
    let (unicode, mark_length) =
        encoding_rs::Encoding::for_bom(bytes).unwrap_or_else(|| (guess_unicode(bytes), 0));
    let body = &bytes[mark_length..];
    let (charset, text, is_broken) = if unicode == UTF_8 {
        let charset = byte_charset(page.filter(|_| mark_length == 0), body);
        (charset, charset.code_page().decode(body), false)
    } else {
        let whole = body.strip_suffix(b"\x1a").filter(|_| body.len() % 2 == 1).unwrap_or(body);
        let (text, is_broken) = unicode.decode_without_bom_handling(whole);
        (Charset::Utf16(unicode), text, is_broken)
    };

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

fn byte_charset(page: Option<CodePage>, bytes: &[u8]) -> Charset {
    let is_utf8 = str::from_utf8(bytes).is_ok();
    match page.or_else(|| detect::declared(bytes)) {
        // Text in another page is next to never valid UTF-8, but a file is often saved anew as that.
        _ if is_utf8 && !bytes.is_ascii() => Charset::Known(CodePage::Utf8),
        Some(page) if is_utf8 || page.has_one_byte_letters() => Charset::Known(page),
        _ if is_utf8 => Charset::Known(CodePage::Utf8),
        _ => Charset::Guessed(detect::guess(bytes)),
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
        Charset::Utf16(order) if order == UTF_16LE => units.flat_map(u16::to_le_bytes).collect(),
        Charset::Utf16(_) => units.flat_map(u16::to_be_bytes).collect(),
        Charset::Known(page) | Charset::Guessed(page) => {
            [mark.as_bytes(), &page.encode(&text)].concat()
        }
    }
}

/// A guess about a file looks at no more of it than this.
const SAMPLE_LENGTH: usize = 4096;

/// Source code is mostly ASCII, so UTF-16 without a mark has a zero in every other byte.
fn guess_unicode(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    let sample = &bytes[..bytes.len().min(SAMPLE_LENGTH)];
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
    // Text may hold a few control characters, or one in so many characters.
    const FEW: usize = 8;
    const RARITY: usize = 16;
    let is_odd = |c: &char| c.is_ascii_control() && !c.is_whitespace();
    let odd = text.chars().take(SAMPLE_LENGTH).filter(is_odd).count();
    text.contains('\0') || (odd > FEW && odd * RARITY > text.len().min(SAMPLE_LENGTH))
}
