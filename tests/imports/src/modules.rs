//! Reading which module of a crate uses which.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Item, ItemMod, UseTree};

/// The names from the root of the crate down.
pub(crate) type ModulePath = Vec<String>;

/// Re-exports are followed this far, which also ends a `use` of an outer crate under its own name.
const MAX_HOPS: usize = 8;

pub(crate) struct Crate(BTreeMap<ModulePath, Module>);

#[derive(Default)]
struct Module {
    /// The path behind each name that a `use` brings in.
    aliases: BTreeMap<String, Vec<String>>,
    /// Every path in its code, as written.
    paths: Vec<Vec<String>>,
}

impl Crate {
    /// `root` is the text of `lib.rs`, and `folder` holds the modules' files.
    pub(crate) fn read(root: &str, folder: &Path) -> Self {
        let mut krate = Self(BTreeMap::new());
        krate.add(Vec::new(), &syn::parse_file(root).unwrap().items, folder);
        krate
    }

    fn add(&mut self, path: ModulePath, items: &[Item], folder: &Path) {
        let mut module = Module::default();
        for item in items {
            match item {
                Item::Mod(child) if is_for_tests(&child.attrs) => {}
                Item::Use(import) if is_for_tests(&import.attrs) => {}
                Item::Mod(child) => self.add_child(&path, child, folder),
                item => module.visit_item(item),
            }
        }
        self.0.insert(path, module);
    }

    fn add_child(&mut self, parent: &[String], child: &ItemMod, folder: &Path) {
        let name = child.ident.to_string();
        let folder = folder.join(&name);
        let path = [parent, &[name]].concat();
        if let Some((_, items)) = &child.content {
            return self.add(path, items, &folder);
        }
        let text = std::fs::read_to_string(folder.with_extension("rs"))
            .or_else(|_| std::fs::read_to_string(folder.join("mod.rs")))
            .unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
        let file =
            syn::parse_file(&text).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
        self.add(path, &file.items, &folder);
    }

    /// Each module with each other that it uses.
    pub(crate) fn imports(&self) -> BTreeSet<(ModulePath, ModulePath)> {
        let mut imports = BTreeSet::new();
        for (user, module) in &self.0 {
            let used = module
                .paths
                .iter()
                .map(|path| self.resolve(user.clone(), path, MAX_HOPS));
            imports.extend(
                used.filter(|used| used != user)
                    .map(|used| (user.clone(), used)),
            );
        }
        imports
    }

    /// The module in which `path` ends, starting from `at`. A path into another crate ends where it is written.
    fn resolve(&self, mut at: ModulePath, path: &[String], hops: usize) -> ModulePath {
        for (place, name) in path.iter().enumerate() {
            let child = [&at[..], std::slice::from_ref(name)].concat();
            match name.as_str() {
                "crate" => at.clear(),
                "super" => _ = at.pop(),
                "self" => {}
                _ if self.0.contains_key(&child) => at = child,
                _ => match self.0[&at].aliases.get(name).filter(|_| hops > 0) {
                    Some(alias) => {
                        return self.resolve(at, &[alias, &path[place + 1..]].concat(), hops - 1);
                    }
                    None => break,
                },
            }
        }
        at
    }
}

fn is_for_tests(attributes: &[syn::Attribute]) -> bool {
    let mut lists = attributes
        .iter()
        .filter_map(|attribute| attribute.meta.require_list().ok());
    lists.any(|list| {
        let condition = list.tokens.to_string();
        list.path.is_ident("cfg") && condition.contains("test") && !condition.contains("not")
    })
}

impl Module {
    fn add_use(&mut self, mut path: Vec<String>, tree: &UseTree) {
        let (name, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_use(path, &step.tree);
            }
            UseTree::Group(group) => {
                return (group.items.iter()).for_each(|tree| self.add_use(path.clone(), tree));
            }
            UseTree::Glob(_) => return self.paths.push(path),
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(rename) => (&rename.ident, Some(rename.rename.to_string())),
        };
        if name != "self" {
            path.push(name.to_string());
        }
        self.aliases.extend(
            alias
                .or(path.last().cloned())
                .map(|alias| (alias, path.clone())),
        );
        self.paths.push(path);
    }

    /// A macro's arguments are not parsed, so any names joined by `::` count as a path.
    fn add_tokens(&mut self, tokens: TokenStream) {
        let (mut path, mut colons) = (Vec::new(), 0);
        for token in tokens {
            match token {
                TokenTree::Punct(mark) if mark.as_char() == ':' => colons += 1,
                TokenTree::Ident(name) if std::mem::take(&mut colons) == 2 => {
                    path.push(name.to_string());
                    self.paths.push(path.clone());
                }
                TokenTree::Ident(name) => path = vec![name.to_string()],
                TokenTree::Group(group) => self.add_tokens(group.stream()),
                _ => (path, colons) = (Vec::new(), 0),
            }
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, import: &syn::ItemUse) {
        self.add_use(Vec::new(), &import.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let names = path.segments.iter().map(|step| step.ident.to_string());
        self.paths.push(names.collect());
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.add_tokens(call.tokens.clone());
        visit::visit_macro(self, call);
    }

    /// `pub(in crate::a)` imports nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}
