//! Writes lines of JSON on other threads, and gives them back in order.
//!
//! A decoded message borrows from its session, so it cannot be sent to another thread. Instead every worker gets the bytes
//! of all messages, and decodes them to keep its own sessions up to date. The workers take turns at the writing, which is
//! most of the work.

use std::collections::HashMap;
use std::io::Write;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;

use bmp::{Frame, Revision, Session};

use super::write::write;
use crate::error::{Result, fail};
use crate::stream::feed::{Item, Place};

/// Each worker decodes everything, so more than this gain little.
const MOST_WORKERS: usize = 4;
const BATCH_BYTES: usize = 1 << 16;
/// How many batches each worker may have still to write, which bounds the memory.
const BATCHES_AHEAD: usize = 4;

#[derive(Default)]
struct Batch {
    /// The messages, one after another.
    bytes: Vec<u8>,
    /// What else is known of each.
    metadata: Vec<Metadata>,
    /// A session that ended after the last of them.
    ended_session: Option<usize>,
}

struct Metadata {
    place: Place,
    revision: &'static Revision,
    malformation: Option<String>,
}

struct Worker {
    batches: Sender<Arc<Batch>>,
    /// The lines of the batches that were this worker's to write.
    texts: Receiver<Result<Vec<u8>>>,
}

pub(crate) struct Workers {
    workers: Vec<Worker>,
    batch: Batch,
    /// How many batches have been handed out.
    sent: usize,
    /// How many of those have had their lines written out.
    written: usize,
}

impl Workers {
    /// `None` where there is only one core, or no thread is to be had.
    pub(crate) fn start(limits: bmp::Limits) -> Option<Self> {
        let count = thread::available_parallelism().ok()?.get().min(MOST_WORKERS);
        if count == 1 {
            return None;
        }
        let mut workers = Vec::new();
        for position in 0..count {
            let (batches, inbox) = channel();
            let (outbox, texts) = channel();
            let turns = (0..count).map(move |turn| turn == position).cycle();
            thread::Builder::new().spawn(move || work(&inbox, &outbox, turns, limits)).ok()?;
            workers.push(Worker { batches, texts });
        }
        Some(Self { workers, batch: Batch::default(), sent: 0, written: 0 })
    }

    /// Takes the next message, and writes out any earlier lines that are due. No message of a session may be left out.
    pub(crate) fn add(&mut self, item: &Item<'_, '_>, malformation: Option<String>, out: &mut dyn Write) -> Result<()> {
        self.batch.bytes.extend_from_slice(item.frame.bytes());
        self.batch.metadata.push(Metadata { place: item.place, revision: item.revision, malformation });
        if self.batch.bytes.len() < BATCH_BYTES {
            return Ok(());
        }
        self.hand_out();
        self.write_out(self.workers.len() * BATCHES_AHEAD, out)
    }

    pub(crate) fn end_session(&mut self, session: usize) {
        self.batch.ended_session = Some(session);
        self.hand_out();
    }

    /// Writes out the lines of every message so far.
    pub(crate) fn flush(&mut self, out: &mut dyn Write) -> Result<()> {
        if !self.batch.metadata.is_empty() {
            self.hand_out();
        }
        self.write_out(0, out)
    }

    fn hand_out(&mut self) {
        let next = Batch {
            bytes: Vec::with_capacity(self.batch.bytes.len()),
            metadata: Vec::with_capacity(self.batch.metadata.len()),
            ended_session: None,
        };
        let batch = Arc::new(std::mem::replace(&mut self.batch, next));
        for worker in &self.workers {
            // If a worker has stopped, `write_out` reports that when its text is due.
            _ = worker.batches.send(batch.clone());
        }
        self.sent += 1;
    }

    /// Waits for the oldest batches and writes their lines, until at most `most_pending` are left.
    fn write_out(&mut self, most_pending: usize, out: &mut dyn Write) -> Result<()> {
        while self.sent - self.written > most_pending {
            let worker = &self.workers[self.written % self.workers.len()];
            self.written += 1;
            let text = worker.texts.recv().map_err(|_| fail!("a thread that writes JSON has stopped"))??;
            out.write_all(&text)?;
        }
        Ok(())
    }
}

/// `turns` says of each batch whether this worker is to write it.
fn work(
    inbox: &Receiver<Arc<Batch>>,
    outbox: &Sender<Result<Vec<u8>>>,
    turns: impl Iterator<Item = bool>,
    limits: bmp::Limits,
) {
    let mut sessions = HashMap::new();
    let mut usual_length = 0;
    for (batch, is_our_turn) in inbox.iter().zip(turns) {
        if is_our_turn {
            let mut text = Vec::with_capacity(usual_length);
            let written = batch.decode(&mut sessions, limits, |item, malformation| {
                write(&mut text, item, malformation)?;
                text.push(b'\n');
                Ok(())
            });
            usual_length = text.len().next_power_of_two();
            _ = outbox.send(written.map(|()| text));
        } else {
            _ = batch.decode(&mut sessions, limits, |_, _| Ok(()));
        }
    }
}

impl Batch {
    /// Gives each message to `take`, with why it is malformed.
    fn decode(
        &self,
        sessions: &mut HashMap<usize, Session>,
        limits: bmp::Limits,
        mut take: impl FnMut(&Item<'_, '_>, Option<&str>) -> Result<()>,
    ) -> Result<()> {
        let mut rest = self.bytes.as_slice();
        for run in self.metadata.chunk_by(|one, next| one.place.session == next.place.session) {
            let session =
                sessions.entry(run[0].place.session).or_insert_with(|| Session::among(&[]).with_limits(limits));
            for &Metadata { place, revision, ref malformation } in run {
                let Ok(Some(frame)) = Frame::split(&mut rest) else { unreachable!("a batch holds whole messages") };
                session.set_revision(revision);
                let decoded = session.decode(frame);
                take(&Item { place, frame, revision, decoded: &decoded }, malformation.as_deref())?;
            }
        }
        if let Some(session) = self.ended_session {
            sessions.remove(&session);
        }
        Ok(())
    }
}
