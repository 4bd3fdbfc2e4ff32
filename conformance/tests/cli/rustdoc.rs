//! Every path by which a crate's public items can be named, from rustdoc's JSON.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::Value;

/// Of the traits that the compiler implements by itself, a program may well rely on these.
const AUTO_TRAITS: [&str; 2] = ["Send", "Sync"];

struct Listing<'a> {
    index: &'a Value,
    lines: BTreeSet<String>,
}

/// Each line is a path and the kind of item there, or a path and a trait that it implements.
pub(crate) fn public_paths(json: &Path) -> Vec<String> {
    let krate: Value = serde_json::from_slice(&std::fs::read(json).unwrap()).unwrap();
    let mut listing = Listing { index: &krate["index"], lines: BTreeSet::new() };
    let root = listing.item(&krate["root"]);
    listing.add_members(root["name"].as_str().unwrap(), root);
    listing.lines.into_iter().collect()
}

impl<'a> Listing<'a> {
    /// `null` for an item of another crate.
    fn item(&self, id: &Value) -> &'a Value {
        &self.index[id.to_string()]
    }

    fn add(&mut self, parent: &str, item: &'a Value) {
        let Some((kind, details)) = item["inner"].as_object().and_then(|inner| inner.iter().next()) else { return };
        match kind.as_str() {
            "use" if details["is_glob"] == true => self.add_members(parent, self.item(&details["id"])),
            "use" => self.add_as(parent, &details["name"], self.item(&details["id"])),
            "impl" if details["trait"].is_null() => self.add_members(parent, item),
            "impl" => self.add_implementation(parent, details),
            _ => self.add_as(parent, &item["name"], item),
        }
    }

    fn add_as(&mut self, parent: &str, name: &Value, item: &'a Value) {
        let path = format!("{parent}::{}", name.as_str().unwrap());
        let kind = item["inner"].as_object().and_then(|inner| inner.keys().next()).map_or("export", String::as_str);
        self.lines.insert(format!("{path} {kind}"));
        self.add_members(&path, item);
    }

    fn add_members(&mut self, path: &str, item: &'a Value) {
        let Some(details) = item["inner"].as_object().and_then(|inner| inner.values().next()) else { return };
        let kind = &details["kind"];
        let fields = [&kind["plain"]["fields"], &kind["struct"]["fields"], &kind["tuple"]];
        let others = [&details["items"], &details["variants"], &details["impls"]];
        for id in fields.into_iter().chain(others).filter_map(Value::as_array).flatten() {
            self.add(path, self.item(id));
        }
    }

    fn add_implementation(&mut self, path: &str, details: &Value) {
        let name = details["trait"]["path"].as_str().unwrap().rsplit("::").next().unwrap();
        let is_own = details["blanket_impl"].is_null() && details["is_synthetic"] == false;
        if (is_own || AUTO_TRAITS.contains(&name)) && details["is_negative"] == false {
            self.lines.insert(format!("{path} implements {name}"));
        }
    }
}
