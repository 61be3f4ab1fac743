//! Where in the text each corrected sentence stands.

use std::collections::{BTreeMap, HashMap};

use super::corrections::CorrectionId;
use super::records::text;
use super::{CorpusId, Db, PairId, select};
use crate::Result;
use treegraft_syntax::ud::UdSentence;

/// Where a corrected sentence came from. A later part of a split sentence has that of the first.
pub struct Origin {
    /// The correction itself, or the first part of its sentence.
    pub first: CorrectionId,
    /// Its pair, if a corpus has it.
    pub pair: Option<PairId>,
    /// That corpus, and its first pair.
    pub corpus: Option<(CorpusId, PairId)>,
    /// The pair's verse, or other reference.
    pub reference: Option<String>,
    /// The call of `correct` that brought it.
    pub batch: Option<i64>,
}

/// The origin of every correction.
pub fn origins(db: &Db) -> Result<HashMap<CorrectionId, Origin>> {
    let sql = "SELECT own.id, first.id, first.pair, corpora.id, first_pair, reference, batch
               FROM corrections AS own
               JOIN corrections AS first ON first.id = coalesce(own.follows, own.id)
               LEFT JOIN stored_pairs ON stored_pairs.id = first.pair
               LEFT JOIN corpora ON corpora.id = stored_pairs.corpus
               LEFT JOIN correction_history AS past ON correction = first.id AND past.revision = 1";
    let rows = select(db, sql, [], |row| {
        let (id, first, pair, corpus, start, reference, batch) = row.try_into()?;
        Ok((id, Origin { first, pair, corpus: Option::zip(corpus, start), reference, batch }))
    })?;
    Ok(rows.into_iter().collect())
}

/// The pairs whose target came with a comment `# newdoc`, and that comment.
pub fn starts(db: &Db) -> Result<BTreeMap<PairId, String>> {
    let sql = "SELECT pair, conllu FROM given_sentences
               WHERE side = 'target' AND instr(conllu, 'newdoc')";
    let rows = select(db, sql, [], |row| {
        let sentence = UdSentence::from_conllu(text(row, 1)?);
        Ok(Some(row.get::<_, PairId>(0)?).zip(newdoc(&sentence).cloned()))
    })?;
    Ok(rows.into_iter().flatten().collect())
}

/// The comment by which a sentence starts a document.
pub fn newdoc(sentence: &UdSentence) -> Option<&String> {
    let key = |line: &str| line.split(['#', ' ', '=']).find(|it| !it.is_empty()) == Some("newdoc");
    sentence.comments.iter().find(|line| key(line))
}
