//! Characters that come with a paste from a PDF or a word processor, and what to type instead.

/// A character that passes for ASCII, or for nothing at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lookalike {
    /// What the character is called, in lower case: "minus sign".
    pub name: &'static str,
    /// What was probably meant. Empty if the character is invisible and should be deleted.
    pub ascii: &'static str,
}

/// Tells what `character` stands in for, if it is a known lookalike.
pub fn lookalike(character: char) -> Option<Lookalike> {
    let (name, ascii) = match character {
        '\u{2212}' => ("minus sign", "-"),
        '\u{2010}' => ("hyphen", "-"),
        '\u{2011}' => ("non-breaking hyphen", "-"),
        '\u{2012}' => ("figure dash", "-"),
        '\u{2013}' => ("en dash", "-"),
        '\u{2014}' => ("em dash", "-"),
        '\u{2015}' => ("horizontal bar", "-"),
        '\u{2018}' => ("left single quotation mark", "'"),
        '\u{2019}' => ("right single quotation mark", "'"),
        '\u{201a}' => ("low single quotation mark", "'"),
        '\u{201b}' => ("reversed single quotation mark", "'"),
        '\u{2032}' => ("prime", "'"),
        '\u{b4}' => ("acute accent", "'"),
        '\u{201c}' => ("left double quotation mark", "\""),
        '\u{201d}' => ("right double quotation mark", "\""),
        '\u{201e}' => ("low double quotation mark", "\""),
        '\u{201f}' => ("reversed double quotation mark", "\""),
        '\u{2033}' => ("double prime", "\""),
        '\u{ab}' => ("left angle quotation mark", "<<"),
        '\u{bb}' => ("right angle quotation mark", ">>"),
        '\u{2039}' => ("single left angle quotation mark", "<"),
        '\u{203a}' => ("single right angle quotation mark", ">"),
        '\u{2217}' => ("asterisk operator", "*"),
        '\u{204e}' => ("low asterisk", "*"),
        '\u{22c6}' => ("star operator", "*"),
        '\u{d7}' => ("multiplication sign", "*"),
        '\u{b7}' => ("middle dot", "*"),
        '\u{22c5}' => ("dot operator", "*"),
        '\u{f7}' => ("division sign", "/"),
        '\u{2044}' => ("fraction slash", "/"),
        '\u{2215}' => ("division slash", "/"),
        '\u{2216}' => ("set minus", "\\"),
        '\u{2264}' | '\u{2a7d}' => ("less-than-or-equal sign", "<="),
        '\u{2265}' | '\u{2a7e}' => ("greater-than-or-equal sign", ">="),
        '\u{2260}' => ("not-equal sign", "!="),
        '\u{2261}' => ("identical-to sign", "=="),
        '\u{2190}' => ("left arrow", "="),
        '\u{2192}' => ("right arrow", "->"),
        '\u{ac}' => ("not sign", "!"),
        '\u{2227}' => ("logical and", "&&"),
        '\u{2228}' => ("logical or", "||"),
        '\u{2223}' => ("divides sign", "|"),
        '\u{a6}' => ("broken bar", "|"),
        '\u{223c}' => ("tilde operator", "~"),
        '\u{2dc}' => ("small tilde", "~"),
        '\u{2c6}' => ("modifier circumflex", "^"),
        '\u{2236}' => ("ratio sign", ":"),
        '\u{37e}' => ("Greek question mark", ";"),
        '\u{2026}' => ("ellipsis", "..."),
        '\u{fb00}' => ("ligature ff", "ff"),
        '\u{fb01}' => ("ligature fi", "fi"),
        '\u{fb02}' => ("ligature fl", "fl"),
        '\u{fb03}' => ("ligature ffi", "ffi"),
        '\u{fb04}' => ("ligature ffl", "ffl"),
        '\u{ff01}'..='\u{ff5e}' => ("full-width form", narrow_form(character)),
        '\u{a0}' | '\u{202f}' => ("no-break space", " "),
        '\u{2000}'..='\u{200a}' | '\u{205f}' => ("typographic space", " "),
        '\u{3000}' => ("ideographic space", " "),
        '\u{2423}' => ("visible space", " "),
        '\u{200b}' => ("zero-width space", ""),
        '\u{200c}' => ("zero-width non-joiner", ""),
        '\u{200d}' => ("zero-width joiner", ""),
        '\u{2060}' => ("word joiner", ""),
        '\u{feff}' => ("zero-width no-break space", ""),
        '\u{ad}' => ("soft hyphen", ""),
        '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            ("text direction mark", "")
        }
        _ => return None,
    };
    Some(Lookalike { name, ascii })
}

/// The full-width forms repeat printable ASCII in its order.
fn narrow_form(full_width: char) -> &'static str {
    const PRINTABLE: &str = "!\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`\
                             abcdefghijklmnopqrstuvwxyz{|}~";
    let index = full_width as usize - 0xff01;
    &PRINTABLE[index..=index]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pasted_text_is_mended() {
        let mend = |c| lookalike(c).map_or(c.to_string(), |found| found.ascii.to_owned());
        let mended: String = "a−b∗c ≤ “é”\u{200b}；！Ａ～".chars().map(mend).collect();
        assert_eq!(mended, "a-b*c <= \"é\";!A~");
    }
}
