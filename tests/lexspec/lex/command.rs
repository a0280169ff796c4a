//! The flags of `gen` for Lex files, and what it refuses.

use super::workshop::{LEXSPEC, STRICT_C, Workshop, text};
use crate::program::lexspec_with_input;

const SHOUT: &str = "%option main\n%%\nhey putchar('!');\n";

#[test]
fn the_scanner_goes_where_the_flags_say() {
    let workshop = Workshop::new(format!("%option outfile=\"named.c\"\n{SHOUT}"));
    let printed = text(&workshop.succeed(&[LEXSPEC, "gen", "-t", "lab.l"]).stdout);
    workshop.succeed(&[LEXSPEC, "gen", "-oflag.c", "lab.l"]);
    assert!(!workshop.path("named.c").exists() && !workshop.path("lex.yy.c").exists());
    workshop.succeed(&[LEXSPEC, "gen", "lab.l"]);
    assert_eq!(printed, workshop.read("named.c"));
    assert_eq!(printed.replace("named.c", "flag.c"), workshop.read("flag.c"));
}

#[test]
fn the_flags_of_makefiles_are_accepted() {
    let workshop = Workshop::new(SHOUT);
    workshop.succeed(&[
        LEXSPEC,
        "gen",
        "-Cfe",
        "-8",
        "-B",
        "-Li",
        "-C",
        "--yylineno",
        "-v",
        "--posix-compat",
        "--yymore",
        "--noyy_top_state",
        "--outfile=a.c",
        "lab.l",
    ]);
    assert!(!workshop.read("a.c").contains("#line"));
    workshop.succeed(&[STRICT_C.compiler, &["a.c"]].concat());
    assert_eq!(workshop.run("HeY you"), "! you");
}

#[test]
fn with_a_flag_of_lex_and_no_file_standard_input_is_read() {
    let outcome = lexspec_with_input(&["gen", "-t"], SHOUT);
    assert!(outcome.status == 0 && outcome.stdout.contains("putchar('!');"), "{}", outcome.stderr);
    assert_eq!(lexspec_with_input(&["gen"], "").status, 2);
}

#[test]
#[ignore = "needs make"]
fn the_built_in_rule_of_make_works() {
    let workshop = Workshop::new(SHOUT);
    workshop.succeed(&["make", &format!("LEX={LEXSPEC} gen"), "LFLAGS=-i", "lab"]);
    std::fs::rename(workshop.path("lab"), workshop.path("a.out")).unwrap();
    assert_eq!(workshop.run("HEY"), "!");
}

#[test]
fn gen_refuses_other_interfaces_by_name_and_check_reads_them() {
    for option in ["reentrant", "bison-bridge", "c++"] {
        let workshop = Workshop::new(format!("%option {option}\n{SHOUT}"));
        let refusal = workshop.attempt(&[LEXSPEC, "gen", "lab.l"]);
        assert_eq!(refusal.status.code(), Some(1));
        assert!(text(&refusal.stderr).contains(&format!("`{option}`")));
        workshop.succeed(&[LEXSPEC, "check", "lab.l"]);

        workshop.write("lab.l", SHOUT);
        let refusal = workshop.attempt(&[LEXSPEC, "gen", &format!("--{option}"), "lab.l"]);
        assert_eq!(refusal.status.code(), Some(2));
        assert!(text(&refusal.stderr).contains(&format!("`{option}`")));
        assert!(!workshop.path("lex.yy.c").exists());
    }
}

#[test]
fn a_failure_leaves_the_files_as_they_were() {
    let workshop = Workshop::new("%%\n{missing} ;\n");
    workshop.write("lex.yy.c", "earlier");
    assert_eq!(workshop.attempt(&[LEXSPEC, "gen", "lab.l"]).status.code(), Some(1));
    assert_eq!(workshop.read("lex.yy.c"), "earlier");

    for option in ["outfile", "header-file"] {
        let program = format!("%option {option}=\"./lab.l\"\n{SHOUT}");
        workshop.write("lab.l", &program);
        assert_eq!(workshop.attempt(&[LEXSPEC, "gen", "lab.l"]).status.code(), Some(2));
        assert_eq!(workshop.read("lab.l"), program);
    }
}
