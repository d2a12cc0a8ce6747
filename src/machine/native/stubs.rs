//! Machine code for formulas. Cranelift knows nothing of the x87 unit, so each formula becomes a
//! small function of its own, which leaves every other register as it was.
//!
//! A stub finds its operands in the cells at `rdi`, and puts its result there. It checks nothing:
//! what goes wrong shows as a result that is infinite or no number.

use memmap2::Mmap;

use super::backend::executable;
use crate::bytecode::{CELL, Formula, FormulaId, Output, Rounding, Term};
use crate::model::Table;

/// The unit has eight registers, and `EXPOSE` needs one.
const MAX_DEPTH: usize = 7;

/// `fld st0; fsub st0, st0; faddp`, which makes an infinite value no number. A division or a
/// comparison would hide it otherwise.
const EXPOSE: &[u8] = &[0xD9, 0xC0, 0xD8, 0xE0, 0xDE, 0xC1];
/// `fxch`
const EXCHANGE: &[u8] = &[0xD9, 0xC9];
/// `fucomip; fstp st0; seta [rdi]; setb [rdi + 1]; setp [rdi + 2]`, which gives a byte each for
/// less, greater and unordered.
const COMPARE: &[u8] =
    &[0xDF, 0xE9, 0xDD, 0xD8, 0x0F, 0x97, 0x07, 0x0F, 0x92, 0x47, 0x01, 0x0F, 0x9A, 0x47, 0x02];
const RETURN: u8 = 0xC3;

pub struct Stubs {
    /// Each formula, with where its code starts unless it is too deep.
    formulas: Table<FormulaId, (Formula, Option<usize>)>,
    mapping: Option<Mmap>,
}

impl Stubs {
    pub fn of(formulas: &Table<FormulaId, Formula>) -> Stubs {
        let mut code = Vec::new();
        let formulas = formulas.map(|formula| {
            let start = code.len();
            (formula.clone(), assemble(formula, &mut code).map(|()| start))
        });
        Stubs { formulas, mapping: if code.is_empty() { None } else { executable(&code, 0) } }
    }

    /// A formula and the address of its stub.
    pub fn get(&self, id: FormulaId) -> Option<(&Formula, usize)> {
        let (formula, start) = &self.formulas[id];
        Some((formula, self.mapping.as_ref()?[(*start)?..].as_ptr().expose_provenance()))
    }
}

fn assemble(formula: &Formula, code: &mut Vec<u8>) -> Option<()> {
    // For each value in the unit, whether an operator has made it.
    let (mut is_made, mut offset) = (Vec::new(), 0);
    for &(term, _) in &formula.terms {
        let (operands, bytes) = encoding(term);
        if term == Term::Divide && is_made.last() == Some(&true) {
            code.extend(EXPOSE);
        }
        code.extend(bytes);
        if operands == 0 {
            code.extend(i32::try_from(offset).ok()?.to_le_bytes());
            offset += term.cells() as usize * CELL;
        }
        is_made.truncate(is_made.len() - operands);
        is_made.push(operands > 0);
        (is_made.len() <= MAX_DEPTH).then_some(())?;
    }

    match formula.output {
        Output::Extended => code.extend([0xDB, 0x3F]), // fstp tbyte [rdi]
        Output::Double => code.extend([0xDD, 0x1F]),   // fstp qword [rdi]
        Output::Single => code.extend([0xD9, 0x1F]),   // fstp dword [rdi]
        Output::Integer(Rounding::TowardsZero) => {
            is_x86_feature_detected!("sse3").then_some(())?;
            code.extend([0xDD, 0x0F]) // fisttp qword [rdi]
        }
        Output::Integer(_) => code.extend([0xDF, 0x3F]), // fistp qword [rdi]
        Output::Truth(_) => {
            if is_made[0] {
                code.extend([EXCHANGE, EXPOSE, EXCHANGE].concat());
            }
            if is_made[1] {
                code.extend(EXPOSE);
            }
            code.extend(COMPARE);
        }
    }
    code.push(RETURN);
    Some(())
}

/// How many values a term takes from the unit, and its instruction. An offset follows a load.
fn encoding(term: Term) -> (usize, [u8; 2]) {
    match term {
        Term::Integer | Term::Unsigned => (0, [0xDF, 0xAF]), // fild qword [rdi + offset]
        Term::Double => (0, [0xDD, 0x87]),                   // fld qword [rdi + offset]
        Term::Extended => (0, [0xDB, 0xAF]),                 // fld tbyte [rdi + offset]
        Term::Add => (2, [0xDE, 0xC1]),                      // faddp
        Term::Subtract => (2, [0xDE, 0xE9]),                 // fsubp
        Term::Multiply => (2, [0xDE, 0xC9]),                 // fmulp
        Term::Divide => (2, [0xDE, 0xF9]),                   // fdivp
        Term::Negate => (1, [0xD9, 0xE0]),                   // fchs
        Term::Abs => (1, [0xD9, 0xE1]),                      // fabs
        Term::Square => (1, [0xD8, 0xC8]),                   // fmul st0, st0
        Term::SquareRoot => (1, [0xD9, 0xFA]),               // fsqrt
    }
}
