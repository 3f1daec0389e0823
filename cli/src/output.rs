//! Standard output, a device, or a file that is replaced only when the run succeeds.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::TempPath;

use crate::failure::usage;
use crate::terminal::Escaping;

const BUFFER: usize = 256 << 10;
/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

#[derive(clap::Args)]
pub struct Destination {
    /// Write to FILE, which is replaced only on success [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Destination {
    pub fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != Path::new("-"))
    }

    /// Opens the output for UTF-8 text.
    pub fn open(&self) -> Result<Output> {
        match self.path() {
            Some(path) => {
                Output::create(path).with_context(|| format!("cannot write {}", path.display()))
            }
            None => Ok(Output::new("standard output".into(), stdout()?, None)),
        }
    }

    /// Opens the output for bytes that a terminal cannot show.
    pub fn open_binary(&self) -> Result<Output> {
        let output = self.open()?;
        if output.is_terminal {
            return Err(usage("binary is not written to a terminal: use -o FILE or a pipe"));
        }
        Ok(output)
    }
}

/// Dropping it without [`finish`](Self::finish) leaves a file as it was.
pub struct Output {
    name: String,
    writer: BufWriter<Box<dyn Write>>,
    is_terminal: bool,
    /// The temporary file, and the path that it moves to.
    staged: Option<(TempPath, PathBuf)>,
}

impl Output {
    fn new(
        name: String,
        sink: impl Write + IsTerminal + 'static,
        staged: Option<(TempPath, PathBuf)>,
    ) -> Self {
        let is_terminal = sink.is_terminal();
        let writer: BufWriter<Box<dyn Write>> = if is_terminal {
            BufWriter::with_capacity(0, Box::new(Escaping::new(io::LineWriter::new(sink))))
        } else {
            BufWriter::with_capacity(BUFFER, Box::new(sink))
        };
        Self { name, writer, is_terminal, staged }
    }

    fn create(path: &Path) -> io::Result<Self> {
        let name = path.display().to_string();
        // Opening to append leaves the file unchanged, and fails if we may not write to it.
        let existing = match OpenOptions::new().append(true).open(path) {
            Ok(file) => Some((file.metadata()?, file)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let target = follow_links(path);
        let old = match existing {
            Some((old, file)) if !old.is_file() || is_descriptor(&target) => {
                return Ok(Self::new(name, file, None));
            }
            existing => existing.map(|(old, _)| old),
        };
        let (file, temporary) = stage(&target, old.as_ref())?;
        Ok(Self::new(name, file, Some((temporary, target))))
    }

    pub fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    pub fn finish(mut self) -> Result<()> {
        self.flush()?;
        drop(self.writer);
        if let Some((temporary, target)) = self.staged {
            let moved = temporary.persist(target).map_err(|failed| failed.error);
            moved.with_context(|| format!("cannot write {}", self.name))?;
        }
        Ok(())
    }

    fn named(&self, error: io::Error) -> io::Error {
        io::Error::new(error.kind(), format!("cannot write {}: {error}", self.name))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes).map_err(|error| self.named(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|error| self.named(error))
    }
}

/// Standard output as a `File`. `Stdout` is line-buffered, and would search every write for a
/// newline.
#[cfg(unix)]
fn stdout() -> io::Result<File> {
    use std::os::fd::AsFd;
    Ok(io::stdout().as_fd().try_clone_to_owned()?.into())
}

#[cfg(not(unix))]
fn stdout() -> io::Result<io::Stdout> {
    Ok(io::stdout())
}

/// The path at the end of any symbolic links. That file is the one replaced, so a link to it stays a
/// link.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_path_buf();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(link) if !is_descriptor(&path) => path.set_file_name(link),
            _ => break,
        }
    }
    path
}

/// Whether the path names an open file descriptor, as the target of the link `/dev/stdout` does.
fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd") || path.starts_with("/proc")
}

/// A new file beside `target`, with the owner and permissions of the one that it will replace.
fn stage(target: &Path, old: Option<&fs::Metadata>) -> io::Result<(File, TempPath)> {
    let mut options = OpenOptions::new();
    options.write(true).create_new(true);
    #[cfg(unix)]
    if old.is_some() {
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    let folder = target.parent().unwrap_or(Path::new("."));
    let staged = tempfile::Builder::new().prefix(".rs-hpp-").make_in(folder, |at| options.open(at));
    let (file, path) = staged?.into_parts();
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may change a file's owner. Other users may still change its group to one of
            // their own.
            let _ = fchown(&file, Some(old.uid()), Some(old.gid()))
                .or_else(|_| fchown(&file, None, Some(old.gid())));
        }
        file.set_permissions(old.permissions())?;
    }
    Ok((file, path))
}
