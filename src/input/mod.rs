//! The four inputs: thin shells that hand their bytes to one driver.

#[macro_use]
mod methods;

mod chunks;
mod memory;
mod nested;
#[cfg(feature = "std")]
mod reader;
mod spans;
mod stream;

pub use chunks::Chunks;
pub use memory::Tokens;
#[cfg(feature = "std")]
pub use reader::Reader;
pub use spans::{Spanned, WithOwnErrors, WithSpans};
