//! The public items of every crate, one to a line. The `unreachable_pub` lint makes `pub` mean public.

use std::path::Path;

use quote::{ToTokens, quote};
use syn::{Attribute, Fields, ImplItem, Item, TraitItem, UseName, UseRename, UseTree, Visibility};

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

/// In the words of a written `impl`, which may take a derive's place.
fn derives(attributes: &[Attribute]) -> Vec<String> {
    let lists = attributes.iter().filter(|it| it.path().is_ident("derive")).flat_map(|it| it.meta.require_list());
    let names = lists.map(|list| list.tokens.to_string()).collect::<Vec<_>>().join(",");
    names
        .split(',')
        .map(str::trim)
        .filter(|it| !it.is_empty())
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
            Item::Mod(it) => {
                it.content.iter().for_each(|(_, items)| list(items, lines, written));
                continue;
            }
            Item::Struct(it) if is_public(&it.vis) => {
                (it.ident.to_string(), fields(&it.fields).chain(derives(&it.attrs)).collect())
            }
            Item::Enum(it) if is_public(&it.vis) => {
                let variants = it.variants.iter().map(|syn::Variant { ident, fields, .. }| {
                    let types = fields.iter().map(|syn::Field { ident, ty, .. }| quote!(#ident #ty));
                    quote!(#ident(#(#types),*)).to_string()
                });
                (it.ident.to_string(), variants.chain(derives(&it.attrs)).collect())
            }
            Item::Trait(it) if is_public(&it.vis) => {
                let methods =
                    it.items.iter().filter_map(|it| if let TraitItem::Fn(it) = it { Some(&it.sig) } else { None });
                (it.ident.to_string(), methods.map(signature).collect())
            }
            Item::Impl(syn::ItemImpl { trait_: Some(implemented), self_ty, .. }) => {
                let bare = |tokens: String| last_word(tokens.split('<').next().unwrap()).to_owned();
                let name = bare(implemented.0.to_token_stream().to_string());
                written.push((bare(self_ty.to_token_stream().to_string()), format!("implements {name}")));
                continue;
            }
            Item::Use(it) if is_public(&it.vis) => (String::new(), exports(&it.tree)),
            Item::Impl(it) => {
                let members = it.items.iter().filter_map(|member| match member {
                    ImplItem::Fn(it) if is_public(&it.vis) => Some(signature(&it.sig)),
                    ImplItem::Const(it) if is_public(&it.vis) => Some(format!("const {}", it.ident)),
                    _ => None,
                });
                (it.self_ty.to_token_stream().to_string(), members.collect())
            }
            Item::Fn(it) if is_public(&it.vis) => (String::new(), vec![signature(&it.sig)]),
            Item::Const(it) if is_public(&it.vis) => (String::new(), vec![format!("const {}", it.ident)]),
            Item::Static(it) if is_public(&it.vis) => (String::new(), vec![format!("static {}", it.ident)]),
            _ => continue,
        };
        lines.extend(members.iter().map(|member| format!("{name} {member}").trim().into()));
    }
}

fn exports(tree: &UseTree) -> Vec<String> {
    match tree {
        UseTree::Path(it) => exports(&it.tree),
        UseTree::Group(it) => it.items.iter().flat_map(exports).collect(),
        UseTree::Name(UseName { ident }) | UseTree::Rename(UseRename { rename: ident, .. }) => {
            vec![format!("exports {ident}")]
        }
        UseTree::Glob(_) => Vec::new(),
    }
}

/// Without the names of parameters, which no caller depends on.
fn signature(syn::Signature { ident, inputs, output, .. }: &syn::Signature) -> String {
    let types = inputs.iter().map(|input| match input {
        syn::FnArg::Typed(it) => it.ty.to_token_stream(),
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
