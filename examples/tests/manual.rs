//! Compiles the code in the manual as doc tests.

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/streaming.md")]
struct Streaming;

#[cfg(doctest)]
#[doc = include_str!("../../docs/characters.md")]
struct Characters;

#[cfg(doctest)]
#[doc = include_str!("../../docs/own-player.md")]
struct OwnPlayer;

#[cfg(doctest)]
#[doc = include_str!("../../docs/acting.md")]
struct Acting;
