//! The commands that a user would give for one language, and their scores.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use serde_json::Value;
use treegraft::ud::{UdSentence, Word};
use treegraft::{Project, Suggest};
use treegraft_formats::{Input, conllu};
use treegraft_syntax::eval::EDITED_COLUMNS;

use crate::{Figure, Options, Result};

/// How many trees are corrected, and how many of the sentences after them are looked at.
const CORRECTED: usize = 50;
const NEXT: usize = 100;

pub struct Language<'a> {
    options: &'a Options,
    data: PathBuf,
    /// Its own folder in the data.
    target: PathBuf,
    train: Vec<UdSentence>,
    scratch: tempfile::TempDir,
}

impl<'a> Language<'a> {
    /// Writes the files that the commands read.
    pub fn new(code: &str, options: &'a Options) -> Result<Self> {
        let data = std::env::var_os("TREEGRAFT_DATA").ok_or("TREEGRAFT_DATA must name the data")?;
        let data = fs::canonicalize(data)?;
        let target = data.join("testaments/targets").join(code);
        let (mut train, dev) =
            (read(&target.join("train.conllu.zst"))?, read(&target.join("dev.conllu.zst"))?);
        // A numeric id would name a pair of the Testament.
        train.iter_mut().for_each(|tree| tree.remove_comment("sent_id"));
        let language = Self { options, data, target, train, scratch: tempfile::tempdir()? };
        let (first, rest) = language.train.split_at(CORRECTED.min(language.train.len()));
        language.write("all.conllu", &language.train)?;
        language.write("50.conllu", first)?;
        language.write("rest.conllu", &Vec::from_iter(rest.iter().map(bare)))?;
        language.write("dev.conllu", &dev)?;
        language.write("words.conllu", &Vec::from_iter(dev.iter().map(bare)))?;
        fs::write(language.path("dictionary.tsv"), dictionary(&language.train))?;
        Ok(language)
    }

    /// One figure for each row of the table.
    pub fn measure(&self) -> Result<Vec<Figure>> {
        self.first_run()?;
        let mut figures = Vec::new();
        for (name, command) in
            [("No tree", "run"), ("The dictionary", "run --lexicon dictionary.tsv")]
        {
            let scores = self.scores_after(&[command])?;
            figures.push((format!("{name}: LAS"), number(&scores["las"])?));
            figures.push((
                format!("{name}: wrong lemmas"),
                number(&scores["details"]["edits"]["lemma"])?,
            ));
        }
        for (name, file) in [("50 trees", "50.conllu"), ("All trees", "all.conllu")] {
            let scores = self.scores_after(&[&format!("correct {file}"), "run"])?;
            figures.extend(edits(name, &scores)?);
            if !self.options.no_udpipe {
                figures.extend(edits(&format!("{name}, UDPipe"), &self.udpipe(file)?)?);
            }
        }
        figures.extend(self.with_own_text()?);
        Ok(figures)
    }

    fn first_run(&self) -> Result<()> {
        let mut command = self.command("run --db first.db --source");
        command.arg(self.data.join("testaments/sources/en/nt.txt.zst"));
        command.arg("--target").arg(self.target.join("nt.txt.zst"));
        match &self.options.source_parser {
            Some(parser) => command.arg("--source-parser").arg(fs::canonicalize(parser)?),
            None => {
                command.arg("--source-treebank").arg(self.data.join("gold/en/train.conllu.zst"))
            }
        };
        output(command).map(drop)
    }

    /// Gives these commands to a copy of the first project, and scores it on the words of dev.
    fn scores_after(&self, commands: &[&str]) -> Result<Value> {
        fs::copy(self.path("first.db"), self.path("treegraft.db"))?;
        commands.iter().try_for_each(|line| self.call(line).map(drop))?;
        self.eval("dev.conllu --retag")
    }

    /// The other sentences of train.conllu are the user's own text, which they go on to correct.
    fn with_own_text(&self) -> Result<Vec<Figure>> {
        self.scores_after(&["run --text rest.conllu --corpus own", "correct 50.conllu"])?;
        self.call(&format!("suggest {NEXT} --corpus own -o at-once.conllu"))?;
        let suggested = read(&self.path("at-once.conllu"))?;
        self.write("next.conllu", &in_order_of(&suggested, &self.train)?)?;
        let at_once = number(&self.eval("next.conllu at-once.conllu")?["edits"])?;

        self.call("run")?;
        self.call("export trees --corpus own -o own.conllu")?;
        self.write("after.conllu", &in_order_of(&suggested, &read(&self.path("own.conllu"))?)?)?;
        let after_run = number(&self.eval("next.conllu after.conllu")?["edits"])?;
        let las = number(&self.eval("dev.conllu --retag")?["las"])?;
        Ok(vec![
            ("50 trees and own text: LAS".into(), las),
            ("Edits on the next sentences, with no run".into(), at_once),
            ("The same after a run".into(), after_run),
            ("Milliseconds from a correction to the next sentence".into(), self.wait()?),
        ])
    }

