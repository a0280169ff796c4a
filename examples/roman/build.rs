//! Generates the scanner.

fn main() -> Result<(), lexspec::Error> {
    lexspec::build("sums.lexspec")
}
