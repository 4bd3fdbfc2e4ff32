//! Compares a revision with IANA's `bmp-parameters.xml`.

use std::ops::RangeInclusive;

use roxmltree::{Document, Node};

use crate::model::{Entry, Revision, Table};
use crate::parse::file::TableKind;
use crate::parse::text::printable;

/// One way in which IANA's registry and ours differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// Our name for the table.
    pub table: String,
    /// The difference in words.
    pub text: String,
    /// The table's key that mends it, such as `reserved: [255]`.
    key: Option<String>,
    /// The entry that mends it.
    entry: Option<String>,
}

/// Every difference between `revision` and the XML, or why the XML is not IANA's BMP registry.
pub fn compare(revision: &Revision, xml: &str) -> Result<Vec<Difference>, String> {
    let document = Document::parse(xml).map_err(|error| format!("this is not XML: {error}"))?;
    let iana_tables = Vec::from_iter(children(document.root_element(), "registry"));
    if !iana_tables.iter().any(|&iana_table| our_table(revision, iana_table).is_some()) {
        return Err("this XML has none of the tables of IANA's bmp-parameters".into());
    }
    let mut differences = Vec::new();
    for &iana_table in &iana_tables {
        compare_table(revision, iana_table, &mut differences)?;
    }
    for table in revision.tables.values().filter(|table| table.iana.is_some()) {
        if !iana_tables.iter().any(|iana_table| iana_table.attribute("id") == table.iana.as_deref()) {
            let text = "IANA no longer has this table".into();
            differences.push(Difference { table: table.name.clone(), text, key: None, entry: None });
        }
    }
    Ok(differences)
}

fn our_table<'a>(revision: &'a Revision, iana_table: Node<'_, '_>) -> Option<&'a Table> {
    let id = iana_table.attribute("id")?;
    revision.tables.values().find(|table| table.iana.as_deref() == Some(id))
}

fn compare_table(
    revision: &Revision,
    iana_table: Node<'_, '_>,
    differences: &mut Vec<Difference>,
) -> Result<(), String> {
    let id = iana_table.attribute("id").unwrap_or("unnamed");
    let table = our_table(revision, iana_table);
    let name = table.map_or_else(|| name_from(id), |table| table.name.clone());
    let mut comparison = Comparison { name, table, differences };
    if table.is_none() {
        comparison.add_with_key(format!("IANA has a table {id} that we lack"), format!("iana: {id:?}"));
    }
    comparison.compare_policy(iana_table);
    comparison.compare_ranges(iana_table)?;
    comparison.compare_records(iana_table)
}

/// The YAML that a revision's file lacks, with the differences as comments.
pub fn missing_yaml(differences: &[Difference]) -> String {
    let mut yaml = String::from("tables:\n");
    for of_one_table in differences.chunk_by(|one, next| one.table == next.table) {
        yaml += &table_yaml(of_one_table);
    }
    yaml
}

fn table_yaml(differences: &[Difference]) -> String {
    let mut comments = String::new();
    let mut keys = String::new();
    let mut entries = String::new();
    for difference in differences {
        comments += &format!("    # {}\n", printable(&difference.text));
        if let Some(key) = &difference.key {
            keys += &format!("    {key}\n");
        }
        if let Some(entry) = &difference.entry {
            entries += &format!("      {entry}\n");
        }
    }
    let heading = if entries.is_empty() { "" } else { "    entries:\n" };
    format!("  {}:\n{comments}{keys}{heading}{entries}", differences[0].table)
}

/// One of IANA's tables beside ours.
struct Comparison<'a> {
    /// Our name for the table, or the one that we would give it.
    name: String,
    /// Our table, unless we lack it.
    table: Option<&'a Table>,
    differences: &'a mut Vec<Difference>,
}

