//! Lets the tests know whether there is a corpus, and has a new file of the page built in.

fn main() {
    build_support::set_corpus_cfg();
    println!("cargo::rerun-if-changed=page");
}
