//! Writes the common states of the automaton as one function of safe Rust.
//!
//! A state is a `match` on the next byte, and its successors nest inside its arms. An edge to an
//! enclosing state is a `continue`, and one to a join a `break`.

use std::collections::BTreeSet;

use lexgen_compile::code::{Code, CodeState, CodeStateId, Jump, Lookup, ModeCode};
use lexgen_core::nfa::RuleId;
use proc_macro2::{Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::Lifetime;

use super::constants::{Constants, byte_pattern};
use super::situations::numbers;
use crate::ast::Lexer;

/// A loop with two ways in is written once for each. Past this many copies of states, such ways
/// give up.
const MAX_COPIES: usize = 32;

/// With more arms than this, a `match` should be one jump by a table.
const FEW_ARMS: usize = 6;

/// Like `quote!`, with local names and labels that the user's code cannot meet.
macro_rules! code {
    ($($tokens:tt)*) => { quote_spanned!(Span::mixed_site()=> $($tokens)*) };
}

/// The body of `Grammar::__scan`, whose parameters are `_window`, `_at` and `_rules`.
pub(super) fn scan(lexer: &Lexer, code: &Code, words: &BTreeSet<RuleId>) -> TokenStream {
    let mut writer = Writer {
        code,
        words,
        constants: Constants::new(lexer, code),
        labels: Vec::new(),
        lookups: BTreeSet::new(),
        is_in_space: false,
        written: BTreeSet::new(),
        copies: 0,
    };
    let mut modes: Vec<_> = code.modes.iter().map(|mode| writer.mode(mode)).collect();
    if modes.len() < lexer.options.modes.len().max(1) {
        modes.push(code!(Found::unknown(_at, _at)));
    }
    let (last, ids) = (modes.pop(), (0..).map(Literal::u16_unsuffixed));
    let body = match &modes[..] {
        [] => quote!(#last),
        _ => code!(match _rules.mode.0 { #(#ids => { #modes })* _ => { #last } }),
    };
    let constants = writer.constants.items();
    code! {
        use __lexgen::scan::*;
        #constants
        #body
    }
}

struct Writer<'a> {
    code: &'a Code,
    /// The rules that `Grammar::__word` takes.
    words: &'a BTreeSet<RuleId>,
    constants: Constants<'a>,
    /// Those in scope.
    labels: Vec<Label>,
    /// The lookups that the current mode jumps to.
    lookups: BTreeSet<usize>,
    /// Skipped text that ends here is followed by the start state, with no jump.
    is_in_space: bool,
    written: BTreeSet<CodeStateId>,
    copies: usize,
}

struct Label {
    state: CodeStateId,
    /// It is on the state's own loop, and not on the block that the state follows.
    is_loop: bool,
    is_used: bool,
}

fn label(name: String) -> Lifetime {
    Lifetime::new(&name, Span::mixed_site())
}

impl Label {
    fn name(&self) -> Lifetime {
        label(format!("'{}state_{}", if self.is_loop { "" } else { "to_" }, self.state.0))
    }
}

impl Writer<'_> {
    fn mode(&mut self, mode: &ModeCode) -> TokenStream {
        let read_first = code! {
            _first = match _window.byte(_at) { Some(_byte) => _byte, None => return _window.end(_at) };
        };
        let space = mode.space.as_ref().map(|(bytes, rest)| {
            self.is_in_space = true;
            let bytes = self.constants.run(bytes);
            let rest = match rest {
                // Each byte is skipped by itself, and any number of them may follow.
                Jump::Skip => self.pass(&bytes),
                _ => self.jump(rest),
            };
            self.is_in_space = false;
            code! {
                if #bytes.contains(_first) {
                    _at += 1;
                    #rest
                    _start = _at;
                    #read_first
                }
            }
        });
        let mut body = self.state(mode.start);
        for index in std::mem::take(&mut self.lookups) {
            let label = label(format!("'to_keywords_{index}"));
            let lookup = self.lookup(&self.code.lookups[index]);
            body = code!(#label: { #body } #lookup);
        }
        code! {
            let (mut _start, mut _end) = (_at, _at);
            let mut _first;
            #read_first
            #space
            #body
        }
    }

    /// Gives the keyword that the text is, or else the rule that has matched it.
    fn lookup(&mut self, lookup: &Lookup) -> TokenStream {
        let (name, keywords) = (self.constants.rule(lookup.rule), self.code.keywords_of(lookup));
        let with_code: Vec<_> = keywords.difference(self.words).map(|rule| rule.0).collect();
        let tables: Vec<_> = lookup.tables.iter().map(|&it| self.constants.keywords(it)).collect();
        let are_all_words = with_code.is_empty() && self.words.contains(&lookup.rule);
        if let ([table], true, []) = (&tables[..], are_all_words, &self.code.gated_keywords[..]) {
            return code! {
                let _rule = #table.find_or(&_window, _start, _at, #name);
                return Found::word(_rule, _start, _at);
            };
        }
        let mut keyword = code!(return Found::word(_rule, _start, _at););
        if !with_code.is_empty() {
            let rules = numbers(with_code);
            keyword = code! {
                if let #rules = _rule.0 { return Found::token(_rule, _start, _at); }
                #keyword
            };
        }
        let keyword = self.unless_aside(keyword);
        code! {
            #(if let Some(_rule) = #tables.find(&_window, _start, _at) { #keyword })*
            return Found::token(#name, _start, _at);
        }
    }

    /// Runs the code that gives a keyword only if that does not stand aside.
    fn unless_aside(&self, token: TokenStream) -> TokenStream {
        if self.code.gated_keywords.is_empty() {
            return token;
        }
        let aside = self.code.gated_keywords.iter().map(|(rules, situations)| {
            let (rules, situations) =
                (rules.iter().map(|it| it.0), situations.iter().map(|it| it.0));
            let (rules, situations) = (numbers(rules), numbers(situations));
            quote!((#rules, #situations))
        });
        code!(if !::core::matches!((_rule.0, _rules.situation.0), #(#aside)|*) { #token })
    }

    /// The state's code, and that of its joins.
    fn state(&mut self, id: CodeStateId) -> TokenStream {
        if !self.written.insert(id) {
            self.copies += 1;
        }
        let state = &self.code.states[id.0];
        let depth = self.labels.len();
        self.labels.push(Label { state: id, is_loop: true, is_used: false });
        for &join in state.joins.iter().rev() {
            if self.labels.iter().all(|label| label.state != join) {
                self.labels.push(Label { state: join, is_loop: false, is_used: false });
            }
        }
        let (run, arms) = (self.run(state), self.arms(id, state));
        // No edge leads to a start state, whose byte has been read for the test for a space.
        let is_start = self.code.modes.iter().any(|mode| mode.start == id);
        let byte = if is_start { code!(Some(_first)) } else { code!(_window.byte(_at)) };
        let mut body = code!(#run match #byte { #arms });
        while self.labels.len() > depth {
            let Some(label) = self.labels.pop().filter(|label| label.is_used) else { continue };
            let name = label.name();
            if label.is_loop {
                body = code!(#name: loop { #body });
            } else {
                let join = self.state(label.state);
                body = code!(#name: { #body } #join);
            }
        }
        body
    }

    fn run(&mut self, state: &CodeState) -> Option<TokenStream> {
        if state.run.is_empty() {
            return None;
        }
        let mut run = self.constants.run(&state.run);
        if state.loops_past_ascii {
            let wide = self.constants.run(&[state.run.clone(), (0x80..=0xFF).collect()].concat());
            run = code!(if _window.is_utf8 { #wide } else { #run });
        }
        Some(self.pass(&run))
    }

    fn pass(&self, run: &TokenStream) -> TokenStream {
        let pass = code!(_at = _window.pass(_at, #run););
        // A space is mostly alone, and then the next token need not wait for the vector's verdict.
        if self.is_in_space { code!(if _window.has(_at, #run) { #pass }) } else { pass }
    }

    fn arms(&mut self, id: CodeStateId, state: &CodeState) -> TokenStream {
        // One jump is left for the last arm, which names no bytes.
        let like_the_end = state.arms.iter().find(|arm| arm.1 == state.at_end);
        let widest = state.arms.iter().max_by_key(|arm| arm.0.len());
        let other = like_the_end.or(widest).map_or(&state.at_end, |arm| &arm.1);
        let mut arms = TokenStream::new();
        for (bytes, jump) in state.arms.iter().filter(|arm| arm.1 != *other) {
            let jump = match jump {
                // Wide characters seldom come alone, so they skip the run between them.
                Jump::Char(then) if **then == Jump::State(id) => {
                    let leads = self.constants.run(bytes);
                    self.step_by(code!(_window.chars_end(_at, #leads)), then)
                }
                _ => self.jump(jump),
            };
            let bytes = byte_pattern(bytes, state.arms.len() > FEW_ARMS);
            arms.extend(code!(Some(#bytes) => { #jump }));
        }
        let always_gives_up = state.at_end == Jump::GiveUp
            && state.run.is_empty()
            && state.arms.iter().all(|arm| arm.1 == Jump::GiveUp);
        if state.at_end != Jump::End && !always_gives_up {
            arms.extend(code!(None if !_window.is_last => { return Found::starved(_start, _at); }));
        }
        if state.at_end != *other {
            let at_end = self.jump(&state.at_end);
            arms.extend(code!(None => { #at_end }));
        }
        let other = self.jump(other);
        code!(#arms _ => { #other })
    }

    fn jump(&mut self, jump: &Jump) -> TokenStream {
        let give_up = || code!(return Found::unknown(_start, _at););
        let (first, then) = match jump {
            Jump::Byte(then) => (code!(_at += 1;), then),
            Jump::NoteEnd(then) => (code!(_end = _at;), then),
            Jump::Char(then) => return self.step_by(code!(_window.char_end(_at)), then),
            Jump::BackUp(then) => {
                let give_up = give_up();
                (code!(if _at - _end > MAX_BACK_UP { #give_up } _at = _end;), then)
            }
            Jump::Behind(arms) => {
                let arms = arms.iter().map(|(kinds, jump)| {
                    let kinds = kinds.iter().map(|it| format_ident!("{it:?}"));
                    let jump = self.jump(jump);
                    code!(#(Before::#kinds)|* => { #jump })
                });
                let arms: TokenStream = arms.collect();
                return code!(match Before::of(_window.byte_before(_at)) { #arms });
            }
            Jump::BySituation(arms) => {
                let mut patterns: Vec<_> =
                    arms.iter().map(|arm| numbers(arm.0.iter().map(|it| it.0))).collect();
                patterns[arms.len() - 1] = quote!(_);
                let jumps: Vec<_> = arms.iter().map(|arm| self.jump(&arm.1)).collect();
                return code!(match _rules.situation.0 { #(#patterns => { #jumps })* });
            }
            Jump::Ahead { lookahead, holds, fails } => {
                let (id, give_up) = (Literal::u32_unsuffixed(lookahead.0), give_up());
                let (holds, fails) = (self.jump(holds), self.jump(fails));
                return code! {
                    match __LEXGEN_AUTOMATON.glance(LookaheadId(#id), _window.bytes, _at) {
                        Some(true) => { #holds }
                        Some(false) => { #fails }
                        None => { #give_up }
                    }
                };
            }
            Jump::State(id) => return self.go_to(*id).unwrap_or_else(give_up),
            Jump::Accept(rule) => {
                let rule = self.constants.rule(*rule);
                return code!(return Found::token(#rule, _start, _at););
            }
            Jump::LookUp(index) => {
                self.lookups.insert(*index);
                let label = label(format!("'to_keywords_{index}"));
                return code!(break #label;);
            }
            Jump::Skip if self.is_in_space => return TokenStream::new(),
            Jump::Skip => return code!(return Found::skip(_start, _at);),
            Jump::Stray => return code!(return Found::stray(_at);),
            Jump::End => return code!(return _window.end(_at);),
            Jump::GiveUp => return give_up(),
        };
        let then = self.jump(then);
        code!(#first #then)
    }

    /// Moves to `end`, an `Option`, or gives up.
    fn step_by(&mut self, end: TokenStream, then: &Jump) -> TokenStream {
        let (give_up, then) = (self.jump(&Jump::GiveUp), self.jump(then));
        code!(let Some(_next) = #end else { #give_up }; _at = _next; #then)
    }

    /// `None` if the state would have to be copied, and there is no room.
    fn go_to(&mut self, state: CodeStateId) -> Option<TokenStream> {
        let Some(label) = self.labels.iter_mut().find(|label| label.state == state) else {
            let has_room = !self.written.contains(&state) || self.copies < MAX_COPIES;
            return has_room.then(|| self.state(state));
        };
        label.is_used = true;
        let name = label.name();
        Some(if label.is_loop { code!(continue #name;) } else { code!(break #name;) })
    }
}
