//! Prints seeded messages and masks with what `retain` and `apply` make of them, as JSON Lines, for
//! `.ci/checks/masks.sh`. The first line is the schema.

use fastrand::Rng;
use rs_hpp::owning::google::protobuf::{FieldMask, FileDescriptorSet};
use rs_hpp::reflect::{DynamicMessage, Kind, Value, type_of};
use rs_hpp::{Error, OwningMessage, Writable, binary, field_mask};
use rs_hpp_runtime_tests::pb::{self, owning};
use rs_hpp_runtime_tests::random::{Content, sample};
use serde_json::json;

const CASES: u64 = 2000;

fn main() -> Result<(), Error> {
    let file = pb::schema().files().map(|file| file.descriptor().clone()).collect();
    println!("{}", json!(hex(&FileDescriptorSet { file, ..Default::default() })?));
    (0..CASES).try_for_each(|seed| {
        case::<owning::modern::Tree>(seed)?;
        case::<owning::classic::Game>(seed)?;
        case::<owning::edition::Part>(seed)
    })
}

fn case<M: OwningMessage>(seed: u64) -> Result<(), Error> {
    let (ty, mut rng) = (type_of::<M>(), Rng::with_seed(seed));
    let read = |seed| binary::from_slice_as(ty, &sample(ty, Content::Known, seed).canonical);
    let (target, source) = (read(2 * seed)?, read(2 * seed + 1)?);
    let paths = (0..rng.usize(..6)).map(|at| path([&source, &target][at % 2], &mut rng)).collect();
    let mask = FieldMask { paths, ..Default::default() };

    let (mut applied, mut retained) = (target.clone(), source.clone());
    field_mask::apply(&mut applied, &source, &mask)?;
    field_mask::retain(&mut retained, &mask)?;
    let (mut owning_applied, mut owning_retained) =
        (target.to_message::<M>()?, source.to_message()?);
    field_mask::apply(&mut owning_applied, &owning_retained, &mask)?;
    field_mask::retain(&mut owning_retained, &mask)?;
    let line = json!({
        "seed": seed,
        "type": M::FULL_NAME,
        "paths": mask.paths,
        "target": hex(&target)?,
        "source": hex(&source)?,
        "applied": [hex(&applied)?, hex(&owning_applied)?],
        "retained": [hex(&retained)?, hex(&owning_retained)?],
    });
    println!("{line}");
    Ok(())
}

/// A valid path, which mostly follows fields that `message` has.
fn path(message: &DynamicMessage<'_>, rng: &mut Rng) -> String {
    let set: Vec<_> = message.fields().filter(|field| !field.is_extension()).collect();
    let field =
        rng.choice(set).filter(|_| rng.u8(..4) > 0).or_else(|| rng.choice(message.ty().fields()));
    let field = field.expect("a path goes only into messages that have fields");
    let has_fields =
        matches!(field.kind(), Kind::Message(ty) | Kind::Group(ty) if ty.fields().len() > 0);
    match message.get(field) {
        Ok(Value::Message(child)) if has_fields && rng.u8(..4) > 0 => {
            format!("{}.{}", field.name(), path(&child, rng))
        }
        _ => field.name().into(),
    }
}

fn hex(message: &impl Writable) -> Result<String, Error> {
    let bytes = binary::WriteOptions::new().allow_partial(true).to_vec(message)?;
    Ok(bytes.iter().map(|byte| format!("{byte:02x}")).collect())
}
