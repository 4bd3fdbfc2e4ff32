//! The third step: the analysis that lets generators trust a registry.

mod effects;
mod files;
mod nesting;
mod numbers;
mod paths;
mod revisions;
mod roles;
mod rules;
mod stability;
mod tlvs;

pub(crate) use effects::keys_without_effect;
pub(crate) use files::{file, parentage};
pub(crate) use revisions::registry;
pub(crate) use rules::declared_rules;
