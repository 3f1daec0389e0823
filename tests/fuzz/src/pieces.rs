//! Valid messages whose pieces are split, reordered and repeated, which random bytes seldom are. They go
//! down the four paths, and through `read_into`, `Shared`, serde and masks.

use crate::flag;
use crate::messages::verbs_agree;
use rs_hpp::owning::google::protobuf::FieldMask;
use rs_hpp::{OwningMessage, SharedMessage, binary, field_mask};
use rs_hpp_runtime_tests::Format::{Binary, Json};
use rs_hpp_runtime_tests::pb::{borrowing, owning};
use rs_hpp_runtime_tests::random::{Content, sample};
use rs_hpp_runtime_tests::{GAME, Options, Subject, TREE, everywhere};

/// The choice, a seed of eight bytes, and then pairs of places: a piece, and where a copy of it goes.
pub fn pieces(input: &[u8]) {
    let [choice, rest @ ..] = input else { return };
    let Some((seed, moves)) = rest.split_first_chunk() else { return };
    let subject = if flag(*choice, 0) { &GAME } else { &TREE };
    let sample = sample(subject.ty(), Content::Unknown, u64::from_le_bytes(*seed));
    let mut pieces = sample.scrambled;
    for [from, to] in moves.as_chunks().0.iter().take(if pieces.is_empty() { 0 } else { 64 }) {
        let piece = pieces[usize::from(*from) % pieces.len()].clone();
        pieces.insert(usize::from(*to) % pieces.len(), piece);
    }
    let (data, options) = (pieces.concat(), everywhere!(allow_partial(true)));
    let canonical = subject.agreed_with(&options, Binary, Binary, &data).expect("it is valid");
    assert!(moves.len() > 1 || canonical == sample.canonical);

    let case = Case { subject, options, data: &data, choice: *choice };
    match flag(*choice, 0) {
        true => case.check::<owning::classic::Game, borrowing::classic::Game<'_>>(),
        false => case.check::<owning::modern::Tree, borrowing::modern::Tree<'_>>(),
    }
}

struct Case<'a> {
    subject: &'a Subject,
    options: Options,
    data: &'a [u8],
    choice: u8,
}

impl Case<'_> {
    fn check<M: OwningMessage, B: SharedMessage>(&self) {
        let Self { subject, options, data, choice } = *self;
        assert!(verbs_agree::<M, B>(&options, Binary, data));
        if flag(choice, 1)
            && let Ok(json) = subject.agreed_with(&options, Binary, Json, data)
        {
            let direct = options.reused::<M>(Json, Binary, &json).unwrap();
            assert_eq!(options.through_serde::<M>(Json, Binary, &json).unwrap(), direct);
        }
        if flag(choice, 2) {
            self.check_masks();
        }
    }

    /// Keeping some fields is the same as applying them to an empty message.
    fn check_masks(&self) {
        let ty = self.subject.ty();
        let names = ty.fields().skip(usize::from(self.choice >> 3) % 3).step_by(3);
        let paths = names.map(|field| field.name().into()).collect();
        let mask = FieldMask { paths, ..FieldMask::DEFAULT };
        let source = self.options.binary_read.from_slice_as(ty, self.data).unwrap();
        let (mut kept, mut applied) = (source.clone(), rs_hpp::reflect::DynamicMessage::new(ty));
        field_mask::retain(&mut kept, &mask).unwrap();
        field_mask::apply(&mut applied, &source, &mask).unwrap();
        let write =
            |message| binary::WriteOptions::new().allow_partial(true).to_vec(message).unwrap();
        assert_eq!(write(&kept), write(&applied));
    }
}
