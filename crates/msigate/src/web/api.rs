//! The JSON API. docs/reference/api.md is its contract.

use axum::body::Body;
use axum::extract::{Path, Query as Parameters, State};
use axum::http::header::CONTENT_TYPE;
use axum::http::{Method, StatusCode};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post, put};
use axum::{Extension, Json, Router};
use msi::{Alert, Areas, Frequency, Letters, MessageId, Position, Route, Selection};
use msi_text::Geometry;
use msigate_api::view;
use msigate_api::{Detail, Query};
use msigate_core::Gateway;
use msigate_net::http::{Client, Problem};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

type Answer<T = StatusCode> = Result<T, Problem>;

const GEOJSON: &str = "application/geo+json";
const DONE: StatusCode = StatusCode::NO_CONTENT;

pub(super) fn routes() -> Router<Gateway> {
    Router::new()
        .route(
            "/status",
            get(async |State(gateway): State<Gateway>| Json(gateway.status())),
        )
        .route(
            "/monitors",
            get(async |State(gateway): State<Gateway>| Json(gateway.monitors())),
        )
        .route("/messages", get(messages))
        .route("/messages.geojson", get(features))
        .route("/messages/{id}", get(message))
        .route("/messages/{id}/read", post(mark_read))
        .route("/messages/{id}/keep", put(keep).delete(keep))
        .route("/alerts/{instance}/acknowledge", post(acknowledge))
        .route("/alerts/{instance}/silence", post(silence))
        .route("/route.geojson", get(route))
        .route("/selections", get(selections))
        .route("/selections/{output}", put(select))
        .route("/position", put(set_position))
        // Getting past the guard is the answer.
        .route("/password", post(DONE))
}

fn no_such_message(id: &MessageId) -> Problem {
    Problem::new(
        StatusCode::NOT_FOUND,
        format!("no message has the id `{id}`"),
    )
}

/// An answer that is made only as fast as the client reads it.
fn streamed(
    content_type: &'static str,
    pieces: impl Iterator<Item = serde_json::Result<Vec<u8>>> + Send + 'static,
) -> Response {
    let body = Body::from_stream(futures_util::stream::iter(pieces));
    ([(CONTENT_TYPE, content_type)], body).into_response()
}

async fn messages(
    State(gateway): State<Gateway>,
    Parameters(query): Parameters<Query>,
) -> Answer<Response> {
    let entries = gateway.list(query).await?;
    Ok(streamed(
        "application/json",
        view::json_array(["[", "]"], entries),
    ))
}

async fn features(
    State(gateway): State<Gateway>,
    Parameters(query): Parameters<Query>,
) -> Answer<Response> {
    let features = gateway
        .list(query)
        .await?
        .map(|entry| view::feature(&entry));
    Ok(streamed(
        GEOJSON,
        view::json_array(view::FEATURE_COLLECTION, features),
    ))
}

async fn message(
    State(gateway): State<Gateway>,
    Path(id): Path<MessageId>,
) -> Answer<Json<Detail>> {
    gateway
        .show(&id)
        .await?
        .map(Json)
        .ok_or_else(|| no_such_message(&id))
}

async fn mark_read(State(gateway): State<Gateway>, Path(id): Path<MessageId>) -> Answer {
    if gateway.recent(&id).is_none() && gateway.show(&id).await?.is_none() {
        return Err(no_such_message(&id));
    }
    gateway.mark_read(&id);
    gateway.settled().await;
    Ok(DONE)
}

async fn keep(State(gateway): State<Gateway>, Path(id): Path<MessageId>, method: Method) -> Answer {
    let found = gateway.keep(&id, method == Method::PUT).await?;
    found.then_some(DONE).ok_or_else(|| no_such_message(&id))
}

fn conflict(cause: impl std::fmt::Display) -> Problem {
    Problem::new(StatusCode::CONFLICT, cause)
}

async fn acknowledge(
    State(gateway): State<Gateway>,
    Path(instance): Path<u32>,
    Extension(Client(address)): Extension<Client>,
) -> Answer<Json<Alert>> {
    gateway
        .acknowledge(instance, &format!("the page, from {address}"))
        .map(Json)
        .map_err(conflict)
}

async fn silence(State(gateway): State<Gateway>, Path(instance): Path<u32>) -> Answer {
    gateway.silence(instance).map_err(conflict)?;
    Ok(DONE)
}

/// Typed, since the longest route as a [`Value`] would take a third of the daemon's memory.
#[derive(Serialize)]
#[serde(tag = "type", rename = "Feature")]
struct Track<'a> {
    geometry: Option<&'a Geometry>,
    properties: Plan<'a>,
}

#[derive(Serialize)]
struct Plan<'a> {
    name: Option<&'a str>,
    waypoints: Vec<[f64; 2]>,
}

async fn route(State(gateway): State<Gateway>) -> Response {
    let route = gateway.route();
    let route = route.as_deref();
    let waypoints = route.into_iter().flat_map(Route::waypoints);
    let track = Track {
        geometry: route.map(Route::geometry),
        properties: Plan {
            name: route.and_then(Route::name),
            waypoints: waypoints.map(|point| [point.lon(), point.lat()]).collect(),
        },
    };
    ([(CONTENT_TYPE, GEOJSON)], Json(track)).into_response()
}

async fn selections(State(gateway): State<Gateway>) -> Json<Value> {
    let mut least = Selection::default();
    least.subjects = Letters::from_mask(0);
    let (_, subjects) = least.navtex(Frequency::Khz518);
    let ship = gateway
        .status()
        .position
        .and_then(|fix| Position::new(fix.lat, fix.lon).ok());
    let areas = ship.map(Areas::near).unwrap_or_default()
        | gateway
            .route()
            .map(|route| route.areas())
            .unwrap_or_default();
    Json(
        json!({ "outputs": gateway.selections(), "locked": { "subjects": subjects, "areas": areas } }),
    )
}

async fn select(
    State(gateway): State<Gateway>,
    Path(output): Path<String>,
    Json(selection): Json<Selection>,
) -> Answer {
    gateway
        .set_selection(&output, selection)
        .map_err(|error| Problem::new(StatusCode::NOT_FOUND, error))?;
    gateway.settled().await;
    Ok(DONE)
}

/// Takes a position as typed or as an object. An object may have the `time` of the fix, and a typed `position`.
async fn set_position(State(gateway): State<Gateway>, Json(mut given): Json<Value>) -> Answer {
    let invalid = |error| Problem::new(StatusCode::UNPROCESSABLE_ENTITY, error);
    let mut take = |name| given.as_object_mut().and_then(|fields| fields.remove(name));
    let time = Option::<String>::deserialize(take("time").unwrap_or_default());
    let typed = take("position");
    if let Some((name, _)) = typed
        .as_ref()
        .and(given.as_object())
        .and_then(|fields| fields.iter().next())
    {
        return Err(invalid(anyhow::anyhow!(
            "unknown field `{name}`, expected `position` or `time`"
        )));
    }
    let given = typed.unwrap_or(given);
    let position = match given.as_str() {
        Some(typed) => typed.parse().map_err(anyhow::Error::from),
        None => Position::deserialize(given).map_err(anyhow::Error::from),
    };
    let age = time
        .map_err(anyhow::Error::from)
        .and_then(|time| gateway.age_of_fix(time.as_deref()));
    gateway
        .set_manual_position(position.map_err(invalid)?, age.map_err(invalid)?)
        .map_err(conflict)?;
    gateway.settled().await;
    Ok(DONE)
}
