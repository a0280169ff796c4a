//! Generates the scanner of each spec in each style, as `NAME_STYLE.rs`.

#[cfg(not(feature = "peers"))]
fn main() {}

#[cfg(feature = "peers")]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    use std::path::Path;
    use std::{env, fs};

    use lexspec::{Generator, Style};

    println!("cargo::rustc-env=TARGET={}", env::var("TARGET")?);
    for spec in ["specs/c", "specs/json", "specs/backing_up", "../../compiler/minic"] {
        let path = &format!("{spec}.lexspec");
        println!("cargo::rerun-if-changed={path}");
        let name = Path::new(path).file_stem().unwrap_or_default().display();
        let spec = fs::read_to_string(path)?;
        for style in [Style::Fast, Style::Direct, Style::Table] {
            let scanner = Generator::new().style(style).generate(path, &spec)?;
            let file = format!("{name}_{style:?}.rs").to_lowercase();
            fs::write(Path::new(&env::var("OUT_DIR")?).join(file), scanner)?;
        }
    }
    Ok(())
}
