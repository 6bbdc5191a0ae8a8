//! Lets the tests know whether there is a corpus.

fn main() {
    build_support::set_corpus_cfg();
}
