//! One mistake gives one message, at the place to mend, and separate mistakes give one each.

use crate::program::errors_in;

#[track_caller]
fn assert_errors(source: &str, expected: &[(u64, &str)]) {
    let errors = errors_in(source);
    let found: Vec<_> = errors.iter().map(|it| (it.line, &*it.code)).collect();
    assert_eq!(found, expected, "{source}\n{errors:#?}");
}

#[test]
fn three_mistakes_give_three_messages() {
    assert_errors("int a, b\na = 1 +;\nb = (a;\n", &[(1, "E0201"), (2, "E0202"), (3, "E0203")]);
    assert_errors("int a; a = $1; a = ; b = 2;", &[(1, "E0101"), (1, "E0202"), (1, "E0301")]);
    assert_errors(
        "int a\nint a\nx = 1;",
        &[(1, "E0201"), (2, "E0302"), (2, "E0201"), (3, "E0301")],
    );
    let functions = "int f(int n {\n  return n;\n}\nint g(void) {\n  whlie (1) {}\n}\nint h(void) {\n  return f(1) g();\n}";
    assert_errors(functions, &[(1, "E0203"), (5, "E0206"), (8, "E0201")]);
}

#[test]
fn a_missing_semicolon_is_shown_at_the_end_of_its_own_line() {
    let errors = errors_in("int a;\na = 42 // a comment\n\n\n/* another */ a = 1;");
    assert_eq!(errors.iter().map(|it| (it.line, it.column)).collect::<Vec<_>>(), [(2, 7)]);
    assert_errors("int a = 0;\nif (a) a = 1\nelse a = 2;", &[(2, "E0201")]);
    assert_errors("int a = 0;\na = 1\n++a;", &[(2, "E0201")]);
}

#[test]
fn a_missing_brace_is_shown_where_the_indentation_ends_the_block() {
    let source = "int main(void) {\n  int n = 0;\n  while (n < 3) {\n    n++;\n  puts(\"done\");\n  return n;\n}\n";
    assert_errors(source, &[(4, "E0203")]);
}

#[test]
fn a_missing_opening_brace_is_shown_where_the_indentation_starts_the_block() {
    for body in ["n += i;\n    n *= i;", "int twice = 2 * i;\n    n += twice;"] {
        let head = "int main(void) {\n  int n = 0;\n  for (int i = 0; i < 3; i++)";
        assert_errors(&format!("{head}\n    {body}\n  }}\n  return n;\n}}\n"), &[(3, "E0204")]);
    }
}

#[test]
fn the_checker_is_silent_about_what_the_parser_had_to_guess() {
    for source in [
        "printf((\"%d\", 1);",
        "int keys] = {1, 2};\nkeys[0] = 1;",
        "int cards[] {1, 2};\ncards[0] = 1;",
        "int main(void {\n  return 0;\n}",
        "int main(vid) {\n  return 0;\n}",
        "int first(char text]) {\n  return text[0];\n}",
        "int a = (1 + 2;);",
        "int a = 0;\na = @b;",
        "int a = (1 + 2;)\na++;",
        "int float = 3;",
        "for i in range(10) {\n}",
        "int f = 1;\nint f(void);\nint a = f;",
        "int f(int a, int b) { return a + b; }\nif (f((1, 2)) {\n}",
    ] {
        assert_eq!(errors_in(source).len(), 1, "{source}");
    }
}

#[test]
fn dropping_any_bracket_or_semicolon_gives_one_message() {
    let program = "int sum(int a[], int n) {\n    int total = 0;\n    for (int i = 0; i < n; i++) {\n        total += a [ i ];\n    }\n    \
        return total;\n}\n\nint main (void) {\n    int v[2] = {1, 2};\n    if (v[0] > 0) {\n        v[1] = sum(v, 2);\n    }\n    return v[1];\n}\n";
    for (at, symbol) in program.match_indices([';', ')', ']', '}']) {
        let broken = format!("{} {}", &program[..at], &program[at + 1..]);
        assert_eq!(errors_in(&broken).len(), 1, "without `{symbol}`:\n{broken}");
    }
}

