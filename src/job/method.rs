//! The methods, and what each reads. Their stages are in `pipeline/order.rs`.

use serde_json::{Value, json};

use super::choice::Choice;
use super::settings::Settings;
use crate::store::json::to_json;
use crate::store::layers::Layer;
use crate::store::runs::Request;
use treegraft_formats::Format;
use treegraft_syntax::Side;

/// A way to get trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Spans,
    Rca,
    Arcs,
    Dpa,
    Soft,
    Ccm,
    Biccm,
}

impl Choice for Method {
    const ALL: &[(Self, &str, &str)] = &[
        (
            Self::Spans,
            "spans",
            "phrase trees from the spans that the links support, completed by the parser",
        ),
        (Self::Rca, "rca", "phrase trees by relaxed projection (Jiang, Liu and Lü 2011)"),
        (Self::Arcs, "arcs", "dependency trees from weighted arcs, completed by the parser"),
        (
            Self::Dpa,
            "dpa",
            "dependency trees by direct projection and correction rules (Hwa et al. 2005)",
        ),
        (
            Self::Soft,
            "soft",
            "dependency trees by soft projection beside a treebank (Li, Zhang and Chen 2014)",
        ),
        (Self::Ccm, "ccm", "unlabelled phrase trees from tags alone (Klein and Manning 2002)"),
        (
            Self::Biccm,
            "biccm",
            "the same for both languages at once (Snyder, Naseem and Barzilay 2009)",
        ),
    ];
}

impl Method {
    /// Every method.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::ALL.iter().map(|&(method, ..)| method)
    }

    /// The source layers that it can work from, best first. It is handed just one of them.
    /// `Words` among them means that it can do without any.
    pub fn sources(self) -> &'static [Layer] {
        match self {
            Self::Spans | Self::Rca => &[Layer::SourceTrees],
            // Head rules convert phrase trees.
            Self::Arcs | Self::Dpa | Self::Soft => &Layer::SOURCE_TREES,
            Self::Ccm | Self::Biccm => {
                &[Layer::SourceTags, Layer::SourceArcs, Layer::SourceTrees, Layer::Words]
            }
        }
    }

    /// Whether it reads word links.
    pub fn reads_links(self) -> bool {
        self != Self::Ccm
    }

    /// Whether it can use `--encoder`.
    pub fn reads_vectors(self) -> bool {
        matches!(self, Self::Spans | Self::Arcs)
    }

    /// The format of the gold trees that it learns from, if it learns from any.
    pub fn gold_format(self) -> Option<Format> {
        match self {
            Self::Spans | Self::Rca => Some(Format::Brackets),
            Self::Arcs | Self::Dpa | Self::Soft => Some(Format::Conllu),
            Self::Ccm | Self::Biccm => None,
        }
    }

    /// The side that its parser parses.
    pub fn side(self, settings: &Settings) -> Side {
        match self {
            Self::Ccm | Self::Biccm => settings.induction.side,
            _ => Side::Target,
        }
    }

    /// What its run is recorded as. Settings that it does not read are left out.
    pub fn request(self, settings: &Settings) -> Request {
        let treebanks: Vec<_> = settings.treebanks().map(|path| path.to_string_lossy()).collect();
        let shared = json!({
            "max_length": settings.limit.max_length,
            "treebank": if treebanks.len() > 1 { json!(treebanks) } else { json!(treebanks.first()) },
            "lexicon": settings.lexicon.as_ref().map(|path| path.to_string_lossy()),
            "hints": settings.hints.as_ref().map(|path| path.to_string_lossy()),
        });
        let mut all = merged([self.own(settings), to_json(&settings.training), shared]);
        if let Value::Object(all) = &mut all {
            all.retain(|_, value| !value.is_null());
        }
        Request { method: self.name().into(), settings: all.to_string(), side: self.side(settings) }
    }

    /// A note for each given flag that only other methods read: the user has probably forgotten
    /// `--method`.
    pub fn unread(self, settings: &Settings) -> Vec<String> {
        let (own, mut noted, mut notes) = (self.own(settings), Vec::new(), Vec::new());
        for other in Self::all() {
            let (given, usual) = (other.own(settings), other.own(&Settings::default()));
            for (key, value) in given.as_object().into_iter().flatten() {
                if usual.get(key) != Some(value) && own.get(key).is_none() && !noted.contains(key) {
                    let (flag, owner, name) = (key.replace('_', "-"), other.name(), self.name());
                    notes
                        .push(format!("--{flag} is a setting of {owner}; {name} does not read it"));
                    noted.push(key.clone());
                }
            }
        }
        notes
    }

    /// Its own settings as a JSON object whose keys are the flags' names, with `_` for `-`.
    fn own(self, settings: &Settings) -> Value {
        let Settings { rca, dpa, soft, induction, .. } = settings;
        match self {
            Self::Spans => json!({
                "encoder": settings.encoder.as_ref().map(|path| path.to_string_lossy()),
                "encoder_words": settings.encoder_words,
            }),
            Self::Arcs => {
                let related = settings.related_treebanks.iter().map(|path| path.to_string_lossy());
                let related = Some(Vec::from_iter(related)).filter(|related| !related.is_empty());
                merged([Self::Spans.own(settings), json!({ "related_treebank": related })])
            }
            Self::Rca => merged([to_json(rca), json!({ "best": rca.best.to_string() })]),
            Self::Dpa => merged([to_json(&dpa.filters), json!({ "rules": dpa.rules })]),
            Self::Soft => to_json(soft),
            Self::Ccm => merged([to_json(&induction.model), json!({ "side": induction.side })]),
            Self::Biccm => merged([Self::Ccm.own(settings), to_json(&induction.coupling)]),
        }
    }
}

/// One object with the fields of all. A later field replaces an earlier one.
fn merged<const COUNT: usize>(objects: [Value; COUNT]) -> Value {
    let fields = objects.iter().filter_map(Value::as_object).flat_map(Clone::clone);
    Value::Object(fields.collect())
}
