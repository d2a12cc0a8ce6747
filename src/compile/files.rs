//! Compiles reading, writing and the other operations on files.

use super::Compiler;
use super::places::{Location, Purpose};
use crate::bytecode::Instruction::{Compare, JumpIf, Offset, Push};
use crate::bytecode::{
    BUFFER, Destination, FileName, FileOperation, NO_WIDTH, Relation, RuntimeCall, SavedPlace,
    Subject,
};
use crate::library::Builtin;
use crate::model::TypeId;
use crate::model::typed::{Expr, ExprKind, Place, ProjectionKind, WriteItem};
use crate::source::Span;

/// The file of one call of `read` or `write`.
#[derive(Clone, Copy)]
struct OpenFile {
    saved: SavedPlace,
    name: FileName,
    component: TypeId,
    is_text: bool,
    checks_io: bool,
}

pub(super) fn name_of(file: &Place) -> FileName {
    file.entire().map_or(FileName::Written(file.span), FileName::Variable)
}

/// A character is stored before its file moves on (ISO 6.9.1), which `read (a [input^])` can tell.
fn may_look_at_a_file(place: &Place) -> bool {
    fn looks(expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Variable(place) => may_look_at_a_file(place),
            ExprKind::Call(_) | ExprKind::Function(Builtin::Eof | Builtin::Eoln, _) => true,
            _ => expr.operands().into_iter().any(looks),
        }
    }
    place.projections.iter().any(|projection| matches!(projection.kind, ProjectionKind::Buffer))
        || place.indices().any(looks)
}

