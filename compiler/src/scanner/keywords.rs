//! The reserved words. The screener's table and the build script's second scanner both read this list.

macro_rules! keywords {
    ($($name:ident = $spelling:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Keyword {
            $($name,)*
        }

        impl Keyword {
            pub(crate) const ALL: &[Self] = &[$(Self::$name,)*];

            pub(crate) fn spelling(self) -> &'static str {
                match self {
                    $(Self::$name => $spelling,)*
                }
            }
        }
    };
}

keywords! {
    Int = "int",
    Char = "char",
    Bool = "bool",
    Float = "float",
    Double = "double",
    Void = "void",
    Const = "const",
    If = "if",
    Else = "else",
    While = "while",
    Do = "do",
    For = "for",
    Switch = "switch",
    Case = "case",
    Default = "default",
    Break = "break",
    Continue = "continue",
    Goto = "goto",
    Return = "return",
    True = "true",
    False = "false",
    // C's other keywords are reserved too, so that a message can name the missing feature.
    Long = "long",
    Short = "short",
    Signed = "signed",
    Unsigned = "unsigned",
    Static = "static",
    Extern = "extern",
    Auto = "auto",
    Register = "register",
    Volatile = "volatile",
    Restrict = "restrict",
    Inline = "inline",
    Struct = "struct",
    Union = "union",
    Enum = "enum",
    Typedef = "typedef",
    Sizeof = "sizeof",
}
