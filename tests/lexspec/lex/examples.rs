//! The programs in `examples/lex/`.

use super::workshop::{LEXSPEC, STRICT_C, Workshop, example, text};

fn built(name: &str) -> Workshop {
    let workshop = Workshop::new(example(name));
    assert_eq!(workshop.build(STRICT_C), "", "{name} should get no warning");
    workshop
}

#[test]
fn classify_tells_numbers_names_and_operators_apart() {
    let expected = "keyword   if\nname      rate\noperator  >=\nreal      2.5e3\n\
                    name      x1\noperator  =\ninteger   60\nunknown   ?\n";
    assert_eq!(built("classify.l").run(example("classify.txt")), expected);
}

#[test]
fn capitals_makes_an_acronym() {
    assert_eq!(built("capitals.l").run(example("capitals.txt")), "FSM\n");
}

#[test]
fn count_counts_lines_words_and_bytes() {
    assert_eq!(built("count.l").run("one two\n\n\tthree \n"), "3 lines, 3 words, 17 bytes\n");
}

#[test]
fn comments_removes_comments_and_reports_an_open_one() {
    let workshop = built("comments.l");
    assert_eq!(workshop.run(example("comments.txt")), "a \"/*\"\n");
    assert_eq!(
        text(&workshop.attempt_on("\n/* a\nb").stderr),
        "line 2: the comment is never closed\n"
    );
}

#[test]
#[ignore = "needs bison"]
fn the_calculator_calculates() {
    let workshop = Workshop::new(example("calculator.l"));
    workshop.write("calculator.y", example("calculator.y"));
    workshop.succeed(&["bison", "-d", "calculator.y"]);
    workshop.succeed(&[LEXSPEC, "gen", "lab.l"]);
    workshop.succeed(&[STRICT_C.compiler, &["calculator.tab.c", "lex.yy.c"]].concat());
    let (sums, results) =
        ("1 + 2 * 3\n-(1.5 - 4) / 2\n2 $\n\n42 * 42 - 7\n", "7\n1.25\nsyntax error\n1757\n");
    assert_eq!(workshop.run(sums), results);

    // Many courses include the scanner in the parser's file, where the names of both meet.
    workshop.write("both.c", "#include \"calculator.tab.c\"\n#include \"lex.yy.c\"\n");
    workshop.succeed(&[STRICT_C.compiler, &["-DYYDEBUG=1", "both.c"]].concat());
    assert_eq!(workshop.run(sums), results);
}
