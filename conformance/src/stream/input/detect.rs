//! Finds the form of each input from its content, and reads it in that form.

use std::io::{ErrorKind, Read};

use bmp_registry::printable;

use super::capture::{Capture, Frame, Traffic};
use super::compression::{Unpacked, is_compressed};
use super::link_guess::guess_link;
use super::source::Source;
use super::text::{self, Contents};
use super::{Origin, Start, Streams, Unread, link, openbmp, pcap, signatures};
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
/// How many times over an input may be compressed.
const MOST_COMPRESSIONS: u8 = 3;
/// How many of its first bytes are shown when an input is described.
const SHOWN_BYTES: usize = 8;

const RETRANSMITTED_LINE: &str = "the input has a line twice and its messages do not follow each other, as when \
                                  `tshark -T fields` prints a retransmission; give the capture itself";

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
        self.read_any_form(input, origin, MOST_COMPRESSIONS)
    }

    /// Ends what went on from one input to the next. Returns what they held, in words, for when that was no BMP.
    pub(crate) fn finish(mut self) -> Result<String> {
        self.routers.finish(self.streams)?;
        let Some(mut traffic) = self.traffic else { return Ok(self.description.unwrap_or_default()) };
        traffic.finish(self.streams)?;
        Ok(traffic.describe())
    }

    fn read_any_form(&mut self, input: &mut dyn Read, origin: Option<Origin>, compressions_left: u8) -> Result<()> {
        let source = &mut Source::new(input);
        // No header is shorter, so a live pipe of BMP is not kept waiting.
        let head = source.wait_for(bmp::Frame::HEADER_LEN);
        if let Some(origin) = origin {
            self.read_raw(source, origin)?;
        } else if is_compressed(head) && compressions_left > 0 {
            self.read_any_form(&mut Unpacked::new(source), None, compressions_left - 1)?;
        } else if signatures::starts_as_bmp(head) {
            self.read_raw_file(source)?;
        } else if openbmp::is_start(head) {
            self.description = Some("OpenBMP records".into());
            self.routers.read(source, self.streams)?;
        } else if pcap::is_start(source.wait_for(pcap::SIGNATURE_LENGTH)) {
            pcap::read(source, &mut self.capture())?;
        } else {
            self.read_other(source)?;
        }
        self.report_any_failure(source)
    }

    /// Accounts for an input that failed before its end.
    fn report_any_failure(&mut self, source: &mut Source<'_>) -> Result<()> {
        let Some(failure) = source.failure.take() else { return Ok(()) };
        // What was unpacked from a corrupt file may be wrong anywhere, so none of it can be judged.
        if failure.kind() == ErrorKind::InvalidData {
            return Err(failure.into());
        }
        let cause = format!("past its first {}: {failure}", count(source.offset, "byte"));
        self.streams.unread(Unread::new(1, "input", cause));
        Ok(())
    }

    fn capture(&mut self) -> Capture<'_> {
        Capture { traffic: self.traffic.get_or_insert_with(|| Traffic::new(self.limits)), streams: self.streams }
    }

    /// Reads an input that starts with none of the signatures that are read here.
    fn read_other(&mut self, source: &mut Source<'_>) -> Result<()> {
        let sample = source.peek_briefly(text::SAMPLE, SAMPLE_TICKS);
        if let Some(refusal) = signatures::refusal(sample) {
            return Err(fail!("{refusal}"));
        }
        if text::is_text(sample) { self.read_text(source) } else { self.read_raw_file(source) }
    }

    fn read_text(&mut self, source: &mut Source<'_>) -> Result<()> {
        let limit = self.limits.text_bytes;
        let bytes = source.wait_for(limit.saturating_add(1));
        if bytes.len() > limit {
            return Err(fail!("the input is text, and is {}", past("text-bytes", limit)));
        }
        let length = bytes.len();
        let contents = text::parse(bytes, limit).map_err(|error| fail!("{}", printable(&error)))?;
        source.skip(length);
        self.read_text_contents(contents)?;
        self.description = self.description.take().map(|description| format!("hex for {description}"));
        Ok(())
    }

    fn read_text_contents(&mut self, contents: Contents) -> Result<()> {
        match contents {
            Contents::Bytes { bytes, has_repeated_line } => {
                let mut input = bytes.as_slice();
                let source = &mut Source::new(&mut input);
                // The dump may be that of a whole capture file.
                if pcap::is_start(&bytes) {
                    return pcap::read(source, &mut self.capture());
                }
                if has_repeated_line && self.streams.try_raw(&bytes).interruption.is_some() {
                    return Err(fail!("{RETRANSMITTED_LINE}"));
                }
                self.read_raw_file(source)
            }
            Contents::Streams(streams) => {
                for stream in streams {
                    self.read_raw(&mut Source::new(&mut stream.bytes.as_slice()), stream.origin)?;
                }
                Ok(())
            }
            Contents::Packets(packets) => self.read_packets(&packets),
        }
    }

    fn read_packets(&mut self, packets: &[Vec<u8>]) -> Result<()> {
        // A packet that the snapshot length cut short is taken to be like the others.
        let usual_link = packets.iter().find_map(|packet| guess_link(packet)).unwrap_or(link::RAW);
        for bytes in packets {
            let link = guess_link(bytes).unwrap_or(usual_link);
            self.capture().take(Frame { link, interface: 0, bytes, original_length: 0, time: None })?;
        }
        Ok(())
    }

    /// Reads a raw stream of which nothing else is known.
    fn read_raw_file(&mut self, source: &mut Source<'_>) -> Result<()> {
        if !signatures::starts_as_bmp(source.wait_for(2)) {
            self.require_raw_stream(source)?;
        }
        self.read_raw(source, Origin::of_file(Start::File))
    }

    /// Refuses an input that shows no messages, or has them between other bytes, which are then not the router's.
    fn require_raw_stream(&self, source: &mut Source<'_>) -> Result<()> {
        source.peek_briefly(RAW_SAMPLE, SAMPLE_TICKS);
        let sample = source.buffered();
        let trial = self.streams.try_raw(sample);
        let Some(first_message) = trial.first_message else {
            if sample.len() >= RAW_SAMPLE && !source.has_ended() {
                return Err(fail!("there is no BMP in the input's first {}", describe(sample, sample.len() as u64)));
            }
            return Ok(());
        };
        if first_message > 0
            && let Some(interruption) = trial.interruption
        {
            return Err(fail!("{}", signatures::unknown_container(first_message, interruption)));
        }
        if first_message >= LONGEST_LEAD {
            return Err(fail!("{}", signatures::unknown_container(first_message, 0)));
        }
        Ok(())
    }

    fn read_raw(&mut self, source: &mut Source<'_>, origin: Origin) -> Result<()> {
        let stream = self.streams.open(origin);
        let mut first_bytes = Vec::new();
        loop {
            let bytes = source.peek(1, &mut || self.streams.tick())?;
            let length = bytes.len();
            if length == 0 {
                break;
            }
            first_bytes.extend(bytes.iter().take(SHOWN_BYTES - first_bytes.len()));
            self.streams.data(stream, bytes)?;
            source.skip(length);
        }
        self.description = Some(describe(&first_bytes, source.offset));
        self.streams.close(stream)
    }
}

/// An input of `total` bytes in words, for when no BMP is found in it.
fn describe(start: &[u8], total: u64) -> String {
    if total == 0 {
        return "nothing".into();
    }
    let shown = &start[..start.len().min(SHOWN_BYTES)];
    format!("{} that start with {}{}", count(total, "byte"), hex::spaced(shown), signatures::resemblance(shown))
}
