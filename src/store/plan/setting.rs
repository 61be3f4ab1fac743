//! What a setting puts into a stage's key.
//!
//! A struct is spelt out field by field, so that a new field stops the build here instead of
//! changing every key. Add it only where it differs from what earlier releases did, and their
//! finished stages stay finished.

use serde_json::{Value, json};

use crate::store::json::to_json;
use treegraft_align::Symmetrization;
use treegraft_induction::{CouplingSettings, ModelSettings, Proposals};
use treegraft_kernels::learn::Training;
use treegraft_papers::dpa::Filters;
use treegraft_papers::rca::Best;
use treegraft_papers::soft;
use treegraft_syntax::Side;
use treegraft_syntax::hints::Hints;

/// A value that a stage's key may depend on.
pub trait Setting {
    /// The value as the key hashes it and the table `stages` shows it.
    fn json(&self) -> Value;
}

/// Single values, and enums of them: a new variant leaves the old ones as they are.
macro_rules! single_values {
    ($($type:ty),*) => {$(
        impl Setting for $type {
            fn json(&self) -> Value {
                to_json(&self)
            }
        }
    )*};
}

single_values!(bool, u32, u64, usize, f32, f64, str, String, Side, Symmetrization);

impl<T: Setting + ?Sized> Setting for &T {
    fn json(&self) -> Value {
        T::json(self)
    }
}

impl<T: Setting> Setting for Option<T> {
    fn json(&self) -> Value {
        self.as_ref().map_or(Value::Null, T::json)
    }
}

impl<T: Setting> Setting for Vec<T> {
    fn json(&self) -> Value {
        self.iter().map(T::json).collect()
    }
}

impl Setting for Best {
    fn json(&self) -> Value {
        match *self {
            Self::Count(count) => json!({ "count": count }),
            Self::Share(share) => json!({ "share": as_first_released(share) }),
        }
    }
}

/// The first release read a share's decimals back by a division, which moves one such as 1/11 by
/// its last bit. Keys hold the moved value.
fn as_first_released(share: f64) -> f64 {
    let text = share.to_string();
    let Some(decimals) = text.strip_prefix("0.") else { return share };
    match (decimals.parse::<u64>(), format!("1e{}", decimals.len()).parse::<f64>()) {
        (Ok(digits), Ok(scale)) => digits as f64 / scale,
        _ => share,
    }
}

/// What the hints say, so that a change of comments or layout redoes nothing.
impl Setting for Hints {
    fn json(&self) -> Value {
        let Self { order, words, proclitics, enclitics, splits } = self;
        json!({
            "order": order,
            "words": words,
            "proclitics": proclitics,
            "enclitics": enclitics,
            "splits": splits,
        })
    }
}

impl Setting for Training {
    fn json(&self) -> Value {
        let Self { seed, epochs } = self;
        json!({ "seed": seed, "epochs": epochs })
    }
}

impl Setting for soft::Settings {
    fn json(&self) -> Value {
        let Self { prune, supplement, self_training, ambiguous_self_training } = self;
        let mut json =
            json!({ "prune": prune, "supplement": supplement, "self_training": self_training });
        if *ambiguous_self_training {
            json["ambiguous_self_training"] = true.into();
        }
        json
    }
}

impl Setting for Filters {
    fn json(&self) -> Value {
        let Self {
            max_unlinked_source,
            max_unlinked_target,
            max_links,
            max_crossing,
            max_unattached,
            max_untagged,
        } = self;
        json!({
            "max_unlinked_source": max_unlinked_source,
            "max_unlinked_target": max_unlinked_target,
            "max_links": max_links,
            "max_crossing": max_crossing,
            "max_unattached": max_unattached,
            "max_untagged": max_untagged,
        })
    }
}

impl Setting for ModelSettings {
    fn json(&self) -> Value {
        let Self {
            train_length,
            sweeps,
            cues,
            word_classes,
            constituent_prior,
            distituent_prior,
            initial_trees,
        } = self;
        json!({
            "train_length": train_length,
            "sweeps": sweeps,
            "cues": cues,
            "word_classes": word_classes,
            "constituent_prior": constituent_prior,
            "distituent_prior": distituent_prior,
            "initial_trees": initial_trees,
        })
    }
}

impl Setting for CouplingSettings {
    fn json(&self) -> Value {
        let Self { coupling_prior, agreement_prior, disagreement_prior, link_score_cap, proposals } =
            self;
        let mut json = json!({
            "coupling_prior": coupling_prior,
            "agreement_prior": agreement_prior,
            "disagreement_prior": disagreement_prior,
            "link_score_cap": link_score_cap,
        });
        if *proposals != Proposals::Whole {
            json["proposals"] = to_json(proposals);
        }
        json
    }
}
