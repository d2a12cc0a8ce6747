//! Finds the elements of arrays that a call's current statement names, such as `pupils[i]`.

use crate::machine::inspect::{Frame, Object, State};
use crate::model::typed::{
    Argument, Expr, ExprKind, Operands, Operator, Place, ProjectionKind, Root, Statement,
    StatementKind,
};
use crate::model::{RoutineId, SymbolId};

/// Each element, with a name that has the values of its indices. `depth` counts from the
/// innermost call.
pub fn elements(state: &State, frame: Frame, depth: usize) -> Vec<(String, Object)> {
    let mut statements: Vec<&Statement> =
        state.program.model.routines[frame.routine].body.iter().collect();
    let mut places = Vec::new();
    while let Some(statement) = statements.iter().copied().find(|statement| {
        statement.span.start <= frame.at.start && frame.at.end <= statement.span.end
    }) {
        statements = statement.children();
        match &statement.kind {
            StatementKind::With(_, record, _) => places.push(record),
            _ => places.extend(places_in(statement, frame, state)),
        }
    }

    let mut elements: Vec<(String, Object)> = Vec::new();
    for place in places {
        let found = Finder { state, depth }.element(place);
        if let Some(found) =
            found.filter(|(name, _)| elements.iter().all(|(other, _)| other != name))
        {
            elements.push(found);
        }
    }
    elements
}

/// The places that a statement itself names on the line where the call is, in order.
fn places_in<'a>(statement: &'a Statement, frame: Frame, state: &State) -> Vec<&'a Place> {
    let references = |arguments: &'a [Argument]| {
        arguments.iter().filter_map(|argument| match argument {
            Argument::Reference(place) => Some(place),
            _ => None,
        })
    };

    let (mut places, mut values) = (statement.targets(), statement.operands());
    if let StatementKind::Call(call) = &statement.kind {
        places.extend(references(&call.arguments));
    }
    while let Some(value) = values.pop() {
        match &value.kind {
            ExprKind::Variable(place) => places.push(place),
            ExprKind::Call(call) => places.extend(references(&call.arguments)),
            _ => {}
        }
        values.extend(value.operands());
    }

    let sources = state.program.sources;
    places.retain(|place| sources.line(place.span) == sources.line(frame.at));
    places.sort_by_key(|place| place.span.start);
    places
}

/// Reads variables without running anything, so an index with a call is not found.
struct Finder<'a> {
    state: &'a State<'a>,
    depth: usize,
}

impl Finder<'_> {
    /// The place up to its last index.
    fn element(&self, place: &Place) -> Option<(String, Object)> {
        let last = place.projections.iter().rposition(|projection| {
            matches!(projection.kind, ProjectionKind::Index(_))
                && !self.state.program.model.is_text(projection.from)
        })?;
        self.follow(place, last + 1)
    }

    fn follow(&self, place: &Place, projections: usize) -> Option<(String, Object)> {
        let (model, &Root::Variable(variable)) = (self.state.program.model, &place.root) else {
            return None;
        };
        let (mut name, mut object) =
            (model.spelling(variable).to_owned(), self.variable(variable)?);

        for projection in &place.projections[..projections] {
            let (suffix, part) =
                self.state.part(object, &projection.kind, |index| self.ordinal(index))?;
            (name, object) = (name + &suffix, part);
        }
        Some((name, object))
    }

    fn variable(&self, variable: SymbolId) -> Option<Object> {
        let frame = match self.state.program.model.owner(variable) {
            RoutineId::MAIN => self.state.frame(0),
            owner => self.state.frames().skip(self.depth).find(|frame| frame.routine == owner)?,
        };
        Some(self.state.variable(frame, variable))
    }

    fn ordinal(&self, expr: &Expr) -> Option<i64> {
        match &expr.kind {
            &ExprKind::Ordinal(value) => Some(value),
            ExprKind::Variable(place) => {
                self.state.scalar(self.follow(place, place.projections.len())?.1)
            }
            ExprKind::Chain(first, links) => {
                links.iter().try_fold(self.ordinal(first)?, |left, link| {
                    let right = self
                        .ordinal(&link.operand)
                        .filter(|_| link.operands == Operands::Ordinals)?;
                    match link.operator {
                        Operator::Add => left.checked_add(right),
                        Operator::Subtract => left.checked_sub(right),
                        Operator::Multiply => left.checked_mul(right),
                        Operator::Div => left.checked_div(right),
                        Operator::Mod if left >= 0 => left.checked_rem(right),
                        _ => None,
                    }
                })
            }
            _ => None,
        }
    }
}
