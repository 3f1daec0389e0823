//! The header that Confluent's schema registry puts on a Kafka record: a zero byte and a 32-bit schema
//! id, or the byte 1 and a 16-byte GUID. Then comes the path of the message in its file, as zigzag
//! varints after their count.

use anyhow::{Context, Result, bail, ensure};

use crate::wire::read_varint;

/// The message indexes of the header, and the message after it.
pub(super) fn split(record: &[u8]) -> Result<(Vec<u64>, &[u8])> {
    let id_len = match record.first() {
        Some(0) => 4,
        Some(1) => 16,
        Some(other) => bail!(
            "a Confluent record starts with a zero byte, not {other:#04x}, or with 0x01 before a GUID"
        ),
        None => bail!("the record is empty, as a tombstone is: it has no header and no message"),
    };
    let mut rest = record.get(1 + id_len..).context("the record ends in its Confluent header")?;
    let mut index = || {
        let zigzag = read_varint(&mut rest).context("the record ends in its message indexes")?;
        ensure!(zigzag % 2 == 0, "the record has a negative message index");
        Ok(zigzag / 2)
    };
    let count = index()?;
    let mut indexes = Vec::new();
    for _ in 0..count {
        indexes.push(index()?);
        ensure!(indexes.len() <= MAX_INDEXES, "the record has over {MAX_INDEXES} message indexes");
    }
    // The path of the file's first message is written as a count of zero.
    Ok((if count == 0 { vec![0] } else { indexes }, rest))
}

/// No parser of schemas lets declarations nest deeper.
const MAX_INDEXES: usize = 100;
