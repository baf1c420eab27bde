//! Lexers whose rules are known only at run time. Needs the `dynamic` feature.
//!
//! They run on the same engines and inputs as derived ones. There are no callbacks: a token says
//! which rule matched.
//!
//! ```
//! use lexgen::dynamic::{Builder, Rule};
//!
//! let rules = Builder::new()
//!     .rule(Rule::token("If", "if"))
//!     .rule(Rule::regex("Name", "[a-z]+"))
//!     .rule(Rule::regex("Space", " +").skip())
//!     .build()?;
//!
//! let mut names = Vec::new();
//! for token in rules.lex("if iffy") {
//!     names.push(rules.name(&token?));
//! }
//! assert_eq!(names, ["If", "Name"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod builder;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use lexgen_core::automaton::Automaton;
use lexgen_core::fast::{Found, Window};
use lexgen_core::nfa::{ModeId, RuleId, RuleSet, Situation, TokenClass};
use lexgen_core::program::{Action, Effect, Rule as CoreRule};
use lexgen_core::raw::Same;

pub use builder::{BuildError, Builder, Recover, Rule, Ties};

use crate::error::ErrorForm;
use crate::inspect::{Outset, Subject};
use crate::scan::{ReachFlags, Specials};
use crate::token::Queued;
use crate::token::{BorrowsNothing, Build, Lend, RuleCode, Step};
use crate::token::{Grammar, Mode};
use crate::token::{NoToken, RuleRunner, invalid};
use crate::{Chunks, Error, Match, Nfa, Reader, Slice, SlowRule, Span, Tokens, Trace};

/// What the lexers of some [`Rules`] share.
#[doc(hidden)]
pub struct Built {
    automaton: Automaton,
    notes: Vec<u8>,
    /// By mode and situation. Only the playground has any.
    specials: Vec<Vec<Specials>>,
}

impl Built {
    fn subject(&self) -> Subject<'_> {
        Subject::new(&self.automaton, &self.notes)
    }
}

/// A built lexer. `S` is `str`, or `[u8]` for a binary one. Clones share their tables.
pub struct Rules<S: ?Sized = str> {
    built: Arc<Built>,
    slices: PhantomData<fn(&S)>,
}

impl<S: Slice + ?Sized> Rules<S> {
    /// See [`Lexer::lex`](crate::Lexer::lex).
    #[must_use]
    pub fn lex<'s>(&self, text: &'s str) -> Tokens<'s, Token<S>, S> {
        Tokens::new(self.built.clone(), S::__from_str(text), ())
    }

    /// See [`Lexer::lex_bytes`](crate::Lexer::lex_bytes).
    #[must_use]
    pub fn lex_bytes<'s>(&self, bytes: &'s [u8]) -> Tokens<'s, Token<S>, [u8]> {
        Tokens::new(self.built.clone(), bytes, ())
    }

    /// See [`Lexer::lex_reader`](crate::Lexer::lex_reader).
    #[must_use]
    pub fn lex_reader<R: std::io::Read>(&self, reader: R) -> Reader<Token<S>, R> {
        Reader::new(self.built.clone(), reader, ())
    }

    /// See [`Lexer::lex_chunks`](crate::Lexer::lex_chunks).
    #[must_use]
    pub fn lex_chunks(&self) -> Chunks<Token<S>> {
        Chunks::new(self.built.clone(), ())
    }

    /// The name of a token's rule. It is empty for a rule that these rules do not have.
    #[must_use]
    pub fn name(&self, token: &Token<S>) -> &str {
        self.built.automaton.program().written_rule(token.rule).map_or("", |rule| &rule.name)
    }

    /// The mode of this name, to pass to a lexer of these rules.
    #[must_use]
    pub fn mode(&self, name: &str) -> Option<ModeHandle> {
        let index =
            self.built.automaton.program().modes.iter().position(|mode| mode.name == name)?;
        Some(ModeHandle(ModeId(index as u16)))
    }

    /// See [`Lexer::nfa`](crate::Lexer::nfa).
    #[must_use]
    pub fn nfa(&self) -> Nfa {
        Nfa::new(&self.built.subject())
    }

    /// See [`Lexer::slow_rules`](crate::Lexer::slow_rules).
    #[must_use]
    pub fn slow_rules(&self) -> Vec<SlowRule> {
        SlowRule::all(&self.built.subject())
    }

    /// See [`Lexer::trace`](crate::Lexer::trace).
    #[must_use]
    pub fn trace(&self, text: impl AsRef<[u8]>) -> Trace {
        Trace::record(&self.built.subject(), text.as_ref(), Situation::ANY.0)
    }
}

