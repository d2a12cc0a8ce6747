//! Turns a fault into a message, in the words of the source that the instruction came from.

mod empty_lines;
mod files;
mod limits;
mod other_rules;
mod values;

pub use files::{ignored_comma, input_ran_out};
pub use limits::too_much_output;
pub use other_rules::what_fpc_does;

use crate::bytecode::{Site, Subject};
use crate::diagnostic::{Code, Diagnostic, Level, codes};
use crate::library::Builtin;
use crate::limits::MAXINT;
use crate::machine::fault::{Allowance, Fault};
use crate::machine::inspect::State;
use crate::machine::values::variants;
use crate::model::{Model, PartId};
use crate::source::Span;

struct Reporter<'a> {
    state: &'a State<'a>,
    model: &'a Model,
    site: Site,
}

pub fn explain(fault: &Fault, state: &State) -> Diagnostic {
    let reporter = Reporter { state, model: state.program.model, site: state.site() };
    let diagnostic = reporter.explain(fault);
    match Allowance::of(fault) {
        Some(allowance) => with_way_past(diagnostic, allowance),
        None => diagnostic,
    }
}

pub fn allowed(fault: &Fault, allowance: Allowance, state: &State) -> Diagnostic {
    let error = explain(fault, state);
    let mut warning = Diagnostic::new(error.code, error.primary.span, error.text);
    warning.code.level = Level::Warning;
    warning.note(format!("under `--allow {}`, this {}", allowance.code(), allowance.effect()))
}

fn with_way_past(diagnostic: Diagnostic, allowance: Allowance) -> Diagnostic {
    let flag = format!("`--allow {}` {}", allowance.code(), allowance.effect());
    let help = match &diagnostic.help {
        Some(help) => format!("{help}; or {flag}"),
        None => format!("if the program relies on this, {flag}"),
    };
    diagnostic.help(help)
}

pub fn exit_code(code: i64, at: Span) -> Diagnostic {
    Diagnostic::new(codes::EXIT_CODE, at, format!("the program ended with code {code}"))
}

