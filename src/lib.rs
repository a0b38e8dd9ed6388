//! A command-line renderer for shader work. The interface is the command line and the Lua API, which the manual in
//! `docs/` describes; this library exists for the binary alone.

mod asset;
mod cli;
mod diagnostic;
mod glsl;
mod gpu;
mod output;
mod run;
mod scene;
mod script;
mod words;

pub use cli::main;
