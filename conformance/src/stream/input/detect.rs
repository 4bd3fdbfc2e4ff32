//! Finds the form of each input from its content, and reads it in that form.

use std::io::{ErrorKind, Read};

use bmp_registry::printable;

use super::capture::{Capture, Frame, Traffic, guess_link};
use super::compression::{Unpacked, is_compressed};
use super::source::Source;
use super::text::{self, Dumped};
use super::{Origin, Start, Streams, Trial, Unread, link, openbmp, pcap, signatures};
use crate::english::count;
use crate::error::{Result, fail};
use crate::limits::{Limits, past};
use crate::stream::hex;

/// How much of a file that starts with no message is tried as a raw stream, before any of it is believed.
const RAW_SAMPLE: usize = 1 << 20;
/// A raw stream that starts inside a message has less than this before the next.
const LONGEST_LEAD: u64 = 1 << 18;
/// How long a pipe is given to fill a sample.
const SAMPLE_TICKS: u32 = 200;
const MOST_COMPRESSIONS: u8 = 3;

/// Any number of inputs in a row.
pub(crate) struct Inputs<'a> {
    limits: &'a Limits,
    streams: &'a mut dyn Streams,
    traffic: Option<Traffic>,
    routers: openbmp::Routers,
    /// What the latest one turned out to be, if it is no capture.
    description: Option<String>,
}

impl<'a> Inputs<'a> {
    pub(crate) fn new(limits: &'a Limits, streams: &'a mut dyn Streams) -> Self {
        Self { limits, streams, traffic: None, routers: openbmp::Routers::default(), description: None }
    }

    /// Reads all of an input. With an `origin`, it is known to be the bytes of that connection.
    pub(crate) fn read(&mut self, input: &mut dyn Read, origin: Option<Origin>) -> Result<()> {
        self.read_within(input, origin, MOST_COMPRESSIONS)
    }

    /// Ends what went on from one input to the next. Returns what they held, in words, for when that was no BMP.
    pub(crate) fn finish(mut self) -> Result<String> {
        self.routers.finish(self.streams)?;
        self.traffic.as_mut().map(|traffic| traffic.finish(self.streams)).transpose()?;
        Ok(self.traffic.map(|traffic| traffic.describe()).or(self.description).unwrap_or_default())
    }

    fn read_within(&mut self, input: &mut dyn Read, origin: Option<Origin>, compressions: u8) -> Result<()> {
        let source = &mut Source::new(input);
        // No header is shorter, so a live pipe of BMP is not kept waiting.
        let head = source.wait_for(bmp::Frame::HEADER_LEN);
        if let Some(origin) = origin {
            self.read_raw(source, origin)?;
        } else if is_compressed(head) && compressions > 0 {
            self.read_within(&mut Unpacked::new(source), None, compressions - 1)?;
        } else if signatures::starts_as_bmp(head) {
            self.read_bmp(source)?;
        } else if openbmp::is_start(head) {
            self.description = Some("OpenBMP records".into());
            self.routers.read(source, self.streams)?;
        } else if pcap::is_start(source.wait_for(pcap::SIGNATURE)) {
            pcap::read(source, &mut self.capture())?;
        } else {
            self.read_other(source)?;
        }
        match source.failure.take() {
            // What was unpacked from it may be wrong anywhere.
            Some(failure) if failure.kind() == ErrorKind::InvalidData => return Err(failure.into()),
            Some(failure) => {
                let cause = format!("past its first {}: {failure}", count(source.offset, "byte"));
                self.streams.unread(Unread::new(1, "input", cause));
            }
            None => {}
        }
        Ok(())
    }

