//! What one cell of a table can be: a number, a time, or a reading.

pub mod calendar;
pub mod count;
pub mod date;
pub mod number;
mod spelling;
pub mod unit;
pub mod written;
