//! The few shapes of markup that the report is made of. Whatever they are given is text, and stays so.

use crate::words;

/// A name is cut to this many letters.
pub const LONGEST_NAME: usize = 31;
const LONGEST_PARAGRAPH: usize = 420;

/// At most `most` letters of some text, escaped. What could move or reorder the text around it is replaced.
pub fn text(text: &str, most: usize) -> String {
    let is_cut = text.chars().nth(most).is_some();
    let mut escaped = String::new();
    for letter in text.chars().take(most - usize::from(is_cut)) {
        match letter {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => escaped.push('\u{fffd}'),
            _ if letter.is_control() => escaped.push(' '),
            _ => escaped.push(letter),
        }
    }
    escaped + if is_cut { "…" } else { "" }
}

pub fn paragraph(class: &str, words: &str) -> String {
    format!("<p class=\"{class}\">{}</p>\n", text(words, LONGEST_PARAGRAPH))
}

/// A name goes in the first column, where it can break across lines.
pub fn table<const N: usize>(headings: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let row = |tag: &str, cells: [&str; N]| {
        format!("<tr>{}</tr>\n", cells.map(|cell| format!("<{tag}>{}</{tag}>", text(cell, 110))).concat())
    };
    let rows: String = rows.map(|cells| row("td", cells.each_ref().map(String::as_str))).collect();
    if rows.is_empty() {
        paragraph("note", "None.")
    } else {
        format!("<table>\n{}{rows}</table>\n", row("th", headings))
    }
}

/// Says how many of something a table left out, if it did.
pub fn left_out(count: usize, noun: &str) -> String {
    if count == 0 {
        String::new()
    } else {
        paragraph("note", &format!("And {}.", words::count(count, &format!("more {noun}"))))
    }
}

/// How many letters some markup shows.
pub fn letters(markup: &str) -> usize {
    markup.split('<').map(|piece| piece.split_once('>').map_or(0, |(_, shown)| shown.chars().count())).sum()
}

/// `body` is markup.
pub fn section(heading: &str, body: &str) -> String {
    format!("<section>\n<h2>{}</h2>\n{body}</section>\n", text(heading, 80))
}
