//! The calls in progress. An *activation* is a call with a frame of its own. An inlined call has
//! its variables in the frame of one.

use super::Interpreter;
use crate::bytecode::{CELL, Op, Site};
use crate::model::RoutineId;
use crate::source::Span;

/// A call as the source has it, whether or not it was inlined.
#[derive(Clone, Copy)]
pub struct Frame {
    pub routine: RoutineId,
    /// The source that the call is running.
    pub at: Span,
    pub address: usize,
}

impl Interpreter<'_> {
    /// How many activations there are, the main program counted.
    pub fn depth(&self) -> usize {
        if self.sp == 0 { 0 } else { self.calls.len() + 1 }
    }

    /// The position of the current instruction at a depth. The main program is at 0.
    pub(super) fn position_at(&self, depth: usize) -> usize {
        self.calls.get(depth).map_or(self.position, |callee| self.position_of(callee.return_to) - 1)
    }

    fn op_at(&self, depth: usize) -> (RoutineId, &Op) {
        self.linked.origin(self.position_at(depth))
    }

    pub fn activation(&self, depth: usize) -> Frame {
        let (routine, op) = self.op_at(depth);
        let frame = depth.checked_sub(1).map_or(self.display[0], |caller| self.calls[caller].frame);
        Frame {
            routine,
            at: self.linked.bytecode.sites[op.site].span,
            address: self.address(frame),
        }
    }

    /// The calls that are in progress in one activation, innermost first. The last is its own.
    pub fn frames_at(&self, depth: usize) -> impl Iterator<Item = Frame> {
        let (inlined, own) = (&self.linked.bytecode.inlined, self.activation(depth));
        let innermost = (self.op_at(depth).1.inlined, own.at);
        let outward = std::iter::successors(Some(innermost), |&(call, _)| {
            call.map(|call| (inlined[call].outer, inlined[call].call))
        });
        outward.map(move |(call, at)| match call.map(|call| inlined[call]) {
            Some(call) => Frame {
                routine: call.routine,
                at,
                address: own.address + call.base as usize * CELL,
            },
            None => Frame { at, ..own },
        })
    }

    /// The site of the instruction that is about to run, or that has failed.
    pub fn site(&self) -> Site {
        let site = self.failed_term.unwrap_or(self.linked.origin(self.position).1.site);
        self.linked.bytecode.sites[site]
    }

    /// The display as it was while the activation at a depth was the innermost.
    pub fn display_at(&self, depth: usize) -> Vec<*mut i64> {
        let (levels, suspended) = (self.linked.levels, &self.control.suspended);
        let (mut display, mut closure_calls) = (self.display[..levels].to_vec(), suspended.len());
        for caller in (depth..self.calls.len()).rev() {
            let level = self.linked.entries[self.op_at(caller + 1).0].level;
            display[usize::from(level)] = self.calls[caller].saved;
            if let Ok((&(calls, _), before)) = suspended.get(closure_calls.wrapping_sub(1), levels)
                && calls == caller
            {
                display.copy_from_slice(before);
                closure_calls -= 1;
            }
        }
        display
    }

    /// The address of the frame that the display shows at a level.
    pub fn display(&self, level: u16) -> usize {
        self.address(self.display[usize::from(level)])
    }
}
