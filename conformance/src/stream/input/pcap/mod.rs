//! The packets of pcap and pcapng files, of which any number may follow each other.

mod byte_order;
mod classic;
mod framing;
mod pcapng;

pub(super) use framing::{SIGNATURE_LENGTH, is_start};

use self::framing::Ending;
use super::capture::Capture;
use super::source::Source;
use crate::error::Result;

/// Reads to the end of the input. After damage, it goes on at the next file that was joined to this one.
pub(super) fn read(source: &mut Source<'_>, capture: &mut Capture<'_>) -> Result<()> {
    while !source.wait_for(SIGNATURE_LENGTH).is_empty() {
        if let Ending::Damaged(cause) = read_one_file(source, capture)? {
            let skipped = source.skip_to(SIGNATURE_LENGTH, is_start);
            capture.report_damage(cause, skipped);
        }
    }
    Ok(())
}

fn read_one_file(source: &mut Source<'_>, capture: &mut Capture<'_>) -> Result<Ending> {
    if let Some(order) = framing::pcap_order(source.buffered()) {
        classic::read_file(source, order, capture)
    } else if let Some(order) = framing::section_order(source.buffered()) {
        pcapng::read_section(source, order, capture)
    } else {
        Ok(Ending::Damaged("no header is where one should be"))
    }
}
