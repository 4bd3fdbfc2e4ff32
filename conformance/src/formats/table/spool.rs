//! Messages that wait in a temporary file, to be decoded a second time.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};

use bmp::{Frame, Revision, Session};

use crate::error::{Context, Result, fail};
use crate::stream::feed::{Item, Place};

const FAILURE: &str = "cannot keep the table's messages in a temporary file, in the folder that TMPDIR names";

#[derive(Default)]
pub(super) struct Spool {
    file: Option<BufWriter<File>>,
    /// The file names a message's revision by its position here.
    revisions: Vec<&'static Revision>,
    count: u64,
}

impl Spool {
    /// Returns the number of messages before this one.
    pub(super) fn push(&mut self, item: &Item<'_, '_>) -> Result<u64> {
        self.write(item).context(FAILURE)?;
        self.count += 1;
        Ok(self.count - 1)
    }

    /// Adds the revision if it is new.
    fn position_of(&mut self, revision: &'static Revision) -> usize {
        if let Some(position) = self.revisions.iter().position(|known| known.name == revision.name) {
            return position;
        }
        self.revisions.push(revision);
        self.revisions.len() - 1
    }

    /// A message's bytes follow five numbers: the three of its place, its revision, and its length.
    fn write(&mut self, item: &Item<'_, '_>) -> io::Result<()> {
        let revision = self.position_of(item.revision);
        let file = match &mut self.file {
            Some(file) => file,
            None => self.file.insert(BufWriter::new(tempfile::tempfile()?)),
        };
        let Place { session, message, offset, .. } = item.place;
        for number in [session as u64, message, offset, revision as u64, item.frame.bytes().len() as u64] {
            file.write_all(&number.to_be_bytes())?;
        }
        file.write_all(item.frame.bytes())
    }

    /// Gives each message again, with its number. Every session goes through the states that it went through before.
    pub(super) fn replay(
        self,
        limits: bmp::Limits,
        take: &mut dyn FnMut(u64, &Item<'_, '_>) -> Result<()>,
    ) -> Result<()> {
        let Some(file) = self.file else { return Ok(()) };
        let mut file = file.into_inner().map_err(io::IntoInnerError::into_error).context(FAILURE)?;
        file.rewind()?;
        let mut file = BufReader::new(file);
        let mut sessions = BTreeMap::new();
        let mut bytes = Vec::new();
        for number in 0..self.count {
            let place = Place {
                session: read_number(&mut file)? as usize,
                message: read_number(&mut file)?,
                offset: read_number(&mut file)?,
                packet: None,
            };
            let revision = self.revisions[read_number(&mut file)? as usize];
            bytes.resize(read_number(&mut file)? as usize, 0);
            file.read_exact(&mut bytes)?;
            let frame = Frame::split(&mut bytes.as_slice()).ok().flatten().ok_or_else(|| fail!("{FAILURE}"))?;
            let session = sessions.entry(place.session).or_insert_with(|| Session::among(&[]).with_limits(limits));
            session.set_revision(revision);
            let decoded = session.decode(frame);
            take(number, &Item { place, frame, revision, decoded: &decoded })?;
        }
        Ok(())
    }
}

fn read_number(file: &mut impl Read) -> io::Result<u64> {
    let mut bytes = [0; 8];
    file.read_exact(&mut bytes)?;
    Ok(u64::from_be_bytes(bytes))
}
