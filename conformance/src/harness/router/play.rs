//! Plays one scenario, step by step.

use std::net::{Ipv4Addr, SocketAddr};
use std::time::{Duration, Instant};

use bmp::Revision;

use super::Scenario;
use super::expect::{self, Mismatch, Scene, Standing};
use super::peer::{Identity, Peer, Refusal};
use super::scenario::{Departure, Expectation, Pause, PeerAction, Routes, StationAction, Step};
use super::station::Station;
use super::updates::Change;
use crate::error::{Context, Error, Result, fail};
use crate::harness::subject::{Offer, Router, Stage, Subject, Vrf};

const PEER_BGP_ID: Ipv4Addr = Ipv4Addr::new(203, 0, 113, 1);
const SOURCE_BGP_ID: Ipv4Addr = Ipv4Addr::new(203, 0, 113, 3);

/// How long a router is left alone after it refuses a BGP session.
const RETRY: Duration = Duration::from_millis(50);
/// How long a router that the suite starts may take over that, however short the timeout is.
const START_UP: Duration = Duration::from_secs(5);
const STIR_EVERY: Duration = Duration::from_millis(500);
const MOMENT: Duration = Duration::from_millis(500);
/// How often a wait may start anew because the router is making progress.
const MOST_RESTARTS: u32 = 7;

/// Why a scenario did not run to its end.
pub(super) enum Stop {
    Failed(Mismatch),
    Unsupported(String),
    Crashed(String),
    /// The router did not connect to the station, or take the BGP session.
    Unreachable(String),
    Error(Error),
}

impl<E: Into<Error>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Error(error.into())
    }
}

pub(super) struct Played {
    pub(super) result: Result<(), Stop>,
    /// The router took a BGP session, so it was started and configured well enough for that.
    pub(super) has_peered: bool,
    /// The message that a failure names.
    pub(super) guilty_message: Option<Vec<u8>>,
    /// The bytes of each BMP session.
    pub(super) recordings: Vec<Vec<u8>>,
}

/// A router, and what is known of it before any scenario.
pub(super) struct Tested<'a> {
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
    stage: Stage<'a>,
    station: Station,
    peer: Option<Peer<'a>>,
    /// The second peer, which announces what the router is to send to the first.
    source: Option<Peer<'a>>,
}

/// Runs one scenario against a fresh router, or against one that is already running.
pub(super) fn play(tested: &Tested<'_>, scenario: &Scenario) -> Result<Played> {
    let Tested { subject, router, revision } = *tested;
    let stage = Stage::new(subject, revision.map_or("", |revision| revision.name))?;
    let vrf = router.vrf.as_ref().filter(|_| scenario.needs.contains(&Offer::Vrf));
    let peer_address = vrf.map_or(router.peer_address, |vrf| vrf.peer_address);
    let station_address = router.station.unwrap_or((Ipv4Addr::LOCALHOST, stage.port).into());
    let mut play = Play {
        router,
        vrf,
        scenario,
        timeout: subject.timeout * scenario.patience.unwrap_or(1),
        start_up: if subject.file.command.is_some() { START_UP } else { Duration::ZERO },
        stage,
        station: Station::new(station_address, peer_address, revision, subject.limits.output_bytes)?,
        peer: None,
        source: None,
    };
    // A router that finds its station at the first attempt does not back off.
    if scenario.steps.first().is_some_and(|step| step.station.is_some()) {
        play.station.open()?;
    }
    play.stage.start()?;
    let result = scenario.steps.iter().try_for_each(|step| play.step(step)).map_err(|stop| play.excuse(stop));
    let guilty_message = match &result {
        Err(Stop::Failed(Mismatch { message: Some(position), .. })) => play.station.message(*position).map(Vec::from),
        _ => None,
    };
    let recordings = std::mem::take(&mut play.station.recordings);
    Ok(Played { result, has_peered: play.peer.is_some(), guilty_message, recordings })
}

