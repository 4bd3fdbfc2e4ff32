//! Other people's implementations: how each is started and understood.

pub(super) mod file;
mod load;
mod mapping;
mod record;
mod spelling;
pub(super) mod stage;
mod version;

pub(crate) use file::{Offer, Router, SubjectFile};
pub(crate) use load::Subject;
pub(crate) use stage::Stage;
