//! Calls: each argument against its parameter.

use super::table::{Builtin, Callee, Shape, VariableType};
use super::typed::{ExprId, ExprKind, ExprType};
use super::{Checked, Checker, Rejected};
use crate::arithmetic::Type;
use crate::diagnostics::{Code, Diagnostic};
use crate::ids::List;
use crate::parser::ast;
use crate::source::Span;

const INT: VariableType = VariableType { scalar: Type::Int, shape: Shape::Scalar, is_const: false };
pub(super) const TEXT: VariableType =
    VariableType { scalar: Type::Char, shape: Shape::Reference, is_const: true };

/// The parameters of a built-in. `printf` takes more, as its format says.
pub(super) fn builtin_parameters(builtin: Builtin) -> &'static [VariableType] {
    match builtin {
        Builtin::Putchar => &[INT],
        Builtin::Getchar => &[],
        Builtin::Puts | Builtin::Printf => &[TEXT],
    }
}

/// "1 argument", "2 arguments"
pub(super) fn count_arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}

impl Checker<'_> {
    pub(super) fn call(
        &mut self,
        callee: ast::ExprId,
        arguments: &[ast::ExprId],
        span: Span,
    ) -> Checked<ExprId> {
        let Some((callee, name)) = self.function_at(callee) else {
            return Err(self.not_a_function(callee));
        };
        let result = match callee {
            Callee::Builtin(_) => ExprType::Scalar(Type::Int),
            Callee::Function(function) => {
                self.functions.note_call(function, name);
                self.table.functions[function].result.map_or(ExprType::Void, ExprType::Scalar)
            }
        };
        let arguments = match (callee, arguments) {
            (Callee::Builtin(Builtin::Printf), [format, rest @ ..]) => {
                self.printf_arguments(*format, rest)?
            }
            _ => self.arguments(callee, arguments, span)?,
        };
        let id = self.add(
            ExprKind::Call(callee, self.typed.arguments.next_id()),
            result,
            None,
            &arguments,
            span,
        );
        self.typed.arguments.push(arguments);
        Ok(id)
    }

    fn arguments(
        &mut self,
        callee: Callee,
        arguments: &[ast::ExprId],
        span: Span,
    ) -> Checked<List<ExprId>> {
        if arguments.len() != self.parameters_of(callee).len() {
            return Err(self.wrong_count(callee, arguments.len(), span));
        }
        let mut passed = List::with_capacity(arguments.len());
        for (position, &argument) in arguments.iter().enumerate() {
            passed.extend(self.argument(argument, self.parameters_of(callee)[position]));
        }
        if passed.len() == arguments.len() { Ok(passed) } else { Err(Rejected) }
    }

    fn parameters_of(&self, callee: Callee) -> &[VariableType] {
        match callee {
            Callee::Builtin(builtin) => builtin_parameters(builtin),
            Callee::Function(function) => &self.table.functions[function].parameters,
        }
    }

    fn argument(&mut self, argument: ast::ExprId, parameter: VariableType) -> Checked<ExprId> {
        if parameter.shape == Shape::Scalar {
            let value = self.scalar(argument)?;
            return Ok(self.convert_as_assigned(value, parameter.scalar));
        }
        let id = self.any(argument)?;
        let is_const = self.declaration_of(id).is_some_and(|array| array.ty.is_const);
        let help = match self.typed.exprs[id].ty {
            ExprType::Array(element) if element != parameter.scalar => {
                "an array is passed as it is, never converted"
            }
            ExprType::Array(_) if is_const && !parameter.is_const => {
                "declare the parameter `const` too"
            }
            ExprType::Array(_) => return Ok(id),
            _ => "pass an array by its name, with no brackets",
        };
        let (wanted, found) =
            (format!("an array of `{}`", parameter.scalar), self.describe_type(id));
        let diagnostic = Diagnostic::new(
            Code::ArgumentType,
            self.span_of(id),
            format!("expected {wanted}, but found {found}"),
        )
        .label(format!("the parameter is `{parameter}`"))
        .help(help);
        Err(self.reject(self.with_declaration(diagnostic, id)))
    }

    /// "an `int`", "an array of `char`"
    pub(super) fn describe_type(&self, id: ExprId) -> String {
        let is_const = self.declaration_of(id).is_some_and(|array| array.ty.is_const);
        match self.typed.exprs[id].ty {
            ExprType::Scalar(Type::Int) => String::from("an `int`"),
            ExprType::Scalar(ty) => format!("a `{ty}`"),
            ExprType::Array(ty) if is_const => format!("an array of `const {ty}`"),
            ExprType::Array(ty) => format!("an array of `{ty}`"),
            ExprType::Void => String::from("`void`"),
        }
    }

    #[cold]
    fn wrong_count(&mut self, callee: Callee, given: usize, span: Span) -> Rejected {
        let wanted = self.parameters_of(callee).len();
        let (name, declaration) = match callee {
            Callee::Builtin(builtin) => (builtin.name(), None),
            Callee::Function(function) => {
                (&*self.table.functions[function].name, Some(self.table.functions[function].span))
            }
        };
        let message = format!("`{name}` takes {}, but is given {given}", count_arguments(wanted));
        let mut diagnostic = Diagnostic::new(Code::ArgumentCount, span, message)
            .label(if given < wanted { "too few arguments" } else { "too many arguments" })
            .help("pass one argument for each parameter");
        if let Some(declaration) = declaration {
            diagnostic = diagnostic.related(declaration, "the function is declared here");
        }
        self.reject(diagnostic)
    }

    #[cold]
    fn not_a_function(&mut self, callee: ast::ExprId) -> Rejected {
        let Ok(id) = self.any(callee) else { return Rejected };
        let span = self.span_of(id);
        let help = match self.typed.exprs[id].ty {
            ExprType::Array(_) => "an index stands in square brackets",
            _ => "an operator or a `;` may be missing before the `(`",
        };
        let diagnostic = Diagnostic::new(
            Code::NotAFunction,
            span,
            format!("`{}` is not a function", self.text(span)),
        )
        .label("only a function can be called")
        .help(help);
        self.reject(self.with_declaration(diagnostic, id))
    }
}
