//! Tells whether two codes or names stand for one language: `en`, `eng_Latn`, `English`.

use std::sync::LazyLock;

use isolang::Language;
use rustc_hash::FxHashMap;

/// Spellings that ISO 639-3 lacks: ISO 639-2/B, withdrawn codes, other names, and the member of
/// a macrolanguage that corpora mean by it.
const ALIASES: &str = "\
    alb=sqi arm=hye baq=eus bur=mya chi=zho cze=ces dut=nld fre=fra geo=kat ger=deu gre=ell \
    ice=isl mac=mkd mao=mri may=msa per=fas rum=ron slo=slk tib=bod wel=cym iw=heb \
    als=sqi arb=ara azj=aze cmn=zho ekk=est gaz=orm khk=mon lvs=lav npi=nep ory=ori pbu=pus \
    pes=fas plt=mlg swh=swa uzn=uzb ydd=yid zsm=msa \
    bangla=ben chichewa=nya farsi=fas greek=ell kiswahili=swa kyrgyz=kir luganda=lug mandarin=zho \
    mizo=lus odia=ori pashto=pus punjabi=pan uyghur=uig \
    inglés=eng ingles=eng inglês=eng inglese=eng anglais=eng englisch=eng engels=eng inggris=eng \
    английский=eng 英文=eng 英语=eng 英語=eng 영어=eng español=spa espanol=spa castellano=spa \
    français=fra francais=fra deutsch=deu português=por русский=rus indonesia=ind \
    中文=zho 汉语=zho 日本語=jpn 한국어=kor";

static BY_NAME: LazyLock<FxHashMap<String, Language>> = LazyLock::new(|| {
    // A short name would hide a code.
    let named = isolang::languages().filter(|language| language.to_name().len() > 3);
    let mut names: FxHashMap<_, _> =
        named.map(|language| (language.to_name().to_lowercase(), language)).collect();
    for (alias, code) in ALIASES.split(' ').filter_map(|entry| entry.split_once('=')) {
        names.extend(Language::from_639_3(code).map(|language| (alias.to_owned(), language)));
    }
    names
});

/// A language, and perhaps a script or a region.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tag {
    /// An ISO 639-3 code, or else the word as it was given.
    language: String,
    subtags: Vec<String>,
    known: Option<Language>,
}

impl Tag {
    /// Reads a code such as `pt-BR` or `eng_Latn`, or a name, in any case.
    pub fn of(text: &str) -> Self {
        let text = text.trim().to_lowercase();
        let mut parts = text.split(['-', '_', '@']);
        let first = parts.next().unwrap_or_default();
        let found = BY_NAME.get(first).copied();
        let found = found.or_else(|| Language::from_639_1(first).or(Language::from_639_3(first)));
        let known = found.map(|language| *BY_NAME.get(language.to_639_3()).unwrap_or(&language));
        let language = known.map_or(first, |language| language.to_639_3()).to_owned();
        Self { language, subtags: parts.map(String::from).collect(), known }
    }

    /// Whether ISO 639 has the language. Most strings of three letters are some language.
    pub fn is_known(&self) -> bool {
        self.known.is_some()
    }

    /// Whether it is one of the 184 languages that have a code of two letters.
    pub fn is_major(&self) -> bool {
        self.known.is_some_and(|language| language.to_639_1().is_some())
    }

    /// Its code of two letters, or else of three.
    pub fn short_code(&self) -> Option<&'static str> {
        self.known.map(|language| language.to_639_1().unwrap_or(language.to_639_3()))
    }

    pub fn is_english(&self) -> bool {
        self.known == Some(Language::Eng)
    }

    pub fn has_language_of(&self, other: &Self) -> bool {
        self.language == other.language
    }

    /// Whether text with this tag will do for `wanted`. `en-GB` does for `en`, and `en` for
    /// `en-GB`, but `en-US` does not.
    pub fn serves(&self, wanted: &Self) -> bool {
        let within = |few: &[String], more: &[String]| few.iter().all(|tag| more.contains(tag));
        self.has_language_of(wanted)
            && (within(&wanted.subtags, &self.subtags) || within(&self.subtags, &wanted.subtags))
    }
}
