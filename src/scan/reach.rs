//! What a lexer's rules and its input can reach. The fallback asks before each seldom-used
//! part, so that a program does not link the parts that it has no use for.

#[doc(hidden)]
pub trait Reach {
    /// The table has gaps, or a scan may back up far.
    const SIMULATION: bool;
    /// There is more than one mode.
    const MODES: bool;
    /// Some mode has an `#[unmatched]`.
    const UNMATCHED: bool;
    /// Some rule has a callback or an `extend`.
    const CALLBACKS: bool;
    /// The input may run dry, and its tokens have a limit.
    const STREAM: bool;

    type OnStream: Reach;
}

/// Lexers that reach the same share one copy of the code.
#[doc(hidden)]
pub struct Reaches<
    const SIMULATION: bool,
    const MODES: bool,
    const UNMATCHED: bool,
    const CALLBACKS: bool,
    const STREAM: bool,
>;

impl<
    const SIMULATION: bool,
    const MODES: bool,
    const UNMATCHED: bool,
    const CALLBACKS: bool,
    const STREAM: bool,
> Reach for Reaches<SIMULATION, MODES, UNMATCHED, CALLBACKS, STREAM>
{
    const SIMULATION: bool = SIMULATION;
    const MODES: bool = MODES;
    const UNMATCHED: bool = UNMATCHED;
    const CALLBACKS: bool = CALLBACKS;
    const STREAM: bool = STREAM;

    type OnStream = Reaches<SIMULATION, MODES, UNMATCHED, CALLBACKS, true>;
}
