//! Gives a path to each file that the program does not `assign`, and tidies up when it ends.

use rustc_hash::FxHashSet;

use super::inspect;
use crate::library::Builtin;
use crate::model::{Role, RoutineId, SymbolId, SymbolKind, TypeId};
use crate::syntax::ast::{Block, Designator, Expr, Routine, Statement, StatementKind};
use crate::syntax::visit::{Visitor, VisitorMut, walk_mut};
use crate::translate::{Context, Temporaries, build};

/// The exit status of a program that runs `abort`.
const ABORT_STATUS: u8 = 4;

pub fn adapt(cx: &mut Context, blocks: &mut [Block], bound: &[SymbolId]) {
    let mut finder = FileUseFinder { cx, found: FileUses::default() };
    inspect(&mut finder, blocks);
    let found = finder.found;

    let mut ending = Vec::new();
    // Free Pascal loses the end of a text file that is not closed.
    let model = cx.model;
    let is_left_open = |file: &SymbolId| {
        let is_written =
            found.rewritten.contains(&(Some(*file), TypeId::TEXT)) || found.appended.contains(file);
        model.symbols[*file].ty == TypeId::TEXT
            && (bound.contains(file)
                || is_written
                    && *file != SymbolId::OUTPUT
                    && found.assigned.contains(file)
                    && !found.closed.contains(file))
    };
    for file in model.outermost_files().filter(is_left_open) {
        let file = cx.name_of(file);
        ending.push(cx.helper_statement("CloseIfOpen", Some(file)));
    }
    if !bound.is_empty() || found.rewritten.iter().any(|&(file, ty)| !found.is_named(file, ty)) {
        ending.push(cx.helper_statement("EraseScratchFiles", None));
    }

    let (temporaries, written) = Default::default();
    let mut files =
        Files { cx, found, bound, ending, routine: RoutineId::MAIN, temporaries, written };
    blocks[1..].iter_mut().for_each(|import| walk_mut::block(&mut files, import));
    files.block(&mut blocks[0]);
}

/// What the program does with its files. Each is known by its last name, and by its type.
#[derive(Default)]
struct FileUses {
    assigned: FxHashSet<SymbolId>,
    /// The types of the parameters that are given to `assign`.
    assigned_through: FxHashSet<TypeId>,
    rewritten: FxHashSet<(Option<SymbolId>, TypeId)>,
    /// The types of the parameters that are given to `rewrite`.
    rewritten_through: FxHashSet<TypeId>,
    closed: FxHashSet<SymbolId>,
    appended: FxHashSet<SymbolId>,
}

impl FileUses {
    /// Whether the program itself says where a file is.
    fn is_named(&self, file: Option<SymbolId>, ty: TypeId) -> bool {
        self.assigned_through.contains(&ty)
            || file.is_some_and(|file| file == SymbolId::OUTPUT || self.assigned.contains(&file))
    }
}

fn is_parameter(cx: &Context, file: &Designator) -> bool {
    file.suffixes.is_empty()
        && cx.symbol(&file.name).is_some_and(|it| cx.model.role(it) == Some(Role::VarParameter))
}

fn is_component(cx: &Context, file: &Designator) -> bool {
    !file.suffixes.is_empty() || matches!(cx.kind(&file.name), Some(SymbolKind::Field(_)))
}

struct FileUseFinder<'u, 'a> {
    cx: &'u Context<'a>,
    found: FileUses,
}

impl Visitor for FileUseFinder<'_, '_> {
    fn designator(&mut self, call: &Designator) {
        let (cx, found) = (self.cx, &mut self.found);
        let Some(file) = cx.file_argument(call) else { return };
        let (holder, ty) = (cx.holder(file), cx.type_of_place(file));
        let through = is_parameter(cx, file).then_some(ty);
        match cx.builtin(call) {
            Some(Builtin::Assign | Builtin::AssignFile) => {
                found.assigned.extend(holder);
                found.assigned_through.extend(through);
            }
            Some(Builtin::Rewrite) => {
                found.rewritten.insert((holder, ty));
                found.rewritten_through.extend(through);
            }
            Some(Builtin::Close | Builtin::CloseFile) => found.closed.extend(holder),
            Some(Builtin::Append) => found.appended.extend(holder),
            _ => {}
        }
    }
}

struct Files<'f, 'a> {
    cx: &'f mut Context<'a>,
    found: FileUses,
    bound: &'f [SymbolId],
    /// What must be done wherever the program ends.
    ending: Vec<Statement>,
    routine: RoutineId,
    temporaries: Temporaries,
    /// The text files that the statements so far have left being written.
    written: FxHashSet<SymbolId>,
}

impl Files<'_, '_> {
    fn assignment(&mut self, file: Expr, path: Expr) -> Statement {
        self.cx.statement(Builtin::Assign, [file, path])
    }

    fn is_scratch(&self, variable: SymbolId) -> bool {
        let ty = self.cx.model.symbols[variable].ty;
        !self.found.is_named(Some(variable), ty)
            && (self.found.rewritten.contains(&(Some(variable), ty))
                || self.found.rewritten_through.contains(&ty))
    }

