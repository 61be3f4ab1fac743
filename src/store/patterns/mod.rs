//! A pattern as a query for stock `sqlite3`. treegraft itself matches in memory, which is faster.

mod regexp;

use std::ops::Range;

use super::PairId;
use crate::{Error, Result};
use treegraft_grew::{ANCHOR_FORM, Block, Condition, Edge, Field, Node, Pattern, Term, Test};

/// The trees that a query reads: the checked ones, and a run's for the other pairs.
pub struct Trees<'a> {
    /// The run, unless only the checked trees are read.
    pub run: Option<&'a str>,
    /// The pairs of the one corpus that is read.
    pub pairs: Option<Range<PairId>>,
}

/// A query with a row for each match, or with their number.
pub fn query(pattern: &Pattern, trees: &Trees<'_>, only_count: bool) -> Result<String> {
    let writer = Writer { pattern, has_guesses: trees.run.is_some() };
    let nodes = 0..pattern.matched_names().len();
    let (tables, mut conditions) = writer.block(&pattern.main, &[])?;
    for filter in &pattern.filters {
        let (own_tables, own) = writer.block(&filter.block, &Vec::from_iter(nodes.clone()))?;
        let sign = if filter.is_wanted { "" } else { "NOT " };
        conditions.push(format!(
            "{sign}EXISTS (SELECT 1 FROM (SELECT 1){own_tables}\n    WHERE {})",
            all(own)
        ));
    }
    let (mut columns, mut order) =
        ("sent_id, pair".to_owned(), "pair NULLS LAST, s.sentence".to_owned());
    for (node, name) in nodes.zip(pattern.matched_names()) {
        columns += &format!(", n{node}.id AS \"{}\"", name.replace('"', "\"\""));
        order += &format!(", n{node}.id");
    }
    let (columns, order) = if only_count {
        ("count(*)".into(), String::new())
    } else {
        (columns, format!("\nORDER BY {order}"))
    };
    let conditions = if conditions.is_empty() { "1".into() } else { conditions.join("\n  AND ") };
    Ok(format!(
        "{}\nSELECT {columns}\nFROM sentences AS s{tables}\nWHERE {conditions}{order};",
        words(trees)
    ))
}

/// The common tables `sentences` and `nodes`. They read few views, since SQLite expands them anew
/// for each node of the pattern, and allows a query about a thousand tables.
fn words(trees: &Trees<'_>) -> String {
    let within = |pair: &str| match &trees.pairs {
        Some(Range { start, end }) => format!(" AND {pair} >= {start} AND {pair} < {end}"),
        None => String::new(),
    };
    let of_corpus =
        within("(SELECT pair FROM corrections WHERE id = coalesce(own.follows, own.id))");
    let (mut guesses, mut guessed_words) = (String::new(), String::new());
    if let Some(run) = trees.run.map(literal) {
        guesses = format!(
            "
    UNION ALL
    SELECT pairs.id, pairs.id, coalesce(sent_id, CAST(pairs.id AS TEXT)), conllu
    FROM run_layers JOIN dependencies AS made USING (stage)
    JOIN stored_pairs AS pairs ON pairs.id = made.pair
    LEFT JOIN given_sentences AS given ON given.pair = pairs.id AND side = 'target'
    WHERE run = {run} AND layer = 'arcs'{} AND pairs.id NOT IN (
        SELECT pair FROM corrections WHERE kind = 'arcs' AND state = 'accepted' AND pair NOT NULL)",
            within("pairs.id")
        );
        // Without the `+`, SQLite would not index the lines by their sentence.
        guessed_words = format!(
            "
    UNION ALL
    SELECT made.pair, made.id, made.form, made.lemma, tag, given.xpos, features, made.head, relation,
           NULL, given.misc
    FROM run_words AS made LEFT JOIN lines AS given ON given.sentence = +made.pair AND given.id = made.id
    WHERE run = {run} AND made.pair IN (SELECT sentence FROM sentences)"
        );
    }
    format!(
        r#"WITH sentences (sentence, pair, sent_id, conllu) AS MATERIALIZED (
    SELECT -own.id, pair, coalesce(pairs.sent_id, CAST(pair AS TEXT), own.sent_id), content
    FROM corrections AS own LEFT JOIN stored_pairs AS pairs ON pairs.id = pair
    JOIN correction_history AS tree ON correction = own.id AND tree.revision = own.revision
    WHERE kind = 'arcs' AND own.state = 'accepted'{of_corpus}{guesses}),
lines (sentence, id, form, lemma, upos, xpos, feats, head, deprel, deps, misc) AS MATERIALIZED (
    SELECT sentence, CAST(value ->> 0 AS INTEGER), value ->> 1, nullif(value ->> 2, '_'),
           nullif(value ->> 3, '_'), nullif(value ->> 4, '_'), nullif(value ->> 5, '_'),
           CAST(nullif(value ->> 6, '_') AS INTEGER), nullif(value ->> 7, '_'),
           nullif(value ->> 8, '_'), nullif(value ->> 9, '_')
    FROM sentences, json_each('[[' || replace(replace(replace(
        json_quote(conllu), '\\', '\u005c'), '\t', '","'), '\n', '"],["') || ']]')
    WHERE value ->> 9 NOT NULL AND value ->> 0 NOT GLOB '*[^0-9]*'),
nodes AS MATERIALIZED (
    SELECT * FROM lines WHERE sentence < 0
    UNION ALL
    SELECT sentence, 0, '{ANCHOR_FORM}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL FROM sentences{guessed_words})"#
    )
}

