//! Automata as byte strings.
//!
//! The compiler reads one long literal far faster than a constant for each state, and it keeps
//! binaries small. An image is only ever read by the version that wrote it, so the format is free
//! to change. Numbers are LEB128; a list is its length and then its items.

use alloc::{boxed::Box, string::String, vec::Vec};

use crate::groups::{Group, Groups};
use crate::look::{Boundary, Look};
use crate::lookahead::Evaluator;
use crate::nfa::{
    Condition, Edge, LookaheadId, Mark, ModeId, Nfa, RuleId, State, StateId, Tag, TokenClass,
};
use crate::program::{
    Action, ClassNote, Effect, Label, Lookahead, Mode, Notes, Program, Rule, RuleNote, Slowness,
    UnmatchedNote,
};
use crate::raw::OnceBox;

pub trait Image: Sized {
    fn write(&self, out: &mut Vec<u8>);
    fn read(image: &mut &[u8]) -> Self;
}

pub fn encode(value: &impl Image) -> Vec<u8> {
    let mut out = Vec::new();
    value.write(&mut out);
    out
}

pub fn decode<T: Image>(mut image: &[u8]) -> T {
    T::read(&mut image)
}

impl Image for u8 {
    fn write(&self, out: &mut Vec<u8>) {
        out.push(*self);
    }

    #[inline(never)]
    fn read(image: &mut &[u8]) -> Self {
        let Some((&byte, rest)) = image.split_first() else { return 0 };
        *image = rest;
        byte
    }
}

impl Image for u64 {
    fn write(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }

    #[inline(never)]
    fn read(image: &mut &[u8]) -> Self {
        let (mut value, mut shift) = (0, 0);
        loop {
            let byte = u8::read(image);
            value |= u64::from(byte & 0x7F).wrapping_shl(shift);
            shift += 7;
            if byte < 0x80 {
                return value;
            }
        }
    }
}

/// Stores a type as another one.
macro_rules! image_as {
    ($($type:ty => $stored:ty, $to:expr, $from:expr;)*) => {$(
        impl Image for $type {
            fn write(&self, out: &mut Vec<u8>) {
                let to: fn(&Self) -> $stored = $to;
                to(self).write(out);
            }

            fn read(image: &mut &[u8]) -> Self {
                let from: fn($stored) -> Self = $from;
                from(Image::read(image))
            }
        }
    )*};
}

image_as! {
    bool => u8, |it| u8::from(*it), |it| it != 0;
    u16 => u64, |it| u64::from(*it), |it| it as u16;
    u32 => u64, |it| u64::from(*it), |it| it as u32;
    i64 => u64, |it| *it as u64, |it| it as i64;
    String => Vec<u8>, |it| it.as_bytes().into(), |it| String::from_utf8(it).unwrap_or_default();
    StateId => u32, |it| it.0, StateId;
    RuleId => u16, |it| it.0, RuleId;
    TokenClass => u8, |it| it.0, TokenClass;
    ModeId => u16, |it| it.0, ModeId;
    LookaheadId => u32, |it| it.0, LookaheadId;
    Mode => (String, StateId), |it| (it.name.clone(), it.start), |it| Mode::new(it.0, it.1);
}

fn write_list<T: Image>(items: &[T], out: &mut Vec<u8>) {
    (items.len() as u64).write(out);
    for item in items {
        item.write(out);
    }
}

impl<T: Image> Image for Vec<T> {
    fn write(&self, out: &mut Vec<u8>) {
        write_list(self, out);
    }

    fn read(image: &mut &[u8]) -> Self {
        (0..u32::read(image)).map(|_| T::read(image)).collect()
    }
}

impl<T: Image> Image for Box<[T]> {
    fn write(&self, out: &mut Vec<u8>) {
        write_list(self, out);
    }

    fn read(image: &mut &[u8]) -> Self {
        Vec::read(image).into()
    }
}

