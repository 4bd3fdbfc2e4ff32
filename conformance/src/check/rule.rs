//! The rules that `check` applies. Their levels, sections and wording are the registry's.

macro_rules! rules {
    ($($name:ident = $id:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(super) enum Rule { $($name),* }

        impl Rule {
            pub(super) const ALL: &[Self] = &[$(Self::$name),*];

            pub(super) const fn id(self) -> &'static str {
                match self { $(Self::$name => $id),* }
            }
        }
    };
}

rules! {
    HeaderVersion = "header.version",
    HeaderLength = "header.length",
    HeaderUnknownType = "header.unknown-type",
    MessageLayout = "message.layout",
    MessageTrailingBytes = "message.trailing-bytes",
    MessageTwoPdus = "message.two-pdus",
    SessionInitiationFirst = "session.initiation-first",
    SessionNoInitiation = "session.no-initiation",
    SessionAfterTermination = "session.after-termination",
    SessionOneVersion = "session.one-version",
    SessionRevision = "session.revision",
    CaptureMidSession = "capture.mid-session",
    CaptureGap = "capture.gap",
    CaptureCutShort = "capture.cut-short",
    PeerReservedFlags = "peer.reserved-flags",
    PeerDistinguisher = "peer.distinguisher",
    PeerZeroDistinguisher = "peer.zero-distinguisher",
    PeerAddressPadding = "peer.address-padding",
    PeerAddressFamily = "peer.address-family",
    PeerTimestampUptime = "peer.timestamp-uptime",
    PeerMicroseconds = "peer.microseconds",
    PeerTimestampMissing = "peer.timestamp-missing",
    PeerTimestampDeprecated = "peer.timestamp-deprecated",
    PeerOFlag = "peer.o-flag",
    PeerIdentity = "peer.identity",
    PeerUpFirst = "peer.up-first",
    PeerUpType = "peer.up-type",
    PeerAfterDown = "peer.after-down",
    PeerNotUp = "peer.not-up",
    PeerUpRepeated = "peer.up-repeated",
    PeerEndOfRib = "peer.end-of-rib",
    PeerEndOfRibUnseen = "peer.end-of-rib-unseen",
    PeerOnlyWithdrawals = "peer.only-withdrawals",
    PeerWithdrawalView = "peer.withdrawal-view",
    PeerFamily = "peer.family",
    PeerUpCapability = "peer-up.capability",
    PeerUpCapabilityValue = "peer-up.capability-value",
    PeerUpOpen = "peer-up.open",
    PeerUpSwappedOpens = "peer-up.swapped-opens",
    PeerUpEndpoints = "peer-up.endpoints",
    PeerUpSwappedPort = "peer-up.swapped-port",
    PeerUpSelfPorts = "peer-up.self-ports",
    LocRibLocalRoutes = "loc-rib.local-routes",
    LocRibAddress = "loc-rib.address",
    LocRibIdentity = "loc-rib.identity",
    LocRibEndpoints = "loc-rib.endpoints",
    LocRibFourOctetAs = "loc-rib.four-octet-as",
    LocRibOpenRepeated = "loc-rib.open-repeated",
    LocRibOpenIdentity = "loc-rib.open-identity",
    LocRibFamily = "loc-rib.family",
    LocRibGlobalName = "loc-rib.global-name",
    LocRibNames = "loc-rib.names",
    LocRibFilteredFlag = "loc-rib.filtered-flag",
    LocRibDownReason = "loc-rib.down-reason",
    LocRibDownName = "loc-rib.down-name",
    LocRibMirroring = "loc-rib.mirroring",
    UpdateLayout = "update.layout",
    UpdateAttribute = "update.attribute",
    UpdateAttributeFlags = "update.attribute-flags",
    UpdateAttributeRepeated = "update.attribute-repeated",
    UpdateAttributeMissing = "update.attribute-missing",
    UpdateNextHop = "update.next-hop",
    UpdateExtendedNextHop = "update.extended-next-hop",
    UpdateReserved = "update.reserved",
    UpdateNlri = "update.nlri",
    UpdateUnknownFamily = "update.unknown-family",
    UpdatePathIds = "update.path-ids",
    UpdateAsWidth = "update.as-width",
    UpdateAs4Attributes = "update.as4-attributes",
    UpdateAggregatorWidth = "update.aggregator-width",
    UpdateTooLong = "update.too-long",
    UpdateLabels = "update.labels",
    UpdateWithdrawnLabels = "update.withdrawn-labels",
    UpdateOwnAs = "update.own-as",
    TlvFraming = "tlv.framing",
    TlvLength = "tlv.length",
    TlvValue = "tlv.value",
    TlvText = "tlv.text",
    TlvMissing = "tlv.missing",
    TlvRepeated = "tlv.repeated",
    TlvIndex = "tlv.index",
    TlvPen = "tlv.pen",
    TlvOrder = "tlv.order",
    TlvIndexOrder = "tlv.index-order",
    TlvUnknown = "tlv.unknown",
    TlvOldNumber = "tlv.old-number",
    TlvOtherReading = "tlv.other-reading",
    CodeReserved = "code.reserved",
    CodeUnassigned = "code.unassigned",
    IndexRange = "index.range",
    IndexUndefinedGroup = "index.undefined-group",
    IndexSections = "index.sections",
    GroupId = "group.id",
    GroupIdInValue = "group.id-in-value",
    GroupDuplicate = "group.duplicate",
    GroupSize = "group.size",
    GroupMember = "group.member",
    GroupOrder = "group.order",
    GroupPosition = "group.position",
    StatelessPosition = "stateless.position",
    StatelessFlagValue = "stateless.flag-value",
    TimestampZero = "timestamp.zero",
    SequencePosition = "sequence.position",
    SequenceOtherCount = "sequence.other-count",
    SequenceOverflow = "exporter.sequence-overflow",
    FlagsXClear = "flags.x-clear",
    FlagsTlvMissing = "flags.tlv-missing",
    FlagsDisagree = "flags.disagree",
    FlagsXInTlv = "flags.x-in-tlv",
    StatsCount = "stats.count",
    StatsEmpty = "stats.empty",
    StatsOFlag = "stats.o-flag",
    StatsLocRib = "stats.loc-rib",
    StatsFamily = "stats.family",
    MirrorPduLast = "mirror.pdu-last",
    MirrorErroredPdu = "mirror.errored-pdu",
    MirrorEmpty = "mirror.empty",
}

