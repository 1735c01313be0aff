//! Reads Rust source, and finds for each name that a module mentions the module that defines it.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, ItemMod, ItemUse, Macro, UseTree, Visibility};

/// A path as its segments. A module's path starts below `crate`.
pub type Path = Vec<String>;

/// Re-exports are followed no further than this, since two glob imports may point at each other.
const MOST_HOPS: usize = 12;

/// What one file declares and mentions, outside its tests.
#[derive(Default)]
struct Module {
    defined: BTreeSet<String>,
    imported: BTreeMap<String, Path>,
    globs: Vec<Path>,
    /// A re-export is no mention by itself: it counts where the name is used.
    mentions: BTreeSet<Path>,
}

/// All pairs `(user, used)` of different modules, given each module's path and text.
pub fn dependencies(sources: &[(Path, String)]) -> BTreeSet<(Path, Path)> {
    let modules: BTreeMap<Path, Module> = sources.iter().map(|(path, text)| (path.clone(), read(text))).collect();
    let mut pairs = BTreeSet::new();
    for (user, module) in &modules {
        for mention in &module.mentions {
            match definition(&modules, user, mention, MOST_HOPS) {
                Some(used) if used != *user => pairs.insert((user.clone(), used)),
                _ => continue,
            };
        }
    }
    pairs
}

/// The module that defines the item which `path` names within `scope`; none for other crates and local names.
fn definition(modules: &BTreeMap<Path, Module>, scope: &[String], path: &[String], hops: usize) -> Option<Path> {
    let (head, rest) = path.split_first()?;
    match head.as_str() {
        "crate" => return definition(modules, &[], rest, hops),
        "self" => return definition(modules, scope, rest, hops),
        "super" => return definition(modules, scope.split_last()?.1, rest, hops),
        _ => {}
    }
    let child = [scope, &path[..1]].concat();
    if !rest.is_empty() && modules.contains_key(&child) {
        return definition(modules, &child, rest, hops);
    }
    let module = modules.get(scope)?;
    if module.defined.contains(head) {
        return Some(scope.to_vec());
    }
    let hops = hops.checked_sub(1)?;
    if let Some(target) = module.imported.get(head) {
        return definition(modules, scope, &[target, rest].concat(), hops);
    }
    let is_ours = |glob: &&Path| {
        ["crate", "self", "super"].contains(&glob[0].as_str()) || modules.contains_key(&[scope, &glob[..1]].concat())
    };
    module.globs.iter().filter(is_ours).find_map(|glob| definition(modules, scope, &[glob, path].concat(), hops))
}

fn read(text: &str) -> Module {
    let file = syn::parse_file(text).expect("the source is valid Rust");
    let mut module = Module::default();
    module.defined.extend(file.items.iter().filter_map(defined_name).map(ToString::to_string));
    module.visit_file(&file);
    module
}

fn defined_name(item: &syn::Item) -> Option<&syn::Ident> {
    match item {
        syn::Item::Const(item) => Some(&item.ident),
        syn::Item::Enum(item) => Some(&item.ident),
        syn::Item::Fn(item) => Some(&item.sig.ident),
        syn::Item::Macro(item) => item.ident.as_ref(),
        syn::Item::Static(item) => Some(&item.ident),
        syn::Item::Struct(item) => Some(&item.ident),
        syn::Item::Trait(item) => Some(&item.ident),
        syn::Item::Type(item) => Some(&item.ident),
        _ => None,
    }
}

fn is_for_tests(attribute: &Attribute) -> bool {
    attribute.meta.require_list().is_ok_and(|list| list.path.is_ident("cfg") && list.tokens.to_string() == "test")
}

impl Module {
    fn import(&mut self, prefix: &[String], tree: &UseTree, is_reexport: bool) {
        let extended = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
        let (mut target, alias) = match tree {
            UseTree::Path(path) => return self.import(&extended(&path.ident), &path.tree, is_reexport),
            UseTree::Group(group) => return group.items.iter().for_each(|item| self.import(prefix, item, is_reexport)),
            UseTree::Glob(_) => return self.globs.push(prefix.to_vec()),
            UseTree::Name(name) => (extended(&name.ident), None),
            UseTree::Rename(rename) => (extended(&rename.ident), Some(rename.rename.to_string())),
        };
        target.pop_if(|last| last == "self");
        if !is_reexport {
            self.mentions.insert(target.clone());
        }
        self.imported.insert(alias.unwrap_or_else(|| target[target.len() - 1].clone()), target);
    }

    /// A macro's arguments are not parsed, so each run of names joined by `::` counts as a path.
    fn mention_paths_in(&mut self, tokens: TokenStream) {
        let (mut path, mut colons) = (Path::new(), 0);
        for token in tokens {
            match token {
                TokenTree::Punct(mark) if mark.as_char() == ':' => {
                    colons += 1;
                    continue;
                }
                TokenTree::Ident(name) if colons == 2 => path.push(name.to_string()),
                TokenTree::Ident(name) => path = vec![name.to_string()],
                TokenTree::Group(group) => self.mention_paths_in(group.stream()),
                _ => path.clear(),
            }
            colons = 0;
            self.mentions.insert(path.clone());
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.import(&[], &item.tree, !matches!(item.vis, Visibility::Inherited));
    }

    fn visit_item_mod(&mut self, item: &ItemMod) {
        if !item.attrs.iter().any(is_for_tests) {
            visit::visit_item_mod(self, item);
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.mentions.insert(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &Macro) {
        self.mention_paths_in(call.tokens.clone());
        visit::visit_macro(self, call);
    }
}
