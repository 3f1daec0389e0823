//! One schema, generated with and without `encoded`, gives the same results on seeded input.

use bytes::Bytes;
use fastrand::Rng;
use rs_hpp::owning::{Encoded, google::protobuf::FieldMask};
use rs_hpp::reflect::DynamicMessage;
use rs_hpp::{Arena, Error, OwningMessage, Shared, binary, field_mask, json, text};
use rs_hpp_runtime_tests::Format::{self, Binary, Json, Text};
use rs_hpp_runtime_tests::encoded_relay::{borrowing::relay as view, owning::relay as lazy};
use rs_hpp_runtime_tests::random::{Content, Sample, mutate_bytes, mutate_tokens, sample};
use rs_hpp_runtime_tests::relay::owning::relay as plain;
use rs_hpp_runtime_tests::{ENCODED_ENVELOPE, ENVELOPE, Options, Path, everywhere};

fn samples(count: u64) -> impl Iterator<Item = Sample> {
    (0..count).map(|seed| sample(ENVELOPE.ty(), Content::Unknown, seed))
}

fn open<M: OwningMessage>(field: &Option<Encoded<M>>) -> Result<Option<M>, Error> {
    field.as_ref().map(Encoded::read).transpose()
}

fn open_parcel(parcel: &Encoded<lazy::Parcel>) -> Result<plain::Parcel, Error> {
    let parcel = parcel.read()?;
    Ok(plain::Parcel {
        tree: open(&parcel.tree)?.map(Box::new),
        game: open(&parcel.game)?,
        cards: parcel.cards.iter().map(Encoded::read).collect::<Result<_, _>>()?,
        secret: open(&parcel.secret)?,
        value: open(&parcel.value)?,
        digest: open(&parcel.digest)?,
        time: open(&parcel.time)?,
        any: open(&parcel.any)?,
        label: parcel.label,
        pin: parcel.pin,
        unknown_fields: parcel.unknown_fields,
    })
}

/// The plain message that opening every field gives.
fn open_all(envelope: &lazy::Envelope) -> Result<plain::Envelope, Error> {
    use {lazy::envelope::Chosen as Lazy, plain::envelope::Chosen as Plain};
    let by_name = envelope.by_name.iter().map(|(name, it)| Ok((name.clone(), open_parcel(it)?)));
    Ok(plain::Envelope {
        id: envelope.id,
        parcel: envelope.parcel.as_ref().map(open_parcel).transpose()?,
        parcels: envelope.parcels.iter().map(open_parcel).collect::<Result<_, _>>()?,
        by_name: by_name.collect::<Result<_, Error>>()?,
        chosen: match &envelope.chosen {
            Some(Lazy::ChosenParcel(parcel)) => Some(Plain::ChosenParcel(open_parcel(parcel)?)),
            Some(Lazy::ChosenCard(card)) => Some(Plain::ChosenCard(card.read()?)),
            Some(Lazy::ChosenText(text)) => Some(Plain::ChosenText(text.clone())),
            None => None,
        },
        next: envelope.next.as_deref().map(open_all).transpose()?.map(Box::new),
        unknown_fields: envelope.unknown_fields.clone(),
    })
}

