//! Finds the name under which the user's crate depends on `lexgen-rs`, which Cargo does not tell a
//! macro.

use std::path::{Path, PathBuf};
use std::{env, fs};

use toml_parser::Source;
use toml_parser::parser::{Event, EventKind, parse_document};

const PACKAGE: &str = "lexgen-rs";

/// Each scalar of a manifest, with the keys that lead to it.
struct Manifest(Vec<(Vec<String>, String)>);

/// The dependency's name in code, if it is renamed.
pub(crate) fn renamed() -> Option<String> {
    let directory = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR")?);
    let own = Manifest::read(&directory)?;
    let is_build_script =
        env::var("CARGO_CRATE_NAME").is_ok_and(|it| it.starts_with("build_script"));
    let workspace = || match own.value(&["package", "workspace"]) {
        Some(path) => Manifest::read(&directory.join(path)),
        None => directory.ancestors().filter_map(Manifest::read).find(Manifest::is_workspace),
    };
    own.rename(is_build_script, workspace).map(|key| key.replace('-', "_"))
}

impl Manifest {
    fn read(directory: &Path) -> Option<Self> {
        fs::read_to_string(directory.join("Cargo.toml")).ok().map(|text| Manifest::parse(&text))
    }

    /// Cargo has read it already, so mistakes are not looked for.
    fn parse(text: &str) -> Self {
        let (source, mut events) = (Source::new(text), Vec::<Event>::new());
        parse_document(&source.lex().into_vec(), &mut events, &mut ());
        // The keys of the table, then those of each open inline table or array, then the latest.
        let (mut outer, mut keys, mut scalars) = (vec![vec![]], vec![], vec![]);
        for event in events {
            let (Some(raw), mut text) = (source.get(event), String::new()) else { continue };
            match event.kind() {
                EventKind::SimpleKey => {
                    raw.decode_key(&mut text, &mut ());
                    keys.push(text);
                }
                EventKind::Scalar => {
                    let _ = raw.decode_scalar(&mut text, &mut ());
                    scalars.push(([outer.concat(), std::mem::take(&mut keys)].concat(), text));
                }
                EventKind::StdTableClose | EventKind::ArrayTableClose => {
                    outer = vec![std::mem::take(&mut keys)];
                }
                EventKind::InlineTableOpen | EventKind::ArrayOpen => {
                    outer.push(std::mem::take(&mut keys))
                }
                EventKind::InlineTableClose | EventKind::ArrayClose => drop(outer.pop()),
                _ => {}
            }
        }
        Manifest(scalars)
    }

    fn value(&self, keys: &[&str]) -> Option<&str> {
        self.0.iter().find(|scalar| scalar.0 == keys).map(|scalar| &*scalar.1)
    }

    fn is_workspace(&self) -> bool {
        self.0.iter().any(|scalar| scalar.0.first().is_some_and(|key| key == "workspace"))
    }

    fn rename(
        &self,
        is_build_script: bool,
        workspace: impl Fn() -> Option<Self>,
    ) -> Option<String> {
        let workspace = std::cell::LazyCell::new(workspace);
        self.0.iter().find_map(|(keys, value)| {
            let keys = if keys.first()? == "target" { keys.get(2..)? } else { keys };
            let [table, name, key] = keys else { return None };
            let package = match &**key {
                _ if !table.ends_with("dependencies")
                    || table.starts_with("build") != is_build_script =>
                {
                    None
                }
                "package" => Some(&**value),
                "workspace" => {
                    workspace.as_ref()?.value(&["workspace", "dependencies", name, "package"])
                }
                _ => None,
            };
            (package == Some(PACKAGE)).then(|| name.clone())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Manifest;

    const WORKSPACE: &str = "[workspace.dependencies]\nlx = { package = 'lexgen-rs' }\n";

    fn rename_in(manifest: &str) -> Option<String> {
        Manifest::parse(manifest).rename(false, || Some(Manifest::parse(WORKSPACE)))
    }

    #[test]
    fn each_way_to_write_a_rename_is_found() {
        for manifest in [
            "[dependencies]\nlx = { package = \"lexgen-rs\", version = \"0.1\" }",
            "[dev-dependencies]\r\n\"lx\" = { version = '0.1', package = 'lexgen-rs' } # a note",
            "[dependencies.lx]\nversion = \"0.1\"\npackage = \"lexgen-rs\"",
            "[target.'cfg(unix)'.dependencies]\nlx.package = \"lexgen-rs\"",
            "[target.'cfg(a = \"b.c\")'.dependencies.lx]\npackage = '''lexgen-rs'''",
            "[dependencies]\nlx = {\n  features = [\n 'std',\n ], # why\n  package = 'lexgen-rs',\n}",
            "[dependencies]\nlx = { path = '../c#/lexgen', package = \"lexgen\\u002Drs\" }",
            "\u{FEFF}dependencies = { lx = { package = 'lexgen-rs' } }",
            "[dependencies]\nlx.workspace = true",
            "[build-dependencies]\nother.package = 'lexgen-rs'\n[dependencies]\nlx = { workspace = true }",
        ] {
            assert_eq!(rename_in(manifest).as_deref(), Some("lx"), "{manifest}");
        }
    }

    #[test]
    fn other_mentions_are_no_rename() {
        for manifest in [
            "[package]\nname = \"lexgen-rs\"",
            "[dependencies]\nlexgen-rs = \"0.1\"\n# lx = { package = \"lexgen-rs\" }",
            "[dependencies]\nlx = { package = \"lexgen-rs-extras\" }",
            "[features]\nlx = []\n[dependencies]\nlexgen-rs = '0.1'\nlx = '1'",
            "[package]\ndescription = '''\n[dependencies]\nlx.package = 'lexgen-rs'\n'''",
            &format!("{WORKSPACE}[dependencies]\nlexgen-rs = '0.1'"),
        ] {
            assert_eq!(rename_in(manifest), None, "{manifest}");
        }
    }
}
