//! The automaton as constants.

use lexgen_compile::Images;
use lexgen_core::automaton::{Options, Recovery};
use lexgen_core::names::Names;
use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

/// `__LEXGEN_AUTOMATON` is for lexing, and has the program only if that needs it.
/// `__LEXGEN_FOR_SHOW` always has it.
pub(super) fn statics(images: &Images) -> TokenStream {
    let (program, program_length) = (Literal::byte_string(&images.program), images.program.len());
    let bytes: Vec<_> = images.table.iter().flat_map(|word| word.to_le_bytes()).collect();
    let (table, table_length) = (Literal::byte_string(&bytes), images.table.len());
    let (names, options) = (names(&images.names), options(images.options));
    let needed = if images.needs_program { quote!(&__LEXGEN_PROGRAM) } else { quote!(&[]) };
    quote_spanned! {Span::mixed_site()=>
        #[cfg_attr(target_endian = "big", allow(long_running_const_eval))]
        static __LEXGEN_TABLE: [::core::primitive::u16; #table_length] = __lexgen::words(#table);
        static __LEXGEN_PROGRAM: [::core::primitive::u8; #program_length] = *#program;
        static __LEXGEN_AUTOMATON: __lexgen::Automaton =
            __lexgen::Automaton::new(#needed, &__LEXGEN_TABLE, #names, #options);
        static __LEXGEN_FOR_SHOW: __lexgen::Automaton =
            __lexgen::Automaton::new(&__LEXGEN_PROGRAM, &__LEXGEN_TABLE, __lexgen::Names::new("", &[], 0), #options);
    }
}

fn names(Names { text, ends, modes }: &Names) -> TokenStream {
    let (text, ends) = (&**text, ends.iter().map(|&end| Literal::u32_unsuffixed(end)));
    quote!(__lexgen::Names::new(#text, &[#(#ends),*], #modes))
}

fn options(options: Options) -> TokenStream {
    let Options {
        binary,
        keep_bom,
        recovery,
        merges,
        looks_behind,
        has_conditions,
        has_word_boundaries,
        needs_simulation,
    } = options;
    let recovery = match recovery {
        Recovery::Prefix => quote!(Prefix),
        Recovery::Character => quote!(Character),
        Recovery::Line => quote!(Line),
    };
    quote! {
        __lexgen::Options {
            binary: #binary,
            keep_bom: #keep_bom,
            recovery: __lexgen::Recovery::#recovery,
            merges: #merges,
            looks_behind: #looks_behind,
            has_conditions: #has_conditions,
            has_word_boundaries: #has_word_boundaries,
            needs_simulation: #needs_simulation,
        }
    }
}
