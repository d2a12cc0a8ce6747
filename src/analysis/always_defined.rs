//! Finds the numbers in memory that always have a value, so that native code need not look.
//!
//! Free Pascal's globals start as zeros, as do the elements of any dynamic array. They lose their
//! values only if a whole structure is copied over them, or their bytes are reached as another type.

use rustc_hash::FxHashSet;

use crate::library::{Builtin, Effect};
use crate::model::typed::{
    Argument, Call, ExprKind, LibraryCall, Node, Place, ProjectionKind, Root, StatementKind,
};
use crate::model::{Model, Role, RoutineId, SymbolId, TypeId, TypeKind, WithId};

/// References that are handed on more often than this in a row are not followed.
const MAX_ROUNDS: usize = 32;

pub struct AlwaysDefined<'a> {
    model: &'a Model,
    /// The program can change bytes behind the back of their type.
    is_off: bool,
    /// The sizes of the structures that may be given parts with no value. Types that can be
    /// assigned to each other have one size.
    tainted: FxHashSet<u64>,
    /// The same for the elements of dynamic arrays.
    tainted_elements: FxHashSet<u64>,
    /// The references that may lead to what has no value.
    doubtful: FxHashSet<Reference>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Reference {
    Parameter(SymbolId),
    With(WithId),
}

impl<'a> AlwaysDefined<'a> {
    pub fn of(model: &'a Model) -> AlwaysDefined<'a> {
        let (tainted, tainted_elements, doubtful) = Default::default();
        let mut found = AlwaysDefined { model, is_off: false, tainted, tainted_elements, doubtful };
        let mut bindings = Vec::new();
        model.nodes().for_each(|node| found.visit(node, &mut bindings));

        let is_stable = (0..MAX_ROUNDS).any(|_| {
            let before = found.doubtful.len();
            for &(reference, place) in &bindings {
                if !found.is_whole(place) {
                    found.doubtful.insert(reference);
                }
            }
            found.doubtful.len() == before
        });
        found.is_off |= !is_stable;
        found
    }

    /// Whether a place is an ordinal or a real that always has a value.
    pub fn holds(&self, place: &Place) -> bool {
        !self.is_off
            && (self.model.is_ordinal(place.ty) || self.model.is_real(place.ty))
            && self.reaches(place)
    }

    fn visit(&mut self, node: Node<'a>, bindings: &mut Vec<(Reference, &'a Place)>) {
        if let Some(call) = node.call() {
            self.call(call, bindings);
        }
        let places = match node {
            Node::Statement(statement) => {
                let targets = statement.targets();
                match &statement.kind {
                    StatementKind::With(with, record, _) => {
                        bindings.push((Reference::With(*with), record))
                    }
                    StatementKind::Library(call) => self.library_call(call),
                    StatementKind::ForIn(for_in) => {
                        self.assign(self.model.symbols[for_in.variable].ty)
                    }
                    StatementKind::Initialize(..) => {}
                    _ => targets.iter().for_each(|target| self.assign(target.ty)),
                }
                targets
            }
            Node::Expr(expr) => {
                match &expr.kind {
                    ExprKind::Library(call) => self.library_call(call),
                    ExprKind::Array(elements) => elements.iter().for_each(|it| self.assign(it.ty)),
                    ExprKind::Cast(_) if self.model.is_dynamic(expr.ty) => self.taint(expr.ty),
                    ExprKind::AddressOf(_) => self.is_off = true,
                    &ExprKind::Routine(routine) => self.doubt_parameters(routine),
                    _ => {}
                }
                Vec::new()
            }
        };
        self.is_off |= places.into_iter().any(has_cast);
    }

