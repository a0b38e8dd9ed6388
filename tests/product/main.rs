//! Tests of the real binary on real OpenGL.

mod compatibility;
mod corpus;
mod desktop;
mod diagnostics;
mod driver;
mod examples;
mod export;
mod files;
mod legacy;
mod loose;
mod models;
mod panel;
mod reload;
mod shadertoy;
mod suites;
mod support;
mod terminal;
mod watch;
mod window;
