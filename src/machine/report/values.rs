//! Messages about a value that is missing or out of range.

use super::Reporter;
use crate::bytecode::{Bounds, Destination, Subject};
use crate::diagnostic::{Diagnostic, codes};
use crate::library::Builtin;
use crate::limits::MAXINT;
use crate::machine::values::sets::WIDEST_SPREAD;
use crate::model::{Role, TypeId};

impl Reporter<'_> {
    pub(super) fn undefined(&self) -> Diagnostic {
        let name = match self.site.subject {
            Subject::Result(routine) => {
                let function = self.model.routine_name(routine);
                let diagnostic = self.error(
                    codes::NO_RESULT,
                    format!("the function `{function}` ends without a result"),
                );
                return diagnostic.help(format!("assign to `{function}` on every way through it"));
            }
            Subject::Fit { destination: Destination::Variable(whole), .. }
            | Subject::Index { array: whole, .. } => self.quote(whole),
            Subject::Value(ty) if self.names_array_of(ty) => {
                format!("an element of {}", self.whole())
            }
            _ => self.whole(),
        };

        let note = match self.site.subject {
            Subject::Value(ty) if self.model.is_pointer(ty) => {
                "a pointer starts with no value, not with nil; `new` or an assignment gives it one"
            }
            _ if self.model.dialect.zeroed_globals => {
                "only global variables start at zero; any other holds rubbish until it is given a value"
            }
            _ => "a variable starts with no value, and a `for` variable has none after its loop",
        };
        self.error(codes::UNDEFINED, format!("{name} is used, but it has no value")).note(note)
    }

    /// `sort` and `for ... in` fetch elements at the name of their array.
    fn names_array_of(&self, element: TypeId) -> bool {
        let mut named = self.model.uses.iter().filter(|used| used.span == self.site.span);
        named.any(|used| self.model.element(self.model.symbols[used.symbol].ty) == Some(element))
    }

    pub(super) fn undefined_part(&self, operand: u8, position: u32) -> Diagnostic {
        let (array, part) = match self.site.subject {
            Subject::Pair(left, right) => (if operand == 0 { left } else { right }, "character"),
            Subject::Item { value, .. } => (value, "character"),
            Subject::Transfer { source, .. } => (source, "element"),
            _ => (self.site.span, "part"),
        };
        let (name, number) = (self.quote(array), position + 1);
        let text = format!("{name} is used, but its {part} number {number} has no value");
        let diagnostic = Diagnostic::new(codes::UNDEFINED, array, text);
        if part == "character" {
            diagnostic.help("fill the rest of a string with spaces")
        } else {
            diagnostic
        }
    }

    /// `` `x` is 4 ``, or just `4` if that is what the source says.
    fn is(&self, shown: &str) -> String {
        let whole = self.whole();
        if whole == format!("`{shown}`") {
            format!("{shown} is")
        } else {
            format!("{whole} is {shown},")
        }
    }

    pub(super) fn out_of_range(&self, value: i64, bounds: Bounds) -> Diagnostic {
        let (model, whole) = (self.model, self.whole());
        let range = |ty| model.describe_range(ty, bounds.low, bounds.high());
        let describe = |ty| (model.describe_ordinal(ty, value), range(ty));

        match self.site.subject {
            Subject::Index { array, .. } if bounds.extent == u64::MAX => {
                let (index, name) = (self.is(&value.to_string()), self.quote(array));
                let text = format!("the index {index} outside {name}, which is empty");
                self.why_empty(self.error(codes::INDEX, text), array)
            }
            Subject::Index { array, ty } => {
                let (shown, range) = describe(ty);
                let (index, array) = (self.is(&shown), self.quote(array));
                let text = format!("the index {index} outside the bounds {range} of {array}");
                self.error(codes::INDEX, text)
            }
            Subject::OrdinalFunction(Builtin::Chr, _) => self
                .error(codes::RANGE, format!("{whole} is no character: {value} is outside 0..255")),
            Subject::OrdinalFunction(function, ty) if ty != TypeId::INTEGER => {
                let (edge, side) = if function == Builtin::Succ {
                    (bounds.high(), "last")
                } else {
                    (bounds.low, "first")
                };
                let (edge, ty) = (self.model.describe_ordinal(ty, edge), self.model.describe(ty));
                let text = format!("{whole} does not exist: {edge} is the {side} value of {ty}");
                self.error(codes::RANGE, text)
            }
            Subject::Fit { destination, ty } if let Some(base) = self.model.set_base(ty) => {
                let (shown, range) = describe(base);
                let set = self.destination(destination);
                let text =
                    format!("{whole} has the member {shown}, outside the range {range} of {set}");
                self.error(codes::RANGE, text)
            }
            Subject::Fit { destination, ty } if ty != TypeId::INTEGER => {
                let host = if ty == TypeId::QWORD { TypeId::INT64 } else { ty };
                self.does_not_fit(&self.model.describe_ordinal(host, value), ty, destination)
            }
            Subject::FitUnsigned { destination, ty } => {
                self.does_not_fit(&(value as u64).to_string(), ty, destination)
            }
            _ => {
                let text = format!(
                    "integer overflow: {whole} gives {value}, which is beyond maxint ({MAXINT})"
                );
                self.error(codes::OVERFLOW, text)
                    .help("a real holds larger numbers, to about 16 digits")
            }
        }
    }

    fn does_not_fit(&self, shown: &str, ty: TypeId, destination: Destination) -> Diagnostic {
        let (low, high) = self.model.bounds(ty);
        let range = match ty {
            TypeId::QWORD => format!("0..{}", u64::MAX),
            _ => self.model.describe_range(ty, low, high),
        };
        let destination = self.destination(destination);
        let text = format!("the value {shown} is outside the range {range} of {destination}");

        let diagnostic = self.error(codes::RANGE, text);
        match ty {
            TypeId::SMALLINT if self.model.dialect.small_integer => diagnostic
                .help("`integer` has only 16 bits here; use `longint`, which has 32, or `int64`"),
            TypeId::LONGINT | TypeId::LONGWORD => {
                diagnostic.help("an `int64` holds numbers of up to 18 digits")
            }
            _ => diagnostic,
        }
    }

    fn destination(&self, destination: Destination) -> String {
        match destination {
            Destination::Variable(span) => self.quote(span),
            Destination::Component(file) => format!("the components of {}", self.file_name(file)),
            Destination::None => "its type".to_owned(),
            Destination::Symbol(symbol) => {
                let what = match self.model.variable(symbol).role {
                    Role::Result => "the result of ",
                    Role::ValueParameter => "the parameter ",
                    Role::Bound => "the bound ",
                    _ => "",
                };
                format!("{what}`{}`", self.model.spelling(symbol))
            }
        }
    }

    pub(super) fn transfer_out_of_range(&self, index: i64, bounds: Bounds) -> Diagnostic {
        let Subject::Transfer { unpacked, index: ty, .. } = self.site.subject else {
            return self.out_of_range(index, bounds);
        };
        let (whole, array) = (self.whole(), self.quote(unpacked));
        let index = self.model.describe_ordinal(ty, index);
        let range = self.model.describe_range(ty, bounds.low, bounds.high());
        let text =
            format!("{whole} needs the index {index}, outside the bounds {range} of {array}");
        self.error(codes::INDEX, text)
    }

    pub(super) fn no_case(&self, value: i64) -> Diagnostic {
        let ty = if let Subject::Value(ty) = self.site.subject { ty } else { TypeId::INTEGER };
        let value = self.model.describe_ordinal(ty, value);
        let text = format!("{} is {value}, and there is no case for that", self.whole());
        self.error(codes::NO_CASE, text)
            .help("add a case for it, or test the value with `in` first")
    }

    pub(super) fn set_too_wide(&self) -> Diagnostic {
        self.error(codes::RANGE, format!("the members of {} lie more than {WIDEST_SPREAD} apart, which is too wide for a set", self.whole()))
    }
}
