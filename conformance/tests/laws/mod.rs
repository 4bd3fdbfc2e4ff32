//! What must hold for any input. `properties.rs` tries these quickly, and `fuzz/` at length.

#![allow(dead_code, unused_imports, unreachable_pub, reason = "each fuzz target uses one law")]

mod capture;
mod chunks;
mod clean_session;
mod common;
mod containers;
mod conversion;
mod extensions;
mod files;
mod layouts;
mod round_trip;
mod typed;
pub mod wrapping;
mod yaml;

pub use capture::{Delivery, reassembly_restores_the_stream};
pub use chunks::chunks_make_no_difference;
pub use containers::{
    Captured, Loss, Packaging, a_clean_session_is_read_or_the_container_is_named, what_is_not_read_is_a_warning,
};
pub use conversion::{ROUTE_KEYS, conversion_keeps_the_routes, routes};
pub use extensions::extensions_decode_to_themselves;
pub use files::any_file_is_read_or_refused;
pub use layouts::layouts_agree_with_readers;
pub use round_trip::nothing_is_lost;
pub use typed::{Typed, typed_messages_decode_to_themselves};
pub use yaml::any_yaml_is_read_or_refused;
