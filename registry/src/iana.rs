//! Compares a revision with IANA's `bmp-parameters.xml`.

use roxmltree::{Document, Node};

use crate::model::{Entry, Revision, Table};
use crate::parse::file::Policy;
use crate::parse::source::printable;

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
    let theirs: Vec<Node<'_, '_>> = children(document.root_element(), "registry").collect();
    let ours = |node: &Node<'_, '_>| {
        revision.tables.values().find(|table| table.iana.is_some() && table.iana.as_deref() == node.attribute("id"))
    };
    if !theirs.iter().any(|node| ours(node).is_some()) {
        return Err("this XML has none of the tables of IANA's bmp-parameters".into());
    }
    let mut differences = Vec::new();
    for node in &theirs {
        let id = node.attribute("id").unwrap_or("unnamed");
        let table = ours(node);
        let name = table.map_or_else(|| name_from(id), |table| table.name.clone());
        let mut comparison = Comparison { name, table, differences: &mut differences };
        if table.is_none() {
            comparison.add(format!("IANA has a table {id} that we lack"), Some(format!("iana: {id:?}")), None);
        }
        comparison.allocation(*node)?;
        comparison.records(*node)?;
    }
    for table in revision.tables.values().filter(|table| table.iana.is_some()) {
        if !theirs.iter().any(|node| node.attribute("id") == table.iana.as_deref()) {
            let text = "IANA no longer has this table".into();
            differences.push(Difference { table: table.name.clone(), text, key: None, entry: None });
        }
    }
    Ok(differences)
}

/// The YAML that a revision's file lacks, with the differences as comments.
pub fn missing_yaml(differences: &[Difference]) -> String {
    let mut yaml = String::from("tables:\n");
    for table in differences.chunk_by(|a, b| a.table == b.table) {
        yaml += &format!("  {}:\n", table[0].table);
        yaml.extend(table.iter().map(|difference| format!("    # {}\n", printable(&difference.text))));
        yaml.extend(table.iter().filter_map(|it| it.key.as_ref()).map(|key| format!("    {key}\n")));
        let entries: String =
            table.iter().filter_map(|it| it.entry.as_ref()).map(|it| format!("      {it}\n")).collect();
        if !entries.is_empty() {
            yaml += &format!("    entries:\n{entries}");
        }
    }
    yaml
}

struct Comparison<'a> {
    name: String,
    table: Option<&'a Table>,
    differences: &'a mut Vec<Difference>,
}

impl Comparison<'_> {
    fn add(&mut self, text: String, key: Option<String>, entry: Option<String>) {
        self.differences.push(Difference { table: self.name.clone(), text, key, entry });
    }

    fn allocation(&mut self, node: Node<'_, '_>) -> Result<(), String> {
        let policy = text(node, "registration_rule");
        if policy != self.table.and_then(|table| table.policy).as_ref().map_or(String::new(), Policy::to_string) {
            self.add(format!("IANA's policy is {policy:?}"), Some(format!("policy: {}", name_from(&policy))), None);
        }
        let mut ranges = Vec::new();
        for range in children(node, "range") {
            let policy = name_from(&text(range, "registration_rule"));
            ranges.extend(spans(&text(range, "value"))?.into_iter().map(|(from, to)| (from, to, policy.clone())));
        }
        let ours = self.table.iter().flat_map(|table| &table.ranges);
        if !ours.map(|it| (it.from, it.to, name_from(&it.policy.to_string()))).eq(ranges.iter().cloned()) {
            let list = ranges.iter().map(|(from, to, policy)| format!("{{from: {from}, to: {to}, policy: {policy}}}"));
            let key = format!("ranges: [{}]", list.collect::<Vec<_>>().join(", "));
            self.add("IANA's ranges differ".into(), Some(key), None);
        }
        Ok(())
    }

    fn records(&mut self, node: Node<'_, '_>) -> Result<(), String> {
        let (mut reserved, mut assigned) = (Vec::new(), Vec::new());
        for record in children(node, "record") {
            let description = text(record, "description");
            let number = Some(text(record, "value")).filter(|value| !value.is_empty());
            let spans = spans(&number.unwrap_or_else(|| text(record, "flag")))?;
            let codes = spans.iter().flat_map(|&(from, to)| from..=to).take(usize::from(u16::MAX));
            match description.as_str() {
                "Unassigned" | "Experimental" => {}
                "Reserved" => reserved.extend(codes),
                _ => codes.take(1).for_each(|code| {
                    assigned.push(code);
                    self.record(code, &description, record);
                }),
            }
        }
        if self.table.map_or(&[][..], |table| &table.reserved) != reserved {
            self.add("IANA reserves other numbers".into(), Some(format!("reserved: {reserved:?}")), None);
        }
        let ours =
            self.table.into_iter().flat_map(Table::numbered).filter(|(_, it)| it.pen.is_none() && !it.provisional);
        for (code, entry) in ours.filter(|(code, _)| !assigned.contains(code)) {
            self.add(format!("IANA has not assigned {code}, which we call {}", entry.name), None, None);
        }
        Ok(())
    }

    fn record(&mut self, code: u32, description: &str, record: Node<'_, '_>) {
        let ours =
            self.table.into_iter().flat_map(Table::numbered).find(|(it, entry)| *it == code && entry.pen.is_none());
        let title = format!("{:?}", printable(description));
        match ours {
            Some((_, entry)) if digest_of(entry) == digest(description) => {}
            Some((_, entry)) => {
                let mend = format!("{}: {{iana_digest: {:#010x}}}", entry.name, digest(description));
                self.add(
                    format!("IANA now describes {code} as {title}; is it still {}?", entry.name),
                    None,
                    Some(mend),
                );
            }
            None => {
                let source = children(record, "xref").find_map(|xref| xref.attribute("data")).unwrap_or("IANA");
                let spec = source.strip_prefix("rfc").map_or(source.to_owned(), |number| format!("RFC {number}"));
                let mend = format!("{}: {{code: {code}, title: {title}, spec: {spec:?}}}", name_from(description));
                let has_values = self.table.is_some_and(|table| table.kind == crate::TableKind::Tlvs);
                let hint = if has_values { "; give it a `layout`" } else { "" };
                self.add(format!("IANA has assigned {code}, which we lack{hint}"), None, Some(mend));
            }
        }
    }
}

fn children<'a, 'x>(node: Node<'a, 'x>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children().filter(move |child| child.tag_name().name() == tag)
}

fn text(node: Node<'_, '_>, tag: &'static str) -> String {
    let pieces = children(node, tag).take(1).flat_map(|child| child.descendants().filter(Node::is_text));
    pieces.filter_map(|piece| piece.text()).flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}

/// Reads `0, 3-32767`.
fn spans(text: &str) -> Result<Vec<(u32, u32)>, String> {
    let span = |part: &str| {
        let (from, to) = part.split_once('-').unwrap_or((part, part));
        Some((from.trim().parse().ok()?, to.trim().parse().ok()?))
    };
    text.split(',').map(span).collect::<Option<_>>().ok_or_else(|| format!("{text:?} is no number or range"))
}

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
