//! The losses that show only when a converted message is decoded again.

use bmp::bgp::{AsWidth, Nlri, Route};
use bmp::{Message, RouteMonitoring};
use bmp_registry::Role;

use super::claims;
use super::losses::Losses;
use crate::catalog::Catalog;

pub(super) fn count_losses(catalog: &Catalog, source: &Message<'_>, converted: &Message<'_>, losses: &mut Losses) {
    count_missing_tlvs(catalog, source, converted, losses);
    let Message::RouteMonitoring(before) = source else { return };
    let Message::RouteMonitoring(after) = converted else { return };
    claims::count_losses(source, converted, losses);
    let has_same_routes = before.routes().map(meaning_of).eq(after.routes().map(meaning_of));
    if !has_same_routes || as_width(before) != as_width(after) {
        losses.add("the encoding of an UPDATE, whose routes now read differently");
    }
}

/// Counts each TLV that only the target requires, and that the converted message lacks.
fn count_missing_tlvs(catalog: &Catalog, source: &Message<'_>, converted: &Message<'_>, losses: &mut Losses) {
    let target = converted.revision();
    if source.revision().name == target.name {
        return;
    }
    let table = converted.tlvs().table_name();
    let Some(entries) = catalog.model(target).tables.get(table) else { return };
    let required = entries.numbered().filter(|(_, entry)| entry.required && entry.role == Role::Information);
    for (_, entry) in required {
        let was_required = catalog.entry(source.revision(), table, &entry.name).is_some_and(|entry| entry.required);
        if !was_required && !converted.tlvs().any(|tlv| tlv.spec().is_some_and(|spec| spec.name == entry.name)) {
            losses.add(format!("the validity of a message with no {} TLV, which the target requires", entry.name));
        }
    }
}

/// Whether a route is withdrawn, and its NLRI.
fn meaning_of(route: Route<'_>) -> (bool, Nlri<'_>) {
    (route.is_withdrawn(), route.nlri())
}

fn as_width(monitoring: &RouteMonitoring<'_>) -> Option<AsWidth> {
    Some(monitoring.update().ok()?.as_path()?.width())
}
