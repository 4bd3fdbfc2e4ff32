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
        let stream = BufReader::with_capacity(1 << 16, stream);
        let framer = Framer::with_limits(limits);
        Self { stream, framer, session: session.with_limits(limits), message: Vec::new() }
    }

    /// The next message, or `None` at the end of the stream.
    ///
    /// The outer error ends the session: the stream failed, lost its framing or stopped inside a
    /// message. The inner one costs that one message.
    pub fn next_message(&mut self) -> io::Result<Option<Result<Message<'_>, Error>>> {
        self.message.clear();
        if self.read_up_to(Frame::HEADER_LEN)? == 0 {
            return Ok(None);
        }
        if let Some(header) = self.message.first_chunk() {
            let length = self.framer.length_in(header).map_err(lost_framing)?;
            self.read_up_to(length - Frame::HEADER_LEN)?;
        }
        let Some(frame) = Frame::split(&mut self.message.as_slice()).map_err(lost_framing)? else {
            return Err(io::Error::new(io::ErrorKind::UnexpectedEof, "the stream ends inside a BMP message"));
        };
        Ok(Some(self.session.decode(frame)))
    }

    /// Appends `count` bytes to the message, or fewer if the stream ends. Returns how many.
    fn read_up_to(&mut self, count: usize) -> io::Result<usize> {
        (&mut self.stream).take(count as u64).read_to_end(&mut self.message)
    }
}

fn lost_framing(error: Error) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, error)
}
