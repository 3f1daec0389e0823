//! Services whose names collide with the code that tonic-build writes.

mod pb {
    rs_hpp::include_protos!("services");
}

use pb::owning::tonic::std::{box__server, call_svc_server, service_server, shop__server};

#[test]
fn a_renamed_service_keeps_its_name_on_the_wire() {
    assert_eq!(shop__server::SERVICE_NAME, "tonic.std.Shop");
    assert_eq!(box__server::SERVICE_NAME, "tonic.std.Box");
    assert_eq!(service_server::SERVICE_NAME, "tonic.std.Service");
    assert_eq!(call_svc_server::SERVICE_NAME, "tonic.std.CallSvc");
}

#[test]
fn the_codec_takes_owning_and_shared_messages_either_way() {
    use rs_hpp::tonic::Codec;
    type Owning = pb::owning::tonic::std::ShopClient;
    type Shared = rs_hpp::Shared<pb::borrowing::tonic::std::ShopClient<'static>>;
    fn name<W, R>() -> String
    where
        Codec<W, R>: tonic::codec::Codec<Encode = W, Decode = R>,
    {
        format!("{:?}", Codec::<W, R>::default())
    }
    let names = [
        name::<Owning, Owning>,
        name::<Owning, Shared>,
        name::<Shared, Owning>,
        name::<Shared, Shared>,
    ];
    assert_eq!(names.map(|name| name()), ["Codec"; 4]);
}