impl Compiler<'_> {
    pub(super) fn file_test(&mut self, test: Builtin, file: &Expr, span: Span) {
        let ExprKind::Variable(file) = &file.kind else { unreachable!("a file is a variable") };
        self.address(file, Purpose::READ);
        self.at(span, Subject::File(name_of(file)));
        self.emit(if test == Builtin::Eof { FileOperation::Eof } else { FileOperation::Eoln });
    }

    pub(super) fn file_operation(
        &mut self,
        procedure: Builtin,
        file: &Place,
        checks_io: bool,
        span: Span,
    ) {
        self.address(file, Purpose::WRITE);
        self.at(span, Subject::File(name_of(file)));
        self.tolerate_unless(checks_io);
        self.emit(match procedure {
            Builtin::Reset => FileOperation::Reset(file.ty),
            Builtin::Rewrite => FileOperation::Rewrite(file.ty),
            Builtin::Get => FileOperation::Get,
            Builtin::Put => FileOperation::Put,
            _ => FileOperation::Page,
        });
    }

    fn tolerate_unless(&mut self, checks_io: bool) {
        if !checks_io {
            self.emit(FileOperation::Tolerate);
        }
    }

    /// Finds the file once (ISO 6.6.5.2), and runs the transfers on it.
    fn with_file(
        &mut self,
        file: &Place,
        checks_io: bool,
        transfers: impl FnOnce(&mut Self, OpenFile),
    ) {
        let (saved, pins) = self.keep(file, Purpose::WRITE.held(true));
        let component = self.model.file_component(file.ty).expect("the checker found a file");
        transfers(
            self,
            OpenFile {
                saved,
                name: name_of(file),
                component,
                is_text: file.ty == TypeId::TEXT,
                checks_io,
            },
        );
        self.unpin(pins);
    }

    fn push_file(&mut self, file: OpenFile) {
        let location = self.reach(file.saved);
        self.push_location(location);
    }

    fn on_file(&mut self, file: OpenFile, operation: FileOperation, span: Span) {
        self.push_file(file);
        self.at(span, Subject::File(file.name));
        self.tolerate_unless(file.checks_io);
        self.emit(operation);
    }

    pub(super) fn read(
        &mut self,
        file: &Place,
        targets: &[Place],
        line: bool,
        checks_io: bool,
        span: Span,
    ) {
        self.with_file(file, checks_io, |compiler, file| {
            for target in targets {
                compiler.read_one(file, target, span);
            }
            if line {
                compiler.on_file(file, FileOperation::ReadLine, span);
            }
        });
    }

    fn read_one(&mut self, file: OpenFile, target: &Place, span: Span) {
        let destination = Destination::Variable(target.span);
        let ty = target.ty;
        let (operation, values) = match self.model.host(ty) {
            _ if !file.is_text => return self.read_component(file, target, span),
            TypeId::CHAR if may_look_at_a_file(target) && self.model.dialect.buffer_variables => {
                return self.read_component(file, target, span);
            }
            TypeId::CHAR => (FileOperation::ReadChar, (0, 255)),
            TypeId::INTEGER if ty == TypeId::QWORD => {
                (FileOperation::ReadInteger(ty), self.model.bounds(ty))
            }
            TypeId::INTEGER => (FileOperation::ReadInteger(ty), (i64::MIN, i64::MAX)),
            _ if self.model.is_real(ty) => (FileOperation::ReadReal(ty), (0, 0)),
            host if self.model.is_ordinal(ty) => {
                (FileOperation::ReadEnumerated(ty), self.model.bounds(host))
            }
            _ => {
                self.push_file(file);
                self.address(target, Purpose::WRITE);
                self.at(span, Subject::File(file.name));
                self.tolerate_unless(file.checks_io);
                return self.emit(FileOperation::ReadText(ty));
            }
        };

        self.on_file(file, operation, span);
        self.check_fit(values.into(), span, ty, destination);

        self.store_to(target);
    }

    /// `target := file^; get (file)`
    fn read_component(&mut self, file: OpenFile, target: &Place, span: Span) {
        let destination = Destination::Variable(target.span);
        let done = self.out.new_target();
        if !file.checks_io {
            // If this fails, it gives no address and the variable keeps its value.
            self.on_file(file, FileOperation::BufferToRead, span);
            self.emit_all([Push(0), Compare(Relation::EQUAL), JumpIf(true, done)]);
        }

        self.on_file(file, FileOperation::BufferToRead, span);
        self.at(span, Subject::Value(file.component));
        if self.model.is_scalar(target.ty) {
            self.load(Location::Offset(0), file.component);
            self.convert_number(file.component, target.ty);
            self.check_fit(self.stored_values(file.component), span, target.ty, destination);
            self.store_to(target);
        } else if let Some(base) = self.model.set_base(file.component) {
            self.emit(RuntimeCall::LoadSet(self.model.set_words(base)));
            self.address(target, Purpose::WRITE);
            self.store_set(target.ty, span, destination);
        } else {
            self.whole_address(target, Purpose::WRITE);
            self.copy(target.ty, target.span);
        }

        self.on_file(file, FileOperation::Get, span);
        self.out.place(done);
    }

    pub(super) fn write(
        &mut self,
        file: &Place,
        items: &[WriteItem],
        line: bool,
        checks_io: bool,
        span: Span,
    ) {
        self.with_file(file, checks_io, |compiler, file| {
            for item in items {
                if file.is_text {
                    compiler.write_text(file, item);
                } else {
                    compiler.write_component(file, &item.value, span);
                }
            }
            if line {
                compiler.on_file(file, FileOperation::WriteLine, span);
            }
        });
    }

    fn write_text(&mut self, file: OpenFile, WriteItem { value, format }: &WriteItem) {
        let ty = self.model.host(value.ty);
        // Free Pascal takes an array of characters that starts at 0 to end at a zero byte.
        let is_whole_array =
            |(index, _)| self.model.bounds(index).0 != 0 && !self.model.is_conformant(ty);
        let operation = match ty {
            TypeId::INTEGER if value.ty == TypeId::QWORD => FileOperation::WriteUnsigned,
            TypeId::INTEGER => FileOperation::WriteInteger,
            TypeId::CHAR => FileOperation::WriteChar,
            _ if self.model.is_ordinal(ty) => FileOperation::WriteEnumerated(ty),
            _ if self.model.is_real(ty) && format.len() == 2 => FileOperation::WriteFixed(ty),
            _ if self.model.is_real(ty) => FileOperation::WriteReal(ty),
            _ if self.model.is_char_array(ty)
                && self.model.array_parts(ty).is_some_and(is_whole_array) =>
            {
                FileOperation::WriteString(self.size(ty) as u32)
            }
            _ => FileOperation::WriteText,
        };

        self.push_file(file);
        let mut pins = 0;
        match operation {
            FileOperation::WriteString(_) => {
                pins = self.structure(value, Purpose::READ.held(format.iter().any(Expr::has_call)));
            }
            FileOperation::WriteText => self.lasting_text(value, format.iter().any(Expr::has_call)),
            _ => self.finished(value),
        }

        format.iter().for_each(|number| self.fitted(number, TypeId::INTEGER, Destination::None));
        if format.is_empty() {
            self.emit(Push(NO_WIDTH));
        }

        let item = value.span.to(format.last().unwrap_or(value).span);
        self.at(item, Subject::Item { file: file.name, value: value.span });
        self.tolerate_unless(file.checks_io);
        self.emit(operation);
        self.unpin(pins);
    }

    /// The buffer variable, which need not be filled since it is about to be set.
    fn push_buffer(&mut self, file: OpenFile) {
        self.push_file(file);
        self.emit(Offset(BUFFER as u64));
    }

    /// `file^ := value; put (file)`
    fn write_component(&mut self, file: OpenFile, value: &Expr, span: Span) {
        let (ty, destination) = (file.component, Destination::Component(file.name));
        if self.model.is_scalar(ty) {
            self.fitted(value, ty, destination);
            self.push_buffer(file);
            self.store(Location::Offset(0), ty);
        } else if self.model.is_set(ty) {
            self.set(value);
            self.push_buffer(file);
            self.store_set(ty, value.span, destination);
        } else {
            self.structure(value, Purpose::READ);
            self.push_buffer(file);
            self.copy(ty, value.span);
        }
        self.on_file(file, FileOperation::Put, span);
    }
}
