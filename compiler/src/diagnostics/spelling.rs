//! "Did you mean": finds the word that a misspelt one was meant to be.
//!
//! The measure is the edit distance in which dropping, adding or replacing a letter, or swapping
//! two neighbours, is one slip. Case is ignored, but breaks ties.

/// Longer words get no suggestion, since comparing two takes the product of their lengths.
const MAX_LEN: usize = 100;

/// The candidate nearest to `word`, if any is near enough. The earliest wins a tie.
pub(crate) fn closest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let letters = lowercase(word);
    if letters.len() > MAX_LEN {
        return None;
    }
    let rate = |candidate: &'a str| {
        if candidate == word || candidate.len() > 4 * MAX_LEN {
            return None;
        }
        let other = lowercase(candidate);
        // One slip turns any name of one letter into any other, which suggests nothing.
        let allowed = match letters.len().max(other.len()) {
            0..=1 => 0,
            2..=7 => 1,
            _ => 2,
        };
        let slips =
            (letters.len().abs_diff(other.len()) <= allowed).then(|| distance(&letters, &other))?;
        (slips <= allowed)
            .then_some(((slips, word.chars().next() != candidate.chars().next()), candidate))
    };
    candidates
        .into_iter()
        .filter_map(rate)
        .min_by_key(|&(rating, _)| rating)
        .map(|(_, candidate)| candidate)
}

fn lowercase(word: &str) -> Vec<char> {
    word.chars().flat_map(char::to_lowercase).collect()
}

fn distance(a: &[char], b: &[char]) -> usize {
    // `rows[i][j]` is the distance between the first `i` letters of `a` and the first `j` of `b`.
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let replaced = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut best = replaced.min(rows[i - 1][j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                best = best.min(rows[i - 2][j - 2] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn each_kind_of_slip_is_mended() {
        for slip in ["cont", "counnt", "coumt", "cuont", "COUNT"] {
            assert_eq!(closest(slip, ["total", "count"]), Some("count"), "{slip}");
        }
    }

    #[test]
    fn a_far_word_suggests_nothing() {
        assert_eq!(closest("sum", ["total", "count"]), None);
        assert_eq!(closest("x", ["y"]), None);
    }
}
