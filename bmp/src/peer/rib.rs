//! The tables that a router can report.

/// Which of a router's tables a route is from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Rib {
    /// As received from the peer.
    AdjRibInPre,
    /// As received, after inbound policy.
    AdjRibInPost,
    /// To be sent to the peer, before outbound policy.
    AdjRibOutPre,
    /// As sent to the peer.
    AdjRibOutPost,
    /// As selected by the router.
    LocRib,
}

impl Rib {
    /// Its name, such as `adj_rib_in_pre`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::AdjRibInPre => "adj_rib_in_pre",
            Self::AdjRibInPost => "adj_rib_in_post",
            Self::AdjRibOutPre => "adj_rib_out_pre",
            Self::AdjRibOutPost => "adj_rib_out_post",
            Self::LocRib => "loc_rib",
        }
    }
}
