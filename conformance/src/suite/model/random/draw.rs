//! The ID of a seeded session, and the session that it stands for.

use super::dice::Dice;
use super::{peers, steps};
use crate::suite::model::recipe::Recipe;
use crate::suite::model::session::Session;

const TERMINATION_REASONS: [&str; 4] =
    ["administratively_closed", "unspecified", "out_of_resources", "redundant_connection"];

/// One session of a seed's series.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Draw {
    pub(crate) seed: u64,
    /// Its place in the series, counted from 1.
    pub(crate) number: u32,
}

impl Draw {
    pub(crate) fn id(self) -> String {
        format!("random/seed-{}/{}", self.seed, self.number)
    }

    pub(crate) fn of_id(id: &str) -> Option<Self> {
        let (seed, number) = id.strip_prefix("random/seed-")?.split_once('/')?;
        let draw = Self { seed: seed.parse().ok()?, number: number.parse().ok()? };
        // `01` and `+1` parse as numbers too, but no case has such an ID.
        (draw.id() == id).then_some(draw)
    }

    pub(crate) fn recipe(self) -> Recipe {
        let title = format!("Session {} of seed {}", self.number, self.seed);
        Recipe::new(self.id(), title, &["station.session"], &["prefix"], move || self.session())
    }

    pub(crate) fn session(self) -> Session {
        let dice = &mut Dice::new(self.seed, self.number.into());
        let router = peers::router(dice);
        let peers = peers::peers(dice, &router);
        let termination = dice.maybe(5, |dice| dice.pick(&TERMINATION_REASONS));
        let cut_every = dice.maybe(8, |dice| dice.between(100, 1500) as usize);

        let mut session = Session { router, peers, steps: Vec::new(), termination, cut_every };
        for _ in 0..dice.between(3, 9) {
            let step = steps::next_step(dice, &session);
            session.steps.push(step);
        }
        session
    }
}
