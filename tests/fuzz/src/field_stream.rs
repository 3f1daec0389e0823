//! A message that is read and written an element at a time is the message that one read gives.

use crate::frames::Trickle;
use rs_hpp::binary::{self, DelimitedReader, DelimitedWriter};
use rs_hpp::{Error, ErrorKind};
use rs_hpp_runtime_tests::pb::owning::classic::{Card, Game};

/// The number of `classic.Game.hand`.
const HAND: u32 = 5;

/// Any bytes as a game.
pub fn field_stream(input: &[u8]) {
    let [choice, data @ ..] = input else { return };
    let mut reader = DelimitedReader::new(Trickle(data, usize::from(*choice) + 1)).field(HAND);
    let mut writer = DelimitedWriter::new(Vec::new()).field(HAND);
    let mut copy = || -> Result<(), Error> {
        while let Some(card) = reader.read::<Card>()? {
            writer.write(&card).expect("what was read can be written");
        }
        writer.write_rest(&binary::from_slice::<Game>(reader.rest())?)
    };
    let canonical = |bytes: &[u8]| binary::to_vec(&binary::from_slice::<Game>(bytes).ok()?).ok();
    match copy() {
        Ok(()) => {
            let expected = canonical(data).expect("one read accepts it too");
            assert_eq!(canonical(&writer.into_inner()), Some(expected));
        }
        // One read keeps a group with the field's number as an unknown field.
        Err(error) if error.to_string().contains("is a group") => {}
        Err(error) => {
            assert_ne!(error.kind(), ErrorKind::Io);
            assert_eq!(canonical(data), None, "{error}");
        }
    }
}
