//! Plays one scenario, step by step.

use std::net::{Ipv4Addr, SocketAddr};
use std::time::{Duration, Instant};

use bmp::Revision;

use super::Scenario;
use super::expect::{self, Mismatch, Scene, Standing};
use super::handshake::{self, Identity, Refusal};
use super::outcome::{Played, Stop};
use super::peer::Peer;
use super::reported::Repeated;
use super::scenario::{Departure, Expectation, Pause, PeerAction, Routes, StationAction, Step};
use super::station::Station;
use super::updates::Change;
use crate::error::{Context, Error, Result, fail};
use crate::harness::subject::{Deployment, Offer, Router, Subject, Vrf};

const PEER_BGP_ID: Ipv4Addr = Ipv4Addr::new(203, 0, 113, 1);
const SOURCE_BGP_ID: Ipv4Addr = Ipv4Addr::new(203, 0, 113, 3);

/// How long a router is left alone after it refuses a BGP session.
const BETWEEN_ATTEMPTS: Duration = Duration::from_millis(50);
/// How long a router that the suite starts may take to start, however short the timeout is.
const START_UP: Duration = Duration::from_secs(5);
/// How often the spare route flaps while the station waits for the router to connect again.
const BETWEEN_FLAPS: Duration = Duration::from_millis(500);
const MOMENT: Duration = Duration::from_millis(500);
/// How often a wait may start anew because the router is making progress.
const MOST_RESTARTS: u32 = 7;

/// A router, and what is known of it before any scenario.
pub(super) struct RouterUnderTest<'a> {
    pub(super) subject: &'a Subject,
    pub(super) router: &'a Router,
    /// The revision that it is said to speak.
    pub(super) revision: Option<&'static Revision>,
}

struct Play<'a> {
    router: &'a Router,
    /// The VRF that the scenario's peer is in.
    vrf: Option<&'a Vrf>,
    scenario: &'a Scenario,
    timeout: Duration,
    /// What is allowed on top of that for a session to come up.
    start_up: Duration,
    deployment: Deployment<'a>,
    station: Station,
    peer: Option<Peer<'a>>,
    /// The second peer, which announces what the router is to send to the first.
    source: Option<Peer<'a>>,
}

/// Runs one scenario against a fresh router, or against one that is already running.
pub(super) fn play(tested: &RouterUnderTest<'_>, scenario: &Scenario) -> Result<Played> {
    let mut play = Play::new(tested, scenario)?;
    // A router that finds its station at the first attempt does not back off.
    if scenario.steps.first().is_some_and(|step| step.station.is_some()) {
        play.station.open()?;
    }
    play.deployment.start()?;
    let result = play.all_steps();
    let faulty_message = match &result {
        Err(Stop::Failed(Mismatch { message: Some(position), .. })) => play.station.message(*position).map(Vec::from),
        _ => None,
    };
    let recordings = std::mem::take(&mut play.station.recordings);
    Ok(Played { result, has_peered: play.peer.is_some(), faulty_message, recordings })
}

impl<'a> Play<'a> {
    fn new(tested: &RouterUnderTest<'a>, scenario: &'a Scenario) -> Result<Self> {
        let RouterUnderTest { subject, router, revision } = *tested;
        let deployment = Deployment::new(subject, revision.map_or("", |revision| revision.name))?;
        let vrf = if scenario.needs.contains(&Offer::Vrf) { router.vrf.as_ref() } else { None };
        let peer_address = vrf.map_or(router.peer_address, |vrf| vrf.peer_address);
        let station_address = router.station.unwrap_or((Ipv4Addr::LOCALHOST, deployment.port).into());
        Ok(Self {
            router,
            vrf,
            scenario,
            timeout: subject.timeout * scenario.patience.unwrap_or(1),
            start_up: if subject.file.command.is_some() { START_UP } else { Duration::ZERO },
            deployment,
            station: Station::new(station_address, peer_address, revision, subject.limits.output_bytes)?,
            peer: None,
            source: None,
        })
    }

    fn all_steps(&mut self) -> Result<(), Stop> {
        for step in &self.scenario.steps {
            if let Err(stop) = self.step(step) {
                return Err(self.allow_for_ended_session(stop));
            }
        }
        Ok(())
    }

    fn step(&mut self, step: &Step) -> Result<(), Stop> {
        if let Some(action) = step.station {
            self.open_station(action)?;
        }
        if let Some(action) = step.peer {
            self.act_as_peer(action)?;
        }
        if let Some(pause) = step.pause {
            self.pause(pause)?;
        }
        if let Some(routes) = &step.announce {
            self.send(routes, Change::Announce)?;
        }
        if let Some(routes) = &step.withdraw {
            self.send(routes, Change::Withdraw)?;
        }
        if let Some(premise) = step.given {
            self.require_premise(premise)?;
        }
        if let Some(expectation) = step.expect {
            self.expect(expectation)?;
        }
        Ok(())
    }

