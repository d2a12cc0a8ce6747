//! Superinstructions: runs of instructions with one handler, which saves dispatch.
//!
//! Each is one line here and nothing else. It is made of the plain handlers, the bytecode does not
//! change, and every instruction keeps a handler of its own to be jumped to. What is hot becomes
//! native code, so only the runs that nearly every program has are here.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::dispatch::{Handler, HandlerFn, Superinstruction};
use super::handlers::*;

const MAX_LENGTH: usize = 5;

static TABLE: LazyLock<Table> = LazyLock::new(all);

fn all() -> Table {
    let mut all = Table::default();
    all.add::<(Load, Load)>();
    all.add::<(Load, Store)>();
    all.add::<(Push, Store)>();
    all.add::<(Check, Store)>();
    all.add::<(Load, JumpIf)>();
    all.with_right::<Load>();
    all.with_right::<Push>();

    all.sum::<Add>();
    all.sum::<Subtract>();
    all.operator::<Multiply>();
    all.add::<(Push, Div)>();
    all.add::<(Push, Mod)>();
    all.add::<(Push, Remainder)>();

    all.add::<(Load, Follow)>();
    all.add::<(Load, Index)>();
    all.add::<(Load, Load, Index)>();
    all.add::<(Address, Load, Index)>();
    all.access::<FetchByte, AssignByte>();
    all.access::<FetchSmall, AssignSmall>();
    all.access::<FetchLong, AssignLong>();
    all.access::<FetchWord, AssignWord>();
    all
}

impl Table {
    /// Comparisons with a variable or a number.
    fn with_right<Right: Handler>(&mut self) {
        self.add::<(Right, Compare, JumpIf)>();
        self.add::<(Load, Right, Compare, JumpIf)>();
    }

    fn operator<Operator: Handler>(&mut self) {
        self.add::<(Load, Operator)>();
        self.add::<(Push, Operator)>();
        self.add::<(Load, Load, Operator)>();
        self.add::<(Load, Push, Operator)>();
    }

    fn sum<Operator: Handler>(&mut self) {
        self.operator::<Operator>();
        self.add::<(Operator, Check, Store)>();
        self.add::<(Load, Push, Operator, Check)>();
        self.add::<(Load, Push, Operator, Check, Store)>();
        self.add::<(Load, Load, Operator, Check, Store)>();
    }

    fn access<Fetch: Handler, Assign: Handler>(&mut self) {
        self.reach::<Fetch>();
        self.reach::<Assign>();
    }

    /// The ways to find a variable, before fetching from it or assigning to it.
    fn reach<Access: Handler>(&mut self) {
        self.add::<(Load, Access)>();
        self.add::<(Address, Access)>();
        self.add::<(Index, Access)>();
        self.add::<(Load, Follow, Access)>();
        self.add::<(Load, Index, Access)>();
        self.add::<(Address, Load, Index, Access)>();
    }

    fn add<H: Superinstruction>(&mut self) {
        self.0.insert(key(H::OPCODES), H::run);
    }
}

#[derive(Default)]
struct Table(FxHashMap<u64, HandlerFn>);

fn key(opcodes: &[Opcode]) -> u64 {
    opcodes.iter().fold(1, |key, &opcode| key << 8 | opcode as u64)
}

/// A handler for each of some instructions, such that the fewest run from there to the end.
pub fn select(opcodes: &[Opcode]) -> Vec<HandlerFn> {
    let Table(table) = &*TABLE;
    let mut handlers: Vec<HandlerFn> = opcodes.iter().map(|opcode| opcode.handler()).collect();
    let mut fewest = vec![0u32; opcodes.len() + 1];
    for at in (0..opcodes.len()).rev() {
        fewest[at] = 1 + fewest[at + 1];
        for end in at + 2..=opcodes.len().min(at + MAX_LENGTH) {
            if fewest[end] < fewest[at]
                && let Some(&handler) = table.get(&key(&opcodes[at..end]))
            {
                (handlers[at], fewest[at]) = (handler, 1 + fewest[end]);
            }
        }
    }
    handlers
}
