//! The ways in which the model router can differ from the plainest reading of the RFCs.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Quirk {
    None,

    // These are allowed.
    ZeroTimestamps,
    ClockSlightlyAhead,
    MirrorsNothing,
    MirrorsSample,
    VrfIsLocalInstance,

    // These fail only a `should`.
    OwnPathIds,
    AddsLocalPref,
    CountsAfterPolicy,
    PeerUpDatedAtBoot,

    RejectedShowsAfter,
    RejectedMissingBefore,
    ChangeShowsBefore,
    ChangeMissingAfter,
    RejectionsNotCounted,
    VpnAsWithdrawals,
    VpnLosesRd,
    VpnLosesLabel,
    VrfPeerIsGlobal,
    VrfRoutesAreGlobal,
    DatedAtSessionStart,
    DatedInTheFuture,
    RibOutLacksOwnAs,
    RibOutLacksWithdrawals,
    RibOutLacksOFlag,
    LocRibLacksIpv6,
    MirrorsAltered,
    WrongTableName,
    SequenceGoesOn,
    IndexesFromZero,

    // These are faults of the set-up, or of BGP.
    RefusesTheAs,
    PassesNothingOn,
    EndsTheSession,
}
