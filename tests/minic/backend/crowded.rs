//! Seeded programs that are hard on a register allocator: many values of all types, live across
//! branches, loops, `goto`s and calls with many arguments. Every one ends, and prints all it has.

use fastrand::Rng;

const TYPES: [&str; 7] = ["int", "int", "int", "char", "bool", "float", "double"];
const FUNCTIONS: usize = 4;

pub(super) fn program(seed: u64) -> String {
    let mut writer = Writer {
        random: Rng::with_seed(seed),
        text: String::from("int fuel = 300; int table[8];\n"),
        names: Vec::new(),
        arities: Vec::new(),
        labels: 0,
    };
    writer.declare("g", 5);
    (0..FUNCTIONS).for_each(|_| writer.function());
    writer.labels = 0;
    writer.text += "{ int a[8];\n";
    writer.declare("v", 4);
    writer.block(3);
    let call = writer.call(FUNCTIONS - 1);
    writer.text + &format!("g0 = {call}; }}\n")
}

struct Writer {
    random: Rng,
    text: String,
    /// The scalar variables in scope.
    names: Vec<String>,
    /// For each finished function, how many scalars it takes before its array.
    arities: Vec<usize>,
    /// How many labels the present function has.
    labels: usize,
}

impl Writer {
    fn declare(&mut self, prefix: &str, most: usize) {
        for number in 0..self.random.usize(1..=most) {
            let (ty, value) = (self.pick(&TYPES), self.operand());
            self.text += &format!("{ty} {prefix}{number} = {value};\n");
            self.names.push(format!("{prefix}{number}"));
        }
    }

    fn function(&mut self) {
        let (globals, arity) = (self.names.len(), self.random.usize(0..11));
        let parameters: String =
            (0..arity).map(|number| format!("{} p{number}, ", self.pick(&TYPES))).collect();
        self.names.extend((0..arity).map(|number| format!("p{number}")));
        let (result, number) = (self.pick(&TYPES), self.arities.len());
        self.text += &format!("{result} f{number}({parameters}int a[]) {{\n");
        self.declare("v", 10);
        self.labels = self.random.usize(0..3);
        for label in 0..self.labels {
            self.block(2);
            self.text += &format!("l{label}: ;\n");
        }
        self.block(3);
        for name in self.names.split_off(globals) {
            if self.random.bool() {
                self.text += &format!("printf(\"%d \", (int) {name});\n");
            }
        }
        let value = self.expression(2);
        self.text += &format!("return {value};\n}}\n");
        self.arities.push(arity);
    }

    fn block(&mut self, depth: u32) {
        self.text += "{\n";
        (0..self.random.usize(1..5)).for_each(|_| self.statement(depth));
        self.text += "}\n";
    }

    fn statement(&mut self, depth: u32) {
        let (x, y, z, value) = (self.name(), self.name(), self.name(), self.expression(2));
        let choice = self.random.u32(0..if depth == 0 { 10 } else { 16 });
        let text = match choice {
            0 => format!("{{ int t = {x}; {x} = {y}; {y} = {z}; {z} = t; }}\n"),
            1 => format!("{x} = {y};\n"),
            2 => format!("{} = {};\n", self.element(), self.operand()),
            3 => format!("printf(\"%d %d\\n\", (int) {x}, (int) ({value}));\n"),
            4 if self.labels > 0 => {
                format!(
                    "if ({x} < {y} && fuel-- > 0) goto l{};\n",
                    self.random.usize(..self.labels)
                )
            }
            5 => format!("{x} += {value};\n"),
            10 | 11 => format!("if ({value} > {x})\n"),
            12 => format!("if ({x} <= {y}) {z} = {value}; else\n"),
            13 => String::from("for (int i = 0; i < 3; i++)\n"),
            14 => format!("while (fuel-- > 0 && fuel % 4 && {x} != {value})\n"),
            15 => format!(
                "switch ((int) {x} & 3) {{ case 0: {y} = {value}; case 1: break; default:\n"
            ),
            _ => format!("{x} = {value};\n"),
        };
        self.text += &text;
        if choice >= 10 {
            self.block(depth - 1);
        }
        if choice == 15 {
            self.text += "}\n";
        }
    }

    fn expression(&mut self, depth: u32) -> String {
        if depth == 0 {
            return self.operand();
        }
        let (left, right) = (self.expression(depth - 1), self.expression(depth - 1));
        match self.random.u32(0..16) {
            0 => format!("({left} < {right} ? {} : {})", self.operand(), self.operand()),
            1 => format!("({left} {} {right})", self.pick(&["&&", "||", "<", "=="])),
            2 => self.element(),
            3 if !self.arities.is_empty() => {
                let function = self.random.usize(..self.arities.len());
                format!("(fuel-- > 0 ? {} : {left})", self.call(function))
            }
            4 if !self.arities.is_empty() && self.random.bool() => self.call(0),
            5..8 => left,
            _ => format!("({left} {} {right})", self.pick(&["+", "-", "*"])),
        }
    }

    fn call(&mut self, function: usize) -> String {
        let arguments: String =
            (0..self.arities[function]).map(|_| self.operand() + ", ").collect();
        format!("f{function}({arguments}{})", self.pick(&["a", "table"]))
    }

    fn element(&mut self) -> String {
        format!("{}[(int) {} & 7]", self.pick(&["a", "table"]), self.operand())
    }

    fn operand(&mut self) -> String {
        if self.names.is_empty() || self.random.u32(0..5) == 0 {
            return self.random.u32(0..9).to_string();
        }
        self.name()
    }

    fn name(&mut self) -> String {
        self.names[self.random.usize(..self.names.len())].clone()
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }
}
