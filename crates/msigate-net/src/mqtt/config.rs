//! The `[mqtt]` table.

use std::path::PathBuf;

use msi::Selection;
use serde::Deserialize;

use super::url::{Secret, Url};
use super::wire::{LARGEST_KB, Protocol, SMALLEST_KB};
use crate::ValidationError;

/// The `[mqtt]` table.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub struct Config {
    /// The broker.
    pub url: Url,
    /// Without it: 5, or 3.1.1 with a broker that has no other.
    pub protocol: Option<Protocol>,
    /// Without it, one is made from the gateway's id.
    pub client_id: Option<String>,
    pub(crate) username: Option<String>,
    pub(crate) password: Option<Secret>,
    pub(crate) password_file: Option<PathBuf>,
    pub(crate) ca_file: Option<PathBuf>,
    pub(crate) cert_file: Option<PathBuf>,
    pub(crate) key_file: Option<PathBuf>,
    /// The protocol to name in the TLS handshake, by which a broker tells MQTT from HTTPS on port 443.
    pub(crate) alpn: Option<String>,
    /// Whether anything is retained, if the broker allows it.
    #[serde(default = "on")]
    pub retain: bool,
    /// How long the broker keeps a session. Without it: as long as it will.
    pub(crate) session_expiry_s: Option<u32>,
    /// Whether the messages in force are retained.
    #[serde(default = "on")]
    pub current: bool,
    /// The longest time between two statuses.
    #[serde(default = "default_status_interval_s")]
    pub status_interval_s: u32,
    #[serde(default = "default_keep_alive_s")]
    pub(crate) keep_alive_s: u32,
    #[serde(default = "default_timeout_s")]
    pub(crate) timeout_s: u32,
    /// The longest wait between two tries to connect.
    #[serde(default = "default_max_retry_s")]
    pub max_retry_s: u32,
    /// A larger message is cut.
    #[serde(default = "default_max_payload_kb")]
    pub max_payload_kb: u32,
    /// Without it, the gateway's.
    pub selection: Option<Selection>,
}

fn on() -> bool {
    true
}

/// A ship makes some 20 NM in that time.
fn default_status_interval_s() -> u32 {
    3600
}

/// Within the idle time that a carrier's NAT allows, and a third of the idle day's 500 kB.
fn default_keep_alive_s() -> u32 {
    120
}

/// Many round trips of the slowest satellite link.
fn default_timeout_s() -> u32 {
    30
}

fn default_max_retry_s() -> u32 {
    60
}

fn default_max_payload_kb() -> u32 {
    LARGEST_KB
}

impl Config {
    /// Finds what is wrong although it has the right type.
    pub fn validate(&self) -> Result<(), ValidationError> {
        // rumqttc panics at less.
        let least_keep_alive_s = if self.protocol == Some(Protocol::V3) {
            1
        } else {
            5
        };
        for (key, value, least, most) in [
            ("status-interval-s", self.status_interval_s, 1, 7 * 86_400),
            (
                "keep-alive-s",
                self.keep_alive_s,
                least_keep_alive_s,
                u16::MAX.into(),
            ),
            ("timeout-s", self.timeout_s, 1, 3600),
            ("max-retry-s", self.max_retry_s, 1, 86_400),
            (
                "max-payload-kb",
                self.max_payload_kb,
                SMALLEST_KB,
                LARGEST_KB,
            ),
        ] {
            if !(least..=most).contains(&value) {
                return Err(ValidationError::new(
                    key,
                    format!("expected {least} to {most}"),
                ));
            }
        }
        for (key, name) in [("client-id", &self.client_id), ("username", &self.username)] {
            let is_wrong = |name: &String| {
                name.is_empty() || name.len() > 1024 || name.contains(char::is_control)
            };
            if name.as_ref().is_some_and(is_wrong) {
                return Err(ValidationError::new(
                    key,
                    "expected 1 to 1024 printable characters",
                ));
            }
        }
        let given = [
            self.password.is_some(),
            self.password_file.is_some(),
            self.url.password.is_some(),
        ];
        if given.into_iter().filter(|&given| given).count() > 1 {
            return Err(ValidationError::new(
                "password",
                "expected one password: here, in `password-file` or in `url`",
            ));
        }
        let is_a_name = |name: &String| {
            (1..=255).contains(&name.len()) && name.bytes().all(|byte| byte.is_ascii_graphic())
        };
        if !self.alpn.iter().all(is_a_name) {
            return Err(ValidationError::new(
                "alpn",
                "expected the name of a protocol, such as mqtt or x-amzn-mqtt-ca",
            ));
        }
        if !self.url.tls && self.alpn.is_some() {
            return Err(ValidationError::new(
                "url",
                "expected mqtts:// or wss://, since `alpn` is part of TLS",
            ));
        }
        if self.key_file.is_some() && self.cert_file.is_none() {
            return Err(ValidationError::new(
                "key-file",
                "expected `cert-file` beside it",
            ));
        }
        if !self.url.tls && (self.ca_file.is_some() || self.cert_file.is_some()) {
            return Err(ValidationError::new(
                "url",
                "expected mqtts:// or wss://, since a certificate is given",
            ));
        }
        Ok(())
    }

    /// The files that it names.
    pub fn paths(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        [
            &mut self.password_file,
            &mut self.ca_file,
            &mut self.cert_file,
            &mut self.key_file,
        ]
        .into_iter()
        .flatten()
    }
}
