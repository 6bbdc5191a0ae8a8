//! The `[web]` table.

use std::net::{Ipv4Addr, SocketAddr};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Deserializer};

use super::password::Password;
use crate::ValidationError;
use crate::text_file;

const DEFAULT_PORT: u16 = 8518;
const MAX_PASSWORD_FILE_BYTES: u64 = 4096;

/// The `[web]` table.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
pub struct Config {
    /// The address and port to listen on.
    #[serde(deserialize_with = "address")]
    pub listen: SocketAddr,
    pub(super) password: Option<Password>,
    password_file: Option<PathBuf>,
    /// Reading needs the password too.
    pub(super) private: bool,
    pub(super) cert_file: Option<PathBuf>,
    pub(super) key_file: Option<PathBuf>,
    /// Names that the page is reached by, beside the board's own.
    pub(super) hosts: Vec<String>,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            listen: (Ipv4Addr::LOCALHOST, DEFAULT_PORT).into(),
            password: None,
            password_file: None,
            private: false,
            cert_file: None,
            key_file: None,
            hosts: Vec::new(),
        }
    }
}

fn address<'de, D: Deserializer<'de>>(deserializer: D) -> Result<SocketAddr, D::Error> {
    let text = String::deserialize(deserializer)?;
    let address = text
        .trim()
        .replace("localhost:", "127.0.0.1:")
        .parse::<SocketAddr>();
    address.ok().filter(|address| address.port() != 0).ok_or_else(|| {
        serde::de::Error::custom(format!(
            "found `{text}`, expected an address and a port, such as 127.0.0.1:8518 or [::]:8518"
        ))
    })
}

impl Config {
    /// Whether a change needs a password.
    pub fn has_password(&self) -> bool {
        self.password.is_some()
    }

    /// Whether it serves HTTPS.
    pub fn has_tls(&self) -> bool {
        self.cert_file.is_some()
    }

    /// The files of the certificate and its key.
    pub fn tls_files(&self) -> impl Iterator<Item = &PathBuf> {
        self.cert_file.iter().chain(&self.key_file)
    }

    /// Finds what is wrong although it has the right type.
    pub fn validate(&self) -> Result<(), ValidationError> {
        let in_a_name = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
        let mut hosts = self.hosts.iter();
        if let Some(host) = hosts.find(|host| host.is_empty() || !host.chars().all(in_a_name)) {
            let problem =
                format!("found `{host}`, expected a name such as msi.example.net, with no port");
            return Err(ValidationError::new("hosts", problem));
        }
        if self.key_file.is_some() && self.cert_file.is_none() {
            return Err(ValidationError::new(
                "key-file",
                "expected `cert-file` beside it",
            ));
        }
        let needs = |key, why: &str| {
            let remedy = "so it needs a password: set `web.password-file` or MSIGATE_WEB_PASSWORD";
            Err(ValidationError::new(key, format!("{why}, {remedy}")))
        };
        match (&self.password, &self.password_file) {
            (Some(_), Some(_)) => Err(ValidationError::new(
                "password",
                "expected this or `password-file`, not both",
            )),
            (None, None) if !self.listen.ip().to_canonical().is_loopback() => {
                needs("listen", &format!("{} is open to the network", self.listen))
            }
            (None, None) if !self.hosts.is_empty() => {
                needs("hosts", "a page with a name is open to the network")
            }
            (None, None) if self.private => needs("private", "the page is to be private"),
            _ => Ok(()),
        }
    }

    /// Takes the password from its file. The relative paths of the table start at `folder`.
    pub fn find_files(&mut self, folder: &Path) -> Result<(), ValidationError> {
        for path in self.cert_file.iter_mut().chain(&mut self.key_file) {
            *path = folder.join(&*path);
        }
        let Some(path) = &self.password_file else {
            return Ok(());
        };
        let password = text_file::read(&folder.join(path), MAX_PASSWORD_FILE_BYTES)
            .map_err(|error| format!("{error:#}"))
            .and_then(Password::try_from);
        self.password =
            Some(password.map_err(|problem| ValidationError::new("password-file", problem))?);
        Ok(())
    }
}
