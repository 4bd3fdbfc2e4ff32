//! Refuses layouts that could be written but never read back.

use syn::{Error, Result};

use crate::model::{Body, Extent, Input};

pub(crate) fn layout(input: &Input<'_>) -> Result<()> {
    let Body::Struct(fields) = &input.body else { return Ok(()) };
    for (before, field) in fields.iter().zip(fields.iter().skip(1)) {
        let reason = match (before.extent, field.extent) {
            (Extent::Rest, _) => "takes the rest of the value, so no field can follow it",
            (Extent::Optional, Extent::Own | Extent::Rest) => "is optional, so only optional fields can follow it",
            _ => continue,
        };
        return Err(Error::new_spanned(field.ty, format!("`{}` {reason}", before.path)));
    }
    Ok(())
}
