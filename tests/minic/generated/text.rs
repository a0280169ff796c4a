//! A generated program as source text, with only the parentheses that C's precedence asks for.

use std::fmt::{self, Display, Formatter};

use super::tree::{
    Argument, Binary, Declarator, Expression, Initializer, Label, Loop, Place, Program, Shape,
    Signature, Statement, Type, Unary, Variable,
};

// How tightly an expression binds. The binary operators lie between the third and the fourth.
const COMMA: u8 = 0;
const ASSIGNMENT: u8 = 1;
const CONDITIONAL: u8 = 2;
const PREFIX: u8 = 13;

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "#include <stdbool.h>\n#include <stdio.h>")?;
        let mut statements = self.statements.iter().filter(|it| !matches!(it, Statement::Empty));
        statements.try_for_each(|statement| writeln!(f, "{statement}"))
    }
}

impl Display for Statement {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => write!(f, ";"),
            Self::Expression(expression) => write!(f, "{expression};"),
            Self::Declaration(declarators) => {
                write!(f, "{} {};", specifiers(&declarators[0].variable), list(declarators))
            }
            Self::Prototype(signature) => write!(f, "{signature};"),
            Self::Function(signature, body) => write!(f, "{signature} {}", block(body)),
            Self::Block(body) => write!(f, "{}", block(body)),
            Self::If(condition, then, None) => write!(f, "if ({condition}) {then}"),
            Self::If(condition, then, Some(otherwise)) if would_take_else(then) => {
                write!(f, "if ({condition}) {{ {then} }} else {otherwise}")
            }
            Self::If(condition, then, Some(otherwise)) => {
                write!(f, "if ({condition}) {then}\nelse {otherwise}")
            }
            Self::Loop(it) => write!(f, "{it}"),
            Self::Switch(value, body) => write!(f, "switch ({value}) {body}"),
            Self::Labelled(Label::Named(label), _, body) => write!(f, "label{label}: {body}"),
            Self::Labelled(Label::Case(_), value, body) => write!(f, "case {value}: {body}"),
            Self::Labelled(Label::Default, _, body) => write!(f, "default: {body}"),
            Self::Goto(label) => write!(f, "goto label{label};"),
            Self::Break => write!(f, "break;"),
            Self::Continue => write!(f, "continue;"),
            Self::Return(None) => write!(f, "return;"),
            Self::Return(Some(value)) => write!(f, "return {value};"),
            Self::Printf(conversions) => {
                write!(f, "printf(\"")?;
                conversions.iter().try_for_each(|it| write!(f, "%{}{} ", it.layout, it.letter))?;
                write!(f, "%%\\n\"")?;
                conversions.iter().try_for_each(|it| write!(f, ", {}", it.argument))?;
                write!(f, ");")
            }
            Self::Puts(text) => write!(f, "puts({text});"),
        }
    }
}

/// Whether the statement ends in an `if` without `else`.
fn would_take_else(statement: &Statement) -> bool {
    match statement {
        Statement::If(_, _, None) => true,
        Statement::Block(_) => false,
        _ => statement.parts().last().is_some_and(|last| would_take_else(last)),
    }
}

fn block(body: &[Statement]) -> String {
    let lines: String = body.iter().map(|statement| format!("\n{statement}")).collect();
    format!("{{{}\n}}", lines.replace('\n', "\n  "))
}

impl Display for Loop {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (condition, body) = (list(&self.condition), &self.body);
        match &self.clauses {
            Some((first, step)) => write!(f, "for ({first} {condition}; {step}) {body}"),
            None if self.is_do => write!(f, "do {body} while ({condition});"),
            None => write!(f, "while ({condition}) {body}"),
        }
    }
}

impl Display for Signature {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let result = self.result.map_or("void".into(), |ty| ty.to_string());
        let parameters = list(self.parameters.iter().map(|it| {
            let brackets = if it.shape == Shape::Scalar { "" } else { "[]" };
            format!("{} {}{brackets}", specifiers(it), it.name)
        }));
        let parameters = if parameters.is_empty() { "void" } else { &parameters };
        write!(f, "{result} {}({parameters})", self.name)
    }
}

