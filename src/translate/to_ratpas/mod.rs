//! Rewrites a Pascal program until Ratpas means the same by it.
//! Begin with `rewrite`. ISO Pascal needs next to nothing, and Free Pascal the passes in `fpc`.

mod fpc;
mod obstacles;

use super::compiler_files::declare_compiler_files;
use super::{Context, flatten};
use crate::syntax::ast::Block;

/// Gives the main block. What stands in the way is left in the messages.
pub fn rewrite(cx: &mut Context) -> Block {
    let mut main = with_units(flatten::copy(cx));
    cx.messages = obstacles::find(cx.model, cx.sources);
    if cx.is_fpc() {
        fpc::adapt(cx, &mut main);
    } else {
        declare_compiler_files(cx, &mut main);
    }
    main
}

/// The main block, after the declarations and the statements of the units that it uses.
fn with_units(mut blocks: Vec<Block>) -> Block {
    let mut main = blocks.remove(0);
    for unit in blocks.into_iter().rev() {
        main.declarations.splice(..0, unit.declarations);
        main.body.splice(..0, unit.body);
    }
    main
}
