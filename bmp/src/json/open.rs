//! BGP messages other than UPDATE.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::scalars::{Address, ListOf, NameOrNumber, hex_if_any};
use crate::bgp::{AddPath, Capability, LabelCount, Notification, Open, Parameter, Pdu, PduType};
use crate::wire::Hex;

impl Serialize for Pdu<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, "type" => self.kind, "unparsed" => Hex(self.body))
    }
}

impl Serialize for Notification<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { code, subcode, data } = self;
        object!(serializer,
            "type" => PduType::NOTIFICATION,
            "code" => code,
            "subcode" => subcode,
            "data" ?=> hex_if_any(data),
        )
    }
}

impl Serialize for Open<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer,
            "type" => PduType::OPEN,
            "version" => self.version,
            "as" => self.my_as,
            "hold_time" => self.hold_time,
            "bgp_id" => Address(self.bgp_id),
            "extended" ?=> self.extended,
            "parameters" => ListOf(self.parameters),
        )
    }
}

impl Serialize for Parameter<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Capabilities(list) => object!(serializer, "type" => "capabilities", "value" => list),
            Self::Other { code, value } => object!(serializer, "type" => code, "value" => Hex(value)),
        }
    }
}

impl Serialize for Capability<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Multiprotocol { family, reserved } => {
                let reserved = (reserved != 0).then_some(reserved);
                object!(serializer, "type" => "multiprotocol", "value" => family, "reserved" ?=> reserved)
            }
            Self::RouteRefresh => object!(serializer, "type" => "route_refresh"),
            Self::ExtendedMessage => object!(serializer, "type" => "extended_message"),
            Self::MultipleLabels(list) => object!(serializer, "type" => "multiple_labels", "value" => list),
            Self::FourOctetAs(asn) => object!(serializer, "type" => "four_octet_as", "value" => asn),
            Self::AddPath(list) => object!(serializer, "type" => "add_path", "value" => list),
            Self::Other { code, value } => object!(serializer, "type" => code, "value" => Hex(value)),
        }
    }
}

impl Serialize for AddPath {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let name = match self.mode {
            Self::RECEIVE => Some("receive"),
            Self::SEND => Some("send"),
            Self::BOTH => Some("both"),
            _ => None,
        };
        object!(serializer, "family" => self.family, "mode" => NameOrNumber(name, self.mode.into()))
    }
}

impl Serialize for LabelCount {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, "family" => self.family, "count" => self.count)
    }
}
