//! What a dictionary says of one word.

/// One part of speech of a headword, or of one of its forms. What is not given is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Entry {
    /// The headword.
    pub lemma: String,
    /// An inflected form or a variant of it.
    pub form: String,
    /// Its universal part of speech.
    pub upos: String,
    /// The features of its [spelling](Self::spelling), as in `Case=Nom|Number=Sing`.
    pub features: String,
    /// Its translations, with `; ` between them.
    pub gloss: String,
}

impl Entry {
    /// A headword with its part of speech.
    pub fn new(lemma: &str, upos: &str) -> Self {
        Self { lemma: lemma.into(), upos: upos.into(), ..Self::default() }
    }

    /// Its form, or else its lemma.
    pub fn spelling(&self) -> &str {
        if self.form.is_empty() { &self.lemma } else { &self.form }
    }

    /// Its lemma, form, part of speech, features and gloss.
    pub fn cells(&self) -> [String; 5] {
        [&self.lemma, &self.form, &self.upos, &self.features, &self.gloss].map(String::clone)
    }
}

impl From<[String; 5]> for Entry {
    fn from([lemma, form, upos, features, gloss]: [String; 5]) -> Self {
        Self { lemma, form, upos, features, gloss }
    }
}