    fn call(&mut self, call: &'a Call, bindings: &mut Vec<(Reference, &'a Place)>) {
        let model = self.model;
        for argument in &call.arguments {
            match argument {
                &Argument::Routine(passed) => {
                    model.routine_of(passed).into_iter().for_each(|it| self.doubt_parameters(it))
                }
                Argument::Reference(place) => self.is_off |= has_cast(place),
                Argument::Value(_) => {}
            }
        }
        let Some(callee) = model.callee(call) else { return };
        for (parameter, argument) in
            model.routines[callee].signature.parameters().zip(&call.arguments)
        {
            match argument {
                Argument::Reference(place) => {
                    bindings.push((Reference::Parameter(parameter), place))
                }
                Argument::Value(value) if let ExprKind::Variable(place) = &value.kind => {
                    bindings.push((Reference::Parameter(parameter), place))
                }
                _ => _ = self.doubtful.insert(Reference::Parameter(parameter)),
            }
        }
    }

    fn doubt_parameters(&mut self, routine: RoutineId) {
        self.doubtful
            .extend(self.model.routines[routine].signature.parameters().map(Reference::Parameter));
    }

    fn library_call(&mut self, call: &LibraryCall) {
        use Builtin::*;
        self.is_off |= call.routine == Move || call.targets().any(has_cast);
        let gives_values = matches!(
            call.routine,
            FillChar | FillByte | FillWord | FillDWord | FillQWord | SetLength | Length
        );
        let may_copy = call.routine.description().effect != Effect::Pure
            || matches!(call.routine, Copy | Concat);
        if may_copy && !gives_values {
            // Elements go from an array of any kind into a dynamic one.
            for (ty, _) in call.arguments.iter().filter_map(Argument::type_and_span) {
                self.taint(ty);
                if !self.model.is_string(ty) {
                    self.tainted_elements
                        .extend(self.model.element(ty).map(|it| self.model.layout(it).size));
                }
            }
        }
    }

    /// Assigning a dynamic array copies only its handle.
    fn assign(&mut self, ty: TypeId) {
        if !self.model.is_dynamic(ty) {
            self.taint(ty);
        }
    }

    /// Notes that a structure, or the elements of an array of any kind, may get parts with no value.
    fn taint(&mut self, ty: TypeId) {
        match *self.model.type_kind(ty) {
            TypeKind::Dynamic(element) | TypeKind::Conformant { element, .. } => {
                self.tainted_elements.insert(self.model.layout(element).size);
            }
            TypeKind::Array { .. } | TypeKind::Record(_) => {
                _ = self.tainted.insert(self.model.layout(ty).size)
            }
            _ => {}
        }
    }

    fn is_tainted(&self, ty: TypeId) -> bool {
        match *self.model.type_kind(ty) {
            TypeKind::Array { .. } | TypeKind::Record(_) => {
                self.tainted.contains(&self.model.layout(ty).size)
            }
            TypeKind::Dynamic(element) | TypeKind::Conformant { element, .. } => {
                self.tainted_elements.contains(&self.model.layout(element).size)
            }
            _ => false,
        }
    }

    /// Whether a reference to a place may count on its values. It may become an open array.
    fn is_whole(&self, place: &Place) -> bool {
        !self.is_tainted(place.ty)
            && !self.model.is_string(place.ty)
            && (self.model.is_dynamic(place.ty) || self.reaches(place))
    }

    /// Whether a place has started with values, and lies in nothing that may take them away.
    fn reaches(&self, place: &Place) -> bool {
        let model = self.model;
        let start = match place.root {
            Root::Variable(variable) => match model.variable(variable).role {
                Role::Local => {
                    model.owner(variable) == RoutineId::MAIN
                        && model.dialect.zeroed_globals
                        && model.dialect.loose_for_variable
                }
                Role::ValueParameter if !model.variable(variable).is_constant => false,
                Role::ValueParameter | Role::VarParameter => {
                    !self.doubtful.contains(&Reference::Parameter(variable))
                }
                Role::Bound | Role::Result => false,
            },
            Root::With(with) => {
                with < model.withs.next_id() && !self.doubtful.contains(&Reference::With(with))
            }
            Root::Value(_) => false,
        };
        place.projections.iter().fold(start, |so_far, projection| {
            !self.is_tainted(projection.from)
                && match projection.kind {
                    ProjectionKind::Index(_) if model.is_string(projection.from) => false,
                    ProjectionKind::Index(_) => so_far || model.is_dynamic(projection.from),
                    ProjectionKind::Field(field) => so_far && model.field(field).variant.is_none(),
                    ProjectionKind::Slice(..)
                    | ProjectionKind::Deref
                    | ProjectionKind::Buffer
                    | ProjectionKind::Cast => false,
                }
        })
    }
}

fn has_cast(place: &Place) -> bool {
    place.projections.iter().any(|projection| matches!(projection.kind, ProjectionKind::Cast))
}
