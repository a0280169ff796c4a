//! The grammar of patterns, by recursive descent: text in, a tree out.
//!
//! Each function reads one nonterminal and the blanks after it. The recursion is bounded by
//! [`MAX_DEPTH`], which in turn bounds every later walk over the tree.

use super::braces;
use super::brackets;
use super::charset::CharSet;
use super::cursor::{Cursor, Dialect, Parsed};
use super::definitions::{Definitions, Flags, Nested, Progress};
use super::doubts;
use super::escape;
use super::faults;
use super::tree::{Pattern, PatternId, Patterns, RulePattern};
use crate::diagnostic::{Diagnostic, Span};

const MAX_DEPTH: usize = 250;
/// Bounds time and memory, as the five bytes of `\p{L}` stand for hundreds of ranges.
const MAX_RANGES: usize = 2_000_000;
/// Bounds the definitions that one Lex rule takes in as bare text.
const MAX_SPLICES: usize = 10_000;
const NEWLINE: u32 = b'\n' as u32;

/// Reads the patterns of one file into one arena.
pub struct PatternParser<'a> {
    cursor: Cursor<'a>,
    patterns: Patterns,
    definitions: Definitions<'a>,
    warnings: Vec<Diagnostic>,
    /// The flags that each pattern begins with.
    initial_flags: Flags,
    flags: Flags,
    /// How many groups and definitions are open at the cursor.
    depth: usize,
    splices: usize,
    posix_repetition: bool,
}

impl<'a> PatternParser<'a> {
    /// `source` is the whole file: all offsets and spans refer to it.
    pub fn new(source: &'a [u8], dialect: Dialect) -> Self {
        Self {
            cursor: Cursor::new(source, dialect),
            patterns: Patterns::default(),
            definitions: Definitions::default(),
            warnings: Vec::new(),
            initial_flags: Flags::default(),
            flags: Flags::default(),
            depth: 0,
            splices: 0,
            posix_repetition: false,
        }
    }

    /// Makes the patterns parsed from now on match letters of either case.
    pub fn ignore_case(&mut self, ignore: bool) {
        self.initial_flags.ignore_case = ignore;
    }

    /// Makes a count repeat the whole concatenation before it, as in POSIX lex: `ab{2}` is `abab`.
    pub fn posix_repetition(&mut self, posix: bool) {
        self.posix_repetition = posix;
    }

    /// Defines `{name}`. In our dialect the body is checked now, and so sees only the definitions
    /// before it. In flex's it is parsed where it is used, so the order does not matter.
    pub fn define(&mut self, name: Span, body: Span) -> Result<(), Diagnostic> {
        self.restart(body, true);
        let checked =
            if self.is_lexspec() { self.definition(body, name).map(drop) } else { Ok(()) };
        self.definitions.add(self.cursor.text(name), name, body)?;
        checked.map_err(|error| match self.cursor.text(error.span()) {
            [b'{', used @ .., b'}'] if used == self.cursor.text(name) => {
                *faults::circular_definition(error.span())
            }
            _ => *error,
        })
    }

    /// Whether `{name}` has been defined.
    pub fn defines(&self, name: &str) -> bool {
        self.definitions.find(name.as_bytes()).is_some()
    }

    /// Parses the rule pattern that begins at `start`; its span tells where it ended. That is at
    /// the first bare blank in flex's dialect, and before `->`, a comment or the line end in ours.
    pub fn rule(&mut self, start: usize) -> Result<RulePattern, Diagnostic> {
        self.restart(Span::new(start, self.cursor.source().len()), true);
        self.rule_pattern().map_err(|error| *error)
    }

    /// Parses all of `text` as a rule pattern. As on a command line, `#` and `->` are plain text.
    pub fn bare_rule(&mut self, text: Span) -> Result<RulePattern, Diagnostic> {
        self.restart(text, false);
        self.rule_pattern().map_err(|error| *error)
    }

    /// Whether the arena is past its limit, so that any further pattern would fail too.
    pub fn is_full(&self) -> bool {
        self.patterns.range_count() > MAX_RANGES
    }

    /// The arena, and the warnings about the patterns in it.
    pub fn finish(mut self) -> (Patterns, Vec<Diagnostic>) {
        // A definition that was parsed under several flags has warned each time.
        self.warnings.sort_by_key(Diagnostic::span);
        self.warnings.dedup();
        (self.patterns, self.warnings)
    }

