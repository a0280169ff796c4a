//! Each mistake in a spec gets a message at its place that says how to mend it.
//!
//! A row is a spec with `▸` at the place, a part of the message, and a part of the help.

use crate::program::{Outcome, lexspec_with_input};

type Row<'a> = (&'a str, &'a str, &'a str);

/// Holds the only finding about a marked spec against the row.
pub(crate) fn assert_finding(
    severity: &str,
    (marked, message, help): Row,
    run: impl Fn(&str) -> Outcome,
) {
    let (before, after) = marked.split_once('▸').expect("the place is marked");
    let line = before.matches('\n').count() + 1;
    let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
    let Outcome { status, stderr, .. } = run(&format!("{before}{after}"));
    let has_line = |start: &str, part: &str| {
        stderr.lines().any(|line| line.trim_start().starts_with(start) && line.contains(part))
    };
    assert_eq!(status, i32::from(severity == "error"), "{marked:.200}\n{stderr}");
    assert_eq!(stderr.matches("--> ").count(), 1, "{marked:.200}\n{stderr}");
    assert!(stderr.contains(&format!(":{line}:{column}\n")), "not at {line}:{column}\n{stderr}");
    assert!(
        has_line(severity, message) && has_line("= help:", help),
        "{message}\n{help}\n{stderr}"
    );
}

fn check(spec: &str) -> Outcome {
    lexspec_with_input(&["check", "-"], spec)
}

fn assert_specs(severity: &str, rows: &[Row]) {
    rows.iter().for_each(|&row| assert_finding(severity, row, check));
}

fn assert_patterns(severity: &str, rows: &[Row]) {
    for &(pattern, message, help) in rows {
        let spec = format!("digit = [0-9]\nnormal:\n  A = {pattern}\n");
        assert_finding(severity, (&spec, message, help), check);
    }
}

