//! The relations of Universal Dependencies, version 2.

const UNIVERSAL: &str = "acl advcl advmod amod appos aux case cc ccomp clf compound conj cop csubj \
    dep det discourse dislocated expl fixed flat goeswith iobj list mark nmod nsubj nummod obj obl \
    orphan parataxis punct reparandum root vocative xcomp";

/// Whether `relation` is a universal relation, alone or with a subtype such as `:pass`.
pub fn is_universal(relation: &str) -> bool {
    let (main, subtype) = relation.split_once(':').unwrap_or((relation, "none"));
    let well_formed = !subtype.is_empty() && subtype.bytes().all(|byte| byte.is_ascii_lowercase());
    well_formed && UNIVERSAL.split(' ').any(|known| known == main)
}

/// The relation, if an arc between two target words may carry it.
pub fn universal(relation: &str) -> Option<&str> {
    (is_universal(relation) && relation != "root").then_some(relation)
}
