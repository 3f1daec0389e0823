//! What a router does: it reads the head of each part of a message, changes one field there, and writes the
//! message on. rs-hpp does it with `Encoded`, buffa with its lazy views, and prost by decoding everything.

#[cfg(not(race))]
use super::generated;
use super::generated::forwarding::borrowing;
use rs_hpp::{Arena, binary};
use rs_hpp_benches::operation::FORWARD;
use rs_hpp_benches::{Case, OURS};
use std::hint::black_box;

#[cfg(feature = "peers")]
use buffa::LazyMessageView;
#[cfg(not(race))]
use prost::Message;

const ROUTE: &str = "eu-west";

/// Adds each library's router, if the case has one.
pub fn add(case: &mut Case<'_>) {
    match case.name {
        "spans" => spans(case),
        #[cfg(real_traffic)]
        "tiles" => tiles(case),
        #[cfg(real_traffic)]
        "files" => files(case),
        _ => {}
    }
}

fn add_ours(case: &mut Case<'_>, forward: impl Fn(&[u8], &Arena, &mut Vec<u8>) + 'static) {
    let mut arena = Arena::new();
    case.add_writer(FORWARD, OURS, case.binary, move |bytes, out| {
        arena.reset();
        forward(bytes, &arena, out);
    });
}

/// A lazy list cannot be changed, so buffa's router writes the changed elements one by one.
#[cfg(feature = "peers")]
macro_rules! write_element {
    ($number:literal, $view:ident, $out:ident) => {{
        $out.push($number << 3 | 2);
        buffa::encoding::encode_varint($view.encoded_len().into(), $out);
        $view.encode($out);
    }};
}

/// The head is the keys of a resource's attributes.
fn spans(case: &mut Case<'_>) {
    add_ours(case, |bytes, arena, out| {
        use borrowing::traffic::{ResourceSpans, SpanBatch};
        let batch: SpanBatch<'_> = binary::from_slice_in(bytes, arena).unwrap();
        let resources = arena.alloc_iter(batch.resources.iter().map(|resource| {
            resource.attributes.iter().for_each(|attribute| _ = black_box(attribute.key));
            ResourceSpans { route: ROUTE, ..*resource }
        }));
        binary::append(&SpanBatch { resources, ..batch }, out).unwrap();
    });
    #[cfg(not(race))]
    case.add_writer(FORWARD, "prost", case.binary, |bytes, out| {
        let mut batch = generated::prost::traffic::SpanBatch::decode(*bytes).unwrap();
        for resource in &mut batch.resources {
            resource.attributes.iter().for_each(|attribute| _ = black_box(&attribute.key));
            resource.route = ROUTE.into();
        }
        batch.encode(out).unwrap();
    });
    #[cfg(feature = "peers")]
    case.add_writer(FORWARD, "buffa lazy view", case.binary, |bytes, out| {
        let batch = generated::buffa_lazy::traffic::SpanBatchLazyView::decode_lazy(bytes).unwrap();
        for mut resource in batch.resources.iter().map(Result::unwrap) {
            resource.attributes.iter().for_each(|attribute| _ = black_box(attribute.unwrap().key));
            resource.route = ROUTE;
            write_element!(1, resource, out);
        }
    });
}

/// The head is a layer's name and keys.
#[cfg(real_traffic)]
fn tiles(case: &mut Case<'_>) {
    add_ours(case, |bytes, arena, out| {
        use borrowing::vector_tile::{Tile, tile::Layer};
        let tile: Tile<'_> = binary::from_slice_in(bytes, arena).unwrap();
        let layers =
            arena.alloc_iter(tile.layers.iter().map(|layer| Layer { extent: Some(512), ..*layer }));
        binary::append(&Tile { layers, ..tile }, out).unwrap();
    });
    #[cfg(not(race))]
    case.add_writer(FORWARD, "prost", case.binary, |bytes, out| {
        let mut tile = generated::prost::vector_tile::Tile::decode(*bytes).unwrap();
        tile.layers.iter_mut().for_each(|layer| layer.extent = Some(512));
        tile.encode(out).unwrap();
    });
    #[cfg(feature = "peers")]
    case.add_writer(FORWARD, "buffa lazy view", case.binary, |bytes, out| {
        let tile = generated::buffa_lazy::vector_tile::TileLazyView::decode_lazy(bytes).unwrap();
        for mut layer in tile.layers.iter().map(Result::unwrap) {
            layer.extent = Some(512);
            write_element!(3, layer, out);
        }
    });
}

/// The head is a file's name, package and imports.
#[cfg(real_traffic)]
fn files(case: &mut Case<'_>) {
    add_ours(case, |bytes, arena, out| {
        use borrowing::google::protobuf::FileDescriptorProto;
        let mut file: FileDescriptorProto<'_> = binary::from_slice_in(bytes, arena).unwrap();
        file.package = Some(ROUTE);
        binary::append(&file, out).unwrap();
    });
    #[cfg(not(race))]
    case.add_writer(FORWARD, "prost", case.binary, |bytes, out| {
        let mut file = pbjson_types::FileDescriptorProto::decode(*bytes).unwrap();
        file.package = Some(ROUTE.into());
        file.encode(out).unwrap();
    });
    #[cfg(feature = "peers")]
    case.add_writer(FORWARD, "buffa lazy view", case.binary, |bytes, out| {
        use generated::buffa_lazy_descriptor::google::protobuf::FileDescriptorProtoLazyView;
        let mut file = FileDescriptorProtoLazyView::decode_lazy(bytes).unwrap();
        file.package = Some(ROUTE);
        file.encode(out);
    });
}
