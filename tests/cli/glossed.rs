//! Interlinear glossed text, from its file to the exported trees.

use treegraft::ud::UdSentence;

use crate::support::{Scratch, assert_says};

const STORY: &str = r"\_sh v3.0  400  Text

\ref story 1
\ELANParticipant Ana
\tx Los    perros   ladran.
\mb los    perro -s ladra -n
\ge DEF.PL dog  -PL bark -3PL
\ps art    n  -num  v     -agr
\ft The dogs bark.
\ftn Les chiens aboient.

\ref story 2
\tx Los perros duermen aquí.
\ge DEF.PL sleep-3PL here
\ft The dogs sleep here.

\ref story 3
\tx Ladra=lo.
\ge bark=3SG.ACC
";

const RUN: &str = "run --glossed story.txt --source-treebank $E/en.conllu --epochs 1";

fn sentences(conllu: &str) -> Vec<UdSentence> {
    conllu.split_terminator("\n\n").map(UdSentence::from_conllu).collect()
}

#[test]
fn glosses_ids_speakers_and_translations_reach_the_export() {
    let scratch = Scratch::new();
    scratch.write("story.txt", STORY);
    let run = scratch.call(RUN).exits(0);
    assert_says(&run.stderr, &["`ge` as the gloss", "do not line up", "1, at story.txt:12"]);

    let trees = sentences(&scratch.ok("export trees"));
    assert!(trees.len() == 3 && trees.iter().all(UdSentence::is_fully_annotated));
    let comments =
        ["sent_id", "text", "speaker_id", "translation_ftn"].map(|it| trees[0].comment(it));
    assert_eq!(comments, ["story_1", "Los perros ladran.", "Ana", "Les chiens aboient."].map(Some));
    let dogs = &trees[0].words[1];
    assert_eq!(dogs.misc.as_deref(), Some("Gloss=dog-PL|MGloss=dog-PL|MSeg=perro-s"));
    assert_eq!(dogs.xpos.as_deref(), Some("n"));
    assert!(trees[1].words.iter().all(|word| word.gloss().is_none()));
    assert_says(&trees[1].to_string(), &["= The dogs sleep here.\n"]);
    assert_eq!(trees[2].forms(), ["Ladra", "=lo", "."]);
    assert!(!trees[2].to_string().contains("# text_"));

    assert_says(&scratch.ok("show 1"), &["perro-s", "dog-PL"]);
    assert_eq!(scratch.ok("check"), "ok\n");
}

#[test]
fn mended_glosses_replace_the_old_and_strict_allows_no_loss() {
    let scratch = Scratch::new();
    scratch.write("story.txt", STORY);
    let refused = scratch.call("add --glossed story.txt --strict").exits(1);
    assert_says(&refused.stderr, &["story.txt:14: `ge` does not line up"]);
    scratch.ok("add --glossed story.txt");
    scratch.write("story.txt", STORY.replace("DEF.PL sleep", "DEF.PL dog-PL sleep"));
    scratch.ok("add --glossed story.txt");
    let sql = "SELECT glosses FROM glosses JOIN layers USING (stage) WHERE pair = 2";
    assert_eq!(scratch.rows(sql), ["DEF.PL dog-PL sleep-3PL here _"]);
    assert_says(&scratch.call("add --text story.txt").exits(1).stderr, &["for --glossed"]);
}

#[test]
fn glosses_teach_plain_text_and_hints_and_trees_change_what_they_mean() {
    let scratch = Scratch::new();
    scratch.write("plain.txt", "Çocuklar balıkları gördü.\n");
    scratch.ok("run --glossed $E/kedi.flextext --source-treebank $E/en.conllu");
    scratch.ok("run --text plain.txt");
    let trees = sentences(&scratch.ok("export trees"));
    let fish = &trees[4].words[1];
    let cells =
        [&fish.lemma, &fish.upos, &fish.feats, &fish.deprel].map(|it| it.as_deref().unwrap());
    assert_eq!(cells, ["balık", "NOUN", "Case=Acc|Number=Plur", "obj"]);
    assert_eq!(trees[10].sentence().tags, ["NOUN", "NOUN", "VERB", "PUNCT"]);
    assert_says(&scratch.ok("show 11"), &["≈children", "≈saw"]);

    let sheet = scratch.ok("export hints");
    assert_says(&sheet, &["\"ACC\" = \"Case=Acc ADP case\"", "\"num\" = \"NUM\""]);
    scratch
        .write("hints.toml", sheet.replace("Case=Acc", "Case=Par").replace("\"NUM\"", "\"DET\""));
    scratch.ok("run --hints hints.toml");
    let mut trees = sentences(&scratch.ok("export trees"));
    assert_eq!(trees[4].words[1].feats.as_deref(), Some("Case=Par|Number=Plur"));
    assert_eq!(trees[3].words[1].upos.as_deref(), Some("DET"));

    // Trees that lack the glosses get them back, and teach that this treebank has no tense.
    trees.truncate(5);
    for word in trees.iter_mut().flat_map(|tree| &mut tree.words) {
        word.misc =
            word.misc.take().filter(|it| it.contains("Space")).map(|_| "SpaceAfter=No".into());
        word.feats.take_if(|features| features.contains("Tense"));
    }
    scratch.write("gold.conllu", String::from_iter(trees.iter().map(UdSentence::to_string)));
    scratch.ok("run --treebank gold.conllu");
    let trees = sentences(&scratch.ok("export trees"));
    assert_eq!(trees[4].words[1].gloss(), Some("fish-PL-ACC"));
    assert_eq!(trees[6].words[2].feats, None);
}
