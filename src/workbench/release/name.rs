//! What UD calls a treebank and its files.

use std::path::Path;

use isolang::Language;

use super::split::Part;
use crate::{Error, Result};

pub struct Name {
    /// The language's code: two letters where ISO 639 has them, and else three.
    pub code: String,
    /// `stories` for `UD_Wolof-Stories`.
    treebank: String,
}

impl Name {
    /// That of the folder. Without a `code`, the language's English name must give one.
    pub fn new(folder: &Path, code: Option<&str>) -> Result<Self> {
        let whole = folder.canonicalize().unwrap_or(folder.into());
        let name = folder.file_name().or(whole.file_name()).unwrap_or_default().to_string_lossy();
        let is_word =
            |word: &str| !word.is_empty() && word.bytes().all(|it| it.is_ascii_alphabetic());
        let is_capital = |word: &str| word.starts_with(char::is_uppercase);
        let parts = name.strip_prefix("UD_").and_then(|rest| rest.split_once('-'));
        let Some((language, treebank)) = parts.filter(|(language, treebank)| {
            language.split('_').all(is_word)
                && is_word(treebank)
                && is_capital(language)
                && is_capital(treebank)
        }) else {
            return Err(Error::Usage(format!(
                "`{name}` is no name for a treebank; UD wants UD_Language-Name in plain letters, \
                 as in -o UD_Wolof-Stories or -o UD_Haitian_Creole-Tales"
            )));
        };
        let code = match code {
            Some(code) => shortest(code),
            None => code_of(&language.replace('_', " "))?,
        };
        Ok(Self { code, treebank: treebank.to_lowercase() })
    }

    pub fn file(&self, part: Part) -> String {
        format!("{}_{}-ud-{}.conllu", self.code, self.treebank, part.name())
    }
}

/// `pt` for `pt-BR` or `por`.
fn shortest(code: &str) -> String {
    let code = code.split(['-', '_']).next().unwrap_or(code).to_lowercase();
    Language::from_639_3(&code).and_then(|it| it.to_639_1()).map_or(code, String::from)
}

fn code_of(name: &str) -> Result<String> {
    match Vec::from_iter(isolang::languages().filter(|it| it.to_name() == name))[..] {
        [language] => Ok(shortest(language.to_639_3())),
        _ => Err(Error::Usage(format!("give the ISO 639 code of {name} with --language"))),
    }
}
