//! What the weighed spills say: in words, and of places that no sensor read.

pub mod forecast;
pub mod review;
pub mod twins;
