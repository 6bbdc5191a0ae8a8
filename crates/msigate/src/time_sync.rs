//! Whether a time service keeps the system's clock right.
//!
//! The unit forbids the system call that would ask the kernel, so this goes by the file that the service touches.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use msigate_core::Gateway;

const INTERVAL: Duration = Duration::from_secs(5);
/// A board's crystal drifts by under half a minute in this time, so a ship may be out of reach of its time server for so long.
const HOLDS_FOR: Duration = Duration::from_secs(3 * 24 * 3600);

/// Tells `gateway` for ever whether `file` has lately been touched.
pub(crate) async fn follow(file: PathBuf, gateway: Gateway) {
    loop {
        let file = file.clone();
        // The alarm's thread must not wait for a disk.
        let synchronised = tokio::task::spawn_blocking(move || is_fresh(&file)).await;
        gateway.set_clock_synchronised(synchronised.unwrap_or(false));
        tokio::time::sleep(INTERVAL).await;
    }
}

fn is_fresh(file: &Path) -> bool {
    let touched = file.metadata().and_then(|file| file.modified());
    touched.is_ok_and(|touched| {
        SystemTime::now()
            .duration_since(touched)
            .is_ok_and(|age| age < HOLDS_FOR)
    })
}