    fn restart(&mut self, text: Span, in_file: bool) {
        self.cursor = self.cursor.on(text);
        self.cursor.in_file = in_file;
        self.flags = self.initial_flags;
        self.depth = 0;
        self.splices = 0;
    }

    /// rule = `^`? alternative (`/` alternative | `$`)?
    fn rule_pattern(&mut self) -> Parsed<RulePattern> {
        self.skip_blanks()?;
        let start = self.cursor.position();
        let at_line_start = self.eat("^")?;
        let head = self.alternative()?.id;
        let trailing_context = if self.eat("/")? {
            Some(self.alternative()?.id)
        } else if self.eat("$")? {
            Some(self.patterns.add_set(CharSet::single(NEWLINE)))
        } else {
            None
        };
        if !self.at_pattern_end(&self.cursor) || self.cursor.in_spliced_text() {
            return Err(faults::leftover(&self.cursor));
        }
        let mut span = self.cursor.span_from(start);
        if self.is_lexspec() {
            span.end = start + String::from_utf8_lossy(self.cursor.text(span)).trim_end().len();
        }
        Ok(RulePattern { at_line_start, head, trailing_context, span })
    }

    /// alternative = intersection (`|` intersection)*
    fn alternative(&mut self) -> Parsed<Nested> {
        let mut parts = vec![self.intersection()?];
        while self.eat("|")? {
            parts.push(self.intersection()?);
        }
        Ok(self.join(&parts, Pattern::Alternative))
    }

    /// intersection = until (`&` until)*
    fn intersection(&mut self) -> Parsed<Nested> {
        let mut parts = vec![self.until()?];
        while self.is_lexspec() && self.eat("&")? {
            parts.push(self.until()?);
        }
        Ok(self.join(&parts, Pattern::Intersection))
    }

    /// until = concatenation (`until` concatenation)*
    fn until(&mut self) -> Parsed<Nested> {
        let mut opening = self.concatenation()?;
        let mut stacked = false;
        while self.at_until() && self.eat("until")? {
            let start = self.cursor.position();
            let closer = self.concatenation()?;
            if self.patterns.matches_empty(closer.id) {
                return Err(faults::empty_closer(self.cursor.span_from(start)));
            }
            opening.depth = opening.depth.max(closer.depth);
            opening = self.wrap(opening, Pattern::Until(opening.id, closer.id), stacked)?;
            stacked = true;
        }
        Ok(opening)
    }

    /// concatenation = complement+
    fn concatenation(&mut self) -> Parsed<Nested> {
        let mut parts = vec![self.complement()?];
        while !self.at_operand_end(&self.cursor) && !self.at_until() {
            if self.at_posix_count() {
                parts = vec![self.posix_count(&parts)?];
            } else {
                parts.push(self.complement()?);
            }
        }
        Ok(self.join(&parts, Pattern::Concatenation))
    }

    fn at_posix_count(&self) -> bool {
        self.posix_repetition && braces::at_counts(&self.cursor)
    }

    fn posix_count(&mut self, parts: &[Nested]) -> Parsed<Nested> {
        let series = self.join(parts, Pattern::Concatenation);
        let (min, max) = braces::counts(&mut self.cursor)?;
        self.skip_blanks()?;
        self.wrap(series, Pattern::Repetition { body: series.id, min, max }, true)
    }

    /// complement = `~`* class_expression repeater*
    fn complement(&mut self) -> Parsed<Nested> {
        let mut tildes = 0;
        while self.is_lexspec() && self.eat("~")? {
            tildes += 1;
        }
        let operand = self.class_expression()?;
        let mut operand = self.repeaters(operand)?;
        for tilde in 0..tildes {
            operand = self.wrap(operand, Pattern::Complement(operand.id), tilde > 0)?;
        }
        Ok(operand)
    }

    fn repeaters(&mut self, mut operand: Nested) -> Parsed<Nested> {
        let mut stacked = false;
        self.warnings.extend(doubts::lazy_repeater(&self.cursor));
        while !self.at_posix_count()
            && let Some((min, max)) = braces::repeater(&mut self.cursor)?
        {
            operand =
                self.wrap(operand, Pattern::Repetition { body: operand.id, min, max }, stacked)?;
            stacked = true;
            self.skip_blanks()?;
        }
        Ok(operand)
    }

