//! The front end of the web page. `web/src/protocol.ts` is the other side.

mod actions;
mod buffer;
#[cfg(feature = "web")]
mod exports;
mod marks;

pub use actions::answer;
