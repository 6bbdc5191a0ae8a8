//! Who may ask, and who may change: the checks of Host, Origin and password.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use axum::body::HttpBody;
use axum::extract::{DefaultBodyLimit, Request, State};
use axum::http::header::{self, HeaderMap, HeaderName, HeaderValue};
use axum::http::{Method, StatusCode};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use axum::{Extension, Router};

use super::Config;
use super::password::{Password, Tries};
use super::problem::{MAX_BODY_BYTES, Problem, in_json};

/// Only the page's own files run, no string becomes markup, and no other site may frame it.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
    base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'";

/// What every answer carries, unless it has its own.
const HEADERS: [(&str, &str); 5] = [
    ("cache-control", "no-store"),
    ("content-security-policy", POLICY),
    ("cross-origin-resource-policy", "same-origin"),
    ("referrer-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
];

/// The address that a request came from.
#[derive(Clone, Copy)]
pub struct Client(pub IpAddr);

struct Guard {
    names: Vec<String>,
    password: Option<Password>,
    tries: Mutex<Tries>,
}

impl Guard {
    fn new(config: &Config) -> Self {
        let own = rustix::system::uname()
            .nodename()
            .to_string_lossy()
            .into_owned();
        let names = ["localhost".to_owned(), format!("{own}.local"), own];
        Self {
            names: [&names[..], &config.hosts].concat(),
            password: config.password.clone(),
            tries: Mutex::default(),
        }
    }

    /// Another site can point a name of its own at this address, but it cannot be an address or one of our names.
    fn answers_to(&self, host: &str) -> bool {
        let name = match host.rsplit_once(':') {
            Some((name, port)) if port.parse::<u16>().is_ok() => name,
            _ => host,
        };
        let in_brackets = name
            .strip_prefix('[')
            .and_then(|name| name.strip_suffix(']'));
        let is_ours = |ours: &String| {
            ours.trim_end_matches('.')
                .eq_ignore_ascii_case(name.trim_end_matches('.'))
        };
        name.parse::<Ipv4Addr>().is_ok()
            || in_brackets.is_some_and(|address| address.parse::<Ipv6Addr>().is_ok())
            || self.names.iter().any(is_ours)
    }

    fn admit(&self, request: &Request, client: Client) -> Result<(), Problem> {
        // axum would wait for that much of it to come.
        if request.body().size_hint().lower() > MAX_BODY_BYTES as u64 {
            return Err(Problem::too_large());
        }
        let headers = request.headers();
        let text = |name| {
            headers
                .get(name)
                .map(|value| value.to_str().unwrap_or_default())
        };
        let host = text("host").unwrap_or_default();
        if !self.answers_to(host) {
            let cause = format!(
                "the gateway is not known as `{host}`: use its address, or add the name to `web.hosts`"
            );
            return Err(Problem::new(StatusCode::FORBIDDEN, cause));
        }
        let reads = matches!(*request.method(), Method::GET | Method::HEAD);
        let is_host = |origin: &str| {
            origin
                .split_once("://")
                .is_some_and(|(_, from)| from.eq_ignore_ascii_case(host))
        };
        let is_foreign = text("origin").is_some_and(|origin| !is_host(origin))
            || text("sec-fetch-site").is_some_and(|site| !matches!(site, "same-origin" | "none"));
        let follows_a_link = reads && request.uri().path() == "/";
        if is_foreign && !follows_a_link {
            return Err(Problem::new(
                StatusCode::FORBIDDEN,
                "another web site may not use the gateway",
            ));
        }
        if reads {
            Ok(())
        } else {
            self.authorise(headers, client)
        }
    }

    fn authorise(&self, headers: &HeaderMap, Client(address): Client) -> Result<(), Problem> {
        const SCHEME: &[u8] = b"Bearer ";
        let Some(password) = &self.password else {
            return Ok(());
        };
        let given = headers
            .get(header::AUTHORIZATION)
            .and_then(|value| value.as_bytes().split_at_checked(SCHEME.len()));
        let Some((_, given)) = given.filter(|(scheme, _)| scheme.eq_ignore_ascii_case(SCHEME))
        else {
            let cause = "a change needs the password, as `Authorization: Bearer PASSWORD`";
            return Err(Problem::new(StatusCode::UNAUTHORIZED, cause));
        };
        let (mut tries, now) = (
            self.tries.lock().unwrap_or_else(PoisonError::into_inner),
            Instant::now(),
        );
        if !tries.allow(address, now) {
            return Err(Problem::new(
                StatusCode::TOO_MANY_REQUESTS,
                "too many wrong passwords: wait five seconds",
            ));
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
}

/// Puts the guard before every one of `routes`, so that a new one is guarded without asking.
pub fn guarded(routes: Router, config: &Config) -> Router {
    routes
        .layer(DefaultBodyLimit::max(MAX_BODY_BYTES))
        .layer(from_fn_with_state(Arc::new(Guard::new(config)), check))
}

async fn check(
    State(guard): State<Arc<Guard>>,
    Extension(client): Extension<Client>,
    request: Request,
    next: Next,
) -> Response {
    let mut response = match guard.admit(&request, client) {
        Ok(()) => in_json(next.run(request).await).await,
        Err(problem) => problem.into_response(),
    };
    let challenge =
        (response.status() == StatusCode::UNAUTHORIZED).then_some(("www-authenticate", "Bearer"));
    for (name, value) in HEADERS.into_iter().chain(challenge) {
        let entry = response.headers_mut().entry(HeaderName::from_static(name));
        entry.or_insert(HeaderValue::from_static(value));
    }
    response
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_addresses_and_the_gateways_own_names_are_answered() {
        let mut config = Config::default();
        config.hosts.push("MSI.example".to_owned());
        let guard = Guard::new(&config);
        for host in [
            "192.0.2.7:8518",
            "192.0.2.7",
            "[::1]:8518",
            "[::1]",
            "localhost:80",
            "msi.example.:443",
        ] {
            assert!(guard.answers_to(host), "{host}");
        }
        for host in [
            "",
            "other.example",
            "127.0.0.1.example",
            "localhost.example",
            "a.msi.example",
            "[localhost]",
            "localhost:80@a.example",
        ] {
            assert!(!guard.answers_to(host), "{host}");
        }
    }
}
