//! The constants and the code by which a list takes tokens from blocks.

use std::collections::BTreeMap;

use lexgen_compile::BlockTables;
use lexgen_core::blocks::{Slot, Verdict};
use lexgen_core::nfa::RuleId;
use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::situations::numbers;
use super::tokens::TokenCode;
use crate::attr::is_trivia;
use crate::fields::Fill;

/// The items of `Build` that blocks need, if any mode has them.
pub(super) fn blocks(code: &TokenCode) -> Option<TokenStream> {
    let mut writer = Writer { code, bare: BTreeMap::new(), with_text: BTreeMap::new() };
    let arms =
        code.checked.images.blocks.iter().enumerate().filter_map(|(index, (modes, tables))| {
            let (modes, tables) =
                (numbers(modes.iter().map(|&it| it as u16)), writer.tables(tables)?);
            Some(quote_spanned! {Span::mixed_site()=>
                #modes => {
                    const TABLES: &Tables<'static> = &#tables;
                    __lexgen::Some(_work(#index, TABLES))
                }
            })
        });
    let arms: TokenStream = arms.collect();
    if arms.is_empty() {
        return None;
    }
    let (bare, with_text) = (token_table(&writer.bare), token_table(&writer.with_text));
    let mut space_rules = code.checked.images.blocks.iter().filter_map(|it| it.1.space_rule);
    let has_spaces_as_trivia = space_rules.any(|rule| writer.is_trivia(rule));
    let (text, slice) = (&code.generics.text, code.generics.slice());
    Some(quote_spanned! {Span::mixed_site()=>
        const __HAS_BLOCKS: ::core::primitive::bool = true;
        const __HAS_SPACES_AS_TRIVIA: ::core::primitive::bool = #has_spaces_as_trivia;

        #[inline(always)]
        fn __with_blocks<__R>(_mode: __lexgen::ModeId, _work: impl ::core::ops::FnOnce(::core::primitive::usize, &'static __lexgen::blocks::Tables<'static>) -> __R) -> __lexgen::Option<__R> {
            use __lexgen::blocks::*;
            match _mode.0 { #arms _ => __lexgen::None }
        }

        #[inline(always)]
        fn __piece(__lexgen::RuleId(_rule): __lexgen::RuleId) -> __lexgen::Option<Self> {
            #bare
        }

        #[inline(always)]
        fn __piece_with_text(__lexgen::RuleId(_rule): __lexgen::RuleId, _text: &#text #slice) -> __lexgen::Option<Self> {
            let _slice = || _text;
            #with_text
        }
    })
}

/// A `match` that gives one of these tokens for any rule. With an arm for every number below a power
/// of two, the compiler makes it a table and needs no test of its bounds.
fn token_table(tokens: &BTreeMap<RuleId, TokenStream>) -> TokenStream {
    let Some((last, other)) = tokens.last_key_value() else { return quote!(__lexgen::None) };
    if tokens.len() == 1 {
        return quote!(__lexgen::Some(#other));
    }
    let count = (last.0 + 1).next_power_of_two();
    let rules = (0..count).map(Literal::u16_unsuffixed);
    let tokens = (0..count).map(|rule| tokens.get(&RuleId(rule)).unwrap_or(other));
    quote_spanned! {Span::mixed_site()=>
        __lexgen::Some(match _rule % #count { #(#rules => #tokens,)* _ => ::core::unreachable!() })
    }
}

struct Writer<'a> {
    code: &'a TokenCode<'a>,
    /// The plain tokens that the tables name: those without a field, and those that borrow their text.
    bare: BTreeMap<RuleId, TokenStream>,
    with_text: BTreeMap<RuleId, TokenStream>,
}

impl Writer<'_> {
    /// `None` if the spaces are tokens whose field needs a conversion.
    fn tables(&mut self, tables: &BlockTables) -> Option<TokenStream> {
        let space_rule = match tables.space_rule {
            Some(rule @ RuleId(number)) => {
                self.plain_token(rule)?;
                quote!(__lexgen::Some(__lexgen::RuleId(#number)))
            }
            None => quote!(__lexgen::None),
        };
        let BlockTables { looks_behind, ignores_case, multiplier, displacements, .. } = tables;
        let sets = tables.sets.iter().map(|it| Literal::byte_string(it));
        let unusual_classes = tables.unusual_classes.iter().map(|class| class.0);
        let slot = |&slot @ Slot(key, verdict): &Slot| match slot {
            Slot::EMPTY => quote!(Slot::EMPTY),
            _ => {
                let verdict = self.verdict(verdict);
                quote!(Slot(#key, #verdict))
            }
        };
        let slots: Vec<_> = tables.slots.iter().map(slot).collect();
        let by_first_byte = tables.by_first_byte.iter().map(|&it| self.verdict(it));
        let by_next_byte = &tables.by_next_byte;
        Some(quote! {
            Tables {
                sets: Sets::new([#(#sets),*]),
                space_rule: #space_rule,
                looks_behind: #looks_behind,
                unusual_classes: &[#(__lexgen::TokenClass(#unusual_classes)),*],
                key_masks: key_masks(#ignores_case),
                multiplier: #multiplier,
                displacements: &[#(#displacements),*],
                slots: &[#(#slots),*],
                by_first_byte: Tables::by_first_byte(&[#(#by_first_byte),*]),
                by_next_byte: Tables::by_next_byte(&[#(#by_next_byte),*]),
            }
        })
    }

    /// Adds the flags that say how the rule's token is made.
    fn verdict(&mut self, verdict: Verdict) -> TokenStream {
        let is_hard = verdict.0 & Verdict::HARD != 0;
        let bits = verdict.0 | if is_hard { 0 } else { self.add_token(verdict.rule()) };
        quote!(Verdict(#bits))
    }

    /// Notes the rule's token if it can go straight among a list's items, and returns its flags.
    fn add_token(&mut self, rule: RuleId) -> u64 {
        let Some(token) = self.plain_token(rule).filter(|_| !self.is_trivia(rule)) else {
            return Verdict::CODE;
        };
        let (tokens, flags) = match self.code.checked.plans[usize::from(rule.0)].fill {
            Fill::Text => (&mut self.with_text, Verdict::TEXT),
            _ => (&mut self.bare, 0),
        };
        tokens.insert(rule, token);
        flags
    }

    fn is_trivia(&self, RuleId(rule): RuleId) -> bool {
        self.code.lexer.entries[usize::from(rule)].variant.is_some_and(|it| is_trivia(&it.attrs))
    }

    fn plain_token(&self, RuleId(rule): RuleId) -> Option<TokenStream> {
        let index = usize::from(rule);
        self.code.plain_token(&self.code.lexer.entries[index], &self.code.checked.plans[index])
    }
}
