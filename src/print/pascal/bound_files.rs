//! The files that a translated program gets from outside.

use crate::model::SymbolId;
use crate::syntax::Syntax;
use crate::syntax::ast::Block;
use crate::translate::{Draft, declare_compiler_files};

/// Those of the heading, then those that are asked for.
pub fn find(
    draft: &mut Draft,
    syntax: &Syntax,
    asked: &[SymbolId],
    main: &mut Block,
) -> Vec<SymbolId> {
    let listed = syntax.units[0].heading.iter().flat_map(|heading| &heading.parameters);
    let mut files: Vec<SymbolId> = listed.filter_map(|name| draft.symbol(name)).collect();
    files.extend(declare_compiler_files(draft, main));
    let mut seen = vec![SymbolId::INPUT, SymbolId::OUTPUT];
    for &file in files.iter().chain(asked) {
        if !seen.contains(&file) {
            seen.push(file);
        }
    }
    seen.split_off(2)
}
