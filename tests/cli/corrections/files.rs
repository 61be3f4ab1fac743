//! Files that go out and come back: no work is written over, and no guess is taken for work.

use super::{project, sentences, written};
use crate::support::assert_says;

#[test]
fn a_file_is_kept_unless_it_is_as_treegraft_wrote_it() {
    let scratch = project();
    scratch.ok("suggest 2 -o next.conllu");
    assert_eq!(scratch.call("suggest 3 -o next.conllu").exits(0).stderr, "");
    assert!(!scratch.path("next.1.conllu").exists());

    scratch.write("gold.conllu", super::conllu(super::FIRST));
    let commands =
        ["suggest 3", "export trees", "export corrections", "report", "train tagger gold.conllu"];
    for (number, command) in (1..).zip(commands) {
        let (work, kept) = (format!("# edit {number}\n"), format!("next.{number}.conllu"));
        scratch.write("next.conllu", &work);
        assert_says(&scratch.call(&format!("{command} -o next.conllu")).exits(0).stderr, &[&kept]);
        assert_eq!(scratch.read(&kept), work.as_bytes());
    }
}

#[test]
fn untouched_guesses_are_not_taken_for_checked() {
    let scratch = project();
    let checked = || scratch.number("SELECT count(*) FROM corrections WHERE state <> 'removed'");
    let mut all = sentences(&scratch.ok("export trees"));
    let five = scratch.ok("suggest 5");
    for file in [&written(&all), &five] {
        assert_says(&scratch.pipe(file, "correct -").exits(1).stderr, &["no guess", "--as-is"]);
    }
    assert_eq!(checked(), 0.0);

    all[20].words[0].lemma = Some("mine".into());
    assert_says(
        &scratch.pipe(written(&all), "correct -").ok(),
        &["Stored 1 ", "untouched guesses"],
    );
    scratch.ok("correct --undo");
    assert_says(&scratch.pipe(&five, "correct - --as-is").ok(), &["5 just as guessed"]);
    scratch.ok("correct --undo");
    scratch.pipe(five.replace("# text =", "# checked = yes\n# text ="), "correct -").ok();
    assert_eq!(checked(), 5.0);
}

#[test]
fn an_old_guess_never_replaces_a_correction() {
    let scratch = project();
    let (old, all) = (sentences(&scratch.ok("suggest 3")), scratch.ok("export trees"));
    let mut first = old[..1].to_vec();
    first[0].words[0].lemma = Some("mine".into());
    first[0].words.iter_mut().filter(|it| it.deprel.as_deref() != Some("root")).for_each(|word| {
        word.deprel =
            word.deprel.take().map(|it| format!("{}:mine", it.split(':').next().unwrap()));
    });
    scratch.pipe(written(&first), "correct -").ok();
    scratch.ok("run --epochs 2 --seed 5");
    assert_says(&scratch.pipe(all, "correct -").exits(1).stderr, &["no guess"]);

    let mut later = old.clone();
    later[1].words[0].lemma = Some("later".into());
    for command in ["correct -", "correct - --as-is", "correct - --annotator bo"] {
        scratch.pipe(written(&later), command).ok();
        assert_says(&scratch.ok("export corrections"), &["\tmine\t", "\tlater\t"]);
    }
}
