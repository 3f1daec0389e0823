//! Finds and reads the input files and all that they import, as clean UTF-8.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::{Component, Path, PathBuf};

use rs_hpp::__tools::{Encoding, detect_encoding, utf8_or_latin1};

use super::is_built_in;
use super::lexer::{Kind, outline, tokens};
use crate::Error;

/// Parsers recurse on brackets. protoc itself allows 31 levels of messages.
const MAX_DEPTH: usize = 100;

pub(crate) struct Source {
    pub path: PathBuf,
    pub text: String,
    pub has_edition: bool,
}

/// The files of one compilation, by the names under which they are imported. An import that was not found
/// is simply absent: the parser reports it, with its position.
pub(crate) struct Sources {
    pub(super) inputs: Vec<String>,
    pub(super) by_name: BTreeMap<String, Source>,
    includes: Vec<PathBuf>,
}

impl Sources {
    pub fn load(files: &[impl AsRef<Path>], includes: &[impl AsRef<Path>]) -> Result<Self, Error> {
        if files.is_empty() {
            return Err(Error::new("no .proto file was given"));
        }
        let mut includes: Vec<PathBuf> = includes.iter().map(|path| path.as_ref().into()).collect();
        if includes.is_empty() {
            includes.extend(
                files.iter().filter_map(|file| file.as_ref().parent()).map(Path::to_path_buf),
            );
            includes.dedup();
        }
        let mut sources = Self { inputs: Vec::new(), by_name: BTreeMap::new(), includes };
        for file in files {
            let name = sources.name_of(file.as_ref())?;
            if !sources.inputs.contains(&name) {
                sources.inputs.push(name);
            }
        }
        let mut pending = sources.inputs.clone();
        while let Some(name) = pending.pop() {
            if !sources.by_name.contains_key(&name) && !sources.uses_built_in(&name) {
                pending.extend(sources.read(name)?);
            }
        }
        Ok(sources)
    }

    pub fn files(&self) -> impl Iterator<Item = &Source> {
        self.by_name.values()
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files().map(|source| source.path.as_path())
    }

    pub fn into_inputs(self) -> Vec<String> {
        self.inputs
    }

    pub(super) fn describe_includes(&self) -> String {
        let shown = |path: &PathBuf| match path.as_os_str().is_empty() {
            true => ".".into(),
            false => path.display().to_string(),
        };
        let folders: Vec<String> = self.includes.iter().map(shown).collect();
        format!("the include folders are: {}", folders.join(", "))
    }

    /// A copy of one of Google's files on the include path is ignored unless it is an input.
    /// `descriptor.proto` is always ignored, because each parser understands only some versions.
    fn uses_built_in(&self, name: &str) -> bool {
        name == "google/protobuf/descriptor.proto"
            || is_built_in(name) && !self.inputs.iter().any(|input| input == name)
    }

    fn find(&self, name: &str) -> Option<PathBuf> {
        import_name(Path::new(name)).filter(|canonical| canonical == name)?;
        self.includes.iter().map(|include| include.join(name)).find(|path| path.is_file())
    }

    /// An input is a path inside an include folder, or a name to look for in them.
    fn name_of(&self, file: &Path) -> Result<String, Error> {
        let inside = |resolve: fn(&Path) -> std::io::Result<PathBuf>| {
            let file = resolve(file).ok().filter(|file| file.is_file())?;
            self.includes.iter().find_map(|include| {
                import_name(file.strip_prefix(resolve(&Path::new(".").join(include)).ok()?).ok()?)
            })
        };
        let by_path =
            inside(|path| std::path::absolute(path)).or_else(|| inside(Path::canonicalize));
        if let Some(name) = by_path {
            return match self.find(&name) {
                Some(first) if first.canonicalize().ok() != file.canonicalize().ok() => {
                    Err(Error::new(format!(
                        "{} is hidden by {}, which has the same name in an earlier include folder",
                        file.display(),
                        first.display()
                    )))
                }
                _ => Ok(name),
            };
        }
        let name = import_name(file).filter(|name| self.find(name).is_some() || is_built_in(name));
        name.ok_or_else(|| {
            let problem = match file {
                _ if file.is_dir() => "is a folder, not a .proto file",
                _ if file.exists() => "is not inside an include folder",
                _ => "was not found",
            };
            Error::new(format!("{} {problem}\nnote: {}", file.display(), self.describe_includes()))
        })
    }

    /// Reads one file and returns its imports.
    fn read(&mut self, name: String) -> Result<Vec<String>, Error> {
        let Some(path) = self.find(&name) else { return Ok(Vec::new()) };
        let bytes = fs::read(&path).map_err(Error::io("read", &path))?;
        if bytes.starts_with(b"\x1F\x8B") {
            let path = path.display();
            return Err(Error::new(format!("{path} is compressed with gzip: unpack it first")));
        }
        let text = clean(&bytes);
        let outline = outline(&text);
        if outline.depth > MAX_DEPTH {
            let path = path.display();
            return Err(Error::new(format!("{path}: nested more than {MAX_DEPTH} levels deep")));
        }
        self.by_name.insert(name, Source { path, text, has_edition: outline.has_edition });
        Ok(outline.imports)
    }
}

/// The import root that the file's package implies, found by going up while the folders' names match
/// the package's last components: `proto`, for package `shop.v1` in `proto/shop/v1`. For the `rs-hpp`
/// command.
pub fn package_root(file: &Path) -> Option<PathBuf> {
    let package = outline(&clean(&fs::read(file).ok()?)).package;
    let mut root = file.canonicalize().ok()?.parent()?.to_path_buf();
    for word in package.iter().rev() {
        if !(root.ends_with(word) && root.pop()) {
            break;
        }
    }
    Some(root)
}

fn import_name(relative: &Path) -> Option<String> {
    let parts = relative.components().filter(|part| *part != Component::CurDir);
    let parts = parts.map(|part| match part {
        Component::Normal(name) => name.to_str(),
        _ => None,
    });
    Some(parts.collect::<Option<Vec<_>>>()?.join("/")).filter(|name| !name.is_empty())
}

/// The text of a file as UTF-8 with Unix line ends, however an editor saved it.
fn clean(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16_lossy(&units)
    };
    let text = match detect_encoding(bytes).0 {
        Encoding::Utf16Le => utf16(u16::from_le_bytes),
        Encoding::Utf16Be => utf16(u16::from_be_bytes),
        _ => str::from_utf8(bytes).map_or_else(|_| mend(bytes), String::from),
    };
    let line_end = if text.contains('\n') { "\r\n" } else { "\r" };
    text.trim_start_matches('\u{FEFF}').replace(line_end, "\n")
}

/// Reads bytes that are not UTF-8 as Latin-1, except in string literals, where they become escapes and keep
/// their value.
fn mend(bytes: &[u8]) -> String {
    let mut text = String::new();
    for (kind, token) in tokens(bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes)) {
        if kind != Kind::Text {
            text.push_str(&utf8_or_latin1(token));
            continue;
        }
        for chunk in token.utf8_chunks() {
            text.push_str(chunk.valid());
            for byte in chunk.invalid() {
                let _ = write!(text, "\\{byte:03o}");
            }
        }
    }
    text
}
