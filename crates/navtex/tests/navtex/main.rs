//! The receiver, tested through its public interface on simulated and real signals.

mod air;
mod audio;
mod calibration;
mod cyrillic;
mod locking;
mod plain;
mod recordings;
mod repair;
mod sensitivity;
mod silence;
mod sky;
mod survey;
mod traffic;
