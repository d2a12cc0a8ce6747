//! Compiles reading, writing and the other operations on files.

use super::Compiler;
use super::places::{Handle, Location, Purpose};
use crate::bytecode::Instruction::{Push, ToReal};
use crate::bytecode::{Destination, FileName, Service, Subject};
use crate::library::Builtin;
use crate::limits::MAXINT;
use crate::model::TypeId;
use crate::model::typed::{Expr, ExprKind, Place, StepKind, WriteItem};
use crate::source::Span;

/// The field widths that `fpc -Miso` uses when none is given.
const INTEGER_WIDTH: i64 = 11;
const BOOLEAN_WIDTH: i64 = 5;
const REAL_WIDTH: i64 = 24;

/// The file of one call of `read` or `write`.
#[derive(Clone, Copy)]
struct OpenFile {
    handle: Handle,
    name: FileName,
    component: TypeId,
    is_text: bool,
}

fn name_of(file: &Place) -> FileName {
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
    place.steps.iter().any(|step| matches!(step.kind, StepKind::Buffer))
        || place.indices().any(looks)
}

impl Compiler<'_> {
    pub(super) fn file_test(&mut self, test: Builtin, file: &Expr, span: Span) {
        let ExprKind::Variable(file) = &file.kind else { unreachable!("a file is a variable") };
        self.address(file, Purpose::READ);
        self.at(span, Subject::File(name_of(file)));
        self.service(if test == Builtin::Eof { Service::Eof } else { Service::Eoln });
    }

    pub(super) fn file_operation(&mut self, procedure: Builtin, file: &Place, span: Span) {
        self.address(file, Purpose::WRITE);
        self.at(span, Subject::File(name_of(file)));
        self.service(match procedure {
            Builtin::Reset => Service::Reset(file.ty),
            Builtin::Rewrite => Service::Rewrite(file.ty),
            Builtin::Get => Service::Get,
            Builtin::Put => Service::Put,
            _ => Service::Page,
        });
    }

    /// Finds the file once (ISO 6.6.5.2), and runs the transfers on it.
    fn with_file(&mut self, file: &Place, transfers: impl FnOnce(&mut Self, OpenFile)) {
        let (handle, pins) = self.keep(file, Purpose::WRITE.held(true));
        let component = self.model.file_component(file.ty).expect("the checker found a file");
        transfers(
            self,
            OpenFile { handle, name: name_of(file), component, is_text: file.ty == TypeId::TEXT },
        );
        self.unpin(pins);
    }

    fn push_file(&mut self, file: OpenFile) {
        let location = self.reach(file.handle);
        self.push_location(location);
    }

    fn on_file(&mut self, file: OpenFile, service: Service, span: Span) {
        self.push_file(file);
        self.at(span, Subject::File(file.name));
        self.service(service);
    }

    pub(super) fn read(&mut self, file: &Place, targets: &[Place], line: bool, span: Span) {
        self.with_file(file, |compiler, file| {
            for target in targets {
                compiler.read_one(file, target, span);
            }
            if line {
                compiler.on_file(file, Service::ReadLine, span);
            }
        });
    }

    fn read_one(&mut self, file: OpenFile, target: &Place, span: Span) {
        let destination = Destination::Variable(target.span);
        let (service, values) = match self.model.host(target.ty) {
            TypeId::INTEGER if file.is_text => (Service::ReadInteger, (-MAXINT, MAXINT)),
            TypeId::REAL if file.is_text => (Service::ReadReal, (0, 0)),
            _ if file.is_text && !may_look_at_a_file(target) => (Service::ReadChar, (0, 255)),
            _ => return self.read_component(file, target, span),
        };
        self.on_file(file, service, span);
        self.check_fit(values, span, target.ty, destination);
        self.store_to(target);
    }

    /// `target := file^; get (file)`
    fn read_component(&mut self, file: OpenFile, target: &Place, span: Span) {
        let destination = Destination::Variable(target.span);
        self.on_file(file, Service::BufferToRead, span);
        self.at(span, Subject::Value(file.component));
        if self.model.is_scalar(target.ty) {
            self.load(Location::Offset(0), file.component);
            if target.ty == TypeId::REAL && file.component != TypeId::REAL {
                self.emit(ToReal);
            }
            self.check_fit(self.stored_values(file.component), span, target.ty, destination);
            self.store_to(target);
        } else if let Some(base) = self.model.set_base(file.component) {
            self.service(Service::LoadSet(self.model.set_words(base)));
            self.address(target, Purpose::WRITE);
            self.store_set(target.ty, span, destination);
        } else {
            self.whole_address(target, Purpose::WRITE);
            self.copy(target.ty, target.span);
        }
        self.on_file(file, Service::Get, span);
    }

    pub(super) fn write(&mut self, file: &Place, items: &[WriteItem], line: bool, span: Span) {
        self.with_file(file, |compiler, file| {
            for item in items {
                if file.is_text {
                    compiler.write_text(file, item);
                } else {
                    compiler.write_component(file, &item.value, span);
                }
            }
            if line {
                compiler.on_file(file, Service::WriteLine, span);
            }
        });
    }

    fn write_text(&mut self, file: OpenFile, WriteItem { value, format }: &WriteItem) {
        let ty = self.model.host(value.ty);
        let (service, default_width) = match ty {
            TypeId::INTEGER => (Service::WriteInteger, INTEGER_WIDTH),
            TypeId::REAL if format.len() == 2 => (Service::WriteFixed, REAL_WIDTH),
            TypeId::REAL => (Service::WriteReal, REAL_WIDTH),
            TypeId::CHAR => (Service::WriteChar, 1),
            TypeId::BOOLEAN => (Service::WriteBoolean, BOOLEAN_WIDTH),
            _ => (Service::WriteString(self.size(ty) as u32), self.size(ty) as i64),
        };
        self.push_file(file);
        let mut pins = 0;
        if self.model.is_scalar(ty) {
            self.finished(value);
        } else {
            pins = self.structure(value, Purpose::READ.held(format.iter().any(Expr::has_call)));
        }
        format.iter().for_each(|number| self.fitted(number, TypeId::INTEGER, Destination::None));
        if format.is_empty() {
            self.emit(Push(default_width));
        }
        let item = value.span.to(format.last().unwrap_or(value).span);
        self.at(item, Subject::Item { file: file.name, value: value.span });
        self.service(service);
        self.unpin(pins);
    }

    /// `file^ := value; put (file)`
    fn write_component(&mut self, file: OpenFile, value: &Expr, span: Span) {
        let (ty, destination) = (file.component, Destination::Component(file.name));
        if self.model.is_scalar(ty) {
            self.fitted(value, ty, destination);
            self.on_file(file, Service::Buffer, span);
            self.store(Location::Offset(0), ty);
        } else if self.model.is_set(ty) {
            self.set(value);
            self.on_file(file, Service::Buffer, span);
            self.store_set(ty, value.span, destination);
        } else {
            self.structure(value, Purpose::READ);
            self.on_file(file, Service::Buffer, span);
            self.copy(ty, value.span);
        }
        self.on_file(file, Service::Put, span);
    }
}
