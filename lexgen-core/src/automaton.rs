//! A lexer's images, and the program and table that they unpack to on first use.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use crate::image;
use crate::program::Program;
use crate::raw::{HeapStore, OnceBox, StaticStore};
use crate::table::{self, ShortCuts, Table};

#[derive(Debug)]
pub struct Automaton {
    program_image: Cow<'static, [u8]>,
    program: OnceBox<Program>,
    table: TableSource,
    short_cuts: OnceBox<ShortCuts>,
    /// Patterns match bytes rather than UTF-8 text.
    pub binary: bool,
    pub keep_bom: bool,
}

#[derive(Debug)]
pub enum TableSource {
    None,
    /// A packed table, and zeroed static memory to unpack it into.
    Static(&'static [u8], &'static StaticStore<[u16]>),
    Heap(HeapStore),
}

impl Automaton {
    pub const fn new(
        program: &'static [u8],
        table: TableSource,
        binary: bool,
        keep_bom: bool,
    ) -> Self {
        let program_image = Cow::Borrowed(program);
        Automaton {
            program_image,
            program: OnceBox::new(),
            short_cuts: OnceBox::new(),
            table,
            binary,
            keep_bom,
        }
    }

    /// For images made at run time.
    pub fn owned(
        program: Vec<u8>,
        table: Option<&table::Packed>,
        binary: bool,
        keep_bom: bool,
    ) -> Self {
        let unpack = |packed: &table::Packed| {
            HeapStore::new(packed.words, |words| table::unpack(&packed.image, words))
        };
        let table = table.and_then(unpack).map_or(TableSource::None, TableSource::Heap);
        Automaton {
            program_image: program.into(),
            program: OnceBox::new(),
            short_cuts: OnceBox::new(),
            table,
            binary,
            keep_bom,
        }
    }

    #[inline]
    pub fn program(&self) -> &Program {
        self.program.get_or_init(|| image::decode(&self.program_image))
    }

    #[inline]
    pub fn table(&self) -> Option<Table<'_>> {
        match &self.table {
            TableSource::None => None,
            TableSource::Static(image, store) => store.get(|words| table::unpack(image, words)),
            TableSource::Heap(store) => Some(store.get()),
        }
        .map(|rows| Table::new(rows, &self.short_cuts))
    }
}
