//! Builds blocks, declarations and headings.

use super::*;

impl<R: Grammar> Builder<'_, R> {
    pub fn block(&self, pair: Pair<R>) -> Built<Block> {
        let (span, parts) = self.open(pair);
        let mut block = Block { span, ..Block::default() };
        for part in parts.pairs {
            if R::LANGUAGE == Language::Pascal {
                block.section_words.extend(self.section_word(&part));
            }
            match self.kind(&part) {
                Kind::Token(_) => {}
                Kind::Label => block.labels.push(self.label(part)),
                Kind::Statements => {
                    block.body = self.statements(part)?;
                    self.move_imports_out_of_body(&mut block);
                }
                _ => block.declarations.push(self.declaration(part)?),
            }
        }
        block.declarations.shrink_to_fit();
        Ok(block)
    }

    fn section_word(&self, part: &Pair<R>) -> Option<Span> {
        let word = match self.kind(part) {
            Kind::Token(Token::Label | Token::Const | Token::Type | Token::Var) => part.clone(),
            Kind::Routine => part.clone().into_inner().next()?.into_inner().next()?,
            _ => return None,
        };
        Some(self.token_span(&word))
    }

    pub(super) fn declares_import(&self, pairs: &Pairs<R>) -> bool {
        let is_import = |name: Pair<R>| name.as_str().eq_ignore_ascii_case("import");
        let declares_it = |pair: Pair<R>| {
            self.kind(&pair) == Kind::ProcedureHeading && self.parts(pair).any(is_import)
        };
        self.text.as_bytes().windows(6).any(|word| word.eq_ignore_ascii_case(b"import"))
            && pairs.clone().flatten().any(declares_it)
    }

    /// `import` is not reserved, so just after the statements `import x` parses as two calls.
    fn move_imports_out_of_body(&self, block: &mut Block) {
        if R::LANGUAGE != Language::Ratpas || self.import_is_a_procedure {
            return;
        }
        let bare_name = |statement: &Statement| match &statement.kind {
            StatementKind::Call(call) if call.suffixes.is_empty() => Some(call.name),
            _ => None,
        };
        while let [_, .., first, second] = &block.body[..]
            && let (Some(word), Some(name)) = (bare_name(first), bare_name(second))
            && self.is_named(&word, "import")
        {
            let kind = DeclarationKind::Import { name };
            block.declarations.push(Declaration { kind, span: word.span.to(name.span) });
            block.body.truncate(block.body.len() - 2);
        }
        block.declarations.reverse();
    }

    pub fn declaration(&self, pair: Pair<R>) -> Built<Declaration> {
        let kind = self.kind(&pair);
        let (span, mut parts) = self.open(pair);
        let kind = match kind {
            Kind::Variables => DeclarationKind::Variables {
                names: self.idents(parts.expect()),
                ty: self.type_expr(parts.expect())?,
            },
            Kind::Definition | Kind::ConstantDefinition | Kind::TypeDefinition => {
                self.definition(kind, parts)?
            }
            Kind::Routine => self.nested(span, || self.routine(parts))?,
            Kind::Module => self.nested(span, || self.module(parts))?,
            Kind::Import => DeclarationKind::Import { name: self.ident(parts.expect()) },
            _ => DeclarationKind::Damaged,
        };
        Ok(Declaration { kind, span })
    }

    fn definition(&self, kind: Kind, mut parts: Parts<R>) -> Built<DeclarationKind> {
        let name = self.ident(parts.expect());
        let Some(constant) = parts.next_if(Kind::Constant) else {
            return Ok(DeclarationKind::Type { name, definition: self.type_expr(parts.expect())? });
        };
        let mut operands = constant.clone().into_inner();
        Ok(match (operands.next(), operands.next()) {
            (Some(only), None) if kind == Kind::Definition && self.kind(&only) == Kind::Path => {
                DeclarationKind::Synonym { name, target: self.path(only) }
            }
            _ => DeclarationKind::Constant { name, value: self.expression(constant)? },
        })
    }

    fn routine(&self, mut parts: Parts<R>) -> Built<DeclarationKind> {
        let heading = self.heading(parts.expect())?;
        let body = match parts.next() {
            Some(body) if self.kind(&body) == Kind::Block => RoutineBody::Block(self.block(body)?),
            Some(body) => RoutineBody::Expression(self.expression(body)?),
            None => RoutineBody::Forward,
        };
        Ok(DeclarationKind::Routine(Box::new(Routine { heading, body })))
    }

    fn heading(&self, pair: Pair<R>) -> Built<Heading> {
        let is_function = self.kind(&pair) == Kind::FunctionHeading;
        let (span, mut parts) = self.open(pair);
        let name = self.ident(parts.expect());
        let groups = parts.next_if(Kind::Parameters).into_iter().flat_map(|list| self.parts(list));
        let parameters = collect(groups.map(|group| self.parameter_group(group)))?;
        let is_damaged = parts.next_if(Kind::DamagedParameters).is_some();
        let result = parts.next().map(|ty| self.type_expr(ty)).transpose()?;
        Ok(Heading { name, is_function, parameters, result, is_damaged, overloads: false, span })
    }

    fn parameter_group(&self, pair: Pair<R>) -> Built<ParameterGroup> {
        if self.kind(&pair) != Kind::ParameterGroup {
            let heading = self.nested(self.span(&pair), || self.heading(pair))?;
            return Ok(ParameterGroup::Routine(heading));
        }
        let (span, mut parts) = self.open(pair);
        let var_before_names = parts.at(Token::Var);
        let names = self.idents(parts.expect());
        let is_var = var_before_names || parts.at(Token::Var);
        let passing = if is_var { Passing::Var } else { Passing::Value };
        Ok(ParameterGroup::Data {
            names,
            passing,
            ty: self.type_expr(parts.expect())?,
            default: None,
            span,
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
