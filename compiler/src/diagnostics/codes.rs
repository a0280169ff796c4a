//! The stable code of every kind of error and warning.
//!
//! A code is never renumbered or reused. Each has a section in `explanations.md`, which is both
//! the text of `--explain` and the book's index of errors, and a program in `tests/errors/`.

use super::Severity;

macro_rules! codes {
    ($($name:ident = $code:literal,)*) => {
        /// A kind of error or warning.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Code {
            $($name,)*
        }

        impl Code {
            #[cfg(test)]
            const ALL: &[Self] = &[$(Self::$name,)*];

            pub(crate) fn as_str(self) -> &'static str {
                match self {
                    $(Self::$name => $code,)*
                }
            }
        }
    };
}

codes! {
    // Symbols
    StrayCharacter = "E0101",
    PastedCharacter = "E0102",
    OpenComment = "E0103",
    OpenQuote = "E0104",
    ConstantTooLarge = "E0105",
    MalformedNumber = "E0106",
    BadEscape = "E0107",
    BadCharacterConstant = "E0108",
    BadDirective = "E0109",
    // Syntax
    MissingSemicolon = "E0201",
    Expected = "E0202",
    Unclosed = "E0203",
    Unopened = "E0204",
    ElseWithoutIf = "E0205",
    MisspeltKeyword = "E0206",
    MisplacedDeclaration = "E0207",
    BadType = "E0208",
    NestedFunction = "E0209",
    TooDeep = "E0210",
    // Names
    Undeclared = "E0301",
    DeclaredTwice = "E0302",
    ConflictingDeclaration = "E0303",
    NeverDefined = "E0304",
    UnknownLabel = "E0305",
    DuplicateLabel = "E0306",
    Misplaced = "E0307",
    BadMain = "E0308",
    // Types
    NotAssignable = "E0401",
    AssignmentToConst = "E0402",
    NeedsInteger = "E0403",
    NotAScalar = "E0404",
    NotAnArray = "E0405",
    NotAFunction = "E0406",
    ArgumentCount = "E0407",
    ArgumentType = "E0408",
    BadReturn = "E0409",
    NotConstant = "E0410",
    BadArrayLength = "E0411",
    BadInitializer = "E0412",
    VoidVariable = "E0413",
    BadFormat = "E0414",
    // Outside the language
    Pointer = "E0501",
    Struct = "E0502",
    Enum = "E0503",
    OtherIntegerType = "E0504",
    StorageClass = "E0505",
    Typedef = "E0506",
    Sizeof = "E0507",
    ArrayOfArrays = "E0508",
    LibraryFunction = "E0509",
    Preprocessor = "E0510",
    OtherFeature = "E0511",
    // Memory and assembly
    OutOfMemory = "E0601",
    UnknownInstruction = "E0602",
    BadOperand = "E0603",
    BadAssemblyLabel = "E0604",
    // While running
    DivisionByZero = "E0701",
    IndexOutOfRange = "E0702",
    StackOverflow = "E0703",
    StepLimit = "E0704",
    BadAddress = "E0705",
    // Warnings of the front end
    UnknownPragma = "W0101",
    AssignmentAsCondition = "W0102",
    UnusedVariable = "W0103",
    LossyConstant = "W0104",
    ConstantIndex = "W0105",
    MisspeltDefault = "W0106",
    // Warnings of the data-flow analyses
    Unassigned = "W0201",
    Unreachable = "W0202",
    UnusedFunction = "W0203",
    MissingReturn = "W0204",
}

impl Code {
    pub(crate) fn is_missing_feature(self) -> bool {
        self.as_str().starts_with("E05")
    }

    pub(crate) fn severity(self) -> Severity {
        if self.as_str().starts_with('W') { Severity::Warning } else { Severity::Error }
    }
}

/// The longer story behind a code such as `E0301`, in Markdown. `None` if there is no such code.
pub fn explain(code: &str) -> Option<&'static str> {
    let heading = format!("{}:", code.to_ascii_uppercase());
    let mut sections = include_str!("explanations.md").split("\n## ");
    sections.find(|section| section.starts_with(&heading)).map(str::trim_end)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_explanations_follow_the_codes_one_to_one() {
        let sections = include_str!("explanations.md").split("\n## ").skip(1);
        let explained: Vec<_> = sections.map(|section| &section[..5]).collect();
        assert_eq!(explained, Code::ALL.iter().map(|code| code.as_str()).collect::<Vec<_>>());
    }
}
