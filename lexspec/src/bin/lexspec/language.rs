//! `lexspec match` and `lexspec equiv`: questions about the languages of patterns.

use std::ffi::OsString;
use std::process::ExitCode;

use lexspec::internal::automata::Run;
use lexspec::internal::check::{difference, notation_hint, run_word};
use lexspec::internal::diagnostic::escape;
use lexspec::internal::pattern::{Alphabet, quoted_word};
use lexspec::internal::spec::{BarePatterns, RuleId, Spec};

use crate::failure::{Failure, tell};
use crate::input::{Limits, SpecFile};
use crate::output;

const MATCH_EXAMPLES: &str = "\
Examples:
  lexspec match '(a|b)*abb' aabb
  lexspec match 'a*' ''

The exit status is 0 for yes and 1 for no.";

const EQUIV_EXAMPLES: &str = "\
Examples:
  lexspec equiv 'a(b|c)' 'ab|ac'
  lexspec equiv '(a|b)*' 'a*b*'

The exit status is 0 for yes and 1 for no.";

#[derive(clap::Args)]
#[command(after_help = MATCH_EXAMPLES)]
pub(crate) struct MatchArguments {
    /// The pattern; put it in single quotes to keep the shell away from it
    #[arg(allow_hyphen_values = true)]
    pattern: String,
    /// The word, taken as it stands
    #[arg(allow_hyphen_values = true)]
    word: String,
    #[command(flatten)]
    limits: Limits,
}

#[derive(clap::Args)]
#[command(after_help = EQUIV_EXAMPLES)]
pub(crate) struct EquivArguments {
    /// The first pattern
    #[arg(allow_hyphen_values = true, value_name = "P")]
    first: String,
    /// The second pattern
    #[arg(allow_hyphen_values = true, value_name = "Q")]
    second: String,
    #[command(flatten)]
    limits: Limits,
}

/// Marks the two arguments of `match` or `equiv` as operands, so that words such as `--` and `-h`
/// can be asked about.
pub(crate) fn with_plain_operands(mut arguments: Vec<OsString>) -> Vec<OsString> {
    if let [_, command, first, _] = arguments.as_slice()
        && (command == "match" || command == "equiv")
        && !matches!(
            first.to_string_lossy().split('=').next(),
            Some("-h" | "--help" | "--max-states")
        )
    {
        arguments.insert(2, "--".into());
    }
    arguments
}

pub(crate) fn run_match(arguments: &MatchArguments) -> Result<ExitCode, Failure> {
    let word: Vec<u32> = arguments.word.chars().map(u32::from).collect();
    let options = arguments.limits.options();
    let (file, spec) = SpecFile::of_patterns(&[&arguments.pattern], BarePatterns::read_languages)?;
    file.report(&spec.warnings);
    let run = run_word(&spec, &options, &word).map_err(|error| file.fail(&[error]))?;
    let quoted = |word: &[u32]| quoted_word(word, Alphabet::Unicode);
    let reason = match run {
        Run::Accepted => None,
        Run::EmptyLanguage => Some("the language is empty".to_owned()),
        Run::Unfinished => Some("the word ends too early".to_owned()),
        Run::Stuck(0) => Some(format!("no word of it begins with {}", quoted(&word[..1]))),
        Run::Stuck(at) => {
            Some(format!("{} cannot follow {}", quoted(&word[at..=at]), quoted(&word[..at])))
        }
    };
    let status = match reason {
        None => answer(true, &format!("yes: {} is in the language", quoted(&word))),
        Some(reason) => {
            answer(false, &format!("no: {} is not in the language; {reason}", quoted(&word)))
        }
    };
    if let Run::Stuck(at) = run {
        hint_at_word(&word, at);
    }
    hint_at_notation(&[&arguments.pattern], |spec| {
        run != Run::Accepted && run_word(spec, &options, &word) == Ok(Run::Accepted)
    });
    status
}

pub(crate) fn run_equiv(arguments: &EquivArguments) -> Result<ExitCode, Failure> {
    let patterns = [arguments.first.as_str(), arguments.second.as_str()];
    let options = arguments.limits.options();
    let (file, spec) = SpecFile::of_patterns(&patterns, BarePatterns::read_languages)?;
    file.report(&spec.warnings);
    let Some((word, rule)) = difference(&spec, &options).map_err(|error| file.fail(&[error]))?
    else {
        let status = answer(true, "yes: the patterns are equivalent");
        hint_at_notation(&patterns, |_| false);
        return status;
    };
    let text = patterns.concat();
    let is_unnamed = |&code: &u32| text.chars().all(|named| u32::from(named) != code);
    let leaves_alphabet = text.contains('~') && word.iter().any(is_unnamed);
    let word = match quoted_word(&word, Alphabet::Unicode) {
        quoted if word.is_empty() => format!("the empty word {quoted} (ε)"),
        quoted => quoted,
    };
    let (has, lacks) = if rule == RuleId(0) { ("first", "second") } else { ("second", "first") };
    let status =
        answer(false, &format!("no: {word} matches the {has} pattern but not the {lacks}"));
    if leaves_alphabet {
        hint("`~` ranges over all characters. To stay with a and b, write `[ab]* & ~r`.");
    }
    hint_at_notation(&patterns, |spec| difference(spec, &options) == Ok(None));
    status
}

fn answer(yes: bool, text: &str) -> Result<ExitCode, Failure> {
    match output::write(None, format!("{text}\n").as_bytes()) {
        // The status is the answer, whether or not anyone reads the text.
        Ok(()) | Err(Failure::ClosedPipe) => {
            Ok(if yes { ExitCode::SUCCESS } else { ExitCode::FAILURE })
        }
        Err(failure) => Err(failure),
    }
}

/// Says so if the word, which could not be read past index `stuck`, looks like a pattern.
fn hint_at_word(word: &[u32], stuck: usize) {
    match char::from_u32(word[stuck]) {
        Some('ε' | 'λ') if word.len() == 1 => {
            hint("The word is taken as it stands. The empty word is `''`.");
        }
        Some('\\') => hint("The word is taken as it stands. In bash, `$'a\\n'` has a line end."),
        _ => {}
    }
}

/// Says so if the patterns look like a textbook's, or if reading them that way `turns_to_yes`.
pub(crate) fn hint_at_notation(patterns: &[&str], turns_to_yes: impl Fn(&Spec) -> bool) {
    let mends = |texts: &[&str]| {
        BarePatterns::new(texts).read_languages().is_ok_and(|spec| turns_to_yes(&spec))
    };
    if let Some(text) = notation_hint(patterns, mends) {
        hint(&text);
    }
}

fn hint(text: &str) {
    tell(&format!("hint: {}\n", escape(text.as_bytes())));
}
