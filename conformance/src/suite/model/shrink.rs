//! Makes a failing session smaller, for as long as it still fails.

use super::routes::{Attributes, Route, Update};
use super::session::{Action, Peer, Session, Step};
use crate::error::Result;

/// Drops and simplifies parts of `session`, and returns the smallest result that `still_fails`.
pub(crate) fn shrink(mut session: Session, still_fails: &mut dyn FnMut(&Session) -> Result<bool>) -> Result<Session> {
    loop {
        let has_shrunk = try_each_simplification(&mut session, still_fails)?;
        if !has_shrunk {
            return Ok(session);
        }
    }
}

/// Keeps each simplification after which the session still fails, and returns whether there was one.
fn try_each_simplification(
    session: &mut Session,
    still_fails: &mut dyn FnMut(&Session) -> Result<bool>,
) -> Result<bool> {
    let mut position = 0;
    let mut has_shrunk = false;
    while let Some(simpler) = simpler_sessions(session).into_iter().nth(position) {
        if still_fails(&simpler)? {
            // The position stays, since starting again after each success would repeat most of the runs.
            *session = simpler;
            has_shrunk = true;
        } else {
            position += 1;
        }
    }
    Ok(has_shrunk)
}

/// A copy of `original` for each of the edits that changes it.
fn edited<T: Clone + PartialEq>(original: &T, edits: &[&dyn Fn(&mut T)]) -> Vec<T> {
    let mut copies = Vec::new();
    for edit in edits {
        let mut copy = original.clone();
        edit(&mut copy);
        if copy != *original {
            copies.push(copy);
        }
    }
    copies
}

/// Copies of `list`, each without one item.
fn without_one_item<T: Clone>(list: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..list.len()).rev().map(|position| [&list[..position], &list[position + 1..]].concat())
}

/// Copies of `list`, each with a simpler form of one item.
fn with_simpler_item<T: Clone>(list: &[T], simpler: impl Fn(usize, &T) -> Vec<T>) -> Vec<Vec<T>> {
    let mut lists = Vec::new();
    for (position, item) in list.iter().enumerate() {
        for item in simpler(position, item) {
            lists.push([&list[..position], &[item], &list[position + 1..]].concat());
        }
    }
    lists
}

/// The changes that remove the most come first.
fn simpler_sessions(session: &Session) -> Vec<Session> {
    let mut sessions = Vec::new();
    for steps in without_one_item(&session.steps) {
        sessions.push(Session { steps, ..session.clone() });
    }
    sessions.extend(edited(
        session,
        &[&|copy| copy.termination = None, &|copy| copy.cut_every = None, &|copy| copy.router.tlvs.clear()],
    ));
    for steps in with_simpler_item(&session.steps, |_, step| simpler_steps(session, step)) {
        sessions.push(Session { steps, ..session.clone() });
    }
    for peers in with_simpler_item(&session.peers, |position, peer| simpler_peers(session, position, peer)) {
        sessions.push(Session { peers, ..session.clone() });
    }
    sessions
}

fn simpler_peers(session: &Session, position: usize, peer: &Peer) -> Vec<Peer> {
    let is_on_wire = session.steps.iter().any(|step| step.peer == position);
    if !is_on_wire {
        return Vec::new();
    }
    let mut peers = edited(
        peer,
        &[
            &|copy| copy.add_path.clear(),
            &|copy| copy.one_sided_add_path = None,
            &|copy| copy.has_label_stacks = false,
            &|copy| copy.has_two_byte_as = false,
            &|copy| copy.is_filtered = false,
            &|copy| copy.unassigned_capabilities = 0,
            &|copy| copy.has_parameter_per_capability = false,
        ],
    );
    for tlvs in without_one_item(&peer.tlvs) {
        peers.push(Peer { tlvs, ..peer.clone() });
    }
    if sends_several_paths(session, position) {
        // Without ADD-PATH, two paths to a prefix would be the same route twice.
        peers.retain(|simpler| simpler.add_path == peer.add_path);
    }
    peers
}

