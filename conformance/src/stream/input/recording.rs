//! The files of `--record`, whose names say that each is a whole session, and whose it is.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::net::{IpAddr, SocketAddr};
use std::path::Path;

use super::{Origin, Start};

/// Creates a new file, and never opens one that exists. It is named for the connection, and for nothing that the router
/// sent.
pub(super) fn create(folder: &Path, stream: usize, router: Option<SocketAddr>) -> io::Result<File> {
    let suffix = match router {
        Some(router) => format!("-{}-{}", router.ip(), router.port()).replace(':', "_"),
        None => String::new(),
    };
    let mut number = stream;
    loop {
        match File::create_new(folder.join(format!("{number:04}{suffix}.bmp"))) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            result => return result,
        }
    }
}

/// The connection that a file was recorded from, if it has the name of a recording.
pub(crate) fn origin(path: &Path) -> Option<Origin> {
    let name = path.file_name()?.to_str()?.strip_suffix(".bmp")?;
    let parts: Vec<&str> = name.split('-').collect();
    let [number, address, port] = parts[..] else { return None };
    if number.len() < 4 || number.parse::<u64>().is_err() {
        return None;
    }
    let address: IpAddr = address.replace('_', ":").parse().ok()?;
    let router = SocketAddr::new(address, port.parse().ok()?);
    Some(Origin { router: Some(router), station_port: None, start: Start::Session })
}
