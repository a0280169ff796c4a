//! What the C of an action does to the scanner: C in, [`Action`]s and a list of the rest out.
//!
//! A `BEGIN`, a push or a pop becomes an action of the spec if it runs whenever its rule wins: it
//! is under no condition or loop, and no jump can come first. All else that steers the scanner,
//! directly or through a macro or function of the file, is only named.

use foldhash::{HashMap, HashSet};

use super::code::{Symbol, joined_symbols, symbols};
use super::file::Code;
use crate::diagnostic::Span;
use crate::spec::{Action, ScannerStateId};

const CHANGES_STATE: [&str; 3] = ["BEGIN", "yy_push_state", "yy_pop_state"];
const CHANGES_INPUT: [&str; 14] = [
    "REJECT",
    "input",
    "unput",
    "yy_scan_buffer",
    "yy_scan_bytes",
    "yy_scan_string",
    "yy_set_bol",
    "yy_switch_to_buffer",
    "yyinput",
    "yyless",
    "yymore",
    "yypop_buffer_state",
    "yypush_buffer_state",
    "yyrestart",
];

/// What one action does.
#[derive(Debug, Default)]
pub(super) struct Effects {
    pub(super) actions: Vec<Action>,
    /// The steering that `actions` leaves out, such as `yyless`.
    pub(super) unfollowed: Vec<String>,
    pub(super) may_reject: bool,
}

/// What is known of a file's C.
pub(super) struct Analysis<'a> {
    source: &'a [u8],
    state_ids: &'a HashMap<String, ScannerStateId>,
    /// The names that steer the scanner, the file's own macros and functions among them.
    steering: HashSet<&'a str>,
    rejecting: HashSet<&'a str>,
    changing_state: HashSet<&'a str>,
    /// Every word seen so far, but for the targets of the actions that were followed.
    words: HashSet<&'a str>,
}

impl<'a> Analysis<'a> {
    /// Begins with the C that stands outside the actions.
    pub(super) fn new(
        source: &'a [u8],
        state_ids: &'a HashMap<String, ScannerStateId>,
        pieces: impl Iterator<Item = Span>,
    ) -> Self {
        let mut users: HashMap<&str, Vec<&str>> = HashMap::default();
        for piece in pieces {
            note_uses(source, piece, &mut users);
        }
        Self {
            source,
            state_ids,
            steering: with_users(CHANGES_STATE.into_iter().chain(CHANGES_INPUT).collect(), &users),
            rejecting: with_users(vec!["REJECT"], &users),
            changing_state: with_users(CHANGES_STATE.into(), &users),
            words: users.into_keys().collect(),
        }
    }

    /// Whether the C seen so far uses `word` in a way that no [`Action`] stands for.
    pub(super) fn mentions(&self, word: &str) -> bool {
        self.words.contains(word)
    }

    /// The code that no rule runs, but that may change the scanner state, each by a name for it.
    pub(super) fn state_changes_outside_rules(&self, prologue: &[Code]) -> Vec<String> {
        let changes_state = |name: &str| self.changing_state.contains(name);
        let in_prologue = prologue.iter().find(|code| {
            joined_symbols(self.source, code.span)
                .any(|symbol| matches!(symbol, Symbol::Word(word) if changes_state(word)))
        });
        let callers = ["main", "YY_USER_INIT", "YY_USER_ACTION"].into_iter();
        (callers.filter(|name| changes_state(name)).map(str::to_owned))
            .chain(in_prologue.map(|_| "the code before the first rule".to_owned()))
            .map(|place| format!("{place} (BEGIN)"))
            .collect()
    }

    /// Counts the targets of `actions` as mentioned: they belong to no rule of the spec.
    pub(super) fn mark_entered(&mut self, actions: &[Action]) {
        for action in actions {
            if let Action::Begin(target) | Action::Push(target) = action {
                let names = self.state_ids.iter().filter(|&(_, state)| state == target);
                self.words.extend(names.map(|(name, _)| name.as_str()));
            }
        }
    }