/// Whether an UPDATE of the peer announces a prefix twice, or withdraws one twice.
fn sends_several_paths(session: &Session, peer: usize) -> bool {
    session.steps.iter().filter(|step| step.peer == peer).any(|step| match &step.action {
        Action::Update(update) => repeats_a_prefix(&update.announced) || repeats_a_prefix(&update.withdrawn),
        _ => false,
    })
}

fn repeats_a_prefix(routes: &[Route]) -> bool {
    for (position, route) in routes.iter().enumerate() {
        if routes[..position].iter().any(|earlier| earlier.has_same_prefix(route)) {
            return true;
        }
    }
    false
}

fn simpler_steps(session: &Session, step: &Step) -> Vec<Step> {
    let actions = simpler_actions(&step.action, &session.peers[step.peer]);
    actions.into_iter().map(|action| Step { action, ..*step }).collect()
}

fn simpler_actions(action: &Action, peer: &Peer) -> Vec<Action> {
    let mut actions = Vec::new();
    if *action != Action::Up {
        actions.push(Action::Up);
    }
    match action {
        Action::Update(update) => {
            for simpler in simpler_updates(update, peer) {
                actions.push(Action::Update(Box::new(simpler)));
            }
        }
        Action::Report(statistics) if statistics.len() > 1 => {
            actions.extend(without_one_item(statistics).map(Action::Report));
        }
        Action::Down(reason, tlvs) => actions.extend(without_one_item(tlvs).map(|tlvs| Action::Down(*reason, tlvs))),
        _ => {}
    }
    actions
}

fn simpler_updates(update: &Update, peer: &Peer) -> Vec<Update> {
    let mut updates = Vec::new();
    for announced in without_one_item(&update.announced) {
        updates.push(Update { announced, ..update.clone() });
    }
    for withdrawn in without_one_item(&update.withdrawn) {
        updates.push(Update { withdrawn, ..update.clone() });
    }
    for tlvs in without_one_item(&update.tlvs) {
        updates.push(Update { tlvs, ..update.clone() });
    }
    for announced in with_simpler_item(&update.announced, |_, route| simpler_routes(route)) {
        updates.push(Update { announced, ..update.clone() });
    }
    updates.extend(edited(update, &[&|copy| copy.prefers_mp = false]));
    updates.extend(edited(update, &[&|copy| copy.repeats_capabilities = false]));
    updates.extend(edited(update, &[&|copy| copy.is_before_tlvs = false]));
    if !update.announced.is_empty() {
        let mandatory = Attributes::mandatory_only(update.family, peer.asn);
        for attributes in simpler_attributes(&update.attributes, &mandatory) {
            updates.push(Update { attributes, ..update.clone() });
        }
    }
    updates
}

fn simpler_routes(route: &Route) -> Vec<Route> {
    without_one_item(&route.tlvs).map(|tlvs| Route { tlvs, ..route.clone() }).collect()
}

/// LOCAL_PREF stays, since an internal peer's routes need it.
fn simpler_attributes(attributes: &Attributes, mandatory: &Attributes) -> Vec<Attributes> {
    let bare =
        Attributes { local_pref: attributes.local_pref, as_path: attributes.as_path.clone(), ..mandatory.clone() };
    edited(
        attributes,
        &[
            &|copy| *copy = bare.clone(),
            &|copy| copy.as_path.truncate(1),
            &|copy| copy.has_link_local_next_hop = false,
            &|copy| copy.med = None,
            &|copy| copy.aggregator = None,
            &|copy| copy.communities.clear(),
            &|copy| copy.large_communities.clear(),
            &|copy| copy.route_targets.clear(),
            &|copy| copy.unknown_lengths.clear(),
            &|copy| copy.always_extended_length = false,
            &|copy| copy.is_reversed = false,
        ],
    )
}