impl Reporter<'_> {
    fn error(&self, code: Code, text: String) -> Diagnostic {
        Diagnostic::new(code, self.site.span, text)
    }

    fn quote(&self, span: Span) -> String {
        format!("`{}`", self.state.program.sources.excerpt(span))
    }

    /// The text that the instruction stands for.
    fn whole(&self) -> String {
        self.quote(self.site.span)
    }

    /// The text of what the instruction works on.
    fn operand(&self) -> String {
        match self.site.subject {
            Subject::On(operand) | Subject::Disposal(operand) => self.quote(operand),
            _ => self.whole(),
        }
    }

    fn explain(&self, fault: &Fault) -> Diagnostic {
        let (whole, operand) = (self.whole(), self.operand());
        match *fault {
            Fault::Undefined { .. } => self.undefined(),
            Fault::UndefinedPart { operand, position, .. } => self.undefined_part(operand, position),
            Fault::OutOfRange(value, bounds) => self.out_of_range(value, bounds),
            Fault::TransferOutOfRange(index, bounds) => self.transfer_out_of_range(index, bounds),
            Fault::NoCase(value) => self.no_case(value),
            Fault::SetTooWide => self.set_too_wide(),
            Fault::UnsignedOverflow => self.error(codes::OVERFLOW, format!("integer overflow: {whole} is outside the range 0..{} of a qword", u64::MAX)),
            Fault::Overflow if self.model.dialect.sized_arithmetic => self.error(codes::OVERFLOW, format!("integer overflow: {whole} does not fit in 64 bits")),
            Fault::Overflow => self.error(codes::OVERFLOW, format!("integer overflow: {whole} is far beyond maxint ({MAXINT})")),
            Fault::RealOverflow => self.error(codes::OVERFLOW, format!("real overflow: {whole} is beyond the largest real, about {:.1e}", f64::MAX)),
            Fault::DivisionByZero => self.error(codes::DIVISION_BY_ZERO, format!("division by zero: {operand} is 0 in {whole}")),
            Fault::NegativeModulus(value) => self.error(codes::DOMAIN, format!("the number after `mod` must be positive, but {operand} is {value}")),
            Fault::BadArgument(function, value) => self.bad_argument(function, value),
            Fault::Nil | Fault::Dangling => self.bad_pointer(matches!(fault, Fault::Nil)),
            Fault::Gone => self
                .error(codes::DANGLING_POINTER, format!("{operand} is a dangling pointer: the variable that `@` gave it no longer exists"))
                .note("a routine's variables end when it returns, and an array's elements may move when its length is set"),
            Fault::NotFromNew => self.error(codes::DANGLING_POINTER, format!("{operand} comes from `@`, and only what `new` has made can be disposed of")),
            Fault::WrongTarget { actual, wanted } => {
                let (actual, wanted) = (self.model.describe(actual), self.model.describe(wanted));
                self.error(codes::DANGLING_POINTER, format!("{whole} would use a variable of type {actual} as one of type {wanted}"))
                    .note("the variable must be at least as large, and a type that holds pointers or long strings must be the same")
            }
            Fault::NegativeLength(length) => self.error(codes::RANGE, format!("{whole} asks for the length {length}, which is negative")),
            Fault::PastVariable { count, room } => self
                .error(codes::INDEX, format!("{whole} works on {count} bytes, but its variable has only {room}"))
                .help("`sizeof` gives the size of a variable; for a dynamic array, pass its first element"),
            Fault::DisposedInUse => self
                .error(codes::IN_USE, format!("cannot dispose of {operand}: a `var` parameter, a `with` or an unfinished statement still refers to its variable"))
                .help("dispose of it after that call or statement has ended"),
            Fault::InactiveVariant(record, part) => self.inactive_variant(record, part),
            Fault::VariantInUse => self.error(codes::IN_USE, format!("setting {whole} would change the variant while a `var` parameter or a `with` refers to one of its fields")),
            Fault::FixedVariant => self.error(codes::FIXED_VARIANT, format!("setting {whole} would change a variant that the tags given to `new` have fixed")),
            Fault::WrongTags => self.error(codes::FIXED_VARIANT, format!("`dispose` must be given the same tags that `new` was given for {operand}")),
            Fault::PartialRecord => self
                .error(codes::FIXED_VARIANT, format!("{whole} was made by `new` with tags, so it cannot be used as a whole"))
                .help("use its fields one at a time, or call `new` without tags"),
            Fault::BadFormat(value, is_places) => {
                let what = if is_places { "the number of decimal places" } else { "a field width" };
                let diagnostic = self.error(codes::FIELD_WIDTH, format!("{what} must be at least 1, but in {whole} it is {value}"));
                diagnostic.help(if is_places { "to write no decimals, write `round` of the value" } else { "a width of 1 takes just the room that a number needs" })
            }
            Fault::File(ref fault) => self.file(fault),
            Fault::Library(ref problem) => problem.at(self.site.span),
            Fault::OutOfMemory(need) => self.out_of_memory(need),
            Fault::Interrupted => self.stopped(),
            Fault::BadAddress => {
                self.error(codes::STOPPED, format!("the machine cannot go on at {whole}; this is a fault of Ratpas itself"))
            }
        }
    }

    fn bad_argument(&self, function: Builtin, value: f64) -> Diagnostic {
        let (name, operand): (&str, _) = (function.into(), self.operand());
        let (code, needed) = match function {
            Builtin::Ln => (codes::DOMAIN, "a positive number"),
            Builtin::Sqrt => (codes::DOMAIN, "a number that is not negative"),
            _ if self.model.dialect.sized_arithmetic => {
                (codes::OVERFLOW, "a number that fits in 64 bits")
            }
            _ => (codes::OVERFLOW, "a number within -maxint..maxint"),
        };
        self.error(code, format!("`{name}` needs {needed}, but {operand} is {value:?}"))
    }

    fn bad_pointer(&self, is_nil: bool) -> Diagnostic {
        let pointer = self.operand();
        match (is_nil, matches!(self.site.subject, Subject::Disposal(_))) {
            (true, true) => self.error(codes::NIL_POINTER, format!("{pointer} is nil, so there is nothing to dispose of")),
            (true, false) => self
                .error(codes::NIL_POINTER, format!("{pointer} is nil, so it points to nothing"))
                .help("compare it with `nil` first, or give it a variable with `new`"),
            (false, true) => self.error(codes::DANGLING_POINTER, format!("{pointer} is disposed of twice: its variable is already gone")),
            (false, false) => self
                .error(codes::DANGLING_POINTER, format!("{pointer} is a dangling pointer: its variable has been disposed of"))
                .note("`dispose` leaves every pointer to the variable without a value, and does not set any to nil"),
        }
    }

    fn inactive_variant(&self, record: usize, part: PartId) -> Diagnostic {
        let (part, memory) = (&self.model.parts[part], &self.state.values.memory);
        let reason = match part
            .tag
            .map(|tag| (self.model.spelling(tag), variants::tag(self.model, memory, record, part)))
        {
            Some((tag, Some(value))) => {
                format!("the tag `{tag}` is {}", self.model.describe_ordinal(part.tag_type, value))
            }
            _ if variants::active(memory, record, part).is_some() => {
                "another variant is".to_owned()
            }
            Some((tag, None)) => format!("the tag `{tag}` has no value"),
            None => "none of its fields has been set".to_owned(),
        };

        let diagnostic = self.error(
            codes::INACTIVE_VARIANT,
            format!("{} belongs to a variant that is not active: {reason}", self.whole()),
        );
        let diagnostic = match self.site.subject {
            Subject::Field(field) if let Some(span) = self.model.symbols[field].span => {
                diagnostic.related(span, "the field is declared in this variant")
            }
            _ => diagnostic,
        };
        diagnostic.note(match part.tag {
            Some(_) => "the tag says which fields exist, so set it before them, and test it before reading them",
            None => "without a tag, the variant whose field was set last is the active one",
        })
    }
}
