//! The matcher against enumeration, and worked examples of patterns, keys and rules.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use treegraft_syntax::ud::UdSentence;

use crate::{Pattern, Rule};

/// From rows of form, tag, features, head and relation.
fn sentence(rows: &str) -> UdSentence {
    let line = |(id, row): (usize, &str)| {
        let [form, tag, feats, head, relation] = row.split(' ').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        format!("{id}\t{form}\t_\t{tag}\t_\t{feats}\t{head}\t{relation}\t_\t_\n")
    };
    let lines: String = (1..).zip(rows.split("; ")).map(line).collect();
    UdSentence::from_conllu(&format!("# sent_id = a-1\n{lines}"))
}

fn example() -> UdSentence {
    sentence(
        "Su DET Number[psor]=Sing|Poss=Yes 2 det:poss; niña NOUN Number=Sing 3 nsubj; \
         vio VERB Number=Sing 0 root; a ADP _ 3 obl; dos NUM _ 6 nummod; \
         perros NOUN Number=Plur 4 nmod",
    )
}

/// A place's tag, case, head and relation. The anchor has none.
#[derive(Clone, Default)]
struct Row {
    tag: &'static str,
    case: &'static str,
    head: Option<usize>,
    relation: &'static str,
}

type Meaning = fn(&[Row], usize, usize) -> bool;

fn dominates(rows: &[Row], x: usize, y: usize) -> bool {
    rows[y].head.is_some_and(|head| head == x || dominates(rows, x, head))
}

/// Clauses about the nodes X and Y, each with what Grew's manual says that it means.
const CLAUSES: [(&str, Meaning); 20] = [
    ("X -> Y", |r, x, y| r[y].head == Some(x)),
    ("X -[obj]-> Y", |r, x, y| r[y].head == Some(x) && r[y].relation == "obj"),
    ("X -[^obj|obl]-> Y", |r, x, y| r[y].head == Some(x) && r[y].relation == "obl:agent"),
    ("X -[1=obl]-> Y", |r, x, y| r[y].head == Some(x) && r[y].relation != "obj"),
    ("X -[1=obl, !2]-> Y", |r, x, y| r[y].head == Some(x) && r[y].relation == "obl"),
    ("X ->> Y", dominates),
    ("X < Y", |_, x, y| x + 1 == y),
    ("X << Y", |_, x, y| x < y),
    ("X >> Y", |_, x, y| x > y),
    ("X.__id__ < Y.__id__", |_, x, y| x < y),
    ("length(X, Y) >= 2", |_, x, y| x.abs_diff(y) >= 2),
    ("delta(X, Y) = -2", |_, x, y| y + 2 == x),
    ("X.Case = Y.Case", |r, x, y| !r[x].case.is_empty() && r[x].case == r[y].case),
    ("X.Case <> Y.Case", |r, x, y| {
        r[x].case.len() + r[y].case.len() == 6 && r[x].case != r[y].case
    }),
    ("X [upos=NOUN, Case<>Nom]", |r, x, _| r[x].tag == "NOUN" && r[x].case == "Acc"),
    ("X [upos=VERB]|[!Case]", |r, x, _| r[x].tag == "VERB" || r[x].case.is_empty()),
    ("X [upos=re\"N.*\"]", |r, x, _| r[x].tag == "NOUN"),
    ("X.Case", |r, x, _| !r[x].case.is_empty()),
    ("X -[obj]-> *", |r, x, _| r.iter().any(|it| it.head == Some(x) && it.relation == "obj")),
    ("* -[obl]-> X", |r, x, _| r[x].relation == "obl"),
];

/// Every way to give these nodes a place. Only one whose name ends in `$` may share it.
fn placings(names: &[&str], start: &[usize], places: usize) -> Vec<Vec<usize>> {
    let Some(name) = names.get(start.len()) else { return vec![start.to_vec()] };
    let is_free = |place: &usize| {
        name.ends_with('$')
            || start.iter().zip(names).all(|(it, name)| it != place || name.ends_with('$'))
    };
    let further = |place| placings(names, &[start, &[place]].concat(), places);
    (0..places).filter(is_free).flat_map(further).collect()
}

fn random_tree(random: &mut Pcg64) -> (Vec<Row>, UdSentence) {
    let mut order = Vec::from_iter(1..=random.random_range(1..7));
    order.shuffle(random);
    let mut rows = vec![Row::default(); order.len() + 1];
    for (placed, &word) in order.iter().enumerate() {
        rows[word] = Row {
            tag: ["NOUN", "VERB"][random.random_range(0..2)],
            case: ["", "Nom", "Acc"][random.random_range(0..3)],
            head: Some(if placed == 0 { 0 } else { order[random.random_range(0..placed)] }),
            relation: ["obj", "obl", "obl:agent"][random.random_range(0..3)],
        };
    }
    let written = rows[1..].iter().map(|Row { tag, case, head, relation }| {
        let feats = if case.is_empty() { "_".into() } else { format!("Case={case}") };
        format!("w {tag} {feats} {} {relation}", head.unwrap())
    });
    let tree = sentence(&Vec::from_iter(written).join("; "));
    (rows, tree)
}

