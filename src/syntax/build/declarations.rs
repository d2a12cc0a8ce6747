//! Builds blocks and declarations.

use pest::iterators::{Pair, Pairs};

use super::{Builder, Built, Parts, collect};
use crate::diagnostic::{Diagnostic, codes};
use crate::source::Span;
use crate::syntax::Notation;
use crate::syntax::ast::{
    Block, Declaration, DeclarationKind, Export, Expr, ExprKind, FieldValue, Initialized, Module,
};
use crate::syntax::grammar::{Grammar, Kind, Token};

impl<R: Grammar> Builder<'_, R> {
    pub fn block(&self, pair: Pair<R>) -> Built<Block> {
        let (span, parts) = self.open(pair);
        let mut block = Block { span, ..Block::default() };
        self.add_parts(&mut block, parts.pairs)?;
        block.declarations.shrink_to_fit();
        Ok(block)
    }

    pub(super) fn add_parts(&self, block: &mut Block, parts: Pairs<R>) -> Built<()> {
        for part in parts {
            if R::NOTATION == Notation::Iso {
                block.section_words.extend(self.section_word(&part));
            }
            match self.kind(&part) {
                Kind::Token(_) | Kind::Finalization => {}
                Kind::Label => block.labels.push(self.label(part)),
                Kind::Statements => {
                    block.body = self.statements(part)?;
                    block.declarations.extend(self.take_last_imports(&mut block.body));
                }
                _ => block.declarations.push(self.declaration(part)?),
            }
        }
        Ok(())
    }

    fn section_word(&self, part: &Pair<R>) -> Option<Span> {
        let word = match self.kind(part) {
            Kind::Token(Token::Label | Token::Const | Token::Type | Token::Var) => part.clone(),
            Kind::Routine => part.clone().into_inner().next()?.into_inner().next()?,
            _ => return None,
        };
        Some(self.token_span(&word))
    }

    pub fn declaration(&self, pair: Pair<R>) -> Built<Declaration> {
        let kind = self.kind(&pair);
        let (span, mut parts) = self.open(pair);
        let kind = match kind {
            Kind::Variables => self.variables(parts)?,
            Kind::ConstantDefinition => DeclarationKind::Constant {
                name: self.ident(parts.expect()),
                value: self.expression(parts.expect())?,
            },
            Kind::TypedConstant => DeclarationKind::Initialized(Box::new(Initialized {
                name: self.ident(parts.expect()),
                ty: self.type_expr(parts.expect())?,
                value: self.first_value(parts.expect())?,
                is_variable: false,
            })),
            Kind::Definition | Kind::TypeDefinition => self.definition(parts)?,
            Kind::Routine => self.nested(span, || self.routine(parts))?,
            Kind::Module => self.nested(span, || self.module(parts))?,
            Kind::Import => DeclarationKind::Import { name: self.ident(parts.expect()) },
            _ => DeclarationKind::Damaged,
        };
        Ok(Declaration { kind, span })
    }

    fn definition(&self, mut parts: Parts<R>) -> Built<DeclarationKind> {
        let name = self.ident(parts.expect());
        let Some(constant) = parts.next_if(Kind::Constant) else {
            return Ok(DeclarationKind::Type { name, definition: self.type_expr(parts.expect())? });
        };
        let mut operands = constant.clone().into_inner();
        Ok(match (operands.next(), operands.next()) {
            (Some(only), None) if self.kind(&only) == Kind::Path => {
                DeclarationKind::Synonym { name, target: self.path(only) }
            }
            _ => DeclarationKind::Constant { name, value: self.expression(constant)? },
        })
    }

    fn variables(&self, mut parts: Parts<R>) -> Built<DeclarationKind> {
        let (names, ty) = (self.idents(parts.expect()), self.type_expr(parts.expect())?);
        let Some(value) = parts.next().map(|value| self.first_value(value)).transpose()? else {
            return Ok(DeclarationKind::Variables { names, ty });
        };
        if let [name] = names[..] {
            let variable = Initialized { name, ty, value, is_variable: true };
            return Ok(DeclarationKind::Initialized(Box::new(variable)));
        }
        let text = "only a variable that is declared on its own can be given a first value";
        let mistake = Diagnostic::new(codes::SYNTAX, value.span, text);
        self.report(mistake.help("repeat the type and the value for each of these variables"));
        Ok(DeclarationKind::Variables { names, ty })
    }

    /// An expression, or the value of an array or a record.
    pub(super) fn first_value(&self, pair: Pair<R>) -> Built<Expr> {
        let span = self.token_span(&pair);
        let kind = match self.kind(&pair) {
            Kind::Expression => return self.expression(pair),
            Kind::ListValue => {
                let items = self.parts(pair).map(|item| self.first_value(item));
                ExprKind::List(self.nested(span, || collect(items))?)
            }
            Kind::RecordValue => {
                let fields = self.parts(pair).map(|field| self.field_value(self.parts(field)));
                ExprKind::Record(self.nested(span, || collect(fields))?)
            }
            _ => ExprKind::Damaged,
        };
        Ok(self.node(kind, span))
    }

    fn field_value(&self, mut parts: Parts<R>) -> Built<FieldValue> {
        Ok(FieldValue {
            field: self.ident(parts.expect()),
            value: self.first_value(parts.expect())?,
        })
    }

    fn module(&self, mut parts: Parts<R>) -> Built<DeclarationKind> {
        let mut declarations = Vec::new();
        let list = loop {
            match parts.next_if(Kind::Exports) {
                Some(list) => break list,
                None => declarations.push(self.declaration(parts.expect())?),
            }
        };
        let (exports_span, list) = self.open(list);
        let exports = list.map(|export| {
            let mut parts = self.parts(export);
            Export { name: self.ident(parts.expect()), read_only: parts.at(Token::Minus) }
        });
        let exports = exports.collect();
        Ok(DeclarationKind::Module(Module { declarations, exports, exports_span }))
    }
}