/// The only way by which a user's text enters the query.
fn literal(text: &str) -> String {
    // The shell of sqlite3 reads lines, and would stop at a NUL.
    let quote = |part: &str| format!("'{}'", part.replace('\'', "''"));
    match text.split_once(char::is_control) {
        None => quote(text),
        Some(_) => {
            let codes = Vec::from_iter(text.chars().map(|it| format!("char({})", u32::from(it))));
            format!("({})", codes.join(" || "))
        }
    }
}

fn all(conditions: Vec<String>) -> String {
    if conditions.is_empty() { "1".into() } else { conditions.join(" AND ") }
}

fn unsupported(what: &str) -> Error {
    Error::Usage(format!("--sql does not support {what}"))
}

struct Writer<'a> {
    pattern: &'a Pattern,
    has_guesses: bool,
}

impl Writer<'_> {
    /// The joins and the conditions of a block that comes after the `earlier` nodes.
    fn block(&self, block: &Block, earlier: &[Node]) -> Result<(String, Vec<String>)> {
        let (mut tables, mut earlier) = (String::new(), earlier.to_vec());
        let mut conditions = Vec::new();
        for condition in &block.given {
            conditions.push(self.condition(condition)?);
        }
        for &(node, ref completed) in &block.steps {
            tables +=
                &format!("\n    CROSS JOIN nodes AS n{node} ON n{node}.sentence = s.sentence");
            for condition in completed {
                conditions.push(self.condition(condition)?);
            }
            earlier.retain(|&other| !self.pattern.may_share(other));
            if !earlier.is_empty() && !self.pattern.may_share(node) {
                let others = Vec::from_iter(earlier.iter().map(|other| format!("n{other}.id")));
                conditions.push(format!("n{node}.id NOT IN ({})", others.join(", ")));
            }
            earlier.push(node);
        }
        Ok((tables, conditions))
    }

    fn condition(&self, condition: &Condition) -> Result<String> {
        Ok(match condition {
            Condition::Value(term, wanted) => test(&self.term(term)?, wanted)?,
            Condition::Same(one, other) => format!("{} = {}", self.term(one)?, self.term(other)?),
            Condition::Different(one, other) => {
                format!("{} <> {}", self.term(one)?, self.term(other)?)
            }
            Condition::AnyOf(node, choices) => {
                let choices = choices.iter().map(|tests| self.tests(&format!("n{node}"), tests));
                format!("({})", choices.collect::<Result<Vec<_>>>()?.join(" OR "))
            }
            Condition::Edge(Edge { head, dependent }) => format!("n{dependent}.head = n{head}.id"),
            Condition::Dominates(Edge { head, dependent }) => format!(
                "n{head}.id IN (WITH RECURSIVE above (id) AS (SELECT n{dependent}.head UNION \
                 SELECT head FROM above JOIN nodes USING (id) WHERE sentence = s.sentence) \
                 SELECT id FROM above)"
            ),
            Condition::HasDependent(node, label) => format!(
                "EXISTS (SELECT 1 FROM nodes AS below WHERE below.sentence = s.sentence \
                 AND below.head = n{node}.id AND {})",
                self.tests("below", label)?
            ),
            Condition::Delta([from, to], comparison, number) => {
                format!("n{to}.id - n{from}.id {} {number}", comparison.symbol())
            }
            Condition::Length([from, to], comparison, number) => {
                format!("abs(n{to}.id - n{from}.id) {} {number}", comparison.symbol())
            }
            // Each factor is negative where an end of the second lies inside the first.
            Condition::Cross([Edge { head, dependent }, second]) => {
                let side =
                    |end| format!("(n{end}.id - n{head}.id) * (n{end}.id - n{dependent}.id)");
                format!("{} * {} < 0", side(second.head), side(second.dependent))
            }
        })
    }

    fn tests(&self, table: &str, tests: &[(Field, Test)]) -> Result<String> {
        let tests = tests.iter().map(|(field, wanted)| test(&self.field(table, field)?, wanted));
        tests.collect::<Result<_>>().map(all)
    }

    fn term(&self, term: &Term) -> Result<String> {
        match term {
            Term::Field(node, field) => self.field(&format!("n{node}"), field),
            Term::Comment(key) if key == "sent_id" => Ok("sent_id".into()),
            Term::Comment(key) => Err(unsupported(&format!("`meta.{key}`"))),
        }
    }

    fn field(&self, table: &str, field: &Field) -> Result<String> {
        let entry = |column: &str, name: &str| {
            let (column, start) =
                (format!("'|' || {table}.{column}"), literal(&format!("|{name}=")));
            let rest =
                format!("substr({column}, nullif(instr({column}, {start}), 0) + length({start}))");
            format!("substr({rest}, 1, instr({rest} || '|', '|') - 1)")
        };
        // A guess's spacing is found anew from its text, and is in no table.
        let is_spacing =
            matches!(field, Field::Feature(name) | Field::Note(name) if name == "SpaceAfter");
        if self.has_guesses && (is_spacing || matches!(field, Field::Misc | Field::Deps)) {
            return Err(unsupported("`SpaceAfter`, `misc` and `deps` without --checked"));
        }
        Ok(match field {
            Field::Id => format!("CAST({table}.id AS TEXT)"),
            Field::Head => format!("CAST({table}.head AS TEXT)"),
            Field::Form => format!("{table}.form"),
            Field::Lemma => format!("{table}.lemma"),
            Field::Upos => format!("{table}.upos"),
            Field::Xpos => format!("{table}.xpos"),
            Field::Feats => format!("{table}.feats"),
            Field::Deprel => format!("{table}.deprel"),
            Field::Deps => format!("{table}.deps"),
            Field::Misc => format!("{table}.misc"),
            Field::MainRelation => {
                format!("substr({table}.deprel, 1, instr({table}.deprel || ':', ':') - 1)")
            }
            Field::Subtype => {
                format!("substr({table}.deprel, nullif(instr({table}.deprel, ':'), 0) + 1)")
            }
            Field::Feature(name) => {
                format!("coalesce({}, {})", entry("feats", name), entry("misc", name))
            }
            Field::Note(name) => entry("misc", name),
        })
    }
}

fn test(value: &str, wanted: &Test) -> Result<String> {
    Ok(match wanted {
        Test::Present => format!("{value} NOT NULL"),
        Test::Absent => format!("{value} IS NULL"),
        Test::OneOf(values) => {
            format!(
                "{value} IN ({})",
                Vec::from_iter(values.iter().map(|it| literal(it))).join(", ")
            )
        }
        Test::Matches(regex) => {
            format!("{value} REGEXP {}", literal(&regexp::translate(regex.as_str())?))
        }
        Test::Not(wanted) => format!("NOT {}", test(value, wanted)?),
    })
}
