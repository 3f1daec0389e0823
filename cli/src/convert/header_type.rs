//! The message type that the indexes of a Confluent header name.

use anyhow::{Result, bail};
use rs_hpp::reflect::{File, MessageType};

/// The type to read a record as, and a warning if the choice is doubtful. `given` is the type that `--type`
/// names, or else any message of the file.
pub(super) fn choose<'s>(
    given: MessageType<'s>,
    is_stated: bool,
    indexes: &[u64],
) -> Result<(MessageType<'s>, Option<String>)> {
    let file = given.file();
    // The indexes count nested messages. A producer that takes them from a descriptor also counts the entry
    // types of maps, and one that takes them from the `.proto` source does not.
    let mut named: Vec<_> =
        [true, false].into_iter().filter_map(|entries| follow(file, indexes, entries)).collect();
    named.dedup();
    let header = match named.first() {
        Some(ty) => format!("the record's header names {}", ty.full_name()),
        None => format!(
            "the record's header names the message at {indexes:?}, which {} does not have",
            file.name()
        ),
    };
    Ok(match named[..] {
        _ if is_stated && named.contains(&given) => (given, None),
        _ if is_stated => {
            (given, Some(format!("{header}, but it is read as {}", given.full_name())))
        }
        [] => bail!("{header}; --type chooses one"),
        [ty] => (ty, None),
        [ty, other, ..] => {
            let other = other.full_name();
            (
                ty,
                Some(format!(
                    "{header}, or {other} if its producer does not count maps; --type chooses"
                )),
            )
        }
    })
}

fn follow<'s>(file: File<'s>, indexes: &[u64], counts_entries: bool) -> Option<MessageType<'s>> {
    let mut indexes = indexes.iter().map(|index| usize::try_from(*index).unwrap_or(usize::MAX));
    let outermost = file.messages().nth(indexes.next()?)?;
    let ty = indexes.try_fold(outermost, |ty, index| {
        ty.messages().filter(|nested| counts_entries || !nested.is_map_entry()).nth(index)
    });
    ty.filter(|ty| !ty.is_map_entry())
}
