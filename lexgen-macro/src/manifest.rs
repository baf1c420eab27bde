//! Finds the name under which the user's crate depends on `lexgen-rs`, which Cargo does not tell a
//! macro.

use std::path::{Path, PathBuf};
use std::{env, fs};

use toml_parser::Source;
use toml_parser::parser::{Event, EventKind, parse_document};

const PACKAGE: &str = "lexgen-rs";

struct Manifest {
    directory: PathBuf,
    /// Each with the keys that lead to it.
    scalars: Vec<(Vec<String>, String)>,
}

/// How well a dependency on the package fits this copy of the macro. A crate may have several.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Other,
    Unknown,
    Ours,
}

/// The dependency's name in code, if it is renamed.
pub(crate) fn renamed() -> Option<String> {
    let directory = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR")?);
    let own = Manifest::read(&directory)?;
    let script = Path::new(own.value(&["package", "build"]).unwrap_or("build.rs")).file_stem();
    let script =
        script.map(|stem| format!("build_script_{}", stem.to_string_lossy().replace('-', "_")));
    let is_build_script = env::var("CARGO_CRATE_NAME")
        .is_ok_and(|name| name == "build_script_build" || Some(name) == script);
    let workspace = || match own.value(&["package", "workspace"]) {
        Some(path) => Manifest::read(&directory.join(path)),
        None => directory.ancestors().filter_map(Manifest::read).find(Manifest::is_workspace),
    };
    own.rename(is_build_script, workspace).map(|key| key.replace('-', "_"))
}

impl Manifest {
    fn read(directory: &Path) -> Option<Self> {
        fs::read_to_string(directory.join("Cargo.toml"))
            .ok()
            .map(|text| Manifest::parse(directory, &text))
    }

    /// Cargo has read it already, so mistakes are not looked for.
    fn parse(directory: &Path, text: &str) -> Self {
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
        Manifest { directory: directory.into(), scalars }
    }

    fn value(&self, keys: &[&str]) -> Option<&str> {
        self.scalars.iter().find(|scalar| scalar.0 == keys).map(|scalar| &*scalar.1)
    }

    fn is_workspace(&self) -> bool {
        self.scalars.iter().any(|scalar| scalar.0.first().is_some_and(|key| key == "workspace"))
    }

    fn rename<'a>(
        &'a self,
        is_build_script: bool,
        workspace: impl Fn() -> Option<Self>,
    ) -> Option<String> {
        let workspace = std::cell::LazyCell::new(workspace);
        let dependency = |(keys, _): &'a (Vec<String>, String)| {
            let keys = keys.get(..if keys.first()? == "target" { 4 } else { 2 })?;
            let [.., table, name] = keys else { return None };
            if !table.ends_with("dependencies") || table.starts_with("build") != is_build_script {
                return None;
            }
            let keys: Vec<_> = keys.iter().map(String::as_str).collect();
            let (manifest, keys) = match self.field(&keys, "workspace") {
                Some(_) => (workspace.as_ref()?, vec!["workspace", "dependencies", name]),
                None => (self, keys),
            };
            // Cargo takes any `package` for a rename, even one that repeats the dependency's key.
            let is_plain = manifest.field(&keys, "package").is_none();
            Some((manifest.fit(&keys)?, !table.starts_with("dev"), is_plain, name))
        };
        let (_, _, is_plain, name) = self.scalars.iter().filter_map(dependency).max()?;
        (!is_plain).then(|| name.clone())
    }

    fn field(&self, keys: &[&str], field: &str) -> Option<&str> {
        self.value(&[keys, &[field]].concat())
    }

    /// `None` if the dependency at these keys is on another package.
    fn fit(&self, keys: &[&str]) -> Option<Fit> {
        if self.field(keys, "package").or(keys.last().copied()) != Some(PACKAGE) {
            return None;
        }
        // A build system other than Cargo may not set these variables.
        let (own_directory, own_version) =
            (option_env!("CARGO_MANIFEST_DIR"), option_env!("CARGO_PKG_VERSION"));
        if let (Some(path), Some(ours)) = (self.field(keys, "path"), own_directory) {
            let theirs = self.directory.join(path).join("lexgen-macro").canonicalize();
            let is_ours = theirs.ok() == Path::new(ours).canonicalize().ok();
            return Some(if is_ours { Fit::Ours } else { Fit::Other });
        }
        let version = self.value(keys).or(self.field(keys, "version")).and_then(series);
        let is_other = version.zip(own_version.and_then(series)).is_some_and(|(a, b)| a != b);
        Some(if is_other { Fit::Other } else { Fit::Unknown })
    }
}

/// The numbers of a version up to the first that is not 0, which all compatible versions share.
/// `None` for a range.
fn series(version: &str) -> Option<Vec<u32>> {
    let mut numbers = Vec::new();
    for number in version.trim_start_matches(['=', '^', '~', ' ']).split('.') {
        numbers.push(number.parse().ok()?);
        if numbers.last() != Some(&0) {
            return Some(numbers);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::Manifest;

    const WORKSPACE: &str =
        "[workspace.dependencies]\nlx.package = 'lexgen-rs'\nlexgen-rs.package = 'lexgen-rs'\n";

    fn rename_in(manifest: &str) -> Option<String> {
        let parse = |text| Manifest::parse(env!("CARGO_MANIFEST_DIR").as_ref(), text);
        parse(manifest).rename(false, || Some(parse(WORKSPACE)))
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
    fn a_package_that_is_renamed_to_its_own_name_is_renamed() {
        for manifest in [
            "[dependencies]\nlexgen-rs = { package = 'lexgen-rs' }",
            "[dependencies]\nlexgen-rs.workspace = true",
        ] {
            assert_eq!(rename_in(manifest).as_deref(), Some("lexgen-rs"), "{manifest}");
        }
    }

    #[test]
    fn of_several_versions_it_finds_its_own() {
        for (manifest, name) in [
            (
                "[dev-dependencies]\nold.package = 'lexgen-rs'\n[dependencies]\nlexgen-rs = '*'",
                None,
            ),
            (
                "[dependencies]\nold = { package = 'lexgen-rs', version = '0.0.9' }\nlexgen-rs = '0.1'",
                None,
            ),
            (
                "[dependencies]\nlexgen-rs = '=0.0.9'\nnew = { package = 'lexgen-rs', version = '^0.1.0' }",
                Some("new"),
            ),
            (
                "[dependencies]\nlexgen-rs = '0.1'\n[dev-dependencies]\nnew = { package = 'lexgen-rs', path = '..' }",
                Some("new"),
            ),
            (
                "[dependencies]\nlexgen-rs.path = 'src'\nnew = { package = 'lexgen-rs', git = 'x' }",
                Some("new"),
            ),
        ] {
            assert_eq!(rename_in(manifest).as_deref(), name, "{manifest}");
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
