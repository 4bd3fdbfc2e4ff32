//! Other people's implementations: how each is started and understood.

pub(super) mod file;
mod load;
mod mapping;
mod ports;
mod record;
mod router;
mod spelling;
pub(super) mod stage;
mod version;

pub(crate) use file::SubjectFile;
pub(crate) use load::Subject;
pub(crate) use router::{Offer, Router, Vrf};
pub(crate) use stage::Stage;
