//! Builds every rule's NFA in one arena, and hangs each mode's rules under a start split.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use lexgen_core::groups::{Group, Groups};
use lexgen_core::look::Look;
use lexgen_core::nfa::{Condition, LookaheadId, Nfa, RuleId, State, StateId, Tag};
use lexgen_core::program::{
    ClassNote, Label, Lookahead, Mode, Notes, Program, Rule, RuleNote, UnmatchedNote,
};
use lexgen_core::raw::OnceBox;
use lexgen_core::step::{Stepper, Threads};

use super::class::LOOSE;
use super::parse::{ParsedRule, word_ranges};
use super::pattern::{Kind, Pattern};
use super::thompson::{Builder, Marks, TooBig};
use super::{Case, MAX_SIZE, Problem, RuleSpec, Site, Situations, Spec, Step, Unmatched};

/// Resolving groups may hold a set of registers for each state. This bounds their product.
const MAX_GROUP_CELLS: usize = 16 * MAX_SIZE;

pub(super) struct Built {
    pub(super) program: Program,
    pub(super) notes: Notes,
    /// Each rule's first state. A rule that matches nothing, or has a problem, has none.
    pub(super) starts: Vec<Option<StateId>>,
    pub(super) steps: Vec<Step>,
}

pub(super) fn build(
    spec: &Spec,
    situations: &Situations,
    rules: &[Option<ParsedRule>],
    problems: &mut Vec<Problem>,
) -> Built {
    let mut assembly = Assembly::default();
    assembly.builder.room = MAX_SIZE;
    assembly.builder.steps = spec.wants_steps.then(Vec::new);
    let mut starts = Vec::new();
    for ((index, rule), rank) in spec.rules.iter().enumerate().zip(ranks(spec)) {
        let tag =
            Tag { rank, rule: RuleId(spec.original(index) as u16), lazy: false, guarded: false };
        let mut entry = Rule {
            name: rule.name.clone(),
            tag,
            accept: LOOSE,
            guards: vec![],
            situations: situations.of(&rule.gate),
            effect: rule.effect,
            action: rule.action,
            silent: rule.is_silent(),
            words: rule.words.clone(),
            is_incomplete: rule.is_incomplete,
            groups: None,
        };
        let (first, room) = (assembly.builder.next_id(), assembly.builder.room);
        let parsed = rules[index].as_ref().filter(|parsed| parsed.pattern.possible);
        let built = parsed.map(|parsed| assembly.rule(rule, parsed, &mut entry));
        if let Some(Err(TooBig)) = built {
            let message = format!(
                "rule `{}` is too big: it takes the lexer past the limit of {MAX_SIZE} NFA states \
                 and edges\na counted repetition copies its body, so try `+` or `*`, and check \
                 the length in a callback",
                rule.name
            );
            problems.push(Problem { site: Site::Rule(spec.original(index)), message });
            assembly.builder.nfa.states.truncate(first.0 as usize);
            assembly.builder.classes.retain(|class| class.0 < first);
            assembly.builder.room = room;
        }
        let start = matches!(built, Some(Ok(()))).then_some(first);
        if start.is_none() {
            assembly.builder.nfa.states.push(State::Accept(tag));
        }
        entry.accept = StateId(assembly.builder.next_id().0 - 1);
        assembly.program.rules.push(entry);
        starts.push(start);
    }
    let program = &mut assembly.program;
    program.has_gates = spec.rules.iter().any(|rule| !rule.gate.is_open());
    program.switches = situations.switches as u8;
    if situations.has_classes() {
        let class = |variant: &Option<usize>| situations.class_of((*variant)?);
        program.error_class = situations.error_class;
        program.classes = spec.variant_of.iter().map(class).collect();
    }
    assembly.finish(spec, starts)
}

