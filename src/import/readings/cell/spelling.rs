//! Dates and times in other countries' and programs' spellings, put into the one that `calendar` reads.

use super::date::{is_bare_date, month_named};

/// Words that stand between or after the parts of a time, and add nothing.
const FILLERS: [&str; 10] = ["at", "um", "à", "de", "kl", "klo", "uhr", "h", "hrs", "-"];

/// From `20250314`, `202503140630` or `20250314T063000Z`.
pub fn spaced_out(text: &str) -> Option<String> {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let (date, rest) =
        text.split_at_checked(8).filter(|(date, _)| date.starts_with("20") && date.chars().all(is_digit))?;
    let (date, rest) =
        (format!("{}-{}-{}", &date[..4], &date[4..6], &date[6..]), rest.trim_start_matches(['T', '_', ' ']));
    let (clock, zone) = rest.split_at(rest.find(|letter| !is_digit(letter)).unwrap_or(rest.len()));
    match clock.len() {
        _ if zone.starts_with(':') => Some(format!("{date} {rest}")),
        0 if zone.is_empty() => Some(date),
        4 => Some(format!("{date} {}:{}{zone}", &clock[..2], &clock[2..])),
        6 => Some(format!("{date} {}:{}:{}{zone}", &clock[..2], &clock[2..4], &clock[4..])),
        _ => None,
    }
}

/// From `14 mars 2025 à 6h30`, `14.3.2025 6.30`, `06:30 14/03/2025` or `14MAR2025:06:30:00`. Bare digits stay a number.
pub fn respelled(text: &str) -> Option<String> {
    let digits = text.bytes().filter(u8::is_ascii_digit).count();
    if digits < 3 || text.len() > 60 || text.parse::<f64>().is_ok() {
        return None;
    }
    if let Some(spaced) = spaced_out(text) {
        return Some(spaced);
    }
    if let (Some(month), Some(day), Some(rest)) = (text.get(2..5), text.get(..2), text.get(5..))
        && month_named(month).is_some()
        && rest.starts_with(|letter: char| letter.is_ascii_digit())
    {
        let (year, clock) = rest.split_once([':', ' ']).unwrap_or((rest, ""));
        return Some(format!("{day} {month} {year} {clock}"));
    }
    let is_filler = |word: &str| FILLERS.iter().any(|filler| filler.eq_ignore_ascii_case(word.trim_end_matches('.')));
    let words: Vec<_> = text.split_whitespace().filter(|word| !is_filler(word)).collect();
    let as_clock = |at: usize| {
        let (word, (before, after)) = (words[at].trim_end_matches([',', 'h']), (&words[..at], &words[at + 1..]));
        // What follows the clock is AM, PM or a zone, and then the date if none came before.
        let suffix = if at > 0 { after.len() } else { after.iter().take_while(|word| is_suffix(word)).count() };
        let date = [before, &after[suffix..]].concat().join(" ");
        let (hours, rest) = word.split_once(if date.is_empty() { &[':', 'h'][..] } else { &[':', 'h', '.'] })?;
        let rest = if word.contains(':') { rest.to_owned() } else { rest.replacen('.', ":", 1) };
        (hours.parse::<u8>().is_ok() && (date.is_empty() || is_bare_date(&date)))
            .then(|| format!("{date} {hours}:{rest} {}", after[..suffix].concat()))
    };
    (0..words.len()).rev().find_map(as_clock).or_else(|| Some(words.join(" ")))
}

fn is_suffix(word: &str) -> bool {
    !word.contains(|letter: char| letter.is_ascii_digit()) && month_named(word).is_none()
}
