//! A typical mistake gets one message, whose advice fits what the student meant.

use crate::program::errors_in;

#[track_caller]
fn assert_advice(source: &str, advice: &str) {
    let errors = errors_in(source);
    assert!(errors.len() == 1 && errors[0].text.contains(advice), "{source}: {errors:#?}");
}

#[track_caller]
fn assert_advice_in_main(cases: &[(&str, &str)]) {
    for (statement, advice) in cases {
        let start = "int main(void) {\n  int a = 1, v[2] = {1, 2};";
        assert_advice(&format!("{start}\n  {statement}\n}}"), advice);
    }
}

#[test]
fn an_operator_of_another_language_is_translated() {
    assert_advice_in_main(&[
        ("if (a and a) a = 0;", "`&&`"),
        ("a = a or 1;", "`||`"),
        ("while (not a) a++;", "`!`"),
        ("int _b = a mod 2;", "`%`"),
        ("if (a <> 1) a = 0;", "`!=`"),
        ("a := 2;", "plain `=`"),
        ("a = a ** 2;", "powers"),
        ("int _b = 1 puts(\"hi\");", "add the `;`"),
    ]);
}

#[test]
fn a_wrong_statement_is_put_right() {
    assert_advice_in_main(&[
        ("if (a) then a = 2;", "remove `then`"),
        ("if (a > 0 && < 9) a = 2;", "its own left side"),
        ("if (a > 0) && (a < 9) a = 2;", "the whole condition"),
        ("if (a) { a = 2; } else (a < 1) { a = 3; }", "`if` or `while` is missing"),
        ("do a--; until (a == 0);", "opposite condition"),
        ("switch (a) { case 1, 2: a = 0; }", "`case 1: case 2:`"),
        ("printf(\"%d %d\", a; v[0]);", "with commas"),
        ("for (a = 0; ; a < 2; a++) v[a] = 0;", "it has two"),
        ("for (a = (1; a < 2; a++) v[a] = 0;", "add the `)`"),
        ("std::cout << a;", "C++"),
        ("/* one /* two */ three */ a = 2;", "comments don't nest"),
    ]);
}

#[test]
fn a_wrong_declaration_or_array_is_put_right() {
    assert_advice_in_main(&[
        ("int x, double y;", "one type serves all"),
        ("double pi = 3,14;", "`3.14`"),
        ("int w[2] = [1, 2];", "in braces"),
        ("int w[3] = {1; 2; 3};", "with commas"),
        ("int w[2] = {1, 2;};", "remove this `;`"),
        ("v[] = {3, 4};", "assign each element"),
        ("puts(v[]);", "no brackets"),
        ("a = v.length;", "`const int`"),
        ("size_t n = 2;", "write `int`"),
    ]);
}

#[test]
fn a_wrong_constant_is_put_right() {
    assert_advice_in_main(&[
        ("printf(%d\\n\", a);", "add the opening `\"`"),
        ("puts(no way!\");", "add the opening `\"`"),
        ("a = '\\';", "`'\\\\'`"),
        ("a = L'a';", "wide characters"),
        ("a = 0xFFFFFFFF;", "the same bits is `-1`"),
        ("a = -0x80000000 < 0;", "the same bits is `-2147483648`"),
        ("a = 0x1p3;", "hex floating"),
    ]);
}

#[test]
fn a_wrong_head_of_a_function_or_a_file_is_put_right() {
    for (source, advice) in [
        ("int f(int a; int b) { return a + b; }", "with commas"),
        ("int f(int a;\nint g(int b);", "add the `)`"),
        ("int f int a, int b) { return a + b; }", "expected `(`"),
        ("int f(int a, int b = 2) { return a + b; }", "no default value"),
        ("int f(int[] a) { return a[0]; }", "`int a[]`"),
        ("int f(int &a) { return a; }", "references"),
        ("int f(int n, int a[n]) { return a[0]; }", "leave the brackets empty"),
        ("int main { return 0; }", "parentheses after its name"),
        ("int puts(char **s);", "conflicts with the built-in"),
        ("include <stdio.h>\nint main(void) {}", "`#include`"),
        ("define N 10\nint a[N];", "`const`"),
        ("using namespace std;\nint main(void) {}", "C++"),
        ("#include <iostream>", "C++"),
        ("#include <math>", "`<math.h>`"),
    ] {
        assert_advice(source, advice);
    }
}

#[test]
fn a_variable_is_not_taken_for_a_function_of_the_library() {
    assert_advice("int times = 1; time++;", "did you mean `times`?");
    assert_advice("{ int free = 1; } free++;", "a block that holds this use");
}
