//! Keeps the order of evaluation, which is from left to right here and left open in Pascal.
//! Where it can matter, values go through temporaries, in statements before the one that uses them.
//! Begin with `Orderer::statement`. `interference` says where it can matter.

mod interference;
mod operands;

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::build::{self, append, group, precede, take_statement};
use super::{Context, Temporaries};
use crate::analysis::{Effects, Location};
use crate::library::Builtin;
use crate::syntax::ast::{
    Argument, Block, Designator, Expr, IfArm, NodeId, Otherwise, Statement, StatementKind,
};
use crate::syntax::visit::{VisitorMut, walk_mut};
use interference::Interference;
use operands::Operand;

/// `repeated` holds the expressions that the Pascal will evaluate twice, or not at all.
pub fn keep(cx: &mut Context, blocks: &mut [Block], repeated: &FxHashSet<NodeId>) {
    let (interference, temporaries, prelude) = Default::default();
    let mut orderer = Orderer { cx, interference, repeated, temporaries, prelude };
    blocks.iter_mut().for_each(|block| orderer.block(block));
}

struct Orderer<'o, 'a> {
    cx: &'o mut Context<'a>,
    /// A program whose operands call nothing never needs this.
    interference: OnceCell<Interference<'a>>,
    repeated: &'o FxHashSet<NodeId>,
    temporaries: Temporaries,
    /// What must run before the expression in hand.
    prelude: Vec<Statement>,
}

impl VisitorMut for Orderer<'_, '_> {
    fn block(&mut self, block: &mut Block) {
        walk_mut::block(self, block);
        self.temporaries.declare(block);
    }

    fn statement(&mut self, node: &mut Statement) {
        use StatementKind as S;
        walk_mut::inner_statements(self, node);
        self.temporaries.release();

        match &mut node.kind {
            S::Assign { target, value } => {
                let source = self.value_or_structure(value);
                self.in_order(vec![source, Operand::Address(target)]);
            }
            S::Call(call) => match self.cx.builtin(call) {
                Some(Builtin::Read) => {
                    if !self.transfers(call, Builtin::Read) {
                        node.kind = self.prelude.pop().map_or(S::Empty, |last| last.kind);
                    }
                }
                Some(Builtin::Readln) => _ = self.transfers(call, Builtin::Read),
                Some(Builtin::Write | Builtin::Writeln) => _ = self.transfers(call, Builtin::Write),
                _ => self.designator(call),
            },
            S::If { arms, otherwise } => self.conditions(arms, otherwise),
            S::Case { selector, .. } => self.expression(selector),
            S::While { condition, body } => {
                self.expression(condition);
                if !self.prelude.is_empty() {
                    BeforeContinue { cx: self.cx, prelude: &self.prelude }.statement(body);
                    append(body, self.prelude.clone());
                }
            }
            S::Repeat { body, condition } => {
                let prelude = self.prelude_of(condition);
                if !prelude.is_empty() {
                    walk_mut::sequence(
                        &mut BeforeContinue { cx: self.cx, prelude: &prelude },
                        body,
                    );
                    match &mut body[..] {
                        [Statement { kind: S::Group(inner), .. }] => inner.extend(prelude),
                        _ => body.extend(prelude),
                    }
                }
            }
            S::For(for_loop) => self.in_order(vec![
                Operand::Value(&mut for_loop.first),
                Operand::Value(&mut for_loop.last),
            ]),
            S::ForIn(for_in) => self.expression(&mut for_in.collection),
            S::With { records, body } => self.records(records, body),
            S::Update { .. }
            | S::Return(_)
            | S::Group(_)
            | S::Labelled { .. }
            | S::Goto(_)
            | S::Skip
            | S::Abort
            | S::Empty
            | S::Damaged => {}
        }

        precede(node, std::mem::take(&mut self.prelude));
    }

    fn expression(&mut self, node: &mut Expr) {
        self.order_value(node);
    }

    fn designator(&mut self, node: &mut Designator) {
        self.order_designator(node);
    }
}

