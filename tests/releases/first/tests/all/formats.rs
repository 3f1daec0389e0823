//! Every verb and option of every format.

use std::fmt::Debug;

use rs_hpp::containers::Bytes;
use rs_hpp::reflect::MessageType;
use rs_hpp::{Arena, Error, ErrorKind, binary, json, text};

use crate::{assert_traits, borrowing, owning, schema};

const OWNED: owning::Terse =
    owning::Terse { id: 7, unknown_fields: rs_hpp::owning::UnknownFields::DEFAULT };
const BORROWED: borrowing::Terse = borrowing::Terse { id: 7, ..borrowing::Terse::DEFAULT };
const BINARY: &[u8] = b"\x08\x07";

fn terse() -> MessageType<'static> {
    schema().message("frozen.Terse").unwrap()
}

/// What `write` appends to a buffer that is not empty.
fn appended(write: impl FnOnce(&mut Vec<u8>) -> Result<(), Error>) -> Vec<u8> {
    let mut buffer = vec![0];
    write(&mut buffer).unwrap();
    buffer.split_off(1)
}

fn kind<T: Debug>(result: Result<T, Error>) -> ErrorKind {
    result.unwrap_err().kind()
}

/// The verbs and options that all formats have. `$read` and `$write` are a module or options.
macro_rules! common_verbs {
    ($encoded:expr, [$($read:tt)*], [$($write:tt)*]) => {{
        let (encoded, arena): (&[u8], _) = ($encoded, Arena::new());
        assert_eq!($($read)* from_slice::<owning::Terse>(encoded)?, OWNED);
        assert_eq!($($read)* from_slice_in::<borrowing::Terse>(encoded, &arena)?, BORROWED);
        assert_eq!($($read)* from_reader::<owning::Terse>(encoded)?, OWNED);
        assert_eq!($($write)* to_vec(&OWNED)?, encoded);
        assert_eq!(appended(|out| $($write)* append(&BORROWED, out)), encoded);
        assert_eq!(appended(|out| $($write)* to_writer(out, &OWNED)), encoded);
    }};
}

macro_rules! textual_verbs {
    ($text:expr, [$($read:tt)*], [$($write:tt)*]) => {{
        common_verbs!($text.as_bytes(), [$($read)*], [$($write)*]);
        assert_eq!($($read)* from_str::<owning::Terse>($text)?, OWNED);
        assert_eq!($($read)* from_str_in::<borrowing::Terse>($text, &Arena::new())?, BORROWED);
        assert_eq!($($write)* to_string(&BORROWED)?, $text);
        assert_eq!(appended(|out| $($read)* to_binary(terse(), $text.as_bytes(), out)), BINARY);
        assert_eq!(appended(|out| $($write)* from_binary(terse(), BINARY, out)), $text.as_bytes());
    }};
}

macro_rules! binary_verbs {
    ([$($read:tt)*], [$($write:tt)*]) => {{
        common_verbs!(BINARY, [$($read)*], [$($write)*]);
        let (mut owned, mut borrowed) = (owning::Terse::DEFAULT, borrowing::Terse::DEFAULT);
        let (arena, mut fixed) = (Arena::new(), [0; 3]);
        $($read)* merge(&mut owned, BINARY)?;
        $($read)* merge_in(&mut borrowed, BINARY, &arena)?;
        assert_eq!((owned, borrowed), (OWNED, BORROWED));
        assert_eq!($($read)* from_buf::<owning::Terse>(Bytes::from_static(BINARY))?, OWNED);
        assert_eq!(appended(|out| $($read)* canonicalize(terse(), b"\x08\x01\x08\x07", out)), BINARY);
        assert_eq!(appended(|out| $($write)* to_buf(&OWNED, out)), BINARY);
        assert_eq!(($($write)* to_slice(&OWNED, &mut fixed)?, fixed), (2, [8, 7, 0]));
        assert_eq!($($write)* encoded_len(&OWNED)?, 2);
    }};
}

macro_rules! limits {
    ($($format:ident),*) => {$({
        use $format::{ReadOptions, WriteOptions};
        const READ: ReadOptions = ReadOptions::new().max_depth(9).max_size(99).max_memory(1 << 20);
        const WRITE: WriteOptions = WriteOptions::new().max_depth(9).max_size(99);
        assert_traits!(ReadOptions, WriteOptions => Copy + Debug + Default + Send + Sync);

        let item = owning::Item { parts: vec![owning::Item::DEFAULT], ..Default::default() };
        let input = WRITE.to_vec(&item)?;
        let read = |options: ReadOptions| options.from_slice::<owning::Item>(&input);
        assert_eq!(read(READ.schema(schema()))?, item);
        assert_eq!(kind(read(READ.max_depth(0_u32))), ErrorKind::DepthLimit);
        assert_eq!(kind(read(READ.max_size(1_usize))), ErrorKind::SizeLimit);
        assert_eq!(kind(read(READ.max_memory(1_usize))), ErrorKind::MemoryLimit);
        assert_eq!(kind(WRITE.max_depth(0).to_vec(&item)), ErrorKind::DepthLimit);
        assert_eq!(kind(WRITE.max_size(1).to_vec(&item)), ErrorKind::SizeLimit);

        let partial = WRITE.allow_partial(true).to_vec(&owning::Crate::DEFAULT)?;
        assert_eq!(READ.allow_partial(true).from_slice::<owning::Crate>(&partial)?.id, None);
    })*};
}

