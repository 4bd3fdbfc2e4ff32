//! Writes the messages of several sessions as a capture, as raw bytes or as hex.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;

use super::args::Container;
use super::destination::Destination;
use super::terminal;
use crate::error::Result;
use crate::formats::Capture;

pub(super) enum Writer {
    Pcap(Capture<BufWriter<Destination>>),
    Raw(Sessions),
    Hex(Sessions),
}

impl Writer {
    pub(super) fn new(destination: Destination, container: Container) -> Result<Self> {
        let out = BufWriter::with_capacity(1 << 16, destination);
        Ok(match container {
            Container::Pcap => Self::Pcap(Capture::new(out)?),
            Container::Raw => Self::Raw(Sessions::new(out)),
            Container::Hex => Self::Hex(Sessions::new(out)),
        })
    }

    pub(super) fn write(&mut self, session: usize, message: &[u8]) -> Result<()> {
        match self {
            Self::Pcap(capture) => capture.write(session, message, false)?,
            Self::Raw(sessions) => sessions.write(session, message)?,
            Self::Hex(sessions) => sessions.write(session, format!("{}\n", bmp::Hex(message)).as_bytes())?,
        }
        Ok(())
    }

    /// A stream may be on its way to a station. A capture is a file, which can wait for its end.
    pub(super) fn flush(&mut self) -> Result<()> {
        match self {
            Self::Pcap(_) => Ok(()),
            Self::Raw(sessions) | Self::Hex(sessions) => Ok(sessions.out.flush()?),
        }
    }

    pub(super) fn finish(self) -> Result<()> {
        let out = match self {
            Self::Pcap(capture) => capture.finish()?,
            Self::Raw(sessions) | Self::Hex(sessions) => sessions.finish()?,
        };
        let destination = out.into_inner().map_err(io::IntoInnerError::into_error)?;
        destination.commit()
    }
}

/// Writes sessions one after another, however their messages are interleaved.
pub(super) struct Sessions {
    out: BufWriter<Destination>,
    /// The session that came first goes straight out.
    first_session: Option<usize>,
    /// The others wait here. It is made when the second session comes.
    spool: Option<Spool>,
}

impl Sessions {
    fn new(out: BufWriter<Destination>) -> Self {
        Self { out, first_session: None, spool: None }
    }

    fn write(&mut self, session: usize, bytes: &[u8]) -> io::Result<()> {
        if *self.first_session.get_or_insert(session) == session {
            return self.out.write_all(bytes);
        }
        match &mut self.spool {
            Some(spool) => spool.append(session, bytes),
            None => self.spool.insert(Spool::new()?).append(session, bytes),
        }
    }

    fn finish(mut self) -> io::Result<BufWriter<Destination>> {
        if let Some(spool) = self.spool {
            let sessions = 1 + spool.ranges.len();
            terminal::remark(&format!(
                "warning: {sessions} sessions are written one after another; `--format pcap` keeps them apart"
            ));
            spool.copy_to(&mut self.out)?;
        }
        Ok(self.out)
    }
}

/// A temporary file with the bytes of several sessions, in the order that they came.
struct Spool {
    file: BufWriter<File>,
    length: u64,
    /// Where in the file each session's bytes are.
    ranges: BTreeMap<usize, Vec<Range<u64>>>,
}

impl Spool {
    fn new() -> io::Result<Self> {
        Ok(Self { file: BufWriter::new(tempfile::tempfile()?), length: 0, ranges: BTreeMap::new() })
    }

    fn append(&mut self, session: usize, bytes: &[u8]) -> io::Result<()> {
        self.file.write_all(bytes)?;
        let start = self.length;
        self.length += bytes.len() as u64;
        let ranges = self.ranges.entry(session).or_default();
        match ranges.last_mut() {
            Some(last) if last.end == start => last.end = self.length,
            _ => ranges.push(start..self.length),
        }
        Ok(())
    }

    /// Copies the sessions out whole, in the order of their numbers.
    fn copy_to(self, out: &mut BufWriter<Destination>) -> io::Result<()> {
        let mut file = self.file.into_inner()?;
        for range in self.ranges.into_values().flatten() {
            file.seek(SeekFrom::Start(range.start))?;
            io::copy(&mut (&mut file).take(range.end - range.start), out)?;
        }
        Ok(())
    }
}
