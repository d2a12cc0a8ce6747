//! The files that a translated program gets from outside.

use crate::model::SymbolId;
use crate::syntax::Syntax;
use crate::syntax::ast::Block;
use crate::translate::{Context, declare_compiler_files};

/// Those of the heading, then those that are asked for.
pub fn find(
    cx: &mut Context,
    syntax: &Syntax,
    asked: &[SymbolId],
    main: &mut Block,
) -> Vec<SymbolId> {
    let listed = syntax.units[0].heading.iter().flat_map(|heading| &heading.parameters);
    let mut files: Vec<SymbolId> = listed.filter_map(|name| cx.symbol(name)).collect();
    files.extend(declare_compiler_files(cx, main));
    let mut seen = vec![SymbolId::INPUT, SymbolId::OUTPUT];
    for &file in files.iter().chain(asked) {
        if !seen.contains(&file) {
            seen.push(file);
        }
    }
    seen.split_off(2)
}
