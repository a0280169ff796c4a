//! `lexspec match` and `lexspec equiv`: questions about the languages of patterns.

use std::process::ExitCode;

use lexspec::internal::automata::Run;
use lexspec::internal::check::{difference, plus_as_or, run_word};
use lexspec::internal::pattern::{Alphabet, quoted_word};
use lexspec::internal::spec::{RuleId, Spec};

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

pub(crate) fn run_match(arguments: &MatchArguments) -> Result<ExitCode, Failure> {
    let word: Vec<u32> = arguments.word.chars().map(u32::from).collect();
    let options = arguments.limits.options();
    let (file, spec) = SpecFile::of_patterns(&[&arguments.pattern])?;
    file.report(&spec.warnings);
    let run = run_word(&spec, &options, &word).map_err(|error| file.fail(&[error]))?;
    let quoted = |word: &[u32]| quoted_word(word, Alphabet::Unicode);
    let reason = match run {
        Run::Accepted => {
            return answer(true, &format!("yes: {} is in the language", quoted(&word)));
        }
        Run::Unfinished => "it ends too early".to_owned(),
        Run::Stuck(0) => format!("no word of it begins with {}", quoted(&word[..1])),
        Run::Stuck(at) => {
            format!("{} cannot follow {}", quoted(&word[at..=at]), quoted(&word[..at]))
        }
    };
    let status = answer(false, &format!("no: {} is not in the language; {reason}", quoted(&word)));
    hint_at_plus(&[&arguments.pattern], |spec| {
        run_word(spec, &options, &word) == Ok(Run::Accepted)
    });
    status
}

pub(crate) fn run_equiv(arguments: &EquivArguments) -> Result<ExitCode, Failure> {
    let patterns = [arguments.first.as_str(), arguments.second.as_str()];
    let options = arguments.limits.options();
    let (file, spec) = SpecFile::of_patterns(&patterns)?;
    file.report(&spec.warnings);
    let Some((word, rule)) = difference(&spec, &options).map_err(|error| file.fail(&[error]))?
    else {
        return answer(true, "yes: the patterns are equivalent");
    };
    let word = match quoted_word(&word, Alphabet::Unicode) {
        quoted if word.is_empty() => format!("the empty word {quoted} (ε)"),
        quoted => quoted,
    };
    let (has, lacks) = if rule == RuleId(0) { ("first", "second") } else { ("second", "first") };
    let status =
        answer(false, &format!("no: {word} matches the {has} pattern but not the {lacks}"));
    hint_at_plus(&patterns, |spec| difference(spec, &options) == Ok(None));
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

/// Many textbooks write `+` for "or". Says so if a pattern looks that way, or if reading it that
/// way turns the answer into yes.
fn hint_at_plus(patterns: &[&str], is_yes: impl Fn(&Spec) -> bool) {
    let readings: Vec<_> = patterns.iter().map(|pattern| plus_as_or(pattern)).collect();
    let changed =
        readings.iter().zip(patterns).filter(|(reading, pattern)| reading.text != **pattern);
    let suggestions: Vec<String> =
        changed.map(|(reading, _)| format!("`{}`", reading.text)).collect();
    if suggestions.is_empty() {
        return;
    }
    let texts: Vec<&str> = readings.iter().map(|reading| reading.text.as_str()).collect();
    let mends = SpecFile::of_patterns(&texts).is_ok_and(|(_, spec)| is_yes(&spec));
    if mends || readings.iter().any(|reading| reading.is_likely) {
        let outcome = if mends { "Then the answer is yes." } else { "" };
        let hint = format!(
            "hint: `+` means \"one or more\", and \"or\" is `|`. Did you mean {}? {outcome}",
            suggestions.join(" and ")
        );
        tell(&format!("{}\n", hint.trim_end()));
    }
}
