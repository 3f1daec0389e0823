//! Each library's contenders for one message type.

pub mod ours;
#[cfg(feature = "peers")]
pub mod peers;
pub mod prost;
#[cfg(not(before = "second_release"))]
pub mod variants;

use crate::Case;
use crate::operation::{JSON_READ, JSON_WRITE, PRETTY_WRITE, SERDE_READ, SERDE_WRITE};
use serde::{Serialize, de::DeserializeOwned};

/// Adds every library to a case. The caller's module `generated` has their code, in which a type is
/// given by its package, its name, buffa's view and upb's module. After `@`, each type is given whole.
#[macro_export]
macro_rules! libraries {
    ($case:expr, $($package:ident)::+, $name:ident, $view:ident, $upb:ident) => {
        $crate::libraries!(@ $case,
            generated::ours::owning::$($package)::+::$name,
            generated::ours::borrowing::$($package)::+::$name<'static>,
            generated::prost::$($package)::+::$name,
            generated::buffa::$($package)::+::$name,
            generated::buffa::$($package)::+::$view<'static>,
            generated::upb::$upb::$name
        )
    };
    (@ $case:expr, $owning:ty, $borrowing:ty, $prost:ty, $buffa:ty, $view:ty, $upb:ty) => {{
        let case = &mut $case;
        $crate::contenders::ours::add::<$owning, $borrowing>(case, generated::ours::schema());
        #[cfg(not(race))]
        $crate::contenders::prost::add::<$prost>(case);
        #[cfg(feature = "peers")]
        {
            $crate::contenders::peers::buffa::<$buffa, $view>(case);
            $crate::contenders::peers::upb::<$upb>(case);
            let name = <$owning as rs_hpp::Message>::FULL_NAME;
            $crate::contenders::peers::prost_reflect(case, generated::DESCRIPTORS, name);
        }
    }};
}

/// A peer's JSON, through each of the serde back ends, whose `names` follow.
fn serde<M: Serialize + DeserializeOwned>(
    case: &mut Case<'_>,
    messages: &'static [M],
    names: [&'static str; 2],
) {
    let again = (names == prost::PBJSON).then_some((SERDE_READ, SERDE_WRITE));
    for (read, write) in [(JSON_READ, JSON_WRITE)].into_iter().chain(again) {
        case.add(read, names[0], case.json, |json| serde_json::from_slice::<M>(json).unwrap());
        case.add_writer(write, names[0], messages, |message, out| {
            serde_json::to_writer(out, message).unwrap();
        });
    }
    #[cfg(feature = "peers")]
    {
        case.add(JSON_READ, names[1], case.json, |json| sonic_rs::from_slice::<M>(json).unwrap());
        case.add_writer(JSON_WRITE, names[1], messages, |message, out| {
            sonic_rs::to_writer(out, message).unwrap();
        });
    }
}

/// A peer's pretty JSON. It is apart, as few cases have it and it takes long to compile.
pub fn pretty<M: Serialize>(case: &mut Case<'_>, messages: &'static [M], names: [&'static str; 2]) {
    case.add_writer(PRETTY_WRITE, names[0], messages, |message, out| {
        serde_json::to_writer_pretty(out, message).unwrap();
    });
    #[cfg(feature = "peers")]
    case.add_writer(PRETTY_WRITE, names[1], messages, |message, out| {
        sonic_rs::to_writer_pretty(out, message).unwrap();
    });
}
