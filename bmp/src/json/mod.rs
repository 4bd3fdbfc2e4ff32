//! `Serialize`, in the lossless form that `docs/output.md` describes.
//!
//! A part that was understood is typed, and one that was not is hex. No part is both.

/// Writes a map of literal keys. An entry written `key ?=> option` is left out when that is `None`.
macro_rules! object {
    ($serializer:expr, $($entries:tt)*) => {{
        let mut map = $serializer.serialize_map(None)?;
        entries!(map, $($entries)*);
        map.end()
    }};
}

/// Adds entries, written as for `object!`, to a map that has been started.
macro_rules! entries {
    ($map:ident $(,)?) => {};
    ($map:ident, $key:literal => $value:expr $(, $($rest:tt)*)?) => {
        $map.serialize_entry($key, &$value)?;
        entries!($map $(, $($rest)*)?);
    };
    ($map:ident, $key:literal ?=> $value:expr $(, $($rest:tt)*)?) => {
        if let Some(value) = $value {
            $map.serialize_entry($key, &value)?;
        }
        entries!($map $(, $($rest)*)?);
    };
}

mod message;
mod open;
mod peer;
mod scalars;
mod tlv;
mod update;
