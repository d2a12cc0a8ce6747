//! The order of a Pascal block's sections (ISO 6.2.1).

use crate::diagnostic::{Diagnostic, codes};
use crate::source::{SourceFile, Span};
use crate::syntax::ast::Unit;

const ORDER: [&str; 4] = ["label", "const", "type", "var"];

/// The first section in each block that is repeated or comes too late.
pub fn misplaced_sections(unit: &Unit, file: &SourceFile) -> Vec<Diagnostic> {
    let word = |span: Span| file.text[file.range(span)].to_ascii_lowercase();
    let rank =
        |span: Span| ORDER.iter().position(|section| *section == word(span)).unwrap_or(ORDER.len());
    let blocks = unit
        .block
        .all_blocks()
        .filter(|block| !unit.repairs.iter().any(|&repair| block.span.contains(repair)));
    let misplaced = blocks.filter_map(|block| {
        let pair = block.section_words.windows(2).find(|pair| rank(pair[1]) < ORDER.len() && rank(pair[1]) <= rank(pair[0]))?;
        let (earlier, later) = (word(pair[0]), word(pair[1]));
        let what = if earlier == later { format!("a second `{later}` section") } else { format!("a `{later}` section after `{earlier}`") };
        let text = format!("{what} is a Turbo or Free Pascal extension, outside ISO 7185");
        let diagnostic = Diagnostic::new(codes::NOT_ISO, pair[1], text).related(pair[0], "this comes before it");
        Some(diagnostic.help("a block has `label`, `const`, `type` and `var` once each, in that order, and then its routines"))
    });
    misplaced.collect()
}
