//! The receiver, tested through its public interface on simulated and real signals.

mod air;
mod audio;
mod locking;
mod recordings;
mod repair;
mod sensitivity;
mod silence;
mod traffic;
