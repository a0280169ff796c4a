//! Seeded programs that are hard on the optimizer, held against the same programs at `-O0`.
//!
//! They have few variables and small constants, so that every pass finds work. Their arrays alias,
//! their divisions and indices may fail, and a `goto` may lead anywhere. `MINIC_SEEDS=0..5000`
//! chooses the programs.

use fastrand::Rng;
use minic::{Compilation, ErrorFormat, Options, Source, Stage, Watch};

use crate::generated::seeds;

const LABELS: usize = 4;

/// A program that runs longer at `-O0` is taken to run for ever.
const MAX_STEPS: u64 = 5_000;

#[test]
fn tangled_programs_do_the_same_when_optimized() {
    let (seeds, mut compared) = (seeds(0..200), 0);
    for seed in seeds.clone() {
        let text = Writer { random: Rng::with_seed(seed), labels: 0, loops: 0 }.program();
        let expected = run(&text, false, MAX_STEPS);
        if !expected.contains("step limit") {
            assert_eq!(run(&text, true, 10 * MAX_STEPS), expected, "seed {seed}:\n{text}");
            compared += 1;
        }
    }
    assert!(2 * compared >= seeds.count(), "only {compared} programs end");
}

/// The output, the variables, and the exit status or the error with its position.
fn run(text: &str, optimize: bool, max_steps: u64) -> String {
    let source = Source::new("tangled.src", text).unwrap();
    let (mut options, mut watch) = (Options::default(), Watch::default());
    (options.optimize, watch.variables, watch.max_steps) = (Some(optimize), true, Some(max_steps));
    let compilation = Compilation::new(&source, &options, &[Stage::Asm]);
    let Some(program) = compilation.program() else {
        panic!("{text}\n{}", compilation.report().render(ErrorFormat::Short, false));
    };
    let mut output = Vec::new();
    let outcome = program.run(watch, &mut std::io::empty(), &mut output, &mut std::io::sink());
    let outcome = outcome.unwrap().map_err(|error| error.render(ErrorFormat::Short, false));
    format!("{}{outcome:?}", output.escape_ascii())
}

struct Writer {
    random: Rng,
    /// How many labels stand in the text so far.
    labels: usize,
    /// How many loops are open.
    loops: usize,
}

impl Writer {
    fn program(mut self) -> String {
        let body: String = (0..self.random.usize(1..6)).map(|_| self.statement(3)).collect();
        let labels: String = (self.labels..LABELS).map(|label| format!("l{label}: ")).collect();
        format!(
            "int g = 1, h = 2, fuel = 0, table[4] = {{3, 1, 0, 2}}, other[4] = {{1, 2, 3}};\n\
             int touch(int v[]) {{ g++; table[1]++; return v[0]++ + h; }}\n\
             int f(int x, int y, double d, int p[]) {{\n\
             int z = 0, n = 0, own[4] = {{2, 1}}; char c = 127; double e = -0.0;\n\
             {body}{labels}printf(\"%d %d %d %g %g %d;\", x, z, c, d, e, own[1]);\n\
             return y;\n}}\n\
             int first = f(1, 2, 0.5, table), second = f(3, -1, 0.0 / 0.0, other);\n"
        )
    }

    fn statement(&mut self, depth: u32) -> String {
        if self.labels < LABELS && self.random.u8(..5) == 0 {
            self.labels += 1;
            return format!("l{}: {}", self.labels - 1, self.statement(depth));
        }
        let Some(inner) = depth.checked_sub(1) else { return self.simple_statement() };
        match self.random.u8(..14) {
            0 | 1 => format!("if ({}) {}", self.condition(), self.block(inner)),
            2 => {
                format!(
                    "if ({}) {} else {}",
                    self.condition(),
                    self.block(inner),
                    self.block(inner)
                )
            }
            3 => {
                let (condition, common) = (self.condition(), self.simple_statement());
                let [a, b, c, d] = [0; 4].map(|depth| self.statement(depth));
                format!("if ({condition}) {{ {a}{common}{b} }} else {{ {c}{common}{d} }}\n")
            }
            4 => format!("while (fuel++ < 12 && {}) {}", self.condition(), self.loop_body(inner)),
            5 => format!("while (n++ < {}) {}", self.scalar(), self.loop_body(inner)),
            6 => format!("for (n = 0; n < 3; n++) {}", self.loop_body(inner)),
            7 => format!("do {} while (n++ < 5);\n", self.loop_body(inner)),
            8 => {
                let (selector, [a, b, c]) =
                    (self.scalar(), [inner; 3].map(|it| self.statement(it)));
                format!("switch ({selector}) {{ case 1: {a} default: {b} break; case 3: {c} }}\n")
            }
            _ => self.simple_statement(),
        }
    }

