//! What each word, number, string and comment is, as the protocol's semantic tokens.

use lsp_types::{SemanticToken, SemanticTokens, SemanticTokensLegend};
use rustc_hash::FxHashMap;
use strum::VariantNames;

use super::view::View;
use crate::model::{SymbolId, SymbolKind};
use crate::syntax::comments::is_directive;
use crate::syntax::tokens::{Token, TokenKind, is_reserved, tokens};

/// Named as in the protocol.
#[derive(Clone, Copy, VariantNames)]
#[strum(serialize_all = "camelCase")]
enum TokenType {
    Keyword,
    Number,
    String,
    Comment,
    Macro,
    Type,
    Function,
    Namespace,
}

pub fn legend() -> SemanticTokensLegend {
    let token_types = TokenType::VARIANTS.iter().map(|&name| name.into()).collect();
    SemanticTokensLegend { token_types, token_modifiers: Vec::new() }
}

pub fn highlight(view: View) -> SemanticTokens {
    let (file, mut data) = (view.file(), Vec::new());
    let names = view.occurrences().filter(|&(span, _)| view.is_here(span));
    let symbols: FxHashMap<u32, SymbolId> = names.map(|(span, id)| (span.start, id)).collect();
    let columns = |text: &str| text.encode_utf16().count() as u32;

    // Each place is counted from the start of the token before, so a long line is read only once.
    let (mut last_start, mut mark) = (0, view.range(file.span(0..0)).start.character);
    for token in tokens(&file.text, view.notation()) {
        let Some(kind) = classify(view, token, &symbols) else { continue };
        let mut start = token.start as usize;
        // Few clients take a token of several lines.
        for line in file.text[token.range()].split('\n') {
            let gap = &file.text[last_start..start];
            if !line.is_empty() {
                let before = gap.rsplit_once('\n').map(|(_, indent)| columns(indent));
                data.push(SemanticToken {
                    delta_line: gap.matches('\n').count() as u32,
                    delta_start: before.unwrap_or_else(|| columns(gap) + mark),
                    length: columns(line),
                    token_type: kind as u32,
                    token_modifiers_bitset: 0,
                });
                (last_start, mark) = (start, 0);
            }
            start += line.len() + 1;
        }
    }
    SemanticTokens { result_id: None, data }
}

/// Variables, constants and fields keep the plain colour.
fn classify(view: View, token: Token, symbols: &FxHashMap<u32, SymbolId>) -> Option<TokenType> {
    let text = &view.file().text[token.range()];
    Some(match token.kind {
        TokenKind::Number => TokenType::Number,
        TokenKind::Text | TokenKind::UnclosedText => TokenType::String,
        TokenKind::Comment if is_directive(text) => TokenType::Macro,
        TokenKind::Comment | TokenKind::UnclosedComment => TokenType::Comment,
        TokenKind::Punctuation => return None,
        TokenKind::Word if is_reserved(text, view.notation()) => TokenType::Keyword,
        TokenKind::Word => match view.analysis.model.symbols[*symbols.get(&token.start)?].kind {
            SymbolKind::Type => TokenType::Type,
            SymbolKind::Import(_) => TokenType::Namespace,
            SymbolKind::Routine(_) | SymbolKind::Formal { .. } | SymbolKind::Builtin(_) => {
                TokenType::Function
            }
            SymbolKind::Constant(_)
            | SymbolKind::Variable(_)
            | SymbolKind::Field(_)
            | SymbolKind::Unknown => return None,
        },
    })
}
