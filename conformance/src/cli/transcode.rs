//! `bmpspec decode`, `encode` and `convert`.

use std::cell::RefCell;
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use super::args::{Output, Sources};
use super::environment::Environment;
use super::files::{self, ShowProgress};
use super::sources::Files;
use super::status::Status;
use super::terminal::{self, ignore_closed_pipe};
use super::writer::Writer;
use crate::english::count;
use crate::error::{Result, fail};
use crate::formats::convert::Converter;
use crate::formats::{Filter, Form, Printer, Remarks};
use crate::stream::feed::{Choice, Feed, Outcome, Sink};
use crate::stream::input::Unpacked;

pub(super) fn decode(
    environment: &Environment,
    sources: &Sources,
    revision: &str,
    form: Form,
    filter: &Filter,
) -> Result<Status> {
    let Environment { catalog, limits, .. } = environment;
    let mut stdout = io::stdout().lock();
    let mut stderr = io::stderr();
    let mut printer = Printer::new(form, filter, limits, &mut stdout, &mut stderr);
    printer.use_all_cores(limits);
    let choice = Choice::named(catalog, revision, Choice::Exactly)?;
    // A live feed may leave a session out and go on. A table that lacked a session would pass for a whole one.
    let is_live = sources.is_live() && form != Form::Table;
    let feed = Feed::new(catalog, choice, limits, &mut printer).live(is_live);
    let Outcome { unread, failure } = sources.read(feed, limits, ShowProgress::UnlessPrintingToTerminal)?;
    match failure {
        Some(failure) => {
            // What was decoded before the failure is still printed.
            _ = printer.pause();
            ignore_closed_pipe(Err(failure))?;
        }
        None => finish_printing(&mut printer, form, filter)?,
    }
    Ok(Status::passed_if(printer.remarks.finish(&unread)))
}

fn finish_printing(printer: &mut Printer<'_>, form: Form, filter: &Filter) -> Result<()> {
    if let Some(session) = filter.session
        && session >= printer.sessions()
    {
        return Err(fail!("there is no session {session}: the input has {}, counted from 0", printer.sessions()));
    }
    ignore_closed_pipe(printer.finish())?;
    if printer.has_printed {
        return Ok(());
    }
    if filter.is_narrow() {
        terminal::remark("note: nothing matches");
    } else if form == Form::Table {
        terminal::remark("note: no route stands at the end");
    }
    Ok(())
}

pub(super) fn encode(environment: &Environment, input: &Path, output: &Output) -> Result<Status> {
    let Environment { catalog, limits, .. } = environment;
    let mut file = files::open(input, ShowProgress::Always)?;
    let mut reader = BufReader::new(Unpacked::new(&mut file));
    let mut writer = open_writer(environment, output, &[input])?;
    crate::formats::json::read::read(&mut reader, catalog, limits, &mut |session, bytes| writer.write(session, bytes))?;
    writer.finish()?;
    Ok(Status::Passed)
}

pub(super) fn convert(
    environment: &Environment,
    inputs: &[PathBuf],
    revision: &str,
    target: &str,
    output: &Output,
) -> Result<Status> {
    let Environment { catalog, limits, .. } = environment;
    let target = catalog.revision(target)?;
    let choice = Choice::named(catalog, revision, Choice::Exactly)?;
    // The converter has two callbacks, and both need the writer.
    let writer = RefCell::new(open_writer(environment, output, &files::as_paths(inputs))?);
    let mut emit = |session, bytes: &[u8]| writer.borrow_mut().write(session, bytes);
    let flush = || writer.borrow_mut().flush();
    let mut stderr = io::stderr();
    let mut converter = Converter::new(catalog, target, &mut emit, Remarks::new(&mut stderr));
    converter.flush = &flush;

    let feed = Feed::new(catalog, choice, limits, &mut converter);
    let unread = Files::new(inputs).read(feed, limits).into_result()?;
    let all_is_well = converter.remarks.finish(&unread);
    for (what, times) in &converter.losses.0 {
        terminal::remark(&format!("warning: lost {} on the way to {}: {what}", count(times, "time"), target.name));
    }
    writer.into_inner().finish()?;
    Ok(Status::passed_if(all_is_well))
}

fn open_writer(environment: &Environment, output: &Output, inputs: &[&Path]) -> Result<Writer> {
    let destination = environment.destination(output.output.as_deref(), inputs)?;
    Writer::new(destination, output.container())
}
