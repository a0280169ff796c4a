//! The messages for text that makes no symbol of the language.

use super::{Class, Keywords, Scanned, Scanner};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, pasted};
use crate::source::Span;

/// Runs the scanner alone over `text`, for its mistakes.
pub(crate) fn find(text: &str, mut scanner: Scanner<'_>) -> Diagnostics {
    let mut mistakes = Mistakes::default();
    for (scanned, span) in scanner.by_ref() {
        if let Scanned::Class(
            class @ (Class::Error | Class::Badnumber | Class::Openquote | Class::Curlyquoted),
        ) = scanned
        {
            mistakes.symbol(class, span, text);
        }
    }
    mistakes.end(&scanner);
    mistakes.diagnostics
}

#[derive(Default)]
pub(crate) struct Mistakes {
    pub(crate) diagnostics: Diagnostics,
    /// The end of the latest stray character. A run of them is one mistake.
    stray_end: Option<u32>,
}

impl Mistakes {
    /// Reports a symbol that has no meaning in the language.
    pub(crate) fn symbol(&mut self, class: Class, span: Span, text: &str) {
        let symbol = span.text(text);
        let diagnostic = match class {
            Class::Badnumber => bad_number(symbol, span),
            Class::Openquote => open_quote(symbol, span),
            Class::Curlyquoted => curly_quotes(symbol, span),
            _ if self.stray_end.replace(span.end) == Some(span.start) => return,
            _ if lacks_opening_quote(text, span.start) => return,
            _ => stray(symbol, span),
        };
        self.diagnostics.push(diagnostic);
    }

    /// Reports a comment that is open at the end of the text, and says whether there was one.
    pub(crate) fn end(&mut self, scanner: &Scanner<'_>) -> bool {
        let Some(opener) = scanner.open_comment() else { return false };
        self.diagnostics.push(
            Diagnostic::new(Code::OpenComment, opener, "this comment is never closed")
                .label("the comment starts here and runs to the end of the file")
                .help("end it with `*/`"),
        );
        true
    }
}

/// Whether the symbol at `start` was meant to be inside a string, as in `puts(no way!");`: before
/// any `;`, its line has a quote that is never closed. That quote gets the one message.
pub(crate) fn lacks_opening_quote(text: &str, start: u32) -> bool {
    /// The bound keeps one huge line linear.
    const LONGEST_REST: usize = 200;
    let rest = &text[start as usize..];
    let end = rest.bytes().chain([b'\n']).take(LONGEST_REST).position(|byte| byte == b'\n');
    let line = &rest[..end.unwrap_or(0)];
    line.contains('"')
        && !line.ends_with('\\')
        && Scanner::new(line, Keywords::Screener)
            .take_while(|(scanned, _)| !matches!(scanned, Scanned::Class(Class::Sem)))
            .any(|(scanned, span)| {
                matches!(scanned, Scanned::Class(Class::Openquote)) && is_closer(span.text(line))
            })
}

/// Whether an unclosed string looks rather like what follows a string.
fn is_closer(open_string: &str) -> bool {
    let after = open_string.strip_prefix('"').unwrap_or_default();
    after.trim_start().starts_with([')', ',', ';'])
}

fn stray(symbol: &str, span: Span) -> Diagnostic {
    let character = symbol.chars().next().unwrap_or_default();
    if character.len_utf8() < symbol.len() {
        // Only a class that was added to the spec, and not yet to the screener, comes this way.
        return Diagnostic::new(
            Code::StrayCharacter,
            span,
            format!("the symbol `{symbol}` has no meaning"),
        )
        .label("the scanner knows this symbol, but the screener doesn't");
    }
    if let Some(pasted) = pasted::character(character, span) {
        return pasted;
    }
    let code_point = format!("U+{:04X}", u32::from(character));
    let message = match character {
        '`' => format!("stray backquote ({code_point}) in the program"),
        _ if character.is_control() => {
            format!("stray control character {code_point} in the program")
        }
        _ => format!("stray character `{character}` ({code_point}) in the program"),
    };
    let help = match character {
        '\\' => "an escape such as `\\n` belongs between quotes",
        '`' => "write a character between `'` and a string between `\"`",
        '#' => "a directive starts its line, and a comment starts with `//`",
        _ => "remove it, or move it into a string or a comment",
    };
    Diagnostic::new(Code::StrayCharacter, span, message)
        .label("no symbol starts with this")
        .help(help)
}

fn curly_quotes(symbol: &str, span: Span) -> Diagnostic {
    let opener = symbol.chars().next().unwrap_or_default();
    let closer = symbol.chars().next_back().unwrap_or_default();
    let diagnostic = stray(&symbol[..opener.len_utf8()], span.part(0, opener.len_utf8()));
    if closer.is_ascii() {
        return diagnostic;
    }
    let place = span.part(symbol.len() - closer.len_utf8(), closer.len_utf8());
    diagnostic.related(place, format!("and so may this U+{:04X}", u32::from(closer)))
}

fn open_quote(symbol: &str, span: Span) -> Diagnostic {
    let quote = &symbol[..1];
    let what = if quote == "'" { "character constant" } else { "string" };
    let help = if symbol.starts_with(r"'\'") {
        String::from(r"a backslash is written `'\\'`, and a quote `'\''`")
    } else if is_closer(symbol) {
        String::from("add the opening `\"` before the text, or the closing one on the same line")
    } else {
        format!("add the closing `{quote}` on the same line")
    };
    Diagnostic::new(Code::OpenQuote, span, format!("this {what} is never closed"))
        .label("it runs to the end of the line")
        .help(help)
}

fn bad_number(symbol: &str, span: Span) -> Diagnostic {
    let lower = symbol.to_ascii_lowercase();
    let number = lower.trim_end_matches(['u', 'l']);
    let is_hex =
        |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    if number.parse::<f64>().is_ok() || number.strip_prefix("0x").is_some_and(is_hex) {
        let feature = if lower[number.len()..].contains('u') { "`unsigned`" } else { "`long`" };
        return Diagnostic::outside(Code::OtherIntegerType, span, feature)
            .label(format!("this suffix makes the constant {feature}"))
            .help(format!("write `{}`", &symbol[..number.len()]));
    }
    let help = if lower.starts_with("0x") && lower.contains(['.', 'p']) {
        String::from("there are no hex floating constants: write it in decimal")
    } else if lower.starts_with("0x") {
        String::from("after `0x` come one or more of the digits 0 to 9 and a to f")
    } else if lower.starts_with("0b") {
        String::from("there are no binary constants: write it in decimal or hex")
    } else if symbol.matches('.').count() > 1 {
        String::from("a number has at most one point")
    } else if lower
        .trim_end_matches(['+', '-'])
        .strip_suffix('e')
        .is_some_and(|it| it.parse::<f64>().is_ok())
    {
        String::from("an exponent needs digits, as in `1e3`")
    } else if let Some(digits) = lower.strip_suffix('f').filter(|it| it.parse::<u64>().is_ok()) {
        format!("a `float` constant needs a point: `{digits}.0f`")
    } else {
        String::from("a name can't start with a digit, and a product needs its `*`")
    };
    Diagnostic::new(Code::MalformedNumber, span, format!("`{symbol}` is not a valid number"))
        .label("neither a number nor a name")
        .help(help)
}
