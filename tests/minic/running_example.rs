//! The running example at each phase, as the textbook has it.

use crate::program::minic;

const TOKENS: &str = r#"Id("int") Sep(" ") Id("a") Com(",") Sep(" ") Id("b") Sem(";") Sep("\n")
Id("a") Sep(" ") Bec("=") Sep(" ") Intconst("42") Sem(";") Sep("\n")
Id("b") Sep(" ") Bec("=") Sep(" ") Id("a") Sep(" ") Mop("*") Sep(" ") Id("a") Sep(" ") Aop("-") Sep(" ") Intconst("7") Sem(";") Sep("\n")
"#;

const SCREENED: &str = "Int() Id(1) Com() Id(2) Sem()
Id(1) Bec() Intconst(42) Sem()
Id(2) Bec() Id(1) Mop(Mul) Id(1) Aop(Sub) Intconst(7) Sem()
";

#[track_caller]
fn shown(arguments: &str) -> String {
    let arguments: Vec<_> =
        ["examples/running.src"].into_iter().chain(arguments.split_whitespace()).collect();
    let outcome = minic(&arguments);
    assert_eq!((outcome.status, &*outcome.stderr), (0, ""));
    outcome.stdout
}

#[test]
fn the_scanner_knows_keywords_only_on_request() {
    assert_eq!(shown("--emit tokens"), TOKENS);
    assert_eq!(shown("--emit tokens --keywords scanner"), TOKENS.replacen("Id", "Int", 1));
}

#[test]
fn the_screener_numbers_names_from_one() {
    assert_eq!(shown("--emit screened"), SCREENED);
    assert_eq!(shown("--emit screened --keywords scanner"), SCREENED);
    assert_eq!(shown("--emit names"), "1  a\n2  b\n");
}

#[test]
fn names_and_operators_get_their_types() {
    assert_eq!(shown("--emit symbols"), "a  int  global, line 1\nb  int  global, line 1\n");
    let typed = shown("--emit typed");
    assert!(
        typed.contains("* (int, int) : int") && typed.contains("- (int, int) : int"),
        "{typed}"
    );
}

#[test]
fn variables_start_at_the_data_base() {
    assert_eq!(shown("--emit layout"), "a  int  at 1\nb  int  at 2\n");
    assert_eq!(shown("--emit layout --data-base 0"), "a  int  at 0\nb  int  at 1\n");
}

#[test]
fn the_code_is_the_textbook_s() {
    let start = "loadi  r1, 42\nstore  1, r1\n";
    assert_eq!(
        shown("--emit vasm"),
        format!("{start}mul    r2, r1, r1\nsubi   r3, r2, 7\nstore  2, r3\n")
    );
    assert_eq!(
        shown("--emit asm"),
        format!("{start}mul    r1, r1, r1\nsubi   r1, r1, 7\nstore  2, r1\n")
    );
    assert_eq!(shown("--emit asm -O1"), format!("{start}loadi  r1, 1757\nstore  2, r1\n"));
    assert_eq!(shown(""), shown("--emit asm"));
}

#[test]
fn the_run_gives_both_values() {
    assert_eq!(shown("--run --vars"), "a = 42\nb = 1757\n");
}
