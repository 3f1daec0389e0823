//! `Shared`: a borrowing message with its input and its arena.

use bytes::Bytes;
use rs_hpp::{ErrorKind, Shared, binary, json};
use rs_hpp_runtime_tests::Format::{Binary, Json};
use rs_hpp_runtime_tests::TREE;
use rs_hpp_runtime_tests::pb::borrowing::modern::Tree;
use rs_hpp_runtime_tests::random::{Content, sample};

#[test]
fn it_outlives_its_maker_and_its_clones_on_another_thread() {
    for seed in 0..60 {
        let sample = sample(TREE.ty(), Content::Known, seed);
        let text = TREE.agreed(Binary, Json, &sample.canonical).unwrap();
        let read: [Shared<Tree<'static>>; 2] = [
            binary::from_shared(sample.scrambled.concat().into()).unwrap(),
            json::from_shared(text.into()).unwrap(),
        ];
        for shared in read.map(|first| first.clone()) {
            let written = std::thread::spawn(move || binary::to_vec(shared.get()).unwrap());
            assert_eq!(written.join().unwrap(), sample.canonical);
        }
    }
}

#[test]
fn it_points_into_its_input_and_lets_go_of_it() {
    let input = Bytes::from(b"\x12\x03Ada".to_vec());
    let shared: Shared<Tree<'static>> = binary::from_shared(input.clone()).unwrap();
    assert_eq!((shared.get().label.as_ptr(), input.is_unique()), (input[2..].as_ptr(), false));
    assert_eq!(format!("{shared:?}"), format!("{:?}", shared.get()));
    drop(shared);
    assert!(input.is_unique());
}

#[test]
fn it_keeps_the_limits() {
    let options = binary::ReadOptions::new().max_depth(0);
    let error = options.from_shared::<Tree<'static>>(Bytes::from_static(&[0x1a, 0])).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::DepthLimit);
    let options = json::ReadOptions::new().max_memory(8);
    let error = options.from_shared::<Tree<'static>>(r#"{"left":{}}"#.into()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::MemoryLimit);
}
