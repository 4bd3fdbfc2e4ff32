//! The files of `--record`, whose names say that each is a whole session, and whose it is.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::net::{IpAddr, SocketAddr};
use std::path::Path;

use super::{Origin, Start};

/// A file named for the connection, never for anything that the router sent, and never one that exists.
pub(super) fn create(folder: &Path, stream: usize, router: Option<SocketAddr>) -> io::Result<File> {
    let router = router.map_or(String::new(), |router| format!("-{}-{}", router.ip(), router.port()).replace(':', "_"));
    let mut number = stream;
    loop {
        match File::create_new(folder.join(format!("{number:04}{router}.bmp"))) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            result => return result,
        }
    }
}

/// The connection that a file was recorded from, if it has the name of a recording.
pub(crate) fn origin(path: &Path) -> Option<Origin> {
    let name = path.file_name()?.to_str()?.strip_suffix(".bmp")?;
    let [number, address, port] = Vec::from_iter(name.split('-'))[..] else { return None };
    number.parse::<u64>().ok().filter(|_| number.len() >= 4)?;
    let router = (address.replace('_', ":").parse::<IpAddr>().ok()?, port.parse().ok()?).into();
    Some(Origin { router: Some(router), station_port: None, start: Start::Session })
}
