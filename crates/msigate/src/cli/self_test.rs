//! `msigate self-test`

use anyhow::ensure;

use super::{ConfigFile, print, print_json};
use crate::config::Config;
use crate::control::{self, Request};
use crate::self_test::{self, Finding};

/// Test the demodulator with a generated signal, check the store, and report on the daemon's devices
///
/// If the daemon is running, a failure raises its Lost function alert, until a test passes.
#[derive(clap::Args)]
pub(super) struct SelfTest {
    /// Also have the running daemon turn the alarm relay on and sound a test tone, for two seconds
    #[arg(long)]
    pulse: bool,
    #[command(flatten)]
    config: ConfigFile,
    /// Print one JSON object for each part
    #[arg(long)]
    json: bool,
}

impl SelfTest {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let state_dir = Config::state_dir(&self.config.path)?;
        let findings: Vec<Finding> = if self.pulse || control::is_answering(&state_dir) {
            control::ask(&state_dir, &Request::SelfTest { pulse: self.pulse })?
        } else {
            self_test::run(&state_dir)
        };
        for finding in &findings {
            if self.json {
                print_json(finding)?;
            } else {
                print(&format!(
                    "{:6} {}: {}",
                    if finding.passed { "ok" } else { "FAILED" },
                    finding.part,
                    finding.detail
                ))?;
            }
        }
        ensure!(
            findings.iter().all(|finding| finding.passed),
            "the self-test failed"
        );
        Ok(())
    }
}
