//! The page's files, built into the binary.

use std::hash::{DefaultHasher, Hash, Hasher};

use axum::Router;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE, ETAG, IF_NONE_MATCH};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use axum::routing::get;

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_bytes!(concat!("../../page/", $name)))),*]
    };
}

static FILES: &[(&str, &[u8])] = files![
    "alerts.js",
    "api.js",
    "chart/base.js",
    "chart/chart.js",
    "chart/figure.js",
    "chart/gestures.js",
    "chart/view.js",
    "coastline.bin",
    "dom.js",
    "header.js",
    "icon.svg",
    "index.html",
    "list.js",
    "main.js",
    "message.js",
    "receivers.js",
    "selection.js",
    "settings.js",
    "sound.js",
    "style/alerts.css",
    "style/chart.css",
    "style/frame.css",
    "style/messages.css",
    "style/palettes.css",
    "style/panels.css",
    "words.js",
];

pub(super) fn routes() -> Router {
    FILES
        .iter()
        .fold(Router::new(), |routes, &(name, content)| {
            let path = format!("/{}", name.trim_end_matches("index.html"));
            routes.route(
                &path,
                get(async move |request: HeaderMap| serve(name, content, &request)),
            )
        })
}

/// A browser asks every time whether its copy still holds, so that an upgrade shows at once.
fn serve(name: &str, content: &'static [u8], request: &HeaderMap) -> Response {
    let mut hasher = DefaultHasher::new();
    content.hash(&mut hasher);
    let tag = format!("\"{:x}\"", hasher.finish());
    let caching = [(CACHE_CONTROL, "no-cache"), (ETAG, &tag)];
    if request.get(IF_NONE_MATCH).is_some_and(|held| *held == tag) {
        return (StatusCode::NOT_MODIFIED, caching).into_response();
    }
    let kind = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "application/octet-stream",
    };
    (caching, [(CONTENT_TYPE, kind)], content).into_response()
}
