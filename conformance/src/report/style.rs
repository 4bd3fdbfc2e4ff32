//! The colours of text on a terminal.

use anstyle::{AnsiColor, Style};

pub(super) const BOLD: Style = Style::new().bold();
pub(super) const DIM: Style = Style::new().dimmed();
pub(super) const RED: Style = AnsiColor::Red.on_default().bold();
pub(super) const YELLOW: Style = AnsiColor::Yellow.on_default().bold();
const GREEN: Style = AnsiColor::Green.on_default().bold();
pub(super) const BLUE: Style = AnsiColor::Blue.on_default().bold();

/// The word that the last line of a report starts with, in its colour.
pub(super) fn passed_or_failed(has_passed: bool) -> String {
    if has_passed { format!("{GREEN}passed{GREEN:#}") } else { format!("{RED}failed{RED:#}") }
}
