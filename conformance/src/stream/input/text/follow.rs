//! What Wireshark and `tshark -z follow` print of a TCP connection.

use std::net::{IpAddr, SocketAddr};

use base64::Engine;

use super::line::{Line, not_hex};
use super::{dump, plain};
use crate::stream::input::{Origin, Start};

type Streams = Vec<(Origin, Vec<u8>)>;

/// Each direction of each connection. `None` if the text is not of this kind.
pub(super) fn parse(text: &str, limit: usize) -> Option<Result<Streams, String>> {
    // The space at the start of a line says which end sent it.
    let lines = text.lines().zip(1..).map(|(text, number)| Line { number, text: text.trim_end() });
    let lines =
        lines.filter(|line| !line.text.is_empty() && !line.text.starts_with("====") && !line.text.starts_with("```"));
    match lines.clone().next()?.text {
        "peers:" => Some(yaml(lines)),
        first if first.starts_with("Follow: ") => Some(sections(lines, limit)),
        _ => None,
    }
}

fn directions(nodes: [Option<SocketAddr>; 2], sent: [Vec<u8>; 2]) -> impl Iterator<Item = (Origin, Vec<u8>)> {
    let origin = move |node: usize| Origin {
        router: nodes[node],
        station_port: nodes[1 - node].map(|it| it.port()),
        start: Start::Missed,
    };
    sent.into_iter().enumerate().filter(|(_, bytes)| !bytes.is_empty()).map(move |(node, bytes)| (origin(node), bytes))
}

fn sections<'a>(lines: impl Iterator<Item = Line<'a>> + Clone, limit: usize) -> Result<Streams, String> {
    let mut streams = Vec::new();
    let mut rest = lines.peekable();
    while let Some(title) = rest.next() {
        let body = rest.clone().take_while(|line| !line.text.starts_with("Follow: "));
        let node = |name: &str| body.clone().find_map(|line| line.text.strip_prefix(name)?.trim().parse().ok());
        let sent_by = |is_indented: bool| {
            let data = body.clone().filter(|line| !line.text.starts_with("Node ") && !line.text.starts_with("Filter:"));
            let own = data.filter(move |line| line.text.starts_with(char::is_whitespace) == is_indented);
            let own = own.map(|line| Line { text: line.text.trim_start(), ..line });
            match title.text.rsplit(',').next() {
                Some("raw") => plain::parse(own).map(|pieces| pieces.bytes),
                Some("hex") => {
                    dump::parse(own, limit).and_then(|(pieces, stray_line)| stray_line.map_or(Ok(pieces.bytes), Err))
                }
                _ => Err(format!(
                    "line {} starts a stream as text, which loses bytes; follow it as `raw` or `hex`",
                    title.number
                )),
            }
        };
        streams.extend(directions([node("Node 0:"), node("Node 1:")], [sent_by(false)?, sent_by(true)?]));
        while rest.next_if(|line| !line.text.starts_with("Follow: ")).is_some() {}
    }
    Ok(streams)
}

fn yaml<'a>(lines: impl Iterator<Item = Line<'a>>) -> Result<Streams, String> {
    let mut nodes = [None; 2];
    let mut sent = [Vec::new(), Vec::new()];
    let mut peer = 0;
    let mut host: Option<IpAddr> = None;
    for line in lines {
        let text = line.text.trim_start_matches([' ', '-']);
        match text.split_once(':').map(|(key, value)| (key, value.trim())) {
            Some(("peer", number)) => peer = usize::from(number != "0"),
            Some(("host", address)) => host = address.trim_matches(['\'', '"']).parse().ok(),
            Some(("port", port)) => nodes[peer] = host.zip(port.parse().ok()).map(SocketAddr::from),
            Some(_) => {}
            None => base64::prelude::BASE64_STANDARD
                .decode_vec(text, &mut sent[peer])
                .map_err(|_| not_hex(line.number, text))?,
        }
    }
    Ok(directions(nodes, sent).collect())
}
