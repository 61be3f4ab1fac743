//! Runs the real binary in a scratch folder. Shared by all the test crates.

#![allow(dead_code, reason = "each test crate uses its own part")]

pub mod mirror;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// The example corpus with phrase trees, tags and links.
pub const TREES: &str = "--source $E/en.ptb --target $E/es.conllu --links $E/links.txt";
/// The same with dependency trees.
pub const ARCS: &str = "--source $E/en.conllu --target $E/es.conllu --links $E/links.txt";

/// A folder to work in, with `treegraft.db` as its project.
pub struct Scratch {
    folder: tempfile::TempDir,
    cache: tempfile::TempDir,
}

/// How a command ended.
#[derive(Debug)]
pub struct Outcome {
    /// None if a signal ended it.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// A file of the example corpus.
pub fn example(name: &str) -> String {
    fs::read_to_string(examples().join(name)).unwrap()
}

fn examples() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")
}

/// The folder of real data that the accuracy tests need.
pub fn data() -> PathBuf {
    let folder = std::env::var_os("TREEGRAFT_DATA").expect("TREEGRAFT_DATA names the data folder");
    fs::canonicalize(folder).expect("the folder in TREEGRAFT_DATA exists")
}

/// Splits a command at spaces, except between single quotes. `$E` is the folder of examples, and
/// `$D` that of real data.
fn arguments(line: &str) -> Vec<String> {
    let expand = |word: &str| match word.get(..2) {
        Some("$E") => format!("{}{}", examples().display(), &word[2..]),
        Some("$D") => format!("{}{}", data().display(), &word[2..]),
        _ => word.into(),
    };
    let parts = line.split('\'').enumerate().flat_map(|(index, part)| match index % 2 {
        0 => part.split_whitespace().map(expand).collect(),
        _ => vec![part.to_owned()],
    });
    parts.collect()
}

impl Scratch {
    pub fn new() -> Self {
        Self { folder: tempfile::tempdir().unwrap(), cache: tempfile::tempdir().unwrap() }
    }

    /// One with a project that holds nothing, for `correct` to fill.
    pub fn with_empty_project() -> Self {
        let scratch = Self::new();
        scratch.start_project();
        scratch
    }

    pub fn start_project(&self) {
        treegraft::Project::open(self.path("treegraft.db")).unwrap();
    }

    /// What stands for the user's cache folder.
    pub fn cache(&self) -> &Path {
        self.cache.path()
    }

    /// Keeps a command from the user's own cache, and from the network.
    pub fn isolate(&self, command: &mut Command) {
        command.env("TREEGRAFT_CACHE", self.cache());
        command.env("TREEGRAFT_UD_MIRROR", "no mirror is named");
        command.env("HF_ENDPOINT", "no mirror is named");
        command.env("HF_HOME", self.cache());
        command.env("HF_HUB_CACHE", self.cache().join("hub"));
        for variable in [
            "HF_HUB_OFFLINE",
            "HF_TOKEN",
            "HUGGING_FACE_HUB_TOKEN",
            "HF_TOKEN_PATH",
            "HF_HUB_DISABLE_IMPLICIT_TOKEN",
            "HUGGINGFACE_HUB_CACHE",
            "TREEGRAFT_ENCODER",
        ] {
            command.env_remove(variable);
        }
        for proxy in ["ALL_PROXY", "HTTPS_PROXY", "HTTP_PROXY", "NO_PROXY"] {
            command.env_remove(proxy).env_remove(proxy.to_lowercase());
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names of the files in the folder, sorted.
    pub fn files(&self) -> Vec<String> {
        let name = |entry: std::io::Result<fs::DirEntry>| {
            entry.unwrap().file_name().into_string().unwrap()
        };
        let mut names: Vec<String> = fs::read_dir(self.folder.path()).unwrap().map(name).collect();
        names.sort();
        names
    }

    /// `treegraft LINE`, not yet started, with its output piped.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_treegraft"));
        command.args(arguments(line)).current_dir(self.folder.path());
        self.isolate(&mut command);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Runs `treegraft LINE`, however it ends.
    pub fn call(&self, line: &str) -> Outcome {
        self.command(line).output().unwrap().into()
    }

    /// The same, with `input` on standard input.
    pub fn pipe(&self, input: impl AsRef<[u8]>, line: &str) -> Outcome {
        let mut child = self.command(line).stdin(Stdio::piped()).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
        std::thread::spawn(move || stdin.write_all(&input));
        child.wait_with_output().unwrap().into()
    }

    /// The standard output of a command that must succeed.
    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        self.call(line).ok()
    }

    /// The standard error of a command that must exit with 1.
    #[track_caller]
    pub fn refused(&self, line: &str) -> String {
        self.call(line).exits(1).stderr
    }

    /// The project, opened as any other program would.
    pub fn database(&self) -> rusqlite::Connection {
        rusqlite::Connection::open(self.path("treegraft.db")).unwrap()
    }

    /// The rows of a query through a plain connection, each with `|` between its values.
    #[track_caller]
    pub fn rows(&self, sql: &str) -> Vec<String> {
        use rusqlite::types::Value;
        let db = self.database();
        let mut statement = db.prepare(sql).unwrap();
        let columns = statement.column_count();
        let show = |value| match value {
            Value::Null => String::new(),
            Value::Integer(number) => number.to_string(),
            Value::Real(number) => number.to_string(),
            Value::Text(text) => text,
            Value::Blob(bytes) => format!("{:x}", xxhash_rust::xxh3::xxh3_128(&bytes)),
        };
        let line = |row: &rusqlite::Row<'_>| {
            Ok((0..columns)
                .map(|column| show(row.get_unwrap(column)))
                .collect::<Vec<_>>()
                .join("|"))
        };
        statement.query_map([], line).unwrap().map(Result::unwrap).collect()
    }

    /// The one number that a query gives.
    #[track_caller]
    pub fn number(&self, sql: &str) -> f64 {
        self.rows(sql)[0].parse().unwrap()
    }
}

impl Outcome {
    /// Checks the exit status.
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}", self.stderr);
        self
    }

    /// The standard output of a command that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        self.exits(0).stdout
    }
}

impl From<std::process::Output> for Outcome {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

/// Checks that `text` holds every one of `parts`.
#[track_caller]
pub fn assert_says(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}
