//! Tests of the real binary on real OpenGL.

mod check;
mod compatibility;
mod corpus;
mod desktop;
mod diagnostics;
mod diff;
mod driver;
mod examples;
mod export;
mod files;
mod legacy;
mod limits;
mod loose;
mod models;
mod panel;
mod probe;
mod reload;
mod shadertoy;
mod suites;
mod support;
mod terminal;
mod watch;
mod window;
