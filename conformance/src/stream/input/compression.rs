//! gzip, zstd and lz4, with any number of members one after another.

use std::io::{self, BufRead, ErrorKind, Read};

use flate2::bufread::GzDecoder;
use ruzstd::decoding::{FrameDecoder, StreamingDecoder};

use super::source::Source;

#[derive(Clone, Copy)]
enum Method {
    Gzip,
    Zstd,
    Lz4,
    /// A frame of zstd or lz4 that holds no data.
    Skippable,
}

impl Method {
    fn of(magic: &[u8]) -> Option<Self> {
        match magic {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => Some(Self::Zstd),
            [0x04, 0x22, 0x4d, 0x18, ..] => Some(Self::Lz4),
            [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Skippable),
            _ => None,
        }
    }
}

pub(super) fn is_compressed(head: &[u8]) -> bool {
    Method::of(head).is_some()
}

/// Where the reading is among the input's members, which zstd and lz4 call frames.
enum Member<'a> {
    /// The next member, if there is one, has not been opened.
    Between(Source<'a>),
    Gzip(Box<GzDecoder<Source<'a>>>),
    Zstd(Box<StreamingDecoder<Source<'a>, FrameDecoder>>),
    Lz4(Box<lz4_flex::frame::FrameDecoder<Source<'a>>>),
    /// The input is not compressed.
    Plain(Source<'a>),
    Ended,
}

/// What an input holds, whether or not it is compressed.
pub(crate) struct Unpacked<'a> {
    member: Member<'a>,
}

impl<'a> Unpacked<'a> {
    pub(crate) fn new(input: &'a mut dyn Read) -> Self {
        let mut source = Source::new(input);
        let member = if is_compressed(source.wait_for(4)) { Member::Between(source) } else { Member::Plain(source) };
        Self { member }
    }

    fn read_compressed(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = match &mut self.member {
                Member::Gzip(decoder) => decoder.read(buffer)?,
                Member::Zstd(decoder) => match decoder.read(buffer) {
                    Err(_) if decoder.get_ref().has_run_out => return Err(ErrorKind::UnexpectedEof.into()),
                    result => result?,
                },
                Member::Lz4(decoder) => decoder.read(buffer)?,
                Member::Between(_) => 0,
                Member::Plain(_) | Member::Ended => return Ok(0),
            };
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            let finished = std::mem::replace(&mut self.member, Member::Ended);
            self.member = finished.advance()?;
        }
    }
}

impl<'a> Member<'a> {
    /// Closes a member that has no more bytes, or opens the next.
    fn advance(self) -> io::Result<Self> {
        Ok(match self {
            Self::Between(source) => return Self::open(source),
            Self::Gzip(decoder) => Self::Between(decoder.into_inner()),
            // The decoder takes the end of the file for that of a frame.
            Self::Lz4(decoder) if decoder.get_ref().has_run_out => return Err(ErrorKind::UnexpectedEof.into()),
            Self::Lz4(decoder) => Self::Between(decoder.into_inner()),
            Self::Zstd(decoder) => {
                let (source, frame) = decoder.into_parts();
                let stored_checksum = frame.get_checksum_from_data();
                if stored_checksum.is_some() && stored_checksum != frame.get_calculated_checksum() {
                    return Err(io::Error::other("its checksum is wrong"));
                }
                Self::Between(source)
            }
            Self::Plain(_) | Self::Ended => Self::Ended,
        })
    }

    fn open(mut source: Source<'a>) -> io::Result<Self> {
        // Tapes and some uploaders pad a file with zeros.
        while source.fill_buf()?.first() == Some(&0) {
            source.consume(1);
        }
        let head = source.wait_for(8);
        if head.is_empty() {
            return Ok(Self::Ended);
        }
        Ok(match Method::of(head) {
            Some(Method::Gzip) => Self::Gzip(Box::new(GzDecoder::new(source))),
            Some(Method::Zstd) => Self::Zstd(Box::new(StreamingDecoder::new(source).map_err(io::Error::other)?)),
            Some(Method::Lz4) => Self::Lz4(Box::new(lz4_flex::frame::FrameDecoder::new(source))),
            Some(Method::Skippable) => {
                let length = head[4..].first_chunk().map_or(0, |length| u32::from_le_bytes(*length));
                source.skip((length as usize).saturating_add(8));
                Self::Between(source)
            }
            None => {
                let cause = format!("other bytes follow the compressed data, from byte {}", source.offset);
                return Err(io::Error::new(ErrorKind::Unsupported, cause));
            }
        })
    }
}

impl Read for Unpacked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Member::Plain(source) = &mut self.member {
            return source.read(buffer);
        }
        let result = self.read_compressed(buffer);
        if result.is_err() {
            self.member = Member::Ended;
        }
        result.map_err(explain)
    }
}

/// Puts a decoder's error into words for the user.
fn explain(error: io::Error) -> io::Error {
    match error.kind() {
        ErrorKind::UnexpectedEof => io::Error::other("the compressed file is cut short"),
        ErrorKind::Unsupported => error,
        _ => {
            let advice = "if its own program can unpack it, give that program's output";
            let cause = format!("the compressed file cannot be unpacked: {error}; {advice}");
            io::Error::new(ErrorKind::InvalidData, cause)
        }
    }
}
