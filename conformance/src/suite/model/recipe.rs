//! A modelled case, before its session is made.

use super::session::Session;

pub(crate) struct Recipe {
    pub(crate) id: String,
    pub(crate) title: String,
    pub(crate) rules: Vec<&'static str>,
    /// The keys that a station must print to be judged on it.
    pub(crate) about: Vec<&'static str>,
    /// Whether it tests the TLVs of routes, and so is left out under a revision in which its routes get none.
    pub(crate) needs_route_tlvs: bool,
    pub(crate) make: Box<dyn Fn() -> Session>,
}

impl Recipe {
    pub(super) fn new(
        id: String,
        title: String,
        rules: &[&'static str],
        about: &[&'static str],
        make: impl Fn() -> Session + 'static,
    ) -> Self {
        Self { id, title, rules: rules.to_vec(), about: about.to_vec(), needs_route_tlvs: false, make: Box::new(make) }
    }
}
