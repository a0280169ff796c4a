//! The rules of `specs/` for logos, in the same order.

use logos::Logos;

use crate::Result;
use crate::scanners::Record;

/// With this flag the benchmark program is the peer of `lexspec scan --count`.
pub(crate) const COUNT_FLAG: &str = "--count-with-logos";

#[derive(Logos, Clone, Copy)]
#[logos(utf8 = false)]
#[logos(subpattern exponent = r"[eE][+-]?[0-9]+")]
enum C {
    #[regex(r"[ \t\r\n]+")]
    Blank,
    #[regex(br"/\*([^*]|\*+[^*/])*\*+/")]
    BlockComment,
    #[regex(br"//[^\n]*", allow_greedy = true)]
    LineComment,
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex(r"([0-9]+|0[xX][0-9A-Fa-f]+)[uUlL]*")]
    Integer,
    #[regex(r"(([0-9]+\.[0-9]*|\.[0-9]+)(?&exponent)?|[0-9]+(?&exponent))[fFlL]?")]
    Floating,
    #[regex(br#""([^"\\\n]|\\(.|\n))*""#)]
    String,
    #[regex(br"'([^'\\\n]|\\.)+'")]
    Character,
    #[regex(r"=|[-+*/%&|^]=|<<=|>>=")]
    Assign,
    #[regex(r"==|!=|<|<=|>|>=")]
    Compare,
    #[regex(r"&&|\|\||!")]
    Logic,
    #[regex(r"\+\+|--")]
    Step,
    #[regex(r"[-+]")]
    Add,
    #[regex(r"[*/%]")]
    Multiply,
    #[regex(r"[&|^~]|<<|>>")]
    Bits,
    #[regex(r"\.|->")]
    Member,
    #[regex(r"[(\[{]")]
    Open,
    #[regex(r"[)\]}]")]
    Close,
    #[regex(r"[;,?:]|\.\.\.")]
    Punctuation,
    #[regex(r"##?")]
    Hash,
    #[regex(br".", priority = 0)]
    Other,
}

#[derive(Logos, Clone, Copy)]
#[logos(utf8 = false)]
enum Json {
    #[regex(r"[ \t\r\n]+")]
    Blank,
    #[regex(br#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*""#)]
    String,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r"true|false|null")]
    Literal,
    #[regex(r"[\[{]")]
    Open,
    #[regex(r"[\]}]")]
    Close,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
}

/// The class of an error. No input has one.
const ERROR: u32 = 63;

/// Calls `visit` with the class and the end of each symbol.
#[inline(always)]
fn scan(language: &str, text: &[u8], mut visit: impl FnMut(u32, usize)) {
    if language == "json" {
        for (class, span) in Json::lexer(text).spanned() {
            visit(class.map_or(ERROR, |class| class as u32), span.end);
        }
    } else {
        for (class, span) in C::lexer(text).spanned() {
            visit(class.map_or(ERROR, |class| class as u32), span.end);
        }
    }
}

/// Writes the symbols of `text` to `records`, and returns their number.
pub(crate) fn store(language: &str, text: &str, records: &mut [Record]) -> usize {
    let mut count = 0;
    scan(language, text.as_bytes(), |class, end| count = Record::put(records, count, class, end));
    count
}

/// Prints what `peers/driver.h` prints when it counts.
pub(crate) fn print_counts(language: &str, path: &str) -> Result<()> {
    let mut counts = [0_usize; ERROR as usize + 1];
    scan(language, &std::fs::read(path)?, |class, _| counts[class as usize] += 1);
    for (class, count) in counts.iter().enumerate().filter(|&(_, &count)| count > 0) {
        println!("{class} {count}");
    }
    Ok(())
}
