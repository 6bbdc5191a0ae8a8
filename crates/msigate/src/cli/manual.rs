//! `msigate manual`

use std::path::PathBuf;

use anyhow::Context;
use clap_complete::Shell;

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
    /// `command_line` describes every command.
    pub(super) fn run(self, command_line: fn() -> clap::Command) -> anyhow::Result<()> {
        self.write(command_line)
            .with_context(|| format!("cannot write in {}", self.folder.display()))
    }

    fn write(&self, command_line: fn() -> clap::Command) -> std::io::Result<()> {
        let made = |name| {
            let folder = self.folder.join(name);
            std::fs::create_dir_all(&folder).map(|()| folder)
        };
        clap_mangen::generate_to(command_line(), made("man/man1")?)?;
        for (shell, folder, name) in COMPLETIONS {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut command_line(), "msigate", &mut script);
            std::fs::write(made(folder)?.join(name), script)?;
        }
        Ok(())
    }
}