impl<'a> Orderer<'_, 'a> {
    fn interference(&self) -> &Interference<'a> {
        self.interference.get_or_init(|| Interference::new(self.cx.model))
    }

    /// Orders an expression, and gives what must run just before it.
    fn prelude_of(&mut self, value: &mut Expr) -> Vec<Statement> {
        let earlier = std::mem::take(&mut self.prelude);
        self.expression(value);
        std::mem::replace(&mut self.prelude, earlier)
    }

    /// What a later condition needs must wait in the `else` of the arms before it.
    fn conditions(&mut self, arms: &mut Vec<IfArm>, otherwise: &mut Option<Box<Otherwise>>) {
        for position in (1..arms.len()).rev() {
            let mut statements = self.prelude_of(&mut arms[position].condition);
            self.temporaries.release();
            if !statements.is_empty() {
                let mut arms = arms.split_off(position);
                let keyword = arms[0].keyword;
                arms[0].keyword.start = arms[0].condition.span.start;
                let rest = StatementKind::If { arms, otherwise: otherwise.take() };
                statements.push(build::statement(rest));
                *otherwise = Some(Box::new(Otherwise { keyword, body: group(statements) }));
            }
        }
        self.expression(&mut arms[0].condition);
    }

    /// What a later record needs may name the fields of an earlier one.
    fn records(&mut self, records: &mut Vec<Designator>, body: &mut Statement) {
        for position in (1..records.len()).rev() {
            self.designator(&mut records[position]);
            if !self.prelude.is_empty() {
                let inner = Box::new(take_statement(body));
                *body = build::statement(StatementKind::With {
                    records: records.split_off(position),
                    body: inner,
                });
                precede(body, std::mem::take(&mut self.prelude));
            }
        }
        self.designator(&mut records[0]);
    }

    /// Items are read or written in turn, so the call is split before one that needs a prelude.
    /// Says whether an item is left for the call itself.
    fn transfers(&mut self, call: &mut Designator, partial: Builtin) -> bool {
        let (has_file, is_text) = (self.cx.file_argument(call).is_some(), self.cx.is_on_text(call));
        let Some(arguments) = call.arguments_mut() else { return false };
        let mut items = arguments.split_off(usize::from(has_file));
        let mut file = arguments.pop();

        let transfers: Vec<_> =
            items.iter_mut().map(|item| self.transfer(item, partial, is_text)).collect();
        if let Some(file) = &mut file {
            self.expression(&mut file.value);
            if transfers.iter().any(|it| !it.prelude.is_empty() || it.read_first.is_some()) {
                self.fix_address(&mut file.value);
            }
        }

        // Items wait for the next call, which a prelude forces to come early.
        let mut pending = Vec::new();
        for (item, Transfer { prelude, read_first }) in items.into_iter().zip(transfers) {
            let is_done = read_first.is_some();
            pending.extend(read_first.map(build::argument));
            if !prelude.is_empty() && !pending.is_empty() {
                let arguments = file.clone().into_iter().chain(pending.drain(..)).collect();
                let early = self.cx.builtin_call(partial, arguments);
                self.prelude.push(build::statement(StatementKind::Call(early)));
            }
            self.prelude.extend(prelude);
            pending.extend((!is_done).then_some(item));
        }

        let has_item = !pending.is_empty();
        arguments.extend(file.into_iter().chain(pending));
        if arguments.is_empty() {
            call.suffixes.clear();
        }
        has_item
    }

    fn transfer(&mut self, item: &mut Argument, direction: Builtin, is_text: bool) -> Transfer {
        let earlier = std::mem::take(&mut self.prelude);
        let mut read_first = None;
        match item.value.as_place().filter(|_| direction == Builtin::Read) {
            None => self.in_order(walk_mut::argument_parts(item).map(Operand::Value).collect()),
            Some(target) => {
                let way = self.interference().of_address(self.cx, target);
                let reading = Effects { writes: [Location::World].into(), ..Effects::default() };
                self.designator(target);
                // A number is read from text before its variable is found.
                let ty = self.cx.type_of_place(target);
                if is_text
                    && self.cx.model.is_numeric(ty)
                    && self.interference().between(&way, &reading)
                {
                    read_first = self.temporary("value_read", ty, target.span).map(build::name);
                    let stores =
                        read_first.iter().map(|read| build::assign(target.clone(), read.clone()));
                    self.prelude.extend(stores);
                }
            }
        }
        Transfer { prelude: std::mem::replace(&mut self.prelude, earlier), read_first }
    }
}

struct Transfer {
    prelude: Vec<Statement>,
    /// The temporary that is read in place of the item, which the prelude then assigns.
    read_first: Option<Expr>,
}

/// Repeats what a loop's condition needs before each `continue` of that loop.
struct BeforeContinue<'b, 'a> {
    cx: &'b Context<'a>,
    prelude: &'b [Statement],
}

impl VisitorMut for BeforeContinue<'_, '_> {
    fn statement(&mut self, node: &mut Statement) {
        match &node.kind {
            StatementKind::Call(call) if self.cx.builtin(call) == Some(Builtin::Continue) => {
                precede(node, self.prelude.to_vec())
            }
            StatementKind::While { .. }
            | StatementKind::Repeat { .. }
            | StatementKind::For(_)
            | StatementKind::ForIn(_) => {}
            _ => walk_mut::inner_statements(self, node),
        }
    }
}