impl<T: Image> Image for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        write_list(self.as_slice(), out);
    }

    fn read(image: &mut &[u8]) -> Self {
        bool::read(image).then(|| T::read(image))
    }
}

impl<A: Image, B: Image> Image for (A, B) {
    fn write(&self, out: &mut Vec<u8>) {
        self.0.write(out);
        self.1.write(out);
    }

    fn read(image: &mut &[u8]) -> Self {
        (A::read(image), B::read(image))
    }
}

/// A cache is not stored; it fills again.
impl<T> Image for OnceBox<T> {
    fn write(&self, _: &mut Vec<u8>) {}

    fn read(_: &mut &[u8]) -> Self {
        OnceBox::new()
    }
}

/// Nor is code; the automaton has it.
impl Image for Evaluator {
    fn write(&self, _: &mut Vec<u8>) {}

    fn read(_: &mut &[u8]) -> Self {
        Evaluator::ABSENT
    }
}

macro_rules! image_structs {
    ($($type:ident { $($field:ident),* })*) => {$(
        impl Image for $type {
            fn write(&self, out: &mut Vec<u8>) {
                $(self.$field.write(out);)*
            }

            fn read(image: &mut &[u8]) -> Self {
                $type { $($field: Image::read(image)),* }
            }
        }
    )*};
}

image_structs! {
    Program { nfa, rules, modes, lookaheads, word, contenders, opening_looks, opening_bytes,
        boundary_rows, classes, error_class, switches, has_gates, ascii_sets, evaluator }
    Nfa { states }
    Edge { low, high, next }
    Tag { rank, rule, lazy, guarded }
    Rule { name, tag, accept, guards, situations, effect, action, silent, words, is_incomplete, groups }
    Lookahead { nfa, negated, glance }
    Groups { nfa, groups, registers, deciding, ordinals, posix, one_pass }
    Group { name, register }
    Notes { rules, classes, labels, lookaheads, slow_rules, unmatched }
    UnmatchedNote { rule, name, merges }
    RuleNote { pattern, literal, priority, when, after }
    ClassNote { head, states, label }
    Label { text, members }
}

macro_rules! image_enums {
    ($($type:ident {
        $($code:literal $variant:ident $(($($item:ident),*))? $({$($field:ident),*})?),*
    })*) => {$(
        impl Image for $type {
            fn write(&self, out: &mut Vec<u8>) {
                match self {$(
                    $type::$variant $(($($item),*))? $({$($field),*})? => {
                        out.push($code);
                        $($($item.write(out);)*)?
                        $($($field.write(out);)*)?
                    }
                )*}
            }

            fn read(image: &mut &[u8]) -> Self {
                match u8::read(image) {
                    $($code => {
                        $($(let $item = Image::read(image);)*)?
                        $($(let $field = Image::read(image);)*)?
                        $type::$variant $(($($item),*))? $({$($field),*})?
                    })*
                    _ => unreachable!("lexgen reads only the images that it wrote"),
                }
            }
        }
    )*};
}

image_enums! {
    State { 0 Match(edges), 1 Split(ways), 2 Assert(it, next), 3 Mark(it, next), 4 Accept(tag) }
    Condition { 0 Look(look), 1 Ahead(id) }
    Mark { 0 Offset(register), 1 Set { register, value }, 2 Clear { from, to }, 3 Loop(register) }
    Look {
        0 TextStart, 1 TextEnd, 2 LineStart, 3 LineEnd, 4 CrlfLineStart, 5 CrlfLineEnd,
        6 AsciiWord(boundary), 7 UnicodeWord(boundary)
    }
    Boundary { 0 Either, 1 Neither, 2 Start, 3 End, 4 StartHalf, 5 EndHalf }
    Slowness { 0 TooManyStates, 1 UnicodeBoundary, 2 LongLookahead, 3 LazyLookahead }
    Effect { 0 Token, 1 Skip, 2 More, 3 Invalid }
    Action { 0 Stay, 1 Push(mode), 2 Pop, 3 Switch(mode) }
}
