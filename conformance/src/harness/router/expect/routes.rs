//! Whether each reported view holds the routes that it should. Tables are compared, and not messages, so a router may
//! pack, reorder and compress.

use std::borrow::Cow;

use bmp::Rib;

use super::{Mismatch, Scene, Standing};
use crate::formats::compact;
use crate::formats::events::Event;
use crate::harness::router::policy;
use crate::harness::router::table::{RouteKey, Table};

/// Which attributes of a route are looked at. Each fault should fail one scenario, so each looks at few.
#[derive(Clone, Copy)]
pub(super) enum Compared {
    Nothing,
    /// Scenarios tell the versions of a route apart by their MEDs.
    Med,
    AsPath,
    Labels,
    /// What routers fill in for a route that lacks it, and no BMP text forbids.
    Defaults,
    /// All but those above.
    Others,
    Everything,
}

impl Compared {
    fn includes(self, attribute: &str) -> bool {
        let is_default = attribute == "local_pref" || attribute.starts_with("attribute_");
        match self {
            Self::Nothing => false,
            Self::Med => attribute == "med",
            Self::AsPath => attribute == "as_path",
            Self::Labels => attribute == "labels",
            Self::Defaults => is_default,
            Self::Others => !is_default && !["as_path", "labels"].contains(&attribute),
            Self::Everything => true,
        }
    }
}

/// Each view has the routes that the peer has now, as far as policy lets them in.
pub(super) fn follow_the_peer(scene: &Scene<'_>) -> Standing {
    if let Some(mismatch) = rejected_route_after_policy(scene) {
        return Standing::Broken(mismatch);
    }
    first_difference(scene, Compared::Med).map_or(Standing::Met, Standing::NotYet)
}

/// Once the routes are there, they have these attributes as they were sent.
pub(super) fn attributes(scene: &Scene<'_>, compared: Compared) -> Standing {
    once_there(scene, || first_difference(scene, compared))
}

pub(super) fn as_width(scene: &Scene<'_>) -> Standing {
    once_there(scene, || {
        let fault = scene.reported.width_fault.as_ref()?;
        Some(Mismatch::at(fault.message, fault.description.clone()))
    })
}

/// Looks for a fault only once each view has the routes that it should.
fn once_there(scene: &Scene<'_>, find_fault: impl FnOnce() -> Option<Mismatch>) -> Standing {
    match first_difference(scene, Compared::Nothing) {
        Some(mismatch) => Standing::NotYet(mismatch),
        None => find_fault().map_or(Standing::Met, Standing::Broken),
    }
}

pub(super) fn end_of_rib(scene: &Scene<'_>) -> Standing {
    match scene.views.iter().find(|view| !scene.reported.views_with_end_of_rib.contains(view)) {
        Some(view) => {
            Standing::NotYet(Mismatch::absence(format!("{} has had no End-of-RIB for IPv4 unicast", view.name())))
        }
        None => Standing::Met,
    }
}

/// Each view has as many paths as the peer has, with their MEDs, under whatever path IDs.
pub(super) fn paths_stay_apart(scene: &Scene<'_>) -> Standing {
    for &view in scene.views {
        let due = due_in(scene, view);
        let reported = reported_in(scene, view);
        if difference(&due.renumbered(), &reported.renumbered(), Compared::Med).is_some() {
            let reason = format!("in {}, the paths are {}, and should be {}", view.name(), meds(&reported), meds(&due));
            let message = reported.routes.values().filter_map(|path| path.message).max();
            return Standing::NotYet(Mismatch { reason, message });
        }
    }
    Standing::Met
}

fn meds(table: &Table) -> String {
    const MOST_SHOWN: usize = 4;
    if table.routes.is_empty() {
        return "none".into();
    }
    let paths = table.routes.iter().take(MOST_SHOWN);
    let described = paths.map(|(key, path)| format!("{key} (MED {})", shown(&path.attributes, "med")));
    Vec::from_iter(described).join(" and ")
}

/// The Adj-RIB-Out is what our peer has received, once the router has passed the source's routes on.
pub(super) fn sent(scene: &Scene<'_>, compared: Compared) -> Standing {
    match not_passed_on(scene) {
        Some(reason) => Standing::Awaiting(reason),
        None => first_difference(scene, compared).map_or(Standing::Met, Standing::NotYet),
    }
}

/// How what our peer has received lags behind what the source has sent. That is a matter of BGP, and no fault of BMP.
pub(super) fn not_passed_on(scene: &Scene<'_>) -> Option<String> {
    let lagging = scene.source.history.keys().find(|key| !is_passed_on(scene, key))?;
    Some(format!("the router has not passed the second peer's UPDATE for {lagging} on to the first"))
}

