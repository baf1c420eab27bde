//! Finds the name under which the user's crate depends on `lexgen-rs`.
//!
//! Cargo does not tell a macro that. A TOML parser would triple the dependencies that every user
//! builds, so this reads just the ways to write a rename; `crate = path` covers anything else.

use std::path::PathBuf;
use std::{env, fs};

/// The dependency's name in code, if it is renamed.
pub(crate) fn renamed() -> Option<String> {
    let directory = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR")?);
    let read = |directory: &std::path::Path| fs::read_to_string(directory.join("Cargo.toml")).ok();
    let own = read(&directory)?;
    let inherited = || {
        let mut manifests = directory.ancestors().skip(1).filter_map(read);
        let workspace = manifests.find(|manifest| manifest.contains("[workspace"))?;
        rename_in(&workspace).filter(|key| keys(&own).any(|(path, _)| path.contains(key)))
    };
    rename_in(&own).or_else(inherited).map(|key| key.replace('-', "_"))
}

fn rename_in(manifest: &str) -> Option<String> {
    keys(manifest).find_map(|(path, value)| {
        let at = path.iter().position(|key| key.ends_with("dependencies"))?;
        let renames = match &path[at + 1..] {
            [_] => value.contains("package=lexgen-rs,") || value.contains("package=lexgen-rs}"),
            [_, key] => key == "package" && value == "lexgen-rs",
            _ => false,
        };
        renames.then(|| path[at + 1].clone())
    })
}

/// Each `key = value` line as its full key and its value, without spaces and quotes.
fn keys(manifest: &str) -> impl Iterator<Item = (Vec<String>, String)> {
    let mut table = String::new();
    manifest.lines().filter_map(move |line| {
        let line = line.split('#').next()?.replace([' ', '\t', '"', '\''], "");
        if line.starts_with('[') {
            table = line.trim_matches(['[', ']']).into();
            return None;
        }
        let (key, value) = line.split_once('=')?;
        Some((table.split('.').chain(key.split('.')).map(String::from).collect(), value.into()))
    })
}

#[cfg(test)]
mod tests {
    use super::rename_in;

    #[test]
    fn each_way_to_write_a_rename_is_found() {
        for manifest in [
            "[dependencies]\nlx = { package = \"lexgen-rs\", version = \"0.1\" }",
            "[dev-dependencies]\r\n\"lx\" = { version = '0.1', package = 'lexgen-rs' } # a note",
            "[dependencies.lx]\nversion = \"0.1\"\npackage = \"lexgen-rs\"",
            "[target.'cfg(unix)'.dependencies]\nlx.package = \"lexgen-rs\"",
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
        ] {
            assert_eq!(rename_in(manifest), None, "{manifest}");
        }
    }
}