    /// class_expression = atom ((`{-}` | `{+}`) atom)*
    fn class_expression(&mut self) -> Parsed<Nested> {
        let mut left = self.atom()?;
        while self.cursor.at("{-}") || self.cursor.at("{+}") {
            let operator = self.cursor.span_ahead(3);
            self.cursor.advance(3);
            self.skip_blanks()?;
            let right = self.atom()?;
            left = self.combine_classes(left, operator, right)?;
        }
        Ok(left)
    }

    fn combine_classes(&mut self, left: Nested, operator: Span, right: Nested) -> Parsed<Nested> {
        let (&Pattern::Set(left), &Pattern::Set(right)) =
            (&self.patterns[left.id], &self.patterns[right.id])
        else {
            return Err(faults::not_a_class(operator));
        };
        let (left, right) = (&self.patterns[left], &self.patterns[right]);
        let subtracts = self.cursor.text(operator) == b"{-}";
        self.set(if subtracts { left.difference(right) } else { left.union(right) })
    }

    /// atom = group | reference | leaf
    fn atom(&mut self) -> Parsed<Nested> {
        let enclosure =
            (self.cursor.at("[") || self.cursor.at("\"")).then(|| self.cursor.position());
        let atom = match self.cursor.peek() {
            _ if self.lacks_operand() => Err(faults::missing_operand(&self.cursor)),
            Some(b'(') => self.group(),
            Some(b'{') if !braces::at_counts(&self.cursor) => self.reference(),
            _ => self.leaf(),
        }?;
        if let Some(start) = enclosure {
            self.warnings.extend(doubts::enclosed_name(&self.cursor, start, &self.definitions));
        }
        self.skip_blanks()?;
        Ok(atom)
    }

    /// group = `(` flags? alternative? `)`
    fn group(&mut self) -> Parsed<Nested> {
        let opening = self.cursor.span_ahead(1);
        let outer_flags = self.flags;
        self.descend(opening)?;
        self.cursor.advance(1);
        self.group_flags()?;
        let is_empty = self.cursor.at(")") || self.cursor.at_line_end();
        let inner = if is_empty { self.empty_word() } else { self.alternative()? };
        if !self.cursor.eat(")") {
            return Err(faults::unclosed_group(&self.cursor, opening));
        }
        self.flags = outer_flags;
        self.depth -= 1;
        deepen(inner, opening)
    }

    /// flags = `?` (`i` | `s` | `x`)* (`-` (`i` | `s` | `x`)*)? `:`
    fn group_flags(&mut self) -> Parsed<()> {
        if self.cursor.eat("?") {
            let mut on = true;
            while !self.cursor.eat(":") {
                match self.cursor.peek() {
                    Some(b'i') => self.flags.ignore_case = on,
                    Some(b's') => self.flags.dot_takes_newline = on,
                    Some(b'x') => self.flags.extended = on,
                    Some(b'-') if on => on = false,
                    _ => return Err(faults::unknown_flag(&self.cursor)),
                }
                self.cursor.advance(1);
            }
        }
        self.skip_blanks()
    }

    /// reference = `{` name `}`
    fn reference(&mut self) -> Parsed<Nested> {
        let (name, place) = braces::reference(&mut self.cursor)?;
        let body = self.definitions.body(name, place, &self.cursor)?;
        self.descend(place)?;
        let inner = self.definition(body, place)?;
        self.depth -= 1;
        deepen(inner, place)
    }

    /// The tree of a definition under the current flags, which is parsed only the first time.
    fn definition(&mut self, body: Span, place: Span) -> Parsed<Nested> {
        let key = (body, self.flags);
        match self.definitions.progress.get(&key) {
            Some(&Progress::Done(parsed)) => return Ok(parsed),
            Some(Progress::Open) => return Err(faults::circular_definition(place)),
            // Any class will do to go on without further errors.
            Some(Progress::Faulty) => return self.set(CharSet::default()),
            None => self.definitions.progress.insert(key, Progress::Open),
        };
        let inner = self.cursor.on(body);
        let outer = std::mem::replace(&mut self.cursor, inner);
        let parsed = self.definition_body();
        self.cursor = outer;
        let progress = parsed.as_ref().map_or(Progress::Faulty, |&parsed| Progress::Done(parsed));
        self.definitions.progress.insert(key, progress);
        parsed
    }

