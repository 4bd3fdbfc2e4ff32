//! The value of a Stateless Parsing TLV.

use bmp::__peers::{Declaration, declarations};
use bmp::Tlv;
use bmp::code::StatelessFlagType;
use bmp::value::StatelessFlag;

use super::judge::Judge;
use super::open::bad_capability_value;
use super::rule::Rule;

pub(super) fn check(judge: &mut Judge<'_, '_>, tlv: &Tlv<'_>) {
    declarations(tlv, &mut |declaration| {
        let Declaration::Capability(capability) = declaration else { return };
        let fault = bad_capability_value(capability);
        judge.require(Rule::PeerUpCapabilityValue, fault.is_none(), tlv.span(), || {
            format!("Stateless Parsing has {}", fault.unwrap_or_default())
        });
    });
    if let Some(Ok(StatelessFlag { kind: StatelessFlagType::ADD_PATH, value, .. })) = tlv.get() {
        judge.require(Rule::StatelessFlagValue, value <= 1, tlv.span(), || format!("the ADD-PATH flag is {value}"));
    }
}
