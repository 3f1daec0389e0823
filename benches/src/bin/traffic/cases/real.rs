//! The real cases, from the folder that `scripts/traffic.sh` fills.

use super::generated::{self, ours::borrowing, ours::owning};
use super::{COUNTED, new_case};
use rs_hpp::borrowing::google::protobuf::FileDescriptorProto as BorrowingFile;
use rs_hpp::owning::google::protobuf::{FileDescriptorProto, FileDescriptorSet};
use rs_hpp_benches::{Contender, libraries, seeded::enough};
use std::fs;
use std::path::Path;

pub fn add(all: &mut Vec<Contender>) {
    let mut tiles = new_case::<owning::vector_tile::Tile>(all, (COUNTED, "tiles"), folder("tiles"));
    libraries!(tiles, vector_tile, Tile, TileView, vector_tile);
    add_variants!(tiles, vector_tile::Tile);
    #[cfg(not(before = "encoded"))]
    super::forwarding::add(&mut tiles);

    let mut models =
        new_case::<owning::onnx::ModelProto>(all, (COUNTED, "models"), folder("models"));
    libraries!(models, onnx, ModelProto, ModelProtoView, onnx);
    add_variants!(models, onnx::ModelProto);

    let set: FileDescriptorSet =
        rs_hpp::binary::from_slice(&read(&root().join("files.binpb"))).unwrap();
    let files =
        shuffled(set.file.iter().map(|file| rs_hpp::binary::to_vec(file).unwrap()).collect());
    let mut files = new_case::<FileDescriptorProto>(all, (COUNTED, "files"), files);
    libraries!(@ files,
        FileDescriptorProto,
        BorrowingFile<'static>,
        pbjson_types::FileDescriptorProto,
        buffa_descriptor::generated::descriptor::FileDescriptorProto,
        buffa_descriptor::generated::descriptor::FileDescriptorProtoView<'static>,
        generated::upb::descriptor::FileDescriptorProto
    );
    {
        use rs_hpp::{borrowing, owning};
        add_variants!(files, google::protobuf::FileDescriptorProto);
    }
    #[cfg(not(before = "encoded"))]
    super::forwarding::add(&mut files);
}

fn root() -> &'static Path {
    Path::new(env!("RS_HPP_TRAFFIC"))
}

fn read(path: &Path) -> Vec<u8> {
    fs::read(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn folder(name: &str) -> Vec<Vec<u8>> {
    let mut paths: Vec<_> =
        fs::read_dir(root().join(name)).unwrap().map(|it| it.unwrap().path()).collect();
    paths.sort();
    shuffled(paths.iter().map(|path| read(path)).collect())
}

/// Neighbours by name are alike, which a service cannot count on.
fn shuffled(mut messages: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
    fastrand::Rng::with_seed(0x5eed).shuffle(&mut messages);
    enough(messages.into_iter())
}
