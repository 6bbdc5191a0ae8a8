//! The status, for a person at a terminal.

use jiff::Timestamp;
use msi::{FixSource, Position};

use super::{labelled, listed, minute, words};
use crate::{DeviceStatus, ReceiverStatus, RemovedOutput, Status};

/// The whole status, alerts first.
pub fn status(status: &Status) -> String {
    let health = if status.healthy {
        "keeping the watch"
    } else {
        "A FUNCTION IS LOST"
    };
    let mut lines = vec![format!(
        "{}: {health} (msigate {}, up {})",
        status.gateway,
        status.version,
        span(status.uptime_s)
    )];
    for alert in &status.alerts {
        let label = if alert.kind.is_alarm() {
            "ALARM"
        } else {
            "Alert"
        };
        let message = alert
            .message
            .as_ref()
            .map(|id| format!(", message {id}"))
            .unwrap_or_default();
        lines.push(labelled(
            label,
            format!(
                "{} ({}{message}): {}",
                alert.title,
                words(alert.state),
                alert.description
            ),
        ));
    }
    let doubt = if status.time_confirmed {
        ""
    } else {
        ", not yet confirmed"
    };
    lines.push(labelled(
        "Time",
        format!(
            "{} UTC by the {}'s clock{doubt}",
            minute(status.time),
            words(status.time_source)
        ),
    ));
    lines.push(labelled("Position", position(status)));
    for receiver in &status.receivers {
        lines.push(labelled("Receiver", device(&receiver.device)));
        lines.push(labelled("", hearing(&receiver.hearing, status.time)));
    }
    for output in &status.outputs {
        let waiting = if output.waiting > 0 {
            format!("; {} waiting", output.waiting)
        } else {
            String::new()
        };
        lines.push(labelled("Output", device(&output.device) + &waiting));
    }
    for RemovedOutput {
        name,
        waiting,
        released_in_s,
    } in &status.removed_outputs
    {
        let left = span(*released_in_s);
        lines.push(labelled(
            "Removed",
            format!("{name}: {waiting} waiting, kept for {left} or until `msigate release {name}`"),
        ));
    }
    let counters = &status.counters;
    lines.push(labelled(
        "Messages",
        format!("{} in force, {} unread", status.in_force, status.unread),
    ));
    lines.push(labelled(
        "Heard",
        format!(
            "{} passed on, {} held back, {} improved, {} repeats suppressed",
            counters.passed, counters.held, counters.improved, counters.repeats
        ),
    ));
    if !status.missed.is_empty() {
        lines.push(labelled("Missed", listed(&status.missed)));
    }
    let mut size = format!(
        "{:.1} of {} MB",
        status.store.bytes as f64 / 1e6,
        status.store.limit_bytes / 1_000_000
    );
    if status.store.unreadable > 0 {
        size += &format!("; unreadable rows skipped: {}", status.store.unreadable);
    }
    lines.push(labelled(
        "Store",
        status
            .store
            .fault
            .as_ref()
            .map_or(size, |fault| format!("FAILED: {fault}")),
    ));
    lines.join("\n")
}

/// The position with its source, its age and the ship's areas.
pub fn position(status: &Status) -> String {
    let Some(fix) = &status.position else {
        return "unknown, so every area's warnings are passed on".to_owned();
    };
    let place = Position::new(fix.lat, fix.lon)
        .map(|place| place.to_string())
        .unwrap_or_default();
    let at = fix
        .time
        .map(|time| format!(" at {} UTC", minute(time)))
        .unwrap_or_default();
    let age = match fix.source {
        FixSource::Fixed => String::new(),
        _ if fix.age_unknown => {
            format!("{at}, from before the last start, so every area's warnings are passed on")
        }
        _ => format!(", {} old,{at}", span(fix.age_s)),
    };
    format!(
        "{place} ({}{age}); NAVAREA {}",
        words(fix.source),
        listed(&status.areas)
    )
}

fn device(
    DeviceStatus {
        name,
        port,
        state,
        fault,
    }: &DeviceStatus,
) -> String {
    let state = fault
        .as_ref()
        .map_or(words(state), |fault| format!("DOWN: {fault}"));
    format!("{name} on {port}: {state}")
}

fn hearing(receiver: &ReceiverStatus, now: Timestamp) -> String {
    let ago = |moment: Timestamp| {
        format!(
            "{} ago",
            span(now.duration_since(moment).as_secs().max(0).cast_unsigned())
        )
    };
    let lock = receiver
        .locked
        .map(|locked| match (receiver.signal, receiver.last_lock) {
            (Some(signal), _) if locked => format!(
                "locked at {:.0} Hz, SNR {:.0} dB",
                signal.centre_hz, signal.snr_db
            ),
            (_, Some(last)) => format!("last lock {}", ago(last)),
            _ => "no lock yet".to_owned(),
        });
    let facts = [
        receiver.format.clone(),
        receiver
            .link
            .map(|link| format!("satellite link {}", words(link))),
        receiver
            .level_dbfs
            .map(|level| format!("audio {level:.0} dBFS")),
        (receiver.clipped == Some(true)).then(|| "CLIPPED".to_owned()),
        lock,
        Some(
            receiver
                .last_reception
                .map_or("no message yet".to_owned(), |last| {
                    format!("last message {}", ago(last))
                }),
        ),
        receiver
            .error_rate
            .map(|rate| format!("{:.1} % in doubt", rate * 100.0)),
        (receiver.overruns > 0).then(|| format!("{} overruns", receiver.overruns)),
        receiver
            .last_damage
            .as_ref()
            .map(|cause| format!("{} pieces skipped (the last: {cause})", receiver.damaged)),
    ];
    listed(facts.into_iter().flatten())
}

fn span(seconds: u64) -> String {
    match seconds {
        ..120 => format!("{seconds} s"),
        120..7200 => format!("{} min", seconds / 60),
        7200..172_800 => format!("{} h", seconds / 3600),
        _ => format!("{} days", seconds / 86_400),
    }
}
