//! The sources of chance.

/// Choices that are read from a string of bytes.
pub(crate) struct Dice<'a>(pub(crate) std::slice::Iter<'a, u8>);

impl Dice<'_> {
    /// Below `sides`. Once the bytes run out it is 0, which is always the simplest choice.
    pub(crate) fn roll(&mut self, sides: usize) -> usize {
        self.0.next().map_or(0, |&byte| usize::from(byte) % sides)
    }

    pub(crate) fn one_in(&mut self, sides: usize) -> bool {
        self.roll(sides) == sides - 1
    }

    pub(crate) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.roll(choices.len())].clone()
    }

    /// Cuts `bytes` into chunks of up to about `longest`.
    pub(crate) fn cut<'t>(&mut self, mut bytes: &'t [u8], longest: usize) -> Vec<&'t [u8]> {
        let sizes = [(); 5].map(|()| self.roll(256) * longest / 256 + 1);
        let chunk = |size: &usize| {
            let (chunk, rest) = bytes.split_at(bytes.len().min(*size));
            bytes = rest;
            (!chunk.is_empty()).then_some(chunk)
        };
        sizes.iter().cycle().map_while(chunk).collect()
    }
}

/// A seeded sequence of numbers.
pub(crate) struct Random(pub(crate) u64);

impl Random {
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }
}
