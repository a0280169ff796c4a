//! Mistakes in Lex files. Each gets one message, at the line marked `‹`, that names it.

use lexspec::internal::diagnostic::{Diagnostic, Severity};
use lexspec::internal::lex;

use super::workshop::example;

fn findings(source: &[u8]) -> Vec<Diagnostic> {
    lex::read(source, lex::Options::default())
        .map_or_else(|faults| faults, |file| file.spec.warnings)
}

#[track_caller]
fn expect(severity: Severity, cases: &[(&str, &str)]) {
    for (marked, words) in cases {
        for line_end in ["\n", "\r\n"] {
            let source = marked.replace('‹', "").replace('\n', line_end);
            let findings = findings(source.as_bytes());
            let [finding] = findings.as_slice() else { panic!("{marked}\ngave {findings:#?}") };
            let line = source[..finding.span().start].matches('\n').count();
            assert!(marked.lines().nth(line).unwrap().contains('‹'), "{marked}\ngave {finding:#?}");
            assert!(
                finding.message.contains(words) && finding.severity == severity,
                "{marked}\ngave {finding:#?}"
            );
        }
    }
}

#[test]
fn a_blank_in_a_definition_is_named_whether_or_not_it_has_an_anchor() {
    let files = ["‹D a b\n%%\n{D}+ ;\n", "‹D ^a b\n%%\n{D}+ ;\n", "‹D a b$\n%%\nx{D} ;\n"];
    expect(Severity::Error, &files.map(|file| (file, "a blank ends this definition")));
}

#[test]
fn slips_in_the_sections_are_named() {
    expect(
        Severity::Error,
        &[
            ("D [0-9]\n‹{D}+ { n++; }\n", "no `%%`"),
            ("‹if { return IF; }\n%%\nint main() {}\n", "no `%%`"),
            ("‹while return WHILE;\n", "no `%%`"),
            ("D [0-9]\n‹L [a-z]\n", "no `%%`"),
            ("D [0-9]\n‹ %%\na ;\n", "`%%` is indented"),
            ("%%\na ;\n‹% %\n", "blank inside"),
            ("%%\na ;\n\n‹int main() {\n}\n", "second `%%`"),
            ("%%\na ;\n‹main()\n{\n}\n", "second `%%`"),
            ("‹%{ int n; %}\n%%\n", "does not begin its line"),
            ("%{\n‹int n; %}\n%%\n", "does not begin its line"),
            ("‹% {\nint n;\n%}\n%%\n", "`% {` has a blank"),
            ("%%\n‹% {\nint n;\n%}\na ;\n", "`% {` has a blank"),
            ("‹{%\nint n;\n%}\n%%\n", "wrong way round"),
            ("%{\nint n;\n‹% }\n%%\n", "`% }` has a blank"),
            ("%{\nint n;\n‹  %}\n%%\n", "`%}` is indented"),
            ("‹%{\nint n;\n%%\na ;\n", "never closed"),
            ("‹#include <stdio.h>\n%%\n", "outside `%{`"),
            ("‹%\n{\nint n;\n%}\n%%\n", "stands alone"),
            ("‹}\n%%\n", "no definition"),
            ("‹%top{\n%%\n", "no closing brace"),
        ],
    );
}

#[test]
fn slips_in_declarations_are_named() {
    expect(
        Severity::Error,
        &[
            ("‹  DIGIT [0-9]\n%%\n", "definition is indented"),
            ("‹  %option noyywrap\n%%\n", "directive is indented"),
            ("‹DIGIT = [0-9]\n%%\n", "no `=`"),
            ("‹DIGIT\n%%\n", "no pattern"),
            ("‹%option noyywarp\n%%\n", "no option `noyywarp`; did you mean `noyywrap`?"),
            ("‹%option prefix=a\n%%\n", "double quotes"),
            ("‹%option prefix=\"a-b\"\n%%\n", "prefix"),
            ("‹% option main\n%%\n", "a blank follows"),
            ("‹%token NUMBER\n%%\n", "not a directive"),
            ("‹%x A, B\n%%\n", "name of a start condition"),
        ],
    );
}

