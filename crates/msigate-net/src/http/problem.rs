//! A refusal, as the API gives it.

use axum::Json;
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use serde_json::json;

/// The largest request body. A selection with every frequency and coastal area takes under 4 kB.
pub(super) const MAX_BODY_BYTES: usize = 16_384;
/// More than any of axum's own refusals.
const MAX_REFUSAL_BYTES: usize = 65_536;

/// A status, and its cause as `{ "error": "…" }`.
pub struct Problem(StatusCode, String);

impl Problem {
    /// `cause` is shown with all its causes.
    pub fn new(status: StatusCode, cause: impl std::fmt::Display) -> Self {
        Self(status, format!("{cause:#}"))
    }

    pub(super) fn too_large() -> Self {
        let cause = format!("a request may carry {} bytes", MAX_BODY_BYTES);
        Self(StatusCode::PAYLOAD_TOO_LARGE, cause)
    }
}

/// The gateway fails only when it cannot read its store.
impl From<anyhow::Error> for Problem {
    fn from(error: anyhow::Error) -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, error)
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        (self.0, Json(json!({ "error": self.1 }))).into_response()
    }
}

/// Gives axum's own refusals, which are plain text or empty, the form of a [`Problem`].
pub(super) async fn in_json(response: Response) -> Response {
    let status = response.status();
    let kind = response.headers().get(CONTENT_TYPE);
    if !status.is_client_error() || kind.is_some_and(|kind| kind == "application/json") {
        return response;
    }
    let text = axum::body::to_bytes(response.into_body(), MAX_REFUSAL_BYTES).await;
    let cause = match (status, String::from_utf8_lossy(&text.unwrap_or_default())) {
        (StatusCode::PAYLOAD_TOO_LARGE, _) => return Problem::too_large().into_response(),
        (_, text) if text.is_empty() => {
            status.canonical_reason().unwrap_or_default().to_lowercase()
        }
        (_, text) => text.into_owned(),
    };
    Problem(status, cause).into_response()
}