    fn definition_body(&mut self) -> Parsed<Nested> {
        self.skip_blanks()?;
        if self.cursor.at("^") {
            return Err(faults::leftover(&self.cursor));
        }
        let parsed = self.alternative()?;
        if self.cursor.at_line_end() || self.at_comment(&self.cursor) {
            Ok(parsed)
        } else {
            Err(faults::leftover(&self.cursor))
        }
    }

    /// leaf = string | class | property | `.` | `ε` | `∅` | character
    fn leaf(&mut self) -> Parsed<Nested> {
        let Flags { ignore_case, dot_takes_newline, .. } = self.flags;
        let is_lexspec = self.is_lexspec();
        let cursor = &mut self.cursor;
        let set = match cursor.peek() {
            Some(b'*' | b'+' | b'?' | b'{') => return Err(faults::nothing_to_repeat(cursor)),
            Some(b'"') => return self.string(),
            Some(b'[') => brackets::class(cursor, ignore_case, &mut self.warnings)?,
            _ if escape::at_property(cursor) => escape::property(cursor, ignore_case)?,
            _ if cursor.eat(".") => {
                let all = cursor.dialect.alphabet().all();
                if dot_takes_newline { all } else { all.difference(&CharSet::single(NEWLINE)) }
            }
            _ if is_lexspec && cursor.eat("ε") => return Ok(self.empty_word()),
            _ if is_lexspec && cursor.eat("∅") => CharSet::default(),
            _ => {
                self.warnings.extend(doubts::bare_character(cursor, &self.definitions));
                return self.character();
            }
        };
        self.set(set)
    }

    /// string = `"` character* `"`
    fn string(&mut self) -> Parsed<Nested> {
        let opening = self.cursor.span_ahead(1);
        self.cursor.advance(1);
        let mut characters = Vec::new();
        while !self.cursor.eat("\"") {
            if self.cursor.at_line_end() {
                return Err(faults::unclosed_string(opening));
            }
            self.warnings.extend(doubts::quoted_character(&self.cursor));
            characters.push(self.character()?);
        }
        Ok(self.join(&characters, Pattern::Concatenation))
    }

    fn character(&mut self) -> Parsed<Nested> {
        let set = CharSet::single(escape::character(&mut self.cursor, &mut self.warnings)?);
        let alphabet = self.cursor.dialect.alphabet();
        self.set(escape::fold_and_negate(set, alphabet, self.flags.ignore_case, false))
    }

    fn set(&mut self, set: CharSet) -> Parsed<Nested> {
        if self.is_full() {
            return Err(faults::too_many_ranges(self.cursor.span_ahead(0), MAX_RANGES));
        }
        Ok(Nested { id: self.patterns.add_set(set), depth: 0 })
    }

    fn empty_word(&mut self) -> Nested {
        Nested { id: self.patterns.add(Pattern::Empty), depth: 0 }
    }

    fn join(&mut self, parts: &[Nested], operator: fn(Vec<PatternId>) -> Pattern) -> Nested {
        match parts {
            [] => self.empty_word(),
            [only] => *only,
            _ => Nested {
                id: self.patterns.add(operator(parts.iter().map(|part| part.id).collect())),
                depth: parts.iter().map(|part| part.depth).max().unwrap_or(0),
            },
        }
    }

    /// Applies an operator. One that is `stacked` on its like counts as nesting: `a**` is `(a*)*`.
    fn wrap(&mut self, operand: Nested, pattern: Pattern, stacked: bool) -> Parsed<Nested> {
        let wrapped = Nested { id: self.patterns.add(pattern), depth: operand.depth };
        if stacked { deepen(wrapped, self.cursor.span_ahead(0)) } else { Ok(wrapped) }
    }

