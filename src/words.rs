//! Numbers and lists as they appear in sentences.

/// "1 pour", "3 pours".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "a, b and c", naming at most `most` items and counting the rest.
pub fn list<T: AsRef<str>>(items: &[T], conjunction: &str, most: usize) -> String {
    let mut named: Vec<String> = items.iter().take(most).map(|item| item.as_ref().to_owned()).collect();
    if items.len() > most {
        named.push(format!("{} more", items.len() - most));
    }
    match named.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, rest)) => format!("{} {conjunction} {last}", rest.join(", ")),
        None => String::new(),
    }
}

/// The text with its first letter, which is one of ours, in upper case.
pub fn capitalised(text: &str) -> String {
    let mut text = text.to_owned();
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}

/// A number with at most one decimal.
pub fn decimal(number: f64) -> String {
    let tenths = (number * 10.0).round() as i64;
    let sign = if tenths < 0 { "-" } else { "" };
    match (tenths.unsigned_abs() / 10, tenths.unsigned_abs() % 10) {
        (whole, 0) => format!("{sign}{whole}"),
        (whole, tenth) => format!("{sign}{whole}.{tenth}"),
    }
}

/// A whole number with commas between its thousands.
pub fn grouped(number: f64) -> String {
    let whole = number.round() as u64;
    if whole < 1000 { whole.to_string() } else { format!("{},{:03}", grouped((whole / 1000) as f64), whole % 1000) }
}

/// A probability in whole percent, which never claims certainty.
pub fn percent(probability: f64) -> String {
    match (probability * 100.0).round() as i64 {
        100.. => "over 99%".to_owned(),
        ..=0 => "under 1%".to_owned(),
        whole => format!("{whole}%"),
    }
}

/// A length of time in the unit that suits it.
pub fn duration(seconds: f64) -> String {
    match seconds.abs() {
        ..60.0 => format!("{} s", decimal(seconds)),
        ..3600.0 => format!("{} min", decimal(seconds / 60.0)),
        _ => format!("{} h", decimal(seconds / 3600.0)),
    }
}

/// A model time as h:mm, or h:mm:ss where the seconds matter.
pub fn clock(seconds: f64) -> String {
    let whole = seconds.abs().round() as u64;
    let sign = if seconds < -0.5 { "-" } else { "" };
    let tail = if whole.is_multiple_of(60) { String::new() } else { format!(":{:02}", whole % 60) };
    format!("{sign}{}:{:02}{tail}", whole / 3600, whole / 60 % 60)
}
