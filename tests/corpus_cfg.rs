//! The build script of every crate that has tests over the corpus of real traffic.
//!
//! It sets `cfg(corpus)` when `MSIGATE_CORPUS` names the corpus, so that without one those tests
//! show as ignored instead of passing in silence.

fn main() {
    println!("cargo::rerun-if-env-changed=MSIGATE_CORPUS");
    if std::env::var_os("MSIGATE_CORPUS").is_some_and(|path| !path.is_empty()) {
        println!("cargo::rustc-cfg=corpus");
    }
}
