//! The grammar in the book is the one in the parser's comments.

use std::fs;

use crate::program::project_root;

fn words(text: &str) -> String {
    text.split_whitespace().filter(|&word| word != "///").collect::<Vec<_>>().join(" ")
}

#[test]
fn the_reference_has_each_production_of_the_parser() {
    let read = |path: &str| fs::read_to_string(project_root().join(path)).unwrap();
    let reference = words(&read("book/src/reference/language.md"));
    let parser = ["mod", "declarations", "statements", "expressions"]
        .map(|name| read(&format!("compiler/src/parser/{name}.rs")));
    let quoted = parser
        .iter()
        .flat_map(|code| code.split("/// `").skip(1))
        .filter_map(|rest| rest.split('`').next());
    let productions: Vec<_> =
        quoted.filter(|text| text.split(' ').nth(1) == Some("=")).map(words).collect();
    assert!(productions.len() > 20);
    for production in productions {
        assert!(reference.contains(&production), "{production}");
    }
}
