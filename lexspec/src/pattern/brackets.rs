//! Classes in brackets: `[a-z_]`, `[^"\n]`, `[[:alpha:]]`.

use super::charset::CharSet;
use super::cursor::{Cursor, Parsed};
use super::{doubts, escape};
use crate::diagnostic::{Diagnostic, Span};

/// The classes of POSIX, as in the C locale. Each two characters are one range.
const NAMED_CLASSES: [(&str, &str); 12] = [
    ("alnum", "09AZaz"),
    ("alpha", "AZaz"),
    ("blank", "\t\t  "),
    ("cntrl", "\0\x1F\x7F\x7F"),
    ("digit", "09"),
    ("graph", "!~"),
    ("lower", "az"),
    ("print", " ~"),
    ("punct", "!/:@[`{~"),
    ("space", "\t\r  "),
    ("upper", "AZ"),
    ("xdigit", "09AFaf"),
];

/// class = `[` `^`? (named_class | property | range)+ `]`, where a `]` that comes first is itself
pub(super) fn class(
    cursor: &mut Cursor,
    ignore_case: bool,
    warnings: &mut Vec<Diagnostic>,
) -> Parsed<CharSet> {
    let opening = cursor.span_ahead(1);
    warnings.extend(lacks_outer_brackets(cursor));
    cursor.advance(1);
    let negated = cursor.eat("^");
    let mut ranges = Vec::new();
    let mut named = CharSet::default();
    loop {
        if cursor.at_line_end() {
            let help = "end the class with `]` (one that comes first in it does not count), \
                        or write `\\[` for the bracket itself";
            return Err(Diagnostic::error(opening, "this `[` is never closed")
                .with_help(help)
                .into());
        } else if let Some(name) = ClassName::ahead(cursor) {
            named = named.union(&named_class(cursor, &name, ignore_case)?);
        } else if escape::at_property(cursor) {
            named = named.union(&escape::property(cursor, ignore_case)?);
        } else {
            warnings.extend(doubts::class_member(cursor));
            ranges.push(range(cursor, warnings)?);
        }
        if cursor.eat("]") {
            break;
        }
    }
    let alphabet = cursor.dialect.alphabet();
    // A range may span the surrogates, which are no characters.
    let set = CharSet::from_ranges(ranges).intersection(&alphabet.all()).union(&named);
    Ok(escape::fold_and_negate(set, alphabet, ignore_case, negated))
}

/// range = character (`-` character)?, where a `-` that comes last is itself
fn range(cursor: &mut Cursor, warnings: &mut Vec<Diagnostic>) -> Parsed<(u32, u32)> {
    let start = cursor.position();
    let first = escape::character(cursor, warnings)?;
    if cursor.at("-]") || !cursor.eat("-") || cursor.at_line_end() {
        return Ok((first, first));
    }
    let last = escape::character(cursor, warnings)?;
    if first > last {
        let help = "put the smaller character first, or write `\\-` for the minus sign itself";
        let error = Diagnostic::error(cursor.span_from(start), "this range runs backwards");
        return Err(error.with_help(help).into());
    }
    Ok((first, last))
}

/// class_name = `[:` `^`? letters `:]`
struct ClassName {
    name: String,
    negated: bool,
    span: Span,
}

impl ClassName {
    fn ahead(cursor: &Cursor) -> Option<Self> {
        if !cursor.at("[:") {
            return None;
        }
        let mut ahead = cursor.on(cursor.span_ahead(usize::MAX));
        ahead.advance(2);
        let negated = ahead.eat("^");
        let name = ahead.eat_while(usize::MAX, |byte| byte.is_ascii_alphabetic());
        (!name.is_empty() && ahead.eat(":]")).then(|| Self {
            name: String::from_utf8_lossy(name).to_lowercase(),
            negated,
            span: ahead.span_from(cursor.position()),
        })
    }

    fn members(&self) -> Option<CharSet> {
        let (_, bounds) = NAMED_CLASSES.iter().find(|(name, _)| *name == self.name)?;
        let ranges = bounds.as_bytes().chunks(2).map(|pair| (pair[0].into(), pair[1].into()));
        Some(CharSet::from_ranges(ranges))
    }
}

fn named_class(cursor: &mut Cursor, name: &ClassName, ignore_case: bool) -> Parsed<CharSet> {
    let Some(set) = name.members() else {
        let known = NAMED_CLASSES.map(|(name, _)| name).join(", ");
        let error = Diagnostic::error(name.span, format!("unknown class `[:{}:]`", name.name));
        return Err(error.with_help(format!("the named classes are {known}")).into());
    };
    cursor.advance(name.span.end - name.span.start);
    Ok(escape::fold_and_negate(set, cursor.dialect.alphabet(), ignore_case, name.negated))
}

fn lacks_outer_brackets(cursor: &Cursor) -> Option<Diagnostic> {
    let ClassName { name, span, .. } =
        ClassName::ahead(cursor).filter(|name| name.members().is_some())?;
    let message = format!("`[:{name}:]` alone is the class of the colon and these letters");
    Some(Diagnostic::warning(span, message).with_help(format!("write `[[:{name}:]]`")))
}
