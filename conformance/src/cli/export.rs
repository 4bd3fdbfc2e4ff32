//! `bmpspec vectors`: the cases for those who have a runner, or a fuzzer, of their own.

use std::collections::BTreeSet;
use std::fs;
use std::ops::ControlFlow;
use std::path::Path;

use bmp::Revision;
use bmp::schema::TlvTable;
use schemars::JsonSchema;
use serde::Serialize;

use super::files;
use super::setting::Setting;
use crate::english::count;
use crate::error::{Context, Result};
use crate::formats::Capture;
use crate::formats::events::Event;
use crate::report::json;
use crate::suite::expected::Expected;
use crate::suite::{Case, Level, NotApplicable, Suite};

/// Longer seeds only slow a fuzzer down.
const LONGEST_SEED: usize = 4096;

/// One case under one revision. Its bytes are in the `.bmp` and `.pcap` files beside this one.
#[derive(Serialize, JsonSchema)]
struct Exported<'a> {
    /// The version of this format: 1.
    format: u32,
    id: &'a str,
    revision: &'a str,
    title: &'a str,
    /// How firmly its outcome is required. Of a `survive` case, only no crash and no hang are.
    level: Level,
    /// The section that requires it.
    spec: &'a str,
    /// The rules that it covers.
    rules: &'a [String],
    /// It was made by a program, and not written from a specification.
    generated: bool,
    /// The offsets at which TCP writes end.
    cuts: BTreeSet<usize>,
    /// A station must close the connection after these bytes.
    closes: bool,
    /// What a station should learn, in order. Only the keys given are compared, and null means absent. A station may
    /// leave out an event that has `optional`, and may do anything but crash from one that has `free`.
    events: Vec<Event>,
    /// Other lists of events that are as right.
    alternatives: Vec<Vec<Event>>,
    /// No event may have all the keys of one of these.
    never: &'a [Event],
    /// A station may report `error` events beside the others.
    may_complain: bool,
    /// The rules that the exporter of these bytes has broken.
    findings: &'a [String],
}

pub(super) fn run(setting: &Setting, folder: &Path, revisions: &[&'static Revision], for_fuzzing: bool) -> Result<()> {
    let write = |name: &str, bytes: &[u8]| {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(folder)).context(format!("cannot write in {}", folder.display()))?;
        setting.destination(Some(&path), &[])?.fill(bytes)
    };
    let is_wanted = |case: &&Case| {
        case.is_for_stations() && case.sessions() == 1 && (!for_fuzzing || case.wire.bytes.len() <= LONGEST_SEED)
    };
    let mut sessions = 0;
    let not_applicable = Suite::load(&setting.catalog, Vec::new())?.in_batches(revisions, &|_| true, &mut |cases| {
        for case in cases.iter().filter(is_wanted) {
            write_case(case, for_fuzzing, &write)?;
            sessions += 1;
        }
        Ok(ControlFlow::Continue(()))
    })?;
    match for_fuzzing {
        true => write("bmp.dict", dictionary(revisions).as_bytes())?,
        false => write("schema.json", &json(&schemars::schema_for!(Exported<'_>))?)?,
    }
    NotApplicable::summary(&not_applicable).iter().for_each(|line| files::tell(&bmp_registry::printable(line)));
    files::tell(&format!("wrote {} to {}", count(sessions, "session"), folder.display()));
    Ok(())
}

fn write_case(case: &Case, for_fuzzing: bool, write: &dyn Fn(&str, &[u8]) -> Result<()>) -> Result<()> {
    let name = format!("{}/{}", case.revision.name, case.id);
    if for_fuzzing {
        return write(&format!("corpus/{}", name.replace('/', "-")), &case.wire.bytes);
    }
    let mut capture = Capture::new(Vec::new())?;
    case.writes().into_iter().try_for_each(|(bytes, is_lost)| capture.write(0, bytes, is_lost))?;
    write(&format!("{name}.bmp"), &case.wire.bytes)?;
    write(&format!("{name}.pcap"), &capture.finish()?)?;
    write(&format!("{name}.json"), &json(&exported(case))?)
}

fn exported(case: &Case) -> Exported<'_> {
    let Case { id, title, rules, generated, closes, findings, .. } = case;
    let cuts = case.wire.cuts.iter().copied().filter(|cut| (1..case.wire.bytes.len()).contains(cut)).collect();
    let in_full = |events: &[Expected]| events.iter().map(Expected::in_full).collect();
    Exported {
        format: 1,
        id,
        revision: case.revision.name,
        title,
        level: case.demand.level,
        spec: &case.demand.spec,
        rules,
        generated: *generated,
        cuts,
        closes: *closes,
        events: in_full(&case.events),
        alternatives: case.alternatives.iter().map(|(_, events)| in_full(events)).collect(),
        never: &case.never,
        may_complain: case.may_complain,
        findings,
    }
}

/// Headers that a fuzzer would take long to guess, in the form that libFuzzer and AFL read.
fn dictionary(revisions: &[&'static Revision]) -> String {
    let mut words: BTreeSet<Vec<u8>> = [vec![0xff; 16]].into();
    words.extend(bmp::bgp::Family::KNOWN.iter().filter_map(|family| bmp::Encode::to_bytes(family).ok()));
    for revision in revisions {
        words.extend([vec![revision.version, 0, 0, 0], (revision.features.group_bit | 1).to_be_bytes().into()]);
        for spec in TlvTable::ALL.iter().flat_map(|&table| revision.specs(table)) {
            let (e_bit, pen) =
                spec.pen.map_or((0, Vec::new()), |pen| (revision.features.enterprise_bit, pen.to_be_bytes().into()));
            words.insert(
                [(spec.code | e_bit).to_be_bytes(), spec.min_length.saturating_add(pen.len() as u16).to_be_bytes()]
                    .concat(),
            );
            words.extend(Some(pen).filter(|pen| !pen.is_empty()));
        }
    }
    words
        .iter()
        .map(|word| format!("\"{}\"\n", word.iter().map(|byte| format!("\\x{byte:02x}")).collect::<String>()))
        .collect()
}
