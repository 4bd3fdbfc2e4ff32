//! As much of BGP as BMP needs: every NLRI's boundaries, the common attributes, and OPEN's capabilities.
//!
//! Whatever lies deeper, such as BGP-LS or a FlowSpec rule, stays as bytes that another crate can take.

/// An integer with named values, in which an unknown one is ordinary.
macro_rules! code_point {
    ($(#[$doc:meta])* $name:ident { $($(#[$item_doc:meta])* $constant:ident = $value:literal $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, crate::Decode, crate::Encode)]
        #[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
        pub struct $name(pub u8);

        impl $name {
            $($(#[$item_doc])* pub const $constant: Self = Self($value);)*

            /// Its name in JSON, if it has one.
            #[inline]
            pub const fn name(self) -> Option<&'static str> {
                match self {
                    $(Self::$constant => Some($text),)*
                    _ => None,
                }
            }

            /// The value that has this name.
            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $($text => Some(Self::$constant),)*
                    _ => None,
                }
            }
        }
    };
}

mod as_path;
mod attribute;
mod attribute_value;
mod capability;
mod community;
mod distinguisher;
mod encoding;
mod family;
mod history;
mod next_hop;
mod nlri;
mod open;
mod ordinary;
mod path_attributes;
mod pdu;
mod prefix;
mod route;
mod scan;
mod update;
mod update_builder;

pub use as_path::{AsPath, AsWidth, Segment, SegmentKind};
pub use attribute::{Attribute, AttributeType, Attributes};
pub use attribute_value::{Aggregator, AttributeValue, MpReach, MpUnreach, Origin};
#[doc(hidden)]
pub use capability::BareCapability;
pub use capability::{AddPath, Capability, LabelCount};
pub use community::{Community, ExtendedCommunity, LargeCommunity};
pub use distinguisher::Distinguisher;
pub use encoding::Encoding;
pub(crate) use encoding::Fit;
pub use family::{Family, FamilySet};
pub(crate) use history::ViewHistory;
pub use next_hop::NextHop;
pub use nlri::{Destination, Label, Nlri};
pub use open::{Open, Parameter, Parameters};
#[doc(hidden)]
pub use path_attributes::PathAttributes;
pub use pdu::{Notification, Pdu, PduType};
pub use prefix::Prefix;
pub use route::{Route, Section};
pub use update::{Routes, Update};
pub use update_builder::UpdateBuilder;
