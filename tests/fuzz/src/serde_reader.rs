//! Reading through serde gives what the JSON reader does.

use crate::flag;
use crate::messages::SUBJECTS;
use rs_hpp::{Message, OwningMessage, json};
use rs_hpp_runtime_tests::Format::{Binary, Json};
use rs_hpp_runtime_tests::Options;
use rs_hpp_runtime_tests::pb::owning::{classic::Game, edition::Part, modern::Tree};

/// JSON or YAML.
pub fn serde_reader(input: &[u8]) {
    let [choice, data @ ..] = input else { return };
    let json_read = json::ReadOptions::new().ignore_unknown_fields(flag(*choice, 2));
    // The limit bounds what YAML's aliases expand to.
    let options = Options { json_read: json_read.max_memory(1 << 20), ..Options::default() };
    match SUBJECTS[usize::from(choice & 3)].name {
        Game::FULL_NAME => check::<Game>(&options, data, flag(*choice, 3)),
        Part::FULL_NAME => check::<Part>(&options, data, flag(*choice, 3)),
        _ => check::<Tree>(&options, data, flag(*choice, 3)),
    }
}

fn check<M: OwningMessage>(options: &Options, data: &[u8], is_yaml: bool) {
    if is_yaml {
        // YAML's scalars are read by the field's type, so there is no reader to compare with.
        let yaml = yaml_serde::Deserializer::from_slice(data);
        if let Ok(message) = options.json_read.deserialize::<M, _>(yaml) {
            let written = options.write(Json, &message).expect("what was read can be written");
            assert_eq!(
                options.owning::<M>(Json, Binary, &written).ok(),
                options.write(Binary, &message).ok()
            );
        }
    } else if let Ok(value) = serde_json::from_slice::<serde_json::Value>(data) {
        // serde_json rounds long numbers, so both readers get the text that it writes.
        let text = serde_json::to_vec(&value).unwrap();
        assert_eq!(
            options.through_serde::<M>(Json, Binary, &text).ok(),
            options.owning::<M>(Json, Binary, &text).ok()
        );
    }
}
