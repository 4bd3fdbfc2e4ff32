//! `bmpspec decode`, `encode` and `convert`.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{self, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::args::{Container, Output, Sources};
use super::files::{self, Destination, ignore_closed_pipe};
use super::setting::Setting;
use super::sources::Files;
use crate::english::count;
use crate::error::{Result, fail};
use crate::formats::Capture;
use crate::formats::convert::Converter;
use crate::formats::{Filter, Form, Printer, Remarks};
use crate::stream::feed::{Choice, Feed, Outcome, Sink};
use crate::stream::input::Unpacked;

pub(super) fn decode(
    setting: &Setting,
    sources: &Sources,
    revision: &str,
    form: Form,
    filter: &Filter,
) -> Result<bool> {
    let (mut out, mut remarks) = (io::stdout().lock(), io::stderr());
    let mut printer = Printer::new(form, filter, &setting.limits, &mut out, &mut remarks);
    printer.use_all_cores(&setting.limits);
    let choice = Choice::named(&setting.catalog, revision, Choice::Exactly)?;
    // A table that lacked a session would pass for a whole one.
    let feed = Feed::new(&setting.catalog, choice, &setting.limits, &mut printer)
        .live(sources.is_live() && form != Form::Table);
    let Outcome { unread, failure } = sources.read(feed, &setting.limits, true)?;
    if let Some(failure) = failure {
        _ = printer.pause();
        return ignore_closed_pipe(Err(failure)).map(|()| printer.remarks.finish(&unread));
    }
    if let Some(session) = filter.session.filter(|&session| session >= printer.sessions()) {
        return Err(fail!("there is no session {session}: the input has {}, counted from 0", printer.sessions()));
    }
    ignore_closed_pipe(printer.finish())?;
    if !printer.has_printed && (filter.is_narrow() || form == Form::Table) {
        files::tell(if filter.is_narrow() { "note: nothing matches" } else { "note: no route stands at the end" });
    }
    Ok(printer.remarks.finish(&unread))
}

pub(super) fn encode(setting: &Setting, input: &Path, output: &Output) -> Result<bool> {
    let mut file = files::open(input, false)?;
    let mut reader = BufReader::new(Unpacked::new(&mut file));
    let mut writer = Writer::new(setting.destination(output.output.as_deref(), &[input])?, output.container())?;
    crate::formats::json::read::read(&mut reader, &setting.catalog, &setting.limits, &mut |session, bytes| {
        writer.write(session, bytes)
    })?;
    writer.finish().map(|()| true)
}

pub(super) fn convert(
    setting: &Setting,
    inputs: &[PathBuf],
    revision: &str,
    target: &str,
    output: &Output,
) -> Result<bool> {
    let (target, choice) =
        (setting.catalog.revision(target)?, Choice::named(&setting.catalog, revision, Choice::Exactly)?);
    let paths = Vec::from_iter(inputs.iter().map(PathBuf::as_path));
    let writer = RefCell::new(Writer::new(setting.destination(output.output.as_deref(), &paths)?, output.container())?);
    let mut emit = |session, bytes: &[u8]| writer.borrow_mut().write(session, bytes);
    let flush = || writer.borrow_mut().flush();
    let mut stderr = io::stderr();
    let mut converter = Converter::new(&setting.catalog, target, &mut emit, Remarks::new(&mut stderr));
    converter.flush = &flush;
    let feed = Feed::new(&setting.catalog, choice, &setting.limits, &mut converter);
    let unread = Files::new(inputs).read(feed, &setting.limits).into_result()?;
    let all_is_well = converter.remarks.finish(&unread);
    for (what, times) in &converter.losses.0 {
        files::tell(&format!("warning: lost {} on the way to {}: {what}", count(times, "time"), target.name));
    }
    writer.into_inner().finish().map(|()| all_is_well)
}

enum Writer {
    Pcap(Capture<BufWriter<Destination>>),
    Stream(Sessions),
}

/// Writes sessions one after another, however their messages are interleaved.
struct Sessions {
    out: BufWriter<Destination>,
    as_hex: bool,
    first: Option<usize>,
    /// The later sessions wait on disk, each as its runs of bytes there.
    spool: Option<BufWriter<std::fs::File>>,
    runs: BTreeMap<usize, Vec<std::ops::Range<u64>>>,
    spooled: u64,
}

impl Writer {
    fn new(destination: Destination, container: Container) -> Result<Self> {
        let out = BufWriter::with_capacity(1 << 16, destination);
        Ok(match container {
            Container::Pcap => Self::Pcap(Capture::new(out)?),
            _ => Self::Stream(Sessions {
                out,
                as_hex: container == Container::Hex,
                first: None,
                spool: None,
                runs: BTreeMap::new(),
                spooled: 0,
            }),
        })
    }

    fn write(&mut self, session: usize, message: &[u8]) -> Result<()> {
        Ok(match self {
            Self::Pcap(capture) => capture.write(session, message, false),
            Self::Stream(sessions) if sessions.as_hex => {
                sessions.write(session, format!("{}\n", bmp::Hex(message)).as_bytes())
            }
            Self::Stream(sessions) => sessions.write(session, message),
        }?)
    }

    /// A stream may be on its way to a station. A capture is a file, which can wait for its end.
    fn flush(&mut self) -> Result<()> {
        match self {
            Self::Pcap(_) => Ok(()),
            Self::Stream(sessions) => Ok(sessions.out.flush()?),
        }
    }

    fn finish(self) -> Result<()> {
        let out = match self {
            Self::Pcap(capture) => capture.finish(),
            Self::Stream(sessions) => sessions.finish(),
        };
        out?.into_inner().map_err(io::IntoInnerError::into_error)?.keep()
    }
}

impl Sessions {
    fn write(&mut self, session: usize, bytes: &[u8]) -> io::Result<()> {
        if *self.first.get_or_insert(session) == session {
            return self.out.write_all(bytes);
        }
        let spool = self.spool.take().map_or_else(|| tempfile::tempfile().map(BufWriter::new), Ok)?;
        self.spool.insert(spool).write_all(bytes)?;
        let (runs, start) = (self.runs.entry(session).or_default(), self.spooled);
        self.spooled += bytes.len() as u64;
        match runs.last_mut() {
            Some(last) if last.end == start => last.end = self.spooled,
            _ => runs.push(start..self.spooled),
        }
        Ok(())
    }

    fn finish(mut self) -> io::Result<BufWriter<Destination>> {
        if let Some(spool) = self.spool {
            files::tell(&format!(
                "warning: {} sessions are written one after another; `--format pcap` keeps them apart",
                self.runs.len() + 1
            ));
            let mut spool = spool.into_inner()?;
            for run in self.runs.into_values().flatten() {
                spool.seek(SeekFrom::Start(run.start))?;
                io::copy(&mut (&mut spool).take(run.end - run.start), &mut self.out)?;
            }
        }
        Ok(self.out)
    }
}
