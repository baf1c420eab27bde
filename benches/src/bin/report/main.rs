//! Measures all that `docs/performance.md` reports.
//!
//! With no argument it rewrites the page's tables. With the names of some, it only prints those.

mod builds;
mod edits;
mod features;
mod hostile;
mod lists;
mod lookups;
mod parsers;
mod peers;
mod processes;
mod small;
mod speed;
mod streams;
mod timing;
mod variations;

use std::{env, fs};

use speed::Texts;

type Section = fn(&Texts) -> String;

const SECTIONS: [(&str, Section); 17] = [
    ("machine", machine),
    ("lists", lists::table),
    ("parsers", parsers::table),
    ("processes", processes::table),
    ("speed", speed::beside_logos),
    ("streams", streams::beside_memory),
    ("stream-jobs", streams::jobs),
    ("simulation", speed::simulation),
    ("peers", peers::table),
    ("features", features::table),
    ("variations", variations::table),
    ("edits", edits::table),
    ("lookups", lookups::table),
    ("hostile", hostile::table),
    ("small", small::table),
    ("builds", builds::beside_logos),
    ("hard-builds", builds::hard_patterns),
];

fn main() {
    let wanted: Vec<_> = env::args().skip(1).collect();
    let Some(texts) = Texts::load() else { std::process::exit(1) };
    let path = lexgen_corpus::root().join("docs/performance.md");
    for (name, section) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|it| it == name) {
            let table = section(&texts);
            println!("{name}:\n{table}");
            if wanted.is_empty() {
                fs::write(&path, replace(&fs::read_to_string(&path).unwrap(), name, &table))
                    .unwrap();
            }
        }
    }
}

/// Puts `table` between `<!-- name -->` and the next `<!-- end -->`.
fn replace(page: &str, name: &str, table: &str) -> String {
    let (open, close) = (format!("<!-- {name} -->\n"), "<!-- end -->");
    let (before, rest) = page.split_once(&open).expect("the page has each section");
    format!("{before}{open}{table}{}", &rest[rest.find(close).unwrap()..])
}

fn machine(_: &Texts) -> String {
    let cpus = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name| {
        cpus.lines().find(|line| line.starts_with(name)).and_then(|it| it.split(": ").nth(1))
    };
    let [model, family] = ["model name", "cpu family"].map(|name| field(name).unwrap_or("unknown"));
    let rustc = std::process::Command::new("rustc").arg("-V").output().unwrap().stdout;
    let lock = fs::read_to_string(lexgen_corpus::root().join("Cargo.lock")).unwrap();
    let logos =
        lock.split("name = \"logos\"\nversion = \"").last().and_then(|rest| rest.split('"').next());
    format!(
        "{model} (family {family}), {} cores, {} {}; {}; logos {}.\n",
        std::thread::available_parallelism().map_or(1, usize::from),
        env::consts::ARCH,
        env::consts::OS,
        String::from_utf8_lossy(&rustc).trim(),
        logos.unwrap_or("unknown"),
    )
}
