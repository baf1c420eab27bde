//! A small Lisp: integers, strings, lists and closures. Its lexer borrows the text, nests comments
//! with a mode, and undoes escapes in a callback.
//!
//! ```text
//! cargo run --example lisp -- [FILE]
//! ```

use std::collections::HashMap;
use std::fmt;
use std::process::ExitCode;
use std::rc::Rc;

use lexgen::{Cursor, Lexer, Match};

#[derive(Lexer, Debug, PartialEq)]
#[lexer(kind = Kind, modes(Code, Comment), flags = "R", skip = r"\s+|;.*")]
#[lexer(invalid(r#""([^"\\]|\\["\\n])*(?<here>\\[^"\\n])([^"\\]|\\(?s:.))*""#, "no such escape"))]
#[lexer(skip(r"#\|", mode = [Code, Comment], push = Comment))]
#[lexer(skip(r"\|#", mode = Comment, pop), skip("[^#|]+|[#|]", mode = Comment))]
enum Token<'s> {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("'")]
    Quote,
    // `-1` is a symbol too, by the rule below. Of two matches of one length, the earlier wins.
    #[regex("-?[0-9]+")]
    Int(i64),
    #[regex(r##"[^\s()'";#]+"##)]
    Symbol(&'s str),
    #[regex(r#""([^"\\]|\\["\\n])*""#, unescape)]
    Str(Rc<str>),
}

fn unescape(m: &mut Match<Token>) -> Rc<str> {
    let (mut text, mut chars) = (String::new(), m.slice()[1..m.slice().len() - 1].chars());
    while let Some(char) = chars.next() {
        let escaped = (char == '\\').then(|| chars.next()).flatten();
        text.push(escaped.map_or(char, |char| if char == 'n' { '\n' } else { char }));
    }
    text.into()
}

/// Code and data alike. The empty list is false, and all else is true.
#[derive(Clone, Debug, PartialEq)]
enum Value<'s> {
    Int(i64),
    Symbol(&'s str),
    Str(Rc<str>),
    List(Rc<[Value<'s>]>),
    Closure(Rc<Closure<'s>>),
}

#[derive(Debug, PartialEq)]
struct Closure<'s> {
    parameters: Rc<[Value<'s>]>,
    body: Value<'s>,
    captured: Scope<'s>,
}

type Scope<'s> = HashMap<&'s str, Value<'s>>;
type Outcome<'s> = Result<Value<'s>, Box<dyn std::error::Error>>;

/// Reading and evaluating recurse, so they need a limit to keep their stack.
const MAX_DEPTH: usize = 400;

fn read<'s>(p: &mut Cursor<'_, 's, Token<'s>>, depth: usize) -> Outcome<'s> {
    let first = p.bump();
    Ok(match first.token() {
        _ if depth > MAX_DEPTH => Err("the form nests too deeply")?,
        Some(&Token::Int(int)) => Value::Int(int),
        Some(Token::Symbol(name)) => Value::Symbol(name),
        Some(Token::Str(text)) => Value::Str(text.clone()),
        Some(Token::Quote) => Value::List([Value::Symbol("quote"), read(p, depth + 1)?].into()),
        Some(Token::Open) => {
            let items = std::iter::from_fn(|| (!p.eat(Kind::Close)).then(|| read(p, depth + 1)));
            Value::List(items.collect::<Result<_, _>>()?)
        }
        _ => Err(first.expected("a form"))?,
    })
}

fn eval<'s>(
    form: &Value<'s>,
    locals: &Scope<'s>,
    globals: &mut Scope<'s>,
    depth: usize,
) -> Outcome<'s> {
    use Value::{List, Symbol};
    let items = match form {
        _ if depth > MAX_DEPTH => return Err("the recursion is too deep".into()),
        Symbol(name) => {
            let value = locals.get(name).or(globals.get(name));
            return Ok(value.ok_or_else(|| format!("`{name}` is not defined"))?.clone());
        }
        List(items) if !items.is_empty() => items,
        _ => return Ok(form.clone()),
    };
    let mut inner = |form| eval(form, locals, globals, depth + 1);
    match &**items {
        [Symbol("quote"), value] => Ok(value.clone()),
        [Symbol("if"), test, yes, no] => {
            let holds = inner(test)? != truth(false);
            inner(if holds { yes } else { no })
        }
        [Symbol("define"), name @ Symbol(key), value] => {
            let value = inner(value)?;
            globals.insert(key, value);
            Ok(name.clone())
        }
        [Symbol("lambda"), List(parameters), body] => {
            let (parameters, body) = (parameters.clone(), body.clone());
            Ok(Value::Closure(Closure { parameters, body, captured: locals.clone() }.into()))
        }
        _ => {
            let values = items.iter().map(inner).collect::<Result<Vec<_>, _>>()?;
            match &*values {
                [Value::Closure(it), arguments @ ..] if arguments.len() == it.parameters.len() => {
                    let mut locals = it.captured.clone();
                    for (parameter, argument) in it.parameters.iter().zip(arguments) {
                        let Symbol(name) = parameter else {
                            return Err("a parameter is no symbol".into());
                        };
                        locals.insert(name, argument.clone());
                    }
                    eval(&it.body, &locals, globals, depth + 1)
                }
                _ => primitive(&values).ok_or_else(|| format!("cannot evaluate {form}").into()),
            }
        }
    }
}