impl<'a> Play<'a> {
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
            self.expect(premise).map_err(|stop| match stop {
                Stop::Failed(mismatch) => Stop::Unsupported(format!("it did not get that far: {}", mismatch.reason)),
                other => other,
            })?;
        }
        step.expect.map_or(Ok(()), |expectation| self.expect(expectation))
    }

    /// A router that ends a BGP session is right to leave its routes out of the feed.
    fn excuse(&mut self, stop: Stop) -> Stop {
        self.poll_peers();
        let dismissal = self.peer.iter().chain(&self.source).find_map(|peer| peer.dismissal.as_ref());
        match (stop, dismissal) {
            (Stop::Failed(_) | Stop::Unsupported(_), Some(how)) => match self.stage.death() {
                Some(Ok(death)) => Stop::Crashed(death),
                _ => Stop::Unsupported(format!("the router ended the BGP session {how}")),
            },
            (stop, _) => stop,
        }
    }

    fn open_station(&mut self, action: StationAction) -> Result<(), Stop> {
        if action == StationAction::Reopen || self.station.recordings.is_empty() {
            self.station.open()?;
        }
        let patience = self.timeout + self.start_up + self.router.retry_period();
        let deadline = Instant::now() + patience;
        let mut stirred_at = Instant::now();
        while self.station.reported.messages == 0 {
            if Instant::now() > deadline {
                let reason = format!("the router has not opened a BMP session within {patience:?}");
                return Err(Stop::Unreachable(reason));
            }
            // A router need not notice that its station has gone until it next writes, so it is given things to write.
            if action == StationAction::Reopen && stirred_at.elapsed() > STIR_EVERY {
                self.connected_peer()?.stir().map_err(|error| Stop::Unreachable(error.to_string()))?;
                stirred_at = Instant::now();
            }
            self.poll()?;
        }
        Ok(())
    }

    fn act_as_peer(&mut self, action: PeerAction) -> Result<(), Stop> {
        let result = match action {
            PeerAction::Connect => return self.connect(self.first_identity()).map(|peer| self.peer = Some(peer)),
            PeerAction::ConnectSource => {
                return self.connect(self.second_identity()?).map(|peer| self.source = Some(peer));
            }
            PeerAction::EndOfRib => self.connected_peer()?.end_of_rib(),
            PeerAction::Notify => self.connected_peer()?.leave(Departure::Notify),
            PeerAction::Drop => self.connected_peer()?.leave(Departure::Drop),
        };
        result.map_err(|error| Stop::Failed(Mismatch::absence(error.to_string())))
    }

    fn router_address(&self) -> SocketAddr {
        self.router.bgp.unwrap_or((Ipv4Addr::LOCALHOST, self.stage.bgp_port).into())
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

    /// The peer that announces routes.
    fn connected_peer(&mut self) -> Result<&mut Peer<'a>> {
        self.source.as_mut().or(self.peer.as_mut()).ok_or_else(|| fail!("{} uses its peer too early", self.scenario.id))
    }

    fn connect(&mut self, identity: Identity) -> Result<Peer<'a>, Stop> {
        let deadline = Instant::now() + self.timeout + self.start_up;
        // After one NOTIFICATION a router may refuse in silence, or for the sake of its own timers, so the first is kept.
        let mut first_notification = None;
        loop {
            let reason = match Peer::connect(self.router, identity, &self.scenario.needs, self.timeout) {
                Ok(peer) => match peer.missing_capability(&self.scenario.needs) {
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
            std::thread::sleep(RETRY);
        }
    }

    fn send(&mut self, routes: &Routes, change: Change) -> Result<(), Stop> {
        self.connected_peer()?.send(routes, change).map_err(|error| Stop::Failed(Mismatch::absence(error.to_string())))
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
    /// No specification sets a speed, so the wait starts anew whenever what is lacking or the size of any view changes, up to a point.
    fn wait(&mut self, expectation: Expectation, patience: Duration) -> Result<Standing, Stop> {
        let mut deadline = Instant::now() + patience;
        let latest = deadline + patience * MOST_RESTARTS;
        let mut standing = self.standing(expectation)?;
        while matches!(standing, Standing::MetSoFar | Standing::NotYet(_) | Standing::Awaiting(_))
            && Instant::now() < deadline
        {
            let routes_before = self.station.reported.route_count();
            if self.poll()? {
                let earlier = std::mem::replace(&mut standing, self.standing(expectation)?);
                if earlier.reason() != standing.reason() || routes_before != self.station.reported.route_count() {
                    deadline = latest.min(Instant::now() + patience);
                }
            }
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
        let (route, count) = self.station.reported.most_repeated?;
        (count > MOST_REPEATS)
            .then(|| format!("it is caught in a loop, and has reported {route} over {MOST_REPEATS} times"))
    }

    fn poll_peers(&mut self) -> bool {
        self.peer.iter_mut().chain(&mut self.source).fold(false, |has_news, peer| peer.poll() || has_news)
    }

    fn check_alive(&mut self) -> Result<(), Stop> {
        self.stage.death().transpose()?.map_or(Ok(()), |death| Err(Stop::Crashed(death)))
    }
}
