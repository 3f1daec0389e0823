//! Copies JSON of any size from standard input to standard output, without the members that have
//! a given key: `drop_key password < users.json`.

use std::{env, error::Error, io};

use rs_hpp_json_core::{Event, StreamReader, Writer};

fn main() -> Result<(), Box<dyn Error>> {
    let unwanted = env::args().nth(1).ok_or("usage: drop_key KEY < INPUT")?;
    let mut reader = StreamReader::new(io::stdin().lock());
    let mut writer = Writer::new(io::stdout().lock());
    while let Some(event) = reader.next_event()? {
        if event == Event::Key(&unwanted) {
            reader.skip_value()?;
        } else {
            writer.event(event)?;
        }
    }
    drop(writer.finish()?);
    Ok(())
}
