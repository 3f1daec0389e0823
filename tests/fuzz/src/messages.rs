//! Messages in each format: the four paths and the other verbs agree, and their output reads back as itself.
//!
//! Generated types read packed and JSON lists with vector kernels, while `canonicalize`, text and
//! pretty JSON go one number at a time, so this compares those too.

use crate::flag;
use rs_hpp::{Message, OwningMessage, SharedMessage};
use rs_hpp_runtime_tests::Format::{self, Binary, Json, Text};
use rs_hpp_runtime_tests::pb::borrowing::{classic, edition, modern};
use rs_hpp_runtime_tests::pb::owning::{classic::Game, edition::Part, modern::Tree};
use rs_hpp_runtime_tests::{GAME, Options, PART, Path, Subject, TREE, everywhere};

pub(crate) const SUBJECTS: [&Subject; 4] = [&TREE, &GAME, &PART, &TREE];

/// Binary input.
pub fn binary(input: &[u8]) {
    check(Binary, input);
}

/// JSON input. What is accepted as strict JSON, serde_json accepts too.
pub fn json(input: &[u8]) {
    if let (true, [choice, data @ ..]) = (check(Json, input), input)
        && !flag(*choice, 3)
        && data.is_ascii()
        && !data.contains(&0)
    {
        serde_json::from_slice::<serde::de::IgnoredAny>(data).expect("accepted JSON is valid");
    }
}

/// Text input.
pub fn text(input: &[u8]) {
    check(Text, input);
}

/// Says whether the input was accepted.
fn check(from: Format, input: &[u8]) -> bool {
    let [choice, data @ ..] = input else { return false };
    let (subject, choice) = (SUBJECTS[usize::from(choice & 3)], *choice);
    let mut options: Options = if flag(choice, 4) {
        everywhere!(max_depth(4))
    } else {
        everywhere!(allow_partial(flag(choice, 5)))
    };
    options.json_read =
        options.json_read.ignore_unknown_fields(flag(choice, 2)).relaxed(flag(choice, 3));
    options.text_read = options.text_read.ignore_unknown_fields(flag(choice, 2));
    options.json_write = options.json_write.pretty(flag(choice, 6)).default_values(flag(choice, 7));

    // The length chooses among the checks, so that a run is short, and the fuzzer still steers to each.
    let (turn, path) = (data.len() % 4, Path::ALL[data.len() / 4 % 4]);
    let to = [Binary, Binary, Json, Text][turn];
    if turn == 1 && from != Text {
        return match subject.name {
            Game::FULL_NAME => verbs_agree::<Game, classic::Game<'_>>(&options, from, data),
            Part::FULL_NAME => verbs_agree::<Part, edition::Part<'_>>(&options, from, data),
            _ => verbs_agree::<Tree, modern::Tree<'_>>(&options, from, data),
        };
    }
    if from == Binary && to != Binary {
        let written = subject.agreed_with(&options, from, to, data);
        written.iter().for_each(|written| reads_back(subject, path, &options, to, written));
        return written.is_ok();
    }
    let convert = |from, to, data: &[u8]| subject.convert(path, &options, from, to, data);
    let Ok(canonical) = subject.agreed_with(&options, from, Binary, data) else {
        // Only the transcoder reads with other code on the way to JSON.
        assert!(
            from != Binary || subject.convert(Path::Schema, &options, from, Json, data).is_err()
        );
        return false;
    };
    if to == Binary {
        assert_eq!(convert(Binary, Binary, &canonical).unwrap(), canonical);
        return true;
    }
    match convert(Binary, to, &canonical) {
        Ok(written) if from == Json && to == Json => {
            assert_eq!(convert(to, Binary, &written).unwrap(), canonical);
        }
        Ok(written) => reads_back(subject, path, &options, to, &written),
        Err(error) => assert_ne!(to, from, "what was read must be writable: {error}"),
    }
    true
}

/// `read_into` and `from_shared` give what `from_slice` does. Says whether that accepts the input.
pub(crate) fn verbs_agree<M: OwningMessage, B: SharedMessage>(
    options: &Options,
    from: Format,
    data: &[u8],
) -> bool {
    let expected = options.owning::<M>(from, Binary, data).ok();
    assert_eq!(options.reused::<M>(from, Binary, data).ok(), expected);
    let shared = match from {
        Binary => options.binary_read.from_shared::<B>(data.to_vec().into()),
        _ => options.json_read.from_shared::<B>(data.to_vec().into()),
    };
    assert_eq!(shared.and_then(|shared| options.write(Binary, shared.get())).ok(), expected);
    // serde_json has a syntax and numbers of its own, so its verdict may differ.
    if from == Json
        && let Ok(canonical) = options.through_serde::<M>(Json, Binary, data)
    {
        assert_eq!(options.owning::<M>(Binary, Binary, &canonical).unwrap(), canonical);
    }
    expected.is_some()
}

/// Unknown fields and the bits of a NaN are lost in the first write; after that nothing may change.
fn reads_back(subject: &Subject, path: Path, options: &Options, format: Format, written: &[u8]) {
    let convert = |from, to, data: &[u8]| subject.convert(path, options, from, to, data);
    let kept = convert(format, Binary, written).expect("output reads back");
    let again = convert(Binary, format, &kept).unwrap();
    assert!(again == written || convert(format, Binary, &again).unwrap() == kept);
}
