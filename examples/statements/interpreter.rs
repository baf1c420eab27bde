//! Walks the tree. Zero and the empty string are false.

use std::fmt;
use std::io::Write;

use lexgen::Location;

use crate::Result;
use crate::parser::{Expression, Statement};

#[derive(Clone, PartialEq)]
enum Value {
    Int(i64),
    Str(String),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Int(int) => int.fmt(f),
            Value::Str(text) => text.fmt(f),
        }
    }
}

pub(crate) struct Interpreter<'s, W> {
    /// The innermost last.
    variables: Vec<(&'s str, Value)>,
    output: W,
}

impl<'s, W: Write> Interpreter<'s, W> {
    pub(crate) fn new(output: W) -> Self {
        Interpreter { variables: Vec::new(), output }
    }

    pub(crate) fn run(&mut self, block: &[Statement<'s>]) -> Result<()> {
        let outer = self.variables.len();
        for statement in block {
            match statement {
                Statement::Let(name, value) => {
                    let value = self.value(value)?;
                    self.variables.push((name, value));
                }
                Statement::Assign(name, at, value) => {
                    *self.variable(name, *at)? = self.value(value)?
                }
                Statement::Print(value) => {
                    let value = self.value(value)?;
                    writeln!(self.output, "{value}")?;
                }
                Statement::If(test, yes, no) => {
                    let block = if self.holds(test)? { yes } else { no };
                    self.run(block)?;
                }
                Statement::While(test, body) => {
                    while self.holds(test)? {
                        self.run(body)?;
                    }
                }
            }
        }
        self.variables.truncate(outer);
        Ok(())
    }

    fn holds(&mut self, test: &Expression) -> Result<bool> {
        Ok(![Value::Int(0), Value::Str(String::new())].contains(&self.value(test)?))
    }

    fn variable(&mut self, name: &str, at: Location) -> Result<&mut Value> {
        let found = self.variables.iter_mut().rfind(|variable| variable.0 == name);
        Ok(&mut found.ok_or_else(|| format!("`{name}` is not defined at {at}"))?.1)
    }

    fn value(&mut self, expression: &Expression) -> Result<Value> {
        Ok(match expression {
            Expression::Int(int) => Value::Int(*int),
            Expression::Text(text) => Value::Str(text.to_string()),
            Expression::Name(name, at) => self.variable(name, *at)?.clone(),
            Expression::Join(pieces) => {
                let texts = pieces.iter().map(|piece| Ok(self.value(piece)?.to_string()));
                Value::Str(texts.collect::<Result<_>>()?)
            }
            Expression::Chain(first, rest) => {
                let mut left = self.value(first)?;
                for (operator, at, right) in rest {
                    let right = self.value(right)?;
                    let failure = || format!("cannot compute {left} {operator} {right} at {at}");
                    left = Value::Int(apply(&left, operator, &right).ok_or_else(failure)?);
                }
                left
            }
        })
    }
}

fn apply(left: &Value, operator: &str, right: &Value) -> Option<i64> {
    match (left, operator, right) {
        (_, "==" | "!=", _) => Some(((left == right) == (operator == "==")).into()),
        (&Value::Int(a), _, &Value::Int(b)) => match operator {
            "+" => a.checked_add(b),
            "-" => a.checked_sub(b),
            "*" => a.checked_mul(b),
            "/" => a.checked_div(b),
            "%" => a.checked_rem(b),
            "<" => Some((a < b).into()),
            "<=" => Some((a <= b).into()),
            ">" => Some((a > b).into()),
            _ => Some((a >= b).into()),
        },
        _ => None,
    }
}
