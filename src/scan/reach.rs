//! Which parts of the engine a lexer's rules and its input can reach. The engine tests these
//! constants before each seldom-used part, so that a program links only the parts that it needs.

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
    /// No scan allocates a state, so only the parser can make the state more than plain.
    const PLAIN: bool = !(Self::MODES || Self::CALLBACKS || Self::STREAM);

    type OnStream: Reach;
}

/// Lexers with equal flags share one copy of the fallback's code.
#[doc(hidden)]
pub struct ReachFlags<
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
> Reach for ReachFlags<SIMULATION, MODES, UNMATCHED, CALLBACKS, STREAM>
{
    const SIMULATION: bool = SIMULATION;
    const MODES: bool = MODES;
    const UNMATCHED: bool = UNMATCHED;
    const CALLBACKS: bool = CALLBACKS;
    const STREAM: bool = STREAM;

    type OnStream = ReachFlags<SIMULATION, MODES, UNMATCHED, CALLBACKS, true>;
}
