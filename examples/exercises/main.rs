//! Three exercises. Mend the patterns in this file until `cargo run --example exercises` says that
//! all are right.

mod solutions;

use std::process::ExitCode;

use lexgen::{Lexer, Nfa};

/// 1. Binary numbers that are even, with no leading zero: `0`, `10`, `110`, but not `010`.
#[derive(Lexer)]
enum Even {
    #[regex("[01]+")]
    Number,
}

/// 2. C's comments, from `/*` to the first `*/`, across lines too. Use no lazy `*?`.
#[derive(Lexer)]
enum Comments {
    #[regex(r"/\*[^*]*\*/")]
    Comment,
}

/// 3. An `Int` is digits. A `Float` has digits on both sides of a point, or an exponent, or both:
///    `1.5`, `2e10`, `1.5e-3`. An exponent is `e`, perhaps a sign, and digits. Digits are ASCII.
#[derive(Lexer)]
enum Numbers {
    #[regex("[0-9]+")]
    Int,
    #[regex(r"[0-9]*\.[0-9]+")]
    Float,
}

/// An `Err` says what is wrong with the answer.
fn mark(answer: &Nfa, solution: &Nfa) -> Result<(), String> {
    let [answer, solution] =
        [answer, solution].map(|nfa| nfa.to_dfa().map_err(|it| it.to_string()));
    let Some(difference) = answer?.difference(&solution?) else { return Ok(()) };
    let [is, should_be] =
        [difference.left(), difference.right()].map(|it| it.unwrap_or("no token"));
    Err(format!("{:?} is {is}, and should be {should_be}", difference.text()))
}

fn main() -> ExitCode {
    let answers = [Even::nfa(), Comments::nfa(), Numbers::nfa()];
    let mut status = ExitCode::SUCCESS;
    for ((answer, solution), number) in answers.iter().zip(&solutions::all()).zip(1..) {
        match mark(answer, solution) {
            Ok(()) => println!("{number}. Right."),
            Err(fault) => {
                println!("{number}. Not yet: {fault}.");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

#[test]
fn any_right_answer_passes_and_a_wrong_one_gets_a_hint() {
    use lexgen::dynamic::{Builder, Rule};

    let marked = |exercise: usize, rules: &[(&str, &str)]| {
        let rules = rules.iter().map(|&(name, pattern)| Rule::regex(name, pattern));
        let answer = rules.fold(Builder::new(), Builder::rule).build().unwrap();
        mark(&answer.nfa(), &solutions::all()[exercise - 1])
    };
    assert_eq!(marked(1, &[("Number", "0|(1+0+)+")]), Ok(()));
    assert_eq!(marked(2, &[("Comment", r"(?s)/\*.*?\*/")]), Ok(()));
    let float = r"[0-9]+(\.[0-9]+)?(e[-+]?[0-9]+)?";
    assert_eq!(marked(3, &[("Int", "[0-9]+"), ("Float", float)]), Ok(()));
    let hint = marked(2, &[("Comment", r"/\*([^*]|\*[^/])*\*/")]).unwrap_err();
    assert_eq!(hint, r#""/***/" is no token, and should be Comment"#);
}
