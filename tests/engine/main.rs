//! The engine through its public interface, against enumeration, a plain BP and the shared reference results.

#![cfg(not(target_arch = "wasm32"))]

mod bp;
mod cases;
mod clock;
mod drill;
mod exact;
mod explanations;
mod findings;
mod formats;
mod inp;
mod mapping;
mod messages;
mod mystery;
mod oracle;
mod place;
mod plain_bp;
mod readings;
mod released;
mod structure;
