//! Tests of the real binary on real OpenGL.

mod corpus;
mod diagnostics;
mod driver;
mod examples;
mod export;
mod files;
mod models;
mod suites;
mod support;
mod watch;
mod window;
