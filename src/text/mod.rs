//! The text: slices of it, its byte-order mark, and its lines and columns.

pub(crate) mod bom;
mod context;
mod index;
mod location;
mod slice;

pub(crate) use context::{Context, char_around};
pub use index::LineIndex;
pub(crate) use index::{DenseIndex, PositionIndex};
pub use location::{Columns, Location};
pub(crate) use location::{Position, Stretch, ends_line};
pub use slice::Slice;
pub(crate) use slice::{Checked, Text, Unit};
