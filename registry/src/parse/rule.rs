//! Rules and traced requirements as they are written. The comments here are also the JSON Schema's descriptions.

use serde::Deserialize;

use super::expression::Expression;

file_types! {
    /// A sentence with a BCP 14 keyword, known by its fingerprint. It has `rules` or `none`.
    #[derive(Eq)]
    #[non_exhaustive]
    pub struct Requirement {
        /// The section that it is in, such as `§4.2`.
        pub section: String,
        /// Eight hex digits that identify its words, and 32 that find it again when it is reworded.
        pub fingerprint: String,
        /// The rules that account for it.
        #[serde(default)]
        pub rules: Vec<String>,
        /// Why no rule can.
        pub none: Option<String>,
    }

    /// A requirement of a specification.
    #[derive(Eq)]
    #[non_exhaustive]
    pub struct Rule {
        /// How bad it is to break it.
        pub level: Level,
        /// Who must keep it.
        pub side: Side,
        /// Where it is stated. Without this, it holds only where a revision lists it under `sections`.
        pub spec: Option<String>,
        /// The requirement.
        pub text: String,
        /// Why no test can see it.
        pub unobservable: Option<String>,
        /// Only a test that is the router's BGP peer can see it.
        #[serde(default)]
        pub needs_bgp: bool,
        /// The message type, TLV or layout that `check` applies it to.
        #[serde(rename = "in")]
        pub subject: Option<String>,
        /// It holds only where this is so.
        pub when: Option<Expression>,
        /// What must be so.
        pub require: Option<Expression>,
        /// What must not be so.
        pub forbid: Option<Expression>,
    }

    /// How bad it is to break a rule.
    #[derive(Copy, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
    pub enum Level {
        /// A MUST, or a layout.
        Error,
        /// A SHOULD, or something legal that is probably false.
        Warning,
        /// Worth knowing.
        Note,
    }

    /// An end of a BMP session.
    #[derive(Copy, Eq)]
    pub enum Side {
        /// The router.
        Exporter,
        /// The collector.
        Station,
    }
}

impl Rule {
    /// The conditions that it has, each with its key.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = (&'static str, &Expression)> {
        let all = [("when", &self.when), ("require", &self.require), ("forbid", &self.forbid)];
        all.into_iter().filter_map(|(key, expression)| Some((key, expression.as_ref()?)))
    }
}
