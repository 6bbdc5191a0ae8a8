//! Who may open what, and what an installer can do about it.

use std::ffi::CString;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};
use nix::unistd::{Group, User, getgrouplist};
use rustix::fs::Access;
use rustix::io::Errno;
use rustix::process::{Gid, Uid};

/// A user of this machine, with the groups that a service of theirs would start with.
pub(crate) struct Account {
    pub(crate) name: String,
    user: Uid,
    group: Gid,
    groups: Vec<Gid>,
}

impl Account {
    pub(crate) fn named(name: &str) -> anyhow::Result<Self> {
        let user =
            User::from_name(name).with_context(|| format!("cannot look up the user `{name}`"))?;
        Self::of(user.with_context(|| format!("there is no user `{name}`"))?)
    }

    /// The owner of `path`, unless that is root.
    pub(crate) fn owner_of(path: &Path) -> Option<Self> {
        let owner = path.metadata().ok()?.uid();
        let user = User::from_uid(owner.into()).ok().flatten();
        Self::of(user.filter(|_| owner != 0)?).ok()
    }

    fn of(user: User) -> anyhow::Result<Self> {
        let groups = getgrouplist(&CString::new(user.name.as_str())?, user.gid)
            .with_context(|| format!("cannot look up the groups of `{}`", user.name))?;
        Ok(Self {
            name: user.name,
            user: Uid::from_raw(user.uid.as_raw()),
            group: Gid::from_raw(user.gid.as_raw()),
            groups: groups
                .iter()
                .map(|group| Gid::from_raw(group.as_raw()))
                .collect(),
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

/// The user's name, or else the number.
fn user_name(id: u32) -> String {
    let user = User::from_uid(id.into()).ok().flatten();
    user.map_or_else(|| id.to_string(), |user| user.name)
}

fn group_name(id: u32) -> String {
    let group = Group::from_gid(id.into()).ok().flatten();
    group.map_or_else(|| id.to_string(), |group| group.name)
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
        user_name(rustix::process::getuid().as_raw()),
        path.display(),
    );
    let Ok(found) = path.metadata() else {
        return format!("`{user}` may not enter the folder of {shown}");
    };
    let group = group_name(found.gid());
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
