//! The public items of every crate, one to a line. The `unreachable_pub` lint makes `pub` mean public.

use std::path::Path;

use quote::{ToTokens, quote};
use syn::{Attribute, Fields, ImplItem, Item, TraitItem, UseName, UseRename, UseTree, Visibility};

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

/// In the words of a written `impl`, which may take a derive's place.
fn derives(attributes: &[Attribute]) -> Vec<String> {
    let lists =
        attributes.iter().filter(|node| node.path().is_ident("derive")).flat_map(|node| node.meta.require_list());
    let names = lists.map(|list| list.tokens.to_string()).collect::<Vec<_>>().join(",");
    names
        .split(',')
        .map(str::trim)
        .filter(|node| !node.is_empty())
        .map(|name| format!("implements {}", last_word(name)))
        .collect()
}

fn last_word(path: &str) -> &str {
    path.rsplit("::").next().unwrap().trim()
}

fn fields(fields: &Fields) -> impl Iterator<Item = String> {
    fields
        .iter()
        .filter(|field| is_public(&field.vis))
        .map(|syn::Field { ident, ty, .. }| quote!(#ident: #ty).to_string())
}

fn list(items: &[Item], lines: &mut Vec<String>, written: &mut Vec<(String, String)>) {
    for item in items {
        let (name, members): (_, Vec<String>) = match item {
            Item::Mod(node) => {
                node.content.iter().for_each(|(_, items)| list(items, lines, written));
                continue;
            }
            Item::Struct(node) if is_public(&node.vis) => {
                (node.ident.to_string(), fields(&node.fields).chain(derives(&node.attrs)).collect())
            }
            Item::Enum(node) if is_public(&node.vis) => {
                let variants = node.variants.iter().map(|syn::Variant { ident, fields, .. }| {
                    let types = fields.iter().map(|syn::Field { ident, ty, .. }| quote!(#ident #ty));
                    quote!(#ident(#(#types),*)).to_string()
                });
                (node.ident.to_string(), variants.chain(derives(&node.attrs)).collect())
            }
            Item::Trait(node) if is_public(&node.vis) => {
                let methods = node
                    .items
                    .iter()
                    .filter_map(|node| if let TraitItem::Fn(node) = node { Some(&node.sig) } else { None });
                (node.ident.to_string(), methods.map(signature).collect())
            }
            Item::Impl(syn::ItemImpl { trait_: Some(implemented), self_ty, .. }) => {
                let bare = |tokens: String| last_word(tokens.split('<').next().unwrap()).to_owned();
                let name = bare(implemented.0.to_token_stream().to_string());
                written.push((bare(self_ty.to_token_stream().to_string()), format!("implements {name}")));
                continue;
            }
            Item::Use(node) if is_public(&node.vis) => (String::new(), exports(&node.tree)),
            Item::Impl(node) => {
                let members = node.items.iter().filter_map(|member| match member {
                    ImplItem::Fn(node) if is_public(&node.vis) => Some(signature(&node.sig)),
                    ImplItem::Const(node) if is_public(&node.vis) => Some(format!("const {}", node.ident)),
                    _ => None,
                });
                (node.self_ty.to_token_stream().to_string(), members.collect())
            }
            Item::Fn(node) if is_public(&node.vis) => (String::new(), vec![signature(&node.sig)]),
            Item::Const(node) if is_public(&node.vis) => (String::new(), vec![format!("const {}", node.ident)]),
            Item::Static(node) if is_public(&node.vis) => (String::new(), vec![format!("static {}", node.ident)]),
            _ => continue,
        };
        lines.extend(members.iter().map(|member| format!("{name} {member}").trim().into()));
    }
}

fn exports(tree: &UseTree) -> Vec<String> {
    match tree {
        UseTree::Path(node) => exports(&node.tree),
        UseTree::Group(node) => node.items.iter().flat_map(exports).collect(),
        UseTree::Name(UseName { ident }) | UseTree::Rename(UseRename { rename: ident, .. }) => {
            vec![format!("exports {ident}")]
        }
        UseTree::Glob(_) => Vec::new(),
    }
}

/// Without the names of parameters, which no caller depends on.
fn signature(syn::Signature { ident, inputs, output, .. }: &syn::Signature) -> String {
    let types = inputs.iter().map(|input| match input {
        syn::FnArg::Typed(node) => node.ty.to_token_stream(),
        syn::FnArg::Receiver(_) => input.to_token_stream(),
    });
    quote!(fn #ident(#(#types),*) #output).to_string()
}

fn sources(folder: &Path) -> Vec<String> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let read = |path: std::path::PathBuf| match path.extension() {
        None => sources(&path),
        Some(extension) => Vec::from_iter((extension == "rs").then(|| std::fs::read_to_string(&path).unwrap())),
    };
    paths.flat_map(read).collect()
}

pub(crate) fn items() -> Vec<String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut all = Vec::new();
    for package in ["registry", "codegen", "bmp-derive", "bmp", "conformance"] {
        let generated = (package == "bmp").then(|| crate::run("generate rust", b"").exits(0).out);
        let (mut lines, mut written) = (Vec::new(), Vec::new());
        for source in sources(&root.join(package).join("src")).into_iter().chain(generated) {
            list(&syn::parse_file(&source).unwrap().items, &mut lines, &mut written);
        }
        // An `impl` of a trait has no `pub` of its own.
        written.retain(|(name, _)| lines.iter().any(|line| line.split(' ').next() == Some(name)));
        lines.extend(written.iter().map(|(name, what)| format!("{name} {what}")));
        all.extend(lines.iter().map(|line| format!("{package}: {line}")));
    }
    all.sort();
    all.dedup();
    all
}
