//! Encoders from the Hugging Face hub, in the cache that Python's libraries use.
//!
//! There a model is `models--OWNER--NAME/snapshots/COMMIT/`, and `refs/main` names the commit.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::cache;
use super::download::{Checksum, Downloader, Hash, variable};
use crate::engine::controls::Controls;
use crate::{Error, Result};
use treegraft_encoder::{Encoder, FILES, conversion};

const HUB: &str = "https://huggingface.co";

#[derive(Deserialize)]
struct Revision {
    sha: String,
}

/// A file of a repository, as the hub lists it.
#[derive(Deserialize)]
struct Entry {
    path: String,
    oid: String,
    #[serde(default)]
    size: u64,
    lfs: Option<LargeFile>,
}

#[derive(Deserialize)]
struct LargeFile {
    oid: String,
}

/// The model that `argument` names, such as `FacebookAI/xlm-roberta-base`, unless it is a path.
pub fn name(argument: &Path) -> Option<&str> {
    let name = argument.to_str()?;
    let is_part = |part: &str| {
        part.starts_with(|first: char| first.is_ascii_alphanumeric())
            && part.chars().all(|letter| letter.is_ascii_alphanumeric() || "_-.".contains(letter))
    };
    let is_name = name.split('/').count() <= 2 && name.split('/').all(is_part);
    (is_name && !argument.exists()).then_some(name)
}

/// The folders in which the cache has the files of this model, the latest first.
pub fn snapshots(name: &str) -> Result<Vec<PathBuf>> {
    let repository = repository(name)?;
    let latest = fs::read_to_string(repository.join("refs/main")).unwrap_or_default();
    let entries = fs::read_dir(repository.join("snapshots")).into_iter().flatten().flatten();
    let mut folders: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    folders.retain(|folder| FILES.iter().all(|file| folder.join(file).is_file()));
    folders.sort_by_key(|folder| (!folder.ends_with(latest.trim()), folder.clone()));
    Ok(folders)
}

/// The model's folder in the cache. The hub is asked only if the model is not there whole.
pub fn fetch(name: &str, controls: &Controls) -> Result<PathBuf> {
    let cached = snapshots(name)?.into_iter().next();
    let is_offline = is_on("HF_HUB_OFFLINE");
    match cached {
        Some(folder) if is_offline || Encoder::check(&folder).is_ok() => Ok(folder),
        None if is_offline => Err(Error::Failed(format!(
            "the encoder {name} is not in the cache, and HF_HUB_OFFLINE forbids downloading it"
        ))),
        _ => download(name, controls),
    }
}

fn download(name: &str, controls: &Controls) -> Result<PathBuf> {
    let downloader = Downloader::new("HF_ENDPOINT", controls).with_token(token());
    let host = downloader.mirror().unwrap_or_else(|| HUB.into());
    let url = format!("{host}/api/models/{name}/revision/main");
    let Revision { sha: commit } = ask(&downloader, &url, name)?;
    // It becomes the name of a folder.
    if commit.is_empty() || !commit.chars().all(|digit| digit.is_ascii_hexdigit()) {
        return Err(downloader.failure(&url, "the reply names no commit"));
    }
    let listing: Vec<Entry> =
        ask(&downloader, &format!("{host}/api/models/{name}/tree/{commit}"), name)?;

    let repository = repository(name)?;
    let folder = repository.join("snapshots").join(&commit);
    let entry = |file: &str| {
        let found = listing.iter().find(|entry| entry.path == file);
        found.ok_or_else(|| Error::Failed(format!("{name} has no {file}; {}", conversion(name))))
    };
    for entry in FILES.into_iter().map(entry).collect::<Result<Vec<_>>>()? {
        let file = entry.path.as_str();
        let hash = entry.lfs.as_ref().map_or(Hash::Git(&entry.oid), |lfs| Hash::Sha256(&lfs.oid));
        let url = format!("{host}/{name}/resolve/{commit}/{file}");
        downloader.save(&url, Checksum { size: entry.size, hash }, &folder.join(file))?;
        if file == FILES[0] {
            // Before gigabytes are spent on a model that cannot be run.
            Encoder::check_configuration(&folder)?;
        }
    }
    cache::write(&repository.join("refs/main"), commit.as_bytes())?;
    Ok(folder)
}

fn ask<T: DeserializeOwned>(downloader: &Downloader<'_>, url: &str, name: &str) -> Result<T> {
    let reply = downloader.read(url)?.ok_or_else(|| {
        Error::Failed(format!(
            "{name} is neither a folder nor a model on the hub, such as \
             FacebookAI/xlm-roberta-base; a private one needs `hf auth login` or HF_TOKEN"
        ))
    })?;
    serde_json::from_slice(&reply)
        .map_err(|_| downloader.failure(url, "the reply is not the hub's"))
}

fn repository(name: &str) -> Result<PathBuf> {
    let cache = (path("HF_HUB_CACHE").or_else(|| path("HUGGINGFACE_HUB_CACHE")))
        .or_else(|| Some(home()?.join("hub")))
        .ok_or_else(|| Error::Failed("this user has no home folder; set HF_HOME".into()))?;
    Ok(cache.join(format!("models--{}", name.replace('/', "--"))))
}

/// The token in the environment, or else the one that `hf auth login` has kept.
fn token() -> Option<String> {
    let kept =
        || fs::read_to_string(path("HF_TOKEN_PATH").or_else(|| Some(home()?.join("token")))?).ok();
    let token =
        variable("HF_TOKEN").or_else(|| variable("HUGGING_FACE_HUB_TOKEN")).or_else(kept)?;
    let token = token.trim();
    (!token.is_empty() && !is_on("HF_HUB_DISABLE_IMPLICIT_TOKEN")).then(|| token.into())
}

fn home() -> Option<PathBuf> {
    let caches = || path("XDG_CACHE_HOME").or_else(|| Some(std::env::home_dir()?.join(".cache")));
    path("HF_HOME").or_else(|| Some(caches()?.join("huggingface")))
}

/// The path in a variable, where `~` is the user's folder.
fn path(name: &str) -> Option<PathBuf> {
    let path = PathBuf::from(variable(name)?);
    match path.strip_prefix("~") {
        Ok(rest) => Some(std::env::home_dir()?.join(rest)),
        Err(_) => Some(path),
    }
}

fn is_on(name: &str) -> bool {
    variable(name).is_some_and(|it| ["1", "on", "yes", "true"].contains(&&*it.to_lowercase()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_no_name() {
        for model in ["FacebookAI/xlm-roberta-base", "bert-base-multilingual-cased"] {
            assert_eq!(name(Path::new(model)), Some(model));
        }
        for path in ["./xlmr", "../xlmr", "/xlmr", "a/b/c", "xlmr/", "a b", "src"] {
            assert_eq!(name(Path::new(path)), None, "{path}");
        }
    }
}