#[test]
fn slips_in_rules_are_named() {
    expect(
        Severity::Error,
        &[
            ("%%\n‹  [0-9]+ { n++; }\n", "rule is indented"),
            ("D [0-9]\n%%\n int n;\n‹\t{D}+ n++;\n", "rule is indented"),
            ("%%\n‹ if return IF;\n", "rule is indented"),
            ("%%\n‹ if { return IF; }\n", "rule is indented"),
            ("%%\n‹ a+ puts(\"a\");\n", "rule is indented"),
            ("%%\na ;\n‹b { if (n) {\n n++; }\nc { n--; }\n%%\n}\n", "no closing brace"),
            ("%%\n‹a { n++; }}\n", "closes no brace"),
            ("%%\n‹a /* open\nb ;\n", "comment is never closed"),
            ("D [0-9]\n%%\n‹{DIGIT}+ {\n  n++;\n}\n{D} ;\n", "DIGIT"),
            ("%x S\n%%\n<S>{\n‹  {DIGIT}+ {\n  n++;\n  }\n}\n", "DIGIT"),
            ("%%\n[a-z]+\n‹  { n++; }\n", "line of its pattern"),
            ("%%\n‹/* names */\n", "first column"),
            ("%%\n‹<S>a ;\n", "`S` is not declared"),
            ("%%\n‹<= return LE;\n", "list of start conditions"),
            ("%x S\n%%\n‹<S> a ;\n", "directly"),
            ("%x S\n%%\n‹<S>{\na ;\n%%\n", "no closing brace"),
            ("%%\na ;\n‹}\n", "closes nothing"),
            ("%%\n‹( a|b) ;\n", "ends too early"),
            ("D [0-9]\n%%\n‹{ D }+ ;\n", "a blank in these braces"),
            ("%%\n‹a| b ;\n", "ends too early"),
            ("%%\n‹| return BAR;\n", "must come before `|`"),
        ],
    );
}

#[test]
fn a_slip_with_several_causes_gets_the_cure_for_its_own() {
    for (source, cure) in [
        ("%%\n[a-z]+{puts(yytext);}\n", "put a blank between the pattern and its action"),
        ("%%\n\"if\"{\n  return IF;\n}\n", "put a blank between the pattern and its action"),
        ("%%\nx{a,b} ;\n", "for the brace itself"),
        ("%%\na { puts(\"a); }\nb { n++; }\n", "close the quote"),
    ] {
        let findings = format!("{:?}", findings(source.as_bytes()));
        assert!(findings.contains(cure), "{source}\ngave {findings}");
    }
}

