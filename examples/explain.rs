//! Shows the NFA, the DFA and the minimal DFA of some rules, and how they lex a text.
//!
//! ```text
//! cargo run --example explain -- --rule 'Kw=if' --rule 'Name=[a-z]+' 'iffy'
//! ```

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use lexgen::Nfa;
use lexgen::dynamic::{Builder, Rule};

const USAGE: &str = "\
usage: explain [OPTION]... [TEXT]

Prints the NFA, the DFA and the minimal DFA of the rules, any rules that are slow and why, and each
step of lexing TEXT.

  --rule NAME=REGEX   a rule; of two that tie, the earlier wins
  --token NAME=TEXT   a literal rule, which beats a regex of the same length
  --skip REGEX        text to drop
  --priority N        the priority of the rule just given
  --only NAME         show the automata of this rule alone
  --nfa, --dfa, --minimal
                      show this automaton alone
  --dot, --svg        print one, by default the NFA, for Graphviz or as a picture
  --html              print a page that steps through TEXT";

enum Format {
    Listing,
    Dot,
    Svg,
    Html,
}

#[derive(Clone, Copy)]
enum Stage {
    Nfa,
    Dfa,
    Minimal,
}

/// All three automata. Rules that have no DFA still have an NFA and a trace.
fn listings(nfa: &Nfa) -> String {
    match nfa.to_dfa() {
        Ok(dfa) => format!("{nfa}\nThe DFA\n\n{dfa}\nThe minimal DFA\n\n{}", dfa.minimized()),
        Err(error) => format!("{nfa}\n{error}\n"),
    }
}

fn explain(mut arguments: impl Iterator<Item = String>) -> Result<String, Box<dyn Error>> {
    let (mut rules, mut format, mut only, mut text) = (Vec::new(), Format::Listing, None, None);
    let mut stage = None;
    while let Some(argument) = arguments.next() {
        let mut value = || arguments.next().ok_or(format!("{argument} needs a value"));
        match argument.as_str() {
            "--rule" | "--token" => {
                let value = value()?;
                let (name, pattern) =
                    value.split_once('=').ok_or(format!("expected NAME=... after {argument}"))?;
                let literal = argument == "--token";
                rules.push(if literal {
                    Rule::token(name, pattern)
                } else {
                    Rule::regex(name, pattern)
                });
            }
            "--skip" => rules.push(Rule::regex("skip", value()?).skip()),
            "--priority" => {
                let priority = value()?.parse().map_err(|_| "--priority needs a whole number")?;
                let rule = rules.pop().ok_or("--priority comes after its rule")?;
                rules.push(rule.priority(priority));
            }
            "--only" => only = Some(value()?),
            "--nfa" => stage = Some(Stage::Nfa),
            "--dfa" => stage = Some(Stage::Dfa),
            "--minimal" => stage = Some(Stage::Minimal),
            "--dot" => format = Format::Dot,
            "--svg" => format = Format::Svg,
            "--html" => format = Format::Html,
            "--help" | "-h" => return Ok(format!("{USAGE}\n")),
            "--" if text.is_none() => text = arguments.next(),
            _ if argument.starts_with("--") || text.is_some() => {
                return Err(format!("unexpected `{argument}`\n{USAGE}").into());
            }
            _ => text = Some(argument),
        }
    }
    if rules.is_empty() {
        return Err(format!("no rules\n{USAGE}").into());
    }

    // To see why a rule never wins is one reason to be here.
    let rules = rules.into_iter().fold(Builder::new(), Builder::rule).allow_shadowed().build()?;
    let nfa = match only {
        Some(name) => rules.nfa().rule(&name).ok_or(format!("there is no rule `{name}`"))?,
        None => rules.nfa(),
    };
    let slow: String = rules.slow_rules().iter().map(|rule| format!("\n{rule}\n")).collect();
    let dfa = match stage {
        None | Some(Stage::Nfa) => None,
        Some(Stage::Dfa) => Some(nfa.to_dfa()?),
        Some(Stage::Minimal) => Some(nfa.to_dfa()?.minimized()),
    };
    let listing = || match (&dfa, stage) {
        (Some(dfa), _) => dfa.dump(),
        (None, Some(_)) => nfa.dump(),
        (None, None) => listings(&nfa),
    };
    Ok(match (format, text) {
        (Format::Listing, None) => format!("{}{slow}", listing()),
        (Format::Listing, Some(text)) => format!("{}{slow}\n{}", listing(), rules.trace(text)),
        (Format::Dot, _) => dfa.map_or_else(|| nfa.dot(), |dfa| dfa.dot()),
        (Format::Svg, _) => dfa.map_or_else(|| nfa.svg(), |dfa| dfa.svg()),
        (Format::Html, text) => rules.trace(text.unwrap_or_default()).to_html(),
    })
}

fn main() -> ExitCode {
    let arguments = std::env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned());
    let printed =
        explain(arguments).and_then(|output| match io::stdout().write_all(output.as_bytes()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(()),
        });
    printed.map_or_else(
        |error| {
            eprintln!("explain: {error}");
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}

#[cfg(test)]
mod tests {
    fn explain(line: &str) -> Result<String, String> {
        super::explain(line.split(' ').map(String::from)).map_err(|error| error.to_string())
    }

    #[test]
    fn it_says_why_a_rule_won() {
        let rules = "--rule Kw=if --rule Name=[a-z]+";
        let says = |rest, words| explain(&format!("{rules} {rest}")).unwrap().contains(words);
        assert!(says("iffy", "Name wins over Kw: it is longer"));
        assert!(says("if", "Kw wins over Name: it comes earlier"));
        assert!(says("--priority 2 if", "Name wins over Kw: its priority is higher, 2 to 0"));
        assert!(says("--token Dashes=-- -- --", "=> Dashes `--`"));
        assert!(says("--dot", "digraph") && says("--svg", "<svg") && says("--html a", "<script"));
        assert!(!says("--only Kw", "Name"));
        assert!(says(r"--rule Edge=\b[0-9]", "rule `Edge` is slow") && !says("if", "slow"));
    }

    #[test]
    fn it_shows_each_automaton() {
        let shown = |rest| explain(&format!("--rule R=(a|b)*abb {rest}")).unwrap();
        let (all, parts) = (shown("abb"), ["--nfa", "--dfa", "--minimal"].map(shown));
        assert!(parts.iter().all(|part| all.contains(part)) && parts[2].starts_with("A = {A, C}"));
        assert!(shown("--dfa --dot").starts_with("digraph dfa"));
        assert_eq!(shown("--minimal --svg").matches("translate").count(), 4);
        assert!(explain(r"--rule A=a\b").unwrap().contains("rule `A` has no plain DFA"));
        assert!(explain(r"--rule A=a\b --dfa").unwrap_err().contains("rule `A` has no plain DFA"));
    }

    #[test]
    fn it_says_what_is_wrong() {
        assert!(explain("--rule A=a(").unwrap_err().contains("unclosed group"));
        assert_eq!(explain("--rule").unwrap_err(), "--rule needs a value");
        assert_eq!(explain("--rule a").unwrap_err(), "expected NAME=... after --rule");
        assert!(explain("text").unwrap_err().starts_with("no rules\nusage"));
    }
}
