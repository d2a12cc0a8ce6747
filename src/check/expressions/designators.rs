//! Variables and their parts: fields, elements, pointer targets and file buffers.

use crate::check::Checker;
use crate::check::names::Found;
use crate::diagnostic::{Diagnostic, codes, prose};
use crate::model::typed::{Place, Root, Step, StepKind};
use crate::model::{RecordId, Role, Shape, SymbolId, SymbolKind, TypeId, UseKind, Variable};
use crate::source::Span;
use crate::syntax::ast::{self, Designator, Ident, Suffix, SuffixKind};

/// A place, and the export mark that forbids changing it from here.
pub struct Access {
    pub place: Place,
    pub read_only: Option<Span>,
}

/// A designator whose leading name has been resolved.
#[derive(Clone, Copy)]
pub struct Resolved<'a> {
    pub found: Found,
    /// The name with its qualifiers.
    pub name_span: Span,
    pub suffixes: &'a [Suffix],
    pub span: Span,
}

impl<'a> Checker<'a> {
    /// Resolves the name. If that fails, the expressions after it are still checked.
    pub fn resolve_designator(&mut self, designator: &'a Designator) -> Option<Resolved<'a>> {
        let resolved = self.resolve_dotted(designator.dotted_names());
        let is_known = |(found, _): &(Found, usize)| {
            !matches!(self.model.symbols[found.symbol].kind, SymbolKind::Unknown)
        };
        let Some((found, taken)) = resolved.filter(is_known) else {
            self.salvage(&designator.suffixes);
            return None;
        };
        let (qualified, suffixes) = designator.suffixes.split_at(taken - 1);
        let name_span =
            qualified.last().map_or(designator.name.span, |last| designator.span.to(last.span));
        Some(Resolved { found, name_span, suffixes, span: designator.span })
    }

    /// Looks for independent mistakes in suffixes that can no longer be given a meaning.
    pub fn salvage(&mut self, suffixes: &'a [Suffix]) {
        for suffix in suffixes {
            match &suffix.kind {
                SuffixKind::Index(indices) => {
                    indices.iter().for_each(|index| self.salvage_value(index))
                }
                SuffixKind::Arguments(arguments) => self.salvage_arguments(arguments),
                SuffixKind::Field(_) | SuffixKind::Arrow => {}
            }
        }
    }

    pub fn salvage_arguments(&mut self, arguments: &'a [ast::Argument]) {
        arguments.iter().for_each(|argument| self.salvage_value(&argument.value));
    }

    /// A lone name may be a routine that is passed, so only its existence is checked.
    fn salvage_value(&mut self, value: &'a ast::Expr) {
        match &value.kind {
            ast::ExprKind::Designator(name) if name.suffixes.is_empty() => {
                _ = self.resolve(&name.name)
            }
            _ => drop(self.expression(value)),
        }
    }

    pub fn entire_variable(&self, variable: SymbolId, span: Span) -> Place {
        let ty = self.model.symbols[variable].ty;
        Place { root: Root::Variable(variable), root_span: span, steps: Vec::new(), ty, span }
    }

    /// The variable that a designator names.
    pub fn variable(&mut self, designator: &'a Designator) -> Option<Access> {
        let resolved = self.resolve_designator(designator)?;
        self.assignable_place(resolved)
    }

    pub fn assignable_place(&mut self, resolved: Resolved<'a>) -> Option<Access> {
        match self.model.symbols[resolved.found.symbol].kind {
            SymbolKind::Variable(Variable { role, .. }) if role != Role::Bound => {
                self.place(resolved)
            }
            SymbolKind::Field(_) => self.place(resolved),
            _ => {
                self.wrong_kind(resolved.found.symbol, resolved.name_span, "a variable");
                self.salvage(resolved.suffixes);
                None
            }
        }
    }

    /// Applies the suffixes to a variable, or to a field that a `with` has opened.
    pub fn place(&mut self, resolved: Resolved<'a>) -> Option<Access> {
        let Resolved { found, name_span, suffixes, .. } = resolved;
        let mut place = self.entire_variable(found.symbol, name_span);
        if let Some(with) = found.with {
            place.root = Root::With(with);
            let from = self.model.withs[with];
            place.steps.push(Step { kind: StepKind::Field(found.symbol), from, span: name_span });
        }
        let mut access = Access { place, read_only: found.read_only };
        for (position, suffix) in suffixes.iter().enumerate() {
            if access.place.ty == TypeId::ERROR || self.apply_suffix(&mut access, suffix).is_none()
            {
                self.salvage(&suffixes[position + 1..]);
                return None;
            }
        }
        access.place.steps.shrink_to_fit();
        Some(access)
    }

    fn apply_suffix(&mut self, access: &mut Access, suffix: &'a Suffix) -> Option<()> {
        let place = &mut access.place;
        match (&suffix.kind, self.model.shape(place.ty)) {
            (SuffixKind::Field(name), &Shape::Record(record)) => {
                let (field, read_only) = self.select_field(record, name, place)?;
                access.read_only = access.read_only.or(read_only);
                extend(place, StepKind::Field(field), self.model.symbols[field].ty, suffix.span);
            }
            (SuffixKind::Arrow, &Shape::Pointer(target)) => {
                access.read_only = None;
                extend(place, StepKind::Target, target, suffix.span);
            }
            (SuffixKind::Arrow, &Shape::File { component, .. }) => {
                extend(place, StepKind::Buffer, component, suffix.span);
            }
            (SuffixKind::Index(indices), Shape::Array { .. } | Shape::Conformant { .. }) => {
                let array_span = place.span;
                for (taken, written) in indices.iter().enumerate() {
                    let index = self.expression(written);
                    let Some((index_type, element)) = self.model.array_parts(place.ty) else {
                        let (array, has) =
                            (self.text(array_span), prose::count(taken, "dimension"));
                        let text =
                            format!("`{array}` has {has}, but {} indices are given", indices.len());
                        self.error(codes::BAD_SELECTOR, written.span, text);
                        return None;
                    };
                    self.require(&index, index_type, "this index");
                    extend(place, StepKind::Index(Box::new(index)), element, suffix.span);
                }
            }
            _ => {
                self.report(self.bad_suffix(place, suffix));
                return None;
            }
        }
        Some(())
    }

    fn select_field(
        &mut self,
        record: RecordId,
        name: &Ident,
        place: &Place,
    ) -> Option<(SymbolId, Option<Span>)> {
        let fields = &self.model.records[record].by_name;
        if let Some(&field) = fields.get(&name.name) {
            self.bind(name, field, UseKind::Selected);
            let access = self.model.field_access(field, self.scope);
            if access.is_none() {
                self.report(self.hidden_field(field, name.span));
            }
            return access.map(|read_only| (field, read_only));
        }
        let written = self.sources.text(name.span);
        let mut visible: Vec<SymbolId> = fields
            .values()
            .copied()
            .filter(|&f| self.model.field_access(f, self.scope).is_some())
            .collect();
        visible.sort();
        let spellings = || visible.iter().map(|&field| self.model.spelling(field));
        let text = format!("`{}` has no field `{written}`", self.text(place.span));
        let mut diagnostic = Diagnostic::new(codes::BAD_SELECTOR, name.span, text);
        if let Some(near) = prose::near_spelling(written, spellings()) {
            diagnostic.text += &format!("; did you mean `{near}`?");
            diagnostic = diagnostic.replace(format!("write `{near}`"), name.span, near);
        } else if (1..=12).contains(&visible.len()) {
            let names: Vec<String> = spellings().map(|name| format!("`{name}`")).collect();
            diagnostic = diagnostic.note(format!("it has {}", prose::list(&names, "and")));
        }
        self.report(diagnostic);
        None
    }

    fn bad_suffix(&self, place: &Place, suffix: &Suffix) -> Diagnostic {
        let needed = match suffix.kind {
            SuffixKind::Field(_) => "only a record has fields",
            SuffixKind::Index(_) => "only an array can be indexed",
            SuffixKind::Arrow => "only a pointer or a file can take `^`",
            SuffixKind::Arguments(_) => "only a routine can be called",
        };
        let text =
            format!("`{}` is {}, and {needed}", self.text(place.span), self.a_value_of(place.ty));
        let diagnostic = Diagnostic::new(codes::BAD_SELECTOR, place.span.to(suffix.span), text);
        match (&suffix.kind, self.model.shape(place.ty)) {
            (SuffixKind::Field(_) | SuffixKind::Index(_), Shape::Pointer(_)) => diagnostic.replace(
                "follow the pointer first",
                Span::new(place.span.end, place.span.end),
                "^",
            ),
            (SuffixKind::Arguments(_), Shape::Array { .. } | Shape::Conformant { .. }) => {
                let inside =
                    self.sources.text(Span::new(suffix.span.start + 1, suffix.span.end - 1));
                diagnostic.replace(
                    "an index stands in square brackets",
                    suffix.span,
                    format!("[{inside}]"),
                )
            }
            (SuffixKind::Arguments(_), _) if self.model.is_numeric(place.ty) => {
                diagnostic.help("to multiply, write `*` before the parenthesis")
            }
            (SuffixKind::Arrow, _) if self.model.is_numeric(place.ty) => {
                diagnostic.help("there is no operator for powers; `sqr` gives a square")
            }
            _ => diagnostic,
        }
    }
}

fn extend(place: &mut Place, kind: StepKind, ty: TypeId, end: Span) {
    place.span = place.span.to(end);
    place.steps.push(Step { kind, from: place.ty, span: place.span });
    place.ty = ty;
}
