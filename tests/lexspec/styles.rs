//! Generated Rust in all three styles: compiled, run, and held against the oracle.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use lexspec::internal::runtime::block::SHORT_BLOCK;
use lexspec::{Generator, Style};
use tempfile::TempDir;

use crate::random::{RandomSpec, seeds};

const STYLES: [(&str, Style); 3] =
    [("fast", Style::Fast), ("direct", Style::Direct), ("table", Style::Table)];

/// Prints the symbols of a text, after it has checked that every way to get them gives the same.
const DRIVER: &str = r#"
pub fn print(text: &str) {
    let mut scanner = Scanner::new(text);
    let symbols: Vec<Symbol> = std::iter::from_fn(|| scanner.next()).collect();
    let mut folded = Vec::new();
    Scanner::new(text).for_each(|symbol| folded.push(symbol));
    assert_eq!(folded, symbols);
    for capacity in [1, 2, 5, 4096] {
        let mut stream = StreamScanner::with_capacity(capacity, text.as_bytes());
        for symbol in &symbols {
            assert_eq!(stream.next().unwrap().unwrap(), *symbol);
            assert_eq!(stream.text(), &text[symbol.span()]);
        }
        assert!(stream.next().is_none());
        assert_eq!(stream.unfinished(), scanner.unfinished());
    }
    let named = symbols.iter().map(|symbol| (symbol.class.name(), symbol.start, symbol.end));
    let unfinished = scanner.unfinished().map(|(state, start)| (state as usize, start));
    println!("{:?}", (named.collect::<Vec<_>>(), unfinished));
}
"#;

/// A program with a module for each style of each spec. It prints a line for each of their inputs.
fn program(cases: &[(String, Vec<String>)]) -> String {
    let (mut modules, mut calls) = (String::new(), String::new());
    for (number, (spec, inputs)) in cases.iter().enumerate() {
        for (name, style) in STYLES {
            let scanner = Generator::new().style(style).generate("test.lexspec", spec).unwrap();
            writeln!(modules, "mod {name}{number} {{\n{scanner}{DRIVER}}}").unwrap();
            writeln!(calls, "for text in &{inputs:?} {{ {name}{number}::print(text); }}").unwrap();
        }
    }
    format!("#![forbid(unsafe_code)]\n{modules}fn main() {{\n{calls}}}\n")
}

fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Runs `rustc`, or a program that takes its arguments, and allows no warning.
fn compile(compiler: &str, folder: &Path, source: &str, arguments: &[&str]) {
    fs::write(folder.join("main.rs"), source).unwrap();
    let mut command = Command::new(compiler);
    command.arg(folder.join("main.rs")).arg("--out-dir").arg(folder);
    succeed(command.args(["-D", "warnings"]).args(arguments));
}

fn run(source: &str, edition: &str) -> String {
    let folder = TempDir::new().unwrap();
    compile("rustc", folder.path(), source, &["--edition", edition]);
    succeed(&mut Command::new(folder.path().join("main")))
}

#[test]
fn all_styles_agree_with_the_oracle() {
    let (mut cases, mut expected) = (Vec::new(), Vec::new());
    for seed in seeds(8) {
        let mut random = RandomSpec::new(1000 + seed);
        let inputs = [0, 1, 2, 5, 9, 30, 200, 2 * SHORT_BLOCK].map(|length| random.input(length));
        let scans = inputs.each_ref().map(|input| format!("{:?}", random.scan_to_end(input)));
        let lines = STYLES.iter().flat_map(|(style, _)| scans.clone().map(|scan| (*style, scan)));
        expected.extend(lines.map(|line| (random.text().to_owned(), line)));
        cases.push((random.text().to_owned(), inputs.into()));
    }
    let output = run(&program(&cases), "2024");
    assert_eq!(output.lines().count(), expected.len());
    for (found, (spec, (style, expected))) in output.lines().zip(expected) {
        assert_eq!(found, expected, "in the style {style}\n{spec}");
    }
}

/// Names that Rust would not take as they are, and each kind of trailing context.
const AWKWARD: &str = r#"
self:
    if    = "if" / " "+
    Self  = [a-z]+ / "("
    ALL   = [0-9]+ / [0-9]* "%"
    Error_ = [a-zé]+     -> push in_string
    Blank = " "          -> skip
in_string:
    type  = ['"\\]       -> pop
"#;

fn awkward_cases() -> [(String, Vec<String>); 2] {
    [(AWKWARD, "if f(é\\12%"), ("normal:\n Nothing = ∅\n", "a")]
        .map(|(spec, input)| (spec.to_owned(), vec![input.to_owned()]))
}

#[test]
fn any_names_compile_in_the_old_editions_too() {
    let awkward = concat!(
        r#"([("if", 0, 2), ("Self", 3, 4), ("Error", 4, 5), ("Error_", 5, 7), ("type", 7, 8), "#,
        r#"("ALL", 8, 10), ("Error", 10, 11)], None)"#
    );
    let expected = [[awkward; 3], [r#"([("Error", 0, 1)], None)"#; 3]].concat();
    let source = program(&awkward_cases());
    assert_eq!(run(&source, "2018").lines().collect::<Vec<_>>(), expected);
    compile(
        "rustc",
        TempDir::new().unwrap().path(),
        &source,
        &["--edition=2021", "--emit=metadata"],
    );
}

#[test]
fn the_fast_style_compresses_a_large_table() {
    let letters: String = ('\u{4e00}'..).take(600).collect();
    let spec = format!("normal:\n Long = {letters}\n Any = .\n");
    let scanner = Generator::new().generate("test.lexspec", &spec).unwrap();
    assert!(scanner.contains("CompressedTable") && !scanner.contains("FullTable"));
    let source = format!("{scanner}{DRIVER}fn main() {{ print(\"{letters}\u{4e00}\u{4e01}\"); }}");
    let expected = r#"([("Long", 0, 1800), ("Any", 1800, 1803), ("Any", 1803, 1806)], None)"#;
    assert_eq!(run(&source, "2024").trim_end(), expected);
}

#[test]
#[ignore = "needs clippy"]
fn generated_rust_passes_clippy() {
    let random = seeds(3).map(|seed| (RandomSpec::new(seed).text().to_owned(), vec!["a".into()]));
    let mut source = program(&random.chain(awkward_cases()).collect::<Vec<_>>());
    let scanner = Generator::new().generate("test.lexspec", AWKWARD).unwrap();
    writeln!(source, "mod generated {{\n{scanner}}}").unwrap();
    for edition in ["--edition=2021", "--edition=2024"] {
        let arguments = [edition, "--emit=metadata", "-Aclippy::single_element_loop"];
        compile("clippy-driver", TempDir::new().unwrap().path(), &source, &arguments);
    }
}
