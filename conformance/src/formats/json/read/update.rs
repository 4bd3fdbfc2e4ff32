//! An UPDATE from its JSON.

use bmp::bgp::{AsWidth, Family, UpdateBuilder};

use super::node::{At, Object};
use super::{attributes, nlri};
use crate::error::Result;

/// The whole BGP message.
pub(super) fn encode(object: &Object<'_>) -> Result<Vec<u8>> {
    let withdrawn = nlri::encode_list(object, "withdrawn", Family::IPV4_UNICAST)?;
    let announced = nlri::encode_list(object, "nlri", Family::IPV4_UNICAST)?;
    let mut out = Vec::new();
    // The builder's closure cannot fail, so an error in the JSON is kept here. It comes before any of the builder's.
    let mut added = Ok(Vec::new());
    let written = UpdateBuilder::write(&mut out, AsWidth::Four, |update| {
        update.raw(&withdrawn, &[], &[]);
        added = object.each("attributes", |node| attributes::add(node, update));
        update.raw(&[], &[], &announced);
    });
    added?;
    written.at(object.node)?;
    Ok(out)
}