    fn loop_body(&mut self, depth: u32) -> String {
        self.loops += 1;
        let body = self.block(depth);
        self.loops -= 1;
        body
    }

    fn block(&mut self, depth: u32) -> String {
        let body: String = (0..self.random.usize(..4)).map(|_| self.statement(depth)).collect();
        format!("{{\n{body}}}\n")
    }

    fn simple_statement(&mut self) -> String {
        let label = self.random.usize(..LABELS);
        match self.random.u8(..24) {
            0 | 1 => format!("goto l{label};\n"),
            2 | 3 => format!("if (fuel++ < 9) goto l{label};\n"),
            4 => format!("if ({}) goto l{label};\n", self.condition()),
            5..8 if self.loops > 0 => self.pick(&["break;\n", "continue;\n"]),
            8 => format!("if ({}) return {};\n", self.condition(), self.operand()),
            9 => format!("putchar({});\n", self.expression()),
            10 => format!("{} = touch({});\n", self.scalar(), self.array()),
            11 => format!("{} = {};\n", self.pick(&["d", "e"]), self.floating_expression()),
            12..15 => format!("{} = {};\n", self.element(), self.expression()),
            _ => format!(
                "{} {} {};\n",
                self.scalar(),
                self.pick(&["=", "=", "+="]),
                self.expression()
            ),
        }
    }

    fn condition(&mut self) -> String {
        let relation = self.pick(&["<", "<=", "==", "!=", ">=", ">"]);
        match self.random.u8(..6) {
            0 => format!("d {relation} {}", self.pick(&["0", "e", "d"])),
            1 => format!("{} {relation} {}", self.expression(), self.operand()),
            _ => format!("x {relation} {}", self.pick(&["0", "1", "2", "y", "g"])),
        }
    }

    fn expression(&mut self) -> String {
        match self.random.u8(..16) {
            0 => format!("({} {} {})", self.operand(), self.pick(&["/", "%"]), self.scalar()),
            1 => format!("({} ? {} : {})", self.condition(), self.operand(), self.operand()),
            2 | 3 => format!("({} + {})", self.expression(), self.operand()),
            4..7 => self.pick(&["(x + y)", "(y * g)", "(x + y) * h"]),
            7..11 => {
                let operator = self.pick(&["+", "-", "*", "&", "|", "^", ">>", "<"]);
                format!("({} {operator} {})", self.operand(), self.operand())
            }
            _ => self.operand(),
        }
    }

    fn floating_expression(&mut self) -> String {
        let [left, right] = [(); 2].map(|()| self.pick(&["d", "e", "e", "0.0", "-0.0", "1", "x"]));
        format!("(double) {left} {} {right}", self.pick(&["+", "-", "*", "/"]))
    }

    fn operand(&mut self) -> String {
        match self.random.u8(..6) {
            0 | 1 => self.random.i32(-1..3).to_string(),
            2 => self.element(),
            _ => self.scalar(),
        }
    }

    fn element(&mut self) -> String {
        format!("{}[{}]", self.array(), self.pick(&["0", "1", "1", "1", "x & 3", "y & 3", "z"]))
    }

    fn scalar(&mut self) -> String {
        self.pick(&["x", "y", "z", "c", "g", "h"])
    }

    fn array(&mut self) -> String {
        self.pick(&["p", "table", "own"])
    }

    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.random.usize(..choices.len())].to_owned()
    }
}
