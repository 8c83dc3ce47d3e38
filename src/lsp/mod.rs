//! The language server. docs/editors.md describes what it offers.

mod actions;
mod buffer;
mod client;
mod completion;
mod diagnostics;
mod document;
mod hints;
mod hover;
mod navigation;
mod pages;
mod requests;
mod saved;
mod server;
mod transport;
mod waivers;
mod workspace;

use std::io;

/// Serves one client on standard input and output. Returns whether the client shut it down in order.
pub(crate) fn serve() -> io::Result<bool> {
    server::Server::new(io::stdout().lock()).run(&transport::listen())
}