#[cfg(feature = "document")]
impl Rules {
    /// Lexes a text that is to be edited. Needs the `document` feature.
    #[must_use]
    pub fn document(&self, text: &str) -> crate::Document<Token> {
        crate::Document::load(self.built.clone(), text, ())
    }
}

/// What the playground needs.
#[doc(hidden)]
impl<S: ?Sized> Rules<S> {
    #[must_use]
    pub fn __of(automaton: Automaton, notes: Vec<u8>, specials: Vec<Vec<Specials>>) -> Self {
        Rules { built: Arc::new(Built { automaton, notes, specials }), slices: PhantomData }
    }

    #[must_use]
    pub fn __automaton(&self) -> &Automaton {
        &self.built.automaton
    }

    /// The scans that make up `part`, by a lexer at `from` with this stack of modes. `last` is the
    /// last item that is not trivia, with a token as its rule.
    #[must_use]
    pub fn __trace_part(
        &self,
        text: &str,
        from: usize,
        modes: &[ModeHandle],
        last: Option<Result<usize, ()>>,
        part: Span,
    ) -> Trace {
        let (modes, last) = (
            modes.iter().map(|mode| mode.0).collect(),
            last.map(|it| it.map(|rule| RuleId(rule as u16))),
        );
        let outset = Outset { from, modes, last, switches: Situation::ANY.0 };
        Trace::record_part(&self.built.subject(), text.as_bytes(), outset, part)
    }
}

impl<S: ?Sized> Clone for Rules<S> {
    fn clone(&self) -> Self {
        Rules { built: self.built.clone(), slices: PhantomData }
    }
}

impl<S: ?Sized> fmt::Debug for Rules<S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let rules = (0..).map_while(|id| self.built.automaton.program().written_rule(RuleId(id)));
        f.debug_list().entries(rules.map(|rule| &rule.name)).finish()
    }
}

/// One of the modes of some [`Rules`]. Like a [`Checkpoint`](crate::Checkpoint), it means nothing
/// to a lexer of other rules, and may make it panic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModeHandle(ModeId);

impl Mode for ModeHandle {
    fn to_id(self) -> ModeId {
        self.0
    }

    fn from_id(id: ModeId) -> Self {
        ModeHandle(id)
    }
}

type GroupSpans = Vec<(String, Span)>;

/// A match of one of some [`Rules`].
pub struct Token<S: ?Sized = str> {
    rule: RuleId,
    /// The groups that took part, if any did.
    groups: Option<Box<GroupSpans>>,
    slices: PhantomData<fn(&S)>,
}

impl<S: ?Sized> Token<S> {
    fn groups(&self) -> &[(String, Span)] {
        self.groups.as_deref().map_or(&[], Vec::as_slice)
    }

    /// The index of its rule, in the order that the rules were added.
    #[must_use]
    pub fn rule(&self) -> usize {
        self.rule.0.into()
    }

    /// The byte offsets of a named group, if it took part.
    #[must_use]
    pub fn group_span(&self, name: &str) -> Option<Span> {
        self.groups().iter().rfind(|group| group.0 == name).map(|group| group.1.clone())
    }
}

impl<S: ?Sized> Clone for Token<S> {
    fn clone(&self) -> Self {
        Token { rule: self.rule, groups: self.groups.clone(), slices: PhantomData }
    }
}

impl<S: ?Sized> PartialEq for Token<S> {
    fn eq(&self, other: &Self) -> bool {
        (self.rule, &self.groups) == (other.rule, &other.groups)
    }
}

impl<S: ?Sized> Eq for Token<S> {}

impl<S: ?Sized> fmt::Debug for Token<S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Token").field("rule", &self.rule()).field("groups", &self.groups()).finish()
    }
}

