//! What all text files need.

/// The lines of a file, numbered from 1, whichever of LF, CRLF and CR ends them.
pub fn numbered_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r')))
}