    pub(super) fn effects_of(&mut self, action: Span) -> Effects {
        let symbols: Vec<_> = joined_symbols(self.source, action).collect();
        let mut effects =
            Effects { may_reject: self.rejecting.contains("YY_USER_ACTION"), ..Effects::default() };
        let mut flow = Flow::default();
        let mut rest = symbols.as_slice();
        while let [symbol, after @ ..] = rest {
            rest = after;
            if let Symbol::Word(word) = *symbol {
                if let Some((action, after)) =
                    self.state_change(word, rest).filter(|_| flow.is_certain())
                {
                    effects.actions.push(action);
                    rest = after;
                } else {
                    self.note_word(word, rest, &mut effects);
                }
            }
            flow.pass(*symbol, rest);
        }
        effects
    }

    fn note_word(&mut self, word: &'a str, rest: &[Symbol], effects: &mut Effects) {
        self.words.insert(word);
        effects.may_reject |= self.rejecting.contains(word);
        let is_variable = word == "input" && rest.first() != Some(&Symbol::Mark(b'('));
        if self.steering.contains(word)
            && !is_variable
            && !effects.unfollowed.iter().any(|named| named == word)
        {
            effects.unfollowed.push(word.to_owned());
        }
    }

    /// The action that `word` and the start of `rest` spell, and the symbols after its target.
    fn state_change<'s>(
        &self,
        word: &str,
        rest: &'s [Symbol<'a>],
    ) -> Option<(Action, &'s [Symbol<'a>])> {
        let make = match word {
            "BEGIN" => Action::Begin,
            "yy_push_state" => Action::Push,
            "yy_pop_state" => return Some((Action::Pop, rest)),
            _ => return None,
        };
        let opened = rest.iter().take_while(|&&symbol| symbol == Symbol::Mark(b'(')).count();
        let [Symbol::Word(name), after @ ..] = &rest[opened..] else {
            return None;
        };
        let numbered = name.parse().ok().filter(|&index| index < self.state_ids.len());
        let target = self.state_ids.get(*name).copied().or(numbered.map(ScannerStateId::new))?;
        let next = after.iter().find(|&&symbol| symbol != Symbol::Mark(b')'));
        matches!(next, None | Some(Symbol::Mark(b';' | b',' | b'}')))
            .then_some((make(target), after))
    }
}

/// Notes, for each word of `piece`, the macro or function in whose body it stands.
fn note_uses<'a>(source: &'a [u8], piece: Span, users: &mut HashMap<&'a str, Vec<&'a str>>) {
    let (mut macro_name, mut function_name) = (None, None);
    let (mut braces, mut parentheses) = (0_usize, 0_usize);
    let mut previous = Symbol::Newline;
    for (_, symbol) in symbols(source, piece) {
        match (previous, symbol) {
            (Symbol::Word("define"), Symbol::Word(name)) => macro_name = Some(name),
            (_, Symbol::Word(word)) => {
                let user = macro_name.or(function_name.filter(|_| braces > 0));
                users.entry(word).or_default().extend(user);
            }
            (_, Symbol::Newline) => macro_name = None,
            _ if macro_name.is_some() => {}
            (Symbol::Word(name), Symbol::Mark(b'(')) if braces == 0 && parentheses == 0 => {
                function_name = Some(name);
                parentheses = 1;
            }
            (_, Symbol::Mark(b'(')) => parentheses += 1,
            (_, Symbol::Mark(b')')) => parentheses = parentheses.saturating_sub(1),
            (_, Symbol::Mark(b'{')) => braces += 1,
            (_, Symbol::Mark(b'}')) => braces = braces.saturating_sub(1),
            _ => {}
        }
        previous = symbol;
    }
}

/// The `pending` names, and all macros and functions that use one of them, however indirectly.
fn with_users<'a>(
    mut pending: Vec<&'a str>,
    users: &HashMap<&'a str, Vec<&'a str>>,
) -> HashSet<&'a str> {
    let mut found = HashSet::default();
    while let Some(name) = pending.pop() {
        if found.insert(name) {
            pending.extend(users.get(name).into_iter().flatten());
        }
    }
    found
}

