//! The generated scanners, and the task that all scanners are given: to store each symbol's class
//! and end.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::race::{Lap, timed};
use crate::tools::{self, PACKAGE, Tools};
use crate::{Result, inputs};

/// What is stored of a symbol.
#[derive(Clone, Default)]
pub(crate) struct Record {
    pub(crate) class: u32,
    pub(crate) end: u32,
}

impl Record {
    /// Writes the record after the first `count`, and returns the new count.
    #[inline(always)]
    pub(crate) fn put(records: &mut [Self], count: usize, class: u32, end: usize) -> usize {
        records[count] = Self { class, end: end as u32 };
        count + 1
    }
}

/// Writes the symbols of a text to an array with room for all, as the peers in C do, and returns
/// their number.
pub(crate) type Store = fn(&str, &mut [Record]) -> usize;

/// A runner that times `store` on `text`, into memory that it has used before.
pub(crate) fn storing(
    text: &str,
    store: impl Fn(&str, &mut [Record]) -> usize,
) -> impl FnMut() -> Result<Lap> {
    let mut records = vec![Record::default(); text.len()];
    move || {
        let (time, count) = timed(|| store(text, &mut records));
        let mix = |digest: u64, value: u32| digest.wrapping_mul(31).wrapping_add(value.into());
        let records = records[..count].iter();
        let digest = records.fold(0, |digest, record| mix(mix(digest, record.class), record.end));
        Ok(Lap { time, result: format!("{count} symbols, digest {digest}") })
    }
}

/// A module for each style of the scanner of one spec.
macro_rules! styles_of {
    ($spec:ident) => {
        pub(crate) mod $spec {
            styles_of!($spec, fast, direct, table);
        }
    };
    ($spec:ident, $($style:ident),+) => {$(
        // No spec is used in every way.
        #[allow(dead_code)]
        pub(crate) mod $style {
            use crate::scanners::Record;

            include!(concat!(env!("OUT_DIR"), "/", stringify!($spec), "_", stringify!($style), ".rs"));

            pub(crate) fn by_next(text: &str, records: &mut [Record]) -> usize {
                let mut count = 0;
                for symbol in Scanner::new(text) {
                    count = Record::put(records, count, symbol.class as u32, symbol.end);
                }
                count
            }

            pub(crate) fn by_fold(text: &str, records: &mut [Record]) -> usize {
                Scanner::new(text).fold(0, |count, symbol| {
                    Record::put(records, count, symbol.class as u32, symbol.end)
                })
            }

            /// Switches to the next scanner state after every symbol.
            pub(crate) fn switching(text: &str, records: &mut [Record]) -> usize {
                let (mut scanner, mut count) = (Scanner::new(text), 0);
                while let Some(symbol) = scanner.next() {
                    count = Record::put(records, count, symbol.class as u32, symbol.end);
                    scanner.begin(State::ALL[count % State::ALL.len()]);
                }
                count
            }
        }
    )+};
}

styles_of!(c);
styles_of!(json);
styles_of!(backing_up);

pub(crate) mod minic {
    styles_of!(minic, fast);
}

/// A spec of `specs/`, and its scanners.
pub(crate) struct Language {
    pub(crate) name: &'static str,
    pub(crate) class_names: Vec<&'static str>,
    pub(crate) fast: Store,
    pub(crate) fast_fold: Store,
    pub(crate) direct: Store,
    pub(crate) table: Store,
}

macro_rules! language {
    ($spec:ident) => {
        Language {
            name: stringify!($spec),
            class_names: $spec::fast::Class::ALL.map(|class| class.name()).into(),
            fast: $spec::fast::by_next,
            fast_fold: $spec::fast::by_fold,
            direct: $spec::direct::by_next,
            table: $spec::table::by_next,
        }
    };
}

/// The three tasks on which scanners are compared: a title, a language and a text.
pub(crate) fn tasks() -> Result<[(&'static str, Language, String); 3]> {
    Ok([
        ("real C", language!(c), inputs::real_c()?),
        ("dense code", language!(c), inputs::dense_code()),
        ("JSON", language!(json), inputs::json()),
    ])
}

/// The file of a spec in `specs/`.
pub(crate) fn spec_path(name: &str) -> PathBuf {
    Path::new(PACKAGE).join(format!("specs/{name}.lexspec"))
}

/// The names and programs of those peers in C that are installed. `flags` go to the C compiler.
pub(crate) fn c_peers(
    tools: &Tools,
    language: &str,
    flags: &[&str],
) -> Result<Vec<(String, PathBuf)>> {
    let mut peers = Vec::new();
    for (generator, option, extension) in [("re2c", "-b", "re"), ("flex", "-Cf", "l")] {
        if tools::is_installed(generator) && tools::is_installed("cc") {
            let rules = Path::new(PACKAGE).join(format!("peers/{language}.{extension}"));
            let source = tools.path(&format!("{generator}.c"));
            tools::output(Command::new(generator).args([option, "-o"]).arg(&source).arg(rules))?;
            peers.push((
                format!("{generator} {option}"),
                tools.compile_c(generator, &source, flags)?,
            ));
        }
    }
    Ok(peers)
}
