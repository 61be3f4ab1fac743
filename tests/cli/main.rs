//! Tests of the real binary, on the example corpus and on files that the tests write.

#[path = "../support/server.rs"]
mod server;
#[path = "../support/mod.rs"]
mod support;

mod comparing;
mod corpora;
mod corrections;
mod dependencies;
mod downloads;
mod editing;
mod encoder;
mod exploring;
mod faults;
mod fixtures;
mod glossed;
mod hints;
mod induction;
mod kills;
mod lexicon;
mod manual;
mod methods;
mod morphology;
mod own_text;
mod promises;
mod queries;
mod release;
mod repeating;
mod runs;
mod search;
mod sentences;
mod serving;
mod source_command;
mod source_treebank;
mod spans;
mod spelling;
mod splitting;
mod tables;
mod validity;
mod warnings;

mod inputs;
mod one_answer;
mod pairing;
mod parsing;
mod scoring;
