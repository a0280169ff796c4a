//! The grammar of declarations and functions.

use super::ast::{
    BaseType, Declarator, Expression, Function, Identifier, Initializer, Parameter, Parameters,
    Specifiers, StmtId, StmtKind, Suffix,
};
use super::{Failed, Parsed, Parser, outside};
use crate::arithmetic::{BinaryOp, Type};
use crate::diagnostics::{Code, Diagnostic};
use crate::ids::List;
use crate::scanner::Keyword;
use crate::screener::Kind;
use crate::source::Span;

/// Whether a declaration can start with this symbol.
pub(super) fn starts_type(kind: Kind) -> bool {
    let Kind::Keyword(keyword) = kind else { return false };
    keyword == Keyword::Const || base_type(keyword).is_some() || outside::is_specifier(keyword)
}

fn base_type(keyword: Keyword) -> Option<BaseType> {
    Some(match keyword {
        Keyword::Int => BaseType::Scalar(Type::Int),
        Keyword::Char => BaseType::Scalar(Type::Char),
        Keyword::Bool => BaseType::Scalar(Type::Bool),
        Keyword::Float => BaseType::Scalar(Type::Float),
        Keyword::Double => BaseType::Scalar(Type::Double),
        Keyword::Void => BaseType::Void,
        _ => return None,
    })
}