fn specifiers(variable: &Variable) -> String {
    format!("{}{}", if variable.is_const() { "const " } else { "" }, variable.ty)
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

impl Display for Declarator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.variable.name)?;
        let is_array = self.variable.shape != Shape::Scalar;
        if is_array {
            write!(f, "[{}]", self.length)?;
        }
        match &self.initializer {
            None => Ok(()),
            Some(Initializer::Text(text)) => write!(f, " = {}", string(text)),
            Some(Initializer::Values(values)) => {
                let values = list(values.iter().map(|value| operand(value, ASSIGNMENT)));
                if is_array { write!(f, " = {{{values}}}") } else { write!(f, " = {values}") }
            }
        }
    }
}

impl Display for Expression {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(_, spelling) => f.write_str(spelling),
            Self::Read(place) => write!(f, "{place}"),
            Self::Unary(operator, inner) => {
                let sign = match operator {
                    Unary::Plus => '+',
                    Unary::Minus => '-',
                    Unary::Complement => '~',
                    Unary::Not => '!',
                };
                let inner = operand(inner, PREFIX);
                write!(f, "{sign}{}{inner}", if inner.starts_with(sign) { " " } else { "" })
            }
            Self::Binary(operator, operands) => {
                let ((sign, level), [left, right]) = (syntax(*operator), &**operands);
                write!(f, "{} {sign} {}", operand(left, level), operand(right, level + 1))
            }
            Self::Conditional(parts) => {
                let [condition, then, otherwise] = &**parts;
                let condition = operand(condition, CONDITIONAL + 1);
                write!(f, "{condition} ? {then} : {}", operand(otherwise, CONDITIONAL))
            }
            Self::Cast(ty, inner) => write!(f, "({ty}) {}", operand(inner, PREFIX)),
            Self::Assign(place, operator, value) => {
                let sign = operator.map_or("", |operator| syntax(operator).0);
                write!(f, "{place} {sign}= {}", operand(value, ASSIGNMENT))
            }
            Self::Prefix(operator, place) => write!(f, "{0}{0}{place}", syntax(*operator).0),
            Self::Postfix(operator, place) => write!(f, "{place}{0}{0}", syntax(*operator).0),
            Self::Call(signature, arguments) => {
                write!(f, "{}({})", signature.name, list(arguments))
            }
            Self::Getchar => write!(f, "getchar()"),
            Self::Putchar(character) => write!(f, "putchar({})", operand(character, ASSIGNMENT)),
        }
    }
}

/// The expression for a position that asks for at least `level`.
fn operand(expression: &Expression, level: u8) -> String {
    let own = match expression {
        Expression::Binary(operator, _) => syntax(*operator).1,
        Expression::Conditional(_) => CONDITIONAL,
        Expression::Assign(..) => ASSIGNMENT,
        _ => PREFIX,
    };
    if own < level { format!("({expression})") } else { expression.to_string() }
}

/// An operator's spelling, and how tightly it binds.
fn syntax(operator: Binary) -> (&'static str, u8) {
    match operator {
        Binary::Mul => ("*", 12),
        Binary::Div => ("/", 12),
        Binary::Mod => ("%", 12),
        Binary::Add => ("+", 11),
        Binary::Sub => ("-", 11),
        Binary::Shl => ("<<", 10),
        Binary::Shr => (">>", 10),
        Binary::Lt => ("<", 9),
        Binary::Le => ("<=", 9),
        Binary::Gt => (">", 9),
        Binary::Ge => (">=", 9),
        Binary::Eq => ("==", 8),
        Binary::Ne => ("!=", 8),
        Binary::BitAnd => ("&", 7),
        Binary::BitXor => ("^", 6),
        Binary::BitOr => ("|", 5),
        Binary::And => ("&&", 4),
        Binary::Or => ("||", 3),
        Binary::Comma => (",", COMMA),
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.variable.name)?;
        self.index.iter().try_for_each(|index| write!(f, "[{index}]"))
    }
}

impl Display for Argument {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Scalar(value) => f.write_str(&operand(value, ASSIGNMENT)),
            Self::Array(array) => f.write_str(&array.name),
            Self::Text(text) => f.write_str(&string(text)),
        }
    }
}

fn string(text: &[u8]) -> String {
    format!("\"{}\"", text.iter().map(|&byte| escaped(byte)).collect::<String>())
}

/// A byte as it stands between quotes.
pub(super) fn escaped(byte: u8) -> String {
    match b"\x07\x08\x0c\n\r\t\x0b\\'\"?".iter().position(|&special| special == byte) {
        Some(at) => format!("\\{}", &"abfnrtv\\'\"?"[at..=at]),
        None if (b' '..=b'~').contains(&byte) => char::from(byte).into(),
        None => format!("\\{byte:03o}"),
    }
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
