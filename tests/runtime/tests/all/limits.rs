//! The limits on depth, size and memory, in every format and on every path.

use crate::counting::measure;
use crate::{refusals, refused};
use rs_hpp::ErrorKind::{DepthLimit, InvalidValue, MemoryLimit, SizeLimit, Truncated};
use rs_hpp::{Arena, binary, json, text};
use rs_hpp_runtime_tests::Format::{self, Binary, Json, Text};
use rs_hpp_runtime_tests::pb::{borrowing, owning};
use rs_hpp_runtime_tests::{GAME, Options, PART, Path, TREE, check_deepest, everywhere, hex, wire};

#[test]
fn every_kind_of_nesting_fits_a_small_stack_up_to_the_limit() {
    for opening in ["left {", "branches {", "chosen_tree {", "maps { trees { value {"] {
        check_deepest(&TREE, opening);
    }
    check_deepest(&TREE, "known { any { [a/modern.Tree] {");
    check_deepest(&GAME, "Table { game {");
    check_deepest(&PART, "parts {");
}

#[test]
fn values_and_extensions_count_as_binary_nests_them() {
    // `known` and `value` are two levels, and each list and its element two more.
    let lists = |depth: usize| {
        format!(r#"{{"known":{{"value":{}1{}}}}}"#, "[".repeat(depth), "]".repeat(depth))
    };
    let sides =
        |depth: usize| r#"{"[classic.side]":{"game":"#.repeat(depth) + "{}" + &"}}".repeat(depth);
    for (subject, deepest, too_deep) in
        [(&TREE, lists(49), lists(50)), (&GAME, sides(50), sides(51))]
    {
        let check = move || {
            for format in Format::ALL {
                let written = subject.agreed(Json, format, deepest.as_bytes()).unwrap();
                assert_eq!(subject.agreed(format, Json, &written).unwrap(), deepest.as_bytes());
                let raised = everywhere!(max_depth(102));
                let written =
                    subject.agreed_with(&raised, Json, format, too_deep.as_bytes()).unwrap();
                refusals(subject, &Options::default(), (format, Json), &written, DepthLimit);
            }
        };
        std::thread::Builder::new().stack_size(2 << 20).spawn(check).unwrap().join().unwrap();
    }
}

#[test]
fn endless_nesting_is_refused_even_where_it_is_skipped() {
    let mut options = Options::default();
    options.json_read = options.json_read.ignore_unknown_fields(true);
    options.text_read = options.text_read.ignore_unknown_fields(true);
    let cases: [(_, &[u8], &[u8]); 9] = [
        (Binary, b"", b"\x7b"),
        (Json, b"", br#"{"left":"#),
        (Json, br#"{"unknown":"#, b"["),
        (Json, br#"{"known":{"value":"#, br#"{"a":"#),
        (Json, br#"{"known":{"any":{"first":"#, b"["),
        (Json, br#"{"known":{"any":"#, br#"{"@type":"a/google.protobuf.Any","value":"#),
        (Text, b"", b"left<"),
        (Text, b"", b"unknown:[{"),
        (Text, b"known{any{", b"[a/google.protobuf.Any]{"),
    ];
    for (format, start, level) in cases {
        refusals(
            &TREE,
            &options,
            (format, Binary),
            &[start, &level.repeat(20_000)].concat(),
            DepthLimit,
        );
    }
}

#[test]
fn an_any_is_not_expanded_past_the_limit() {
    let url = wire::delimited(1, b"a/google.protobuf.Any");
    let any =
        (0..500).fold(Vec::new(), |inner, _| [&url[..], &wire::delimited(2, &inner)].concat());
    let input = wire::delimited(8, &wire::delimited(1, &any));
    for to in [Json, Text] {
        refusals(&TREE, &Options::default(), (Binary, to), &input, DepthLimit);
    }
}

#[test]
fn a_length_or_an_exponent_reserves_nothing() {
    TREE.ty();
    let usage = measure(|| {
        for input in
            ["12 ffffffff07 61", "1a ffffffff07", "52 ffffffffffffffff7f", "32 7f 0a f8ffffff07"]
        {
            refused(&TREE, Binary, hex(input), Truncated);
        }
        refused(&TREE, Json, r#"{"id":1e99999999999999999999}"#, InvalidValue);
        refused(&TREE, Json, r#"{"scalars":{"aDouble":1e2000000000}}"#, InvalidValue);
        refused(&TREE, Text, "id: 1e2000000000", InvalidValue);
    });
    assert!(usage.peak < 100_000, "{usage:?}");
}

#[test]
fn the_size_limit_holds_for_input_and_output() {
    let tree = owning::modern::Tree { label: "a".repeat(3000), ..Default::default() };
    let arena = Arena::new();
    for format in Format::ALL {
        let input = Options::default().write(format, &tree).unwrap();
        let (enough, short) =
            (everywhere!(max_size(input.len())), everywhere!(max_size(input.len() - 1)));
        assert!(TREE.agreed_with(&enough, format, format, &input).unwrap() == input);
        let writes = [short.write(format, &tree), short.write(format, &arena.view(&tree))];
        let reads = refusals(&TREE, &short, (format, Binary), &input, SizeLimit);
        for error in reads.into_iter().chain(writes.map(Result::unwrap_err)) {
            assert!(error.to_string().contains("`max_size` raises it"), "{error}");
        }
        if format != Binary {
            refusals(&TREE, &short, (Binary, format), &binary::to_vec(&tree).unwrap(), SizeLimit);
        }
    }
}

#[test]
fn an_endless_reader_stops_at_the_size_limit() {
    let (options, endless) = (everywhere!(max_size(1000)), || std::io::repeat(b' '));
    let results: [Result<owning::modern::Tree, _>; 3] = [
        options.binary_read.from_reader(endless()),
        options.json_read.from_reader(endless()),
        options.text_read.from_reader(endless()),
    ];
    assert_eq!(results.map(|result| result.unwrap_err().kind()), [SizeLimit; 3]);
}

#[test]
fn a_message_that_shares_its_parts_stops_at_the_size_limit() {
    let (arena, mut tree) = (Arena::new(), borrowing::modern::Tree::DEFAULT);
    for _ in 0..60 {
        tree = borrowing::modern::Tree { branches: arena.alloc_slice(&[tree; 2]), ..tree };
    }
    for format in Format::ALL {
        assert_eq!(
            everywhere!(max_size(10_000)).write(format, &tree).unwrap_err().kind(),
            SizeLimit
        );
    }
}

/// A tree with this many empty branches, each hundreds of bytes in memory.
fn empty_branches(count: usize) -> [(Format, Vec<u8>); 3] {
    let list = "{},".repeat(count) + "{}]";
    [
        (Binary, [0x22, 0].repeat(count)),
        (Json, format!(r#"{{"branches":[{list}}}"#).into()),
        (Text, format!("branches[{list}").into()),
    ]
}

#[test]
fn a_million_empty_elements_stop_at_the_default_memory_limit() {
    for (format, input) in empty_branches(1_000_000) {
        let limit = (32 << 20) + if format == Json { 256 } else { 64 } * input.len();
        // With 32-bit pointers the elements are small enough for JSON's higher limit.
        if cfg!(target_pointer_width = "32") && format == Json {
            assert!(1_000_000 * size_of::<owning::modern::Tree>() < limit);
            continue;
        }
        let usage = measure(|| {
            let error = TREE
                .convert(Path::Owning, &Options::default(), format, Binary, &input)
                .map(drop)
                .unwrap_err();
            let words = format!("memory limit of {limit} bytes; `max_memory` raises it");
            assert!(error.to_string().contains(&words), "{error}");
        });
        assert!(usage.peak < limit + limit / 4, "{format:?}: {usage:?}");
    }
}

#[test]
fn the_memory_limit_holds_on_every_path() {
    const LIMIT: usize = 200_000;
    let options = Options {
        binary_read: binary::ReadOptions::new().max_memory(LIMIT),
        json_read: json::ReadOptions::new().max_memory(LIMIT),
        text_read: text::ReadOptions::new().max_memory(LIMIT),
        ..Options::default()
    };
    TREE.ty();
    for (format, input) in empty_branches(20_000) {
        for path in Path::ALL {
            let usage = measure(|| match TREE.convert(path, &options, format, Binary, &input) {
                // JSON in order goes straight to the output.
                Ok(_) => assert_eq!((path, format), (Path::Schema, Json)),
                Err(error) => assert_eq!(error.kind(), MemoryLimit),
            });
            assert!(usage.peak < 3 * LIMIT, "{format:?} {path:?}: {usage:?}");
        }
    }
}

#[test]
fn calls_without_options_give_advice_that_works() {
    use owning::classic::{Game, SIDE};

    let (read, write) =
        (binary::ReadOptions::new().max_depth(200), binary::WriteOptions::new().max_depth(200));
    let advises = |error: rs_hpp::Error, options: &str| {
        let said = error.to_string();
        assert_eq!(error.kind(), DepthLimit);
        assert!(said.contains(options) && !said.contains("max_depth"), "{said}");
    };
    let rematches = r#"{"rematch":"#.repeat(110) + "{}" + &"}".repeat(110);
    let from_json = |text: &str| json::ReadOptions::new().max_depth(200).from_str::<Game>(text);

    let deep = from_json(&rematches).unwrap();
    advises(rs_hpp::any::pack(&deep).unwrap_err(), "binary::WriteOptions");
    let mut any = rs_hpp::any::pack(&Game::default()).unwrap();
    any.value = write.to_vec(&deep).unwrap();
    advises(rs_hpp::any::unpack::<Game>(&any).unwrap_err(), "binary::ReadOptions");
    assert_eq!(read.from_slice::<Game>(&any.value).unwrap(), deep);

    let arena = Arena::new();
    advises(rs_hpp::owning::Encoded::<Game>::new(&deep).unwrap_err(), "binary::WriteOptions");
    let field = rs_hpp::owning::Encoded::<Game>::from_bytes(any.value.clone().into());
    advises(field.read().unwrap_err(), "binary::ReadOptions");
    assert_eq!(read.from_slice::<Game>(field.as_bytes()).unwrap(), deep);
    type Lent<'a> = rs_hpp::borrowing::Encoded<'a, borrowing::classic::Game<'a>>;
    advises(Lent::new_in(&deep, &arena).unwrap_err(), "binary::WriteOptions");
    advises(Lent::from_bytes(&any.value).read_in(&arena).unwrap_err(), "binary::ReadOptions");

    let extended = from_json(&format!(r#"{{"[classic.side]":{{"game":{rematches}}}}}"#)).unwrap();
    advises(SIDE.get(&extended).unwrap_err(), "binary::ReadOptions::from_slice_as");
    let ty = rs_hpp::reflect::type_of::<Game>();
    let dynamic = read.from_slice_as(ty, &write.to_vec(&extended).unwrap()).unwrap();
    let side = ty.schema().extension("classic.side").unwrap();
    assert!(matches!(dynamic.get(side), Ok(rs_hpp::reflect::Value::Message(_))));
}
