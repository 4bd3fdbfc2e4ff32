//! Which module of a crate imports which, read from its source.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Item, UseTree};

/// A module's path below the crate's root.
pub(crate) type ModulePath = Vec<String>;

#[derive(Default)]
struct Module {
    /// What each name that a `use` brings in stands for.
    aliases: BTreeMap<String, Vec<String>>,
    /// Every path that it spells out, in a `use` or anywhere else.
    paths: Vec<Vec<String>>,
}

#[derive(Default)]
pub(crate) struct Crate {
    modules: BTreeMap<ModulePath, Module>,
}

impl Crate {
    /// Adds every file below a `src` folder.
    pub(crate) fn add_folder(&mut self, folder: &Path, parent: &[String]) {
        for entry in folder.read_dir().unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap();
            let child = [parent, &[name.to_owned()]].concat();
            if path.is_dir() {
                self.add_folder(&path, &child);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let module = if ["mod", "lib", "main"].contains(&name) { parent } else { &child };
                self.add_source(module, &std::fs::read_to_string(&path).unwrap());
            }
        }
    }

    pub(crate) fn add_source(&mut self, module: &[String], source: &str) {
        self.add_items(module, &syn::parse_file(source).unwrap().items);
    }

    fn add_items(&mut self, path: &[String], items: &[Item]) {
        self.modules.entry(path.to_vec()).or_default();
        for item in items {
            let module = self.modules.get_mut(path).unwrap();
            match item {
                Item::Mod(inner) => {
                    if let Some((_, items)) = &inner.content {
                        self.add_items(&[path, &[inner.ident.to_string()]].concat(), items);
                    }
                }
                Item::Use(import) => module.add_import(&[], &import.tree),
                _ => module.add_paths(item.to_token_stream()),
            }
        }
    }

    /// The module that defines what `path` names inside `from`, through any re-exports. `None` for another crate's.
    fn resolve(&self, from: &[String], path: &[String]) -> Option<ModulePath> {
        let mut module = from.to_vec();
        for (position, name) in path.iter().enumerate() {
            let child = [&module[..], std::slice::from_ref(name)].concat();
            let alias = self.modules[&module].aliases.get(name).filter(|alias| alias[0] != *name);
            match (name.as_str(), alias) {
                ("crate", _) => module.clear(),
                ("super", _) => _ = module.pop(),
                ("self", _) => {}
                _ if self.modules.contains_key(&child) => module = child,
                (_, Some(alias)) => return self.resolve(&module, &[alias, &path[position + 1..]].concat()),
                _ if position == 0 => return None,
                _ => break,
            }
        }
        Some(module)
    }

    /// Each importer with a module that it imports. An import between two folders counts for the folders as wholes.
    pub(crate) fn imports(&self) -> BTreeSet<(ModulePath, ModulePath)> {
        let mut imports = BTreeSet::new();
        for (importer, module) in &self.modules {
            for imported in module.paths.iter().filter_map(|path| self.resolve(importer, path)) {
                let shared = importer.iter().zip(&imported).take_while(|(one, other)| one == other).count();
                let outermost = |path: &[String]| path[..path.len().min(shared + 1)].to_vec();
                imports.insert((outermost(importer), outermost(&imported)));
            }
        }
        imports.retain(|(importer, imported)| importer != imported);
        imports
    }

    /// The imports that lead back to their importer.
    pub(crate) fn circular_imports(&self) -> Vec<String> {
        let imports = self.imports();
        let leads_back = |(importer, imported): &&(ModulePath, ModulePath)| {
            let mut reached = BTreeSet::from([imported]);
            while let Some((_, next)) =
                imports.iter().find(|(from, to)| reached.contains(from) && !reached.contains(to))
            {
                reached.insert(next);
            }
            reached.contains(importer)
        };
        let in_words = |(importer, imported): &(ModulePath, ModulePath)| {
            format!("crate::{} imports crate::{}", importer.join("::"), imported.join("::"))
        };
        imports.iter().filter(leads_back).map(in_words).collect()
    }
}

impl Module {
    fn add_import(&mut self, prefix: &[String], tree: &UseTree) {
        let with = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
        let (name, path) = match tree {
            UseTree::Path(step) => return self.add_import(&with(&step.ident), &step.tree),
            UseTree::Group(group) => return group.items.iter().for_each(|tree| self.add_import(prefix, tree)),
            UseTree::Glob(_) => return self.paths.push(prefix.to_vec()),
            // What is used of such a module shows in the paths that start with its name.
            UseTree::Name(last) if last.ident == "self" => {
                self.aliases.insert(prefix[prefix.len() - 1].clone(), prefix.to_vec());
                return;
            }
            UseTree::Name(last) => (last.ident.to_string(), with(&last.ident)),
            UseTree::Rename(last) => (last.rename.to_string(), with(&last.ident)),
        };
        self.paths.push(path.clone());
        self.aliases.insert(name, path);
    }

    /// Reads tokens and not syntax, so as to see into macros.
    fn add_paths(&mut self, tokens: TokenStream) {
        let mut path = Vec::new();
        let mut colons = 0;
        for token in tokens {
            match token {
                TokenTree::Punct(mark) if mark.as_char() == ':' => {
                    colons += 1;
                    continue;
                }
                TokenTree::Ident(name) if colons == 2 => path.push(name.to_string()),
                TokenTree::Ident(name) => self.end_path(std::mem::replace(&mut path, vec![name.to_string()])),
                TokenTree::Group(group) => {
                    self.end_path(std::mem::take(&mut path));
                    self.add_paths(group.stream());
                }
                _ => self.end_path(std::mem::take(&mut path)),
            }
            colons = 0;
        }
        self.end_path(path);
    }

    fn end_path(&mut self, path: Vec<String>) {
        if path.len() > 1 {
            self.paths.push(path);
        }
    }
}
