//! The browsers that have given the password. Each holds a random token in a cookie.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use axum::http::HeaderMap;
use axum::http::header::COOKIE;
use ring::rand::SystemRandom;
use serde::{Deserialize, Serialize};

use super::Config;
use super::password::{Password, hex};
use crate::{durable, text_file};

/// At the limit, the login that has been unused longest ends, a script's before a page's.
const MAX_LOGINS: usize = 256;
const MAX_FILE_BYTES: u64 = 200 * MAX_LOGINS as u64;
/// The longest that browsers allow. Each visit to the page begins it again.
const COOKIE_SECONDS: u32 = 400 * 24 * 3600;
/// A disk that hangs must not keep an officer from the alarm.
const SAVE_PATIENCE: Duration = Duration::from_secs(1);

/// The logins, which outlast a restart. They have no end in time, since the board's clock may be wrong.
pub struct Logins {
    cookie: String,
    stored: Mutex<Stored>,
    file: Option<PathBuf>,
    saving: Arc<tokio::sync::Mutex<()>>,
}

#[derive(Default, Serialize, Deserialize)]
struct Stored {
    /// Shows a change of the password, and is too short to guess it by.
    hint: String,
    /// The last used last.
    logins: Vec<Login>,
}

#[derive(Serialize, Deserialize)]
struct Login {
    /// What [`Password::sign`] makes of its token. So the file lets nobody in.
    signed: String,
    is_page: bool,
}

impl Logins {
    /// Those in `file`, unless the password has changed. `site` tells the cookie from that of another gateway on the same host.
    pub fn read(site: &str, file: Option<PathBuf>, config: &Config) -> Self {
        let hint = config
            .password
            .as_ref()
            .map(|password| password.sign(site)[..4].to_owned());
        let mut stored = Stored {
            hint: hint.unwrap_or_default(),
            logins: Vec::new(),
        };
        if let Some(file) = file.as_ref().filter(|file| file.exists()) {
            let read = || {
                let old: Stored = serde_json::from_str(&text_file::read(file, MAX_FILE_BYTES)?)?;
                anyhow::ensure!(old.hint == stored.hint, "they are for another password");
                Ok(old.logins)
            };
            stored.logins = read().unwrap_or_else(|error: anyhow::Error| {
                log::warn!("the page's logins have ended: {error:#}");
                // Or the old password would bring them back.
                _ = std::fs::remove_file(file);
                Vec::new()
            });
        }
        Self {
            cookie: format!("msigate-login-{site}"),
            stored: Mutex::new(stored),
            file,
            saving: Arc::default(),
        }
    }

    fn stored(&self) -> MutexGuard<'_, Stored> {
        self.stored.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The token in `headers` that is logged in, if there is one.
    pub(super) fn find(&self, headers: &HeaderMap, password: &Password) -> Option<String> {
        // Another service's cookie may hold any bytes.
        let lines = headers.get_all(COOKIE).iter().map(|line| line.as_bytes());
        let pairs = lines.flat_map(|line| line.split(|&byte| byte == b';'));
        let mut pairs = pairs.filter_map(|pair| str::from_utf8(pair).ok()?.trim().split_once('='));
        pairs.find_map(|(name, token)| {
            (name.trim_start_matches("__Secure-") == self.cookie).then_some(())?;
            let (wanted, logins) = (password.sign(token), &mut self.stored().logins);
            let place = logins.iter().position(|login| login.signed == wanted)?;
            logins[place..].rotate_left(1);
            Some(token.to_owned())
        })
    }

    /// Makes a login, and gives its token.
    pub(super) async fn begin(&self, password: &Password) -> anyhow::Result<String> {
        let random = ring::rand::generate::<[u8; 32]>(&SystemRandom::new())
            .map_err(|_| anyhow::anyhow!("the system gives no random numbers"))?;
        let token = hex(&random.expose());
        {
            let logins = &mut self.stored().logins;
            if logins.len() >= MAX_LOGINS {
                logins.remove(logins.iter().position(|login| !login.is_page).unwrap_or(0));
            }
            logins.push(Login {
                signed: password.sign(&token),
                is_page: false,
            });
        }
        self.save().await;
        Ok(token)
    }

    /// Notes that `token` is a page's, so that no script that logs in over and over can crowd it out.
    pub(super) async fn prefer(&self, token: &str, password: &Password) {
        let signed = password.sign(token);
        let is_news = |login: &mut Login| {
            login.signed == signed && !std::mem::replace(&mut login.is_page, true)
        };
        if self.stored().logins.iter_mut().any(is_news) {
            self.save().await;
        }
    }

    pub(super) async fn end(&self, token: &str, password: &Password) {
        let ended = password.sign(token);
        self.stored().logins.retain(|login| login.signed != ended);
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
            let text = serde_json::to_string(&*self.stored())?;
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

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_login_that_is_in_use_or_a_pages_outlasts_any_number_of_others() {
        let password = Password::try_from("fair winds".to_owned()).unwrap();
        let logins = Logins::read("a", None, &Config::default());
        let has = |token: &str| {
            let cookie = format!("other=\u{e5}; msigate-login-a={token}");
            let cookie = axum::http::HeaderValue::from_bytes(cookie.as_bytes()).unwrap();
            logins
                .find(&HeaderMap::from_iter([(COOKIE, cookie)]), &password)
                .is_some()
        };
        let bridge = logins.begin(&password).await.unwrap();
        let unused = logins.begin(&password).await.unwrap();
        let idle_page = logins.begin(&password).await.unwrap();
        logins.prefer(&idle_page, &password).await;
        for _ in 0..2 * MAX_LOGINS {
            logins.begin(&password).await.unwrap();
            assert!(has(&bridge));
        }
        assert!(has(&idle_page) && !has(&unused) && logins.stored().logins.len() == MAX_LOGINS);
    }
}