#[test]
fn in_the_grammar_of_a_pattern() {
    assert_patterns(
        "error",
        &[
            ("▸", "the pattern is missing", "write a pattern here"),
            ("a ▸|", "a pattern must follow `|`", "`ε` or `()` is the empty word"),
            ("a ▸&", "a pattern must follow `&`", r#"`"&"` for the text"#),
            ("a ▸until ", "a pattern must follow `until`", r#"`"until"` for the text"#),
            ("▸~", "a pattern must follow `~`", r#"`"~"`"#),
            ("▸| a", "a pattern must come before `|`", r#"`"|"`"#),
            ("▸/ a", "a pattern must come before `/`", r#"`"/"`"#),
            ("▸-> skip", "a pattern must come before `->`", r#"`"->"`"#),
            ("▸# x", "a pattern must come before `#`", r##"`"#"`"##),
            ("▸*a", "this `*` has nothing to repeat", r#"`"*"`"#),
            ("a | ▸+", "this `+` has nothing to repeat", r#"`"+"`"#),
            ("a ▸(b", "this `(` is never closed", "add `)`"),
            ("▸(a | b #)", "this `(` is never closed", "a `#` after a blank begins a comment"),
            ("a ▸// b", "`//` begins no comment here", "a comment begins with `#`"),
            ("a ▸/* b */", "`/*` begins no comment here", "a comment begins with `#`"),
            ("a▸)", "this `)` closes nothing", "remove it"),
            ("(a ▸/ b)", "`/` begins trailing context, which is not allowed here", r#"`"/"`"#),
            ("a / b ▸/ c", "`/` begins trailing context, which is not allowed here", r#"`"/"`"#),
            ("a / b ▸$", "`$` means \"before a line end\"", r#"`"$"`"#),
            ("▸\"abc", "this `\"` is never closed", "on the same line"),
            ("a ▸(?# b", "this comment is never closed", "end it with `)`"),
            ("a(?▸=b)", "expected `i`, `s`, `x`, `-` or `:`", "`r/s` looks ahead"),
            ("[a-z]▸{-}(ab)", "work only on character classes", "[a-z]{-}[aeiou]"),
            ("a until ▸b*", "after `until` matches the empty word", "at least one character"),
        ],
    );
}

#[test]
fn in_braces_brackets_and_escapes() {
    assert_patterns(
        "error",
        &[
            ("a▸{2", "malformed repetition count", "`{3,5}`"),
            ("a▸{,}", "malformed repetition count", "`{0,5}`"),
            ("a▸{5,2}", "at least 5 and at most 2", "`{2,5}`"),
            ("▸{a,b}", "neither a `{name}` nor a count", "`(a|b)`"),
            ("▸{digt}", "`{digt}` is not defined", "did you mean `{digit}`?"),
            ("▸{letter}", "`{letter}` is not defined", "add a line `letter = pattern`"),
            ("▸[a-z", "this `[` is never closed", "end the class with `]`"),
            ("▸[]", "this `[` is never closed", "one that comes first in it does not count"),
            ("[▸z-a]", "this range runs backwards", "the smaller character first"),
            ("[▸[:letter:]]", "unknown class `[:letter:]`", "alnum, alpha"),
            ("a▸\\", "nothing follows this backslash", r"`\\`"),
            (r"▸\u20AC", "incomplete Unicode escape", r"`\u{20AC}`"),
            (r"▸\u{D800}", "no character with this number", "without the surrogates"),
            (r"▸\u{110000}", "no character with this number", r"`\u{10FFFF}`"),
            (r"▸\pL", "incomplete Unicode property", "in braces"),
            (r"▸\p{Klingon}", "unknown Unicode property `Klingon`", r"`\p{Greek}`"),
            (r#""▸\p{L}""#, "a property is not one character", "out of the quotes"),
        ],
    );
}

#[test]
fn in_actions() {
    assert_patterns(
        "error",
        &[
            ("a ->▸", "an action is missing", "`skip`, `begin STATE`"),
            ("a -> ▸ignore", "unknown action `ignore`", "`skip`, `begin STATE`"),
            ("a -> skip ▸pop", "text follows the action", "separate actions by commas"),
            ("a -> ▸begin", "`begin` needs the name of a scanner state", "`begin normal`"),
            ("a -> push ▸Normal", "there is no scanner state `Normal`", "did you mean `normal`?"),
            ("a -> begin ▸string", "there is no scanner state `string`", "add a line `string:`"),
        ],
    );
}

#[test]
fn in_the_lines_of_a_spec() {
    assert_specs(
        "error",
        &[
            ("▸", "no scanner state", "put a line `normal:`"),
            ("# symbols\n▸Id = [a-z]+\n", "no scanner state", "put a line `normal:`"),
            ("Sep = \" \" ▸-> skip\n", "a definition has no actions", "put a line `normal:`"),
            ("▸normal:\n", "the spec has no rules", "add a rule below"),
            ("normal:\n Id ▸[a-z]+", "expected `=` or `:` after `Id`", "`Id = pattern`"),
            ("normal:\n Id ▸::= [a-z]+", "expected `=` or `:` after `Id`", "`Id = pattern`"),
            ("normal:\n ▸[a-z]+", "expected a name", "`Class = pattern`"),
            ("normal:\n A = a\n ▸| b", "expected a name", "repeat the class name"),
            ("▸// symbols\nnormal:\n A = a", "expected a name", "a comment begins with `#`"),
            ("▸%option main\nnormal:\n A = a", "expected a name", "ends in `.l`"),
            ("normal: ▸A = a", "text follows the header", "a line of its own"),
            ("normal (▸last):\n A = a", "malformed state header", "`normal (final):`"),
            ("normal:\n A = a\n▸normal:", "`normal` is headed twice", "under one header"),
            ("▸2nd:\n A = a", "cannot be the name of a scanner state", "begin with a letter"),
            ("normal:\n ▸Left-Paren = a", "cannot be the name of a symbol class", "digits and `_`"),
            ("normal:\n ▸Error = .", "the characters that no rule matches", "such as `Invalid`"),
            ("▸1st = a\nnormal:\n A = a", "cannot be the name of a definition", "with a letter"),
            ("d = a\n▸d = b\nnormal:\n A = {d}", "`d` is defined twice", "rename one"),
            ("d = ▸{e}\ne = a\nnormal:\n A = {d}", "`{e}` is not defined", "above this one"),
            ("d = a ▸{d}?\nnormal:\n A = {d}", "this definition depends on itself", "use `*`"),
            ("d = ▸^a\nnormal:\n A = {d}", "at the start of a line", r#"`"^"`"#),
            (
                "normal:\n Id = a+\n Two = ▸{Id}{2}",
                "`Id` is a symbol class",
                "before the first state",
            ),
            ("%%\n▸{d} ;\n", "`{d}` is not defined", "before the first `%%`"),
        ],
    );
}

#[test]
fn that_are_legal_patterns() {
    assert_patterns(
        "warning",
        &[
            ("▸digit+", r#"this is the text "digit" and not the definition"#, "`{digit}`"),
            ("[_▸{digit}]", "`{digit}` is only these characters", "`({digit}|_)`"),
            ("\"▸{ digit }\"", "`{digit}` is only these characters", "move it outside"),
            ("[ ]+ ▸skip", "the text \"skip\" and not an action", "`-> skip`"),
            ("a => ▸begin normal # b", "not an action", "`-> begin`"),
            ("a ▸skip, pop", "not an action", "`-> skip`"),
            ("▸'if'", "single quotes do not quote", "`\"if\"`"),
            ("a | ▸'+'", "single quotes do not quote", "`\"+\"`"),
            (r"▸\d+", r"`\d` is just the letter `d`", "`[0-9]`"),
            (r"if▸\b", "not a word boundary", "the longest match takes whole words"),
            (r"▸\x{41}", "just the letter `x`", r"`\u{41}`"),
            (r"(a|b)▸\1", "not an earlier group", "no finite automaton"),
            ("a .▸*? b", "`*?` is not lazy", "use `until`"),
            ("▸[:digit:]", "the class of the colon and these letters", "`[[:digit:]]`"),
            ("[▸A-z]", "between `Z` and `a`", "`[A-Za-z]`"),
            ("[▸+-/]", "all characters from `+` to `/`", "first or last"),
            ("[a▸|b]", "`|` separates nothing", "leave it out"),
            ("[a▸–z]", "en dash (U+2013)", "type `-`"),
            ("a▸∗", "asterisk operator (U+2217)", "type `*`"),
            ("a ▸∪ b", "union sign (U+222A)", "type `|`"),
            ("\"a▸\u{200b}\"", "(U+200B)", "delete it"),
            ("▸a*", "the rule `A` matches the empty word", "`+` in place of `*`"),
            ("▸ε", "matches only the empty word", "give it something to match"),
            ("▸a & b", "it matches no word", "parts that exclude each other"),
        ],
    );
}

#[test]
fn that_only_the_automaton_shows() {
    assert_specs(
        "warning",
        &[
            (
                "normal:\n Id = [a-z]+\n If = ▸if",
                "`If` can never win: `Id` hides it",
                "move `If` above",
            ),
            ("normal:\n A = a+\n A = ▸a", "the earlier `A` hides it", "or remove it"),
            ("normal:\n A = a\n B = b\n C = ▸a|b", "`A` and `B` hide it", "move `C` above `A`"),
            (
                "normal:\n A = a\n▸other:\n A = a -> push other",
                "`other` is never entered",
                "`-> begin other`",
            ),
            ("normal:\n A = a\n B = ▸b -> pop", "pops, but no rule pushes", "`begin normal`"),
        ],
    );
}

#[test]
fn what_only_resembles_a_mistake_is_none() {
    let outcome = check(
        r#"L = a
        normal:
            A = { L } [\p{L}] "\{L}" [{}] "L" [|&] a#b   # a comment
            B = skip | pop
            C = begin end
            D = '.' | '[^']*' | '{L}' | ''"#,
    );
    assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""));
}

#[test]
fn a_character_that_only_looks_right_is_named() {
    let stderr = check("normal:\n A ＝ a\n\u{1b}[1m\n").stderr;
    assert!(
        stderr.contains("full-width form U+FF1D") && stderr.contains("control character U+001B")
    );
    assert!(!stderr.contains('\u{1b}'));
}

#[test]
fn every_faulty_line_is_reported_in_one_run() {
    let stderr = check("d = (\nnormal:\n A = {d}\n B = [\n C = c -> pip\n").stderr;
    let places: Vec<&str> =
        stderr.lines().filter_map(|line| line.split("<stdin>:").nth(1)).collect();
    assert_eq!(places, ["1:5", "4:6", "5:11"]);
}

#[test]
fn verbose_notes_overlaps_gaps_and_backing_up() {
    let spec = "normal:\n If = if\n Id = [a-z]+\n Dot = \".\"\n Dots = \"...\"\n S = ' [a-z]* '";
    let quiet = check(spec);
    assert_eq!((quiet.stdout.as_str(), quiet.stderr.as_str()), ("<stdin>: ok, 5 rules\n", ""));
    let Outcome { status, stdout, stderr } = lexspec_with_input(&["check", "--verbose", "-"], spec);
    assert_eq!(status, 0);
    for note in [
        "the rule `Id` overlaps with `If`",
        r#"on "if", `If` wins"#,
        r#"no rule covers the input "A""#,
        r#"back up to such a character, as after "'a""#,
        "back up to the rule `Dot`",
        r#"after "." it reads ".""#,
    ] {
        assert!(stderr.contains(note), "{note}\n{stderr}");
    }
    let words = stdout.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        words.contains("character classes 6") && words.contains("minimal DFA states 9"),
        "{stdout}"
    );
}