    /// A premise that does not hold leaves nothing to judge. Another scenario fails the router for it.
    fn require_premise(&mut self, premise: Expectation) -> Result<(), Stop> {
        match self.expect(premise) {
            Err(Stop::Failed(mismatch)) => {
                Err(Stop::Unsupported(format!("it did not get that far: {}", mismatch.reason)))
            }
            other => other,
        }
    }

    /// A router that ends a BGP session is right to leave its routes out of the feed, so that is no failure.
    fn allow_for_ended_session(&mut self, stop: Stop) -> Stop {
        self.poll_peers();
        if !matches!(stop, Stop::Failed(_) | Stop::Unsupported(_)) {
            return stop;
        }
        let mut peers = self.peer.iter().chain(&self.source);
        let Some(how) = peers.find_map(|peer| peer.ended_by_router.as_ref()) else { return stop };
        match self.deployment.take_exit_report() {
            Ok(Some(report)) => Stop::Crashed(report),
            _ => Stop::Unsupported(format!("the router ended the BGP session {how}")),
        }
    }

    fn open_station(&mut self, action: StationAction) -> Result<(), Stop> {
        if action == StationAction::Reopen || self.station.recordings.is_empty() {
            self.station.open()?;
        }
        let patience = self.timeout + self.start_up + self.router.retry_period();
        let deadline = Instant::now() + patience;
        let mut flapped_at = Instant::now();
        while self.station.reported.messages == 0 {
            if Instant::now() > deadline {
                let reason = format!("the router has not opened a BMP session within {patience:?}");
                return Err(Stop::Unreachable(reason));
            }
            // A router need not notice that its station has gone until it next writes, so it is given things to write.
            if action == StationAction::Reopen && flapped_at.elapsed() > BETWEEN_FLAPS {
                self.announcing_peer()?.flap_spare_route().map_err(|error| Stop::Unreachable(error.to_string()))?;
                flapped_at = Instant::now();
            }
            self.poll()?;
        }
        Ok(())
    }

    fn act_as_peer(&mut self, action: PeerAction) -> Result<(), Stop> {
        match action {
            PeerAction::Connect => self.peer = Some(self.connect(self.first_identity())?),
            PeerAction::ConnectSource => self.source = Some(self.connect(self.second_identity()?)?),
            PeerAction::EndOfRib => self.announcing_peer()?.end_of_rib().map_err(failed_to_send)?,
            PeerAction::Notify => self.announcing_peer()?.leave(Departure::Notify).map_err(failed_to_send)?,
            PeerAction::Drop => self.announcing_peer()?.leave(Departure::Drop).map_err(failed_to_send)?,
        }
        Ok(())
    }

    fn router_address(&self) -> SocketAddr {
        self.router.bgp.unwrap_or((Ipv4Addr::LOCALHOST, self.deployment.bgp_port).into())
    }

    fn first_identity(&self) -> Identity {
        Identity {
            address: self.vrf.map_or(self.router.peer_address, |vrf| vrf.peer_address),
            asn: self.router.peer_as,
            bgp_id: PEER_BGP_ID,
            router_address: self.vrf.and_then(|vrf| vrf.bgp).unwrap_or(self.router_address()),
        }
    }

    fn second_identity(&self) -> Result<Identity> {
        let second =
            self.router.second_peer.as_ref().ok_or_else(|| fail!("{} needs a second peer", self.scenario.id))?;
        Ok(Identity {
            address: second.peer_address,
            asn: second.peer_as,
            bgp_id: SOURCE_BGP_ID,
            router_address: second.bgp.unwrap_or(self.router_address()),
        })
    }