#[test]
fn verbs() -> Result<(), Error> {
    binary_verbs!([binary::], [binary::]);
    binary_verbs!([binary::ReadOptions::new().], [binary::WriteOptions::new().]);
    textual_verbs!(r#"{"id":7}"#, [json::], [json::]);
    textual_verbs!(r#"{"id":7}"#, [json::ReadOptions::new().], [json::WriteOptions::new().]);
    textual_verbs!("id: 7\n", [text::], [text::]);
    textual_verbs!("id: 7\n", [text::ReadOptions::new().], [text::WriteOptions::new().]);
    Ok(())
}

#[test]
fn limits() -> Result<(), Error> {
    limits!(binary, json, text);
    Ok(())
}

#[test]
fn json_options() -> Result<(), Error> {
    let read = json::ReadOptions::new().ignore_unknown_fields(true).relaxed(true);
    let item: owning::Item = read.from_str(r#"{"displayName":"a","count":1,"color":1,"x":0,}"#)?;
    let write = json::WriteOptions::new().schema(schema());
    assert_eq!(
        write
            .schema_field_names(true)
            .enums_as_numbers(true)
            .unquoted_int64(true)
            .to_string(&item)?,
        r#"{"display_name":"a","count":1,"color":1}"#,
    );
    let all = write.pretty(true).default_values(true);
    assert_eq!(all.to_string(&owning::Terse::DEFAULT)?, "{\n  \"id\": 0\n}");
    let third = owning::Scalars { a: 1.0 / 3.0, ..Default::default() };
    assert_eq!(write.decimal_places(2_u8).to_string(&third)?, r#"{"a":0.33}"#);
    Ok(())
}

#[test]
fn text_options() -> Result<(), Error> {
    let read = text::ReadOptions::new().ignore_unknown_fields(true);
    assert_eq!(read.from_str::<owning::Terse>("id: 7 x: 0")?, OWNED);
    let tag: owning::Tag = binary::from_slice(b"\x0a\x01t\x10\x01")?;
    let write = text::WriteOptions::new().schema(schema()).single_line(true).unknown_fields(true);
    assert_eq!(write.to_string(&tag)?, r#"text: "t" 2: 1"#);
    Ok(())
}

#[test]
fn streams() -> Result<(), Error> {
    use binary::{DelimitedReader, DelimitedWriter, ReadOptions, WriteOptions};
    let mut writer = DelimitedWriter::new(Vec::new());
    writer.write(&OWNED)?;
    let mut writer = DelimitedWriter::with_options(writer.into_inner(), WriteOptions::new());
    writer.write(&BORROWED)?;
    writer.write_bytes(BINARY)?;
    let stream = writer.into_inner();
    assert_eq!(stream, b"\x02\x08\x07".repeat(3));

    let mut reader = DelimitedReader::new(&stream[..]);
    assert_eq!(reader.read::<owning::Terse>()?, Some(OWNED));
    assert_eq!(reader.read_in::<borrowing::Terse>(&Arena::new())?, Some(BORROWED));
    assert_eq!(reader.read_bytes()?, Some(BINARY));
    assert_eq!(reader.read_bytes()?, None);
    let mut cut = DelimitedReader::with_options(&stream[..2], ReadOptions::new());
    assert_eq!(kind(cut.read_bytes()), ErrorKind::Truncated);
    Ok(())
}

#[test]
fn errors() {
    use std::io;
    assert_traits!(Error => std::error::Error + Send + Sync + 'static);
    assert_traits!(ErrorKind => Copy + Debug + Eq + std::hash::Hash);
    assert_eq!(size_of::<Option<Error>>(), size_of::<usize>());

    let read = json::from_str::<owning::Item>;
    let error = read("{\"parts\":[{\n\"color\":[]}]}").unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::InvalidValue, "parts[0].color"));
    assert_eq!((error.offset(), error.line(), error.column()), (Some(20_usize), Some(2), Some(9)));
    assert_eq!(io::Error::from(error).kind(), io::ErrorKind::InvalidData);

    assert_eq!(kind(read("{]")), ErrorKind::Malformed);
    assert_eq!(kind(read(r#"{"x":1}"#)), ErrorKind::UnknownField);
    assert_eq!(kind(read(r#"{"count":1,"count":1}"#)), ErrorKind::DuplicateField);
    assert_eq!(kind(read(r#"{"extra":{"@type":"a/b"}}"#)), ErrorKind::UnknownType);
    assert_eq!(kind(binary::from_slice::<owning::Tag>(b"\x0a\x01\xff")), ErrorKind::InvalidUtf8);
    assert_eq!(kind(binary::to_slice(&OWNED, &mut [])), ErrorKind::BufferTooSmall);
    assert_eq!(Error::from(io::Error::other("gone")).kind(), ErrorKind::Io);
}

#[test]
fn the_tonic_codec() {
    assert_traits!(
        rs_hpp::tonic::Codec<borrowing::Terse<'static>, owning::Item> =>
        tonic::codec::Codec<Encode = borrowing::Terse<'static>, Decode = owning::Item>
            + Clone + Debug + Default + Send + Sync
    );
}
