//! A stack sized for the depth limit, so that raising the limit cannot overflow it.

use std::{panic, thread};

use anyhow::{Context, Result};

/// The highest depth limit that a flag accepts.
pub const MAX_DEPTH: i64 = 10_000;

const BASE: usize = 8 << 20;
/// Several times what a level takes in a build without optimization.
const PER_LEVEL: usize = 64 << 10;

/// Runs `job` on a stack that holds `levels` of nesting.
pub fn with_capacity<T: Send>(levels: u32, job: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    thread::scope(|scope| {
        thread::Builder::new()
            .stack_size(BASE + PER_LEVEL * levels as usize)
            .spawn_scoped(scope, job)
            .context("cannot make a stack for this --max-depth")?
            .join()
            .unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}
