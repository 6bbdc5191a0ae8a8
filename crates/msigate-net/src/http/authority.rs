//! Who has the password: a script gives it with each request, and a browser logs in.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use axum::extract::State;
use axum::http::StatusCode;
use axum::http::header::{AUTHORIZATION, HeaderMap, ORIGIN, SET_COOKIE};
use axum::response::{AppendHeaders, IntoResponse, Response};
use axum::routing::post;
use axum::{Extension, Json, Router};
use serde::Deserialize;

use super::logins::Logins;
use super::password::{Password, Tries};
use super::{Client, Config, Problem};

/// It needs no password, since it is where the password is given.
pub(super) const LOGIN: &str = "/api/login";

pub(super) struct Authority {
    password: Option<Password>,
    has_tls: bool,
    logins: Logins,
    /// Counted apart, so that a script behind the same proxy does not keep an officer from logging in.
    bearer_tries: Mutex<Tries>,
    login_tries: Mutex<Tries>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Credentials {
    password: String,
}

impl Authority {
    pub(super) fn new(config: &Config, logins: Logins) -> Self {
        Self {
            password: config.password.clone(),
            has_tls: config.has_tls(),
            logins,
            bearer_tries: Mutex::default(),
            login_tries: Mutex::default(),
        }
    }

    pub(super) fn routes(self: Arc<Self>) -> Router {
        let methods = post(log_in).put(renew).delete(log_out);
        Router::new().route(LOGIN, methods).with_state(self)
    }

    /// The token of a browser that is logged in.
    pub(super) fn token(&self, headers: &HeaderMap) -> Option<String> {
        self.logins.find(headers, self.password.as_ref()?)
    }

    /// Checks the `Authorization` of a request for `what`.
    pub(super) fn authorise(
        &self,
        headers: &HeaderMap,
        client: Client,
        what: &str,
    ) -> Result<(), Problem> {
        const SCHEME: &[u8] = b"Bearer ";
        let Some(password) = &self.password else {
            return Ok(());
        };
        let given = headers
            .get(AUTHORIZATION)
            .and_then(|value| value.as_bytes().split_at_checked(SCHEME.len()));
        let Some((_, given)) = given.filter(|(scheme, _)| scheme.eq_ignore_ascii_case(SCHEME))
        else {
            let cause = format!("{what} needs the password, as `Authorization: Bearer PASSWORD`");
            return Err(Problem::new(StatusCode::UNAUTHORIZED, cause));
        };
        check(password, given, client, &self.bearer_tries)
    }

    fn with_cookie(&self, token: Option<&str>, request: &HeaderMap) -> Response {
        // Behind a proxy, only the origin shows that the browser has TLS.
        let origin = request.get(ORIGIN).map(|origin| origin.as_bytes());
        let secure = origin.map_or(self.has_tls, |origin| origin.starts_with(b"https:"));
        let cookie = AppendHeaders([(SET_COOKIE, self.logins.cookie(token, secure))]);
        (StatusCode::NO_CONTENT, cookie).into_response()
    }
}

fn check(
    password: &Password,
    given: &[u8],
    Client(address): Client,
    tries: &Mutex<Tries>,
) -> Result<(), Problem> {
    let mut tries = tries.lock().unwrap_or_else(PoisonError::into_inner);
    let now = Instant::now();
    if !tries.allow(address, now) {
        let cause = "too many wrong passwords: wait five seconds";
        return Err(Problem::new(StatusCode::TOO_MANY_REQUESTS, cause));
    }
    if password.is(given) {
        return Ok(());
    }
    if tries.count_wrong(address, now) {
        log::warn!("a wrong password for the page came from {address}");
    }
    Err(Problem::new(
        StatusCode::UNAUTHORIZED,
        "the password is wrong",
    ))
}

async fn log_in(
    State(authority): State<Arc<Authority>>,
    Extension(client): Extension<Client>,
    headers: HeaderMap,
    Json(given): Json<Credentials>,
) -> Result<Response, Problem> {
    let Some(password) = &authority.password else {
        return Ok(StatusCode::NO_CONTENT.into_response());
    };
    check(
        password,
        given.password.trim().as_bytes(),
        client,
        &authority.login_tries,
    )?;
    let token = match authority.token(&headers) {
        Some(token) => token,
        None => authority.logins.begin(password).await?,
    };
    log::info!("the page was unlocked from {}", client.0);
    Ok(authority.with_cookie(Some(&token), &headers))
}

/// Only the page does this, which tells it from a script.
async fn renew(
    State(authority): State<Arc<Authority>>,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    let token = authority.token(&headers);
    let token = token.ok_or_else(|| Problem::new(StatusCode::UNAUTHORIZED, "not logged in"))?;
    if let Some(password) = &authority.password {
        authority.logins.prefer(&token, password).await;
    }
    Ok(authority.with_cookie(Some(&token), &headers))
}

async fn log_out(State(authority): State<Arc<Authority>>, headers: HeaderMap) -> Response {
    while let Some((token, password)) = authority.token(&headers).zip(authority.password.as_ref()) {
        authority.logins.end(&token, password).await;
    }
    authority.with_cookie(None, &headers)
}
