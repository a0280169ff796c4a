//! Declarations of variables: their types, lengths and initializers.

use super::names::Usage;
use super::scopes::Entity;
use super::table::{Declaration, DeclarationId, Shape, Storage, VariableType};
use super::typed::{Definition, ExprId};
use super::{Checked, Checker, Rejected};
use crate::arithmetic::{Type, Value};
use crate::diagnostics::{Code, Diagnostic};
use crate::ids::List;
use crate::parser::ast::{self, BaseType, Declarator, Identifier, Initializer, Specifiers, Suffix};
use crate::source::Span;

impl Checker<'_> {
    /// Declares one name. A variable yields its definition; a prototype yields none.
    pub(super) fn declarator(
        &mut self,
        tree: &ast::Tree,
        specifiers: Specifiers,
        declarator: &Declarator,
    ) -> Option<Definition> {
        let identifier = declarator.identifier;
        if let Suffix::Parameters(parameters) = &declarator.suffix {
            self.declare_prototype(tree, specifiers, declarator.star, identifier, parameters);
            return None;
        }
        let Ok(ty) = self.variable_type(tree, specifiers, declarator) else {
            self.declare(identifier, Entity::Error);
            return None;
        };
        let storage = if self.scopes.depth() == 0 { Storage::Global } else { Storage::Local };
        // The name is in scope in its own initializer.
        let variable = self.declare_variable(identifier, ty, storage);
        let Some(initializer) = &declarator.initializer else {
            return Some(Definition { variable, values: List::new(), needs_zero: true });
        };
        let Ok(values) = self.initial_values(tree, initializer, ty, identifier.span) else {
            // It may have been meant as a constant, or as a longer array.
            if ty.is_const || ty.shape != Shape::Scalar {
                self.scopes.bind(identifier, Entity::Error);
            }
            return None;
        };
        let usage = &mut self.usage[variable];
        let is_filled = !matches!(ty.shape, Shape::Array(length) if values.len() < length as usize);
        let needs_zero = usage.is_used || !is_filled;
        // The value of a top-level variable is a result of the program.
        usage.is_used |= storage == Storage::Global;
        if ty == (VariableType { scalar: Type::Int, shape: Shape::Scalar, is_const: true }) {
            usage.constant = self.typed.value_of(values[0]);
        }
        Some(Definition { variable, values, needs_zero })
    }

    pub(super) fn declare_variable(
        &mut self,
        identifier: Identifier,
        ty: VariableType,
        storage: Storage,
    ) -> DeclarationId {
        let Identifier { name, span } = identifier;
        let declaration = Declaration {
            name: self.text(span).into(),
            span,
            ty,
            storage,
            function: self.function,
        };
        let variable = self.table.variables.push(declaration);
        self.usage.push(Usage { is_used: false, constant: None });
        match storage {
            Storage::Global if self.scopes.look_up_here(name).is_none() => {
                self.claim_external_name(identifier, variable)
            }
            Storage::Local => self.jumps.note_local(variable, self.scopes.depth()),
            _ => {}
        }
        self.declare(identifier, Entity::Variable(variable));
        variable
    }

    fn variable_type(
        &mut self,
        tree: &ast::Tree,
        specifiers: Specifiers,
        declarator: &Declarator,
    ) -> Checked<VariableType> {
        if matches!((specifiers.base, &declarator.suffix), (BaseType::Void, Suffix::Error)) {
            // It may have been meant as a function.
            return Err(Rejected);
        }
        let scalar = self.scalar_type(specifiers, declarator.star, declarator.identifier.span)?;
        let shape = match (&declarator.suffix, &declarator.initializer) {
            (Suffix::None, _) => Shape::Scalar,
            (Suffix::Array(Some(length)), _) => Shape::Array(self.array_length(tree, *length)?),
            (Suffix::Array(None), Some(initializer)) => {
                Shape::Array(implied_length(tree, initializer, scalar))
            }
            (Suffix::Array(None), None) => {
                let (span, name) =
                    (declarator.identifier.span, self.text(declarator.identifier.span));
                return Err(self.reject(
                    Diagnostic::new(
                        Code::BadArrayLength,
                        span,
                        format!("the array `{name}` has no length"),
                    )
                    .label("neither the brackets nor an initializer give one")
                    .help(format!("write `{name}[10]`, or `{name}[] = {{1, 2, 3}}`")),
                ));
            }
            (Suffix::Parameters(_) | Suffix::Error, _) => return Err(Rejected),
        };
        Ok(VariableType { scalar, shape, is_const: specifiers.is_const })
    }

    /// The type of the variable or parameter at `span`, or of its elements.
    pub(super) fn scalar_type(
        &mut self,
        specifiers: Specifiers,
        star: Option<Span>,
        span: Span,
    ) -> Checked<Type> {
        self.base_type(specifiers, star)?.ok_or_else(|| {
            self.reject(
                Diagnostic::new(
                    Code::VoidVariable,
                    span,
                    "a variable or parameter can't be `void`",
                )
                .label("this could hold no value")
                .help("choose `int`, `char`, `bool`, `float` or `double`"),
            )
        })
    }

    /// A scalar type, or `None` for `void`.
    pub(super) fn base_type(
        &mut self,
        specifiers: Specifiers,
        star: Option<Span>,
    ) -> Checked<Option<Type>> {
        match (specifiers.base, star) {
            (BaseType::Error, _) => Err(Rejected),
            (_, Some(star)) => Err(self.reject(
                Diagnostic::pointer(star, "this `*` declares a pointer")
                    .help("use an array: `char s[] = \"…\"` for a string, `int a[]` for a parameter that is changed"),
            )),
            (BaseType::Scalar(ty), None) => Ok(Some(ty)),
            (BaseType::Void, None) => Ok(None),
        }
    }

    pub(super) fn array_length(
        &mut self,
        tree: &ast::Tree,
        length: ast::Expression,
    ) -> Checked<u32> {
        let value = self.integer_constant(tree, length, "the length of an array")?;
        u32::try_from(value).ok().filter(|&length| length > 0).ok_or_else(|| {
            let span = tree.exprs[length.root].span;
            self.reject(
                Diagnostic::new(
                    Code::BadArrayLength,
                    span,
                    "the length of an array must be positive",
                )
                .label(format!("this is {value}"))
                .help("an array has at least one element"),
            )
        })
    }

    pub(super) fn integer_constant(
        &mut self,
        tree: &ast::Tree,
        expression: ast::Expression,
        role: &str,
    ) -> Checked<i32> {
        let root = self.expression(tree, expression);
        let value = self.scalar(root)?;
        self.require_integer(value, role)?;
        self.value_of(value.id).map(Value::to_int).ok_or_else(|| {
            let diagnostic = Diagnostic::new(
                Code::NotConstant,
                self.span_of(value.id),
                format!("{role} must be a constant"),
            )
            .label("this has no value until the program runs")
            .help("use numbers, and `const int`s with constant initializers");
            self.reject(self.with_declaration(diagnostic, value.id))
        })
    }

    fn initial_values(
        &mut self,
        tree: &ast::Tree,
        initializer: &Initializer,
        ty: VariableType,
        name: Span,
    ) -> Checked<List<ExprId>> {
        let (list, span) = match initializer {
            Initializer::Single(value) => {
                (std::slice::from_ref(value), tree.exprs[value.root].span)
            }
            Initializer::List(list, span) => (&list[..], *span),
        };
        let room = if let Shape::Array(length) = ty.shape { length as usize } else { 1 };
        let string =
            only_string(tree, initializer, ty.scalar).filter(|_| ty.shape != Shape::Scalar);
        let count = string.map_or(list.len(), <[u8]>::len);
        let (message, help) = match (initializer, string) {
            _ if count > room => (
                format!("`{}` has room for {room}, but this gives {count}", self.text(name)),
                "remove some, or declare an array with no length, which the initializer then gives",
            ),
            (_, Some(bytes)) => return Ok(self.characters(bytes, span)),
            _ if list.is_empty() => {
                (String::from("this list is empty"), "write `{0}` to set everything to zero")
            }
            (Initializer::Single(value), _)
                if matches!(tree.exprs[value.root].kind, ast::ExprKind::Error) =>
            {
                return Err(Rejected);
            }
            (Initializer::Single(_), _) if ty.shape != Shape::Scalar => (
                format!("an array of `{}` needs a list in braces", ty.scalar),
                "write the values as in `{1, 2, 3}`; a string fits an array of `char` only",
            ),
            _ => return self.values_of_type(tree, list, ty.scalar),
        };
        let diagnostic =
            Diagnostic::new(Code::BadInitializer, span, message).label("in this initializer");
        Err(self.reject(diagnostic.related(name, format!("declared as `{ty}`")).help(help)))
    }

    fn values_of_type(
        &mut self,
        tree: &ast::Tree,
        list: &[ast::Expression],
        ty: Type,
    ) -> Checked<List<ExprId>> {
        let mut values = List::with_capacity(list.len());
        for &expression in list {
            let root = self.expression(tree, expression);
            values.extend(self.scalar(root).map(|value| self.convert_as_assigned(value, ty)));
        }
        if values.len() == list.len() { Ok(values) } else { Err(Rejected) }
    }

    /// The final zero is left to the zero that the array starts with.
    fn characters(&mut self, bytes: &[u8], span: Span) -> List<ExprId> {
        bytes
            .iter()
            .map(|&byte| self.constant(Value::Int(byte.cast_signed().into()), Type::Char, span))
            .collect()
    }
}

/// The string of `char s[] = "…"`, or of `char s[] = {"…"}`.
fn only_string<'t>(
    tree: &'t ast::Tree,
    initializer: &Initializer,
    element: Type,
) -> Option<&'t [u8]> {
    let value = match initializer {
        Initializer::Single(value) => value,
        Initializer::List(list, _) => list.first().filter(|_| list.len() == 1)?,
    };
    match tree.exprs[value.root].kind {
        ast::ExprKind::String(bytes) if element == Type::Char => Some(&tree.strings[bytes]),
        _ => None,
    }
}

fn implied_length(tree: &ast::Tree, initializer: &Initializer, element: Type) -> u32 {
    match (only_string(tree, initializer, element), initializer) {
        (Some(bytes), _) => bytes.len() as u32 + 1,
        (None, Initializer::List(list, _)) => list.len().max(1) as u32,
        (None, Initializer::Single(_)) => 1,
    }
}