    /// The second peer once that has connected, and otherwise the first.
    fn announcing_peer(&mut self) -> Result<&mut Peer<'a>> {
        self.source.as_mut().or(self.peer.as_mut()).ok_or_else(|| fail!("{} uses its peer too early", self.scenario.id))
    }

    fn connect(&mut self, identity: Identity) -> Result<Peer<'a>, Stop> {
        let deadline = Instant::now() + self.timeout + self.start_up;
        // After one NOTIFICATION a router may refuse in silence, or because of its own timers, so the first is kept.
        let mut first_notification = None;
        loop {
            let reason = match Peer::connect(self.router, identity, &self.scenario.needs, self.timeout) {
                Ok(peer) => match handshake::missing_capability(&peer.their_open, &self.scenario.needs) {
                    Some(capability) => return Err(Stop::Unsupported(format!("its OPEN lacks {capability}"))),
                    None => return Ok(peer),
                },
                Err(Refusal::Notified(reason)) => first_notification.get_or_insert(reason).clone(),
                Err(Refusal::Other(reason)) => first_notification.clone().unwrap_or(reason),
            };
            if Instant::now() > deadline {
                let Identity { address, router_address, .. } = identity;
                let reason = format!("there is no BGP session from {address} to {router_address}: {reason}");
                return Err(Stop::Unreachable(reason));
            }
            self.check_alive()?;
            std::thread::sleep(BETWEEN_ATTEMPTS);
        }
    }

    fn send(&mut self, routes: &Routes, change: Change) -> Result<(), Stop> {
        self.announcing_peer()?.send(routes, change).map_err(failed_to_send)
    }

    fn pause(&mut self, pause: Pause) -> Result<(), Stop> {
        let length = match pause {
            Pause::Moment => MOMENT,
            // The router's clock may be ahead by the tolerance, and a timestamp is allowed to lag by as much.
            Pause::Clock => self.router.tolerance() * 2 + MOMENT,
        };
        let end = Instant::now() + length;
        while Instant::now() < end {
            self.poll()?;
        }
        Ok(())
    }

    fn expect(&mut self, expectation: Expectation) -> Result<(), Stop> {
        let for_reports = if expectation.awaits_stats() { self.router.stats_period() * 2 } else { Duration::ZERO };
        let patience = self.timeout + for_reports;
        match self.wait(expectation, patience)? {
            Standing::Met | Standing::MetSoFar => Ok(()),
            Standing::Broken(mismatch) => Err(Stop::Failed(mismatch)),
            Standing::NotYet(Mismatch { reason, message }) => {
                Err(Stop::Failed(Mismatch { reason: format!("after {patience:?}, {reason}"), message }))
            }
            Standing::Awaiting(reason) | Standing::Unsupported(reason) => Err(Stop::Unsupported(reason)),
        }
    }

    /// How an expectation stands once that is final, or time is up.
    ///
    /// No specification sets a speed. So the wait starts anew, up to [`MOST_RESTARTS`] times its length, whenever what
    /// is lacking or the size of any view changes.
    fn wait(&mut self, expectation: Expectation, patience: Duration) -> Result<Standing, Stop> {
        let mut deadline = Instant::now() + patience;
        let last_deadline = deadline + patience * MOST_RESTARTS;
        let mut standing = self.standing(expectation)?;
        while !standing.is_final() && Instant::now() < deadline {
            let routes_before = self.station.reported.route_count();
            let has_news = self.poll()?;
            if !has_news {
                continue;
            }
            let new_standing = self.standing(expectation)?;
            if new_standing.reason() != standing.reason() || routes_before != self.station.reported.route_count() {
                deadline = last_deadline.min(Instant::now() + patience);
            }
            standing = new_standing;
        }
        Ok(standing)
    }

    fn standing(&self, expectation: Expectation) -> Result<Standing> {
        let peer = self.peer.as_ref().ok_or_else(|| fail!("{} expects something too early", self.scenario.id))?;
        let scene = Scene {
            router: self.router,
            vrf: self.vrf,
            views: &self.scenario.views(),
            peer,
            source: self.source.as_ref().unwrap_or(peer),
            reported: &self.station.reported,
            station_opened_at: self.station.opened_at,
            timeout: self.timeout,
        };
        Ok(expect::standing(expectation, &scene))
    }

    /// Takes in what the router sends within a moment, over BMP and BGP. Returns whether anything came.
    fn poll(&mut self) -> Result<bool, Stop> {
        self.check_alive()?;
        let has_bmp = self.station.poll().context(&self.scenario.id)?;
        let has_bgp = self.poll_peers();
        if has_bmp && let Some(reason) = self.endless_loop() {
            return Err(Stop::Crashed(reason));
        }
        Ok(has_bmp || has_bgp)
    }

    /// A router whose dump has lost its place can send the same routes for ever.
    fn endless_loop(&self) -> Option<String> {
        const MOST_REPEATS: usize = 10_000;
        let Repeated { route, count } = self.station.reported.most_repeated?;
        if count <= MOST_REPEATS {
            return None;
        }
        Some(format!("it is caught in a loop, and has reported {route} over {MOST_REPEATS} times"))
    }

    /// Returns whether anything came for either peer.
    fn poll_peers(&mut self) -> bool {
        let mut has_news = false;
        for peer in self.peer.iter_mut().chain(&mut self.source) {
            has_news |= peer.poll();
        }
        has_news
    }

    fn check_alive(&mut self) -> Result<(), Stop> {
        match self.deployment.take_exit_report()? {
            Some(report) => Err(Stop::Crashed(report)),
            None => Ok(()),
        }
    }
}

fn failed_to_send(error: Error) -> Stop {
    Stop::Failed(Mismatch::absence(error.to_string()))
}
