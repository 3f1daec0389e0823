//! `rs-hpp json validate`: checks documents against a JSON Schema.

use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use jsonschema::error::ValidationErrorKind;
use jsonschema::{Retrieve, Uri, ValidationError, Validator};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use rs_hpp_json_core::{ReadOptions, Value};

use super::options::Reading;
use crate::input::Input;
use crate::stack;

/// How many violations are listed.
const MAX_SHOWN: usize = 20;
/// A longer value is not quoted in a violation.
const MAX_QUOTED: usize = 60;
const NOT_IN_PATH: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

#[derive(Clone, Copy, clap::ValueEnum)]
enum Draft {
    #[value(name = "4")]
    V4,
    #[value(name = "6")]
    V6,
    #[value(name = "7")]
    V7,
    #[value(name = "2019-09")]
    V2019,
    #[value(name = "2020-12")]
    V2020,
}

/// Check JSON against a JSON Schema
#[derive(clap::Args)]
#[command(after_help = "\
References may name other files. Nothing is fetched from a network.

Examples:
  rs-hpp json validate ada.json --schema person.schema.json
  rs-hpp json validate events.jsonl --schema event.json --draft 7 --check-formats")]
pub struct Validate {
    /// The JSON Schema
    #[arg(short, long, value_name = "FILE")]
    schema: PathBuf,
    /// The schema's draft [default: what its $schema says, or 2020-12]
    #[arg(long)]
    draft: Option<Draft>,
    /// Enforce `format`, which drafts since 2019-09 treat as a remark
    #[arg(long)]
    check_formats: bool,
    #[command(flatten)]
    reading: Reading,
}

impl Validate {
    pub fn run(&self) -> Result<()> {
        // For each level of the document, the validator may recurse through several levels of the
        // schema.
        stack::with_capacity(self.reading.max_depth + 1000, || {
            let validator = self.compile()?;
            let (mut shown, mut count) = (String::new(), 0_usize);
            self.reading.for_each(|document, record| {
                for error in validator.iter_errors(&to_serde(document)?) {
                    for_each_cause(&error, &mut |cause| {
                        count += 1;
                        if count <= MAX_SHOWN {
                            shown += "\n  ";
                            if self.reading.has_many() {
                                shown += &format!("record {record}: ");
                            }
                            shown += &describe(cause);
                        }
                    });
                }
                Ok(())
            })?;
            if count > MAX_SHOWN {
                shown += &format!("\n  and {} more", count - MAX_SHOWN);
            }
            ensure!(count == 0, "the input does not match {}:{shown}", self.schema.display());
            Ok(())
        })
    }

    fn compile(&self) -> Result<Validator> {
        let files = LocalFiles(self.reading.syntax());
        let schema = files.read(&self.schema)?;
        let mut options =
            jsonschema::options().with_base_uri(file_uri(&self.schema)?).with_retriever(files);
        if let Some(draft) = self.draft {
            options = options.with_draft(match draft {
                Draft::V4 => jsonschema::Draft::Draft4,
                Draft::V6 => jsonschema::Draft::Draft6,
                Draft::V7 => jsonschema::Draft::Draft7,
                Draft::V2019 => jsonschema::Draft::Draft201909,
                Draft::V2020 => jsonschema::Draft::Draft202012,
            });
        }
        if self.check_formats {
            options = options.should_validate_formats(true);
        }
        options.build(&schema).map_err(|error| {
            anyhow!("{} is not a usable schema: {}", self.schema.display(), describe(&error))
        })
    }
}

/// Visits the causes of `error`. If only one branch of a failed `anyOf` accepts the value's type,
/// that branch is taken as the intended one, and its errors are visited instead.
fn for_each_cause(error: &ValidationError<'_>, visit: &mut impl FnMut(&ValidationError<'_>)) {
    if let ValidationErrorKind::AnyOf { context } = error.kind() {
        let is_other_type = |cause: &ValidationError<'_>| {
            matches!(cause.kind(), ValidationErrorKind::Type { .. })
                && cause.instance_path() == error.instance_path()
        };
        let mut meant = context.iter().filter(|branch| !branch.iter().any(is_other_type));
        if let (Some(branch), None) = (meant.next(), meant.next()) {
            return branch.iter().for_each(|cause| for_each_cause(cause, visit));
        }
    }
    visit(error);
}

fn describe(error: &ValidationError<'_>) -> String {
    let message = match error.instance().to_string().len() {
        ..=MAX_QUOTED => error.to_string(),
        _ => error.masked_with("the value").to_string(),
    };
    match error.instance_path().as_str() {
        "" => message,
        path => format!("{path}: {message}"),
    }
}

struct LocalFiles(ReadOptions);

impl LocalFiles {
    fn read(&self, path: &Path) -> Result<serde_json::Value> {
        let mut input = Input::open(Some(path))?;
        to_serde(&self.0.from_reader(&mut input).map_err(|error| input.blame(error))?)
    }

    fn follow(&self, uri: &Uri<String>) -> Result<serde_json::Value> {
        let has_host = uri.authority().is_some_and(|host| !host.as_str().is_empty());
        if uri.scheme().as_str() != "file" || has_host {
            bail!("only references to local files are followed");
        }
        let path = percent_decode_str(uri.path().as_str()).decode_utf8()?;
        self.read(Path::new(if cfg!(windows) { path.trim_start_matches('/') } else { &path }))
    }
}

impl Retrieve for LocalFiles {
    fn retrieve(
        &self,
        uri: &Uri<String>,
    ) -> Result<serde_json::Value, Box<dyn std::error::Error + Send + Sync>> {
        self.follow(uri).map_err(|error| crate::failure::describe(&error).into())
    }
}

fn file_uri(path: &Path) -> Result<String> {
    let path = path::absolute(path)?.to_string_lossy().replace(path::MAIN_SEPARATOR, "/");
    Ok(format!("file:///{}", percent_encode(path.trim_start_matches('/').as_bytes(), NOT_IN_PATH)))
}

fn to_serde(value: &Value<'_>) -> Result<serde_json::Value> {
    Ok(match value {
        Value::Null => serde_json::Value::Null,
        Value::Bool(value) => (*value).into(),
        Value::String(text) => (**text).into(),
        Value::Number(number) => {
            let text = number.as_str();
            let integer =
                text.parse::<u64>().map(Into::into).or(text.parse::<i64>().map(Into::into));
            let float = || serde_json::Number::from_f64(number.to_f64().ok()?);
            let number = integer.ok().or_else(float);
            number.with_context(|| format!("{text} is beyond what can be validated"))?.into()
        }
        Value::Array(items) => items.iter().map(to_serde).collect::<Result<_>>()?,
        Value::Object(members) => members
            .iter()
            .map(|(key, value)| Ok((key.to_string(), to_serde(value)?)))
            .collect::<Result<_>>()?,
    })
}
