//! What the user has said of their readings files. The case keeps it, so that the next export needs no questions.

use serde::{Deserialize, Serialize};

/// The answers given so far. The sites hold for any file, and the rest for one with the same headings.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Remembered {
    /// Names that are not node IDs.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sites: Vec<SiteMatch>,
    /// Those of the last file that needed answers.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub headings: Vec<String>,
    /// The answers for that file: each one's name among the options of a readings file, and its text.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub answers: Vec<[String; 2]>,
}

/// A site's name in a readings file, and the node that it stands at.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct SiteMatch {
    /// As it is written in the file.
    pub site: String,
    /// A node's ID. Without one, the site is left out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub node: Option<String>,
}
