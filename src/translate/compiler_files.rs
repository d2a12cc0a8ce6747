//! The two files that only P4 predeclares.

use super::{Added, Context, build};
use crate::library::{Builtin, Global};
use crate::model::SymbolId;
use crate::syntax::ast::Block;

/// Declares and opens the ones among `prd` and `prr` that the program uses, and gives them.
pub fn declare_compiler_files(cx: &mut Context, main: &mut Block) -> Vec<SymbolId> {
    let mut files = Vec::new();
    for (global, opener) in [(Global::Prd, Builtin::Reset), (Global::Prr, Builtin::Rewrite)] {
        if let Some(&file) = cx.model.globals.get(&global) {
            let (name, text) = (cx.refer(Added::Symbol(file)), cx.predeclared("text"));
            main.declarations.push(build::variables(vec![name], build::named_type(text)));
            main.body.insert(0, cx.statement(opener, [build::name(name)]));
            files.push(file);
        }
    }
    files
}
