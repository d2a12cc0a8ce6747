//! The plainest Ratpas form of Pascal's statements.

use crate::syntax::ast::{
    Block, Designator, Expr, Heading, IfArm, Otherwise, Statement, StatementKind,
};

/// Statements without `begin` and `end`, labels, and empty ones.
pub fn flatten(statements: &[Statement]) -> Vec<&Statement> {
    let flat = statements.iter().flat_map(|statement| match &statement.kind {
        StatementKind::Group(inner) => flatten(inner),
        StatementKind::Labelled { body, .. } => flatten_one(body),
        // In a sequence, a rewrite has left it where comments are due.
        StatementKind::Empty
            if statements.len() == 1 || statement.span.start != statement.span.end =>
        {
            Vec::new()
        }
        _ => vec![statement],
    });
    flat.collect()
}

pub fn flatten_one(statement: &Statement) -> Vec<&Statement> {
    flatten(std::slice::from_ref(statement))
}

/// The one statement that a body comes down to, if it does.
fn single(body: &Statement) -> Option<&Statement> {
    <[_; 1]>::try_from(flatten_one(body)).ok().map(|[only]| only)
}

pub struct Selection<'a> {
    pub arms: Vec<&'a IfArm>,
    pub otherwise: Option<&'a Otherwise>,
}

impl<'a> Selection<'a> {
    pub fn new(arms: &'a [IfArm], otherwise: &'a Option<Box<Otherwise>>) -> Selection<'a> {
        Selection { arms: arms.iter().collect(), otherwise: otherwise.as_deref() }
    }
    /// Turns an `else` that holds just an `if` into more arms, and drops one that holds nothing.
    pub fn simplified(mut self) -> Self {
        while let Some(Statement { kind: StatementKind::If { arms, otherwise }, .. }) =
            self.otherwise.and_then(|last| single(&last.body))
        {
            self.arms.extend(arms);
            self.otherwise = otherwise.as_deref();
        }
        self.otherwise = self.otherwise.filter(|last| !flatten_one(&last.body).is_empty());
        self
    }
}

/// Turns `with a do with b do` into one list.
pub fn joined_with<'a>(
    records: &'a [Designator],
    mut body: &'a Statement,
) -> (Vec<&'a Designator>, &'a Statement) {
    let mut all: Vec<&Designator> = records.iter().collect();
    while let Some(Statement { kind: StatementKind::With { records, body: inner }, .. }) =
        single(body)
    {
        all.extend(records);
        body = inner;
    }
    (all, body)
}

/// What a statement controls, each body flattened.
fn bodies(statement: &Statement) -> Vec<Vec<&Statement>> {
    let written = match &statement.kind {
        StatementKind::Repeat { body, .. } => return vec![flatten(body)],
        StatementKind::With { records, body } => vec![joined_with(records, body).1],
        StatementKind::If { arms, otherwise } => {
            let Selection { arms, otherwise } = Selection::new(arms, otherwise).simplified();
            arms.iter().map(|arm| &arm.body).chain(otherwise.map(|last| &last.body)).collect()
        }
        _ => statement.children(),
    };
    written.into_iter().map(flatten_one).collect()
}

/// Whether a statement ends in a selection, to which a following arm could seem to belong.
pub fn takes_another_arm(statement: &Statement) -> bool {
    match statement.kind {
        StatementKind::If { .. } | StatementKind::Case { .. } => true,
        StatementKind::Repeat { .. } => false,
        _ => bodies(statement)
            .pop()
            .is_some_and(|last| matches!(last[..], [only] if takes_another_arm(only))),
    }
}

/// Whether a body is one sequence, one selection or one loop, of basic statements.
pub fn keeps_discipline(body: &[Statement]) -> bool {
    match flatten(body)[..] {
        [only] => bodies(only)
            .iter()
            .all(|inner| inner.len() <= 1 && inner.iter().all(|inner| inner.is_basic())),
        ref all => all.iter().all(|statement| statement.is_basic()),
    }
}

/// The value, if all that a function does is assign its result.
pub fn only_result<'a>(heading: &Heading, block: &'a Block) -> Option<&'a Expr> {
    match flatten(&block.body)[..] {
        [Statement { kind: StatementKind::Assign { target, value }, .. }]
            if heading.is_function && block.declarations.is_empty() =>
        {
            (target.name.name == heading.name.name && target.suffixes.is_empty()).then_some(value)
        }
        _ => None,
    }
}
