//! Decides whether the station tries another reading when the declared encoding of an UPDATE does not fit.

use super::quirk::Quirk;

/// No specification asks for a second try. A quirk that mistakes the encoding has none, as it would hide the defect.
const WITHOUT_SECOND_TRY: &[Quirk] = &[
    Quirk::TrustsDeclarations,
    Quirk::InitiationForgetsPeers,
    Quirk::LocRibHasAFlag,
    Quirk::FirstParameterOnly,
    Quirk::FirstCapabilityOnly,
    Quirk::AddPathFromSentOpen,
    Quirk::AddPathFromReceivedOpen,
    Quirk::AddPathDirectionIgnored,
    Quirk::AddPathNeedsBothDirections,
    Quirk::AddPathFirstFamilyOnly,
    Quirk::AddPathForAllFamilies,
    Quirk::AddPathKeyedByAfi,
    Quirk::AddPathKeptAfterPeerDown,
    Quirk::LocRibAddPathNeedsDirection,
    Quirk::PeerKeyWithoutAddress,
    Quirk::PeerKeyWithoutDistinguisher,
    Quirk::PeerKeyWithoutType,
    Quirk::PeerKeyShortAddress,
    Quirk::PeerKeyWithPolicyFlag,
    Quirk::PeerDownForgetsAllPeers,
    Quirk::AsWidthFromOpens,
    Quirk::AFlagIgnored,
    Quirk::NoPathIdsInWithdrawals,
    Quirk::NoPathIdsInMultiprotocol,
    Quirk::OneLabelOnly,
    Quirk::CompatibilityReadAsLabels,
    Quirk::FirstStatelessTlvOnly,
    Quirk::NoFallbackToPeerUp,
];

pub(super) fn tries_other_encodings(quirk: Quirk) -> bool {
    !WITHOUT_SECOND_TRY.contains(&quirk)
}
