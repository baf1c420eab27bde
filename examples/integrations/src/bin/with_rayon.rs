//! Counts the words of many files at once: those named, or else this package's own sources.
//! Each file has a lexer, and all share one table.

use std::fs::{self, File};
use std::path::PathBuf;

use lexgen::Lexer;
use rayon::prelude::*;

#[derive(Lexer)]
#[lexer(skip = r"\W+")]
enum Token {
    #[regex(r"\w+")]
    Word,
}

fn count(paths: &[PathBuf]) -> Vec<anyhow::Result<usize>> {
    let count = |path| {
        let words = Token::lex_reader(File::open(path)?).map(|item| item.map(|_| 1));
        Ok(words.sum::<Result<_, _>>()?)
    };
    paths.par_iter().map(count).collect()
}

fn main() -> anyhow::Result<()> {
    let mut paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        let sources = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/bin"))?;
        paths = sources.map(|entry| entry.map(|it| it.path())).collect::<Result<_, _>>()?;
    }
    for (path, words) in paths.iter().zip(count(&paths)) {
        let words = words.map_or_else(|error| error.to_string(), |words| format!("{words} words"));
        println!("{}: {words}", path.display());
    }
    Ok(())
}

#[test]
fn each_file_has_its_own_result() -> anyhow::Result<()> {
    let folder = std::env::temp_dir().join(format!("lexgen-rayon-{}", std::process::id()));
    fs::create_dir(&folder)?;
    let paths: Vec<_> = (0..=40).map(|index| folder.join(index.to_string())).collect();
    for (index, path) in paths[..40].iter().enumerate() {
        fs::write(path, "één, twee. ".repeat(500 * index))?;
    }
    let counts: Vec<_> = count(&paths).into_iter().map(Result::ok).collect();
    fs::remove_dir_all(folder)?;
    assert_eq!(counts, (0..40).map(|index| Some(1000 * index)).chain([None]).collect::<Vec<_>>());
    Ok(())
}
