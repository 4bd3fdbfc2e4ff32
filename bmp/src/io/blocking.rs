//! Messages from a socket or a file.

use std::io::{self, BufReader, Read};
use std::vec::Vec;

use crate::{Error, Frame, Framer, Limits, Message, Session};

/// Reads the messages of one session from a blocking stream.
#[derive(Debug)]
pub struct MessageReader<R> {
    stream: BufReader<R>,
    framer: Framer,
    session: Session,
    message: Vec<u8>,
}

impl<R: Read> MessageReader<R> {
    /// A reader that finds the revision by itself.
    pub fn new(stream: R) -> Self {
        Self::with_session(stream, Session::auto(), Limits::default())
    }

    /// A reader with a session and limits of your choice.
    pub fn with_session(stream: R, session: Session, limits: Limits) -> Self {
        let (stream, framer) = (BufReader::with_capacity(1 << 16, stream), Framer::with_limits(limits));
        Self { stream, framer, session: session.with_limits(limits), message: Vec::new() }
    }

    /// The next message, or `None` at the end of the stream.
    ///
    /// The outer error ends the session: the stream failed, lost its framing or stopped inside a
    /// message. The inner one costs that one message.
    pub fn next_message(&mut self) -> io::Result<Option<Result<Message<'_>, Error>>> {
        let lost = |error| io::Error::new(io::ErrorKind::InvalidData, error);
        self.message.clear();
        if self.read_up_to(Frame::HEADER_LEN)? == 0 {
            return Ok(None);
        }
        if let Some(header) = self.message.first_chunk() {
            self.read_up_to(self.framer.length_in(header).map_err(lost)? - Frame::HEADER_LEN)?;
        }
        let cut_short = || io::Error::new(io::ErrorKind::UnexpectedEof, "the stream ends inside a BMP message");
        let frame = Frame::split(&mut self.message.as_slice()).map_err(lost)?.ok_or_else(cut_short)?;
        Ok(Some(self.session.decode(frame)))
    }

    fn read_up_to(&mut self, count: usize) -> io::Result<usize> {
        (&mut self.stream).take(count as u64).read_to_end(&mut self.message)
    }
}
