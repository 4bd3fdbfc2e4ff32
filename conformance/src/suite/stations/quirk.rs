//! The ways in which the station can differ from the plain one. "Draft" is draft-ietf-grow-bmp-tlv-20.

macro_rules! quirks {
    (wrong { $($(#[$wrong_doc:meta])* $wrong:ident,)* } right { $($(#[$right_doc:meta])* $right:ident,)* }) => {
        /// One difference from the plain station.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) enum Quirk {
            $($(#[$wrong_doc])* $wrong,)*
            $($(#[$right_doc])* $right,)*
        }

        /// Defects. Each misreports some valid session, or breaks a MUST for stations.
        pub(crate) const WRONG: &[Quirk] = &[$(Quirk::$wrong),*];

        /// Choices that the specifications leave open.
        pub(crate) const RIGHT: &[Quirk] = &[$(Quirk::$right),*];
    };
}

quirks! {
    wrong {
        // The session
        /// Prints only its first two events, though a session lasts until TCP closes (RFC 7854 §3.3).
        FirstTwoEvents,
        /// Loses framing if a common header straddles two 1,024-byte reads, as TCP allows (RFC 7854 §3.2).
        SplitHeaderLosesFraming,
        /// Uses two of the four bytes of Message Length (RFC 7854 §4.1).
        MessageLength16Bits,
        /// Ends the session at an unknown message type, which must be ignored (RFC 7854 §4.1).
        UnknownMessageEndsSession,
        /// Refuses a BGP message over 4,096 bytes, though extended ones reach 65,535 (RFC 8654 §4).
        ExtendedMessagesRefused,
        /// Expects a per-peer header in a Termination, which has only TLVs (RFC 7854 §4.5).
        TerminationHasPeerHeader,
        /// Forgets every peer's capabilities at an Initiation, which may come at any time (RFC 7854 §4.3).
        InitiationForgetsPeers,
        /// Drops a Route Mirroring with no BGP message, such as Messages Lost (RFC 7854 §4.7).
        MirrorNeedsBgpMessage,

        // The per-peer header
        /// Skips the messages of peers with the V flag (RFC 7854 §4.2).
        Ipv6PeersSkipped,
        /// Refuses peer type 2, the Local Instance Peer (RFC 7854 §4.2).
        LocalInstanceRefused,
        /// Refuses reserved peer flags, whose values must be ignored (RFC 7854 §4.2).
        ReservedFlagsRefused,
        /// Refuses a zero timestamp, which only says that the time is unavailable (RFC 7854 §4.2).
        ZeroTimestampRefused,
        /// Takes a Loc-RIB's F flag for the V flag (RFC 9069 §4.2).
        FilteredFlagReadAsIpv6,
        /// Takes a Loc-RIB's reserved bit 2 for the A flag, though it must be ignored (RFC 9069 §4.2).
        LocRibHasAFlag,
        /// Files a Loc-RIB as an Adj-RIB-In (RFC 9069 §4.1).
        LocRibAsAdjRibIn,
        /// Files all of the Adj-RIB-Out as post-policy, whatever the L flag says (RFC 8671 §5.2).
        AdjRibOutAlwaysPostPolicy,
        /// Tests L before O, so the post-policy Adj-RIB-Out becomes the Adj-RIB-In (RFC 8671 §4).
        PostPolicyHidesAdjRibOut,
        /// Files routes in the view of the peer's first Peer Up, not that of their own flags (RFC 7854 §5).
        ViewFromFirstPeerUp,
        /// Files post-policy withdrawals as pre-policy (RFC 7854 §5).
        WithdrawalsAlwaysPrePolicy,
        /// Reads the distinguisher only for RD Instance Peers, though other types have one (RFC 7854 §4.2).
        DistinguisherOnlyForRdInstance,
        /// Lays out every distinguisher as type 0 (RFC 4364 §4.2).
        DistinguisherAlwaysType0,
        /// Keeps 16 bits of the Peer AS (RFC 7854 §4.2).
        PeerAs16Bits,
        /// Reads the Peer AS as signed (RFC 7854 §4.2).
        PeerAsSigned,
        /// Reads the header's seconds as signed, so that 2038 is followed by 1901 (RFC 7854 §4.2).
        PeerSecondsSigned,
        /// Takes the header's microseconds for nanoseconds (RFC 7854 §4.2).
        MicrosecondsAsNanoseconds,

        // Peer Up and Peer Down
        /// Reads TCP ports as signed (RFC 7854 §4.10).
        PortsSigned,
        /// Reads the Local Address as IPv4 in spite of the V flag (RFC 7854 §4.10).
        LocalAddressAlwaysIpv4,
        /// Refuses an OPEN in the extended format, which must be accepted (RFC 9072 §2).
        ExtendedOpenRefused,
        /// Reads only the first Capabilities parameter, though there may be several (RFC 5492 §4).
        FirstParameterOnly,
        /// Reads only the first capability of each parameter (RFC 5492 §4).
        FirstCapabilityOnly,
        /// Refuses an OPEN with an unknown capability, which must be ignored (RFC 5492 §3).
        UnknownCapabilityRefused,
        /// Refuses a Peer Down whose Cease subcode is past 8, though it may hold any NOTIFICATION (RFC 7854 §4.9).
        CeaseSubcodesPast8Refused,
        /// Refuses a NOTIFICATION that has data after its subcode (RFC 4271 §4.5).
        NotificationDataRefused,
        /// Reports the first of the FSM event's two bytes (RFC 7854 §4.9).
        FsmEventOneByte,
        /// Refuses reason 6, which every Loc-RIB's Peer Down has (RFC 9069 §5.3).
        Reason6Refused,
        /// Reads a Peer Down's TLVs without skipping the NOTIFICATION (draft §5.3).
        NotificationNotSkipped,
        /// Reads a Peer Down's TLVs without skipping the FSM event (draft §5.3).
        FsmEventNotSkipped,

        // What is remembered about peers
        /// Expects path IDs if the router offered them, whatever the peer said (RFC 7911 §5).
        AddPathFromSentOpen,
        /// Expects path IDs if the peer offered them, whatever the router said (RFC 7911 §5).
        AddPathFromReceivedOpen,
        /// Expects path IDs if both OPENs list the family, even when neither side will send them (RFC 7911 §5).
        AddPathDirectionIgnored,
        /// Expects path IDs only if both sides both send and receive (RFC 7911 §5).
        AddPathNeedsBothDirections,
        /// Reads only the first family of an ADD-PATH capability (RFC 7911 §4).
        AddPathFirstFamilyOnly,
        /// Expects path IDs in every family once one has them (RFC 7911 §5).
        AddPathForAllFamilies,
        /// Keys ADD-PATH by AFI, though it is agreed for each AFI and SAFI (RFC 7911 §5).
        AddPathKeyedByAfi,
        /// Keeps a peer's old capabilities after its Peer Down, in place of the next Peer Up's (RFC 7854 §4.10).
        AddPathKeptAfterPeerDown,
        /// Negotiates a Loc-RIB's ADD-PATH directions, though the capability's presence is enough (RFC 9069 §5.2).
        LocRibAddPathNeedsDirection,
        /// Shares capabilities among peers that differ only in address (RFC 7854 §4.2).
        PeerKeyWithoutAddress,
        /// Shares capabilities among peers that differ only in distinguisher (RFC 7854 §4.2).
        PeerKeyWithoutDistinguisher,
        /// Shares capabilities among peers that differ only in type (RFC 7854 §4.2).
        PeerKeyWithoutType,
        /// Shares capabilities among IPv6 peers whose addresses end in the same four bytes (RFC 7854 §4.2).
        PeerKeyShortAddress,
        /// Applies a Peer Up's capabilities only to messages with the same L flag (RFC 7854 §5).
        PeerKeyWithPolicyFlag,
        /// Forgets every peer's capabilities at one Peer Down (RFC 7854 §4.9).
        PeerDownForgetsAllPeers,
        /// Takes the width of AS numbers from the OPENs, though the router may reformat paths (RFC 7854 §4.2).
        AsWidthFromOpens,
        /// Reads 4-byte AS numbers in spite of the A flag (RFC 7854 §4.2).
        AFlagIgnored,

        // The table
        /// Reports a route's withdrawal before the announcement that it follows (RFC 7854 §5).
        AnnounceThenWithdrawReversed,
        /// Drops the announcement of a route that it has, even with new attributes (RFC 7854 §5).
        ReplacementIgnored,
        /// Reports only changes, but keeps the routes that a Peer Down withdraws (RFC 7854 §4.9).
        RoutesKeptAfterPeerDown,
        /// Reports only changes, but keeps one table for all of a peer's views (RFC 7854 §5).
        RouteKeyWithoutView,
        /// Reports only changes, but takes paths that differ only in path ID for one (RFC 7911 §2).
        RouteKeyWithoutPathId,
        /// Reports only changes, but takes VPN routes that differ only in distinguisher for one (RFC 4364 §4.1).
        RouteKeyWithoutDistinguisher,
        /// Withdraws the routes of Loc-RIBs with other distinguishers at one's Peer Down (RFC 9069 §6.1.1).
        LocRibsMerged,

        // UPDATEs and their NLRIs
        /// Keeps 16 NLRIs of an UPDATE, which may have as many as fit (RFC 4271 §4.3).
        Keeps16Nlris,
        /// Keeps 255 NLRIs of an UPDATE (RFC 4271 §4.3).
        Keeps255Nlris,
        /// Keeps 1,024 NLRIs of an UPDATE (RFC 4271 §4.3).
        Keeps1024Nlris,
        /// Loses the Withdrawn Routes of an UPDATE that also announces (RFC 4271 §4.3).
        WithdrawalsLostBesideNlri,
        /// Loses the NLRI field of an UPDATE that also has MP_REACH_NLRI (RFC 4760 §3).
        NlriLostBesideMpReach,
        /// Takes any UPDATE with only MP_UNREACH_NLRI for End-of-RIB, which must be empty (RFC 4724 §2).
        MpWithdrawalAsEndOfRib,
        /// Reports every End-of-RIB as that of IPv4 unicast (RFC 4724 §2).
        EndOfRibAlwaysIpv4,
        /// Reports multicast routes as unicast (RFC 4760 §6).
        MulticastAsUnicast,
        /// Loses the prefix of length 0, which matches every address (RFC 4271 §4.3).
        DefaultRouteLost,
        /// Refuses a prefix as long as its address (RFC 4271 §4.3).
        HostRoutesRefused,
        /// Keeps the bits after a prefix's length, whose value is irrelevant (RFC 4271 §4.3).
        TrailingBitsKept,
        /// Keeps only the first 64 bits of an IPv6 prefix's address (RFC 4760 §5).
        Ipv6Prefixes64Bits,
        /// Reads one byte of a flow specification's length, which takes two from 240 up (RFC 8955 §4.1).
        FlowspecLengthOneByte,
        /// Expects no path IDs in withdrawals (RFC 7911 §3).
        NoPathIdsInWithdrawals,
        /// Expects no path IDs in the multiprotocol attributes (RFC 7911 §3).
        NoPathIdsInMultiprotocol,
        /// Takes path ID 0 for the lack of one (RFC 7911 §3).
        PathIdZeroLeftOut,
        /// Keeps 16 bits of a path ID (RFC 7911 §3).
        PathId16Bits,
        /// Reads a path ID as signed (RFC 7911 §3).
        PathIdSigned,
        /// Reads one label where a stack was agreed (RFC 8277 §2.3).
        OneLabelOnly,
        /// Keeps 16 of a label's 20 bits (RFC 8277 §2.2).
        Labels16Bits,
        /// Reads a withdrawal's Compatibility field as a stack unless it is 0x800000 (RFC 8277 §2.4).
        CompatibilityReadAsLabels,
        /// Reports the peer's distinguisher in place of the route's (RFC 4364 §4.1).
        PeerDistinguisherOverwritesRoute,
        /// Reports a zero distinguisher for withdrawn VPN routes (RFC 4364 §4.3.4).
        VpnWithdrawalLosesDistinguisher,

        // Path attributes
        /// Reads one byte of an attribute's length in spite of the Extended Length bit (RFC 4271 §4.3).
        ExtendedLengthIgnored,
        /// Stops reading attributes at an unknown one, which should be passed over (RFC 4271 §5).
        UnknownAttributeEndsList,
        /// Gives a route with no MED that of the route before (RFC 4271 §5.1.4).
        MedCarriedOver,
        /// Keeps 8 AS numbers of a path (RFC 4271 §4.3).
        Keeps8AsHops,
        /// Keeps only the first segment of a path (RFC 4271 §4.3).
        FirstSegmentOnly,
        /// Reads a segment's count as signed, though it may reach 255 (RFC 4271 §4.3).
        SegmentCountSigned,
        /// Reports an AS_SET as a sequence (RFC 4271 §4.3).
        AsSetAsSequence,
        /// Leaves out confederation segments (RFC 6793 §3).
        ConfederationSegmentsLost,
        /// Collapses a prepended AS into one (RFC 4271 §5.1.2).
        PrependsCollapsed,
        /// Reads a path's AS numbers as signed (RFC 6793 §3).
        AsPathSigned,
        /// Drops routes with an empty AS_PATH, as those from within the AS have (RFC 4271 §5.1.2).
        EmptyAsPathRefused,
        /// Reads MED as signed (RFC 4271 §4.3).
        MedSigned,
        /// Keeps 16 bits of LOCAL_PREF (RFC 4271 §4.3).
        LocalPref16Bits,
        /// Keeps 16 bits of the aggregator's AS (RFC 6793 §3).
        AggregatorAs16Bits,
        /// Keeps 32 communities of a list that has no limit (RFC 7606 §7.8).
        Keeps32Communities,
        /// Reads the parts of a large community as signed.
        LargeCommunitiesSigned,
        /// Loses an IPv4-mapped next hop, and reports `::` (RFC 4659 §3.2.1.2).
        MappedNextHopLost,
        /// Reports the link-local next hop in place of the global one before it (RFC 8950 §3).
        LinkLocalNextHop,
        /// Reads four bytes of an IPv4 route's IPv6 next hop (RFC 8950 §3).
        NextHopSizedByFamily,
        /// Reads a VPN next hop without skipping its distinguisher (RFC 4364 §4.3.2).
        VpnNextHopNotSkipped,
        /// Gives NEXT_HOP to the routes of MP_REACH_NLRI, which have their own (RFC 4760 §3).
        NextHopAttributeWins,

        // Statistics
        /// Refuses the rest of a report at an 11-byte gauge for one family (RFC 7854 §4.8).
        FamilyGaugesRefused,
        /// Refuses the rest of a report at an unknown statistic, which must be ignored (RFC 7854 §4.8).
        UnknownStatEndsReport,
        /// Keeps one statistic of each type, though each family has its own (RFC 7854 §4.8).
        OneStatPerType,
        /// Keeps 8 bits of the Stats Count, and reads that many (RFC 7854 §4.8).
        StatsCount8Bits,
        /// Reads 32-bit counters as signed (RFC 7854 §4.8).
        CountersSigned,
        /// Keeps 32 bits of a 64-bit gauge (RFC 7854 §4.8).
        Gauges32Bits,
        /// Rounds gauges through a double, which holds 53 of their 64 bits (RFC 7854 §4.8).
        GaugesAsDoubles,
        /// Takes an enterprise statistic for the registered one of the same number (draft §4.2).
        EnterpriseStatAsRegistered,

        // TLVs
        /// Ends the session at an empty sysName, which is the value when no name is known (RFC 7854 §4.4).
        EmptySysNameEndsSession,
        /// Lets a second String overwrite the first (RFC 7854 §4.3).
        LastStringWins,
        /// Sorts Strings, whose order must be preserved (RFC 7854 §4.4).
        StringsSorted,
        /// Sorts Admin Labels, whose order must be preserved (RFC 8671 §6.3.1).
        AdminLabelsSorted,
        /// Ends text at a NUL, though only the length ends it (RFC 9736 §2).
        TextCutAtNul,
        /// Reads UTF-8 text as Latin-1 (RFC 9736 §2).
        TextAsLatin1,
        /// Refuses a table name of 255 bytes, the longest allowed (RFC 9069 §5.2.1).
        LongestTableNameRefused,
        /// Keeps 8 bits of a TLV's length (RFC 7854 §4.4).
        TlvLength8Bits,
        /// Reads a TLV's length as signed (RFC 7854 §4.4).
        TlvLengthSigned,
        /// Looks a TLV up by the low byte of its type (RFC 7854 §4.4).
        TlvType8Bits,
        /// Ends a version 4 session at an unknown TLV, which must be ignored (draft §6).
        UnknownTlvEndsSession,
        /// Loses the version 4 TLVs after an unknown one (draft §6).
        UnknownTlvEndsList,
        /// Reads the PEN before the Index, which comes first (draft §4.4).
        PenBeforeIndex,
        /// Takes an enterprise TLV for the registered one of the same number (draft §4.2).
        PenIgnoredInLookup,
        /// Leaves the PEN out of a TLV's length, which includes it (draft §4.2).
        PenOutsideLength,
        /// Keeps 32 bits of a sequence number (draft §5.6.2).
        SequenceNumber32Bits,
        /// Reads a sequence number as signed (draft §5.6.2).
        SequenceNumberSigned,
        /// Reads the seconds of a Timestamp TLV as signed (draft §5.6.1).
        TimestampTlvSigned,
        /// Takes the microseconds of a Timestamp TLV for nanoseconds (draft §5.6.1).
        TimestampTlvNanoseconds,
        /// Numbers Extended Flags from the right of each byte (draft §5.6.3).
        ExtendedFlagsFromRight,
        /// Reads no TLVs after the BGP Message, which may come anywhere (draft §5.2).
        TlvsAfterUpdateLost,
        /// Reads only the first Stateless Parsing TLV, though each capability has its own (draft §5.2.3).
        FirstStatelessTlvOnly,
        /// Does not fall back to the Peer Up when there is no Stateless Parsing TLV, as it must (draft §5.2.3).
        NoFallbackToPeerUp,

        // Indexes and groups
        /// Counts NLRIs from 0, not 1 (draft §4.3).
        IndexesFromZero,
        /// Counts from 1 again in each section of an UPDATE (draft §4.3).
        IndexesRestartInEachSection,
        /// Keeps 8 bits of an NLRI's index (draft §4.3).
        Index8Bits,
        /// Applies index 0 to the first NLRI, not to all (draft §4.3).
        IndexZeroFirstNlriOnly,
        /// Keeps one indexed TLV for each NLRI, though several may apply (draft §5.2.1).
        OneTlvPerNlri,
        /// Gives a TLV with an index out of bounds to the last NLRI, though it must be ignored (draft §6).
        BadIndexClamped,
        /// Drops the message for an index out of bounds, where only the TLV must be ignored (draft §6).
        BadIndexDropsMessage,
        /// Goes on matching indexed TLVs after an NLRI that does not parse, where it must stop (draft §4.3).
        MatchesAfterBadNlri,
        /// Masks the G-bit off, and so takes a group's index for an NLRI's (draft §4.3).
        GroupBitIgnored,
        /// Resolves only groups defined earlier in the message, which is merely recommended (draft §5.2.1).
        GroupsMustComeFirst,
        /// Keeps 8 members of a group (draft §5.2.1).
        Keeps8GroupMembers,
        /// Puts an NLRI in one group only, though it may be in several (draft §5.2.1).
        OneGroupPerNlri,
        /// Forgets a group once a TLV has used it, though it may be reused (draft §5.2.1).
        GroupUsedOnce,
    }
    right {
        /// Prints every event and key as the contract describes them.
        Plain,
        /// Reports the withdrawals that a Peer Down implies, before it (RFC 7854 §4.9).
        WithdrawsBeforePeerDown,
        /// Reports the withdrawals that a Peer Down implies, after it (RFC 7854 §4.9).
        WithdrawsAfterPeerDown,
        /// Ignores the withdrawal of a route that it never had (RFC 7854 §9).
        IgnoresUnknownWithdrawals,
        /// Does not report an announcement that changes nothing.
        ReportsOnlyChanges,
        /// Prints none of the extra keys.
        NoExtraKeys,
        /// Leaves unknown TLVs out (draft §6).
        IgnoresUnknownTlvs,
        /// Leaves unknown TLVs out, prints an `error` for each, and reads on (draft §6).
        LogsUnknownTlvs,
        /// Refuses a version 3 message with an unknown TLV, which no text of that version forbids.
        RefusesUnknownTlvsInV3,
        /// Stops at the first malformed message, as a station may drop the connection (RFC 7854 §3.2).
        StopsAtFirstFault,
        /// Reads nothing after a Termination (RFC 7854 §4.5).
        StopsAtTermination,
        /// Never tries another reading when path IDs, labels or AS numbers do not fit what was declared.
        TrustsDeclarations,
        /// Reports an UPDATE's withdrawals and then its announcements, each from last to first.
        RoutesInAnotherOrder,
        /// Does not count withdrawn routes in indexes, which the draft leaves unclear (draft §4.3).
        WithdrawalsNotCounted,
        /// Counts the NLRI field before the multiprotocol attributes, as the draft gives no order (draft §4.3).
        NlriFieldCountedFirst,
        /// Sorts the members of AS_SETs and lists of communities, whose order has no meaning.
        SortsSets,
        /// Leaves reserved bits out of `peer_flags` (RFC 7854 §4.2).
        OmitsReservedFlags,
        /// Merges AS4_PATH and AS4_AGGREGATOR into their 2-byte forms (RFC 6793 §4.2.3).
        MergesAs4Path,
        /// Ignores a Peer Up for a peer and view that are up already, except a Loc-RIB's (RFC 9069 §6.1.1).
        IgnoresSecondPeerUp,
        /// Goes on calling a router by its first sysName.
        FirstSysNameKept,
        /// Ends the session at a family that it does not know, of which RFC 4760 says nothing.
        UnknownFamilyEndsSession,
    }
}