#[test]
fn each_kind_of_slip_gets_a_suggestion() {
    let slips = |word: &str| {
        let (head, tail) = word.split_at(2);
        let swapped = format!("{}{}{tail}", &head[1..], &head[..1]);
        [
            format!("{head}{}", &tail[1..]),
            format!("{head}q{tail}"),
            format!("{head}q{}", &tail[1..]),
            swapped,
            word.to_uppercase(),
        ]
    };
    for (word, program) in [
        ("count", "int count = 0; @ = 1;"),
        ("printf", "@(\"hi\");"),
        ("double", "@ x = 0.5;"),
        ("while", "int a = 1; @ (a) { a--; }"),
        ("while", "int a = 1; do a--; @ (a);"),
        ("else", "int a = 1; if (a) a = 2; @ a = 3;"),
        ("switch", "int a = 1; @ (a) { case 1: a = 2; }"),
        ("break", "for (;;) @;"),
        ("true", "bool b = @;"),
        ("return", "int main(void) { @ 0; }"),
        ("return", "int main(void) { @ (0); }"),
        ("return", "int main(void) { @ -1; }"),
    ] {
        for slip in slips(word) {
            let errors = errors_in(program.replace('@', &slip));
            let is_suggested =
                errors.len() == 1 && errors[0].text.contains(&format!("did you mean `{word}`?"));
            assert!(is_suggested, "{slip} in {program}: {errors:#?}");
        }
    }
}

#[test]
fn each_feature_that_is_left_out_is_named_once() {
    for (feature, source) in [
        ("pointers", "int a = 1; int *p = &a; *p = 2;"),
        ("pointers", "int a = 1, b; b = *&a;"),
        ("pointers", "char *s = \"text\"; puts(s);"),
        (
            "pointers",
            "void swap(int *a, int *b) { int t = *a; *a = *b; *b = t; } int x, y; swap(&x, &y);",
        ),
        ("pointers", "int main(int argc, char **argv) { return argc; }"),
        ("pointers", "int main(int argc, char *argv[]) { return argc; }"),
        (
            "`struct`",
            "struct point { int x; int y; };\nint main(void) { struct point p = {1, 2}; return p.x; }",
        ),
        ("`union`", "union u { int i; float f; } v; v.i = 1;"),
        ("`enum`", "enum color { RED, GREEN };\nenum color c = GREEN;"),
        ("`long`", "long long big = 1; big++;"),
        ("`long`", "int a = 10L;"),
        ("`short`", "int f(short n) { return n; } int a = f(1);"),
        ("`unsigned`", "for (unsigned int i = 0; i < 3; i++) putchar(i);"),
        ("`unsigned`", "int a = (unsigned) 1;"),
        ("`static`", "static int f(void) { return 1; } int a = f();"),
        ("`extern`", "extern int a; a = 1;"),
        ("`typedef`", "typedef int number; number n = 1; n++;"),
        ("`sizeof`", "int n = sizeof(int);"),
        ("arrays of arrays", "int m[2][2] = {{1, 2}, {3, 4}}; m[0][1] = 5;"),
        ("arrays of arrays", "int f(int m[][2]) { return m[0][0]; }"),
        ("`scanf`", "int n; scanf(\"%d\", &n);"),
        ("`extern`", "extern int putchar(int c); putchar(65);"),
        ("`auto`", "auto x = 1; x++;"),
        ("`static`", "int f(int a[static 2]) { return a[0]; }"),
        ("`long`", "int a = 1 + long(2);"),
        ("pointers", "int apply(int f(int), int x) { return f(x); }"),
        ("arrays of arrays", "int m[4] = {{1, 2}, {3, 4}}; m[0] = 1;"),
        ("compound literal", "int a = ((int[]){1, 2})[0];"),
        ("compound literal", "int a = (int){1};"),
        ("`floor`", "double d = floor(2.5);"),
        ("`assert`", "assert(1 < 2);"),
        ("`fprintf`", "fprintf(stderr, \"no\");"),
        ("`cout`", "cout << 1 << endl;"),
        ("conditional compilation", "#if 0\nit isn't C\n#endif\nint a = 1;"),
        (
            "conditional compilation",
            "#if 0\n#if 1\n@\n#else\n@\n#endif\n#elif 1\nint a;\n#else\n@\n#endif\na++;",
        ),
        ("macros", "#define SQUARE(x) ((x) * (x))\nint a = SQUARE(2);"),
        ("conditional compilation", "#ifdef DEBUG\nint a = 1;\n#else\nint a = 2;\n#endif"),
    ] {
        let errors = errors_in(source);
        let is_named = |text: &str| text.contains(feature) && text.contains("outside the language");
        assert!(errors.len() == 1 && is_named(&errors[0].text), "{source}: {errors:#?}");
    }
}