const WORDS: usize = Rule::ALL.len().div_ceil(64);

/// A set of rules, with one bit for each.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rules([u64; WORDS]);

impl Rules {
    #[inline]
    pub(super) const fn of(mut rules: &[Rule]) -> Self {
        let mut words = [0; WORDS];
        while let [first, rest @ ..] = rules {
            words[*first as usize / 64] |= 1 << (*first as usize % 64);
            rules = rest;
        }
        Self(words)
    }

    #[inline]
    pub(super) fn add(&mut self, rules: Self) {
        self.0 = std::array::from_fn(|word| self.0[word] | rules.0[word]);
    }

    #[inline]
    pub(super) fn insert(&mut self, rule: Rule) {
        self.0[rule as usize / 64] |= 1 << (rule as usize % 64);
    }

    #[inline]
    pub(super) fn contains(self, rule: Rule) -> bool {
        self.0[rule as usize / 64] & 1 << (rule as usize % 64) != 0
    }

    pub(super) fn iter(self) -> impl Iterator<Item = Rule> {
        Rule::ALL.iter().copied().filter(move |&rule| self.contains(rule))
    }
}

impl FromIterator<Rule> for Rules {
    fn from_iter<I: IntoIterator<Item = Rule>>(rules: I) -> Self {
        Self::of(&Vec::from_iter(rules))
    }
}

#[cfg(test)]
mod tests {
    use bmp_registry::{Registry, Side};

    use super::*;

    #[test]
    fn these_are_the_rules_that_show_in_a_feed() {
        let registry = Registry::built_in().unwrap();
        let shows_in_feed = |rule: &bmp_registry::Rule| {
            rule.side == Side::Exporter && rule.unobservable.is_none() && !rule.needs_bgp && rule.subject.is_none()
        };
        let mut in_registry: Vec<&str> =
            registry.rules.iter().filter(|(_, rule)| shows_in_feed(rule)).map(|(id, _)| id.as_str()).collect();
        let mut in_check: Vec<&str> = Rule::ALL.iter().map(|rule| rule.id()).collect();
        in_registry.sort();
        in_check.sort();
        assert_eq!(in_check, in_registry);
    }
}
