//! Lays out each routine's frame: what its caller pushes, then its result and its variables.

use crate::analysis::{AddressTaken, Effects, Location, Summaries};
use crate::bytecode::{CELL, Form, Home, Keeping, Slot, cells_of};
use crate::model::{
    Model, Role, Routine, RoutineId, Scalar, SymbolId, SymbolKind, Table, TypeFlags, TypeId,
    TypeKind, Variable,
};

#[derive(Clone, Default)]
pub struct Frame {
    pub level: u16,
    pub parameter_cells: u32,
    /// Where the cells end that start with no value. Those after are copied to whole.
    pub unset_cells: u32,
    pub cells: u32,
    /// The cells that hold one scalar each.
    pub scalars: Vec<(u32, Scalar)>,
    /// The value parameters that have a home of their own, each with the cell that brings it.
    pub arrivals: Vec<(SymbolId, Slot)>,
}

impl Frame {
    /// The sizes saturate, and a frame that large is never made.
    pub fn take(&mut self, cells: u32) -> Slot {
        let slot = Slot { level: self.level, offset: self.cells };
        self.cells = self.cells.saturating_add(cells);
        slot
    }

    pub fn take_scalar(&mut self, scalar: Scalar) -> Slot {
        self.scalars.push((self.cells, scalar));
        self.take(1)
    }
}

pub fn cells_for(model: &Model, ty: TypeId) -> u32 {
    model.layout(ty).size.div_ceil(CELL as u64).try_into().unwrap_or(u32::MAX)
}

pub fn lay_out(
    summaries: &Summaries,
    address_taken: &AddressTaken,
) -> (Table<RoutineId, Frame>, Table<SymbolId, Home>) {
    let model = summaries.model;
    let mut homes = model.symbols.map(|_| Home::default());
    let frames = model.routines.map(|routine| {
        let frame = Frame { level: routine.level, ..Frame::default() };
        let mut planner = Planner {
            model,
            address_taken,
            uncopied: needless_copies(routine, summaries, address_taken),
            frame,
            homes: &mut homes,
        };
        let is_stacked = |&result: &SymbolId| model.fits_cell(model.symbols[result].ty);
        if let Some(result) = routine.result.filter(|result| !is_stacked(result)) {
            planner.word(result, Keeping::Reference);
        }
        routine.signature.groups.iter().for_each(|group| planner.parameters(group));
        planner.frame.parameter_cells = planner.frame.cells;
        let arrivals = planner.frame.arrivals.iter().map(|&(parameter, _)| parameter);
        let (partial, whole): (Vec<_>, Vec<_>) =
            arrivals.partition(|&it| model.is_string(model.symbols[it].ty));
        let variables =
            routine.result.filter(is_stacked).into_iter().chain(routine.locals.iter().copied());
        variables.chain(partial).for_each(|variable| planner.variable(variable));
        planner.frame.unset_cells = planner.frame.cells;
        whole.into_iter().for_each(|parameter| planner.variable(parameter));
        planner.frame
    });
    (frames, homes)
}

struct Planner<'a> {
    model: &'a Model,
    address_taken: &'a AddressTaken,
    uncopied: Vec<SymbolId>,
    frame: Frame,
    homes: &'a mut Table<SymbolId, Home>,
}

