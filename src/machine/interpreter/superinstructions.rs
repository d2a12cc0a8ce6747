//! Superinstructions: runs of instructions with one handler, which saves dispatch.
//!
//! Each is one entry here and nothing else. It is made of the plain handlers, the bytecode does not
//! change, and every instruction keeps a handler of its own to be jumped to. What is hot becomes
//! native code where there is any, so only the runs that many programs have are here.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::chaining::{SUPERINSTRUCTIONS, Selected};
use super::handlers::Opcode;

const MAX_LENGTH: usize = 5;

/// Hands the list to another macro, after any entries of that one's own.
macro_rules! with_superinstructions {
    ($user:ident $($own:tt)*) => {
        $user! {
            $($own)*
            (Load Load) (Load Push) (Address Load) (Address Push) (Address Load Push)
            (Load Store) (Push Store) (Check Store) (Store Load) (Store Store) (Push Push Store Store)

            // Conditions.
            (Load JumpIf) (Compare JumpIf) (CompareReal JumpIf) (Load Push And JumpIf)
            (Load Compare JumpIf) (Load Load Compare JumpIf)
            (Push Compare JumpIf) (Load Push Compare JumpIf)
            (FetchLong Compare JumpIf) (FetchLong Load Compare JumpIf) (FetchLong Push Compare JumpIf)
            (Index FetchByte JumpIf) (Address Load Index FetchByte JumpIf)
            (CheckPointer Push Compare JumpIf) (Load Address InSet JumpIf)

            // The ends of loops, and calls.
            (Store ForNext) (Check Store ForNext) (Store Jump)
            (Load Index AssignByte ForNext) (Load Index AssignLong ForNext)
            (Load Call) (Load Push Add Check Call) (Load Push Subtract Check Call)
            (Load ReturnValue) (Add Check ReturnValue)

            // Integers.
            (Load Add) (Push Add) (Load Load Add) (Load Push Add)
            (Load Subtract) (Push Subtract) (Load Load Subtract) (Load Push Subtract)
            (Load Multiply) (Push Multiply) (Load Load Multiply) (Load Push Multiply)
            (Add Check Store) (Load Push Add Check)
            (Subtract Check Store) (Load Push Subtract Check)
            (Load Push Add Check Store) (Load Load Add Check Store)
            (Load Push Subtract Check Store) (Load Load Subtract Check Store)
            (Add Check) (Add Store) (Load Push Add Store) (Load Load Add Store) (Push Add Check Store)
            (Multiply Add) (Push Load Multiply) (Load Push Multiply Push Add) (Push And)
            (Push Div) (Push Div Store) (Load Push Div) (Load Push Div Store)
            (Push Mod) (Push Mod Store) (Load Push Mod)
            (Push Remainder) (Push Remainder Store) (Load Push Remainder)

            // Reals.
            (Load MultiplyReal) (Load Load MultiplyReal) (Load FetchWord MultiplyReal)
            (MultiplyReal AddReal) (MultiplyReal SubtractReal) (FetchWord MultiplyReal AddReal Store)
            (AddReal Store) (SubtractReal Store) (MultiplyReal Store)

            // The ways to find a variable, and then to fetch from it or assign to it.
            (Load Follow) (Load Index) (Load Load Index) (Address Load Index)
            (Address Load Push Add Index) (Address Load Push Subtract Index)
            (Address Load Load Add Index) (Address Load Load Subtract Index)
            (Address Load Index Load Index) (Load Load Index Load Index)
            (Push Address Load Index AssignByte) (Load FetchLong Load FetchLong) (Add Check Load AssignLong)
            (Load FetchByte) (Address FetchByte) (Index FetchByte) (Load Index FetchByte)
            (Load FetchSmall) (Address FetchSmall) (Index FetchSmall) (Load Index FetchSmall)
            (Load FetchLong) (Address FetchLong) (Index FetchLong) (Load Index FetchLong)
            (Load FetchWord) (Address FetchWord) (Index FetchWord) (Load Index FetchWord)
            (Load AssignByte) (Address AssignByte) (Index AssignByte) (Load Index AssignByte)
            (Load AssignSmall) (Address AssignSmall) (Index AssignSmall) (Load Index AssignSmall)
            (Load AssignLong) (Address AssignLong) (Index AssignLong) (Load Index AssignLong)
            (Load AssignWord) (Address AssignWord) (Index AssignWord) (Load Index AssignWord)
            (Load Follow FetchByte) (Address Load Index FetchByte)
            (Load Follow FetchSmall) (Address Load Index FetchSmall)
            (Load Follow FetchLong) (Address Load Index FetchLong)
            (Load Follow FetchWord) (Address Load Index FetchWord)
            (Load Follow AssignByte) (Address Load Index AssignByte)
            (Load Follow AssignSmall) (Address Load Index AssignSmall)
            (Load Follow AssignLong) (Address Load Index AssignLong)
            (Load Follow AssignWord) (Address Load Index AssignWord)

            // Strings, dynamic arrays and open arrays.
            (Address FetchWord Load IndexRefCounted) (Load FetchWord Load IndexRefCounted)
            (FetchWord Load IndexRefCounted) (Address FetchWord Length) (Load Load IndexOpen)
            (FetchWord Load IndexRefCounted FetchLong) (FetchWord Load IndexRefCounted AssignLong)
            (Address Load IndexShort FetchCharacter) (Address TextOfShort)

            // Under the debugger: the start of a statement, and the two ends of a call.
            (Observe Load) (Observe Push) (Observe Address) (Observe Load Push) (Observe Load Load)
            (Observe Call) (Observe Return) (Observe Load ReturnValue)
            (Observe Load Push Compare JumpIf) (Observe Load Load Compare JumpIf) (Observe ForNext)
            (ObserveCall Observe) (ObserveCall UndefineOne Observe)
        }
    };
}
pub(super) use with_superinstructions;

static TABLE: LazyLock<FxHashMap<u64, Selected>> = LazyLock::new(|| {
    SUPERINSTRUCTIONS.iter().map(|&(opcodes, selected)| (key(opcodes), selected)).collect()
});

fn key(opcodes: &[Opcode]) -> u64 {
    opcodes.iter().fold(1, |key, &opcode| key << 8 | opcode as u64)
}

/// For each of some instructions, any superinstruction to start there, such that the fewest
/// handlers run from there to the end.
pub fn select(opcodes: &[Opcode]) -> Vec<Option<Selected>> {
    let mut selected = vec![None; opcodes.len()];
    let mut fewest = vec![u32::MAX; opcodes.len()];
    fewest.push(0);
    for at in (0..opcodes.len()).rev() {
        for end in at + 1..=opcodes.len().min(at + MAX_LENGTH) {
            let found = TABLE.get(&key(&opcodes[at..end])).copied();
            if 1 + fewest[end] < fewest[at] && (found.is_some() || end == at + 1) {
                (selected[at], fewest[at]) = (found, 1 + fewest[end]);
            }
        }
    }
    selected
}
