//! The operand stack, as a handler sees it.
//!
//! Between handlers the top is in a register and the rest is in memory below `sp`. Within one, the
//! values that it pushes wait in `under`. How many do is known at each point when the handler is
//! compiled, so a superinstruction passes values along in registers.
//!
//! Every unsafe method requires that the verifier has allowed for its use of the stack.

#[derive(Clone, Copy)]
pub struct Stack {
    /// Where the deepest value that is not in memory belongs.
    pub sp: *mut i64,
    pub top: i64,
    /// The values just under the top, the nearest first.
    under: [i64; 2],
    waiting: usize,
}

#[expect(unsafe_op_in_unsafe_fn, reason = "each body is one step under the module's contract")]
impl Stack {
    #[inline(always)]
    pub fn new(sp: *mut i64, top: i64) -> Stack {
        Stack { sp, top, under: [0; 2], waiting: 0 }
    }

    #[inline(always)]
    pub unsafe fn push(&mut self, value: i64) {
        if self.waiting == 2 {
            self.spill(self.under[1]);
        }
        (self.under, self.top) = ([self.top, self.under[0]], value);
        self.waiting += 1;
    }

    #[inline(always)]
    pub unsafe fn pop(&mut self) -> i64 {
        let value = self.top;
        if self.waiting == 0 {
            self.sp = self.sp.sub(1);
            self.top = *self.sp;
        } else {
            (self.top, self.under[0]) = (self.under[0], self.under[1]);
            self.waiting -= 1;
        }
        value
    }

    /// Pops the top two cells, the deeper one first.
    #[inline(always)]
    pub unsafe fn pop_two(&mut self) -> (i64, i64) {
        let right = self.pop();
        (self.pop(), right)
    }

    /// Replaces the top two cells by a result.
    #[inline(always)]
    pub unsafe fn combine<E>(
        &mut self,
        operation: impl FnOnce(i64, i64) -> Result<i64, E>,
    ) -> Result<(), E> {
        let right = self.pop();
        self.top = operation(self.top, right)?;
        Ok(())
    }

    /// The same, by an operation that cannot fail.
    #[inline(always)]
    pub unsafe fn merge(&mut self, operation: impl FnOnce(i64, i64) -> i64) {
        let right = self.pop();
        self.top = operation(self.top, right);
    }

    /// Puts all but the top in memory, and gives `sp` and the top.
    #[inline(always)]
    pub unsafe fn settle(mut self) -> (*mut i64, i64) {
        if self.waiting == 2 {
            self.spill(self.under[1]);
        }
        if self.waiting == 1 {
            self.spill(self.under[0]);
        }
        (self.sp, self.top)
    }

    /// Puts everything in memory, and gives the first free cell.
    #[inline(always)]
    pub unsafe fn save(self) -> *mut i64 {
        let (sp, top) = self.settle();
        *sp = top;
        sp.add(1)
    }

    #[inline(always)]
    unsafe fn spill(&mut self, deepest: i64) {
        *self.sp = deepest;
        self.sp = self.sp.add(1);
        self.waiting -= 1;
    }
}
