//! The commands and flags of every release, which scripts rely on. Add to them, but remove none.

use crate::run::Folder;

const TYPE: &str = "-t --type -p --proto -I --include --descriptor-set";
const OUTPUT: &str = "-o --output";
const CONVERT: &str = "--from --to --delimited --ignore-unknown-fields --relaxed --allow-partial \
    --pretty --default-values --schema-field-names --enums-as-numbers --unquoted-int64 \
    --decimal-places --single-line --unknown-fields --max-depth --max-size --max-memory \
    --loose-enums --otlp --hex-fields --keep-unknown-any --fields --redact --framing --each";
const READ_JSON: &str = "--lines --first --relaxed --duplicate-keys --max-depth --max-token-len";
const WRITE_JSON: &str = "--pretty -c --compact --single-line --indent --tab --sort-keys \
    --ascii-only --decimal-places --significant-digits --encoding --byte-order-mark";

#[test]
fn every_released_flag_is_still_there() {
    let commands: [(&str, &[&str]); 8] = [
        ("convert", &[TYPE, OUTPUT, CONVERT]),
        ("inspect", &[OUTPUT, "--delimited --framing --full"]),
        ("generate", &["-o --out-dir -I --include --descriptor-set --mode --opt"]),
        ("json-schema", &[TYPE, OUTPUT]),
        ("json fmt", &[READ_JSON, WRITE_JSON, OUTPUT]),
        ("json get", &[READ_JSON, WRITE_JSON, OUTPUT, "-r --raw"]),
        ("json validate", &[READ_JSON, "-s --schema --draft --check-formats"]),
        ("completions", &[]),
    ];
    for (command, flags) in commands {
        let help = Folder::new().run(&format!("{command} -h"), "").text();
        let options = help.lines().map(str::trim).filter(|line| line.starts_with('-'));
        let listed: Vec<_> = options.flat_map(|line| line.split([' ', ',']).take(3)).collect();
        for flag in flags.iter().flat_map(|flags| flags.split(' ')) {
            assert!(listed.contains(&flag), "`{command}` has lost {flag}");
        }
    }
}
