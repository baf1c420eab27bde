//! The driver of random calls.
//!
//! A script draws the calls that change a lexer from its seed, so each lexer that runs it must give
//! the same answers. Between them it can hide calls that must change nothing: a peek, a clone, a
//! checkpoint that is resumed at once, and questions.

use lexgen::{ErrorKind, Location, Span};

use super::dice::Random;
use super::lexer::Action;
use super::lines::Lines;

/// A token as its enum shows it, or an error's kind. `next_own` tells no kind.
pub(crate) type Value = Result<String, Option<ErrorKind>>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Call {
    Next(Take),
    Peek,
    Mode(Action),
    /// Flips what a `when` reads.
    Flip,
    /// `set_last_token`, with one of the enum's samples.
    SetLast(usize),
    Save,
    Restore,
    Jump(Jump),
    SkipThrough(u8),
    /// Takes an item if chunks have one at hand, and else leaves them dry inside a token.
    Poll,
    Flush,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Take {
    Plain,
    /// By `next_own` in memory, and by `next_located` on a stream.
    Otherwise,
    /// After `with_own_errors` on a clone in memory, and after `needs_input` on chunks. On a reader it is
    /// `next_own`.
    Adapted,
}

/// These are for input in memory.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Jump {
    To(usize),
    Bump(usize),
    Morph,
    Nested(usize),
}

/// What a script drives: a lexer on some input, or a model of one.
pub(crate) trait Driven: Sized {
    type Saved;

    fn next(&mut self, take: Take) -> Option<Value>;
    fn peek(&mut self) -> Option<(Value, Span)>;
    fn act(&mut self, action: Action) -> bool;
    fn set_last(&mut self, sample: usize);
    fn skip_through(&mut self, byte: u8);
    fn flip(&mut self) {}
    fn flush(&mut self) {}
    fn poll(&mut self) -> Option<Value> {
        self.next(Take::Plain)
    }
    /// Feeds chunks one piece and peeks, which may leave the peek dry inside a token.
    fn nibble(&mut self) {}
    fn jump(self, _: Jump) -> Self {
        self
    }

    fn save(&self) -> Self::Saved;
    /// `is_fresh` asks for a new lexer to resume on.
    fn restore(self, saved: Self::Saved, is_fresh: bool) -> Self;
    fn fork(&self) -> Option<Self> {
        None
    }

    fn span(&self) -> Span;
    /// Where lexing goes on.
    fn offset(&self) -> usize;
    /// The mode's index, and the depth.
    fn modes(&self) -> (usize, usize);
    /// Of the span's start and end, each in characters and in UTF-16.
    fn locations(&self) -> Option<[[Location; 2]; 2]> {
        None
    }

    /// What no model knows: the last item's error in full, its text, and the extras.
    fn details(&self) -> Option<String> {
        None
    }

    /// The steps taken so far.
    fn work(&self) -> u64 {
        0
    }
}

/// Where a script may peek.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Peeks {
    /// Anywhere, unseen, since the enum undoes them.
    Undone,
    /// Unseen, where the item is taken before anything changes.
    Taken,
    /// Anywhere, as calls of the script, since what their callbacks do stands.
    Standing,
}

#[derive(Debug)]
pub(crate) struct Answer {
    call: Call,
    item: Option<(Value, Span)>,
    is_refused: bool,
    /// `None` at the end of the text, where the modes are closed at some point.
    modes: Option<(usize, usize)>,
    details: Option<String>,
}

#[derive(Clone, Copy)]
pub(crate) struct Script<'a> {
    pub(crate) lines: &'a Lines<'a>,
    pub(crate) seed: u64,
    pub(crate) modes: usize,
    /// How much likelier a plain `next` is than usual.
    pub(crate) calm: usize,
    /// The most calls, hidden ones aside.
    pub(crate) length: usize,
    pub(crate) peeks: Peeks,
    pub(crate) flips: bool,
    pub(crate) jumps: bool,
    pub(crate) skips: bool,
    /// Whether to poll and flush. The answers then depend on how the input is cut.
    pub(crate) polls: bool,
}

/// A lexer in the middle of a script.
struct Run<D> {
    lexer: D,
    /// That of the last item, unless the lexer has been moved since.
    span: Option<Span>,
}

