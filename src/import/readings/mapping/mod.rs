//! Which column holds what. A mapping is plain data: it is guessed, shown, and may be given instead.

mod flag;
mod guess;
mod profile;
mod roles;
mod settle;

pub use guess::guess;
pub use roles::{ColumnRole, Mapping};
pub use settle::{Setting, quantities, settle};
