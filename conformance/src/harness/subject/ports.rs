//! Free ports for a subject to use.

use std::collections::BTreeSet;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::{Mutex, PoisonError};

use crate::error::{Context, Result};

/// The system thinks that a port is free until its subject binds it, and could offer it for another.
static HANDED_OUT: Mutex<BTreeSet<u16>> = Mutex::new(BTreeSet::new());

/// Three ports on loopback, which no other subject of this run is given until they are dropped.
pub(super) struct Ports {
    pub(super) numbers: [u16; 3],
}

impl Ports {
    pub(super) fn find() -> Result<Self> {
        let mut handed_out = HANDED_OUT.lock().unwrap_or_else(PoisonError::into_inner);
        // Each listener is held until the end, so that the system offers a new port every time.
        let mut listeners = Vec::new();
        let mut numbers = [0; 3];
        for number in &mut numbers {
            while *number == 0 || !handed_out.insert(*number) {
                let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).context("there is no free port")?;
                *number = listener.local_addr()?.port();
                listeners.push(listener);
            }
        }
        Ok(Self { numbers })
    }
}

impl Drop for Ports {
    fn drop(&mut self) {
        HANDED_OUT.lock().unwrap_or_else(PoisonError::into_inner).retain(|port| !self.numbers.contains(port));
    }
}
