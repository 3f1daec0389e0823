//! Custom options that share a number.
//!
//! protoc lets two files give one number to different options. protox stores options by number,
//! and would take one for the other. So the later one has an unused number, its *stand-in*, while
//! protox works.

use std::collections::{HashMap, HashSet};

use protox::prost_reflect::prost_types::FileDescriptorProto;
use rs_hpp::__tools;
use rs_hpp::binary;
use rs_hpp::owning::google::protobuf::{DescriptorProto, FieldDescriptorProto};

use super::walk::{Part, walk};
use crate::{Error, descriptors};

const MAX_FIELD_NUMBER: i32 = (1 << 29) - 1;

/// The real number of each stand-in.
pub(super) struct StandIns(HashMap<i32, i32>);

impl StandIns {
    pub fn assign(files: &mut [FileDescriptorProto]) -> Self {
        let mut used = HashSet::new();
        for file in files.iter_mut() {
            walk(file, &mut |_, part| {
                if let Part::Extension(field) = part {
                    used.insert(field.number());
                }
            });
        }
        let mut unused = (1..=MAX_FIELD_NUMBER).rev().filter(|number| !used.contains(number));
        let (mut taken, mut real) = (HashSet::new(), HashMap::new());
        for file in files {
            walk(file, &mut |_, part| {
                if let Part::Extension(field) = part
                    && let Some(kind) = options_message(field.extendee())
                    && !taken.insert((kind.to_owned(), field.number()))
                    && let Some(stand_in) = unused.next()
                {
                    real.insert(stand_in, field.number());
                    field.number = Some(stand_in);
                }
            });
        }
        Self(real)
    }

    /// Puts the real numbers into an encoded descriptor set.
    pub fn undo(&self, encoded: Vec<u8>) -> Result<Vec<u8>, Error> {
        if self.0.is_empty() {
            return Ok(encoded);
        }
        let mut clash = None;
        let root = "google.protobuf.FileDescriptorSet";
        let encoded = __tools::rewrite(root, rs_hpp::schema(), &encoded, &mut |_, fields| {
            let mut setters = HashMap::new();
            for field in fields {
                let given = field.number.cast_signed();
                field.number = self.real(given).cast_unsigned();
                if *setters.entry(field.number).or_insert(given) != given {
                    clash = Some(field.number);
                }
            }
        });
        if let Some(number) = clash {
            return Err(Error::new(format!("one item sets two options that have number {number}")));
        }
        let mut set = descriptors::read(&encoded)?;
        for file in &mut set.file {
            self.undo_in(&mut file.extension, &mut file.message_type);
            let locations = file.source_code_info.iter_mut().flat_map(|info| &mut info.location);
            locations.flat_map(|at| &mut at.path).for_each(|step| *step = self.real(*step));
        }
        binary::to_vec(&set).map_err(Error::descriptors)
    }

    fn undo_in(&self, extensions: &mut [FieldDescriptorProto], messages: &mut [DescriptorProto]) {
        extensions.iter_mut().for_each(|field| field.number = Some(self.real(field.number())));
        for message in messages {
            self.undo_in(&mut message.extension, &mut message.nested_type);
        }
    }

    fn real(&self, number: i32) -> i32 {
        self.0.get(&number).copied().unwrap_or(number)
    }
}

/// `FieldOptions` for `google.protobuf.FieldOptions`, and so on. Inside the package `google`, a
/// file may leave out that part.
fn options_message(extendee: &str) -> Option<&str> {
    let name = extendee.trim_start_matches('.');
    let name = name.strip_prefix("google.").unwrap_or(name).strip_prefix("protobuf.")?;
    name.ends_with("Options").then_some(name)
}
