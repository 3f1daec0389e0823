//! The field codecs of an encoded field for JSON, in which it is the message inside.

use super::{Allowance, EncodedStorage, EncodedView};
use crate::Arena;
use crate::ground::error::Step;
use crate::ground::policy::Policy;
use crate::json_form::write::fail;
use crate::storage::{Always, Empty, Slot};
use crate::typed::binary::write;
use crate::typed::json::read::Parse;
use crate::typed::json::write::Print;
use crate::typed::json::{JsonOut, JsonReader};
use crate::typed::table::Fill;
use crate::wire::kind::{self, Nested};
use rs_hpp_json_core::raw::Cursor;

impl<'a, M: Fill<'a> + Empty, T: EncodedStorage<'a>, const REPLACES: bool> Parse<'a, T>
    for kind::Encoded<M, REPLACES>
{
    const TAKES_NULL: bool = <Nested<M, false> as Parse<'a, M>>::TAKES_NULL;
    const IS_BYTES: bool = <Nested<M, false> as Parse<'a, M>>::IS_BYTES;

    #[inline(never)]
    fn parse<S: Slot<Value = T>>(
        slot: &mut S,
        cursor: &mut Cursor<'a>,
        reader: &mut JsonReader<'a, '_>,
    ) -> Step {
        let (start, mut contents) = (*cursor, M::__EMPTY);
        Nested::<M, false>::parse(&mut Always(&mut contents), cursor, reader)?;
        // Reading has checked the depth and the required fields.
        let policy = Policy { depth: u32::MAX, allow_partial: true, ..reader.policy };
        let bytes = write::to_vec(&contents, &policy).map_err(|error| reader.fail(start, error))?;
        T::from_vec(bytes, &mut reader.store).map(|field| slot.set(field))
    }
}

impl<M, V: EncodedView> Print<V> for kind::Encoded<M, false> {
    #[inline(never)]
    fn print<const NO_OPTIONS: bool>(value: &V, out: &mut JsonOut<'_, '_>) -> Step {
        let (arena, policy) = (Arena::new(), out.state().settings.policy);
        // Printing goes on counting from the parent's depth, and gives the error that an ordinary message
        // field would. So this limit only guards the stack.
        let allowance = Allowance { policy, levels: policy.depth.max(Policy::DEFAULT.depth) };
        let (contents, left) =
            allowance.decode(value, &arena, false).map_err(|error| fail(out, error))?;
        out.state_mut().settings.policy = left.policy;
        <Nested<V::Contents<'_>, false> as Print<V::Contents<'_>>>::print::<NO_OPTIONS>(
            &contents, out,
        )?;
        out.state_mut().settings.policy = policy;
        Ok(())
    }
}
