//! What the source trees teach, once they are put into the target's order: which tags attach to
//! which, on which side, how near, and by which relations.

use serde::{Deserialize, Serialize};

use crate::grammar::Arranged;
use treegraft_kernels::learn::commonest;
use treegraft_kernels::vector::position_of_max;
use treegraft_syntax::SourceArcs;
use treegraft_syntax::relations::{self, RELATIONS};

/// The most classes. Rarer source tags share the last.
pub const MAX_CLASSES: usize = 64;
/// Unseen trials added to every count.
const SMOOTHING: f32 = 5.0;
/// The probability of an arc that the source never has.
const FLOOR: f32 = 0.001;
/// Function words are leaves at least this often; modifiers, such as adjectives, the second.
const FUNCTION_LEAVES: f32 = 0.86;
const MODIFIER_LEAVES: f32 = 0.7;

/// A source tag, by rank of frequency. Target words are sorted into the same classes.
pub type Class = usize;

/// Counts over the source trees.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Attachments {
    tags: Vec<String>,
    /// By class: how often its words are leaves, and how often they have each relation.
    #[serde(with = "treegraft_kernels::tensor::rows")]
    leaves: Vec<f32>,
    #[serde(with = "treegraft_kernels::tensor::nested")]
    functions: Vec<Vec<f32>>,
    /// The classes that are most often a root, a `cc` and a `punct`. They show where
    /// clauses begin and end.
    #[serde(rename = "landmarks")]
    clause_signals: [Option<Class>; 3],
    /// By the classes of head and dependent and by side: how often two such neighbours have that arc.
    #[serde(with = "treegraft_kernels::tensor::rows")]
    adjacent: Vec<f32>,
    /// By the classes of head and dependent and by side, the share of each relation.
    #[serde(with = "treegraft_kernels::tensor::nested")]
    relations: Vec<Vec<f32>>,
}

/// `counts` as shares of their sum.
pub fn shares(counts: &[f32]) -> Vec<f32> {
    let total = counts.iter().sum::<f32>().max(f32::MIN_POSITIVE);
    counts.iter().map(|count| count / total).collect()
}

impl Attachments {
    pub fn count(trees: &[SourceArcs], arranged: &[Arranged]) -> Self {
        let mut model = Self { tags: frequent_tags(trees), ..Self::default() };
        model.count_classes(trees);
        model.count_arcs(trees, arranged);
        model
    }

    /// Counts what does not depend on the order.
    fn count_classes(&mut self, trees: &[SourceArcs]) {
        let classes = self.classes();
        let mut words = vec![0.0f32; classes];
        let mut leaves = vec![0.0; classes];
        let mut roots = vec![0.0; classes];
        let mut functions = vec![vec![0.0; RELATIONS]; classes];
        for tree in trees {
            for (word, class) in self.classes_of(tree).into_iter().enumerate() {
                words[class] += 1.0;
                leaves[class] += f32::from(tree.children(word).next().is_none());
                roots[class] += f32::from(tree.head(word).is_none());
                if let Some(relation) = relations::index(tree.relation(word)) {
                    functions[class][relation] += 1.0;
                }
            }
        }
        let with = |name| {
            let relation = relations::index(name)?;
            let class = position_of_max(functions.iter().map(|counts| counts[relation]));
            (functions[class][relation] > 0.0).then_some(class)
        };
        self.clause_signals = [Some(position_of_max(roots.into_iter())), with("cc"), with("punct")];
        self.leaves = leaves.iter().zip(words).map(|(leaves, all)| leaves / all.max(1.0)).collect();
        self.functions = functions.iter().map(|counts| shares(counts)).collect();
    }