impl Planner<'_> {
    fn word(&mut self, symbol: SymbolId, keeping: Keeping) {
        self.homes[symbol] = Home { slot: self.frame.take_scalar(Scalar::Word), keeping };
    }

    /// What a cell holds for a scalar, if the variable can be kept in one.
    fn cell_kind(&self, variable: SymbolId) -> Option<Scalar> {
        let ty = self.model.symbols[variable].ty;
        (self.model.fits_cell(ty) && !self.address_taken.addressed.contains(&variable))
            .then(|| self.kind(ty))
    }

    fn kind(&self, ty: TypeId) -> Scalar {
        match self.model.scalar(ty) {
            Scalar::Single => Scalar::Double,
            scalar => scalar,
        }
    }

    fn variable(&mut self, variable: SymbolId) {
        self.homes[variable] = match self.cell_kind(variable) {
            Some(scalar) => Home { slot: self.frame.take_scalar(scalar), keeping: Keeping::Cell },
            None => {
                let cells = cells_for(self.model, self.model.symbols[variable].ty);
                Home { slot: self.frame.take(cells), keeping: Keeping::Bytes }
            }
        };
    }

    /// A group's parameters come first, then a `Descriptor` for each dimension.
    fn parameters(&mut self, group: &[SymbolId]) {
        let model = self.model;
        let mut ty = model.symbols[group[0]].ty;
        for &parameter in group {
            match model.symbols[parameter].kind {
                SymbolKind::Variable(variable)
                    if is_passed_in_place(model, variable, ty)
                        || self.uncopied.contains(&parameter) =>
                {
                    self.word(parameter, Keeping::Reference);
                    // The end and the type of an untyped parameter's variable follow its address.
                    for _ in 1..if ty == TypeId::UNTYPED { Form::Extent.cells() } else { 1 } {
                        self.frame.take_scalar(Scalar::Word);
                    }
                }
                SymbolKind::Variable(_) if self.cell_kind(parameter).is_some() => {
                    self.variable(parameter);
                }
                SymbolKind::Variable(_) => {
                    let kind = if model.is_scalar(ty) { self.kind(ty) } else { Scalar::Word };
                    let arrival = self.frame.take_scalar(kind);
                    self.frame.arrivals.push((parameter, arrival));
                    for _ in 1..cells_of(ty) {
                        self.frame.take_scalar(Scalar::Word);
                    }
                }
                _ => self.word(parameter, Keeping::Cell),
            }
        }

        while let TypeKind::Conformant { low, high, element, .. } = *model.type_kind(ty) {
            self.word(low, Keeping::Cell);
            self.word(high, Keeping::Cell);
            self.frame.take_scalar(Scalar::Word);
            ty = element;
        }
    }
}

/// Whether the routine works on what its argument's address leads to.
fn is_passed_in_place(model: &Model, parameter: Variable, ty: TypeId) -> bool {
    parameter.role == Role::VarParameter
        || model.is_conformant(ty)
        || (parameter.is_constant && !model.is_scalar(ty) && !model.is_string(ty))
}

/// The structures that a routine is passed by value, if nothing can change them or their originals
/// while it runs.
fn needless_copies(
    routine: &Routine,
    summaries: &Summaries,
    address_taken: &AddressTaken,
) -> Vec<SymbolId> {
    let model = summaries.model;
    let is_structure = |&parameter: &SymbolId| {
        let ty = model.symbols[parameter].ty;
        model.role(parameter) == Some(Role::ValueParameter)
            && matches!(model.type_kind(ty), TypeKind::Array { .. } | TypeKind::Record(_))
            && !model.layout(ty).flags.intersects(TypeFlags::SELECTORS)
    };
    let mut structures: Vec<SymbolId> =
        routine.signature.parameters().filter(is_structure).collect();
    if structures.is_empty() || address_taken.refers {
        return Vec::new();
    }

    let mut effects = Effects::default();
    routine
        .body
        .iter()
        .flat_map(|it| it.walk())
        .for_each(|node| summaries.add_node(node, &mut effects));
    let is_harmless = |location: &Location| match *location {
        Location::Variable(variable) => {
            let is_own = model.routines[model.owner(variable)].symbol == routine.symbol;
            model.role(variable) != Some(Role::VarParameter)
                && (is_own || model.is_scalar(model.symbols[variable].ty))
        }
        _ => false,
    };
    let is_calm = !effects.calls_indirectly && effects.writes.iter().all(is_harmless);
    structures.retain(|&parameter| is_calm && !effects.may_change(parameter));
    structures
}