impl Comparison<'_> {
    fn add(&mut self, text: String) {
        self.differences.push(Difference { table: self.name.clone(), text, key: None, entry: None });
    }

    fn add_with_key(&mut self, text: String, key: String) {
        self.differences.push(Difference { table: self.name.clone(), text, key: Some(key), entry: None });
    }

    fn add_with_entry(&mut self, text: String, entry: String) {
        self.differences.push(Difference { table: self.name.clone(), text, key: None, entry: Some(entry) });
    }

    fn compare_policy(&mut self, iana_table: Node<'_, '_>) {
        let theirs = child_text(iana_table, "registration_rule");
        let ours = self.table.and_then(|table| table.policy).map_or(String::new(), |policy| policy.to_string());
        if theirs != ours {
            self.add_with_key(format!("IANA's policy is {theirs:?}"), format!("policy: {}", name_from(&theirs)));
        }
    }

    fn compare_ranges(&mut self, iana_table: Node<'_, '_>) -> Result<(), String> {
        let mut theirs = Vec::new();
        for range in children(iana_table, "range") {
            let policy = child_text(range, "registration_rule");
            for numbers in parse_ranges(&child_text(range, "value"))? {
                theirs.push(range_yaml(*numbers.start(), *numbers.end(), &policy));
            }
        }
        let our_ranges = self.table.into_iter().flat_map(|table| &table.ranges);
        let ours = Vec::from_iter(our_ranges.map(|range| range_yaml(range.from, range.to, &range.policy.to_string())));
        if theirs != ours {
            self.add_with_key("IANA's ranges differ".into(), format!("ranges: [{}]", theirs.join(", ")));
        }
        Ok(())
    }

    fn compare_records(&mut self, iana_table: Node<'_, '_>) -> Result<(), String> {
        let mut reserved = Vec::new();
        let mut assigned = Vec::new();
        for record in children(iana_table, "record") {
            let description = child_text(record, "description");
            let mut codes = ranges_of_record(record)?.into_iter().flatten().take(usize::from(u16::MAX));
            match description.as_str() {
                "Unassigned" | "Experimental" => {}
                "Reserved" => reserved.extend(codes),
                _ => {
                    let Some(code) = codes.next() else { continue };
                    assigned.push(code);
                    self.compare_record(code, &description, record);
                }
            }
        }
        self.compare_reserved(&reserved);
        self.report_unassigned(&assigned);
        Ok(())
    }

    fn compare_record(&mut self, code: u32, description: &str, record: Node<'_, '_>) {
        let title = format!("{:?}", printable(description));
        let Some((_, entry)) = entries_without_pen(self.table).find(|&(our_code, _)| our_code == code) else {
            let spec = citation(record);
            let new_entry = format!("{}: {{code: {code}, title: {title}, spec: {spec:?}}}", name_from(description));
            let has_values = self.table.is_some_and(|table| table.kind == TableKind::Tlvs);
            let hint = if has_values { "; give it a `layout`" } else { "" };
            self.add_with_entry(format!("IANA has assigned {code}, which we lack{hint}"), new_entry);
            return;
        };
        if digest_of(entry) != digest(description) {
            let text = format!("IANA now describes {code} as {title}; is it still {}?", entry.name);
            self.add_with_entry(text, format!("{}: {{iana_digest: {:#010x}}}", entry.name, digest(description)));
        }
    }

    fn compare_reserved(&mut self, theirs: &[u32]) {
        let ours = self.table.map(|table| table.reserved.as_slice()).unwrap_or_default();
        if theirs != ours {
            self.add_with_key("IANA reserves other numbers".into(), format!("reserved: {theirs:?}"));
        }
    }

    fn report_unassigned(&mut self, assigned: &[u32]) {
        for (code, entry) in entries_without_pen(self.table) {
            if !entry.provisional && !assigned.contains(&code) {
                self.add(format!("IANA has not assigned {code}, which we call {}", entry.name));
            }
        }
    }
}

/// The entries whose numbers are IANA's to assign, each with its number.
fn entries_without_pen(table: Option<&Table>) -> impl Iterator<Item = (u32, &Entry)> {
    table.into_iter().flat_map(Table::numbered).filter(|(_, entry)| entry.pen.is_none())
}

fn range_yaml(from: u32, to: u32, policy: &str) -> String {
    format!("{{from: {from}, to: {to}, policy: {}}}", name_from(policy))
}

/// A record has its numbers under `value` or, in a table of flags, under `flag`.
fn ranges_of_record(record: Node<'_, '_>) -> Result<Vec<RangeInclusive<u32>>, String> {
    let value = child_text(record, "value");
    if value.is_empty() { parse_ranges(&child_text(record, "flag")) } else { parse_ranges(&value) }
}

/// The document that a record refers to, as our files would cite it.
fn citation(record: Node<'_, '_>) -> String {
    let source = children(record, "xref").find_map(|xref| xref.attribute("data")).unwrap_or("IANA");
    match source.strip_prefix("rfc") {
        Some(number) => format!("RFC {number}"),
        None => source.to_owned(),
    }
}

fn children<'a, 'x>(node: Node<'a, 'x>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children().filter(move |child| child.tag_name().name() == tag)
}

/// The text of the first child with this tag, with single spaces between its words.
fn child_text(node: Node<'_, '_>, tag: &'static str) -> String {
    let Some(child) = children(node, tag).next() else { return String::new() };
    let pieces = child.descendants().filter(Node::is_text).filter_map(|piece| piece.text());
    Vec::from_iter(pieces.flat_map(str::split_whitespace)).join(" ")
}

/// Reads a list such as `0, 3-32767`.
fn parse_ranges(text: &str) -> Result<Vec<RangeInclusive<u32>>, String> {
    let ranges: Option<Vec<_>> = text.split(',').map(parse_range).collect();
    ranges.ok_or_else(|| format!("{text:?} is no number or range"))
}

fn parse_range(text: &str) -> Option<RangeInclusive<u32>> {
    let (from, to) = text.split_once('-').unwrap_or((text, text));
    let from = from.trim().parse().ok()?;
    let to = to.trim().parse().ok()?;
    Some(from..=to)
}

/// IANA's words as a name of ours, in lower case and with underscores.
fn name_from(text: &str) -> String {
    let words = text.split(|character: char| !character.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_").to_ascii_lowercase()
}

fn digest_of(entry: &Entry) -> u32 {
    entry.iana_digest.unwrap_or_else(|| digest(&entry.title))
}

/// FNV-1a of the letters and digits, so that case and punctuation make no difference.
fn digest(description: &str) -> u32 {
    let letters = description.bytes().filter(u8::is_ascii_alphanumeric).map(|byte| byte.to_ascii_lowercase());
    letters.fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}
