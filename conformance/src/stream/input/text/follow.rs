//! What Wireshark and `tshark -z follow` print of a TCP connection.

use std::net::{IpAddr, SocketAddr};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::line::{Line, not_hex};
use super::{dump, plain};
use crate::stream::input::{Origin, Start};

/// The title of each connection in tshark's output starts with this.
const TITLE: &str = "Follow: ";

/// One direction of a connection.
pub(crate) struct FollowedStream {
    pub(crate) origin: Origin,
    pub(crate) bytes: Vec<u8>,
}

#[derive(Clone, Copy)]
pub(super) enum Format {
    /// Each connection has a title, the addresses of its two nodes, and then its data.
    Sections,
    /// There is one connection, with its data in Base64.
    Yaml,
}

/// One end of a connection.
#[derive(Default)]
struct Node {
    address: Option<SocketAddr>,
    sent: Vec<u8>,
}

/// The format of a text, if it is a followed connection.
pub(super) fn format_of(text: &str) -> Option<Format> {
    match indented_lines(text).next()?.text {
        "peers:" => Some(Format::Yaml),
        first if first.starts_with(TITLE) => Some(Format::Sections),
        _ => None,
    }
}

/// Each direction of each connection.
pub(super) fn parse(text: &str, format: Format, limit: usize) -> Result<Vec<FollowedStream>, String> {
    match format {
        Format::Sections => parse_sections(indented_lines(text), limit),
        Format::Yaml => parse_yaml(indented_lines(text)),
    }
}

/// The lines that say something. They keep the space at their start, which shows the node that sent them.
fn indented_lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let lines = text.lines().zip(1..).map(|(text, number)| Line { number, text: text.trim_end() });
    lines.filter(|line| !line.text.is_empty() && !line.text.starts_with("====") && !line.text.starts_with("```"))
}

/// Adds a stream for each of a connection's two nodes that sent anything.
fn add_directions(nodes: [Node; 2], streams: &mut Vec<FollowedStream>) {
    let receivers = [nodes[1].address, nodes[0].address];
    for (sender, receiver) in nodes.into_iter().zip(receivers) {
        if sender.sent.is_empty() {
            continue;
        }
        let station_port = receiver.map(|address| address.port());
        let origin = Origin { router: sender.address, station_port, start: Start::Missed };
        streams.push(FollowedStream { origin, bytes: sender.sent });
    }
}

fn parse_sections<'a>(
    lines: impl Iterator<Item = Line<'a>> + Clone,
    limit: usize,
) -> Result<Vec<FollowedStream>, String> {
    let mut streams = Vec::new();
    let mut rest = lines;
    while let Some(title) = rest.find(|line| line.text.starts_with(TITLE)) {
        let body = rest.clone().take_while(|line| !line.text.starts_with(TITLE));
        let first = parse_node(0, title, body.clone(), limit)?;
        let second = parse_node(1, title, body, limit)?;
        add_directions([first, second], &mut streams);
    }
    Ok(streams)
}

/// Takes node 0 or node 1 from the body of a section.
fn parse_node<'a>(
    node: usize,
    title: Line<'_>,
    body: impl Iterator<Item = Line<'a>> + Clone,
    limit: usize,
) -> Result<Node, String> {
    let label = format!("Node {node}:");
    let address = body.clone().find_map(|line| line.text.strip_prefix(&label)?.trim().parse().ok());
    let own_lines = body.filter(move |line| sender_of(line.text) == Some(node));
    let data = own_lines.map(|line| Line { text: line.text.trim_start(), ..line });
    Ok(Node { address, sent: parse_data(title, data, limit)? })
}

/// The node that sent a line, if it is data. That of node 1 is indented.
fn sender_of(line: &str) -> Option<usize> {
    if line.starts_with("Node ") || line.starts_with("Filter:") {
        None
    } else if line.starts_with(char::is_whitespace) {
        Some(1)
    } else {
        Some(0)
    }
}

/// The title ends with the mode that the data is printed in, as `Follow: tcp,raw` does.
fn parse_data<'a>(
    title: Line<'_>,
    data: impl Iterator<Item = Line<'a>> + Clone,
    limit: usize,
) -> Result<Vec<u8>, String> {
    match title.text.rsplit(',').next() {
        Some("raw") => Ok(plain::parse(data)?.bytes),
        Some("hex") => {
            let dump = dump::parse(data, limit)?;
            match dump.stray_line {
                Some(complaint) => Err(complaint),
                None => Ok(dump.pieces.bytes),
            }
        }
        _ => Err(format!(
            "line {} starts a stream as text, which loses bytes; follow it as `raw` or `hex`",
            title.number
        )),
    }
}

fn parse_yaml<'a>(lines: impl Iterator<Item = Line<'a>>) -> Result<Vec<FollowedStream>, String> {
    let mut nodes = [Node::default(), Node::default()];
    let mut peer = 0;
    let mut host: Option<IpAddr> = None;
    for line in lines {
        let text = line.text.trim_start_matches([' ', '-']);
        let Some((key, value)) = text.split_once(':') else {
            BASE64_STANDARD.decode_vec(text, &mut nodes[peer].sent).map_err(|_| not_hex(line.number, text))?;
            continue;
        };
        let value = value.trim();
        match key {
            "peer" => peer = usize::from(value != "0"),
            "host" => host = value.trim_matches(['\'', '"']).parse().ok(),
            "port" => nodes[peer].address = host.zip(value.parse().ok()).map(SocketAddr::from),
            _ => {}
        }
    }
    let mut streams = Vec::new();
    add_directions(nodes, &mut streams);
    Ok(streams)
}
