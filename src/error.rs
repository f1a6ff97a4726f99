//! What can be wrong with an input. Every message names the cause and the place.

/// The result of anything that reads a user's input.
pub type Result<T> = std::result::Result<T, Error>;

/// A fault in the input. BP that does not converge is an outcome, not an error.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value that makes no sense, or a request that cannot be met.
    #[error("{0}")]
    Invalid(String),
    /// A fault on one line of a text file.
    #[error("Line {number}: {cause}\n    {text}")]
    Line {
        /// Counted from 1.
        number: usize,
        /// The line, shortened if it is long.
        text: String,
        /// What is wrong with it.
        cause: String,
    },
    /// The input passes one of the [limits](crate::limits). The message says what to change.
    #[error("{0}")]
    TooLarge(String),
    /// A readings file that could be read in more than one way. An option answers the question.
    #[error("{message}")]
    Unsettled {
        /// The option to give.
        question: Question,
        /// Why it is needed.
        message: String,
    },
    /// EPANET stopped before the moment asked for.
    #[error("{message}")]
    Halted {
        /// The last model time that was solved, if any was.
        solved_until_s: Option<f64>,
        /// When it stopped, and what can be done.
        message: String,
    },
    /// A link that does not decode.
    #[error("This link is damaged: {0}. It may have been cut short, so ask for it again, or for the case file.")]
    DamagedLink(&'static str),
    /// A link or file in a format that a later release wrote.
    #[error(
        "This case has format version {0}, from a newer version of Headwater. Update or reload, then open it again."
    )]
    NewerVersion(u64),
}

/// The option of a readings file that would settle how to read it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Question {
    /// [`start`](crate::ReadingsOptions::start)
    Start,
    /// [`threshold`](crate::ReadingsOptions::threshold)
    Threshold,
    /// [`date_order`](crate::ReadingsOptions::date_order)
    DateOrder,
    /// [`decimal_mark`](crate::ReadingsOptions::decimal_mark)
    DecimalMark,
    /// [`mapping`](crate::ReadingsOptions::mapping) or [`columns`](crate::ReadingsOptions::columns)
    Columns,
    /// [`sites`](crate::ReadingsOptions::sites)
    Sites,
    /// [`sheet`](crate::ReadingsOptions::sheet)
    Sheet,
}

impl Question {
    pub(crate) fn ask(self, message: String) -> Error {
        Error::Unsettled { question: self, message }
    }
}

impl Error {
    pub(crate) fn at_line(number: usize, text: &str, cause: impl Into<String>) -> Self {
        let words: Vec<&str> = text.split_whitespace().take(60).collect();
        Self::Line { number, text: shorten(&words.join(" "), 120), cause: cause.into() }
    }
}

/// Returns early with an [`Error::Invalid`] made from a format string.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::error::Error::Invalid(format!($($message)*)))
    };
}
pub(crate) use refuse;

fn shorten(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// A user's text in quotation marks, cut to a length that suits a message.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", shorten(text, 60))
}
