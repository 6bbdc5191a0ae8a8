//! Who may open what, and what an installer can do about it.

use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};
use rustix::fs::Access;
use rustix::io::Errno;
use rustix::process::{Gid, Uid};

const USERS: &str = "/etc/passwd";
const GROUPS: &str = "/etc/group";

/// A user of this machine, with the groups that a service of theirs would start with.
pub(crate) struct Account {
    pub(crate) name: String,
    user: Uid,
    group: Gid,
    groups: Vec<Gid>,
}

impl Account {
    pub(crate) fn named(name: &str) -> anyhow::Result<Self> {
        Self::find(|fields| fields[0] == name).with_context(|| format!("there is no user `{name}`"))
    }

    /// The owner of `path`, unless that is root.
    pub(crate) fn owner_of(path: &Path) -> Option<Self> {
        let owner = path.metadata().ok()?.uid();
        Self::find(|fields| owner != 0 && fields[2] == owner.to_string())
    }

    fn find(is_wanted: impl Fn(&[String]) -> bool) -> Option<Self> {
        let fields = rows(USERS).into_iter().find(|fields| is_wanted(fields))?;
        let groups = rows(GROUPS)
            .into_iter()
            .filter(|group| group[3].split(',').any(|member| member == fields[0]))
            .filter_map(|group| group[2].parse().ok().map(Gid::from_raw));
        Some(Self {
            name: fields[0].clone(),
            user: Uid::from_raw(fields[2].parse().ok()?),
            group: Gid::from_raw(fields[3].parse().ok()?),
            groups: groups.collect(),
        })
    }

    /// Does `work` on a thread that has only this user's rights. That takes root.
    pub(crate) fn act<T: Send>(&self, work: impl FnOnce() -> T + Send) -> anyhow::Result<T> {
        if self.user == rustix::process::geteuid() {
            return Ok(work());
        }
        let as_user = || {
            rustix::thread::set_thread_groups(&self.groups)?;
            rustix::thread::set_thread_res_gid(self.group, self.group, self.group)?;
            rustix::thread::set_thread_res_uid(self.user, self.user, self.user)?;
            Ok::<_, Errno>(work())
        };
        std::thread::scope(|scope| scope.spawn(as_user).join())
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            .map_err(|_| anyhow!("only root can act as `{}`; use sudo", self.name))
    }
}

/// The user whose rights count, if that is not whoever runs the command.
pub(crate) struct Rights(pub(crate) Option<Account>);

impl Rights {
    pub(crate) fn apply<T: Send>(
        &self,
        work: impl FnOnce() -> anyhow::Result<T> + Send,
    ) -> anyhow::Result<T> {
        match &self.0 {
            Some(account) => account.act(work)?,
            None => work(),
        }
    }
}

/// The lines of `/etc/passwd` or `/etc/group`, each with at least four fields.
fn rows(file: &str) -> Vec<Vec<String>> {
    let bytes = std::fs::read(file).unwrap_or_default();
    String::from_utf8_lossy(&bytes)
        .lines()
        .map(|line| line.split(':').map(str::to_owned).collect::<Vec<_>>())
        .filter(|fields| fields.len() >= 4)
        .collect()
}

fn name_in(file: &str, id: u32) -> String {
    let id = id.to_string();
    let row = rows(file).into_iter().find(|fields| fields[2] == id);
    row.map_or(id, |mut fields| fields.swap_remove(0))
}

/// Whether this thread may use `path`. The error says how to put that right.
pub(crate) fn check(path: &Path, wanted: Access) -> anyhow::Result<()> {
    let shown = path.display();
    match rustix::fs::access(path, wanted) {
        Ok(()) => Ok(()),
        Err(Errno::NOENT) if path.starts_with("/dev") => Err(anyhow!(
            "{shown} does not exist; plug it in, or take its name from `msigate devices`"
        )),
        Err(Errno::NOENT) => Err(anyhow!("{shown} does not exist")),
        Err(Errno::ACCESS) => Err(anyhow!(refusal(path, wanted))),
        Err(error) => Err(anyhow!("{shown}: {error}")),
    }
}

fn refusal(path: &Path, wanted: Access) -> String {
    let (user, shown) = (
        name_in(USERS, rustix::process::getuid().as_raw()),
        path.display(),
    );
    let Ok(found) = path.metadata() else {
        return format!("`{user}` may not enter the folder of {shown}");
    };
    let group = name_in(GROUPS, found.gid());
    let group_may = (found.mode() >> 3) & wanted.bits() == wanted.bits();
    if group_may && found.gid() != 0 {
        format!(
            "`{user}` is not in the group `{group}` of {shown}; \
             run `sudo usermod -aG {group} {user}`, and restart the daemon or log in again"
        )
    } else if found.file_type().is_char_device() {
        format!(
            "`{user}` may not open {shown}, and no group is let in; \
             give it GROUP=\"{user}\" and MODE=\"0660\" in a udev rule"
        )
    } else {
        format!("`{user}` may not use {shown}; run `sudo chown {user} {shown}`, and check its mode")
    }
}

/// What `folder` holds whose name starts with `prefix`, in order.
pub(crate) fn nodes(folder: &Path, prefix: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut nodes: Vec<_> = entries
        .filter(|entry| entry.file_name().to_string_lossy().starts_with(prefix))
        .map(|entry| entry.path())
        .collect();
    nodes.sort();
    nodes
}
