//! Other people's implementations: how each is started and understood.

pub(super) mod deployment;
pub(super) mod file;
mod load;
mod mapping;
mod mistakes;
mod ports;
mod record;
mod router;
mod spelling;
mod version;

pub(crate) use deployment::Deployment;
pub(crate) use file::SubjectFile;
pub(crate) use load::Subject;
pub(crate) use router::{Offer, Router, Vrf};
