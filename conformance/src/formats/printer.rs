//! The forms of `decode`.

use std::collections::BTreeMap;
use std::io::Write;
use std::net::IpAddr;

use bmp::Message;
use bmp::bgp::Route;

use super::filter::Filter;
use super::remarks::Remarks;
use super::routers::RouterNames;
use super::table::{Router, Table};
use super::{events, json, tree};
use crate::error::Result;
use crate::limits::Limits;
use crate::stream::feed::{Break, Item, Place, Reading, Sink};
use crate::stream::input::Origin;

/// Lines are written out once this many bytes of them wait.
const BUFFER_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub(crate) enum Form {
    /// A tree for people
    Text,
    /// One lossless line for each message
    Json,
    /// One flat line for each thing that a station should learn
    Events,
    /// The `announce` event of each route that stands when the input ends
    Table,
}

pub(crate) struct Printer<'a> {
    form: Form,
    filter: &'a Filter,
    out: &'a mut dyn Write,
    /// Whole lines, not yet written. Serializing into a `Vec` is much faster than into a `dyn Write`.
    buffer: Vec<u8>,
    routers: RouterNames,
    /// Where each session came from, for as long as anything of it may be printed.
    addresses: BTreeMap<usize, IpAddr>,
    /// How many sessions there have been, which is the number of the next.
    sessions: usize,
    table: Option<Table>,
    workers: Option<json::Workers>,
    pub(crate) has_printed: bool,
    pub(crate) remarks: Remarks<'a>,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(
        form: Form,
        filter: &'a Filter,
        limits: &Limits,
        out: &'a mut dyn Write,
        remarks: &'a mut dyn Write,
    ) -> Self {
        Self {
            form,
            filter,
            out,
            buffer: Vec::new(),
            routers: RouterNames::default(),
            addresses: BTreeMap::new(),
            sessions: 0,
            table: (form == Form::Table).then(|| Table::new(limits)),
            workers: None,
            has_printed: false,
            remarks: Remarks::new(remarks),
        }
    }

    /// Lets other cores write the lines, where that is most of the work.
    pub(crate) fn use_all_cores(&mut self, limits: &Limits) {
        if self.form == Form::Json && !self.filter.is_narrow() {
            self.workers = json::Workers::start(limits.codec);
        }
    }

    pub(crate) fn sessions(&self) -> usize {
        self.sessions
    }

    /// Prints what had to wait for the end of the input.
    pub(crate) fn finish(&mut self) -> Result<()> {
        let Some(table) = self.table.take() else { return self.flush() };
        table.finish(&mut |item, standing| {
            self.routers.observe(item);
            if standing.is_empty() || !self.admits_place(item.place) {
                return Ok(());
            }
            self.print_events(item, None, &|position, _| standing.binary_search(&position).is_ok())
        })?;
        self.flush()
    }

    #[inline]
    fn admits(&self, item: &Item<'_, '_>) -> bool {
        !self.filter.is_narrow() || (self.admits_place(item.place) && self.filter.admits_content(item))
    }

    fn admits_place(&self, place: Place) -> bool {
        self.filter.admits_place(place, self.routers.of(place.session), self.addresses.get(&place.session).copied())
    }

    fn router(&self, session: usize) -> Option<Router> {
        let name = self.routers.of(session)?.to_owned();
        Some(Router { name, address: self.addresses.get(&session).copied() })
    }

    fn add_to_table(&mut self, item: &Item<'_, '_>) -> Result<()> {
        let session = item.place.session;
        let is_about_session = matches!(item.decoded, Ok(Message::Initiation(_) | Message::Termination(_)));
        let router = if is_about_session { self.router(session) } else { None };
        let Some(table) = &mut self.table else { return Ok(()) };
        match (item.decoded, router) {
            (Ok(Message::Initiation(_)), Some(router)) => table.initiate(session, &router),
            // A raw stream may go on with the next session.
            (Ok(Message::Termination(_)), router) => table.end_session(session, router, session),
            _ => {}
        }
        table.add(item, self.filter)
    }

    fn print_events(
        &mut self,
        item: &Item<'_, '_>,
        malformation: Option<String>,
        is_wanted: &dyn Fn(usize, &Route<'_>) -> bool,
    ) -> Result<()> {
        let router = self.routers.of(item.place.session).map(String::from);
        events::of_message(item, router.as_deref(), malformation, is_wanted, &mut |event| self.print_event(&event))
    }

    fn print_json(&mut self, item: &Item<'_, '_>, malformation: Option<String>) -> Result<()> {
        if let Some(workers) = &mut self.workers {
            self.has_printed = true;
            return workers.add(item, malformation, self.out);
        }
        json::write_line(&mut self.buffer, item, malformation.as_deref())?;
        self.end_line()
    }

    fn print_event(&mut self, event: &events::Event) -> Result<()> {
        json::serializer::write(&mut self.buffer, event)?;
        self.end_line()
    }

    fn end_line(&mut self) -> Result<()> {
        self.has_printed = true;
        self.buffer.push(b'\n');
        if self.buffer.len() < BUFFER_BYTES { Ok(()) } else { self.flush() }
    }

    fn flush(&mut self) -> Result<()> {
        if let Some(workers) = &mut self.workers {
            workers.flush(self.out)?;
        }
        self.out.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(self.out.flush()?)
    }
}

impl Sink for Printer<'_> {
    fn open(&mut self, origin: Origin) {
        if let Some(router) = origin.router {
            self.addresses.insert(self.sessions, router.ip());
        }
        self.sessions += 1;
    }

    fn message(&mut self, item: &Item<'_, '_>) -> Result<()> {
        let filter = self.filter;
        if !filter.admits_session(item.place.session) {
            return Ok(());
        }
        // A malformed message may be one that was asked for, so it is remarked on whatever the filter.
        let malformation = self.remarks.message(item);
        self.routers.observe(item);
        match self.form {
            Form::Table => self.add_to_table(item),
            _ if !self.admits(item) => Ok(()),
            Form::Json => self.print_json(item, malformation),
            Form::Events => self.print_events(item, malformation, &|_, route| filter.admits_route(route)),
            Form::Text => tree::draw(item, filter, &mut |line| {
                self.buffer.extend_from_slice(line.as_bytes());
                self.end_line()
            }),
        }
    }

    fn broken(&mut self, place: Place, what: &Break) -> Result<()> {
        if !self.filter.admits_session(place.session) {
            return Ok(());
        }
        self.remarks.broken(place, what);
        let is_shown = self.form == Form::Events && self.admits_place(place) && !self.filter.needs_peer();
        if is_shown && let Some(event) = events::of_break(place, self.routers.of(place.session), what) {
            self.print_event(&event)?;
        }
        Ok(())
    }

    fn close(&mut self, end: Place, reading: &Reading) -> Result<()> {
        let router = self.router(end.session);
        if let Some(table) = &mut self.table {
            table.end_session(end.session, router, self.sessions);
        } else {
            self.addresses.remove(&end.session);
        }
        self.routers.forget(end.session);
        if let Some(workers) = &mut self.workers {
            workers.end_session(end.session);
        }
        if self.filter.admits_session(end.session) {
            self.remarks.close(end.session, reading);
        }
        self.flush()
    }

    fn pause(&mut self) -> Result<()> {
        self.flush()
    }
}
