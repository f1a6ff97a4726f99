//! What every method answers with. Nodes and sensors appear as their positions in the case.

mod alarm;
mod explanation;
mod outlook;
mod posterior;
mod review;
mod sentence;
mod table;
mod timeline;
mod verdict;

pub use alarm::Alarm;
pub(crate) use alarm::how_to_settle;
pub use explanation::{Disbelief, Explanation, Source};
pub use outlook::{Outlook, Suggestion};
pub(crate) use posterior::Beliefs;
pub use posterior::{Group, Posterior};
pub use review::Review;
pub(crate) use timeline::TimelineBuilder;
pub use timeline::{CellPosterior, Timeline};
pub use verdict::{Finding, Verdict};
