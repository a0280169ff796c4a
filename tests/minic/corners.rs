//! Rare forms of C that stay inside the language mean what they mean in C.

use crate::program::output_of;

#[track_caller]
fn assert_prints(source: &str, expected: &str) {
    for level in ["-O0", "-O1"] {
        assert_eq!(output_of(source, &["--run", level]), expected, "{source}");
    }
}

#[test]
fn a_declared_name_may_stand_in_parentheses() {
    let source = r#"
        int (a) = 1, ((b)) = 2, (v)[2] = {3, 4}, (w[1]) = {5};
        int (sum(int, int []));
        int (sum)(int (x), int (list)[]) { return x + list[0]; }
        printf("%d %d %d", a + b, sum(a, v), sum(b, w));"#;
    assert_prints(source, "3 4 7");
}

#[test]
fn a_value_in_a_list_may_have_braces_of_its_own() {
    assert_prints(r#"int v[] = {{1}, 2, {3,}}; printf("%d%d%d", v[0], v[1], v[2]);"#, "123");
}

#[test]
fn words_of_other_languages_are_ordinary_names() {
    let source = r#"
        int main(void) {
            int include = 1, time = 2, cout = 3;
            include < time && cout++;
            if (cout) then: printf("%d", cout);
        }"#;
    assert_prints(source, "4");
}

#[test]
fn the_alternate_form_keeps_its_zeros_when_rounding_adds_a_digit() {
    assert_prints(r#"printf("%#g", 999999.5);"#, "1.00000e+06");
}

#[test]
fn a_constant_has_its_value_where_a_jump_skips_its_declaration() {
    let source = r#"
        int main(void) {
            goto after;
            const int constant = 2 + 3, computed = getchar();
            int plain = 7;
        after:
            printf("%d %d %d", constant, computed, plain);
        }"#;
    assert_prints(source, "5 0 0");
}