/// Each of these names starts out with itself as its value.
const PRIMITIVES: [&str; 8] = ["+", "-", "*", "<", "=", "cons", "car", "cdr"];

fn primitive<'s>(call: &[Value<'s>]) -> Option<Value<'s>> {
    use Value::{Int, List, Symbol};
    Some(match call {
        [Symbol("+"), Int(a), Int(b)] => Int(a.checked_add(*b)?),
        [Symbol("-"), Int(a), Int(b)] => Int(a.checked_sub(*b)?),
        [Symbol("*"), Int(a), Int(b)] => Int(a.checked_mul(*b)?),
        [Symbol("<"), Int(a), Int(b)] => truth(a < b),
        [Symbol("="), a, b] => truth(a == b),
        [Symbol("cons"), first, List(rest)] => {
            List([first].into_iter().chain(&**rest).cloned().collect())
        }
        [Symbol("car"), List(items)] => items.first()?.clone(),
        [Symbol("cdr"), List(items)] => List(items.get(1..)?.into()),
        _ => return None,
    })
}

fn truth(holds: bool) -> Value<'static> {
    if holds { Value::Symbol("t") } else { Value::List([].into()) }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Int(int) => write!(f, "{int}"),
            Value::Symbol(name) => write!(f, "{name}"),
            Value::Str(text) => write!(f, "{text:?}"),
            Value::List(items) => {
                write!(f, "({})", items.iter().map(Value::to_string).collect::<Vec<_>>().join(" "))
            }
            Value::Closure(_) => write!(f, "<closure>"),
        }
    }
}

/// The value of the last form.
fn run(source: &(impl AsRef<[u8]> + ?Sized)) -> Outcome<'_> {
    let mut globals = Scope::from(PRIMITIVES.map(|name| (name, Value::Symbol(name))));
    let list = Token::lex_bytes(source.as_ref()).list();
    let (mut p, mut last) = (list.cursor(), truth(false));
    while !p.is_at_end() {
        last = eval(&read(&mut p, 0)?, &Scope::new(), &mut globals, 0)?;
    }
    Ok(last)
}

const SAMPLE: &str = "
    #| Comments #| nest |# here. |#
    (define map (lambda (f xs) (if xs (cons (f (car xs)) (map f (cdr xs))) '())))
    (define times (lambda (n) (lambda (x) (* n x)))) ; gives a closure
    (map (times -3) '(1 2 3))";

fn main() -> ExitCode {
    let source = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read);
    match source.map_err(Box::from).and_then(|source| run(&source).map(|it| it.to_string())) {
        Ok(value) => println!("{value}"),
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn closures_and_recursion() {
    assert_eq!(run(SAMPLE).unwrap().to_string(), "(-3 -6 -9)");
}

#[test]
fn a_comment_ends_at_any_kind_of_line_end() {
    for end in ["\n", "\r\n", "\r"] {
        assert_eq!(run(&format!("; note{end}(+ 1 2){end}")).unwrap().to_string(), "3");
    }
}

#[test]
fn numbers_symbols_and_strings() {
    let tokens: Vec<_> = Token::lex(r#"-1 - 1+ "a\"\n""#).flatten().collect();
    let expected =
        [Token::Int(-1), Token::Symbol("-"), Token::Symbol("1+"), Token::Str("a\"\n".into())];
    assert_eq!(tokens, expected);
}

#[test]
fn mistakes() {
    let error = |source: &str| run(source).unwrap_err().to_string();
    assert_eq!(
        error("1 #| #| |#"),
        "the input ends inside mode `Comment`, which was opened at line 1, column 3"
    );
    assert_eq!(error(r#""a\qb""#), "no such escape at line 1, column 3");
    assert_eq!(error("(+ 1"), "expected a form, found the end of the input at line 1, column 5");
    assert_eq!(error("(car '())"), "cannot evaluate (car (quote ()))");
    assert_eq!(error("(define f (lambda () (f))) (f)"), "the recursion is too deep");
}