/// Reads binary in every way that there is, which must all agree.
fn read_every_way(input: &[u8], reused: &mut lazy::Envelope) -> Option<lazy::Envelope> {
    let (arena, shared) = (Arena::new(), Bytes::copy_from_slice(input));
    let first = binary::from_slice::<lazy::Envelope>(input).ok();
    let others = [
        binary::from_buf(shared.clone()),
        binary::read_into(reused, input).map(|()| reused.clone()),
        binary::from_slice_in::<view::Envelope>(input, &arena).map(Into::into),
        binary::from_shared(shared).map(|it: Shared<view::Envelope<'static>>| it.get().into()),
    ];
    for (way, other) in others.into_iter().enumerate() {
        assert_eq!(other.ok(), first, "way {way}: {}", Binary.show(input));
    }
    first
}

#[test]
fn opening_every_field_gives_the_plain_message_or_an_error() {
    let (mut rng, mut reused) = (Rng::with_seed(3), lazy::Envelope::DEFAULT);
    let (mut accepted, mut refused_late) = (0, 0);
    for Sample { canonical, scrambled } in samples(400) {
        let valid = [canonical, scrambled.concat()];
        let damaged: Vec<_> = (0..12).map(|at| mutate_bytes(&valid[at % 2], &mut rng)).collect();
        for input in valid.iter().chain(&damaged) {
            let (shown, envelope) = (Binary.show(input), read_every_way(input, &mut reused));
            let opened = envelope.as_ref().and_then(|envelope| open_all(envelope).ok());
            // As bytes, since a NaN is not equal to itself.
            let bytes = |message: &plain::Envelope| binary::to_vec(message).unwrap();
            match (binary::from_slice(input), opened) {
                (Ok(plain), Some(opened)) => {
                    assert!(bytes(&plain) == bytes(&opened), "{shown}");
                    accepted += 1;
                }
                (Ok(_), None) => panic!("only the plain type reads {shown}"),
                (Err(_), None) => refused_late += usize::from(envelope.is_some()),
                // Nothing opens a member of a oneof or a map's value that a later one has replaced.
                (Err(error), Some(_)) => {
                    let field = error.path().trim_start_matches("next.");
                    assert!(
                        field.starts_with("chosen") || field.starts_with("by_name"),
                        "{error}: {shown}"
                    );
                }
            }
        }
    }
    assert!(
        accepted > 1500 && refused_late > 300,
        "{accepted} accepted, {refused_late} refused late"
    );
}

#[test]
fn merging_field_by_field_equals_one_read() {
    let partial = binary::ReadOptions::new().allow_partial(true);
    for Sample { scrambled, .. } in samples(200) {
        let (arena, mut owned, mut borrowed) =
            (Arena::new(), lazy::Envelope::DEFAULT, view::Envelope::DEFAULT);
        for field in &scrambled {
            partial.merge(&mut owned, field).unwrap();
            partial.merge_in(&mut borrowed, field, &arena).unwrap();
        }
        assert_eq!(owned, binary::from_slice(&scrambled.concat()).unwrap());
        assert_eq!(arena.view(&owned), borrowed);
    }
}

/// Both schemas give the same output, or errors of the same kind at the same path.
#[track_caller]
fn assert_same(options: &Options, from: Format, to: Format, input: &[u8]) -> Option<Vec<u8>> {
    let [owning, _] = [Path::Owning, Path::Borrowing].map(|path| {
        let [plain, encoded] = [&ENVELOPE, &ENCODED_ENVELOPE].map(|subject| {
            let converted = subject.convert(path, options, from, to, input);
            // Of several places that are too deep, text may name an unknown group first.
            converted.map_err(|error| (error.kind(), (to != Text).then(|| error.path().to_owned())))
        });
        assert_eq!(encoded, plain, "{path:?} from {from:?} to {to:?}: {}", from.show(input));
        plain.ok()
    });
    owning
}

#[test]
fn json_text_and_redaction_give_equal_output() {
    let (defaults, mut rng) = (Options::default(), Rng::with_seed(5));
    let json_write = json::WriteOptions::new().pretty(true).default_values(true).redact(true);
    let text_write = text::WriteOptions::new().redact(true);
    let redacting =
        Options { json_write: json_write.hex_fields(&["digest"]), text_write, ..defaults };
    for (seed, sample) in samples(150).enumerate() {
        let (input, shallow) = (sample.scrambled.concat(), everywhere!(max_depth(seed as u32 % 6)));
        for format in [Json, Text] {
            assert_same(&redacting, Binary, format, &input).unwrap();
            assert_same(
                &Options { binary_read: defaults.binary_read, ..shallow },
                Binary,
                format,
                &sample.canonical,
            );
            let written = assert_same(&defaults, Binary, format, &input).unwrap();
            assert_same(&defaults, format, Binary, &written).unwrap();
            assert_same(&shallow, format, Binary, &written);
            assert_same(&defaults, format, Binary, &mutate_tokens(&written, &mut rng));
        }
    }
}

#[test]
fn serde_masks_and_dynamic_messages_give_equal_output() {
    const PATHS: &str = "id parcel parcel.label parcel.tree.left.id parcel.game.trump parcel.cards parcels \
        by_name chosen_parcel.tree.scalars chosen_card.rank next.parcel.time.seconds next.chosen_parcel";
    let (mut rng, mut earlier) = (Rng::with_seed(9), Vec::new());
    let show = |message: &plain::Envelope| {
        binary::WriteOptions::new().allow_partial(true).to_vec(message).unwrap()
    };
    let partial = binary::ReadOptions::new().allow_partial(true);
    let reread = |message: &lazy::Envelope| {
        show(&partial.from_slice(&binary::to_vec(message).unwrap()).unwrap())
    };
    for input in samples(300).map(|sample| sample.scrambled.concat()) {
        let mut plain: [plain::Envelope; 2] =
            [&input, &earlier].map(|it| binary::from_slice(it).unwrap());
        let mut lazy: [lazy::Envelope; 2] =
            [&input, &earlier].map(|it| binary::from_slice(it).unwrap());

        let text = serde_json::to_string(&plain[0]).unwrap();
        assert_eq!(serde_json::to_string(&lazy[0]).unwrap(), text);
        assert_eq!(
            reread(&serde_json::from_str(&text).unwrap()),
            show(&serde_json::from_str(&text).unwrap())
        );
        assert_eq!(
            binary::to_vec(&DynamicMessage::from_message(&lazy[0]).unwrap()).unwrap(),
            show(&plain[0])
        );

        let paths = PATHS.split(' ').filter(|_| rng.u8(..3) == 0).map(String::from).collect();
        let mask = FieldMask { paths, ..FieldMask::DEFAULT };
        let ([plain_target, plain_source], [lazy_target, lazy_source]) = (&mut plain, &mut lazy);
        field_mask::apply(plain_target, plain_source, &mask).unwrap();
        field_mask::apply(lazy_target, lazy_source, &mask).unwrap();
        field_mask::retain(plain_source, &mask).unwrap();
        field_mask::retain(lazy_source, &mask).unwrap();
        assert!(lazy.each_ref().map(reread) == plain.each_ref().map(show), "{mask:?}");
        earlier = input;
    }
}