/// The assertions that may come before a token's first byte, and the bytes that may follow them.
fn openings(program: &Program) -> (Vec<Look>, Vec<(u8, u8)>) {
    let (mut stepper, mut looks) = (Stepper::new(&program.nfa), Vec::new());
    let mut open = |holds: bool| {
        let mut threads = Threads::default();
        let mut note = |condition| {
            if let Condition::Look(look) = condition {
                if !looks.contains(&look) {
                    looks.push(look);
                }
            }
            Ok(holds)
        };
        stepper.seen.clear();
        for mode in &program.modes {
            // No condition is left open, so this cannot fail.
            let _ = stepper.close(&program.nfa, mode.start, &mut threads, &mut note);
        }
        threads.live
    };
    let (sure, mut possible) = (open(false).into_iter().collect::<HashSet<_>>(), open(true));
    // An assertion can also change a lazy rule's order of preference.
    let is_lazy = |thread| program.rule_of(thread).is_some_and(|rule| rule.tag.lazy);
    possible.retain(|&thread| !sure.contains(&thread) || is_lazy(thread));
    (looks, program.nfa.ranges(&possible))
}

/// Each rule's place in the order of preference.
fn ranks(spec: &Spec) -> Vec<u16> {
    let mut order: Vec<usize> = (0..spec.rules.len()).collect();
    order.sort_by_key(|&index| {
        let rule = &spec.rules[index];
        (Reverse((rule.priority, rule.generation)), !rule.is_literal(), spec.original(index))
    });
    let mut ranks = vec![0; order.len()];
    for (rank, rule) in order.into_iter().enumerate() {
        ranks[rule] = rank as u16;
    }
    ranks
}

#[derive(Default)]
struct Assembly {
    builder: Builder,
    program: Program,
    notes: Notes,
    /// Rules with the same lookahead share it.
    lookaheads: HashMap<LookaheadKey, LookaheadId>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct LookaheadKey {
    text: String,
    negated: bool,
    /// `None` for a closing assertion, whose text is independent of the lexer's flags.
    case: Option<Case>,
}

impl Assembly {
    fn rule(
        &mut self,
        spec: &RuleSpec,
        parsed: &ParsedRule,
        rule: &mut Rule,
    ) -> Result<(), TooBig> {
        let pattern = &parsed.pattern;
        let (parts, inner) = (pattern.sequence(), pattern.between_assertions());
        let mut guards = Vec::new();
        for (it, pattern) in spec.lookaheads.iter().zip(&parsed.lookaheads) {
            let key =
                LookaheadKey { text: it.regex.clone(), negated: it.negated, case: Some(spec.case) };
            guards.push(self.lookahead(key, pattern)?);
        }
        let mut fragment;
        if pattern.lazy {
            // Whether a lazy rule accepts decides which of its threads live, so it cannot wait.
            fragment = self.builder.fragment(pattern)?;
            for guard in guards {
                fragment =
                    self.builder.then(fragment, State::Assert(Condition::Ahead(guard), LOOSE))?;
            }
        } else {
            // As lookaheads, closing assertions can wait too, and the step table can pass them.
            for part in &parts[inner.end..] {
                if let Kind::Look(look) = part.kind {
                    let key = LookaheadKey { text: look.to_string(), negated: false, case: None };
                    guards.push(self.lookahead(key, part)?);
                }
            }
            fragment = match inner.end < parts.len() {
                true => self.builder.fragment(&Pattern::concat(&parts[..inner.end]))?,
                false => self.builder.fragment(pattern)?,
            };
            rule.guards = guards;
        }
        rule.tag = Tag { lazy: pattern.lazy, guarded: !rule.guards.is_empty(), ..rule.tag };
        self.builder.then(fragment, State::Accept(rule.tag))?;
        if spec.wants_groups && !parsed.groups.is_empty() {
            // The assertions at both ends are known to hold around a token.
            rule.groups = Some(self.groups(parsed, &Pattern::concat(&parts[inner]), rule.tag)?);
        }
        Ok(())
    }

    fn lookahead(&mut self, key: LookaheadKey, pattern: &Pattern) -> Result<LookaheadId, TooBig> {
        if let Some(&id) = self.lookaheads.get(&key) {
            return Ok(id);
        }
        let tag = Tag { rank: 0, rule: RuleId(0), lazy: false, guarded: false };
        let nfa = match pattern.possible {
            true => self.separate(Builder::default(), pattern, tag)?.nfa,
            false => Nfa { states: vec![State::Split(Box::new([]))] },
        };
        let id = LookaheadId(self.program.lookaheads.len() as u32);
        self.program.lookaheads.push(Lookahead {
            nfa,
            negated: key.negated,
            glance: OnceBox::new(),
        });
        self.notes.lookaheads.push(key.text.clone());
        self.lookaheads.insert(key, id);
        Ok(id)
    }

