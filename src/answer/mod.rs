//! What every method answers with. Nodes and sensors appear as their positions in the case.

mod alarm;
mod beliefs;
mod explanation;
mod inference;
mod judging;
mod outlook;
mod posterior;
mod review;
mod sentence;
mod table;
mod timeline;
mod verdict;

pub use alarm::Alarm;
pub(crate) use alarm::how_to_settle;
pub(crate) use beliefs::Beliefs;
pub use explanation::{Disbelief, Explanation, Source};
pub(crate) use inference::Inference;
pub use outlook::{Outlook, Suggestion};
pub use posterior::{Group, Posterior};
pub use review::Review;
pub(crate) use timeline::TimelineBuilder;
pub use timeline::{CellPosterior, Timeline};
pub use verdict::{Finding, Verdict};
