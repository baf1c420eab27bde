//! A recursive-descent parser, which goes on at the next statement after an error.

use lexgen::{Cursor, Error, ErrorKind, Lexer, Location};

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

/// Fails with all of the source's errors, in order.
pub(crate) fn parse(source: &[u8]) -> std::result::Result<Block<'_>, Vec<Error>> {
    let list = Token::lex_bytes(source).list();
    let mut parser = Parser { p: list.cursor(), depth: 0, errors: list.errors().to_vec() };
    let program = parser.statements_until(Kind::End);
    parser.errors.sort_by_key(|error| error.span().start);
    if parser.errors.is_empty() { Ok(program) } else { Err(parser.errors) }
}

struct Parser<'l, 's> {
    p: Cursor<'l, 's, Token>,
    depth: usize,
    /// It starts with the lexer's errors.
    errors: Vec<Error>,
}

impl<'s> Parser<'_, 's> {
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return Err(self.p.fail("this is nested too deeply"));
        }
        self.depth += 1;
        let outcome = parse(self);
        self.depth -= 1;
        outcome
    }

    /// Stops at `end`, or at the end of the input.
    fn statements_until(&mut self, end: Kind) -> Block<'s> {
        let mut statements = Vec::new();
        while !self.p.at([end, Kind::End]) && !self.p.is_at_end() {
            let start = self.p;
            match self.nested(Self::statement) {
                Ok(statement) => statements.push(statement),
                Err(error) => {
                    // An error of any other kind is the lexer's, and is in the list already.
                    if error.kind() == ErrorKind::UnexpectedToken {
                        self.errors.push(error);
                    }
                    self.p = after_statement(start);
                }
            }
        }
        statements
    }

    fn block(&mut self) -> Result<Block<'s>> {
        self.p.expect(Kind::OpenBrace)?;
        let statements = self.statements_until(Kind::CloseBrace);
        // If the `}` is missing, the lexer has reported the `{`, whose mode is still open.
        self.p.eat(Kind::CloseBrace);
        Ok(statements)
    }

    fn semicolon(&mut self) -> Result<()> {
        if !self.p.at(Kind::Semi) && self.p.follows_line_end() {
            // The next line is probably a statement of its own, so it is not skipped.
            self.errors.push(self.p.missing(Kind::Semi));
            return Ok(());
        }
        self.p.expect(Kind::Semi).map(drop)
    }

    fn statement(&mut self) -> Result<Statement<'s>> {
        let first = self.p.bump();
        Ok(match first.kind() {
            Some(Kind::Let) => Statement::Let(self.p.expect(Kind::Name)?.slice(), self.assigned()?),
            Some(Kind::Name) => {
                Statement::Assign(first.slice(), first.location(), self.assigned()?)
            }
            Some(Kind::Print) => Statement::Print(self.last_expression()?),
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
        self.last_expression()
    }

    fn last_expression(&mut self) -> Result<Expression<'s>> {
        let expression = self.expression(0)?;
        self.semicolon().map(|()| expression)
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

/// Skips a bad statement from its start, through its `;` or its last block. It always moves on.
fn after_statement<'l, 's>(mut p: Cursor<'l, 's, Token>) -> Cursor<'l, 's, Token> {
    let mut open_braces = 0_usize;
    loop {
        let passed = p.bump();
        match passed.kind() {
            Some(Kind::OpenBrace) => open_braces += 1,
            Some(Kind::CloseBrace) => open_braces = open_braces.saturating_sub(1),
            _ => {}
        }
        let goes_on = p.at([Kind::Else, Kind::Quote, Kind::Text, Kind::Escape, Kind::OpenBrace]);
        let ends_statement = passed.at(Kind::Semi) || passed.at(Kind::CloseBrace) && !goes_on;
        if p.is_at_end() || open_braces == 0 && (ends_statement || p.at(Kind::CloseBrace)) {
            return p;
        }
    }
}
