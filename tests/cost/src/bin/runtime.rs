//! Input that invites a superlinear cost in the runtime, on every path.

use rs_hpp::reflect::DynamicMessage;
use rs_hpp::{Arena, binary};
use rs_hpp_cost::{measure, run_one};
use rs_hpp_runtime_tests::Format::{self, Binary, Json, Text};
use rs_hpp_runtime_tests::pb::{borrowing, owning::modern::Tree};
use rs_hpp_runtime_tests::wire::{delimited, group, number};
use rs_hpp_runtime_tests::{
    ENCODED_ENVELOPE, GAME, Options, Path, Subject, TREE, encoded_relay, wide,
};
use std::ptr;

const COUNT: usize = 1500;

/// A name, a type, the formats to convert between, and what makes input of about so many elements.
type Shape = (&'static str, &'static Subject, (Format, Format), fn(usize) -> Vec<u8>);

type Convert<'a> = &'a dyn Fn(&[u8]) -> Result<Vec<u8>, rs_hpp::Error>;

const BINARY: (Format, Format) = (Binary, Binary);

static SHAPES: &[Shape] = &[
    ("interleaved lists", &TREE, BINARY, |count| {
        delimited(6, &[number(3, 1), number(4, 2), delimited(13, b"a")].concat().repeat(count))
    }),
    ("interleaved groups", &GAME, BINARY, |count| {
        [group(12, b""), number(1, 1)].concat().repeat(count)
    }),
    ("split sub-message", &TREE, BINARY, |count| {
        delimited(3, &delimited(3, &delimited(16, b"a"))).repeat(count)
    }),
    ("encoded field in many pieces", &ENCODED_ENVELOPE, BINARY, |count| {
        [delimited(2, &delimited(1, b"a")), delimited(2, b"")].concat().repeat(count)
    }),
    ("encoded map value in many pieces", &ENCODED_ENVELOPE, BINARY, |count| {
        delimited(4, &delimited(2, &delimited(1, b"a")).repeat(count))
    }),
    ("encoded pieces inside pieces", &ENCODED_ENVELOPE, (Binary, Json), |count| {
        delimited(8, &delimited(2, &delimited(2, &delimited(16, b"a")).repeat(2))).repeat(count)
    }),
    ("split sub-messages at crowding addresses", &TREE, BINARY, crowding_addresses),
    ("split map", &TREE, BINARY, |count| {
        (0..count).rev().flat_map(|key| delimited(7, &entry(key))).collect()
    }),
    ("split map value", &TREE, BINARY, |count| {
        let piece = |key| delimited(2, &delimited(7, &entry(key)));
        delimited(7, &delimited(1, &(0..count).rev().flat_map(piece).collect::<Vec<_>>()))
    }),
    ("deep map with a piece at each level", &TREE, BINARY, |count| {
        let map = delimited(7, &(1..=count).flat_map(entry).collect::<Vec<_>>());
        let first = (map, delimited(7, &entry(0)));
        let deeper = |(whole, later): (Vec<u8>, Vec<u8>), _| {
            let later = delimited(3, &later);
            ([delimited(3, &whole), later.clone()].concat(), later)
        };
        (0..levels(count) / 2).fold(first, deeper).0
    }),
    ("split maps in many elements", &TREE, BINARY, |count| {
        let element = [delimited(7, &entry(2)), delimited(7, &entry(1))].concat();
        [delimited(4, &element), number(1, 1)].concat().repeat(count / 4)
    }),
    ("unknown fields", &TREE, BINARY, |count| [number(99, 1), number(1, 1)].concat().repeat(count)),
    ("split unknown fields", &TREE, BINARY, |count| delimited(3, &number(99, 1)).repeat(count)),
    ("descending map keys", &TREE, BINARY, |count| {
        delimited(7, &(0..count).rev().flat_map(entry).collect::<Vec<_>>())
    }),
    ("duplicate map keys", &TREE, BINARY, |count| {
        delimited(7, &[entry(2), entry(1)].concat().repeat(count))
    }),
    ("alternating oneof", &TREE, BINARY, |count| {
        [delimited(9, b""), number(12, 1)].concat().repeat(count)
    }),
    ("undeclared numbers in a list", &GAME, BINARY, |count| {
        [number(7, 2), number(7, 9)].concat().repeat(count)
    }),
    ("undeclared numbers in a map", &GAME, BINARY, |count| {
        let entry = |value| delimited(9, &[number(1, 1), number(2, value)].concat());
        [entry(2), entry(9)].concat().repeat(count)
    }),
    ("every level out of order", &TREE, (Binary, Json), |count| {
        let level = |inner: Vec<u8>, _| [delimited(3, &inner), number(1, 1)].concat();
        (0..levels(count)).fold(delimited(16, b"a").repeat(count), level)
    }),
    ("payloads of Any that a later piece mends", &TREE, (Binary, Json), |count| {
        let known = |value: &[u8]| delimited(8, &delimited(6, value));
        let payload = delimited(3, &[known(b""), known(&number(4, 1))].concat());
        let any = [delimited(1, b"a/modern.Tree"), delimited(2, &payload)].concat();
        delimited(4, &delimited(8, &delimited(1, &any))).repeat(count / 8)
    }),
    ("descending map keys", &TREE, (Json, Binary), |count| json_map((0..count).rev())),
    ("duplicate map keys", &TREE, (Json, Binary), |count| json_map((0..count).map(|key| key % 2))),
    ("nested Any, @type last", &TREE, (Json, Binary), |count| {
        let innermost =
            format!(r#"{{"tags":[{}""],"@type":"a/modern.Tree"}}"#, r#""a","#.repeat(count));
        let wrap = |inner, _| format!(r#"{{"value":{inner},"@type":"a/google.protobuf.Any"}}"#);
        format!(r#"{{"known":{{"any":{}}}}}"#, (0..levels(count)).fold(innermost, wrap)).into()
    }),
    ("long field mask", &TREE, (Json, Json), |count| {
        format!(r#"{{"known":{{"mask":"{}a"}}}}"#, "aB,".repeat(count)).into()
    }),
    ("interleaved lists", &TREE, (Text, Binary), |count| {
        format!("lists {{ {} }}", "int32s: 1 blobs: 'a' ".repeat(count)).into()
    }),
    ("split sub-message", &TREE, (Text, Binary), |count| {
        "left { left { tags: 'a' } } ".repeat(count).into()
    }),
    ("comments with no line feed", &TREE, (Text, Binary), |count| {
        "# a\rtags: 'a'\r".repeat(count).into()
    }),
    ("descending map keys", &TREE, (Text, Binary), |count| {
        let entry = |key| format!("maps {{ texts {{ key: '{key:08}' }} }}").into_bytes();
        (0..count).rev().flat_map(entry).collect()
    }),
    ("nested Any", &TREE, (Text, Binary), |count| {
        let innermost = format!("[a/modern.Tree] {{ {} }}", "tags: 'a' ".repeat(count));
        let wrap = |inner, _| format!("[a/google.protobuf.Any] {{ {inner} }}");
        format!("known {{ any {{ {} }} }}", (0..levels(count)).fold(innermost, wrap)).into()
    }),
];

type WideInput = fn(u32) -> Vec<u8>;

/// Input for `Wide` whose schema grows with it. Each comes after one field of every four has been set.
static WIDE_SHAPES: &[(&str, WideInput)] = &[
    ("oneof alternating at the start", |count| {
        [number(2, 1), number(3, 1)].concat().repeat(count as usize)
    }),
    ("oneof alternating at the end", |count| {
        [number(4 * count - 2, 1), number(4 * count - 1, 1)].concat().repeat(count as usize)
    }),
    ("wide oneof alternating between the ends", |count| {
        [number(1, 1), number(4 * count - 3, 1)].concat().repeat(count as usize)
    }),
    ("first field set and zeroed", |count| {
        [number(4, 0), number(4, 1)].concat().repeat(count as usize)
    }),
];

type Work = fn(&DynamicMessage<'_>, &DynamicMessage<'_>);

/// What is done with two equal messages that have many extensions, in opposite orders.
static EXTENSION_WORK: &[(&str, Work)] = &[
    ("Debug", |message, _| assert!(format!("{message:?}").len() > 4)),
    ("==", |message, other| assert!(message == other)),
    ("clear", |message, _| {
        let mut copy = message.clone();
        assert!(message.fields().all(|field| copy.clear(field)));
    }),
    ("get and set", |message, _| {
        let mut copy = DynamicMessage::new(message.ty());
        for field in message.fields() {
            copy.set(field, message.get(field).expect("it is valid")).expect("it has the type");
        }
    }),
];

fn wide_messages() {
    let read_wide = |name: &str, make: &dyn Fn(u32) -> Vec<u8>| {
        run_one(&format!("Wide dynamic: {name}"), COUNT, |count| {
            let (schema, input) = (wide::schema(count), make(count as u32));
            let ty = schema.message("Wide").expect("it is in the schema");
            measure(input.len(), || binary::from_slice_as(ty, &input).expect("it is valid"))
        });
    };
    let every_fourth =
        |first: u32, count: u32| (0..count).flat_map(move |at| number(first + 4 * at, 1));
    for (name, make) in WIDE_SHAPES {
        read_wide(name, &|count| every_fourth(4, count).chain(make(count)).collect());
    }
    read_wide("many oneofs", &|count| every_fourth(2, count).collect());
    for (name, work) in EXTENSION_WORK {
        run_one(&format!("Wide dynamic: extensions, {name}"), COUNT, |count| {
            let schema = wide::schema(count);
            let ty = schema.message("Open").expect("it is in the schema");
            let mut fields: Vec<_> = (1..=count as u32).map(|at| number(at, 1)).collect();
            let forwards = fields.concat();
            fields.reverse();
            let [message, other] = [&forwards, &fields.concat()]
                .map(|input| binary::from_slice_as(ty, input).expect("it is valid"));
            measure(forwards.len(), || work(&message, &other))
        });
    }
}

/// prost hands the fields of the tree over one at a time.
#[derive(prost::Message)]
struct ProstHolder {
    #[prost(message, optional, tag = "1")]
    tree: Option<Tree>,
}

/// Depth grows with size too, up to nearly the limit.
fn levels(count: usize) -> usize {
    22 * count / COUNT
}

fn entry(key: usize) -> Vec<u8> {
    delimited(2, &delimited(1, format!("{key:08}").as_bytes()))
}

fn json_map(keys: impl Iterator<Item = usize>) -> Vec<u8> {
    let members: Vec<String> = keys.map(|key| format!(r#""{key:08}":"""#)).collect();
    format!(r#"{{"maps":{{"texts":{{{}}}}}}}"#, members.join(",")).into()
}

/// Sub-messages in two pieces. Lists pad the arena between them, so that hashing by the golden ratio would
/// send the addresses at which they are reopened to a few neighbouring places.
fn crowding_addresses(count: usize) -> Vec<u8> {
    let element = |words: usize| {
        let list = delimited(6, &delimited(6, &vec![1; words]));
        delimited(4, &[delimited(5, &number(3, 1)).repeat(2), list].concat())
    };
    let (arena, probe) = (Arena::new(), element(1).repeat(3));
    let tree: borrowing::modern::Tree<'_> =
        binary::from_slice_in(&probe, &arena).expect("it is valid");
    let address = |at: usize| tree.branches[at].scalars.map_or(0, |it| ptr::from_ref(it).addr());
    let unpadded = address(2).wrapping_sub(address(1)).wrapping_sub(8);

    let place = |offset: usize| (offset as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32 & 0x3fff;
    let mut offset = 0usize;
    let next = |_| {
        let after = |words: usize| offset.wrapping_add(unpadded).wrapping_add(8 * words);
        let words = (1..).find(|words| place(after(*words)) < 256).unwrap_or(1);
        offset = after(words);
        element(words)
    };
    (0..count).flat_map(next).collect()
}

fn main() {
    for &(name, subject, (from, to), make) in SHAPES {
        let convert = |way: &str, convert: Convert<'_>| {
            run_one(&format!("{from:?}, {way}: {name}"), COUNT, |count| {
                let input = make(count);
                // Schemas are built on first use.
                convert(&make(1)).expect("the input is valid");
                measure(input.len(), || convert(&input).expect("the input is valid"))
            });
        };
        let options = Options::default();
        for path in Path::ALL {
            convert(&format!("{path:?}"), &|input| {
                subject.convert(path, &options, from, to, input)
            });
        }
        if subject.name == TREE.name && from != Text {
            convert("read_into", &|input| options.reused::<Tree>(from, to, input));
        }
    }
    wide_messages();
    run_one("Binary, inside a prost message: long lists", COUNT, |count| {
        let fields =
            [delimited(4, b""), delimited(16, b"a"), delimited(6, &number(3, 1)), number(99, 1)];
        let input = delimited(1, &fields.concat().repeat(count));
        measure(input.len(), || {
            <ProstHolder as prost::Message>::decode(&input[..]).expect("it is valid")
        })
    });
    run_one("Binary, Owning: many merges into an encoded field", COUNT, |count| {
        let mut envelope = encoded_relay::owning::relay::Envelope::DEFAULT;
        let piece = delimited(2, &delimited(1, &[b'a'; 100]));
        let merge =
            || (0..count).for_each(|_| binary::merge(&mut envelope, &piece).expect("it is valid"));
        measure(count * piece.len(), merge)
    });
    run_one("Binary, Owning: many small merges", COUNT, |count| {
        let (mut tree, piece) =
            (Tree::DEFAULT, [delimited(4, b""), delimited(7, &entry(1))].concat());
        let merge =
            || (0..count).for_each(|_| binary::merge(&mut tree, &piece).expect("it is valid"));
        measure(count * piece.len(), merge)
    });
}