    fn count_arcs(&mut self, trees: &[SourceArcs], arranged: &[Arranged]) {
        let classes = self.classes();
        let mut adjacent = vec![[0; 2]; classes * classes * 2];
        let mut relations = vec![vec![0.0; RELATIONS]; classes * classes * 2];
        for (tree, Arranged { words: sources, heads }) in trees.iter().zip(arranged) {
            let in_source = self.classes_of(tree);
            let words: Vec<Class> = sources.iter().map(|&word| in_source[word]).collect();
            for next in 1..words.len() {
                for (head, word) in [(next - 1, next), (next, next - 1)] {
                    let is_arc = heads[word] == Some(head);
                    adjacent[self.sided_cell(&words, head, word)][usize::from(is_arc)] += 1;
                }
            }
            for (word, &source) in sources.iter().enumerate() {
                if let Some(head) = heads[word]
                    && let Some(relation) = relations::index(tree.relation(source))
                {
                    relations[self.sided_cell(&words, head, word)][relation] += 1.0;
                }
            }
        }
        let rate = |&[no, yes]: &[u32; 2]| yes as f32 / ((no + yes) as f32 + SMOOTHING) + FLOOR;
        self.adjacent = adjacent.iter().map(rate).collect();
        self.relations = relations.iter().map(|counts| shares(counts)).collect();
    }

    /// The number of classes.
    pub fn classes(&self) -> usize {
        self.tags.len() + 1
    }

    /// The class of a tag that the source has.
    pub fn class(&self, tag: &str) -> Option<Class> {
        self.tags.iter().position(|known| known == tag)
    }

    /// The class of each source word.
    pub fn classes_of(&self, tree: &SourceArcs) -> Vec<Class> {
        (0..tree.len()).map(|word| self.class(tree.tag(word)).unwrap_or(self.tags.len())).collect()
    }

    /// Whether words of this class hardly ever have dependents.
    pub fn is_function(&self, class: Class) -> bool {
        self.leaves[class] > FUNCTION_LEAVES
    }

    /// Whether words of this class often have dependents, as nouns and verbs do.
    pub fn heads_phrases(&self, class: Class) -> bool {
        self.leaves[class] < MODIFIER_LEAVES
    }

    /// Whether words of this class mostly join a phrase to its head, as adpositions do.
    pub fn is_relator(&self, class: Class) -> bool {
        let joining = ["case", "mark", "cc"].into_iter().filter_map(relations::index);
        joining.map(|relation| self.functions[class][relation]).sum::<f32>() > 0.5
    }

    /// How far two classes have the same relations, from 0 to 1 (the Bhattacharyya coefficient).
    pub fn likeness(&self, a: Class, b: Class) -> f32 {
        self.functions[a].iter().zip(&self.functions[b]).map(|(a, b)| (a * b).sqrt()).sum()
    }

    /// The share of each relation among the words of a class.
    pub fn functions(&self, class: Class) -> &[f32] {
        &self.functions[class]
    }

    /// The share of each relation among the arcs like this one.
    pub fn relations(&self, words: &[Class], head: usize, dependent: usize) -> &[f32] {
        &self.relations[self.sided_cell(words, head, dependent)]
    }

    /// The probability of this arc, if the two words were neighbours.
    pub fn adjacent(&self, words: &[Class], head: usize, dependent: usize) -> f32 {
        self.adjacent[self.sided_cell(words, head, dependent)]
    }

    /// The classes of verbs, coordinating conjunctions and punctuation, where the source has them.
    pub fn clause_signals(&self) -> [Option<Class>; 3] {
        self.clause_signals
    }

    /// Whether words of this class are coordinating conjunctions or punctuation.
    pub fn is_separator(&self, class: Class) -> bool {
        let [_root, conjunction, punctuation] = self.clause_signals;
        Some(class) == conjunction || Some(class) == punctuation
    }

    fn sided_cell(&self, words: &[Class], head: usize, dependent: usize) -> usize {
        2 * (words[head] * self.classes() + words[dependent]) + usize::from(head > dependent)
    }
}

fn frequent_tags(trees: &[SourceArcs]) -> Vec<String> {
    let tags = trees.iter().flat_map(|tree| (0..tree.len()).map(|word| tree.tag(word)));
    commonest(tags, MAX_CLASSES - 1).into_iter().map(|(tag, _)| tag.into()).collect()
}
