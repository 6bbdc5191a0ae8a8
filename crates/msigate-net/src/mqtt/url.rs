//! The broker's address, and the password that must be kept out of sight.

use std::fmt;
use std::net::Ipv6Addr;
use std::str::FromStr;

use percent_encoding::percent_decode_str;
use serde::Deserialize;

/// A password. It has no `Display`, and its `Debug` shows nothing.
#[derive(Clone, PartialEq, Deserialize)]
pub(crate) struct Secret(pub(crate) String);

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("(hidden)")
    }
}

/// `mqtt[s]://[USER[:PASSWORD]@]HOST[:PORT]`, or the same with `ws[s]` and a path. It is displayed without user, password and query.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub struct Url {
    pub(super) tls: bool,
    /// A name or an address, without brackets.
    pub(super) host: String,
    pub(super) port: u16,
    /// The path of a WebSocket, with its query, which may hold a token.
    pub(super) websocket: Option<Secret>,
    pub(super) username: Option<String>,
    pub(super) password: Option<Secret>,
}

impl FromStr for Url {
    /// It never quotes the URL, any part of which may be a misplaced password.
    type Err = &'static str;

    fn from_str(url: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "expected mqtt://HOST[:PORT], mqtts://HOST[:PORT], or ws:// or wss://HOST[:PORT][/PATH]";
        let (scheme, rest) = url.trim().split_once("://").ok_or(FORM)?;
        let (tls, is_websocket, usual_port) = match scheme.to_ascii_lowercase().as_str() {
            "mqtt" | "tcp" => (false, false, 1883),
            "mqtts" | "ssl" | "tls" => (true, false, 8883),
            "ws" => (false, true, 80),
            "wss" => (true, true, 443),
            _ => return Err(FORM),
        };
        let (login, address) = rest.rsplit_once('@').unwrap_or(("", rest));
        let (username, password) = login.split_once(':').unwrap_or((login, ""));
        let (address, websocket) = match address.find(['/', '?']) {
            _ if !is_websocket => (address.trim_end_matches('/'), None),
            Some(at) => (&address[..at], Some(websocket_path(&address[at..])?)),
            None => (address, Some(websocket_path("")?)),
        };
        let (host, port) = match address.rsplit_once(':') {
            Some((host, port)) if !port.ends_with(']') => {
                let port = port.parse().ok().filter(|&port| port > 0);
                (host, port.ok_or("expected a port from 1 to 65535")?)
            }
            _ => (address, usual_port),
        };
        let in_a_name = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
        let host = match host
            .strip_prefix('[')
            .and_then(|host| host.strip_suffix(']'))
        {
            Some(address) if address.parse::<Ipv6Addr>().is_ok() => address,
            None if !host.is_empty() && host.chars().all(in_a_name) => host,
            _ => return Err(FORM),
        };
        Ok(Self {
            tls,
            host: host.to_owned(),
            port,
            websocket,
            username: percent_decoded(username)?,
            password: percent_decoded(password)?.map(Secret),
        })
    }
}

impl TryFrom<String> for Url {
    type Error = &'static str;

    fn try_from(url: String) -> Result<Self, Self::Error> {
        url.parse()
    }
}

impl fmt::Display for Url {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { host, port, .. } = self;
        let scheme = match (self.websocket.is_some(), self.tls) {
            (false, false) => "mqtt",
            (false, true) => "mqtts",
            (true, false) => "ws",
            (true, true) => "wss",
        };
        let path = self
            .websocket
            .as_ref()
            .and_then(|path| path.0.split('?').next())
            .unwrap_or_default();
        if host.contains(':') {
            write!(f, "{scheme}://[{host}]:{port}{path}")
        } else {
            write!(f, "{scheme}://{host}:{port}{path}")
        }
    }
}

impl Url {
    /// What rumqttc takes as the broker's address: for a WebSocket, the whole URL.
    pub(super) fn address(&self) -> String {
        match &self.websocket {
            Some(Secret(path)) => {
                format!("{self}{}", &path[path.find('?').unwrap_or(path.len())..])
            }
            None => self.host.clone(),
        }
    }
}

/// Without a path, `/mqtt`, which is where most brokers listen.
fn websocket_path(written: &str) -> Result<Secret, &'static str> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "-._~%!$&'()*+,;=:/?".contains(c);
    if !written.chars().all(is_allowed) {
        return Err("expected a path with `%` escapes for special characters");
    }
    let usual = if written.starts_with('/') {
        ""
    } else {
        "/mqtt"
    };
    Ok(Secret(format!("{usual}{written}")))
}

/// `None` for an empty text.
fn percent_decoded(text: &str) -> Result<Option<String>, &'static str> {
    const ESCAPE: &str = "expected `%` to start an escape of UTF-8, such as %25 for `%` itself";
    // The library would let a stray `%` stand for itself.
    let is_escape = |rest: &str| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    if !text.split('%').skip(1).all(is_escape) {
        return Err(ESCAPE);
    }
    let decoded = percent_decode_str(text).decode_utf8().map_err(|_| ESCAPE)?;
    Ok((!decoded.is_empty()).then(|| decoded.into_owned()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_forms_are_read() {
        for (written, shown) in [
            ("mqtt://localhost", "mqtt://localhost:1883"),
            ("MQTTS://shore.example/", "mqtts://shore.example:8883"),
            ("wss://shore.example", "wss://shore.example:443/mqtt"),
            ("ws://a:b@[::1]:99/ws?token=x", "ws://[::1]:99/ws"),
            ("ssl://[::1]", "mqtts://[::1]:8883"),
            ("tcp://ship:p@ss/w:rd@[::1]:99", "mqtt://[::1]:99"),
        ] {
            assert_eq!(written.parse::<Url>().unwrap().to_string(), shown);
        }
        let url: Url = "mqtt://mv%2Da:p@ss%25@host".parse().unwrap();
        assert_eq!(url.username.as_deref(), Some("mv-a"));
        assert_eq!(url.password, Some(Secret("p@ss%".into())));
        for wrong in [
            "host",
            "http://h",
            "ws://h/a b",
            "mqtt://",
            "mqtt://h:0",
            "mqtt://h/a",
            "mqtt://::1",
            "mqtt://u:%z@h",
        ] {
            assert!(wrong.parse::<Url>().is_err(), "{wrong}");
        }
    }

    #[test]
    fn no_password_shows_however_it_is_written() {
        let mut random = fastrand::Rng::with_seed(7);
        let pieces = [
            "", "@", ":", "/", "%", "%41", "[", "]", "ø", "#", "?", "://", "a",
        ];
        let mut read = 0;
        for _ in 0..10_000 {
            let mut junk = || -> String { (0..3).filter_map(|_| random.choice(pieces)).collect() };
            let written = format!("mqtt://ship:{}SESAME{}@{}", junk(), junk(), junk());
            if let Ok(url) = format!("{written}host").parse::<Url>() {
                read += 1;
                assert!(!format!("{url} {url:?}").contains("SESAME"), "{written}");
            }
        }
        assert!(read > 100);
    }
}
