//! Numbers, lists and suggestions as messages word them.

/// `100000` as `100,000`.
pub fn grouped(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// `1 state`, `2 states`, `3 classes`.
pub fn counted(count: usize, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{} {noun}{ending}", grouped(count))
}

/// `a`, `a and b`, `a, b and c`. A long list ends in the number of those left out.
pub fn listed(items: &[String]) -> String {
    const MAX_ITEMS: usize = 8;
    match items {
        [] => String::new(),
        [only] => only.clone(),
        _ if items.len() > MAX_ITEMS => {
            format!("{} and {} more", items[..MAX_ITEMS].join(", "), items.len() - MAX_ITEMS)
        }
        [first @ .., last] => format!("{} and {last}", first.join(", ")),
    }
}

/// The known name that `name` is most likely a slip for: it differs only in case, or by one
/// letter added, dropped, changed or swapped with its neighbour.
pub fn closest<'a>(name: &str, known: impl ExactSizeIterator<Item = &'a str>) -> Option<&'a str> {
    // Many unknown names among many known ones must not take quadratic time.
    const MAX_CANDIDATES: usize = 500;
    if known.len() > MAX_CANDIDATES {
        return None;
    }
    known.filter(|known| is_slip(name.as_bytes(), known.as_bytes())).min()
}

fn is_slip(name: &[u8], known: &[u8]) -> bool {
    let same = |(a, b): &(&u8, &u8)| a.eq_ignore_ascii_case(b);
    let prefix = name.iter().zip(known).take_while(same).count();
    let (rest, known_rest) = (&name[prefix..], &known[prefix..]);
    let suffix = rest.iter().rev().zip(known_rest.iter().rev()).take_while(same).count();
    match (&rest[..rest.len() - suffix], &known_rest[..known_rest.len() - suffix]) {
        ([], []) => true,
        ([] | [_], [] | [_]) => prefix + suffix >= 2,
        ([a, b], [c, d]) => a == d && b == c,
        _ => false,
    }
}
