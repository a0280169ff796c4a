//! A call of `printf`: the arguments against the conversions of the format.

use super::calls::count_arguments;
use super::expressions::Scalar;
use super::typed::{Expr, ExprId, ExprKind, ExprType};
use super::{Checked, Checker, Rejected};
use crate::arithmetic::Type;
use crate::diagnostics::{Code, Diagnostic};
use crate::format::{self, Count, FormatError, Kind, Piece, Problem};
use crate::ids::List;
use crate::parser::ast;
use crate::source::Span;

/// What one conversion, or one `*` in it, takes from the arguments.
struct Demand {
    kind: Kind,
    conversion: String,
}

impl Checker<'_> {
    /// The arguments as they are passed: the format, then `int`s, `double`s and arrays of `char`.
    pub(super) fn printf_arguments(
        &mut self,
        format: ast::ExprId,
        rest: &[ast::ExprId],
    ) -> Checked<List<ExprId>> {
        let format = self.any(format)?;
        let given = rest.iter().map(|&argument| self.any(argument)).collect::<Checked<Vec<_>>>()?;
        let demands = self.demands(format)?;
        if demands.len() != given.len() {
            return Err(self.wrong_number_for_format(format, &demands, &given));
        }
        let passed =
            demands.iter().zip(given).map(|(demand, argument)| self.meet(demand, argument));
        std::iter::once(Ok(format)).chain(passed).collect()
    }

    fn demands(&mut self, format: ExprId) -> Checked<Vec<Demand>> {
        let Expr { kind: ExprKind::String(string), span, .. } = self.typed.exprs[format] else {
            return Err(self.reject(
                Diagnostic::new(Code::BadFormat, self.span_of(format), "the format of `printf` must be a string literal")
                    .label("this can't be checked against the arguments")
                    .help("write the format first, as in `printf(\"%d\\n\", x)` or `printf(\"%s\", text)`"),
            ));
        };
        let bytes = &self.table.strings[string];
        let mut demands = Vec::new();
        for piece in format::parse(bytes) {
            match piece {
                Ok(Piece::Text(_)) => {}
                Ok(Piece::Conversion(conversion)) => {
                    let counts = [conversion.width, conversion.precision].into_iter();
                    let stars = counts
                        .filter(|&count| count == Some(Count::FromArgument))
                        .map(|_| Kind::Decimal);
                    let text = String::from_utf8_lossy(&bytes[conversion.range]);
                    demands.extend(
                        stars
                            .chain([conversion.kind])
                            .map(|kind| Demand { kind, conversion: text.to_string() }),
                    );
                }
                Err(error) => {
                    self.diagnostics.push(bad_conversion(bytes, error, span));
                    return Err(Rejected);
                }
            }
        }
        Ok(demands)
    }

    fn meet(&mut self, demand: &Demand, id: ExprId) -> Checked<ExprId> {
        let found = self.typed.exprs[id].ty;
        let wanted = match (demand.kind, found) {
            (Kind::String, ExprType::Array(Type::Char)) => return Ok(id),
            (Kind::String, _) => "a string",
            (Kind::Decimal | Kind::Hex | Kind::Character, ExprType::Scalar(ty))
                if ty.is_integer() =>
            {
                return Ok(self.convert(Scalar { id, ty }, Type::Int));
            }
            (Kind::Decimal | Kind::Hex | Kind::Character, _) => "an integer",
            (_, ExprType::Scalar(ty)) if !ty.is_integer() => {
                return Ok(self.convert(Scalar { id, ty }, Type::Double));
            }
            _ => "a floating value",
        };
        let help = match found {
            ExprType::Scalar(Type::Char) => "print a `char` with `%c`",
            ExprType::Scalar(Type::Int | Type::Bool) => {
                "print an integer with `%d`, or convert it with a cast"
            }
            ExprType::Scalar(_) => {
                "print a floating value with `%f` or `%g`, or convert it with a cast"
            }
            ExprType::Array(Type::Char) => "print a string with `%s`",
            ExprType::Array(_) => "print the elements one by one",
            ExprType::Void => "pass a value",
        };
        let found = self.describe_type(id);
        let message =
            format!("`{}` takes {wanted}, but the argument is {found}", demand.conversion);
        Err(self.reject(
            Diagnostic::new(Code::BadFormat, self.span_of(id), message)
                .label(format!("this is {found}"))
                .help(help),
        ))
    }

    fn wrong_number_for_format(
        &mut self,
        format: ExprId,
        demands: &[Demand],
        given: &[ExprId],
    ) -> Rejected {
        let (span, label) = match demands.get(given.len()) {
            Some(unmet) => {
                (self.span_of(format), format!("`{}` has no argument", unmet.conversion))
            }
            None => (
                self.span_of(given[demands.len()]),
                String::from("the format has no conversion for this"),
            ),
        };
        let message = format!(
            "this format takes {}, but is given {}",
            count_arguments(demands.len()),
            given.len()
        );
        let help = "pass one argument for each conversion; a plain percent sign is `%%`";
        self.reject(Diagnostic::new(Code::BadFormat, span, message).label(label).help(help))
    }
}

fn bad_conversion(format: &[u8], error: FormatError, span: Span) -> Diagnostic {
    let text = String::from_utf8_lossy(&format[error.range]);
    let message = match error.problem {
        Problem::Unfinished => format!("the format ends in the middle of `{text}`"),
        Problem::Unknown => format!("the conversion `{text}` is outside the language"),
        Problem::TooLarge => format!("the width or precision in `{text}` is too large"),
    };
    Diagnostic::new(Code::BadFormat, span, message)
        .label("in this format")
        .help("the conversions are `%d %i %c %s %x %f %e %g`, and `%%` for a percent sign")
}
