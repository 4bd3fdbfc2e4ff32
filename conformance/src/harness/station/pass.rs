//! Why cases are being given to a subject.

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pass {
    /// The very first, in which a program that cannot be run is an error and no crash.
    Control,
    /// One process of a collector serves many cases, while nothing is seen to be left of them.
    Main,
    /// Each case gets a fresh process.
    Alone,
}
