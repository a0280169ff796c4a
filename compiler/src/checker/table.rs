//! The symbol table: every variable, function and string of a program, with its type.
//!
//! The checker fills it, and from then on a name is an id into it. Scopes are gone by then: two
//! variables called `i` are two entries.

use crate::arithmetic::Type;
use crate::ids::{IdVec, define_id};
use crate::source::Span;

define_id! {
    /// A declared variable or parameter.
    DeclarationId
}
define_id! {
    /// A function of the program.
    FunctionId
}
define_id! {
    /// An entry of the string pool.
    StringId
}

#[derive(Clone, Debug, Default)]
pub(crate) struct SymbolTable {
    /// In the order of the source.
    pub(crate) variables: IdVec<DeclarationId, Declaration>,
    /// In the order of their first declaration.
    pub(crate) functions: IdVec<FunctionId, Signature>,
    /// The string pool. The final zero byte of each string is not stored.
    pub(crate) strings: IdVec<StringId, Box<[u8]>>,
}

impl SymbolTable {
    /// The top-level variables, in declaration order.
    pub(crate) fn globals(&self) -> impl Iterator<Item = (DeclarationId, &Declaration)> {
        let variables = self.variables.enumerate();
        variables.filter(|(_, variable)| variable.storage == Storage::Global)
    }
}

/// A variable or parameter.
#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    pub(crate) name: Box<str>,
    /// The name in the declaration.
    pub(crate) span: Span,
    pub(crate) ty: VariableType,
    pub(crate) storage: Storage,
    /// The function that it is declared in. `None` for the top level and its blocks.
    pub(crate) function: Option<FunctionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    /// Declared at the top level, outside every block.
    Global,
    Parameter,
    /// Declared in a block, be it a block of a top-level statement.
    Local,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct VariableType {
    /// The variable's type, or that of its elements.
    pub(crate) scalar: Type,
    pub(crate) shape: Shape,
    pub(crate) is_const: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Scalar,
    /// An array of this length, at least 1.
    Array(u32),
    /// An array parameter. It stands for the caller's array, whose length comes with it.
    Reference,
}

impl std::fmt::Display for VariableType {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let qualifier = if self.is_const { "const " } else { "" };
        write!(f, "{qualifier}{}", self.scalar)?;
        match self.shape {
            Shape::Scalar => Ok(()),
            Shape::Array(length) => write!(f, "[{length}]"),
            Shape::Reference => f.write_str("[]"),
        }
    }
}

/// A function as its callers see it.
#[derive(Clone, Debug)]
pub(crate) struct Signature {
    pub(crate) name: Box<str>,
    /// The name in the definition; before that, in the first prototype.
    pub(crate) span: Span,
    /// `None` is `void`.
    pub(crate) result: Option<Type>,
    pub(crate) parameters: Vec<VariableType>,
}

/// The function's type, as in `int(char[], int)`.
impl std::fmt::Display for Signature {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let parameters: Vec<_> = self.parameters.iter().map(VariableType::to_string).collect();
        let parameters =
            if parameters.is_empty() { String::from("void") } else { parameters.join(", ") };
        write!(f, "{}({parameters})", self.result.map_or("void", Type::name))
    }
}

/// What a call calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Callee {
    Function(FunctionId),
    Builtin(Builtin),
}

/// A function that needs no declaration. Each returns an `int` and changes no variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Builtin {
    Putchar,
    Getchar,
    /// Takes an array of `char`.
    Puts,
    /// Takes a string of the pool, then what that format asks for: `int`s, `double`s, arrays of `char`.
    Printf,
}

impl Builtin {
    pub(crate) const ALL: [Self; 4] = [Self::Putchar, Self::Getchar, Self::Puts, Self::Printf];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Putchar => "putchar",
            Self::Getchar => "getchar",
            Self::Puts => "puts",
            Self::Printf => "printf",
        }
    }
}
