//! Flushing the output and showing progress while a stream waits for its input.

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::input::Input;
use crate::output::Output;

/// A run that ends sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_secs(1);

/// An input that flushes the output before a read that may block. It also shows how much has been read,
/// once that takes long, if standard error is a terminal.
pub struct Watched<'w> {
    input: &'w mut Input,
    output: &'w RefCell<Output>,
    position: u64,
    due: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl<'w> Watched<'w> {
    pub fn new(input: &'w mut Input, output: &'w RefCell<Output>) -> Self {
        // Show no progress bar if the output is a terminal, as it would be drawn over the records.
        let due = (!output.borrow().is_terminal()).then(|| Instant::now() + PATIENCE);
        Self { input, output, position: 0, due, bar: None }
    }
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.input.file_len().is_none() {
            self.output.borrow_mut().flush()?;
        }
        let count = self.input.read(buffer)?;
        self.position += count as u64;
        if self.due.take_if(|due| *due <= Instant::now()).is_some() {
            self.bar = Some(new_bar(self.input.file_len()).with_position(self.position));
        }
        if let Some(bar) = &self.bar {
            bar.set_position(self.position);
        }
        Ok(count)
    }
}

fn new_bar(len: Option<u64>) -> ProgressBar {
    let (bar, template) = match len {
        Some(len) => (ProgressBar::new(len), "{wide_bar} {bytes} of {total_bytes}, {eta} left"),
        None => (ProgressBar::no_length(), "{spinner} {bytes}"),
    };
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}
