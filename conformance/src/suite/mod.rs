//! The cases, and whether an answer fits one.
//!
//! They are written from the specifications, generated from the registry, or made from a model of a session.

mod assembly;
mod batch;
mod builder;
mod case;
mod catalog_revision;
pub(crate) mod compare;
mod demand;
pub(crate) mod expected;
mod file;
mod follow;
mod generated;
mod load;
mod model;
mod modelled;
#[cfg(test)]
mod mutants;
mod not_applicable;
mod notation;
pub(crate) mod own;
mod parts;
mod programmatic;
mod provisional;
mod scope;
mod selection;
#[cfg(test)]
mod stations;
#[cfg(test)]
mod strength;
#[cfg(test)]
mod tests;
mod token;
mod turn;
mod validate;
mod wire;

pub(crate) use case::Case;
pub(crate) use demand::{Demand, Level};
pub(crate) use file::VectorFile;
pub(crate) use load::Suite;
pub(crate) use model::{Draw, Session, shrink};
pub(crate) use modelled::DEFAULT_SEED;
pub(crate) use not_applicable::NotApplicable;
pub(crate) use programmatic::CONTROL_ID;
pub(crate) use turn::Turn;
