//! Generates the scanner from `minic.lexspec`, and a second one that also knows the keywords.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

#[path = "src/scanner/keywords.rs"]
mod keywords;

const SPEC: &str = "minic.lexspec";

fn main() -> Result<(), Box<dyn Error>> {
    lexspec::build(SPEC)?;

    // The earliest rule wins a tie, so the keywords go before `Id`.
    let rules = keywords::Keyword::ALL
        .iter()
        .map(|word| format!("    {word:?} = \"{}\"\n", word.spelling()));
    let state_with_keywords = format!("\nnormal:\n{}", rules.collect::<String>());
    let spec = fs::read_to_string(SPEC)?.replace("\r\n", "\n").replacen(
        "\nnormal:\n",
        &state_with_keywords,
        1,
    );
    let code = lexspec::Generator::new().generate("minic.lexspec with keywords", &spec)?;
    fs::write(Path::new(&env::var("OUT_DIR")?).join("minic_keywords.rs"), code)?;
    Ok(())
}
