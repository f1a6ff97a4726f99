//! What every method answers with. Nodes and sensors appear as their positions in the case.

mod explanation;
mod outlook;
mod posterior;
mod review;
mod table;
mod timeline;
mod verdict;

pub use explanation::{Disbelief, Explanation, Source};
pub use outlook::{Outlook, Suggestion};
pub(crate) use posterior::Beliefs;
pub use posterior::{Group, Posterior};
pub use review::Review;
pub(crate) use timeline::TimelineBuilder;
pub use timeline::{CellPosterior, Timeline};
pub use verdict::{Finding, Verdict};
