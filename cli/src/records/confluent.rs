//! The header that Confluent's schema registry puts on a Kafka record: a zero byte, a 32-bit schema id,
//! and the path of the message in its file, as zigzag varints after their count.

use anyhow::{Context, Result, bail, ensure};

use crate::wire::read_varint;

pub(super) fn header_len(record: &[u8]) -> Result<usize> {
    let mut rest = match record {
        [0, _, _, _, _, rest @ ..] => rest,
        [] | [0, ..] => bail!("the record ends in its Confluent header"),
        [other, ..] => bail!("a Confluent record starts with a zero byte, not {other:#04x}"),
    };
    let mut index = || {
        let zigzag = read_varint(&mut rest).context("the record ends in its message indexes")?;
        ensure!(zigzag % 2 == 0, "the record has a negative message index");
        Ok(zigzag / 2)
    };
    for _ in 0..index()? {
        index()?;
    }
    Ok(record.len() - rest.len())
}
