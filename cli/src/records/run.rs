//! A command's pass over its input.

use std::cell::RefCell;

use anyhow::Result;

use super::advice::Adviser;
use super::watch::Watched;
use super::{Format, Framing, InputRecord, Layout, Leftover, RecordReader};
use crate::failure::{io_cause, is_usage, warn, with_note};
use crate::input::{Input, Sample};
use crate::output::Output;

/// What a command does with records.
pub trait Job {
    /// The formats that it reads, with the likeliest mistakes first.
    const FORMATS: &'static [Format];

    fn take(&mut self, record: InputRecord<'_>, output: &mut Output) -> Result<()>;

    /// Tries to read a message without writing anything, and returns whether it has any content.
    fn try_reading(&self, format: Format, message: &[u8]) -> Result<bool>;

    /// Inspects an input that is not a stream before it is converted, and may refuse it or return a
    /// warning.
    fn screen(&self, _: &Adviser<'_>) -> Result<Option<String>> {
        Ok(None)
    }

    /// With `--each`, the name of the outer message's field with this number, if it is known.
    fn outer_field_name(&self, _number: u32) -> Option<&str> {
        None
    }
}

impl RecordReader {
    /// Gives `job` each record of `input`. An error gets the input's name, and advice if there is any.
    pub fn run<J: Job>(
        &self,
        layout: Layout,
        input: &mut Input,
        output: Output,
        job: &mut J,
    ) -> Result<()> {
        let output = RefCell::new(output);
        let remark =
            self.take_all(layout, input, &output, job).map_err(|error| input.blame(error))?;
        if let Some(remark) = remark {
            warn(&format!("{}: {remark}", input.name()));
        }
        output.into_inner().finish()
    }

    fn take_all<J: Job>(
        &self,
        layout: Layout,
        input: &mut Input,
        output: &RefCell<Output>,
        job: &mut J,
    ) -> Result<Option<String>> {
        let whole;
        let (result, sample) = if layout.stream().is_some() {
            let take = |record: InputRecord<'_>| job.take(record, &mut output.borrow_mut());
            let leftover = self.each(layout, Watched::new(input, output), take);
            (leftover.map(|leftover| leftover.map(|it| describe(it, layout, job))), input.sample())
        } else {
            whole =
                input.read_all(self.max_input(layout.format)).map_err(|error| {
                    match io_cause(&error) {
                        Some(_) => error,
                        None => with_note(
                            error,
                            "--max-size raises the limit, and --delimited reads a stream",
                        ),
                    }
                })?;
            let sample = Sample { bytes: &whole, is_whole: true };
            let read = |format, message: &[u8]| job.try_reading(format, message);
            let remark =
                job.screen(&Adviser { reader: *self, stated: layout, sample, read: &read })?;
            let take = |record: InputRecord<'_>| job.take(record, &mut output.borrow_mut());
            (self.each_in(layout, &whole, take).map(|()| remark), sample)
        };
        let read = |format, message: &[u8]| job.try_reading(format, message);
        let adviser = Adviser { reader: *self, stated: layout, sample, read: &read };
        match result {
            Ok(remark) => Ok(remark.or_else(|| adviser.after_success())),
            Err(error) if io_cause(&error).is_some() || is_usage(&error) => Err(error),
            Err(error) => Err(match adviser.after_failure(J::FORMATS) {
                Some(note) => with_note(error, note),
                None => error,
            }),
        }
    }
}

fn describe(leftover: Leftover, layout: Layout, job: &impl Job) -> String {
    match leftover {
        Leftover::Trailer(remark) => remark,
        Leftover::OuterFields(numbers) => {
            let name = |number| {
                let name = job.outer_field_name(number).map_or(number.to_string(), String::from);
                match layout.framing == Some(Framing::Field(number)) {
                    true => format!("values of {name} that are not messages"),
                    false => name,
                }
            };
            let names: Vec<String> = numbers.into_iter().map(name).collect();
            format!("--each leaves out the other fields of the outer message: {}", names.join(", "))
        }
    }
}
