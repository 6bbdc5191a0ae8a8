//! The status in the text format of Prometheus.

use axum::extract::State;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use jiff::Timestamp;
use msigate_api::view;
use msigate_api::{DeviceState, Link, ReceiverStatus, Status};
use msigate_core::Gateway;

pub(super) async fn serve(State(gateway): State<Gateway>) -> impl IntoResponse {
    let (status, mut page) = (gateway.status(), Page::default());
    overview(&mut page, &status);
    receivers(&mut page, &status);
    outputs(&mut page, &status);
    (
        [(CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")],
        page.0,
    )
}

#[derive(Default)]
struct Page(String);

impl Page {
    /// Writes a metric with a sample for each set of labels. One whose name ends in `_total` is a counter.
    fn metric(&mut self, name: &str, help: &str, samples: impl IntoIterator<Item = (String, f64)>) {
        let kind = if name.ends_with("_total") {
            "counter"
        } else {
            "gauge"
        };
        self.0 += &format!("# HELP msigate_{name} {help}\n# TYPE msigate_{name} {kind}\n");
        for (labels, value) in samples.into_iter().filter(|(_, value)| value.is_finite()) {
            self.0 += &format!("msigate_{name}{labels} {value}\n");
        }
    }

    fn single(&mut self, name: &str, help: &str, value: f64) {
        self.metric(name, help, [(String::new(), value)]);
    }
}

fn labels(pairs: &[(&str, &str)]) -> String {
    let escaped = |text: &str| {
        text.replace('\\', r"\\")
            .replace('"', "\\\"")
            .replace('\n', r"\n")
    };
    let pairs: Vec<_> = pairs
        .iter()
        .map(|(name, value)| format!("{name}=\"{}\"", escaped(value)))
        .collect();
    format!("{{{}}}", pairs.join(","))
}

fn overview(page: &mut Page, status: &Status) {
    let Status {
        counters, store, ..
    } = status;
    let identity = labels(&[("gateway", &status.gateway), ("version", &status.version)]);
    page.metric("info", "The gateway's name and version.", [(identity, 1.0)]);
    page.single(
        "uptime_seconds",
        "Time since the daemon started.",
        status.uptime_s as f64,
    );
    page.single(
        "healthy",
        "1 if no function is lost.",
        status.healthy.into(),
    );
    page.single(
        "alarm",
        "1 while the distress and urgency alarm is latched.",
        status.alarm.into(),
    );
    let mut kinds = std::collections::BTreeMap::new();
    for alert in &status.alerts {
        *kinds
            .entry(labels(&[("kind", &view::name(alert.kind))]))
            .or_default() += 1.0;
    }
    page.metric("alerts", "Alerts that are not over.", kinds);
    page.single(
        "messages_in_force",
        "Messages in force that were passed on.",
        status.in_force as f64,
    );
    page.single(
        "messages_unread",
        "Those of them that have not been read.",
        status.unread as f64,
    );
    page.single(
        "messages_missed",
        "Warnings that a bulletin lists and that never came.",
        status.missed.len() as f64,
    );
    let outcomes = [
        ("passed", counters.passed),
        ("held", counters.held),
        ("improved", counters.improved),
        ("repeat", counters.repeats),
    ];
    let outcomes = outcomes.map(|(outcome, count)| (labels(&[("outcome", outcome)]), count as f64));
    page.metric(
        "receptions_total",
        "Receptions, by what became of them.",
        outcomes,
    );
    let age = status.position.iter().map(|fix| {
        (
            labels(&[("source", &view::name(fix.source))]),
            fix.age_s as f64,
        )
    });
    page.metric(
        "position_age_seconds",
        "The age of the position. Absent while it is unknown.",
        age,
    );
    page.single(
        "store_up",
        "1 if the store can be written.",
        store.fault.is_none().into(),
    );
    page.single(
        "store_unreadable_rows",
        "Rows of the store that could not be read.",
        store.unreadable.into(),
    );
    page.single("store_bytes", "The size of the store.", store.bytes as f64);
    page.single(
        "store_limit_bytes",
        "The size that the store keeps within.",
        store.limit_bytes as f64,
    );
}

fn receivers(page: &mut Page, status: &Status) {
    let named = || {
        status
            .receivers
            .iter()
            .map(|receiver| (labels(&[("receiver", &receiver.device.name)]), receiver))
    };
    let up =
        named().map(|(name, receiver)| (name, (receiver.device.state == DeviceState::Up).into()));
    page.metric("receiver_up", "1 if its port works.", up);
    let mut each = |name: &str, help, value: &dyn Fn(&ReceiverStatus) -> Option<f64>| {
        let samples =
            named().filter_map(|(name, receiver)| Some((name, value(&receiver.hearing)?)));
        page.metric(&format!("receiver_{name}"), help, samples);
    };
    // Ages, as the board's clock need not agree with the scraper's.
    let age = |then: Timestamp| status.time.duration_since(then).as_secs().max(0) as f64;
    each("link_up", "1 if the terminal has the satellite.", &|r| {
        Some((r.link? == Link::Up).into())
    });
    each(
        "locked",
        "1 while a NAVTEX signal is being decoded.",
        &|r| r.locked.map(f64::from),
    );
    each("level_dbfs", "The audio level.", &|r| {
        r.level_dbfs.map(f64::from)
    });
    each("clipped", "1 while the audio is clipped.", &|r| {
        r.clipped.map(f64::from)
    });
    each("snr_db", "Signal over noise in 2.5 kHz.", &|r| {
        Some(r.signal?.snr_db.into())
    });
    each(
        "error_ratio",
        "The share of the last reception that was in doubt.",
        &|r| r.error_rate,
    );
    each(
        "lock_age_seconds",
        "Time since it had a signal or the satellite.",
        &|r| r.last_lock.map(age),
    );
    each(
        "reception_age_seconds",
        "Time since its last reception.",
        &|r| r.last_reception.map(age),
    );
    each("receptions_total", "Its receptions.", &|r| {
        Some(r.receptions as f64)
    });
    each("overruns_total", "Times that audio was lost.", &|r| {
        Some(r.overruns as f64)
    });
    each(
        "damaged_total",
        "Pieces of bad input that were skipped.",
        &|r| Some(r.damaged as f64),
    );
}

fn outputs(page: &mut Page, status: &Status) {
    let named = || {
        status
            .outputs
            .iter()
            .map(|output| (labels(&[("output", &output.device.name)]), output))
    };
    let up = named().map(|(name, output)| (name, (output.device.state == DeviceState::Up).into()));
    page.metric("output_up", "1 if it works.", up);
    let waiting = named().map(|(name, output)| (name, output.waiting as f64));
    page.metric(
        "output_waiting",
        "Events that it has yet to deliver.",
        waiting,
    );
    let removed = status
        .removed_outputs
        .iter()
        .map(|output| (labels(&[("output", &output.name)]), output.waiting as f64));
    page.metric(
        "removed_output_waiting",
        "Events that wait for an output which is no longer configured.",
        removed,
    );
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_name_stays_one_label() {
        assert_eq!(
            super::labels(&[("output", "a\"} 1\n\\")]),
            r#"{output="a\"} 1\n\\"}"#
        );
    }
}
