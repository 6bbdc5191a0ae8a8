//! The page's files, built into the binary.

use axum::Router;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE, ETAG, IF_NONE_MATCH};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use rust_embed::{Embed, EmbeddedFile};

/// Every file in `page`, but for those that only its checks use.
#[derive(Embed)]
#[folder = "page"]
#[exclude = "**/.*"]
#[exclude = "node_modules/*"]
#[exclude = "package*.json"]
#[exclude = "tools/*"]
#[exclude = "types.js"]
struct Page;

pub(super) fn routes() -> Router {
    let files = Page::iter().filter_map(|name| Some((Page::get(&name)?, name)));
    files.fold(Router::new(), |routes, (file, name)| {
        let path = format!("/{}", name.trim_end_matches("index.html"));
        routes.route(
            &path,
            get(async move |request: HeaderMap| serve(file, &request)),
        )
    })
}

/// Whether `path` is that of one of the files.
pub(super) fn has(path: &str) -> bool {
    path == "/" || Page::iter().any(|name| Some(&*name) == path.strip_prefix('/'))
}

/// A browser asks every time whether its copy still holds, so that an upgrade shows at once.
fn serve(file: EmbeddedFile, request: &HeaderMap) -> Response {
    let hash = file
        .metadata
        .sha256_hash()
        .map(|byte| format!("{byte:02x}"));
    let tag = format!("\"{}\"", hash.concat());
    let caching = [(CACHE_CONTROL, "no-cache"), (ETAG, &tag)];
    if request.get(IF_NONE_MATCH).is_some_and(|held| *held == tag) {
        return (StatusCode::NOT_MODIFIED, caching).into_response();
    }
    let kind = match file.metadata.mimetype() {
        text if text.starts_with("text/") => format!("{text}; charset=utf-8"),
        other => other.to_owned(),
    };
    (caching, [(CONTENT_TYPE, kind)], file.data).into_response()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_page_is_served_with_its_types_and_its_tools_are_not() {
        for (name, kind) in [
            ("index.html", "text/html; charset=utf-8"),
            ("style/frame.css", "text/css; charset=utf-8"),
            ("chart/chart.js", "text/javascript; charset=utf-8"),
            ("icon.svg", "image/svg+xml"),
            ("coastline.bin", "application/octet-stream"),
        ] {
            let response = serve(Page::get(name).unwrap(), &HeaderMap::new());
            assert_eq!(response.headers()[CONTENT_TYPE], kind);
        }
        for name in ["package.json", "types.js", "tools/coastline.js"] {
            assert!(Page::get(name).is_none(), "{name}");
        }
    }
}
