//! The messages for an expression of the wrong kind, and the warnings about suspicious ones.

use super::expressions::{Meaning, NonValue, Scalar};
use super::table::{Callee, Declaration, Shape};
use super::typed::{Expr, ExprId, ExprKind, ExprType};
use super::{Checker, Rejected};
use crate::arithmetic::{Type, Value};
use crate::diagnostics::{Code, Diagnostic};
use crate::parser::ast;
use crate::source::Span;

impl Checker<'_> {
    #[cold]
    pub(super) fn not_a_scalar(&mut self, meaning: Meaning) -> Rejected {
        let diagnostic = match meaning {
            Meaning::Error => return Rejected,
            Meaning::Expr(id) => self.without_value(id),
            Meaning::NonValue(id) => self.used_as_value(self.non_values[id]),
        };
        self.reject(diagnostic)
    }

    fn used_as_value(&self, non_value: NonValue) -> Diagnostic {
        match non_value {
            NonValue::Pointer(span) => Diagnostic::pointer(span, "this works with an address")
                .help(
                    "use an array and an index; a function can change the array that it is given",
                ),
            NonValue::Function(_, span) => {
                let name = self.text(span);
                Diagnostic::new(
                    Code::NotAScalar,
                    span,
                    format!("the function `{name}` is used as a value"),
                )
                .label("this is a function, not a variable")
                .help(format!("to call it, add parentheses: `{name}(…)`"))
            }
        }
    }

    fn without_value(&self, id: ExprId) -> Diagnostic {
        let Expr { kind, ty, span, .. } = self.typed.exprs[id];
        let diagnostic = |message: &str| Diagnostic::new(Code::NotAScalar, span, message);
        match (kind, ty) {
            (ExprKind::Call(Callee::Function(function), _), _) => {
                let signature = &self.table.functions[function];
                diagnostic(&format!("`{}` returns no value", signature.name))
                    .label("a value is needed here")
                    .related(signature.span, "declared `void` here")
                    .help("call it as a statement, or give it a result type")
            }
            (_, ExprType::Void) => diagnostic("this expression has no value")
                .label("its type is `void`")
                .help("use it as a statement of its own"),
            (ExprKind::Variable(_), _) => {
                let name = self.text(span);
                self.with_declaration(diagnostic(&format!("the array `{name}` is used as a single value")), id)
                    .label("C would make this a pointer, and pointers are outside the language")
                    .help(format!("pick an element, as in `{name}[0]`"))
            }
            _ => diagnostic("a string is used as a single value")
                .label("this is an array of `char`")
                .help("one character stands in single quotes, as in `'a'`; a string goes into `char s[] = \"…\";`"),
        }
    }

    #[cold]
    pub(super) fn choice_of_arrays(&mut self, span: Span) -> Rejected {
        self.reject(
            Diagnostic::pointer(span, "a choice between arrays is a pointer in C")
                .help("write an `if` with a statement for each array; `?:` can choose between two strings in quotes"),
        )
    }

    #[cold]
    pub(super) fn not_an_array(&mut self, id: ExprId) -> Rejected {
        let Expr { kind, ty, span, .. } = self.typed.exprs[id];
        let diagnostic = match (kind, ty) {
            (ExprKind::Index(..), _) => Diagnostic::new(
                Code::ArrayOfArrays,
                span,
                "arrays of arrays are outside the language",
            )
            .label("this element is indexed again")
            .help("use one long array, and write `a[row * columns + column]`"),
            (_, ExprType::Array(_)) => {
                Diagnostic::pointer(span, "this choice between strings is a pointer")
                    .help("index each string, and choose between the characters")
            }
            _ => Diagnostic::new(
                Code::NotAnArray,
                span,
                format!("`{}` is not an array", self.text(span)),
            )
            .label("only an array can be indexed")
            .help("an array is declared with its length, as in `int a[10];`"),
        };
        self.reject(self.with_declaration(diagnostic, id))
    }

    pub(super) fn declaration_of(&self, id: ExprId) -> Option<&Declaration> {
        match self.typed.exprs[id].kind {
            ExprKind::Variable(variable) => Some(&self.table.variables[variable]),
            _ => None,
        }
    }

    /// If the expression is a variable, points to its declaration too.
    pub(super) fn with_declaration(&self, diagnostic: Diagnostic, id: ExprId) -> Diagnostic {
        match self.declaration_of(id) {
            Some(variable) => {
                diagnostic.related(variable.span, format!("declared as `{}` here", variable.ty))
            }
            None => diagnostic,
        }
    }

    pub(super) fn warn_of_assignment(&mut self, tree: &ast::Tree, condition: ast::ExprId) {
        let ast::Expr { kind: ast::ExprKind::Assign(None, ..), span } = tree.exprs[condition]
        else {
            return;
        };
        if matches!(self.meanings[condition], Meaning::Expr(_)) {
            self.diagnostics.push(
                Diagnostic::new(
                    Code::AssignmentAsCondition,
                    span,
                    "this condition is an assignment",
                )
                .label("`=` assigns, and the new value is tested")
                .help("did you mean `==`? If not, put a second pair of parentheses around it"),
            );
        }
    }

    pub(super) fn warn_of_constant_index(&mut self, array: ExprId, index: ExprId) {
        let Some(Value::Int(position)) = self.value_of(index) else { return };
        let length = match (
            self.typed.exprs[array].kind,
            self.declaration_of(array).map(|it| it.ty.shape),
        ) {
            (ExprKind::String(string), _) => Some(self.table.strings[string].len() as u32 + 1),
            (_, Some(Shape::Array(length))) => Some(length),
            _ => None,
        };
        if u32::try_from(position)
            .is_ok_and(|position| length.is_none_or(|length| position < length))
        {
            return;
        }
        let help = match length {
            Some(length) => format!("the indices of this array are 0 to {}", length - 1),
            None => String::from("indices start at 0"),
        };
        let message = format!("the index {position} is out of range");
        let warning = Diagnostic::new(Code::ConstantIndex, self.span_of(index), message);
        let warning =
            self.with_declaration(warning.label("this will fail when it runs").help(help), array);
        self.diagnostics.push(warning);
    }

    /// Warns if `value` is a constant that `ty` can't hold. Rounding a fraction is no loss.
    pub(super) fn warn_of_lost_value(&mut self, value: Scalar, ty: Type) {
        let Some(before) = self.value_of(value.id) else { return };
        let after = before.convert(ty);
        let (old, new) = (before.to_double(), after.to_double());
        let is_lost = match (before, ty) {
            (_, Type::Bool | Type::Double) => false,
            (Value::Float(_) | Value::Double(_), Type::Float) => {
                old.is_finite() != new.is_finite() || (old == 0.0) != (new == 0.0)
            }
            _ => old != new,
        };
        if is_lost {
            let message =
                format!("converting to `{ty}` changes this constant from {before} to {after}");
            self.diagnostics.push(
                Diagnostic::new(Code::LossyConstant, self.span_of(value.id), message)
                    .label(format!("`{ty}` can't hold this value"))
                    .help(format!(
                        "choose another type, or write the cast `({ty})` if the change is meant"
                    )),
            );
        }
    }
}
