//! Tests of the real binary on real OpenGL.

mod compatibility;
mod corpus;
mod diagnostics;
mod driver;
mod examples;
mod export;
mod files;
mod legacy;
mod loose;
mod models;
mod shadertoy;
mod suites;
mod support;
mod watch;
mod window;
