//! What the weighed spills say: in words, of places that no sensor read, and of where to sample.

pub mod forecast;
pub mod review;
pub mod sampling;
pub mod twins;
