//! A recursive-descent parser.

use lexgen::{Cursor, Error, Lexer, Location};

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

type Result<T> = std::result::Result<T, Error>;

pub(crate) fn parse(source: &[u8]) -> Result<Block<'_>> {
    let list = Token::lex_bytes(source).list();
    Parser { p: list.cursor(), depth: 0 }.statements_until(Kind::End)
}

struct Parser<'l, 's> {
    p: Cursor<'l, 's, Token>,
    depth: usize,
}

impl<'s> Parser<'_, 's> {
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return Err(self.p.expected("less nesting"));
        }
        self.depth += 1;
        parse(self).inspect(|_| self.depth -= 1)
    }

    fn statements_until(&mut self, end: Kind) -> Result<Block<'s>> {
        let mut statements = Vec::new();
        while !self.p.eat(end) {
            statements.push(self.nested(Self::statement)?);
        }
        Ok(statements)
    }

    fn block(&mut self) -> Result<Block<'s>> {
        self.p.expect(Kind::OpenBrace)?;
        self.statements_until(Kind::CloseBrace)
    }

    fn statement(&mut self) -> Result<Statement<'s>> {
        let first = self.p.bump();
        Ok(match first.kind() {
            Some(Kind::Let) => Statement::Let(self.p.expect(Kind::Name)?.slice(), self.assigned()?),
            Some(Kind::Name) => {
                Statement::Assign(first.slice(), first.location(), self.assigned()?)
            }
            Some(Kind::Print) => Statement::Print(self.expression_then(Kind::Semi)?),
            Some(Kind::While) => Statement::While(self.expression(0)?, self.block()?),
            Some(Kind::If) => {
                let (test, yes) = (self.expression(0)?, self.block()?);
                let no = if self.p.eat(Kind::Else) { self.block()? } else { vec![] };
                Statement::If(test, yes, no)
            }
            _ => Err(first.expected("a statement"))?,
        })
    }

    fn assigned(&mut self) -> Result<Expression<'s>> {
        self.p.expect(Kind::Assign)?;
        self.expression_then(Kind::Semi)
    }

    fn expression_then(&mut self, end: Kind) -> Result<Expression<'s>> {
        let expression = self.expression(0)?;
        self.p.expect(end).map(|_| expression)
    }

    fn expression(&mut self, level: usize) -> Result<Expression<'s>> {
        let Some(operators) = LEVELS.get(level) else { return self.nested(Self::operand) };
        let (first, mut rest) = (self.expression(level + 1)?, Vec::new());
        while self.p.at(Kind::Operator) && operators.contains(&self.p.slice()) {
            let operator = self.p.bump();
            rest.push((operator.slice(), operator.location(), self.expression(level + 1)?));
        }
        Ok(if rest.is_empty() { first } else { Expression::Chain(first.into(), rest) })
    }

    fn operand(&mut self) -> Result<Expression<'s>> {
        let first = self.p.bump();
        Ok(match first.token() {
            Some(&Token::Int(int)) => Expression::Int(int),
            Some(Token::Name) => Expression::Name(first.slice(), first.location()),
            Some(Token::OpenParen) => self.expression_then(Kind::CloseParen)?,
            Some(Token::Operator) if first.slice() == "-" => {
                let negated = ("-", first.location(), self.nested(Self::operand)?);
                Expression::Chain(Expression::Int(0).into(), vec![negated])
            }
            Some(Token::Quote) => {
                let mut pieces = Vec::new();
                while !self.p.eat(Kind::Quote) {
                    pieces.push(self.piece()?);
                }
                Expression::Join(pieces)
            }
            _ => Err(first.expected("a value"))?,
        })
    }

    fn piece(&mut self) -> Result<Expression<'s>> {
        let piece = self.p.expect([Kind::Text, Kind::Escape, Kind::OpenBrace])?;
        Ok(match (piece.kind(), piece.slice()) {
            (Some(Kind::Text), text) => Expression::Text(text),
            (Some(Kind::Escape), r"\n") => Expression::Text("\n"),
            (Some(Kind::Escape), escape) => Expression::Text(&escape[1..]),
            _ => self.expression_then(Kind::CloseBrace)?,
        })
    }
}
