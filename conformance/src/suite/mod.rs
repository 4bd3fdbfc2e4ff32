//! The cases: vectors written from the specifications, and boundary cases generated from the registry.

mod case;
pub(crate) mod compare;
mod file;
mod generated;
mod load;
#[cfg(test)]
mod mutants;
pub(crate) mod own;
mod rebuild;
#[cfg(test)]
mod tests;
mod wire;

pub(crate) use case::{Case, Expected};
pub(crate) use file::VectorFile;
pub(crate) use load::Suite;