    fn capture(&mut self) -> Capture<'_> {
        Capture { traffic: self.traffic.get_or_insert_with(|| Traffic::new(self.limits)), streams: self.streams }
    }

    fn read_other(&mut self, source: &mut Source<'_>) -> Result<()> {
        let sample = source.peek_briefly(text::SAMPLE, SAMPLE_TICKS);
        if let Some(refusal) = signatures::refusal(sample) {
            return Err(fail!("{refusal}"));
        } else if !text::is_text(sample) {
            return self.read_bmp(source);
        }
        let limit = self.limits.text_bytes;
        let bytes = source.wait_for(limit.saturating_add(1));
        if bytes.len() > limit {
            return Err(fail!("the input is text, and is {}", past("text-bytes", limit)));
        }
        let length = bytes.len();
        let dumped = text::parse(bytes, limit).map_err(|error| fail!("{}", printable(&error)))?;
        source.skip(length);
        self.read_dumped(dumped)?;
        self.description = self.description.take().map(|description| format!("hex for {description}"));
        Ok(())
    }

    fn read_dumped(&mut self, dumped: Dumped) -> Result<()> {
        match dumped {
            // The dump may be that of a whole capture file.
            Dumped::Bytes(bytes) | Dumped::Repetitive(bytes) if pcap::is_start(&bytes) => {
                pcap::read(&mut Source::new(&mut bytes.as_slice()), &mut self.capture())
            }
            Dumped::Repetitive(bytes) if self.streams.try_raw(&bytes).interruption.is_some() => Err(fail!(
                "the input has a line twice and its messages do not follow each other, as when `tshark -T fields` prints a \
                 retransmission; give the capture itself"
            )),
            Dumped::Bytes(bytes) | Dumped::Repetitive(bytes) => self.read_bmp(&mut Source::new(&mut bytes.as_slice())),
            Dumped::Streams(streams) => streams
                .iter()
                .try_for_each(|(origin, bytes)| self.read_raw(&mut Source::new(&mut bytes.as_slice()), *origin)),
            Dumped::Packets(packets) => {
                // A packet that the snapshot length cut short is taken to be like the others.
                let usual = packets.iter().find_map(|packet| guess_link(packet)).unwrap_or(link::RAW);
                packets.iter().try_for_each(|bytes| {
                    let link = guess_link(bytes).unwrap_or(usual);
                    self.capture().take(Frame { link, interface: 0, bytes, original: 0, time: None })
                })
            }
        }
    }

    /// Reads a raw stream, unless its messages stand between other bytes, which are then not the router's.
    fn read_bmp(&mut self, source: &mut Source<'_>) -> Result<()> {
        if !signatures::starts_as_bmp(source.wait_for(2)) {
            source.peek_briefly(RAW_SAMPLE, SAMPLE_TICKS);
            let sample = source.at_hand();
            match self.streams.try_raw(sample) {
                Trial { first_message: Some(first @ 1..), interruption: Some(other) } => {
                    return Err(fail!("{}", signatures::unknown_container(first, other)));
                }
                Trial { first_message: Some(first @ LONGEST_LEAD..), .. } => {
                    return Err(fail!("{}", signatures::unknown_container(first, 0)));
                }
                Trial { first_message: None, .. } if sample.len() >= RAW_SAMPLE && !source.has_ended() => {
                    return Err(fail!(
                        "there is no BMP in the input's first {}",
                        describe(sample, sample.len() as u64)
                    ));
                }
                _ => {}
            }
        }
        self.read_raw(source, Origin::of_file(Start::File))
    }

    fn read_raw(&mut self, source: &mut Source<'_>, origin: Origin) -> Result<()> {
        let stream = self.streams.open(origin);
        let mut first = Vec::new();
        while let bytes @ [_, ..] = source.peek(1, &mut || self.streams.tick())? {
            let length = bytes.len();
            first.extend(bytes.iter().take(8 - first.len()));
            self.streams.data(stream, bytes)?;
            source.skip(length);
        }
        self.description = Some(describe(&first, source.offset));
        self.streams.close(stream)
    }
}

fn describe(start: &[u8], total: u64) -> String {
    let first = &start[..start.len().min(8)];
    match total {
        0 => "nothing".into(),
        _ => format!("{} that start with {}{}", count(total, "byte"), hex::spaced(first), signatures::guess(first)),
    }
}
