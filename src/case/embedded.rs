//! The case as a report carries it: its JSON, in a script element that nothing runs.

use super::Case;
use crate::error::{Result, refuse};

const ID: &str = "headwater-case";

impl Case {
    /// The element. No name can end it early, since it holds no `<`.
    pub(crate) fn to_element(&self) -> String {
        format!(r#"<script type="application/json" id="{ID}">{}</script>"#, self.to_json().replace('<', r"\u003c"))
    }

    /// Reads a case file or a report, with the warnings of [`Case::from_json_with_warnings`].
    pub fn from_file(text: &str) -> Result<(Self, Vec<String>)> {
        if !text.trim_start_matches('\u{feff}').trim_start().starts_with('<') {
            return Self::from_json_with_warnings(text);
        }
        // A browser or an editor that saves the page again may write the tag in its own way.
        let is_script = |tag: &str| tag.get(..6).is_some_and(|name| name.eq_ignore_ascii_case("script"));
        let mut elements = text.split('<').map(|piece| piece.split_once('>').unwrap_or_default());
        let Some((_, json)) = elements.find(|&(tag, _)| is_script(tag) && tag.contains(ID)) else {
            refuse!(
                "This page carries no case. If it is a Headwater report, it was cut short or a mail filter removed its \
                 data: ask for it again in a zip archive, or for the case file."
            );
        };
        match Self::from_json_with_warnings(json) {
            Err(crate::error::Error::Line { .. }) => refuse!("The case in this report is cut short or altered."),
            read => read,
        }
    }
}
