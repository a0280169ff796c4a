//! Seeded random Lex programs with states, anchors and trailing context.

use super::workshop::{CRAMPED, FLEX, LEXSPEC, SANITIZED, Workshop, text};
use crate::random::{Random, seeds};

const HEADER: &str = r#"%option main yylineno stack
%s IN
%x OUT
PAIR ab|c
%{
#define SAY(rule) printf("%s %d %d\n", rule, yyleng, WITH_LINES ? yylineno : 0)
%}
"#;

/// What the actions of a program may do.
#[derive(Clone, Copy, PartialEq)]
enum Actions {
    /// Only what `scan` follows.
    Begin,
    /// Also `yyless`, `yymore`, `input` and `unput`.
    Steering,
    /// Also `REJECT`.
    Rejecting,
}

fn pattern(random: &mut Random, depth: usize) -> String {
    let part = |random: &mut Random| pattern(random, depth - 1);
    match if depth == 0 { 0 } else { random.below(6) } {
        0 => random
            .pick(&["a", "a", "b", "c", "\\n", ".", "[ab]", "[^a]", "\"ab\"", "\\0", "{PAIR}"])
            .to_owned(),
        1 | 2 => format!("{}{}", part(random), part(random)),
        3 => format!("({}|{})", part(random), part(random)),
        _ => format!("({}){}", part(random), random.pick(&["*", "+", "+", "?", "{2}", "{1,3}"])),
    }
}

fn rule_pattern(random: &mut Random, has_variable_context: bool) -> String {
    let states = random.pick(&["", "", "", "<*>", "<IN>", "<OUT>", "<INITIAL,OUT>"]);
    let anchor = random.pick(&["", "", "", "^"]);
    // A head that can be empty makes flex loop.
    let head = random.pick(&["a", "b", "[a-c]", "[^b]"]).to_owned() + &pattern(random, 2);
    match random.below(6) {
        0 => format!("{states}{anchor}{head}$"),
        1 => format!("{states}{anchor}{head}/{}", random.pick(&["a", "[bc]\\n", "..", "b"])),
        2 | 3 if has_variable_context => format!("{states}{anchor}{head}/{}", pattern(random, 3)),
        _ => format!("{states}{anchor}{}", pattern(random, 3)),
    }
}

fn program(random: &mut Random, actions: Actions, has_variable_context: bool) -> String {
    // Under REJECT flex counts the newlines of each match that it tries.
    let with_lines = u8::from(actions == Actions::Steering);
    let mut program = format!("{HEADER} enum {{ WITH_LINES = {with_lines} }};\n%%\n");
    for _ in 0..2 + random.below(5) {
        let name = format!("Line{}", program.lines().count() + 1);
        let mut choices =
            vec!["", "", "", "BEGIN(IN);", "BEGIN(OUT);", "BEGIN(INITIAL);", "yy_push_state(IN);"];
        match actions {
            Actions::Begin => {}
            Actions::Steering => {
                choices.extend([
                    "if (yyleng > 9) yyless(yyleng - 1);",
                    "yymore();",
                    "SAY(input() ? \"+\" : \"-\");",
                ]);
                choices.push("{ static int left = 20; if (left-- > 0) unput('a'); }");
            }
            Actions::Rejecting => {
                choices.extend(["REJECT;", "if (yyleng > 2) REJECT;", "BEGIN(OUT); REJECT;"])
            }
        }
        let action = random.pick(&choices);
        program += &format!(
            "{} {{ SAY(\"{name}\"); {action} }}\n",
            rule_pattern(random, has_variable_context)
        );
    }
    program + "<*>.|\\n SAY(\"Rest\");\n"
}

/// Runs of one letter make the automaton go far, and back up.
fn input(random: &mut Random) -> String {
    let piece = |_| {
        let word = random.pick(&["a", "a", "b", "b", "c", "ab", "\n", "\0"]);
        word.repeat(if random.one_in(12) { random.below(40) } else { 1 })
    };
    (0..300).map(piece).collect::<String>() + "\n\n"
}

#[test]
fn the_c_scanner_agrees_with_scan() {
    for seed in seeds(12) {
        let mut random = Random(seed);
        let program = program(&mut random, Actions::Begin, true);
        let workshop = Workshop::new(&program);
        workshop.build(CRAMPED);
        let last_rule = format!("Line{}", program.lines().count());
        let printed = workshop.run(input(&mut random)).replace("Rest", &last_rule);
        let scanned = text(
            &workshop.succeed(&[LEXSPEC, "scan", "--format", "json", "lab.l", "input"]).stdout,
        );
        let expected = scanned.lines().map(|line| {
            let symbol: serde_json::Value = serde_json::from_str(line).unwrap();
            let length = symbol["end"].as_u64().unwrap() - symbol["start"].as_u64().unwrap();
            format!("{} {length} 0\n", symbol["class"].as_str().unwrap())
        });
        assert_eq!(printed, expected.collect::<String>(), "seed {seed}:\n{program}");
    }
}

#[test]
#[ignore = "needs flex, and gcc with its sanitizers"]
fn the_c_scanner_agrees_with_flex() {
    let mut compared = 0;
    for seed in seeds(90) {
        let mut random = Random(seed);
        let actions = [Actions::Begin, Actions::Steering, Actions::Rejecting][seed as usize % 3];
        let program = program(&mut random, actions, seed % 2 == 0);
        let (ours, theirs) = (Workshop::new(&program), Workshop::new(&program));
        if theirs.build(FLEX).contains("dangerous trailing context") {
            continue;
        }
        ours.build(if seed % 5 == 0 { SANITIZED } else { CRAMPED });
        for _ in 0..3 {
            let input = input(&mut random);
            assert_eq!(
                ours.run(&input),
                theirs.run(&input),
                "seed {seed}, input {input:?}:\n{program}"
            );
        }
        compared += 1;
    }
    assert!(compared > seeds(90).end / 2);
}
