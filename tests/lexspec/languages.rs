//! `lexspec match` and `lexspec equiv`, and through them what each piece of pattern syntax means.

use crate::program::lexspec;

/// Standard output, then standard error.
fn say(arguments: &[&str]) -> String {
    let outcome = lexspec(arguments);
    assert_eq!(outcome.status, i32::from(!outcome.stdout.starts_with("yes")), "{outcome:?}");
    outcome.stdout + &outcome.stderr
}

#[test]
fn each_piece_of_syntax_means_what_it_is_short_for() {
    for (short, long) in [
        ("a b  c", "\"abc\""),
        ("()", "ε"),
        ("\"\"", "∅*"),
        ("a∅", "∅"),
        ("ab*|c", "(a(b*))|c"),
        ("~a*b", "(~(a*))b"),
        ("a|b&c", "a"),
        ("ab until cd & .{5}", "((ab) until (cd)) & (.{5})"),
        ("auntilb", "\"auntilb\""),
        ("repeat | until", "\"repeat\" | \"until\""),
        ("a{3}", "aaa"),
        ("a{2,}", "aaa*"),
        ("a{1,3}", "a|aa|aaa"),
        ("a{,2}", "a?a?"),
        ("a{1-3}", "a{1,3}"),
        ("a{2-}", "a{2,}"),
        ("a{-2}", "a{0,2}"),
        ("a{0}", "ε"),
        (".", r"[^\n]"),
        ("(?s:.)", r".|\n"),
        ("(?i:aß[x-z](?-i:b))", r"[aA][ßẞ][x-zX-Z]b"),
        ("(?i:[^a])", "[^aA]"),
        ("(?x: a /* b */ c )(?# d)", "ac"),
        ("[]a-]", r#""]" | a | "-""#),
        ("[[:xdigit:][:blank:]]", r"[0-9A-Fa-f \t]"),
        ("[[:^digit:]]", "[^0-9]"),
        ("[a-f]{-}[b-e]{+}[z]", "a|f|z"),
        (r"\101\x42\u{43}\.\a", r#""ABC.\7""#),
        (r"\p{Lu} & [\0-\x7F]", "[A-Z]"),
        (r"\P{L}", r"[^\p{Letter}]"),
        ("a$b#->", r##""a$b#->""##),
    ] {
        assert_eq!(say(&["equiv", short, long]), "yes: the patterns are equivalent\n", "{short}");
    }
}

#[test]
fn match_says_where_a_word_goes_wrong() {
    for (pattern, word, answer) in [
        ("(a|b)*abb", "aabb", r#"yes: "aabb" is in the language"#),
        ("a*", "", r#"yes: "" is in the language"#),
        ("(a|b)*abb", "ab", "the word ends too early"),
        ("(a|b)*abb", "abc", r#""c" cannot follow "ab""#),
        ("é", "e", r#"no word of it begins with "e""#),
        ("ab∅|c", "a", r#"no word of it begins with "a""#),
        ("a & b", "a", "the language is empty"),
    ] {
        assert!(say(&["match", pattern, word]).ends_with(&format!("{answer}\n")), "{pattern}");
    }
}

#[test]
fn a_word_may_look_like_an_option() {
    for word in ["-1", "--", "-h", "--help"] {
        assert!(say(&["match", "-+[a-z0-9]*", word]).starts_with("yes"), "{word}");
    }
    assert!(say(&["match", "--max-states", "9", "a", "a"]).starts_with("yes"));
}

#[test]
fn equiv_gives_a_shortest_word_that_differs() {
    for (left, right, answer) in [
        ("(a|b)*", "a*b*", r#""ba" matches the first pattern but not the second"#),
        ("a+", "a*", r#"the empty word "" (ε) matches the second pattern but not the first"#),
        ("a{1,40}", "a+ & ~a{30}", &format!("\"{}\" matches the first", "a".repeat(30))),
        ("(?s:.)", ".", r#""\n" matches the first"#),
    ] {
        assert!(say(&["equiv", left, right]).starts_with(&format!("no: {answer}")), "{left}");
    }
}

#[test]
fn the_notation_of_textbooks_gets_a_hint() {
    for (arguments, hint) in [
        (["match", "a+b", "b"], "\"or\" is `|`. Did you mean `a|b`? Then the answer is yes."),
        (["match", "(0+1)*", "01"], "Did you mean `(0|1)*`?"),
        (["equiv", "(a + b)*", "(a*b*)*"], "Did you mean `(a | b)*`? Then the answer is yes."),
        (["equiv", "r(s+t)", "rs+rt"], "Did you mean `r(s|t)` and `rs|rt`?"),
        (["equiv", "(a+λ)b^*", "a?b*"], "Did you mean `(a|ε)b*`? Then the answer is yes."),
        (["match", "Σ*ab", "aab"], "Did you mean `.*ab`?"),
        (["match", "a.b", "ab"], "concatenation needs no sign"),
        (["match", "'if'", "if"], "Did you mean `\"if\"`?"),
        (["match", "a b", "a b"], "Did you mean `a\" \"b`?"),
        (["match", "a*", "ε"], "The empty word is `''`."),
        (["equiv", "~(a*)", "[ab]*b[ab]*"], "`~` ranges over all characters"),
    ] {
        let answer = say(&arguments);
        assert!(answer.contains("\nhint: ") && answer.contains(hint), "{arguments:?}\n{answer}");
    }
}

#[test]
fn a_plus_that_is_meant_gets_none() {
    for arguments in [
        ["match", "a+b", "aab"],
        ["match", "a+b", "c"],
        ["match", r#"[0-9]+ "." [0-9]+"#, "x"],
        ["equiv", "a+b+", "aa*bb*"],
        ["equiv", "(a+b|c)*", "a"],
    ] {
        assert!(!say(&arguments).contains("hint"), "{arguments:?}");
    }
}

#[test]
fn a_whole_word_has_no_context() {
    let anchored = say(&["match", "^a+$", "aa"]);
    assert!(anchored.starts_with("yes") && anchored.contains("warning: anchors mean nothing here"));
    for pattern in ["a/b", r"a/\$", r"a/\n"] {
        assert!(say(&["match", pattern, "a"]).starts_with("error: `/` begins trailing context"));
    }
}