#[test]
fn what_flex_accepts_is_only_a_warning() {
    expect(
        Severity::Warning,
        &[
            ("%%\na ;\n‹  b ;\n", "rule is indented"),
            ("%%\n  /* words */\n‹  abc ;\n  (a|b)* n = 1;\n", "no rules: this line is indented"),
            ("%%\n‹[a-z] [0-9]* { n++; }\n", "a blank has ended the pattern"),
            ("%%\n‹[0-9] + { n++; }\n", "a blank has ended the pattern"),
            ("%%\n‹a * return A;\n", "a blank has ended the pattern"),
            ("%%\n‹end \"if\" ECHO;\n", "a blank has ended the pattern"),
            ("%%\n‹a / b ;\n", "a blank has ended the pattern"),
            ("L [a-z]\n%%\n‹{L} ({L}|_)* ;\n", "a blank has ended the pattern"),
            ("L [a-z]\n%%\n‹_ {L}+ ;\n", "a blank has ended the pattern"),
            ("L [a-z]\n%%\n‹[_{L}]+ ;\n", "only these characters"),
            ("%%\na\n‹{\n  n++;\n}\n", "line of its pattern"),
            ("‹int count = 0;\n%%\n", "outside `%{`"),
            ("‹%{ int count;\n%}\n%%\n", "after `%{`"),
            ("‹%% a ECHO;\n", "after `%%`"),
            ("%%\n‹%% int count;\n", "after `%%`"),
            ("%%\n%%\nint yywrap(void);\n‹int yywrap()\n{\n}\n", "returns no value"),
            ("%%\n‹“if” return IF;\n", "quotation mark is not `\"`"),
            ("‹L [a–z]\n%%\n", "en dash is not `-`"),
            ("%%\n‹if\u{a0}ECHO;\n", "no-break space"),
            ("%%\n‹a |\n", "no rule follows"),
            ("%%\n‹if | else ECHO;\nb ;\n", "after this `|` is ignored"),
            ("D [0-9]\n%%\n‹D+ ;\n", "without braces"),
            ("letter [a-z]\n%%\n‹letter({letter}|_)* ;\n", "without braces"),
            ("%x S\n%%\n<<EOF>> return 0;\n‹<S><<EOF>> return 1;\n", "earlier `<<EOF>>`"),
            ("%x S\n‹%s S\n%%\n", "already declared"),
        ],
    );
}

#[test]
fn what_only_looks_like_a_slip_passes() {
    for source in [
        "%%\n% {\n  return MOD;\n}\n",
        "%{ /* a\n b */\n%}\n\x0C\n%% // rules\n\x0C\n%% /* code */\nint yywrap() { return 1; }\n",
        "%%\n“|” putchar('\"');\n\"“a”\" ;\n– ;\n\u{a0} ;\n",
        "L [a-z]\na [aA]\n%%\nL?\\\" | /* wide */\n(l|L)* | // long\na+ ;\n",
        "mon mon(day)?\n%%\n{mon} ;\n",
        "%%\nint return INT;\nvoid { return VOID; }\n",
        "SEMICOLON ;\nEQUALS =\nD [0-9] /* a digit */\nEND {D};\nint [0-9]+\n%%\n{END}{EQUALS}{int} ;\n",
        "%%\n  int n[] = {\n    1, 2,\n    3 };\n  puts(\n    \"a\"\n    \"b\");\n  if (n) return 1;\n  else return 2;\na ;\n",
        "%%\n  static struct { int n; } s;\n  {\n    .5;\n  }\n  do { n++; } while (0);\n  return yylex();\na ;\n",
        "%%\n  /* nothing */\n%{\nn++;\n%}\n",
        "L [a-z]\nB ^[a]\n%%\n{L} ++n;\n\"{L}\" *p++ = 1;\n{B}x (void) 0;\nc {NEXT}\nd [[fallthrough]];\n",
        "%x S\n%%\n<S>\n{\n  a\n  /* c */\n  b ;\n} /* S */\n",
        "%%\na ;\n%{\n#if 0\n%}\nb ;\n%{\n#endif\n%}\n",
    ] {
        assert_eq!(findings(source.as_bytes()), [], "{source}");
    }
}

#[test]
fn too_many_rules_in_too_many_start_conditions_are_refused() {
    let states: String = (0..2000).map(|number| format!("%s S{number}\n")).collect();
    let findings = findings(format!("{states}%%\n{}", "a ;\n".repeat(2000)).as_bytes());
    let [finding] = findings.as_slice() else { panic!("{findings:#?}") };
    assert!(finding.message.contains("limit of 1,000,000 pairs"), "{finding:#?}");
}

#[test]
fn a_file_that_is_cut_or_lacks_a_byte_gets_findings_within_it() {
    let whole = example("comments.l");
    for place in 0..whole.len() {
        for source in [whole[..place].to_vec(), [&whole[..place], &whole[place + 1..]].concat()] {
            for label in findings(&source).into_iter().flat_map(|finding| finding.labels) {
                assert!(label.span.start <= label.span.end && label.span.end <= source.len());
            }
        }
    }
}
