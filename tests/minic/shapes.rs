//! Programs that are long in one way each. The tests compile them, and the benchmarks time them.

/// A way to be long, and the program that has `n` parts of that kind.
pub(crate) type Shape = (&'static str, fn(n: usize) -> String);

/// Each prints `n` when it runs.
pub(crate) const VALID: [Shape; 9] = [
    ("many statements", |n| format!("{START}{}{PRINT}", parts(n, "a = a + one;\n"))),
    ("one huge function", |n| in_main(&parts(n, "if (a != -#) a += one;\n"))),
    ("one huge expression", sum),
    ("an `else if` chain", else_if_chain),
    ("many names", |n| format!("{START}{}{PRINT}", parts(n, "int v# = one; a += v#;\n"))),
    ("one huge line", |n| in_main(&parts(n, "a = a + one; /* é */ "))),
    ("many functions", |n| {
        let functions = parts(n, "int f#(int x) { return x + 1; }\n");
        functions + &in_main(&parts(n, "a = f#(a);\n"))
    }),
    ("many arguments", |n| {
        let (parameters, terms) = (parts(n, ", int p#"), parts(n, " + p#"));
        let call = format!("a = f(a{});", parts(n, ", one"));
        format!("int f(int a{parameters}) {{ return a{terms}; }}\n{}", in_main(&call))
    }),
    ("many cases", |n| {
        let cases = parts(n, "case #: a = #; break;\n");
        in_main(&format!("switch (one * {n}) {{\n{cases}}}"))
    }),
];

/// Each has `n` errors.
pub(crate) const INVALID: [Shape; 4] = [
    ("many errors of symbols", |n| parts(n, "int v# = 1 − 2; ")),
    ("many errors of syntax", |n| parts(n, "int v# = (1 + ;\n")),
    ("many errors of names", |n| parts(n, "int value# = valeu#;\n")),
    ("many errors of a long type", |n| {
        format!("int f(int a{});\n{}", parts(n, ", int"), parts(n, "int f(void);\n"))
    }),
];

/// With no input `one` is 1, but the optimizer can't know that.
const START: &str = "int one = -getchar(), a = 0;\n";
const PRINT: &str = "printf(\"%d\", a);\n";

pub(crate) fn sum(terms: usize) -> String {
    in_main(&format!("a = a{};", parts(terms, "+one")))
}

pub(crate) fn else_if_chain(arms: usize) -> String {
    let chain = parts(arms, "if (key == #) a = #;\nelse ");
    in_main(&format!("int key = one * {arms};\n{chain}a = 0;"))
}

pub(crate) fn in_main(statements: &str) -> String {
    format!("int main(void) {{\n{START}{statements}\n{PRINT}}}\n")
}

/// `n` copies of `part`, with `#` counting from 1.
pub(crate) fn parts(n: usize, part: &str) -> String {
    (1..=n).map(|number| part.replace('#', &number.to_string())).collect()
}
