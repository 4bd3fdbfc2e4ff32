//! Frames from an asynchronous stream.

use std::io;

use tokio_util::bytes::{Bytes, BytesMut};
use tokio_util::codec::{Decoder, Encoder};

use crate::{Frame, Framer, Limits};

/// A `tokio-util` codec that yields whole messages, for a [`Session`](crate::Session) to decode.
///
/// ```
/// use tokio_util::{bytes::BytesMut, codec::Decoder};
///
/// let mut buffer = BytesMut::from(&[3, 0, 0, 0, 6, 4, 3, 0][..]);
/// let owned = bmp::FrameCodec::default().decode(&mut buffer)?.unwrap();
/// assert!(matches!(bmp::Session::auto().decode(owned.frame())?, bmp::Message::Initiation(_)));
/// assert_eq!(buffer.len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct FrameCodec(Framer);

impl FrameCodec {
    /// A codec that refuses messages longer than `limits` allow.
    pub fn with_limits(limits: Limits) -> Self {
        Self(Framer::with_limits(limits))
    }
}

/// One whole message, which can be kept or sent to another task.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OwnedFrame(Bytes);

impl OwnedFrame {
    /// The message, for decoding.
    pub fn frame(&self) -> Frame<'_> {
        Frame::split(&mut &self.0[..]).ok().flatten().expect("the codec cut it at its own length")
    }
}

impl Decoder for FrameCodec {
    type Item = OwnedFrame;
    type Error = io::Error;

    fn decode(&mut self, buffer: &mut BytesMut) -> io::Result<Option<OwnedFrame>> {
        let Some(header) = buffer.first_chunk() else { return Ok(None) };
        let length = self.0.length_in(header).map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error))?;
        if buffer.len() < length {
            return Ok(None);
        }
        Ok(Some(OwnedFrame(buffer.split_to(length).freeze())))
    }
}

/// Sends the bytes of a [`Frame`] or of an [`Encoder`](crate::Encoder).
impl Encoder<&[u8]> for FrameCodec {
    type Error = io::Error;

    fn encode(&mut self, messages: &[u8], buffer: &mut BytesMut) -> io::Result<()> {
        buffer.extend_from_slice(messages);
        Ok(())
    }
}
