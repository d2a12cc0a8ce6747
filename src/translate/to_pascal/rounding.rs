//! Writing reals. Free Pascal rounds up a value that is only nearly a tie, such as `3 * 0.15`, and
//! gives a zero its minus sign.

use super::Target;
use crate::syntax::ast::{Argument, Designator, Expr};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Context, build};

/// The width in which a real has 16 digits, which is one more than the helpers can round.
const WIDTH_OF_16_DIGITS: i128 = 23;
/// With so many places, a value below 1000 can have 16 digits.
const MANY_PLACES: i128 = 13;

pub struct Rounding<'r, 'a> {
    pub cx: &'r mut Context<'a>,
    pub target: Target,
}

/// The items of a call that are reals written as text.
pub fn written_reals<'c>(cx: &Context, call: &'c Designator) -> impl Iterator<Item = &'c Argument> {
    call.arguments().iter().filter(move |item| cx.writes_text(call) && cx.is_real(&item.value))
}

impl VisitorMut for Rounding<'_, '_> {
    fn designator(&mut self, call: &mut Designator) {
        if !self.cx.writes_text(call) {
            return walk_mut::designator(self, call);
        }
        for Argument { value, format } in call.arguments_mut().into_iter().flatten() {
            if self.cx.is_real(value) {
                self.round(value, format);
            }
        }
    }
}

impl Rounding<'_, '_> {
    fn round(&mut self, value: &mut Expr, format: &[Expr]) {
        let last = format.last().and_then(|last| self.cx.ordinal(last));
        if let (1, Some(WIDTH_OF_16_DIGITS)) | (2, Some(MANY_PLACES..)) = (format.len(), last) {
            let text = "Free Pascal may round the 16th digit of this real otherwise";
            self.cx.warn(value.span, text, "write at most 15 digits");
        }

        let helper = match (format, self.target) {
            // There `Floating` writes all the digits, and drops the sign of a zero.
            ([], Target::Fpc) => return,
            ([], Target::Iso) => "AsReal",
            ([_width], _) => "ToWidth",
            _ => "ToPlaces",
        };
        let operands = [build::take(value)].into_iter().chain(format.last().cloned());
        value.kind = self.cx.standard_helper(helper, operands).kind;
    }
}

impl Context<'_> {
    /// In ISO Pascal a helper stands after the program's variables, which must not hide its names.
    pub(super) fn standard_helper(
        &mut self,
        name: &'static str,
        values: impl IntoIterator<Item = Expr>,
    ) -> Expr {
        for needed in ["real", "integer", "abs"] {
            self.predeclared(needed);
        }
        self.helper(name, values)
    }
}
