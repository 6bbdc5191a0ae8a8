//! What the build scripts of this workspace share. It is internal to msigate.
//!
//! ```
//! // The `main` of a `build.rs`:
//! build_support::set_corpus_cfg();
//! ```

/// Sets `cfg(corpus)` when `MSIGATE_CORPUS` names the corpus of real traffic.
///
/// Without a corpus, the tests that need it then show as ignored instead of passing in silence.
pub fn set_corpus_cfg() {
    println!("cargo::rerun-if-env-changed=MSIGATE_CORPUS");
    if std::env::var_os("MSIGATE_CORPUS").is_some_and(|path| !path.is_empty()) {
        println!("cargo::rustc-cfg=corpus");
    }
}