    fn descend(&mut self, place: Span) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH { Err(faults::too_deep(place, MAX_DEPTH)) } else { Ok(()) }
    }

    fn is_lexspec(&self) -> bool {
        self.cursor.dialect == Dialect::Lexspec
    }

    fn eat(&mut self, operator: &str) -> Parsed<bool> {
        let found = self.cursor.eat(operator);
        if found {
            self.skip_blanks()?;
        }
        Ok(found)
    }

    /// Moves to the next thing that has a meaning.
    fn skip_blanks(&mut self) -> Parsed<()> {
        loop {
            let skips_blank = match self.cursor.dialect {
                Dialect::Lexspec => !self.cursor.at_line_end(),
                Dialect::Lex => self.flags.extended,
            };
            match self.cursor.rest() {
                [b'(', b'?', b'#', ..] => self.skip_comment("(?#", ")")?,
                [b'/', b'*', ..] if self.flags.extended => self.skip_comment("/*", "*/")?,
                [b'{', ..] if !self.is_lexspec() && self.splice_anchored_definition()? => {}
                _ if skips_blank && self.cursor.at_blank() => _ = self.cursor.bump(),
                _ => return Ok(()),
            }
        }
    }

    fn skip_comment(&mut self, opener: &str, closer: &str) -> Parsed<()> {
        let opening = self.cursor.span_ahead(opener.len());
        self.cursor.advance(opener.len());
        if self.cursor.skip_past(closer) {
            Ok(())
        } else {
            Err(faults::unclosed_comment(opening, closer))
        }
    }

    /// flex takes in a definition that begins with `^` or ends with `$` as bare text, without
    /// parentheses around it, so that the anchor belongs to the rule.
    fn splice_anchored_definition(&mut self) -> Parsed<bool> {
        let mut ahead = self.cursor.on(self.cursor.span_ahead(usize::MAX));
        let Ok((name, place)) = braces::reference(&mut ahead) else { return Ok(false) };
        let Some(body) = self.definitions.find(name) else { return Ok(false) };
        if !matches!(self.cursor.text(body), [b'^', ..] | [.., b'$']) {
            return Ok(false);
        }
        self.splices += 1;
        if self.splices > MAX_SPLICES {
            return Err(faults::too_deep(place, MAX_DEPTH));
        }
        self.cursor.advance(place.end - place.start);
        self.cursor.splice(body);
        Ok(true)
    }

    fn at_comment(&self, cursor: &Cursor) -> bool {
        self.is_lexspec() && cursor.in_file && cursor.at("#") && cursor.after_blank()
    }

    fn at_pattern_end(&self, cursor: &Cursor) -> bool {
        match cursor.rest() {
            _ if cursor.at_line_end() => true,
            _ if !self.is_lexspec() => cursor.at_blank(),
            [b'-', b'>', ..] => cursor.in_file && self.depth == 0,
            _ => self.at_comment(cursor),
        }
    }

    fn at_operand_end(&self, cursor: &Cursor<'a>) -> bool {
        match cursor.peek() {
            Some(b'|' | b')' | b'/') => true,
            Some(b'&') => self.is_lexspec(),
            // Anywhere but at the end, `$` is a plain character.
            Some(b'$') => {
                let blanks_end_it = self.is_lexspec() || !self.flags.extended;
                blanks_end_it && self.at_pattern_end(&self.past(cursor, 1))
            }
            _ => self.at_pattern_end(cursor),
        }
    }

    fn at_until(&self) -> bool {
        self.is_lexspec()
            && self.cursor.at("until")
            && self.cursor.after_blank()
            && self.cursor.blank_follows("until".len())
    }

    /// A lone `until`, as in `repeat | until`, can only be the word, and so is an operand.
    fn lacks_operand(&self) -> bool {
        self.at_operand_end(&self.cursor)
            || (self.at_until() && !self.at_operand_end(&self.past(&self.cursor, "until".len())))
    }

    /// A cursor `length` bytes further on, and in our dialect past the blanks there.
    fn past(&self, cursor: &Cursor<'a>, length: usize) -> Cursor<'a> {
        let mut ahead = cursor.clone();
        ahead.advance(length);
        while self.is_lexspec() && ahead.at_blank() && !ahead.at_line_end() {
            ahead.bump();
        }
        ahead
    }
}

fn deepen(inner: Nested, place: Span) -> Parsed<Nested> {
    if inner.depth == MAX_DEPTH {
        return Err(faults::too_deep(place, MAX_DEPTH));
    }
    Ok(Nested { depth: inner.depth + 1, ..inner })
}
