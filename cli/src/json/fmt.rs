//! `rs-hpp json fmt`: the stream reader piped into the writer.

use anyhow::Result;

use super::options::{Reading, Writing};

/// Reformat JSON of any size. Numbers are copied as written
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rs-hpp json fmt data.json
  rs-hpp json fmt settings.json --relaxed --sort-keys -o settings.json
  rs-hpp json fmt map.json --compact --decimal-places 5")]
pub struct Fmt {
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    writing: Writing,
}

impl Fmt {
    pub fn run(&self) -> Result<()> {
        let mut writer = self.writing.options(&self.reading).writer(self.writing.open()?);
        let copied = if self.reading.duplicate_keys.is_some() {
            // Resolving duplicate keys needs the whole document in memory.
            self.reading.for_each(|document, _| Ok(writer.value(document).map(drop)?))
        } else {
            self.reading.with_reader(|mut reader| {
                while let Some(event) = reader.next_event()? {
                    writer.event(event)?;
                }
                Ok(())
            })
        };
        copied?;
        writer.finish()?.finish()
    }
}
