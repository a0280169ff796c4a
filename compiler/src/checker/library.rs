//! The names of C's library that this language hasn't, and what to write instead.

use crate::diagnostics::{Code, Diagnostic};
use crate::source::Span;

/// The message for a call of the undeclared function `name`, if the library has it.
pub(super) fn refuse_function(name: &str, span: Span) -> Option<Diagnostic> {
    let help = match name {
        "scanf" | "scanf_s" | "fscanf" | "sscanf" | "gets" | "fgets" | "getc" | "fgetc"
        | "getch" | "getline" => READ,
        "fprintf" | "sprintf" | "snprintf" | "fputs" | "fputc" | "putc" | "perror" => WRITE,
        "fopen" | "fclose" => "there are no files: use standard input and output",
        "fflush" => "leave it out: output is flushed before each read and at the end",
        "malloc" | "calloc" | "realloc" | "free" => "use an array of a constant length",
        "exit" | "abort" => "return the status from `main`",
        "assert" => "test the condition with `if`, and print a message",
        "time" | "clock" | "system" | "srand" => "leave it out",
        _ if EASILY_WRITTEN.split(' ').any(|known| known == name) => {
            "write a function of your own, above this call"
        }
        _ => return None,
    };
    Some(refusal(name, span, help))
}

/// The message for any other use of the undeclared `name`, if the library has it.
pub(super) fn refuse_value(name: &str, span: Span) -> Option<Diagnostic> {
    let help = match name {
        "stdin" | "cin" | "scanf" => READ,
        "stdout" | "stderr" | "cout" | "endl" => WRITE,
        "EOF" => "write `-1`, which `getchar()` returns at the end of the input",
        "INT_MAX" => "write `2147483647`",
        "INT_MIN" => "write `-2147483648`",
        "EXIT_SUCCESS" => "write `0`",
        "EXIT_FAILURE" => "write `1`",
        "M_PI" => "write `3.141592653589793`",
        "CHAR_MAX" | "CHAR_MIN" | "FLT_MAX" | "FLT_MIN" | "FLT_EPSILON" | "DBL_MAX" | "DBL_MIN"
        | "DBL_EPSILON" | "RAND_MAX" | "INFINITY" | "NAN" => "declare a `const` of your own",
        "NULL" => {
            let pointer = Diagnostic::pointer(span, "this is the null pointer");
            return Some(pointer.help("use an index such as `-1`"));
        }
        _ => return None,
    };
    Some(refusal(name, span, help))
}

/// Whether `name` only serves another part of the library, as in `fprintf(stderr, …)`.
pub(super) fn is_accessory(name: &str) -> bool {
    matches!(name, "stdin" | "stdout" | "stderr" | "endl" | "NULL")
}

const READ: &str = "read the input with `getchar()`";
const WRITE: &str = "write with `printf`, `puts` or `putchar`";

const EASILY_WRITTEN: &str = "abs fabs sqrt sqrtf cbrt pow powf exp log log2 log10 sin cos tan \
    asin acos atan atan2 hypot floor ceil round trunc fmod fmin fmax isnan isinf rand qsort \
    strlen strcmp strncmp strcpy strncpy strcat strchr strstr memset memcpy memcmp atoi atof \
    isdigit isalpha isalnum isspace isupper islower ispunct toupper tolower";

fn refusal(name: &str, span: Span, help: &str) -> Diagnostic {
    Diagnostic::outside(Code::LibraryFunction, span, &format!("`{name}`"))
        .label("of C's library, only `putchar`, `getchar`, `puts` and `printf` are built in")
        .help(help)
}