impl<S: Slice + ?Sized> Grammar for Token<S> {
    type Slice = S;
    type Extras = ();
    type Mode = ModeHandle;
    type OwnError = ();
    type Owned = Self;
    type __Handle = Arc<Built>;
    type __Maker = fn(&S) -> Self;
    type __IfExtras<V: Default> = ();
    type __IfCallbacks<V: Default> = ();
    type __Utf8Memo = ();
    type __Reach = ReachFlags<true, true, true, false, false>;

    const __HAS_AFTER: bool = true;

    #[inline(always)]
    fn __automaton(built: &Arc<Built>) -> &Automaton {
        &built.automaton
    }

    #[inline(always)]
    fn __scan(built: &Arc<Built>, window: Window, at: usize, rules: RuleSet) -> Found {
        built.automaton.find(window, at, rules)
    }

    #[inline]
    fn __specials(built: &Arc<Built>, RuleSet { mode, situation }: RuleSet) -> Specials {
        built
            .specials
            .get(usize::from(mode.0))
            .map_or(Specials::NONE, |it| it[usize::from(situation.0)])
    }

    #[inline]
    fn __error_class(built: &Arc<Built>) -> TokenClass {
        built.automaton.program().error_class
    }

    #[inline]
    fn __switches(built: &Arc<Built>) -> u8 {
        built.automaton.program().switches
    }

    #[inline]
    fn __class(&self, built: &Arc<Built>, last: TokenClass) -> TokenClass {
        built.automaton.program().class_after(self.rule, last)
    }
}

impl<S: ?Sized> BorrowsNothing for Token<S> {}

impl<S: Slice + ?Sized> Lend for Token<S> {
    type Token<'a> = Self;
    const __SAME: Same<Self, Self> = Same::PROOF;

    fn __shorten<'short, 'long: 'short>(
        item: &'short Result<Self, Error>,
    ) -> &'short Result<Self, Error> {
        item
    }

    fn __shorten_owned<'short, 'long: 'short>(token: Self) -> Self {
        token
    }
}

impl<'s, S: Slice + ?Sized> Build<'s> for Token<S> {
    #[inline]
    fn __plain_token(built: &Arc<Built>, rule: RuleId, _: impl FnOnce() -> &'s S) -> Option<Self> {
        let has_code = |known: &CoreRule| {
            known.effect != Effect::Token || known.action != Action::Stay || known.groups.is_some()
        };
        let known = built.automaton.program().written_rule(rule);
        (!known.is_some_and(has_code)).then_some(Token { rule, groups: None, slices: PhantomData })
    }

    #[inline]
    fn __run<F: ErrorForm>(
        rule: RuleId,
        runner: &mut impl RuleRunner<'s, Self, ()>,
    ) -> Step<Self, F::Error> {
        let context = runner.context(RuleCode::Plain);
        let known = context.automaton.program().rule(rule);
        context.run::<F>(|found| Token::by_code(known, found))
    }

    /// The playground's rules may have a `when`, which is taken to hold.
    #[inline]
    fn __situation(built: &Arc<Built>, (): &mut (), last: TokenClass) -> Situation {
        Situation::of(last, built.automaton.program().switches, Situation::ANY.0)
    }

    fn __revive(queued: Queued<Self>, text: &'s S) -> Self {
        match queued {
            Queued::Ready(token, _) => token,
            Queued::Borrowing(make) => make(text),
        }
    }
}

impl<S: Slice + ?Sized> Token<S> {
    /// What the derive would write for this rule.
    fn by_code(known: &CoreRule, found: &mut Match<Self>) -> Result<Self, NoToken> {
        found.__act(known.action);
        match known.effect {
            Effect::Skip => return Err(NoToken),
            Effect::More => return Err(found.__keep()),
            Effect::Token | Effect::Invalid => found.__resolve_groups(),
        }
        if known.effect == Effect::Invalid {
            return Err(invalid(found, &known.words, known.is_incomplete));
        }
        let mut spans = Vec::new();
        if let Some((captures, groups)) = found.groups() {
            for (index, group) in groups.groups.iter().enumerate() {
                spans.extend(captures.span(groups, index).map(|span| (group.name.clone(), span)));
            }
        }
        if !spans.is_empty() {
            found.note_position_read();
        }
        let groups = (!spans.is_empty()).then(|| Box::new(spans));
        Ok(Token { rule: known.tag.rule, groups, slices: PhantomData })
    }
}
