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
