//! A recursive-descent parser.

use std::fmt::Display;

use lexgen::{Lexer, Location, Tokens};

use crate::Result;
use crate::token::{Kind, Token};

pub(crate) enum Statement<'s> {
    Let(&'s str, Expression<'s>),
    Assign(&'s str, Location, Expression<'s>),
    Print(Expression<'s>),
    If(Expression<'s>, Block<'s>, Block<'s>),
    While(Expression<'s>, Block<'s>),
}

pub(crate) type Block<'s> = Vec<Statement<'s>>;

pub(crate) enum Expression<'s> {
    Int(i64),
    Text(&'s str),
    Name(&'s str, Location),
    /// A string's pieces.
    Join(Vec<Expression<'s>>),
    /// An operand, and the operators and operands that apply to it from left to right.
    Chain(Box<Expression<'s>>, Vec<(&'s str, Location, Expression<'s>)>),
}

/// From the loosest to the tightest.
const LEVELS: [&[&str]; 3] = [&["==", "!=", "<", "<=", ">", ">="], &["+", "-"], &["*", "/", "%"]];

/// The parser and the interpreter recurse, so they need a limit to keep their stack.
const MAX_DEPTH: usize = 100;

pub(crate) fn parse(source: &[u8]) -> Result<Block<'_>> {
    Parser { tokens: Token::lex_bytes(source), depth: 0 }.statements_until(Token::End)
}

struct Parser<'s> {
    tokens: Tokens<'s, Token, [u8]>,
    depth: usize,
}

impl<'s> Parser<'s> {
    fn next(&mut self) -> Result<Token> {
        Ok(self.tokens.next().unwrap_or(Ok(Token::End))?)
    }

    fn eat(&mut self, token: Token) -> bool {
        self.tokens.peek() == Some(&Ok(token)) && self.tokens.next().is_some()
    }

    /// Looks ahead with a clone, which has the next token's text.
    fn eat_operator(&mut self, wanted: &[&str]) -> Option<&'s str> {
        let mut ahead = self.tokens.clone();
        let is_wanted = ahead.next()? == Ok(Token::Operator) && wanted.contains(&ahead.slice());
        (is_wanted && self.eat(Token::Operator)).then(|| self.tokens.slice())
    }

    fn expect(&mut self, kind: Kind) -> Result<()> {
        if self.next()?.kind() == kind { Ok(()) } else { self.expected(kind) }
    }

    fn expected<T>(&self, what: impl Display) -> Result<T> {
        Err(format!("expected {what} at {}", self.tokens.location()).into())
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return self.expected("less nesting");
        }
        self.depth += 1;
        parse(self).inspect(|_| self.depth -= 1)
    }

    fn statements_until(&mut self, end: Token) -> Result<Block<'s>> {
        let mut statements = Vec::new();
        while !self.eat(end) {
            statements.push(self.nested(Self::statement)?);
        }
        Ok(statements)
    }

    fn block(&mut self) -> Result<Block<'s>> {
        self.expect(Kind::OpenBrace)?;
        self.statements_until(Token::CloseBrace)
    }

    fn statement(&mut self) -> Result<Statement<'s>> {
        Ok(match self.next()? {
            Token::Let => match self.next()? {
                Token::Name => Statement::Let(self.tokens.slice(), self.assigned()?),
                _ => self.expected("a name")?,
            },
            Token::Name => {
                Statement::Assign(self.tokens.slice(), self.tokens.location(), self.assigned()?)
            }
            Token::Print => Statement::Print(self.expression_then(Kind::Semi)?),
            Token::While => Statement::While(self.expression(0)?, self.block()?),
            Token::If => {
                let (test, yes) = (self.expression(0)?, self.block()?);
                Statement::If(test, yes, if self.eat(Token::Else) { self.block()? } else { vec![] })
            }
            _ => self.expected("a statement")?,
        })
    }

    fn assigned(&mut self) -> Result<Expression<'s>> {
        self.expect(Kind::Assign)?;
        self.expression_then(Kind::Semi)
    }

    fn expression_then(&mut self, end: Kind) -> Result<Expression<'s>> {
        let expression = self.expression(0)?;
        self.expect(end).map(|()| expression)
    }

    fn expression(&mut self, level: usize) -> Result<Expression<'s>> {
        let Some(operators) = LEVELS.get(level) else { return self.nested(Self::operand) };
        let (first, mut rest) = (self.expression(level + 1)?, Vec::new());
        while let Some(operator) = self.eat_operator(operators) {
            rest.push((operator, self.tokens.location(), self.expression(level + 1)?));
        }
        Ok(if rest.is_empty() { first } else { Expression::Chain(first.into(), rest) })
    }

    fn operand(&mut self) -> Result<Expression<'s>> {
        Ok(match self.next()? {
            Token::Int(int) => Expression::Int(int),
            Token::Name => Expression::Name(self.tokens.slice(), self.tokens.location()),
            Token::OpenParen => self.expression_then(Kind::CloseParen)?,
            Token::Operator if self.tokens.slice() == "-" => {
                let negated = ("-", self.tokens.location(), self.nested(Self::operand)?);
                Expression::Chain(Expression::Int(0).into(), vec![negated])
            }
            Token::Quote => {
                let mut pieces = Vec::new();
                while !self.eat(Token::Quote) {
                    pieces.push(match self.next()? {
                        Token::Text => Expression::Text(self.tokens.slice()),
                        Token::Escape if self.tokens.slice() == r"\n" => Expression::Text("\n"),
                        Token::Escape => Expression::Text(&self.tokens.slice()[1..]),
                        _ => self.expression_then(Kind::CloseBrace)?,
                    });
                }
                Expression::Join(pieces)
            }
            _ => self.expected("a value")?,
        })
    }
}
