//! Asks a subject for its version.

use std::time::Duration;

use super::{Stage, Subject};
use crate::error::Result;
use crate::harness::process;

impl Subject {
    pub(crate) fn version(&self) -> Result<Option<String>> {
        let Some(command) = &self.file.version else { return Ok(None) };
        let finished =
            process::run(&Stage::new(self, "")?.script(command), Vec::new(), Duration::from_secs(60), 1 << 16)?;
        self.check_installed(&finished.ending, &finished.stderr)?;
        Ok(String::from_utf8_lossy(&finished.stdout).lines().next().map(|line| bmp_registry::printable(line.trim())))
    }
}
