//! Plays one scenario, step by step.

use std::net::{Ipv4Addr, SocketAddr};
use std::time::{Duration, Instant};

use super::Scenario;
use super::expect::{self, Standing};
use super::peer::Peer;
use super::scenario::{Expectation, PeerAction, StationAction, Step};
use super::station::Station;
use crate::error::{Error, Result, fail};
use crate::harness::subject::{Router, Stage, Subject};

/// How long a router is left alone after it refuses a BGP session.
const RETRY: Duration = Duration::from_millis(50);

const STIR_EVERY: Duration = Duration::from_millis(500);

/// Why a scenario did not run to its end.
pub(crate) enum Stop {
    Failed(String),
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

pub(crate) struct Played {
    pub(crate) result: Result<(), Stop>,
    /// The bytes of each BMP session.
    pub(crate) recordings: Vec<Vec<u8>>,
}

struct Play<'a> {
    router: &'a Router,
    scenario: &'a Scenario,
    timeout: Duration,
    stage: Stage<'a>,
    station: Station,
    peer: Option<Peer<'a>>,
}

/// Runs one scenario against a fresh router, or against one that is already running.
pub(crate) fn play(subject: &Subject, router: &Router, scenario: &Scenario) -> Result<Played> {
    let stage = Stage::new(subject, "")?;
    let address = router.station.unwrap_or((Ipv4Addr::LOCALHOST, stage.port).into());
    let station = Station::new(address, router.peer_address, subject.limits.output_bytes);
    let mut play = Play {
        router,
        scenario,
        timeout: subject.timeout * scenario.patience.unwrap_or(1),
        stage,
        station,
        peer: None,
    };
    // A router that finds its station at the first attempt does not back off.
    if scenario.steps.first().is_some_and(|step| step.station.is_some()) {
        play.station.open()?;
    }
    play.stage.start()?;
    let result = scenario.steps.iter().try_for_each(|step| play.step(step));
    Ok(Played { result, recordings: std::mem::take(&mut play.station.recordings) })
}

impl Play<'_> {
    fn step(&mut self, step: &Step) -> Result<(), Stop> {
        if let Some(action) = step.station {
            if matches!(action, StationAction::Reopen) || self.station.recordings.is_empty() {
                self.station.open()?;
            }
            self.await_session(matches!(action, StationAction::Reopen)).map_err(unreachable)?;
        }
        match (step.peer, &mut self.peer) {
            (Some(PeerAction::Connect), _) => self.connect().map_err(unreachable)?,
            (Some(PeerAction::EndOfRib), Some(peer)) => peer.end_of_rib()?,
            (Some(action), Some(peer)) => peer.leave(action)?,
            _ => {}
        }
        for (routes, is_withdrawal) in [(&step.announce, false), (&step.withdraw, true)] {
            if let Some(routes) = routes {
                let peer = self
                    .peer
                    .as_mut()
                    .ok_or_else(|| fail!("{} sends routes before its peer connects", self.scenario.id))?;
                peer.send(routes, is_withdrawal).map_err(|error| Stop::Failed(error.to_string()))?;
            }
        }
        step.expect.map_or(Ok(()), |expectation| self.expect(expectation))
    }

    /// A router need not notice that its station has gone until it next writes, so it is given things to write.
    fn await_session(&mut self, was_connected: bool) -> Result<(), Stop> {
        let deadline = Instant::now() + self.timeout;
        let standing = |play: &Self| {
            if play.station.reported.messages > 0 { Standing::Met } else { Standing::NotYet(String::new()) }
        };
        while Instant::now() < deadline {
            match self.wait(STIR_EVERY, standing) {
                Err(Stop::Failed(_)) => self.peer.iter_mut().filter(|_| was_connected).try_for_each(Peer::stir)?,
                result => return result,
            }
        }
        Err(Stop::Failed(format!("the router has not opened a BMP session within {:?}", self.timeout)))
    }

    fn connect(&mut self) -> Result<(), Stop> {
        let address: SocketAddr = self.router.bgp.unwrap_or((Ipv4Addr::LOCALHOST, self.stage.bgp_port).into());
        let deadline = Instant::now() + self.timeout;
        loop {
            match Peer::connect(self.router, address, &self.scenario.needs, self.timeout) {
                Ok(peer) => {
                    self.peer = Some(peer);
                    return Ok(());
                }
                Err(error) if Instant::now() > deadline => {
                    return Err(Stop::Failed(format!("there is no BGP session with {address}: {error}")));
                }
                Err(_) => self.check_alive()?,
            }
            std::thread::sleep(RETRY);
        }
    }

    fn expect(&mut self, expectation: Expectation) -> Result<(), Stop> {
        let (views, peer_as) = (self.scenario.views(), self.router.peer_as);
        let reports = Duration::from_secs(if expectation == Expectation::Stats {
            2 * u64::from(self.router.stats_interval)
        } else {
            0
        });
        self.wait(self.timeout + reports, |play| match &play.peer {
            Some(peer) => expect::standing(expectation, &views, peer, peer_as, &play.station.reported),
            None => Standing::Broken("the scenario expects something before its peer connects".into()),
        })
    }

    /// No specification sets a speed, so the wait starts anew whenever what is lacking changes, up to a point.
    fn wait(&mut self, patience: Duration, standing: impl Fn(&Self) -> Standing) -> Result<(), Stop> {
        const MOST_RESTARTS: u32 = 7;
        let mut deadline = Instant::now() + patience;
        let latest = deadline + patience * MOST_RESTARTS;
        let mut lacking = None;
        loop {
            let reason = match standing(self) {
                Standing::Met => return Ok(()),
                Standing::Broken(reason) => return Err(Stop::Failed(reason)),
                Standing::Unsupported(reason) => return Err(Stop::Unsupported(reason)),
                Standing::NotYet(reason) => reason,
            };
            if lacking.replace(reason.clone()).is_some_and(|earlier| earlier != reason) {
                deadline = latest.min(Instant::now() + patience);
            }
            loop {
                self.check_alive()?;
                if Instant::now() > deadline {
                    return Err(Stop::Failed(format!("after {patience:?}, {reason}")));
                } else if self.station.poll()? {
                    break;
                }
            }
        }
    }

    fn check_alive(&mut self) -> Result<(), Stop> {
        self.stage.death().transpose()?.map_or(Ok(()), |death| Err(Stop::Crashed(death)))
    }
}

fn unreachable(stop: Stop) -> Stop {
    if let Stop::Failed(reason) = stop { Stop::Unreachable(reason) } else { stop }
}
