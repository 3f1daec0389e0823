//! From descriptors to the contents of files: the part that `build.rs` and the plugin share.

use std::path::PathBuf;

use rs_hpp::__tools::closest;
use rs_hpp::owning::google::protobuf::FileDescriptorSet;

use crate::parse::is_built_in;
use crate::{Config, Error, Root, descriptors, emit, ineffective, model, redact};

/// A file to write, by its path in the output folder.
pub(crate) struct Output {
    pub path: PathBuf,
    pub content: Vec<u8>,
}

/// Whether the files that the inputs import are generated too.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Imports {
    Generate,
    Skip,
}

pub(crate) fn generate(
    config: &Config,
    mut set: FileDescriptorSet,
    inputs: &[String],
    imports: Imports,
    warn: fn(&str),
) -> Result<Vec<Output>, Error> {
    redact::mark(&mut set, &config.redact);
    let whole = config.descriptor_set_out.clone().map(|path| (path, set.clone()));

    // Generated code refers to the runtime's version of each built-in file that is not an input, so
    // drop the set's copy and let the schema supply the runtime's.
    set.file.retain(|file| !is_built_in(file.name()) || inputs.iter().any(|i| i == file.name()));
    let schema = descriptors::link(&set)?;
    drop(set);

    let mut outputs = Vec::new();
    if let Some((path, set)) = whole {
        outputs.push(Output { path, content: descriptors::write(&set, &schema)? });
    }
    let inputs = inputs.iter().map(|name| {
        schema.file(name).ok_or_else(|| {
            let nearest = closest(name, schema.files().map(|file| file.name()));
            let hint =
                nearest.map(|(_, name)| format!("; the nearest is {name}")).unwrap_or_default();
            Error::new(format!("{name} is not in the descriptor set{hint}"))
        })
    });
    let unit = model::build(config, &schema, &inputs.collect::<Result<Vec<_>, _>>()?, imports)?;
    // With `root=omit` this run sees only some of the schemas, so a selector may be meant for another run.
    if config.root != Root::Omit {
        ineffective::warnings(config, &schema).iter().for_each(|warning| warn(warning));
    }
    outputs.extend(emit::unit(config, &unit)?);
    Ok(outputs)
}
