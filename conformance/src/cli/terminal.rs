//! Prints results, remarks and progress.

use std::io::{self, Write};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::error::{Error, Result};

/// Prints text that may have colours, which are dropped unless a terminal wants them.
pub(super) fn print(text: &str) -> Result<()> {
    let mut out = anstream::stdout().lock();
    out.write_all(text.as_bytes())?;
    Ok(out.flush()?)
}

/// Prints a line that is no result, on standard error.
pub(super) fn remark(text: &str) {
    _ = writeln!(anstream::stderr(), "{text}");
}

/// A result stands even if whoever was reading it has left.
pub(super) fn ignore_closed_pipe(result: Result<()>) -> Result<()> {
    match result {
        Err(Error::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other,
    }
}

/// A bar on standard error, if that is a terminal. `counts` is the template of what follows the bar.
pub(super) fn progress_bar(length: u64, counts: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(&format!("{{wide_bar}} {counts}")).expect("the template is valid");
    ProgressBar::with_draw_target(Some(length), ProgressDrawTarget::stderr())
        .with_style(style)
        .with_finish(ProgressFinish::AndClear)
}