    /// Free Pascal reads a component only into a variable of its own type.
    fn read_components(&mut self, node: &mut Statement) {
        let StatementKind::Call(call) = &node.kind else { return };
        let cx = &mut *self.cx;
        let Some(file) =
            cx.file_argument(call).filter(|file| cx.type_of_place(file) != TypeId::TEXT)
        else {
            return;
        };
        let Some(component) = cx.model.file_component(cx.type_of_place(file)) else { return };
        let targets =
            call.arguments()[1..].iter().filter_map(|target| target.value.as_designator());
        if targets.clone().all(|target| cx.type_of_place(target) == component) {
            return;
        }
        self.temporaries.release();
        let Some(value) = self.temporaries.take_exact(cx, "component", component) else {
            return;
        };
        let statements = targets.flat_map(|target| {
            let read = cx.statement(Builtin::Read, [Expr::from(file.clone()), build::name(value)]);
            [read, build::assign(target.clone(), build::name(value))]
        });
        let statements = statements.collect();
        build::replace(node, statements);
    }
}

impl VisitorMut for Files<'_, '_> {
    fn routine(&mut self, node: &mut Routine) {
        let own = self.cx.routine(node);
        let outer = self.routine;
        self.routine = own.unwrap_or(outer);
        walk_mut::routine(self, node);
        self.routine = outer;
    }

    fn block(&mut self, block: &mut Block) {
        walk_mut::block(self, block);
        self.temporaries.declare(block);
        self.written.clear();
        let (mut start, mut end) = (Vec::new(), Vec::new());
        for &variable in &self.cx.model.routines[self.routine].locals {
            let path = match self.bound.iter().position(|&file| file == variable) {
                Some(at) => self.cx.helper("ArgumentPath", [build::integer(at as i64 + 1)]),
                None if self.is_scratch(variable) => self.cx.helper("NewScratchPath", []),
                None => continue,
            };
            let file = self.cx.name_of(variable);
            start.push(self.assignment(file.clone(), path));
            // A routine's file is open throughout, so that closing it cannot fail.
            if self.routine != RoutineId::MAIN && self.found.closed.is_empty() {
                start.push(self.cx.statement(Builtin::Rewrite, [file.clone()]));
                end.push(self.cx.statement(Builtin::Close, [file]));
            }
        }
        block.body.splice(..0, start);
        block.body.extend(if self.routine == RoutineId::MAIN { self.ending.clone() } else { end });
    }

    fn statement(&mut self, node: &mut Statement) {
        walk_mut::statement(self, node);
        if let StatementKind::Abort = node.kind {
            node.kind = self.cx.statement(Builtin::Halt, [build::integer(ABORT_STATUS)]).kind;
        }
        let (cx, StatementKind::Call(call)) = (&*self.cx, &node.kind) else { return };
        match (cx.builtin(call), cx.file_argument(call)) {
            (Some(Builtin::Halt), _) => build::precede(node, self.ending.clone()),
            (Some(Builtin::Exit), _) if self.routine == RoutineId::MAIN => {
                build::precede(node, self.ending.clone())
            }
            (Some(Builtin::Read), Some(_)) => self.read_components(node),
            (Some(Builtin::Rewrite), Some(file))
                if is_component(cx, file)
                    && !self.found.is_named(cx.holder(file), cx.type_of_place(file)) =>
            {
                let (file, path) = (Expr::from(file.clone()), self.cx.helper("NewScratchPath", []));
                let assignment = self.assignment(file, path);
                build::precede(node, vec![assignment]);
            }
            _ => {}
        }
    }

    fn designator(&mut self, call: &mut Designator) {
        walk_mut::designator(self, call);

        let cx = &*self.cx;
        let text = cx.file_argument(call).filter(|file| cx.type_of_place(file) == TypeId::TEXT);
        match (cx.builtin(call), text.and_then(|file| cx.holder(file))) {
            (Some(Builtin::Rewrite | Builtin::Write | Builtin::Writeln), Some(file)) => {
                _ = self.written.insert(file)
            }
            (Some(Builtin::Eof), Some(file))
                if file == SymbolId::OUTPUT || self.written.contains(&file) =>
            {
                call.name = self.cx.helper_name("AtEnd")
            }
            (Some(Builtin::Reset), Some(file)) => _ = self.written.remove(&file),
            (None, _) => {
                let mut passed =
                    call.arguments().iter().filter_map(|argument| argument.value.as_designator());
                let unnamed = passed.find(|file| {
                    let (holder, ty) = (cx.holder(file), cx.type_of_place(file));
                    is_component(cx, file)
                        && self.found.rewritten_through.contains(&ty)
                        && !self.found.is_named(holder, ty)
                        && !self.found.rewritten.contains(&(holder, ty))
                });
                if let Some(file) = unnamed {
                    let text = format!(
                        "Free Pascal needs a path for `{}`, which is rewritten only as a parameter",
                        cx.sources.excerpt(file.span)
                    );
                    let help = "call `rewrite` or `assign` on it before it is passed";
                    self.cx.refuse(file.span, text, help);
                }
            }
            _ => {}
        }
    }
}