impl Parser<'_> {
    #[inline]
    pub(super) fn at_declaration(&mut self) -> bool {
        if self.at_undeclared_name() {
            self.skip_foreign_lines();
            self.correct_misspelt_keyword();
        }
        match self.cursor.kind() {
            Kind::Id(_) => self.at_unknown_type() || self.at_function_without_type(),
            kind => starts_type(kind),
        }
    }

    /// `declaration = specifiers declarator { "," declarator } ";"`
    ///
    /// `function = specifiers declarator block`
    pub(super) fn declaration(&mut self) -> Parsed<StmtId> {
        let start = self.cursor.span();
        let specifiers = self.specifiers();
        if specifiers.base == BaseType::Error && self.cursor.eat(Kind::Sem) {
            return Ok(self.add_stmt("declaration", StmtKind::Empty, start));
        }
        let mut declarators = match self.declarator()? {
            Declarator { identifier, star, suffix: Suffix::Parameters(parameters), .. }
                if self.at_function_body() =>
            {
                let function = Function {
                    result: specifiers,
                    star,
                    identifier,
                    parameters,
                    body: List::new(),
                };
                return self.function(function, start);
            }
            first => vec![first],
        };
        // What was declared before a mistake stays declared.
        let nesting = self.nesting;
        if self.more_declarators(&mut declarators).and_then(|()| self.end_declaration()).is_err() {
            self.nesting = nesting;
            self.skip_rest_of_statement(start);
        }
        if let Some(last) =
            declarators.last_mut().filter(|last| self.is_guessed(last.identifier.span))
        {
            last.suffix = Suffix::Error;
        }
        Ok(self.add_stmt("declaration", StmtKind::Declaration(specifiers, declarators), start))
    }

    /// The declaration at the start of a `for`, without its `;`.
    pub(super) fn loop_variables(&mut self) -> Parsed<StmtKind> {
        let specifiers = self.specifiers();
        let mut declarators = vec![self.declarator()?];
        self.more_declarators(&mut declarators)?;
        if let Some(function) =
            declarators.iter().find(|it| matches!(it.suffix, Suffix::Parameters(_)))
        {
            self.report(
                Diagnostic::new(
                    Code::MisplacedDeclaration,
                    function.identifier.span,
                    "a `for` can only declare variables",
                )
                .label("this is a function")
                .help("declare it before the loop"),
            );
        }
        Ok(StmtKind::Declaration(specifiers, declarators))
    }

    fn more_declarators(&mut self, declarators: &mut Vec<Declarator>) -> Parsed<()> {
        while !self.recovery.has_failed_here(self.cursor.span()) {
            if !self.cursor.eat(Kind::Com) {
                return Ok(());
            }
            declarators.push(self.declarator()?);
        }
        Err(Failed)
    }

    fn function(&mut self, mut function: Function, start: Span) -> Parsed<StmtId> {
        let is_nested = self.nesting.in_function || self.nesting.statements > 0;
        if is_nested {
            self.report(
                Diagnostic::new(
                    Code::NestedFunction,
                    function.identifier.span,
                    "a function can't be defined inside a block",
                )
                .label("this definition is nested")
                .help("move it to the top level, before its first call"),
            );
            self.excuse(function.identifier.name);
            self.nested_statement(|parser| Ok(parser.function_body()))?;
            return Ok(self.add_stmt("function", StmtKind::Empty, start));
        }
        self.nesting.in_function = true;
        function.body = self.function_body();
        self.nesting.in_function = false;
        Ok(self.add_stmt("function", StmtKind::Function(function.into()), start))
    }

    /// `specifiers = { "const" } type { "const" }`
    pub(super) fn specifiers(&mut self) -> Specifiers {
        let start = self.cursor.span();
        let (mut base, mut is_const) = (None, false);
        loop {
            if base.is_none() && is_const {
                self.correct_misspelt_keyword();
            }
            let Kind::Keyword(keyword) = self.cursor.kind() else { break };
            if outside::is_specifier(keyword) {
                base = self.refuse_specifier(keyword, base);
                continue;
            }
            match (base_type(keyword), base) {
                (None, _) if keyword == Keyword::Const => is_const = true,
                (None, _) => break,
                (Some(_), Some(BaseType::Error)) if self.cursor.at_new_line() => break,
                (Some(_), Some(BaseType::Error)) => {}
                (Some(_), Some(_)) => {
                    base = Some(self.refuse_second_type());
                    continue;
                }
                (found, None) => base = found,
            }
            self.cursor.bump();
        }
        let base = base.unwrap_or_else(|| self.refuse_missing_type());
        Specifiers { base, is_const, span: self.cursor.finish("specifiers", start) }
    }

    /// `declarator = name [ "[" [ conditional ] "]" | "(" parameters ")" ] [ "=" initializer ]`
    ///
    /// After the name it never fails, so that the name is declared whatever follows.
    fn declarator(&mut self) -> Parsed<Declarator> {
        let (start, nesting) = (self.cursor.span(), self.nesting);
        let star = self.stars();
        let (identifier, open) = self.declared_name()?;
        let mut declarator =
            Declarator { identifier, star, suffix: Suffix::Error, initializer: None };
        if self.rest_of_declarator(&mut declarator, &open).is_err() {
            declarator.suffix = Suffix::Error;
            self.nesting = nesting;
            self.recovery.fail_here(self.cursor.span());
        }
        self.cursor.finish("declarator", start);
        Ok(declarator)
    }

    fn rest_of_declarator(&mut self, declarator: &mut Declarator, open: &[Span]) -> Parsed<()> {
        if self.cursor.at(Kind::Lpar) || self.at_bare_parameters() {
            declarator.suffix = Suffix::Parameters(self.parameters());
            return self.close_parentheses(open);
        }
        declarator.suffix = self.array_suffix()?;
        self.close_parentheses(open)?;
        if self.cursor.eat(Kind::Bec) {
            declarator.initializer = Some(self.initializer()?);
        }
        Ok(())
    }

    fn array_suffix(&mut self) -> Parsed<Suffix> {
        if !self.cursor.at(Kind::Lbrack) {
            return Ok(Suffix::None);
        }
        let opener = self.cursor.bump();
        let length =
            if self.cursor.at(Kind::Rbrack) { None } else { Some(self.whole(Self::conditional)?) };
        self.expect_partner(Kind::Rbrack, "]", opener)?;
        if self.cursor.at(Kind::Lbrack) {
            return Err(self.refuse_second_dimension(self.cursor.span()));
        }
        Ok(Suffix::Array(length))
    }

    /// `initializer = assignment | "{" assignment { "," assignment } [ "," ] "}"`
    fn initializer(&mut self) -> Parsed<Initializer> {
        let start = self.cursor.span();
        if !self.cursor.eat(Kind::Lbrace) {
            let value = self.whole(Self::assignment)?;
            self.cursor.finish("initializer", start);
            return Ok(Initializer::Single(value));
        }
        self.recovery.open_lists = 1;
        let mut values = Vec::new();
        while !self.cursor.at(Kind::Rbrace) {
            self.refuse_designator()?;
            values.push(self.element()?);
            if !self.cursor.eat(Kind::Com) {
                break;
            }
        }
        self.refuse_missing_comma()?;
        self.expect_partner(Kind::Rbrace, "}", start)?;
        self.recovery.open_lists = 0;
        Ok(Initializer::List(values, self.cursor.finish("initializer", start)))
    }

    /// A value in a list. As in C, it may have braces of its own.
    fn element(&mut self) -> Parsed<Expression> {
        let opener = self.cursor.span();
        if !self.cursor.eat(Kind::Lbrace) {
            return self.whole(Self::assignment);
        }
        self.recovery.open_lists = 2;
        let value = self.whole(Self::assignment)?;
        if self.cursor.eat(Kind::Com) && !self.cursor.at(Kind::Rbrace) {
            return Err(self.refuse_second_dimension(opener));
        }
        self.expect_partner(Kind::Rbrace, "}", opener)?;
        self.recovery.open_lists = 1;
        Ok(value)
    }

    /// `parameters = [ "void" | parameter { "," parameter } ]`
    fn parameters(&mut self) -> Parameters {
        let mut parameters = Parameters::default();
        let parsed = self.header(self.cursor.previous(), |parser| {
            let start = parser.cursor.span();
            parser.correct_misspelt_type();
            if parser.cursor.at(Kind::Keyword(Keyword::Void))
                && matches!(parser.cursor.ahead(1).kind, Kind::Rpar | Kind::Lbrace | Kind::Sem)
            {
                parser.cursor.bump();
            } else if !matches!(parser.cursor.kind(), Kind::Rpar | Kind::Lbrace) {
                parser.parameter_list(&mut parameters)?;
            }
            parser.cursor.finish("parameters", start);
            Ok(())
        });
        parameters.is_broken = parsed.is_none();
        if let Some(last) = parameters.list.last_mut().filter(|_| parameters.is_broken) {
            last.specifiers.base = BaseType::Error;
        }
        parameters
    }

    fn parameter_list(&mut self, parameters: &mut Parameters) -> Parsed<()> {
        loop {
            parameters.list.push(self.parameter()?);
            if !self.cursor.eat(Kind::Com) {
                return self.refuse_missing_comma();
            }
            if self.cursor.at(Kind::Ellipsis) {
                parameters.ellipsis = Some(self.cursor.bump());
                return Ok(());
            }
        }
    }

    /// `parameter = specifiers [ name ] [ "[" [ conditional ] "]" ]`
    fn parameter(&mut self) -> Parsed<Parameter> {
        let start = self.cursor.span();
        self.correct_misspelt_type();
        if !starts_type(self.cursor.kind()) && !self.at_unknown_type() {
            return Err(self.expected_parameter());
        }
        let specifiers = self.specifiers();
        let star = self.stars();
        let has_name =
            !matches!(self.cursor.kind(), Kind::Com | Kind::Rpar | Kind::Lbrack | Kind::Lbrace);
        let (identifier, open) = has_name.then(|| self.declared_name()).transpose()?.unzip();
        self.refuse_function_as_parameter()?;
        let suffix = self.array_suffix()?;
        self.close_parentheses(&open.unwrap_or_default())?;
        self.refuse_rest_of_parameter(identifier.is_some())?;
        Ok(Parameter {
            specifiers,
            star,
            identifier,
            suffix,
            span: self.cursor.finish("parameter", start),
        })
    }

    /// The `*`s of a pointer type, with their qualifiers. Only a built-in's prototype may have one.
    pub(super) fn stars(&mut self) -> Option<Span> {
        const STAR: Kind = Kind::Operator(BinaryOp::Mul);
        let mut stars = self.cursor.at(STAR).then(|| self.cursor.span())?;
        while matches!(self.cursor.kind(), STAR | Kind::Keyword(Keyword::Const | Keyword::Restrict))
        {
            if self.cursor.at(STAR) {
                stars = stars.to(self.cursor.span());
            }
            self.cursor.bump();
        }
        Some(stars)
    }

    /// As in C, parentheses may stand around the name, with or without its suffix: `(a)[2]`,
    /// `(a[2])`. Returns those that are still open too.
    fn declared_name(&mut self) -> Parsed<(Identifier, Vec<Span>)> {
        let mut open = Vec::new();
        while self.cursor.at(Kind::Lpar)
            && matches!(self.cursor.ahead(1).kind, Kind::Id(_) | Kind::Lpar)
        {
            open.push(self.cursor.bump());
        }
        self.refuse_function_pointer()?;
        let identifier = self.identifier("a name")?;
        *self.declared.slot(identifier.name) = true;
        self.recovery.declared_here.push(identifier.name);
        while !open.is_empty() && self.cursor.eat(Kind::Rpar) {
            open.pop();
        }
        Ok((identifier, open))
    }

    fn close_parentheses(&mut self, open: &[Span]) -> Parsed<()> {
        open.iter().rev().try_for_each(|&opener| self.expect_partner(Kind::Rpar, ")", opener))
    }

    pub(super) fn identifier(&mut self, what: &str) -> Parsed<Identifier> {
        match self.cursor.kind() {
            Kind::Id(name) => Ok(Identifier { name, span: self.cursor.bump() }),
            _ => Err(self.expected_name(what)),
        }
    }
}
