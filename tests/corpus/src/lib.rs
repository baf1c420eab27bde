//! Finds the outside data that tests and benchmarks read. None of it is kept in this repository.
//!
//! Where some is missing, a function says so and returns `None`, and its caller skips. With
//! `LEXGEN_REQUIRE_DATA` set, as in CI, it panics instead.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The root of the workspace.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn missing<T>(what: &str) -> Option<T> {
    assert!(env::var_os("LEXGEN_REQUIRE_DATA").is_none(), "{what} is missing");
    // The test harness would swallow `eprintln!`.
    writeln!(std::io::stderr(), "skipped: {what} is missing").ok();
    None
}

/// Passes on something else that a test cannot do without.
pub fn needed<T>(what: &str, found: Option<T>) -> Option<T> {
    found.or_else(|| missing(what))
}

/// A file of the folder `shared` beside the checkout.
pub fn shared(name: &str) -> Option<String> {
    let text = fs::read_to_string(root().join("../shared").join(name));
    text.ok().or_else(|| missing(&format!("../shared/{name}")))
}

/// The name and folder of each package that the workspace depends on, sorted.
fn packages() -> Option<Vec<(String, PathBuf)>> {
    let mut cargo = Command::new(env!("CARGO"));
    let output =
        cargo.args(["metadata", "--format-version=1", "--locked"]).current_dir(root()).output();
    let metadata =
        output.ok().and_then(|it| serde_json::from_slice::<serde_json::Value>(&it.stdout).ok());
    let metadata = metadata.or_else(|| missing("the output of `cargo metadata`"))?;
    let outside = metadata["packages"].as_array()?.iter().filter(|it| !it["source"].is_null());
    let mut packages: Vec<(String, PathBuf)> = outside
        .filter_map(|it| {
            Some((
                it["name"].as_str()?.into(),
                Path::new(it["manifest_path"].as_str()?).parent()?.into(),
            ))
        })
        .collect();
    packages.sort();
    Some(packages)
}

/// SQLite's amalgamation, from the package `libsqlite3-sys`.
pub fn sqlite() -> Option<String> {
    let (_, folder) = packages()?.into_iter().find(|package| package.0 == "libsqlite3-sys")?;
    fs::read_to_string(folder.join("sqlite3/sqlite3.c")).ok().or_else(|| missing("sqlite3.c"))
}

/// Every `.rs` file of the dependencies whose names `wanted` picks.
pub fn rust_files(wanted: impl Fn(&str) -> bool) -> Option<Vec<PathBuf>> {
    let mut folders: Vec<_> =
        packages()?.into_iter().filter(|it| wanted(&it.0)).map(|it| it.1).collect();
    let mut files = Vec::new();
    while let Some(folder) = folders.pop() {
        let (inner, others): (Vec<_>, _) =
            entries(&folder).into_iter().partition(|path| path.is_dir());
        folders.extend(inner);
        files.extend(others.into_iter().filter(|path| path.extension() == Some("rs".as_ref())));
    }
    Some(files)
}

/// The top-level modules of Python 3.11's standard library.
pub fn python_files() -> Option<Vec<PathBuf>> {
    let script = "import sys, sysconfig; assert sys.version_info[:2] == (3, 11); print(sysconfig.get_path('stdlib'))";
    let output =
        Command::new("python3").args(["-c", script]).output().ok().filter(|it| it.status.success());
    let folder = output.or_else(|| missing("`python3` of version 3.11"))?.stdout;
    let files = entries(String::from_utf8_lossy(&folder).trim().as_ref());
    Some(files.into_iter().filter(|path| path.extension() == Some("py".as_ref())).collect())
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(folder).into_iter().flatten().flatten().map(|it| it.path()).collect();
    paths.sort();
    paths
}
