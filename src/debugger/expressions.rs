//! Watches, hovers and conditions. Each is parsed, checked and compiled together with the program,
//! and runs in the program's memory without changing it.

use std::cell::{OnceCell, RefCell};

use self_cell::self_cell;

use super::variables::{MAX_VALUE_LENGTH, Variable};
use crate::analysis::{Location, Summaries};
use crate::api::Analysis;
use crate::bytecode::{Bytecode, Keeping, Relation};
use crate::check::{Probe, Question, check_probe};
use crate::compile::{Observed, compile};
use crate::diagnostic::{Diagnostic, codes};
use crate::machine::inspect::{Path, State};
use crate::machine::{Evaluator, Guard, Machine};
use crate::model::typed::{ExprKind, Link, Node, Operands, Operator, Place, Root};
use crate::model::{Model, RoutineId, Scalar, TypeId};
use crate::source::{Decoded, Sources, Span, decode};
use crate::syntax::{Syntax, parse_expression};

/// The cells that a debugged program leaves free for the constants of an expression.
const CONSTANT_CELLS: usize = 1 << 11;
const MAX_EXPRESSION_BYTES: usize = 4096;

pub struct Expressions<'a> {
    program: &'a Analysis,
    bytecode: &'a Bytecode,
    /// A copy of the program's files and names, to which those of each expression are added.
    extended: OnceCell<RefCell<(Sources, Syntax)>>,
}

struct Compiled {
    model: Model,
    bytecode: Bytecode,
    probe: Probe,
}

self_cell! {
    /// An expression that is ready to be worked out at one place of the program.
    pub struct Expression {
        owner: Compiled,
        #[not_covariant]
        dependent: Evaluator,
    }
}

pub enum Value {
    Variable(Variable),
    /// What is no variable, with its type.
    Spelt(String, String),
}

/// The program's code for a debugger.
pub fn compile_for_debugging(model: &Model) -> Bytecode {
    let mut bytecode = compile(model, Observed::Yes);
    bytecode.constants.pad_to(bytecode.constants.cells().len() + CONSTANT_CELLS);
    // Superinstructions stay within a statement, whereas inlining would hide calls.
    bytecode.is_optimized = true;
    bytecode
}

impl<'a> Expressions<'a> {
    pub fn new(program: &'a Analysis, bytecode: &'a Bytecode) -> Expressions<'a> {
        Expressions { program, bytecode, extended: OnceCell::new() }
    }

    fn extended(&self) -> &RefCell<(Sources, Syntax)> {
        let Analysis { sources, syntax, .. } = self.program;
        self.extended.get_or_init(|| RefCell::new((Sources::clone(sources), syntax.clone())))
    }

    /// Reads an expression as if it stood at a place in a routine.
    pub fn prepare(
        &self,
        text: &str,
        (routine, at): (RoutineId, Span),
        is_condition: bool,
    ) -> Result<Expression, String> {
        if text.len() > MAX_EXPRESSION_BYTES {
            return Err(format!("an expression may have at most {MAX_EXPRESSION_BYTES} bytes"));
        }
        let (program, (sources, syntax)) =
            (&self.program.model, &mut *self.extended().borrow_mut());
        let (encoding, page) = (sources.file(at).encoding, program.code_page);
        if page.decode(&page.encode(text)) != text {
            return Err(format!(
                "this has a character that the program's code page, {page}, lacks"
            ));
        }
        let file = sources
            .add("expression".into(), Decoded { encoding, ..decode(text.trim().as_bytes()) });
        syntax.settings.set_from(file.base, syntax.settings.at(at));
        let expression = &parse_expression(file, syntax.notation, &mut syntax.names)?;

        let question = Question { expression, scope: program.scope_at(routine, at), is_condition };
        let (model, probe) =
            check_probe(syntax, sources, program, question).map_err(|error| error.text)?;
        let effects = Summaries::of(&model).of_node(Node::Expr(&probe.expression));
        if !effects.writes.is_empty()
            || effects.is_unknown()
            || effects.may_escape
            || effects.reads.contains(&Location::World)
        {
            return Err(
                "this might change the program or its files, so it is not worked out".into()
            );
        }

        let (mut bytecode, cells) =
            (compile(&model, Observed::No), self.bytecode.constants.cells().len());
        bytecode.constants.pad_to(cells);
        if model.globals.len() != program.globals.len() {
            return Err("this names a variable of the library that the program does not use".into());
        } else if !bytecode.homes.values().starts_with(self.bytecode.homes.values()) {
            return Err(
                "this needs the address of a variable, which the program never takes".into()
            );
        } else if bytecode.constants.cells().len() != cells {
            return Err("the strings and sets in this expression are too large".into());
        }
        Ok(Expression::new(
            Compiled { model, bytecode, probe },
            |Compiled { model, bytecode, probe }| {
                Evaluator::new(model, bytecode, probe.routine, cells - CONSTANT_CELLS)
            },
        ))
    }

    /// Whether a condition holds in the innermost call. One that meets no value does not.
    pub fn holds(&self, condition: &mut Expression, machine: &mut Machine) -> Result<bool, String> {
        let depth = machine.state().depth() - 1;
        self.run(condition, machine, depth, |state, probe, error| match error {
            Some(error) if error.code == codes::UNDEFINED => Ok(false),
            Some(error) => Err(reason(error)),
            None => Ok(probe
                .result
                .and_then(|result| state.scalar(state.variable(state.frame(1), result)))
                == Some(1)),
        })
    }

    /// The value of an expression in the activation at a depth.
    pub fn value(
        &self,
        expression: &mut Expression,
        machine: &mut Machine,
        depth: usize,
    ) -> Result<Value, String> {
        let (indices, spelt) = self.run(expression, machine, depth, |state, probe, error| {
            let state = state.with_max_length(MAX_VALUE_LENGTH);
            let own =
                |variable| (state.depth() > 1).then(|| state.variable(state.frame(1), variable));
            let indices: Vec<_> =
                probe.indices.iter().map(|&index| state.scalar(own(index)?)).collect();
            let spelt = match (error, probe.result.and_then(own)) {
                (Some(error), _) => Err(reason(error)),
                (None, Some(result)) => Ok(state.spell(result)),
                (None, None) => Err("this value is too large to show; ask for a part of it".into()),
            };
            (indices, spelt)
        });

        let Compiled { model, probe, .. } = expression.borrow_owner();
        if let ExprKind::Variable(place) = &probe.expression.kind
            && let Some(variable) = follow(place, indices, &machine.state(), depth)
        {
            return Ok(Value::Variable(variable));
        }
        Ok(Value::Spelt(spelt?, model.describe(probe.expression.ty)))
    }

    fn run<T>(
        &self,
        expression: &mut Expression,
        machine: &mut Machine,
        depth: usize,
        look: impl FnOnce(State, &Probe, Option<Diagnostic>) -> T,
    ) -> T {
        let (sources, _) = &*self.extended().borrow();
        expression.with_dependent_mut(|compiled, evaluator| {
            evaluator
                .run(machine, depth, sources, |state, error| look(state, &compiled.probe, error))
        })
    }
}

