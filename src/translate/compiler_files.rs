//! The two files that only P4 predeclares.

use super::{Added, Draft, build};
use crate::library::{Builtin, Global};
use crate::model::SymbolId;
use crate::syntax::ast::Block;

/// Declares and opens those that the program uses, and gives them.
pub fn declare_compiler_files(draft: &mut Draft, main: &mut Block) -> Vec<SymbolId> {
    let mut files = Vec::new();
    for (global, opener) in [(Global::Prd, Builtin::Reset), (Global::Prr, Builtin::Rewrite)] {
        if let Some(&file) = draft.model.globals.get(&global) {
            let (name, text) =
                (draft.refer(Added::Symbol(file)), draft.refer(Added::Predeclared("text")));
            main.declarations.push(build::variables(vec![name], build::named_type(text)));
            main.body.insert(0, draft.statement(opener, [build::name(name)]));
            files.push(file);
        }
    }
    files
}
