//! Who may ask, and who may change: the checks of Host, Origin and password.

use std::net::{Ipv4Addr, Ipv6Addr};
use std::sync::Arc;

use axum::body::HttpBody;
use axum::extract::{DefaultBodyLimit, Request, State};
use axum::http::header::{HeaderName, HeaderValue};
use axum::http::{Method, StatusCode};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use axum::{Extension, Router};

use super::authority::{Authority, LOGIN};
use super::problem::{MAX_BODY_BYTES, Problem, in_json};
use super::{Client, Config, Logins};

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

/// Whether a request came from a browser that has given the password.
#[derive(Clone, Copy)]
pub struct LoggedIn(pub bool);

struct Guard {
    names: Vec<String>,
    private: bool,
    is_public: fn(&str) -> bool,
    authority: Arc<Authority>,
}

impl Guard {
    fn new(config: &Config, logins: Logins, is_public: fn(&str) -> bool) -> Self {
        let own = rustix::system::uname()
            .nodename()
            .to_string_lossy()
            .into_owned();
        let names = ["localhost".to_owned(), format!("{own}.local"), own];
        Self {
            names: [&names[..], &config.hosts].concat(),
            private: config.private,
            is_public,
            authority: Arc::new(Authority::new(config, logins)),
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

    fn admit(&self, request: &Request, client: Client) -> Result<LoggedIn, Problem> {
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
        let path = request.uri().path();
        let logged_in = LoggedIn(self.authority.token(headers).is_some());
        let is_open = path == LOGIN || reads && (!self.private || (self.is_public)(path));
        if !is_open && !logged_in.0 {
            let what = if reads { "reading" } else { "a change" };
            self.authority.authorise(headers, client, what)?;
        }
        Ok(logged_in)
    }
}

/// Puts the guard before every one of `routes`, so that a new one is guarded without asking, and adds the login.
///
/// Even a private page must serve the files that ask for the password. `is_public` knows their paths.
pub fn guarded(
    routes: Router,
    config: &Config,
    logins: Logins,
    is_public: fn(&str) -> bool,
) -> Router {
    let guard = Guard::new(config, logins, is_public);
    routes
        .merge(guard.authority.clone().routes())
        .layer(DefaultBodyLimit::max(MAX_BODY_BYTES))
        .layer(from_fn_with_state(Arc::new(guard), check))
}

async fn check(
    State(guard): State<Arc<Guard>>,
    Extension(client): Extension<Client>,
    mut request: Request,
    next: Next,
) -> Response {
    let mut response = match guard.admit(&request, client) {
        Ok(logged_in) => {
            request.extensions_mut().insert(logged_in);
            in_json(next.run(request).await).await
        }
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
        let guard = Guard::new(&config, Logins::read("", None, &config), |_| false);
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