fn is_passed_on(scene: &Scene<'_>, key: &RouteKey) -> bool {
    // A MED is not passed from one AS to another, so here the versions of a route differ in their AS paths.
    match (as_path(&scene.source.sent, key), as_path(&scene.peer.received, key)) {
        (Some(sent), Some(received)) => received.ends_with(sent),
        (None, None) => true,
        _ => false,
    }
}

fn as_path<'a>(table: &'a Table, key: &RouteKey) -> Option<&'a str> {
    table.routes.get(key)?.attributes.get("as_path")?.as_str()
}

fn is_after_import_policy(view: Rib) -> bool {
    matches!(view, Rib::AdjRibInPost | Rib::LocRib)
}

/// Such a route is a fault even if it is withdrawn again.
fn rejected_route_after_policy(scene: &Scene<'_>) -> Option<Mismatch> {
    for monitored in scene.monitored().filter(|monitored| is_after_import_policy(monitored.view)) {
        let mut announced = monitored.routes.iter().filter(|route| !route.is_withdrawn).map(|route| route.key);
        if let Some(key) = announced.find(|key| policy::rejects(key.prefix) && scene.peer.has_named(*key)) {
            let reason = format!("in {}, {key} is announced, though the policy rejects it", monitored.view.name());
            return Some(Mismatch::at(monitored.envelope.message, reason));
        }
    }
    None
}

/// The table that a view should hold.
fn due_in<'a>(scene: &Scene<'a>, view: Rib) -> Cow<'a, Table> {
    match view {
        Rib::AdjRibOutPost => Cow::Borrowed(&scene.peer.received),
        // Only the scenarios about policy use its ranges, so it changes nothing in the others.
        _ if is_after_import_policy(view) => Cow::Owned(policy::apply(&scene.source.sent)),
        _ => Cow::Borrowed(&scene.source.sent),
    }
}

fn reported_in<'a>(scene: &Scene<'a>, view: Rib) -> Cow<'a, Table> {
    let mut table = scene.reported.views.get(&view).map(Cow::Borrowed).unwrap_or_default();
    // These views also have routes from elsewhere, which the scenario cannot know.
    if matches!(view, Rib::LocRib | Rib::AdjRibOutPre) {
        table.to_mut().routes.retain(|key, _| scene.source.has_named(*key));
    }
    table
}

fn first_difference(scene: &Scene<'_>, compared: Compared) -> Option<Mismatch> {
    scene.views.iter().find_map(|&view| {
        let Mismatch { reason, message } = difference(&due_in(scene, view), &reported_in(scene, view), compared)?;
        Some(Mismatch { reason: format!("in {}, {reason}", view.name()), message })
    })
}

fn difference(due: &Table, reported: &Table, compared: Compared) -> Option<Mismatch> {
    difference_in_routes(due, reported).or_else(|| difference_in_attributes(due, reported, compared))
}

fn difference_in_routes(due: &Table, reported: &Table) -> Option<Mismatch> {
    let extra = reported.routes.iter().find(|(key, _)| !due.routes.contains_key(key));
    let missing: Vec<&RouteKey> = due.routes.keys().filter(|key| !reported.routes.contains_key(key)).collect();
    let reason = match (missing.first(), extra) {
        (Some(missing), Some((extra, _))) => format!("{missing} is missing, and {extra} is there"),
        (Some(first), None) => format!("{} of {} routes are missing, such as {first}", missing.len(), due.routes.len()),
        (None, Some((extra, _))) => format!("{extra} is there, and should not be"),
        (None, None) => return None,
    };
    Some(Mismatch { reason, message: extra.and_then(|(_, path)| path.message) })
}

fn difference_in_attributes(due: &Table, reported: &Table, compared: Compared) -> Option<Mismatch> {
    for (key, due_path) in &due.routes {
        let Some(reported_path) = reported.routes.get(key) else { continue };
        let Some(name) = differing_attribute(&due_path.attributes, &reported_path.attributes, compared) else {
            continue;
        };
        let due_value = shown(&due_path.attributes, name);
        let reported_value = shown(&reported_path.attributes, name);
        return Some(Mismatch {
            reason: format!("{key} should have {name} {due_value}, and is reported with {reported_value}"),
            message: reported_path.message,
        });
    }
    None
}

fn differing_attribute<'a>(due: &'a Event, reported: &'a Event, compared: Compared) -> Option<&'a str> {
    let mut names = due.keys().chain(reported.keys()).map(String::as_str);
    names.find(|&name| compared.includes(name) && due.get(name) != reported.get(name))
}

fn shown(attributes: &Event, name: &str) -> String {
    attributes.get(name).map_or("none".into(), compact)
}
