//! The browsers that have given the password. Each holds a random token in a cookie.

use std::fmt::Write;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use axum::http::HeaderMap;
use axum::http::header::COOKIE;
use ring::rand::SystemRandom;

use super::password::Password;
use crate::{durable, text_file};

/// At the limit, the login that has been unused longest ends.
const MAX_LOGINS: usize = 256;
const MAX_FILE_BYTES: u64 = 100 * MAX_LOGINS as u64;
/// The longest that browsers allow. Each visit to the page begins it again.
const COOKIE_SECONDS: u32 = 400 * 24 * 3600;
/// A disk that hangs must not keep an officer from the alarm.
const SAVE_PATIENCE: Duration = Duration::from_secs(1);

/// The logins, which outlast a restart. They have no end in time, since the board's clock may be wrong.
pub struct Logins {
    cookie: String,
    /// What [`Password::sign`] makes of each token, the last used last. So the file lets nobody in, and a new password ends all.
    signed: Mutex<Vec<String>>,
    file: Option<PathBuf>,
    saving: Arc<tokio::sync::Mutex<()>>,
}

impl Logins {
    /// Those in `file`. `site` tells the cookie from that of another gateway on the same host.
    pub fn read(site: &str, file: Option<PathBuf>) -> Self {
        let stored = file.as_ref().filter(|file| file.exists()).map(|file| {
            let text = text_file::read(file, MAX_FILE_BYTES);
            text.inspect_err(|error| log::warn!("the page must be unlocked again: {error:#}"))
        });
        let text = stored.and_then(Result::ok).unwrap_or_default();
        Self {
            cookie: format!("msigate-login-{site}"),
            signed: Mutex::new(text.lines().take(MAX_LOGINS).map(String::from).collect()),
            file,
            saving: Arc::default(),
        }
    }

    fn signed(&self) -> MutexGuard<'_, Vec<String>> {
        self.signed.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The token in `headers` that is logged in, if there is one.
    pub(super) fn find(&self, headers: &HeaderMap, password: &Password) -> Option<String> {
        // Another service's cookie may hold any bytes.
        let lines = headers.get_all(COOKIE).iter().map(|line| line.as_bytes());
        let pairs = lines.flat_map(|line| line.split(|&byte| byte == b';'));
        let mut pairs = pairs.filter_map(|pair| str::from_utf8(pair).ok()?.trim().split_once('='));
        pairs.find_map(|(name, token)| {
            (name.trim_start_matches("__Secure-") == self.cookie).then_some(())?;
            let (wanted, mut signed) = (password.sign(token), self.signed());
            let place = signed.iter().position(|known| *known == wanted)?;
            signed[place..].rotate_left(1);
            Some(token.to_owned())
        })
    }

    /// Makes a login, and gives its token.
    pub(super) async fn begin(&self, password: &Password) -> anyhow::Result<String> {
        let random = ring::rand::generate::<[u8; 32]>(&SystemRandom::new())
            .map_err(|_| anyhow::anyhow!("the system gives no random numbers"))?;
        let token = hex(&random.expose());
        {
            let mut signed = self.signed();
            if signed.len() >= MAX_LOGINS {
                signed.remove(0);
            }
            signed.push(password.sign(&token));
        }
        self.save().await;
        Ok(token)
    }

    pub(super) async fn end(&self, token: &str, password: &Password) {
        let ended = password.sign(token);
        self.signed().retain(|known| *known != ended);
        self.save().await;
    }

    /// The `Set-Cookie` that gives a browser `token`, or takes it away.
    ///
    /// With no `Path` it goes only to the API, wherever a proxy has put that. A secure cookie
    /// has a name of its own, because a browser would not let plain HTTP replace it.
    pub(super) fn cookie(&self, token: Option<&str>, secure: bool) -> String {
        let (prefix, flag) = if secure {
            ("__Secure-", "; Secure")
        } else {
            ("", "")
        };
        let (name, seconds) = (&self.cookie, token.map_or(0, |_| COOKIE_SECONDS));
        let token = token.unwrap_or_default();
        format!("{prefix}{name}={token}; Max-Age={seconds}; HttpOnly; SameSite=Strict{flag}")
    }

    async fn save(&self) {
        let Some(file) = self.file.clone() else {
            return;
        };
        let saving = async {
            let turn = self.saving.clone().lock_owned().await;
            let text = self.signed().join("\n");
            let write = move || {
                let _turn = turn;
                durable::replace(&file, text.as_bytes())
            };
            tokio::task::spawn_blocking(write).await?
        };
        let saved = tokio::time::timeout(SAVE_PATIENCE, saving).await;
        if let Err(error) = saved.unwrap_or_else(|late| Err(late.into())) {
            log::warn!("a login or logout may not outlast a restart: cannot write it: {error}");
        }
    }
}

pub(super) fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut text, byte| {
        _ = write!(text, "{byte:02x}");
        text
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_login_that_is_in_use_outlasts_any_number_of_others() {
        let password = Password::try_from("fair winds".to_owned()).unwrap();
        let logins = Logins::read("a", None);
        let has = |token: &str| {
            let cookie = format!("other=\u{e5}; msigate-login-a={token}")
                .parse()
                .unwrap();
            logins
                .find(&HeaderMap::from_iter([(COOKIE, cookie)]), &password)
                .is_some()
        };
        let bridge = logins.begin(&password).await.unwrap();
        let unused = logins.begin(&password).await.unwrap();
        for _ in 0..2 * MAX_LOGINS {
            logins.begin(&password).await.unwrap();
            assert!(has(&bridge));
        }
        assert!(!has(&unused) && logins.signed().len() == MAX_LOGINS);
    }
}
