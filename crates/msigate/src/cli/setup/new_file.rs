//! The configuration file that is being made, and saving it.

use std::fs::{File, Permissions};
use std::io::{ErrorKind, Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};
use tempfile::NamedTempFile;

use super::table::Table;
use crate::cli::print;
use crate::config::Config;

pub(super) const PASSWORD_FILE: &str = "web-password";
/// Characters that are not mistaken for each other. Sixteen of them make 80 bits.
const PASSWORD_LETTERS: &[u8; 32] = b"abcdefghijkmnpqrstuvwxyz23456789";
const HEAD: &str = "\
# The configuration of msigate, as `msigate setup` wrote it. You may edit it, or run the setup again.
# `msigate check` checks this file and its devices. docs/reference/configuration.md lists every key.";

pub(super) struct NewFile {
    pub(super) path: PathBuf,
    pub(super) tables: Vec<Table>,
    /// The titles of the old file's tables that it does not keep.
    pub(super) left_out: Vec<String>,
    /// It names [`PASSWORD_FILE`].
    pub(super) needs_password: bool,
}

impl NewFile {
    /// An empty file for `path`. That it cannot be saved shows now, and not after the questions.
    pub(super) fn beside(path: &Path) -> anyhow::Result<Self> {
        let new = Self {
            path: path.to_owned(),
            tables: Vec::new(),
            left_out: Vec::new(),
            needs_password: false,
        };
        temporary(&new.target())?;
        Ok(new)
    }

    /// A link stays a link.
    fn target(&self) -> PathBuf {
        self.path
            .canonicalize()
            .unwrap_or_else(|_| self.path.clone())
    }

    pub(super) fn add(&mut self, heading: &str, comment: &str, keys: &[String]) {
        let name = heading.trim_start_matches('[').split(['.', ']']).next();
        let comment = comment
            .lines()
            .map(|line| format!("# {}", line.replace(char::is_control, " ")));
        let lines = comment
            .chain([heading.to_owned()])
            .chain(keys.iter().cloned());
        self.tables.push(Table {
            name: name.unwrap_or_default().to_owned(),
            text: lines.map(|line| line + "\n").collect(),
        });
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.tables.iter().any(|table| table.name == name)
    }

    pub(super) fn summary(&self) -> String {
        let mut lines = vec!["The new configuration:".to_owned()];
        lines.extend(
            self.tables
                .iter()
                .map(|table| format!("  {}", table.title())),
        );
        if !self.left_out.is_empty() {
            lines.push("Replaced or left out, from the old file:".to_owned());
            lines.extend(self.left_out.iter().map(|title| format!("  {title}")));
        }
        if !self.has("navtex") && !self.has("egc") {
            lines.push("It has no NAVTEX or EGC receiver, so it keeps no watch.".to_owned());
        }
        lines.join("\n")
    }

    pub(super) fn text(&self) -> String {
        let tables = self.tables.iter().map(|table| format!("\n{}", table.text));
        format!("{HEAD}\n{}", String::from_iter(tables))
    }

    /// Keeps the old file, and puts the new one in its place in one step.
    pub(super) fn save(&self) -> anyhow::Result<()> {
        if self.needs_password {
            self.make_password()?;
        }
        let (text, path) = (self.text(), self.target());
        Config::from_text(&text, &self.path)
            .context("nothing was changed, as the new file would be wrong")?;
        let old = path.metadata().ok();
        let (mode, owner) = old.as_ref().map_or((0o644, None), |old| {
            (old.mode(), Some((old.uid(), old.gid())))
        });
        let write = |bytes: &[u8]| filled(&path, bytes, mode, owner);
        if old.is_some() {
            let names = (1..).map(|count| match count {
                1 => path.with_added_extension("old"),
                _ => path.with_added_extension(format!("old.{count}")),
            });
            let kept = names
                .into_iter()
                .find(|name| name.symlink_metadata().is_err())
                .unwrap_or_default();
            write(&std::fs::read(&path)?)?.persist_noclobber(&kept)?;
            print(&format!("The old file is kept as {}.", kept.display()))?;
        }
        write(text.as_bytes())?.persist(&path)?;
        Ok(File::open(folder(&path))?.sync_all()?)
    }

    fn make_password(&self) -> anyhow::Result<()> {
        let path = self.path.with_file_name(PASSWORD_FILE);
        if path.exists() {
            return print(&format!(
                "The web page's password is the one in {}.",
                path.display()
            ));
        }
        let mut random = [0_u8; 16];
        File::open("/dev/urandom")?.read_exact(&mut random)?;
        let password = String::from_iter(
            random.map(|byte| char::from(PASSWORD_LETTERS[usize::from(byte % 32)])),
        );
        // The daemon reads it through its group.
        let group = nix::unistd::Group::from_name("msigate").ok().flatten();
        let owner = group.map(|group| (rustix::process::geteuid().as_raw(), group.gid.as_raw()));
        filled(&path, format!("{password}\n").as_bytes(), 0o640, owner)?
            .persist_noclobber(&path)?;
        print(&format!(
            "The web page is on port 8518 of this machine. Its password is {password}, and is in {}.",
            path.display()
        ))
    }
}

fn folder(path: &Path) -> &Path {
    (path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty()))
    .unwrap_or(Path::new("."))
}

fn temporary(beside: &Path) -> anyhow::Result<NamedTempFile> {
    let folder = folder(beside);
    NamedTempFile::new_in(folder).map_err(|error| match error.kind() {
        ErrorKind::PermissionDenied => {
            anyhow!("no permission to write in {}; use sudo", folder.display())
        }
        kind => anyhow!("cannot write in {}: {kind}", folder.display()),
    })
}

/// A file with `bytes` that is on the disk, and has yet to get its name.
fn filled(
    beside: &Path,
    bytes: &[u8],
    mode: u32,
    owner: Option<(u32, u32)>,
) -> anyhow::Result<NamedTempFile> {
    let mut file = temporary(beside)?;
    file.write_all(bytes)?;
    if let Some((user, group)) = owner {
        // Only root can give a file away, and `check` says if the daemon cannot read it.
        _ = fchown(file.as_file(), Some(user), Some(group));
    }
    file.as_file()
        .set_permissions(Permissions::from_mode(mode))?;
    file.as_file().sync_all()?;
    Ok(file)
}
