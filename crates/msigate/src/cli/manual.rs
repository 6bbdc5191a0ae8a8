//! `msigate manual`

use std::path::PathBuf;

use anyhow::Context;
use clap::CommandFactory;
use clap_complete::Shell;

use super::CommandLine;

/// Where each shell looks for completions, under a `share` folder.
const COMPLETIONS: [(Shell, &str, &str); 3] = [
    (Shell::Bash, "bash-completion/completions", "msigate"),
    (Shell::Fish, "fish/vendor_completions.d", "msigate.fish"),
    (Shell::Zsh, "zsh/site-functions", "_msigate"),
];

/// Write the man pages, and completions for bash, fish and zsh
#[derive(clap::Args)]
pub(super) struct Manual {
    /// Where they go, such as /usr/local/share
    #[arg(value_hint = clap::ValueHint::DirPath)]
    folder: PathBuf,
}

impl Manual {
    pub(super) fn run(self) -> anyhow::Result<()> {
        self.write()
            .with_context(|| format!("cannot write in {}", self.folder.display()))
    }

    fn write(&self) -> std::io::Result<()> {
        let made = |name| {
            let folder = self.folder.join(name);
            std::fs::create_dir_all(&folder).map(|()| folder)
        };
        clap_mangen::generate_to(CommandLine::command(), made("man/man1")?)?;
        for (shell, folder, name) in COMPLETIONS {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut CommandLine::command(), "msigate", &mut script);
            std::fs::write(made(folder)?.join(name), script)?;
        }
        Ok(())
    }
}