impl Expression {
    /// The start of a condition such as `i = 5000`, or `(i > 9) and done`.
    pub fn guard(&self) -> Option<Guard> {
        let Compiled { model, bytecode, probe } = self.borrow_owner();
        let (mut first, mut links) = (&probe.expression, &[][..]);
        while let ExprKind::Chain(inner, own) = &first.kind
            && links.iter().all(|link: &Link| {
                (link.operator, link.operands) == (Operator::And, Operands::Booleans)
            })
        {
            (first, links) = (inner, own);
        }

        let (ExprKind::Variable(place), [link]) = (&first.kind, links) else { return None };
        let (Operands::Ordinals, &ExprKind::Ordinal(number)) = (link.operands, &link.operand.kind)
        else {
            return None;
        };
        let home = bytecode.homes[place.entire()?];
        let scalar = match home.keeping {
            Keeping::Cell => Scalar::Word,
            Keeping::Bytes => model.scalar(place.ty),
            Keeping::Reference => return None,
        };
        let is_signed = place.ty != TypeId::QWORD && link.operand.ty != TypeId::QWORD;
        is_signed.then(|| Guard {
            variable: home.slot,
            scalar,
            relation: Relation::of(link.operator),
            number,
        })
    }
}

fn reason(error: Diagnostic) -> String {
    if error.code == codes::STOPPED { "this takes too long to work out".into() } else { error.text }
}

/// Finds a place in the program itself, given the values of its indices.
fn follow(
    place: &Place,
    indices: Vec<Option<i64>>,
    state: &State,
    depth: usize,
) -> Option<Variable> {
    let (model, around) = (state.program.model, state.frames_around(depth));
    let (name, object) = match place.root {
        Root::Variable(variable) if variable < model.symbols.next_id() => {
            let frame = around[usize::from(model.routines[model.owner(variable)].level)];
            (Some(model.spelling(variable).to_owned()), state.variable(frame, variable))
        }
        Root::With(with) => (None, state.opened_record(with, &around)?),
        Root::Variable(_) | Root::Value(_) => return None,
    };

    let mut indices = indices.into_iter();
    place.projections.iter().try_fold(
        Variable { name, path: Path::new(object, depth) },
        |whole, projection| {
            let (suffix, part) =
                state.part(whole.path.object, &projection.kind, |_| indices.next()?)?;
            Some(whole.part(&suffix, part, state))
        },
    )
}