    fn groups(
        &mut self,
        parsed: &ParsedRule,
        pattern: &Pattern,
        tag: Tag,
    ) -> Result<Groups, TooBig> {
        let deciding = 2 * parsed.groups.len() as u32;
        let marks = if tag.lazy { Marks::Groups } else { Marks::Posix };
        let builder = Builder { marks, registers: deciding, ..Builder::default() };
        let Builder { nfa, registers, ordinals, .. } = self.separate(builder, pattern, tag)?;
        let marks = nfa.states.iter().filter(|state| matches!(state, State::Mark(..))).count();
        if marks.saturating_mul(registers as usize) > MAX_GROUP_CELLS {
            return Err(TooBig);
        }
        let groups = (parsed.groups.iter().zip((0..).step_by(2)))
            .map(|(group, register)| Group { name: group.name.clone(), register })
            .collect();
        Ok(Groups {
            nfa,
            groups,
            registers,
            deciding,
            ordinals,
            posix: !tag.lazy,
            one_pass: OnceBox::new(),
        })
    }

    /// Builds a pattern in an arena of its own, out of the same room.
    fn separate(
        &mut self,
        mut builder: Builder,
        pattern: &Pattern,
        tag: Tag,
    ) -> Result<Builder, TooBig> {
        builder.room = self.builder.room;
        let fragment = builder.fragment(pattern)?;
        builder.then(fragment, State::Accept(tag))?;
        self.builder.room = builder.room;
        Ok(builder)
    }

    fn finish(self, spec: &Spec, starts: Vec<Option<StateId>>) -> Built {
        let Assembly { mut builder, mut program, mut notes, .. } = self;
        for mode in 0..spec.mode_count() {
            let rules = spec.rules.iter().zip(&starts).filter(|(rule, _)| rule.applies_in(mode));
            let name = spec.modes.get(mode).map(|mode| mode.name.clone()).unwrap_or_default();
            program.modes.push(Mode::new(name, builder.next_id()));
            builder.nfa.states.push(State::Split(rules.filter_map(|(_, start)| *start).collect()));
        }
        program.nfa = builder.nfa;
        (program.opening_looks, program.opening_bytes) = openings(&program);

        let nfas = program.lookaheads.iter().map(|it| &it.nfa).chain([&program.nfa]);
        let sees_words = |state: &State| {
            matches!(state, State::Assert(Condition::Look(Look::UnicodeWord(_)), _))
        };
        if nfas.flat_map(|nfa| &nfa.states).any(sees_words) {
            program.word = word_ranges();
        }

        let mut labels = HashMap::new();
        for (head, class) in &builder.classes {
            let label = *labels.entry(std::rc::Rc::as_ptr(class)).or_insert_with(|| {
                let members = class.members.iter().map(|it| (it.0.into(), it.1.into())).collect();
                notes.labels.push(Label { text: class.label.clone(), members });
                notes.labels.len() as u32 - 1
            });
            notes.classes.push(ClassNote { head: *head, states: class.states.len() as u32, label });
        }
        let note = |rule: &RuleSpec| RuleNote {
            pattern: rule.text(),
            literal: rule.is_literal(),
            priority: rule.priority,
            when: rule.gate.when.map(|switch| switch as u8),
            after: if rule.gate.is_open() { String::new() } else { spec.describe(&rule.gate) },
        };
        notes.rules = spec.rules.iter().map(note).collect();
        let unmatched = |unmatched: &Option<Unmatched>| {
            let Unmatched { rule, merge } = (*unmatched)?;
            let variant = (*spec.variant_of.get(usize::from(rule.0))?)?;
            Some(UnmatchedNote { rule, name: spec.variants[variant].name.clone(), merges: merge })
        };
        notes.unmatched = spec.unmatched.iter().map(unmatched).collect();
        Built { program, notes, starts, steps: builder.steps.unwrap_or_default() }
    }
}