impl<'a> Script<'a> {
    /// A script to the end of the text, of the calls that a plain model knows.
    pub(crate) fn new(lines: &'a Lines<'a>, seed: u64, modes: usize) -> Self {
        let (calm, length, peeks) = (1, usize::MAX, Peeks::Undone);
        let (flips, jumps, skips, polls) = (false, false, true, false);
        Script { lines, seed, modes, calm, length, peeks, flips, jumps, skips, polls }
    }

    /// The answers with no call hidden.
    pub(crate) fn expected(&self, reference: impl Driven) -> Vec<Answer> {
        let mut answers = Vec::new();
        self.run(reference, false, |answer| answers.push(answer));
        answers
    }

    pub(crate) fn check<D: Driven>(&self, lexer: D, expected: &[Answer]) {
        let mut count = 0;
        self.run(lexer, true, |found| {
            let before = &expected[count.max(4) - 4..count];
            assert!(
                expected.get(count).is_some_and(|expected| found.is_like(expected)),
                "{} with seed {}\n   found {found:?}\nexpected {:?}\nafter {before:?}\nin {}",
                std::any::type_name::<D>(),
                self.seed,
                expected.get(count),
                self.lines.text[..self.lines.text.len().min(600)].escape_ascii(),
            );
            count += 1;
        });
        assert_eq!(count, expected.len());
    }

    pub(crate) fn run<D: Driven>(&self, lexer: D, hides: bool, mut answer: impl FnMut(Answer)) {
        let (mut random, mut hidden) = (Random(self.seed), Random(!self.seed));
        let (mut run, mut saved) = (Run { lexer, span: None }, None);
        let (mut at, mut has_met_end, mut may_hold_peek) = (self.lines.start(), false, false);
        for _ in 0..self.length {
            // The end closes the modes, and a checkpoint from after it has them open again.
            let call =
                if has_met_end { Call::Next(Take::Plain) } else { self.draw(&mut random, at) };
            let mut peeked = None;
            let may_peek = match self.peeks {
                // A peek that is undone takes a write to the extras with it.
                Peeks::Undone => !self.is_flip_due(call, Random(random.0)),
                Peeks::Taken => matches!(call, Call::Next(_)),
                Peeks::Standing => false,
            };
            let is_due = hides && hidden.below(self.calm) == 0;
            may_hold_peek |= is_due && may_peek;
            for _ in 0..if is_due { hidden.below(4) } else { 0 } {
                match hidden.below(8) {
                    6 | 7 if may_peek => run.lexer.nibble(),
                    0..3 if may_peek => peeked = Some(run.lexer.peek()),
                    3 => run.lexer = run.lexer.fork().unwrap_or(run.lexer),
                    // A checkpoint makes a standing peek final.
                    4 if self.peeks != Peeks::Standing => {
                        let (saved, is_fresh) = (run.lexer.save(), hidden.below(2) == 0);
                        run = Run { lexer: run.lexer.restore(saved, is_fresh), span: None };
                    }
                    _ => self.check_locations(&run),
                }
            }

            let (mut item, mut is_refused) = (None, false);
            match call {
                Call::Next(take) => {
                    item = run.lexer.next(take).map(|value| (value, run.lexer.span()));
                    run.span = item.as_ref().map(|item| item.1.clone());
                    assert!(peeked.is_none_or(|it| are_alike(&it, &item)), "seed {}", self.seed);
                    (at, may_hold_peek) = (run.lexer.offset(), false);
                    has_met_end |= at == self.lines.end()
                        && item.as_ref().is_none_or(|item| item.0.is_err() || item.1.is_empty());
                }
                Call::Peek => item = run.lexer.peek(),
                Call::Mode(action) => is_refused = !run.lexer.act(action),
                Call::Poll => {
                    item = run.lexer.poll().map(|value| (value, run.lexer.span()));
                    (run.span, at) = (None, run.lexer.offset());
                }
                Call::Flush => run.lexer.flush(),
                Call::SkipThrough(byte) => {
                    run.lexer.skip_through(byte);
                    run.span = None;
                }
                Call::Flip => run.lexer.flip(),
                Call::SetLast(sample) => run.lexer.set_last(sample),
                Call::Save => {
                    // A flip after the restore must not find a hidden peek in the fork.
                    let may_fork = hides
                        && self.peeks != Peeks::Standing
                        && !(self.flips && may_hold_peek)
                        && hidden.below(2) == 0;
                    let fork = run.lexer.fork().filter(|_| may_fork);
                    let fork = fork.map(|lexer| Run { lexer, span: run.span.clone() });
                    saved = Some((fork, run.lexer.save(), at));
                }
                Call::Restore => match saved.take() {
                    Some((Some(fork), _, then)) => (run, at) = (fork, then),
                    Some((None, checkpoint, then)) => {
                        let lexer = run.lexer.restore(checkpoint, hidden.below(2) == 0);
                        (run, at) = (Run { lexer, span: None }, then);
                    }
                    None => {}
                },
                Call::Jump(jump) => {
                    run = Run { lexer: run.lexer.jump(jump), span: None };
                    at = run.lexer.offset();
                }
            }

            if let Some(span) = &run.span {
                assert_eq!(&run.lexer.span(), span, "after {call:?}, with seed {}", self.seed);
            }
            let is_next = matches!(call, Call::Next(_));
            let (is_over, details) =
                (is_next && item.is_none(), run.lexer.details().filter(|_| is_next));
            let modes = (at < self.lines.end() && !is_over).then(|| run.lexer.modes());
            answer(Answer { call, item, is_refused, modes, details });
            if is_over {
                break;
            }
        }
    }

