//! What is done with a network beyond naming a source.

mod fitting;
mod hiding;
mod levels;
mod mystery;

pub use levels::Level;
pub use mystery::Mystery;