/// Whether control surely reaches the current point of an action.
#[derive(Default)]
struct Flow {
    /// The current statement is under a condition.
    in_guarded_statement: bool,
    /// How many of the open blocks are under one.
    guarded_blocks: usize,
    parentheses: usize,
    /// A `break` from here on is taken to leave a loop or a `switch`, not the action.
    has_loop: bool,
    may_have_left: bool,
}

impl Flow {
    fn is_certain(&self) -> bool {
        !self.in_guarded_statement && self.guarded_blocks == 0 && !self.may_have_left
    }

    fn pass(&mut self, symbol: Symbol, rest: &[Symbol]) {
        match symbol {
            Symbol::Word("if" | "else") | Symbol::Mark(b'?') => self.in_guarded_statement = true,
            Symbol::Mark(b'&' | b'|') if rest.first() == Some(&symbol) => {
                self.in_guarded_statement = true
            }
            Symbol::Word("for" | "while" | "do" | "switch") => {
                (self.in_guarded_statement, self.has_loop) = (true, true)
            }
            Symbol::Word("break" | "continue") => self.may_have_left |= !self.has_loop,
            // What follows a line of the preprocessor may not even be compiled.
            Symbol::Word("return" | "goto" | "yyterminate" | "REJECT") | Symbol::Mark(b'#') => {
                self.may_have_left = true
            }
            Symbol::Mark(b'(') => self.parentheses += 1,
            Symbol::Mark(b')') => self.parentheses = self.parentheses.saturating_sub(1),
            Symbol::Mark(b';') if self.parentheses == 0 => self.in_guarded_statement = false,
            Symbol::Mark(b'{') if self.in_guarded_statement || self.guarded_blocks > 0 => {
                self.guarded_blocks += 1
            }
            Symbol::Mark(b'}') => {
                self.guarded_blocks = self.guarded_blocks.saturating_sub(1);
                self.in_guarded_statement = false;
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const STRING: ScannerStateId = ScannerStateId(1);

    fn effects(definitions: &str, action: &str) -> (Vec<Action>, String) {
        let source = format!("{definitions}{action}");
        let states = [("INITIAL".to_owned(), ScannerStateId(0)), ("STRING".to_owned(), STRING)]
            .into_iter()
            .collect();
        let mut analysis = Analysis::new(
            source.as_bytes(),
            &states,
            [Span::new(0, definitions.len())].into_iter(),
        );
        let effects = analysis.effects_of(Span::new(definitions.len(), source.len()));
        (effects.actions, effects.unfollowed.join(" "))
    }

    #[test]
    fn an_unconditional_begin_is_followed() {
        for action in [
            "BEGIN STRING;",
            "BEGIN 1;",
            "{ n++; BEGIN(STRING); return 1; }",
            "{ if (a) { b(); } else c(); BEGIN(STRING); }",
            "{ for (;;) { if (a) break; } { BEGIN(STRING); } }",
            "{ puts(\"if\"); /* BEGIN(INITIAL); */ BEGIN(STRING); }",
        ] {
            assert_eq!(
                effects("", action),
                (vec![Action::Begin(STRING)], String::new()),
                "{action}"
            );
        }
    }

    #[test]
    fn any_other_begin_is_only_named() {
        for action in [
            "if (--depth == 0) BEGIN(STRING);",
            "if (a) { b(); BEGIN(STRING); }",
            "if (a) b(); else BEGIN(STRING);",
            "for (a; b; c) BEGIN(STRING);",
            "{ if (a) return 1; BEGIN(STRING); }",
            "a && (BEGIN(STRING));",
            "BEGIN(caller);",
            "BEGIN(STRING + 1);",
            "{\n#ifdef A\nf();\nBEGIN(STRING);\n#endif\n}",
        ] {
            assert_eq!(effects("", action), (vec![], "BEGIN".to_owned()), "{action}");
        }
    }

    #[test]
    fn steering_is_seen_through_macros_and_functions() {
        let definitions = "#define LEAVE() \\\n leave(0)\nvoid leave(int a) { BEGIN(a); }\nvoid count(void) { n++; }\n";
        assert_eq!(effects(definitions, "{ count(); LEAVE(); yyless(1); }").1, "LEAVE yyless");
    }
}