/// A block that declares the `own` last of `names`, and what it means.
fn random_block(
    random: &mut Pcg64,
    names: &[&str],
    own: usize,
) -> (String, impl Fn(&[Row], &[usize]) -> bool + use<>) {
    let mut text =
        String::from_iter(names[names.len() - own..].iter().map(|it| format!("{it} []; ")));
    let mut meanings = Vec::new();
    for _ in 0..random.random_range(1..4) {
        let (clause, meaning) = CLAUSES[random.random_range(0..CLAUSES.len())];
        let [x, y] = [(); 2].map(|()| random.random_range(0..names.len()));
        text += &(clause.replace('X', names[x]).replace('Y', names[y]) + "; ");
        meanings.push((meaning, x, y));
    }
    (text, move |rows: &[Row], at: &[usize]| {
        meanings.iter().all(|(it, x, y)| it(rows, at[*x], at[*y]))
    })
}

#[test]
fn the_matches_are_those_that_enumeration_finds() {
    let mut random = Pcg64::seed_from_u64(1);
    let (mut matched, mut filtered) = (0, 0);
    for _ in 0..3000 {
        let (rows, tree) = random_tree(&mut random);
        let mut names = ["A", "B", "C$", "D", "F$"];
        names.shuffle(&mut random);
        let (main, own) = (random.random_range(1..4), random.random_range(0..3));
        let (pattern, holds) = random_block(&mut random, &names[..main], main);
        let (filter, filter_holds) = random_block(&mut random, &names[..main + own], own);
        let keyword = ["with", "without"][random.random_range(0..2)];
        let mut expected = placings(&names[..main], &[], rows.len());
        expected.retain(|at| holds(&rows, at));
        let unfiltered = expected.len();
        expected.retain(|at| {
            let wider = placings(&names[..main + own], at, rows.len());
            wider.iter().any(|at| filter_holds(&rows, at)) == (keyword == "with")
        });
        let text = format!("{keyword} {{ {filter} }} pattern {{ {pattern} }}");
        let found = text.parse::<Pattern>().unwrap().matches(&tree).unwrap();
        assert_eq!(found, expected, "{text}\n{tree}");
        matched += usize::from(!found.is_empty());
        filtered += usize::from(found.len() < unfiltered);
    }
    assert!(matched > 300 && filtered > 300, "{matched} {filtered}");
}

#[test]
fn patterns_as_people_type_them_find_their_words() {
    for (pattern, expected) in [
        ("pattern { X [] }", 7),
        ("pattern { X [upos] }", 6),
        ("X [form=niña]", 1),
        ("\u{feff}pattern {\r\n % decomposed\r\n X [form=“nin\u{303}a”]\r\n Y -> X }", 1),
        ("X [Number__psor=Sing]", 1),
        ("X [Number[psor]=Sing, deprel=det:poss]", 1),
        ("X [form=/su|A/i]", 2),
        ("X [form=re\"\\(d\\|perr\\)os\"]", 2),
        ("X [form=re\"a|dos\"]", 0),
        ("X [form=re\"[^a-d].*\"]", 5),
        ("X [form=re\"os\"]", 0),
        ("X -[det]-> Y", 0),
        ("X -[re\"n.*\"]-> Y", 3),
        ("e: A -> B; f: B -> C; e.label <> f.label; !C.Number", 3),
        ("global { sent_id = \"a-1\"|b }", 1),
        ("pattern { X [upos=ADP]; meta.sent_id <> a-1 }", 0),
        ("e: A -> B$; f: C$ -> D$; e >< f", 0),
    ] {
        let found = pattern.parse::<Pattern>().unwrap().matches(&example()).unwrap();
        assert_eq!(found.len(), expected, "{pattern}");
    }
    let crossing = sentence("a X _ 3 dep; b X _ 0 root; c X _ 2 dep");
    let pattern: Pattern = "e: A -> B; f: C -[root]-> D; e >< f".parse().unwrap();
    assert_eq!(pattern.matches(&crossing).unwrap(), [[3, 1, 0, 2]]);
}

#[test]
fn keys_give_values_orders_and_distances() {
    let pattern: Pattern = "e: N -[1=det]-> D; V -> N".parse().unwrap();
    let places = &pattern.matches(&example()).unwrap()[0];
    for (key, expected) in [
        ("N.form", Some("niña")),
        ("N.Case", None),
        ("N.ExtPos/upos", Some("NOUN")),
        ("e.2", Some("poss")),
        ("e.delta", Some("-1")),
        ("length(V,D)", Some("2")),
        ("V#N#D", Some("D << N << V")),
        ("meta.sent_id", Some("a-1")),
    ] {
        assert_eq!(pattern.key(key).unwrap().value(&example(), places).as_deref(), expected);
    }
    assert!(pattern.key("Q.upos").unwrap_err().to_string().contains("no node or edge `Q`"));
}

