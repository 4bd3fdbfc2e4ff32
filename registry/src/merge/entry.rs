//! Makes and changes one entry of a table.

use super::patch::copy_given_keys;
use crate::model::{Entry, Standing};
use crate::parse::diagnostic::Origin;
use crate::parse::file::{EntryPatch, IndexRule, Number, Role};
use crate::parse::layer::Layer;

/// An entry with the defaults, to which [`patch_entry`] then applies the same patch.
pub(super) fn new_entry(name: &str, spec: String, patch: &EntryPatch) -> Entry {
    let layout = patch.layout.as_deref().or(patch.role.and_then(Role::layout)).unwrap_or(name);
    Entry {
        name: name.into(),
        code: None,
        standing: Standing::Tbd,
        pen: None,
        title: name.replace('_', " "),
        spec,
        provisional: false,
        deprecated: false,
        clash: None,
        layout: layout.into(),
        role: Role::Information,
        required: false,
        repeat: true,
        per: Vec::new(),
        index: IndexRule::Any,
        min_length: 0,
        max_length: u16::MAX,
        loc_rib: false,
        iana_digest: None,
        origin: Origin::default(),
        numbered_at: Origin::default(),
        first_layout: None,
    }
}

pub(super) fn patch_entry(entry: &mut Entry, patch: &EntryPatch, layer: &Layer, origin: Origin) {
    if let Some(Number(code)) = patch.code {
        entry.code = code;
        // These were said of the old number.
        entry.provisional = false;
        entry.clash = None;
        entry.numbered_at = origin.at(&["code"]);
    }
    if patch.layout.as_ref().is_some_and(|layout| *layout != entry.layout) {
        entry.first_layout.get_or_insert_with(|| entry.layout.clone());
        // These were said of the old layout.
        entry.min_length = 0;
        entry.max_length = u16::MAX;
    }
    copy_given_keys!(entry, patch, pen, title, provisional, deprecated, clash, layout, role, required, repeat, per);
    copy_given_keys!(entry, patch, index, min_length, max_length, loc_rib, iana_digest);
    if let Some(spec) = &patch.spec {
        entry.spec = layer.cite(spec);
    }
    entry.origin = origin;
}
