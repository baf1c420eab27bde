//! Words the error for a misspelt name.

/// The one of the `known` names that `name` is likeliest to be a slip for, if any.
pub fn nearest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let (edits, nearest) = known.iter().map(|known| (distance(name, known), *known)).min()?;
    (edits <= (name.len() / 3).max(2) && edits < name.len()).then_some(nearest)
}

/// Offers the nearest of the `known` names, or lists them if none is near.
pub fn unknown_name<'a>(
    what: &str,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    match nearest(name, &known) {
        Some(nearest) => format!("unknown {what} `{name}`; did you mean `{nearest}`?"),
        None if known.is_empty() => format!("unknown {what} `{name}`"),
        None => format!("unknown {what} `{name}`; expected one of `{}`", known.join("`, `")),
    }
}

/// The Levenshtein distance, without regard to ASCII case.
fn distance(a: &str, b: &str) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    for (i, a) in a.bytes().enumerate() {
        let mut diagonal = core::mem::replace(&mut row[0], i + 1);
        for (j, b) in b.bytes().enumerate() {
            let replace = diagonal + usize::from(!a.eq_ignore_ascii_case(&b));
            diagonal = row[j + 1];
            row[j + 1] = replace.min(row[j] + 1).min(diagonal + 1);
        }
    }
    row[b.len()]
}