fn rewritten(rule: &str, tree: &UdSentence) -> Result<UdSentence, String> {
    rule.parse::<Rule>().and_then(|rule| rule.apply(tree)).map_err(|error| error.to_string())
}

#[test]
fn a_rule_turns_an_edge_round_and_changes_features() {
    let rule = "rule case { pattern { P [upos=ADP]; e: P -> N } commands {
        del_edge e; shift P ==> N; add_edge f: N -> P; f.label = case;
        N.Case = Acc; del_feat N.Number; N.lemma = N.form[:-1]; N.Gloss = \"dog.\" + P.form[0:] } }";
    let mut expected = sentence(
        "Su DET Number[psor]=Sing|Poss=Yes 2 det:poss; niña NOUN Number=Sing 3 nsubj; \
         vio VERB Number=Sing 0 root; a ADP _ 6 case; dos NUM _ 6 nummod; perros NOUN Case=Acc 3 obl",
    );
    expected.words[5].lemma = Some("perro".into());
    expected.words[5].misc = Some("Gloss=dog.a".into());
    assert_eq!(rewritten(rule, &example()).unwrap(), expected);

    for (commands, label) in [
        ("e.1 = nmod", "nmod:poss"),
        ("del_feat e.2", "det"),
        ("D.deprel = nmod:own", "nmod:own"),
        ("del_edge N -[det:poss]-> D; add_edge N -[1=amod, 2=e.2]-> D", "amod:poss"),
    ] {
        let rule = format!("pattern {{ e: N -[2=poss]-> D }} commands {{ {commands} }}");
        assert_eq!(rewritten(&rule, &example()).unwrap().words[0].deprel, Some(label.into()));
    }
}

#[test]
fn a_match_that_an_earlier_change_undid_is_passed_over() {
    let rule = "pattern { A [upos=X]; B [upos=X]; A < B } commands { B.upos = SYM }";
    let tree = sentence("a X _ 0 root; b X _ 1 dep; c X _ 1 dep; d X _ 1 dep");
    assert_eq!(rewritten(rule, &tree).unwrap().tags(), ["X", "SYM", "X", "SYM"].map(Some));
}

#[test]
fn what_cannot_be_done_is_refused_by_name() {
    let commands =
        |it: &str| format!("pattern {{ e: X -[nsubj]-> Y; Z [upos=ADP] }} commands {{ {it} }}");
    for (rule, cause) in [
        (commands("add_node N :> X"), "`add_node` is not supported"),
        (commands("del_edge e"), "word 2 (`niña`) would have no head"),
        (commands("add_edge Z -[obj]-> Y"), "would have two heads"),
        (commands("del_edge X -[obj]-> Y"), "no `obj` edge"),
        (commands("X.Case = Y.Case"), "`Y.Case` has no value"),
        (commands("X.head = 1"), "cannot be set"),
        (commands("W.upos = X"), "no node or edge `W`"),
        ("pattern { X [] } commands { X.upos = X }".into(), "the anchor"),
        ("pattern { X -> Y }".into(), "a rule is"),
        ("pattern {\n  X [upos=VERB }".into(), "line 2, column 16: expected `,` or `]`"),
        ("pattern { X -> Y; Z.upos = X }".into(), "no node or edge `Z`"),
        ("pattern { X [pos=V] }".into(), "`pos` is called `upos`"),
        ("pattern { X -[deep=agent]-> Y }".into(), "`deep` is not supported"),
        ("pattern { X [lemma=lex.noun] }".into(), "lexicons are not supported"),
        ("pattern { X [form=/a)(b/] }".into(), "unopened group"),
        ("global { is_projective }".into(), "`is_projective` is not supported"),
        ("strat main { Onf(r) }".into(), "`strat` is not supported"),
    ] {
        let error = rewritten(&rule, &example()).unwrap_err();
        assert!(error.contains(cause), "{rule}: {error}");
    }
    let loose: Pattern = "A$; B$; C$; D$; E$; F$; G$; H$; I$; J$ []".parse().unwrap();
    assert!(loose.matches(&example()).is_err());
}

#[test]
fn no_part_of_a_rule_makes_the_reader_panic() {
    let rule = "rule r { pattern { e: V -[1=obj, 2<>é]-> O; O [form=re\"[]a\\]\", X=/ü/i]|[!Y]; \
        length(V,O) > -1 } without { * -> O } commands { shift_in V =[^a|b]=> O; O.f = V.form[1:] } }";
    let cuts = Vec::from_iter(rule.char_indices().map(|(at, _)| at));
    let mut random = Pcg64::seed_from_u64(2);
    let spliced = |_| {
        let [end, start] = [(); 2].map(|()| cuts[random.random_range(0..cuts.len())]);
        rewritten(&format!("{}{}", &rule[..end], &rule[start..]), &example())
    };
    let outcomes = Vec::from_iter((0..2000).map(spliced));
    assert!(outcomes.iter().any(Result::is_ok) && outcomes.iter().any(Result::is_err));
}
