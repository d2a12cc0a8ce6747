//! Calls the stub of a formula, and checks what it gives.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::isa::CallConv;

use super::Lowering;
use super::calls::signature;
use super::operand::{Address, Integer};
use crate::analysis::Interval;
use crate::bytecode::{CELL, FormulaId, Output, Term};
use crate::extended::Extended;
use crate::model::Scalar;

impl Lowering<'_> {
    /// The cells above the stack are only scratch, so this changes nothing.
    pub(super) fn formula(&mut self, id: FormulaId) {
        let Some((formula, stub)) = self.facts.stubs.get(id) else { return self.deoptimize() };
        for &(term, _) in formula.terms.iter().rev() {
            for _ in 0..term.cells() {
                let mut operand = self.pop();
                if term == Term::Unsigned {
                    let integer = self.integer(operand);
                    operand = self.require_within(integer, Interval::new(0, i64::MAX)).into();
                }
                self.store_operands(self.state.stack.len(), &[operand]);
            }
        }

        let cells = self.stack_address(self.state.stack.len());
        let mut signature = signature(1, CallConv::PreserveAll);
        signature.returns.clear();
        let signature = self.cursor.func.import_signature(signature);
        let (stub, argument) = (self.constant(stub as i64), self.pointer_to(cells));
        self.ins().call_indirect(signature, stub, &[argument]);

        self.take_result(cells, formula.output);
    }

    fn take_result(&mut self, cells: Address, output: Output) {
        match output {
            Output::Extended => {
                let high = self.get_integer(cells.plus(CELL as u64), Scalar::U16);
                let (value, special) = (self.value_of(high), Extended::INFINITY.cells()[1]);
                let exponent = self.ins().band_imm_u(value, special);
                self.fail_if_number(exponent, IntCC::Equal, special);
                let low = self.get(cells, Scalar::Word);
                self.state.stack.extend([low, high.into()]);
            }
            Output::Double | Output::Single => {
                let scalar = if output == Output::Double { Scalar::Double } else { Scalar::Single };
                let result = self.get(cells, scalar);
                let value = self.real(result).value;
                self.push_unchecked(value);
            }
            // The unit gives the least integer for a real that does not fit.
            Output::Integer(_) => {
                let whole = self.get_integer(cells, Scalar::Word);
                let whole = self.require_within(whole, Interval::new(i64::MIN + 1, i64::MAX));
                self.push(whole);
            }
            Output::Truth(relation) => {
                let [less, greater, unordered] =
                    [0, 1, 2].map(|at| self.get_integer(cells.plus(at), Scalar::U8));
                self.require_within(unordered, Interval::new(0, 0));
                self.state.stack.extend(
                    [greater, less]
                        .map(|flag| Integer { range: Interval::TRUTH, ..flag })
                        .map(super::Operand::from),
                );
                self.compare_integers(relation);
            }
        }
    }
}
