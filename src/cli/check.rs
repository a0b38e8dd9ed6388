//! `render check`.

use std::sync::Arc;

use super::scene;
use crate::diagnostic::{Reporter, Result};
use crate::run::check;

pub fn run(arguments: scene::Arguments, reporter: Arc<Reporter>) -> Result<bool> {
    let selection = arguments.selection();
    check::run(&arguments.into_request(None, reporter)?, &selection)
}
