//! Long inputs. A driver that took quadratic time would need hours for any of them.

use super::workshop::{STRICT_C, Workshop};

const LENGTH: usize = 500_000;

#[test]
fn rules_that_look_far_ahead_take_linear_time() {
    let workshop = Workshop::new(
        r#"%option main yylineno
%{
static long symbols, longest;
#define YY_USER_ACTION symbols++; if (yyleng > longest) longest = yyleng;
%}
%%
x
x+!
a/a*b
(c|c[cd]*d)/c[cd]*e
(ff)+!|(fff)+\?
m|\n                yymore();
'[^']*'
.
<<EOF>>             { printf("%ld %ld", symbols, longest); yyterminate(); }
"#,
    );
    workshop.build(STRICT_C);
    let row = |letter: &str| letter.repeat(LENGTH);
    let inputs = [
        ("backing up", row("x"), LENGTH, 1),
        ("a long context", row("a") + "b", LENGTH + 1, 1),
        ("heads that lead nowhere", row("c") + &row("d") + "e", 2 * LENGTH + 1, 1),
        ("runs that never meet", row("f"), LENGTH, 1),
        ("yymore", row("m\n"), 2 * LENGTH, 2 * LENGTH),
        ("a symbol longer than the buffer", format!("'{}'", row("\0s")), 1, 2 * LENGTH + 2),
    ];
    for (shape, input, symbols, longest) in inputs {
        assert_eq!(workshop.run(input), format!("{symbols} {longest}"), "{shape}");
    }
}

#[test]
fn the_memo_does_not_grow_with_the_number_of_states() {
    let workshop = Workshop::new(
        r#"%option main noyyalloc
%{
static size_t largest, symbols;
%}
%%
(x{200})+y  printf("%d ", yyleng);
x           symbols++;
<<EOF>>     { printf("%zu %d", symbols, largest < 2000000); yyterminate(); }
%%
void *yyalloc(size_t size) { largest = size > largest ? size : largest; return malloc(size); }
"#,
    );
    workshop.build(STRICT_C);
    assert_eq!(workshop.run("x".repeat(10_000)), "10000 1");
    assert_eq!(workshop.run("x".repeat(10_199) + "y"), "10001 199 1");
}
