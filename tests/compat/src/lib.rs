//! A program that uses every public item of each release of the libraries. The compiler is the check.
//!
//! An error here means that a change breaks a released API. Mend the library, never these files:
//! a name may move on if the old one stays as a deprecated alias. See docs/development/compatibility.md.

#![allow(deprecated, unused, clippy::all)]

#[rustfmt::skip]
mod v0_1 {
    mod egc;
    mod iec61162;
    mod msi;
    mod msi_text;
    mod navtex;
}