    /// As in the editor, the project stays open.
    fn wait(&self) -> Result<f64> {
        let project = Project::open(self.path("treegraft.db"))?;
        let next = || project.correction(project.suggest(&Suggest::new(1))?[0], None);
        next()?;
        self.write("one.conllu", &read(&self.path("next.conllu"))?[..1])?;
        let start = Instant::now();
        let mut gold = treegraft::Correct::new(self.path("one.conllu"));
        gold.as_is = true;
        project.correct_with(&gold)?;
        next()?;
        Ok(start.elapsed().as_secs_f64() * 1000.0)
    }

    fn udpipe(&self, treebank: &str) -> Result<Value> {
        let mut command = Command::new("python3");
        command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/udpipe.py"));
        command.args(["annotate", treebank, "words.conllu"]).current_dir(self.path(""));
        fs::write(self.path("udpipe.conllu"), output(command)?)?;
        self.eval("dev.conllu udpipe.conllu")
    }

    fn eval(&self, arguments: &str) -> Result<Value> {
        Ok(serde_json::from_slice(&self.call(&format!("eval {arguments} --json"))?)?)
    }

    fn call(&self, line: &str) -> Result<Vec<u8>> {
        output(self.command(line))
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_treegraft"));
        command.args(line.split(' ')).current_dir(self.path(""));
        command
    }

    fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    fn write(&self, name: &str, sentences: &[UdSentence]) -> Result<()> {
        Ok(fs::write(
            self.path(name),
            String::from_iter(sentences.iter().map(ToString::to_string)),
        )?)
    }
}

/// The standard output of a command that must succeed.
fn output(mut command: Command) -> Result<Vec<u8>> {
    let output = command.stdin(Stdio::null()).output()?;
    if !output.status.success() {
        return Err(format!("{command:?}: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(output.stdout)
}

fn number(value: &Value) -> Result<f64> {
    Ok(value.as_f64().ok_or("`eval` left out a score")?)
}

/// The LAS, the edits, and those of each column.
fn edits(name: &str, scores: &Value) -> Result<Vec<Figure>> {
    let mut figures = vec![
        (format!("{name}: LAS"), number(&scores["las"])?),
        (format!("{name}: edits"), number(&scores["edits"])?),
    ];
    for column in EDITED_COLUMNS {
        let edits = number(&scores["details"]["edits"][column])?;
        figures.push((format!("{name}: edits of {}", column.to_uppercase()), edits));
    }
    Ok(figures)
}

fn read(path: &Path) -> Result<Vec<UdSentence>> {
    conllu::Reader::new(Input::open(path, None)?).map(|block| Ok(block?.whole())).collect()
}

/// For each sentence of `order`, the one of `sentences` that has its words.
fn in_order_of(order: &[UdSentence], sentences: &[UdSentence]) -> Result<Vec<UdSentence>> {
    let find =
        |wanted: &UdSentence| sentences.iter().find(|it| it.forms() == wanted.forms()).cloned();
    Ok(order.iter().map(find).collect::<Option<_>>().ok_or("a sentence has changed its words")?)
}

/// The tokens and words of a tree, and nothing else.
fn bare(tree: &UdSentence) -> UdSentence {
    let word = |word: &Word| {
        let misc = word.misc.as_deref().filter(|misc| misc.contains("SpaceAfter=No"));
        Word { misc: misc.map(|_| "SpaceAfter=No".into()), ..Word::new(&word.form) }
    };
    UdSentence {
        words: tree.words.iter().map(word).collect(),
        empty_nodes: Vec::new(),
        ..tree.clone()
    }
}

/// Each lemma with its commonest tag. A word without a lemma gives its form.
fn dictionary(trees: &[UdSentence]) -> String {
    let mut counts: BTreeMap<&str, BTreeMap<&str, usize>> = BTreeMap::new();
    for word in trees.iter().flat_map(|tree| &tree.words) {
        let tags = counts.entry(word.lemma.as_ref().unwrap_or(&word.form)).or_default();
        *tags.entry(word.upos.as_deref().unwrap_or("X")).or_default() += 1;
    }
    let row = |(lemma, tags): (&str, BTreeMap<&str, usize>)| {
        let tag = tags.into_iter().max_by_key(|&(_, count)| count).map_or("X", |(tag, _)| tag);
        format!("{lemma}\t{tag}\n")
    };
    "lemma\tupos\n".to_owned() + &String::from_iter(counts.into_iter().map(row))
}
