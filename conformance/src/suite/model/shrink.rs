//! Makes a failing session smaller, for as long as it still fails.

use super::routes::{Attributes, Route, Update};
use super::session::{Action, Peer, Session, Step};
use crate::error::Result;

/// The smallest session that `still_fails`, of those that dropping and simplifying parts of `session` leads to.
pub(crate) fn shrink(mut session: Session, still_fails: &mut dyn FnMut(&Session) -> Result<bool>) -> Result<Session> {
    // What was tried stays tried: starting again after each success would repeat most of the runs.
    let mut position = 0;
    let mut has_shrunk = false;
    loop {
        match simpler_sessions(&session).into_iter().nth(position) {
            Some(simpler) if still_fails(&simpler)? => {
                session = simpler;
                has_shrunk = true;
            }
            Some(_) => position += 1,
            None if has_shrunk => (position, has_shrunk) = (0, false),
            None => return Ok(session),
        }
    }
}

/// Copies of `whole`, each with one of `edits` that changes it.
fn edited<T: Clone + PartialEq>(whole: &T, edits: &[&dyn Fn(&mut T)]) -> Vec<T> {
    let copy = |edit: &&dyn Fn(&mut T)| {
        let mut copy = whole.clone();
        edit(&mut copy);
        copy
    };
    edits.iter().map(copy).filter(|copy| copy != whole).collect()
}

/// Copies of `list`, each without one item.
fn shorter<T: Clone>(list: &[T]) -> impl Iterator<Item = Vec<T>> {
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

/// The boldest changes come first.
fn simpler_sessions(session: &Session) -> Vec<Session> {
    let with_steps = |steps| Session { steps, ..session.clone() };
    let mut sessions = Vec::from_iter(shorter(&session.steps).map(with_steps));
    sessions.extend(edited(
        session,
        &[&|copy| copy.termination = None, &|copy| copy.cut_every = None, &|copy| copy.router.tlvs.clear()],
    ));
    let simpler_steps = with_simpler_item(&session.steps, |_, step| {
        let actions = simpler_actions(&step.action, &session.peers[step.peer]);
        actions.into_iter().map(|action| Step { action, ..*step }).collect()
    });
    sessions.extend(simpler_steps.into_iter().map(with_steps));
    let peers = with_simpler_item(&session.peers, |position, peer| simpler_peers(session, position, peer));
    sessions.extend(peers.into_iter().map(|peers| Session { peers, ..session.clone() }));
    sessions
}

fn simpler_peers(session: &Session, position: usize, peer: &Peer) -> Vec<Peer> {
    if !session.steps.iter().any(|step| step.peer == position) {
        return Vec::new();
    }
    let mut peers = edited(
        peer,
        &[
            &|copy| copy.add_path.clear(),
            &|copy| copy.lone_offer = None,
            &|copy| copy.has_label_stacks = false,
            &|copy| copy.has_two_byte_as = false,
            &|copy| copy.is_filtered = false,
            &|copy| copy.other_capabilities = 0,
            &|copy| copy.has_parameter_per_capability = false,
        ],
    );
    peers.extend(shorter(&peer.tlvs).map(|tlvs| Peer { tlvs, ..peer.clone() }));
    // Without ADD-PATH, two paths to a prefix would be one route twice.
    peers.retain(|simpler| simpler.add_path == peer.add_path || !has_several_paths(session, position));
    peers
}

fn has_several_paths(session: &Session, peer: usize) -> bool {
    let has_twins = |routes: &[Route]| {
        let is_twin = |one: &Route, other: &Route| (one.bits, one.length) == (other.bits, other.length);
        routes.iter().enumerate().any(|(position, route)| routes[..position].iter().any(|other| is_twin(route, other)))
    };
    session.steps.iter().filter(|step| step.peer == peer).any(|step| {
        matches!(&step.action, Action::Update(update) if has_twins(&update.announced) || has_twins(&update.withdrawn))
    })
}

fn simpler_actions(action: &Action, peer: &Peer) -> Vec<Action> {
    let mut actions = Vec::from_iter((*action != Action::Up).then_some(Action::Up));
    match action {
        Action::Update(update) => {
            actions.extend(simpler_updates(update, peer).into_iter().map(|update| Action::Update(update.into())))
        }
        Action::Report(statistics) if statistics.len() > 1 => actions.extend(shorter(statistics).map(Action::Report)),
        Action::Down(reason, tlvs) => actions.extend(shorter(tlvs).map(|tlvs| Action::Down(*reason, tlvs))),
        _ => {}
    }
    actions
}

fn simpler_updates(update: &Update, peer: &Peer) -> Vec<Update> {
    let with_announced = |announced| Update { announced, ..update.clone() };
    let mut updates = Vec::from_iter(shorter(&update.announced).map(with_announced));
    updates.extend(shorter(&update.withdrawn).map(|withdrawn| Update { withdrawn, ..update.clone() }));
    updates.extend(shorter(&update.tlvs).map(|tlvs| Update { tlvs, ..update.clone() }));
    let with_fewer_tlvs = |_, route: &Route| shorter(&route.tlvs).map(|tlvs| Route { tlvs, ..route.clone() }).collect();
    updates.extend(with_simpler_item(&update.announced, with_fewer_tlvs).into_iter().map(with_announced));
    updates.extend(edited(
        update,
        &[&|copy| copy.prefers_mp = false, &|copy| copy.repeats_capabilities = false, &|copy| {
            copy.is_before_tlvs = false
        }],
    ));
    if !update.announced.is_empty() {
        let attributes = simpler_attributes(&update.attributes, &Attributes::plain(update.family, peer.asn));
        updates.extend(attributes.into_iter().map(|attributes| Update { attributes, ..update.clone() }));
    }
    updates
}

/// LOCAL_PREF stays, since an internal peer's routes need it.
fn simpler_attributes(attributes: &Attributes, plain: &Attributes) -> Vec<Attributes> {
    edited(
        attributes,
        &[
            &|copy| *copy = Attributes { local_pref: copy.local_pref, as_path: copy.as_path.clone(), ..plain.clone() },
            &|copy| copy.as_path.truncate(1),
            &|copy| copy.has_link_local_next_hop = false,
            &|copy| copy.med = None,
            &|copy| copy.aggregator = None,
            &|copy| copy.communities.clear(),
            &|copy| copy.large_communities.clear(),
            &|copy| copy.route_targets.clear(),
            &|copy| copy.unknown.clear(),
            &|copy| copy.always_extended_length = false,
            &|copy| copy.is_reversed = false,
        ],
    )
}