    /// It takes as many numbers whatever `at` is, so that the calls to come can be foreseen.
    fn draw(&self, random: &mut Random, at: usize) -> Call {
        let (mode, small) = (random.below(self.modes), random.below(14));
        let anywhere = self.lines.start() + random.below(self.lines.text.len() + 1);
        match random.below(22 + 12 * self.calm) {
            0 if self.modes > 1 => Call::Mode(Action::Push(mode)),
            1 | 2 if self.modes > 1 => Call::Mode(Action::Pop),
            3..6 if self.modes > 1 => Call::Mode(Action::Switch(mode)),
            6 if self.jumps && small == 0 => Call::Jump(Jump::To(anywhere)),
            6 | 7 if self.jumps => Call::Jump(Jump::To((at + small).saturating_sub(8))),
            8 if self.jumps => Call::Jump(Jump::Bump(1 + small % 3)),
            9 if self.jumps => Call::Jump(Jump::Morph),
            10 if self.jumps => Call::Jump(Jump::Nested(small % 3)),
            11 | 12 if self.flips => Call::Flip,
            13 => Call::SetLast(small),
            14 => Call::Save,
            15 => Call::Restore,
            16 if self.skips && small < 3 => Call::SkipThrough(b"a \n"[small]),
            22..27 if self.polls => Call::Poll,
            27 | 28 if self.polls => Call::Flush,
            16..22 if self.peeks == Peeks::Standing => Call::Peek,
            _ => Call::Next([Take::Otherwise, Take::Adapted, Take::Plain][(small / 2).min(2)]),
        }
    }

    /// Whether a flip comes, from this call on, before the next item is taken.
    fn is_flip_due(&self, call: Call, mut random: Random) -> bool {
        let mut calls =
            [call].into_iter().chain(std::iter::repeat_with(|| self.draw(&mut random, 0)));
        calls.find(|call| matches!(call, Call::Flip | Call::Next(_))) == Some(Call::Flip)
    }

    fn check_locations<D: Driven>(&self, run: &Run<D>) {
        let (Some(locations), Some(span)) = (run.lexer.locations(), &run.span) else { return };
        for (offset, found) in [span.start, span.end].into_iter().zip(locations) {
            let expected = self.lines.locate(offset).unwrap_or(found);
            let (lexer, text) = (std::any::type_name::<D>(), self.lines.text.escape_ascii());
            assert_eq!(found, expected, "{lexer} at {offset}, with seed {}, in {text}", self.seed);
        }
    }
}

impl Answer {
    fn is_like(&self, other: &Answer) -> bool {
        // Only `next` gives the whole of an error on every input.
        let details = self.details.as_ref().zip(other.details.as_ref());
        are_alike(&self.item, &other.item)
            && (self.call, self.is_refused, self.modes)
                == (other.call, other.is_refused, other.modes)
            && details.is_none_or(|(a, b)| a == b || self.call != Call::Next(Take::Plain))
    }
}

fn are_alike(a: &Option<(Value, Span)>, b: &Option<(Value, Span)>) -> bool {
    match (a, b) {
        (Some((Err(None), a)), Some((Err(_), b))) | (Some((Err(_), a)), Some((Err(None), b))) => {
            a == b
        }
        _ => a == b,
    }
}
