//! Free Pascal cannot look at the next character of a text, and reads a number up to the next blank.
//! A program that would notice gets helpers which hold the current line of `input`.

use super::{inspect, run};
use crate::library::Builtin;
use crate::model::{SymbolId, TypeId, TypeKind};
use crate::source::Span;
use crate::syntax::ast::{Argument, Block, Designator, Expr, Statement, StatementKind};
use crate::syntax::visit::{Visitor, VisitorMut, walk, walk_mut};
use crate::translate::to_pascal::file_hazards::TextEnds;
use crate::translate::{Context, build};

pub fn adapt(cx: &mut Context, blocks: &mut [Block]) {
    if cx.calls(Builtin::ReadLikeFpc) {
        let first = blocks[0].body.first().map(|first| first.span);
        return run(&mut NativeReading { cx, first }, blocks);
    }

    let mut finder = InputUseFinder { cx, found: InputUses::default() };
    inspect(&mut finder, blocks);
    let found = finder.found;
    let is_helped = !found.has_other_use
        && (found.looks_ahead
            || !found.ends.tests_within_line().is_empty()
            || found.reads_characters && found.stops_after_number);
    if is_helped {
        run(&mut Input(cx), blocks);
    } else {
        found.ends.report(cx);
    }
    for (span, _) in found
        .numbers_before_characters
        .into_iter()
        .filter(|&(_, is_input)| !(is_input && is_helped))
    {
        let text = "Free Pascal reads a number up to the next blank, and fails if a character follows it directly";
        let help = "put a blank after each number in the data, or read the digits as characters";
        cx.warn(span, text, help);
    }
}

/// Takes out `readlikefpc`, which Free Pascal does from the start.
struct NativeReading<'n, 'a> {
    cx: &'n mut Context<'a>,
    /// The program's first statement.
    first: Option<Span>,
}

impl VisitorMut for NativeReading<'_, '_> {
    fn statement(&mut self, node: &mut Statement) {
        walk_mut::statement(self, node);
        if matches!(&node.kind, StatementKind::Call(call) if self.cx.builtin(call) == Some(Builtin::ReadLikeFpc))
        {
            if self.first != Some(node.span) {
                let text =
                    "the Pascal reads in Free Pascal's way from its start, not only from here";
                self.cx.warn(node.span, text, "make this the program's first statement");
            }
            node.kind = StatementKind::Empty;
        }
    }
}

fn is_input(cx: &Context, file: &Designator) -> bool {
    cx.symbol(&file.name) == Some(SymbolId::INPUT)
}

/// The routine that a call applies to `input`, and its other arguments.
fn on_input<'c>(cx: &Context, call: &'c Designator) -> Option<(Builtin, &'c [Argument])> {
    use Builtin::{Eof, Eoln, Get, Read, Readln};
    let builtin =
        cx.builtin(call).filter(|builtin| matches!(builtin, Read | Readln | Eof | Eoln | Get))?;
    match cx.file_argument(call) {
        Some(file) => is_input(cx, file).then(|| (builtin, &call.arguments()[1..])),
        None => Some((builtin, call.arguments())),
    }
}

fn reader_for(cx: &Context, target: &Argument) -> Option<&'static str> {
    match cx.model.type_kind(cx.host_type(&target.value)) {
        TypeKind::Char => Some("TakeCharacter"),
        TypeKind::Integer => Some("TakeInteger"),
        TypeKind::Real => Some("TakeReal"),
        TypeKind::String => Some("TakeString"),
        _ => None,
    }
}

#[derive(Default)]
struct InputUses {
    looks_ahead: bool,
    ends: TextEnds,
    reads_characters: bool,
    /// The rest of a line is still to be read after some number.
    stops_after_number: bool,
    /// Something reads `input` in a way that the helpers do not cover.
    has_other_use: bool,
    /// Numbers that a character follows in one `read`, each with whether it is read from `input`.
    numbers_before_characters: Vec<(Span, bool)>,
}

struct InputUseFinder<'s, 'a> {
    cx: &'s Context<'a>,
    found: InputUses,
}

impl Visitor for InputUseFinder<'_, '_> {
    fn expression(&mut self, node: &Expr) {
        match node.as_designator() {
            Some(buffer) if is_input(self.cx, buffer) && !buffer.suffixes.is_empty() => {
                self.found.looks_ahead = true
            }
            _ => walk::expression(self, node),
        }
    }

    fn designator(&mut self, node: &Designator) {
        use Builtin::{Get, KeyPressed, Read, ReadKey, Readln, SeekEof, SeekEoln};
        let (cx, found) = (self.cx, &mut self.found);
        let is_number = |target: &Argument| cx.model.is_numeric(cx.type_of(&target.value));
        let is_character = |target: &Argument| cx.host_type(&target.value) == TypeId::CHAR;

        if matches!(cx.builtin(node), Some(Read | Readln)) && cx.is_on_text(node) {
            let pairs = node
                .arguments()
                .windows(2)
                .filter(|pair| is_number(&pair[0]) && is_character(&pair[1]));
            found
                .numbers_before_characters
                .extend(pairs.map(|pair| (pair[0].value.span, on_input(cx, node).is_some())));
        }

        let Some((builtin, targets)) = on_input(cx, node) else {
            found.has_other_use |= is_input(cx, node)
                || matches!(cx.builtin(node), Some(SeekEof | SeekEoln | ReadKey | KeyPressed));
            return walk::designator(self, node);
        };

        let within_line = targets.len().saturating_sub(usize::from(builtin == Readln));
        found.ends.note(cx, node);
        found.looks_ahead |= builtin == Get;
        found.reads_characters |= targets.iter().any(is_character);
        found.stops_after_number |= targets[..within_line].iter().any(is_number);
        found.has_other_use |= targets.iter().any(|target| reader_for(cx, target).is_none());

        let skipped = node.arguments().len() - targets.len();
        walk::suffix_operands(&node.suffixes)
            .skip(skipped)
            .for_each(|target| self.expression(target));
    }
}

struct Input<'i, 'a>(&'i mut Context<'a>);

impl VisitorMut for Input<'_, '_> {
    fn statement(&mut self, node: &mut Statement) {
        walk_mut::statement(self, node);
        let StatementKind::Call(call) = &node.kind else { return };
        let Some((builtin, targets)) = on_input(self.0, call) else { return };
        let reads = targets.iter().filter_map(|target| {
            let value = self.0.helper(reader_for(self.0, target)?, []);
            Some(build::assign(target.value.as_designator()?.clone(), value))
        });
        let mut statements: Vec<Statement> = reads.collect();
        match builtin {
            Builtin::Readln => statements.push(self.0.helper_statement("SkipLine", None)),
            Builtin::Get => statements.push(self.0.helper_statement("TakeCharacter", None)),
            _ => {}
        }
        build::replace(node, statements);
    }

    fn expression(&mut self, node: &mut Expr) {
        let helper = node.as_designator().and_then(|name| match on_input(self.0, name) {
            Some((Builtin::Eof, _)) => Some("AtInputEnd"),
            Some((Builtin::Eoln, _)) => Some("AtLineEnd"),
            _ => (is_input(self.0, name) && !name.suffixes.is_empty()).then_some("InputBuffer"),
        });
        match helper {
            Some(helper) => node.kind = self.0.helper(helper, []).kind,
            None => walk_mut::expression(self, node),
        }
    }
}
