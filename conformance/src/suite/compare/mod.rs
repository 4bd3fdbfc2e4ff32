//! Whether the events that a subject gave are those that a case expects.

mod difference;
mod exact;
mod held;
mod matching;
mod rib;
mod standard;
mod support;
mod table;
mod values;
mod verdict;
mod wording;

pub(crate) use difference::{Comparison, Difference};
pub(crate) use exact::exact_difference;
pub(crate) use held::{Held, Tables};
pub(crate) use standard::{EVENTS, Standard};
pub(crate) use values::{ROUTE_IDENTITY, is_same_value};
pub(crate) use wording::shorten;
