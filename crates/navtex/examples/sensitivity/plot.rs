//! Curves of errors against SNR, as SVG.

use crate::{HIGHEST_DB, LOWEST_DB};

/// The range of the logarithmic axis.
pub(crate) const LEAST_SHARE: f64 = 0.002;
const MOST_SHARE: f64 = 0.5;
/// The edges of the plot within the picture, whose legend stands to the right.
const LEFT: f64 = 64.0;
const RIGHT: f64 = 600.0;
const TOP: f64 = 16.0;
const BOTTOM: f64 = 350.0;

pub(crate) struct Curve {
    pub(crate) name: String,
    pub(crate) colour: &'static str,
    pub(crate) dashes: &'static str,
    /// Decibels, and the share of errors.
    pub(crate) points: Vec<(f64, f64)>,
}

fn x(db: f64) -> f64 {
    LEFT + (RIGHT - LEFT) * (db - f64::from(LOWEST_DB)) / f64::from(HIGHEST_DB - LOWEST_DB)
}

fn y(share: f64) -> f64 {
    TOP + (BOTTOM - TOP) * (MOST_SHARE / share.max(1e-5)).ln() / (MOST_SHARE / LEAST_SHARE).ln()
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    format!(r#"<text x="{x:.0}" y="{y:.0}" text-anchor="{anchor}">{words}</text>"#)
}

/// The picture, with a darker rule at `limit`.
pub(crate) fn svg(curves: &[Curve], limit: f64) -> String {
    let mut parts = vec![
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 850 400" font-family="sans-serif" font-size="13">"#.to_owned(),
        "<title>Character errors against SNR</title>".to_owned(),
        r#"<rect width="850" height="400" fill="white"/>"#.to_owned(),
        format!(r#"<clipPath id="plot"><path d="M{LEFT} {TOP}H{RIGHT}V{BOTTOM}H{LEFT}Z"/></clipPath>"#),
        text(LEFT.midpoint(RIGHT), BOTTOM + 40.0, "middle", "SNR in 2.5 kHz, dB"),
        r#"<text transform="translate(14 183) rotate(-90)" text-anchor="middle">Characters wrong or marked</text>"#.to_owned(),
    ];
    for db in (LOWEST_DB..=HIGHEST_DB).map(f64::from) {
        parts.push(format!(
            r##"<path d="M{:.1} {TOP}V{BOTTOM}" stroke="#e6e6e6"/>"##,
            x(db)
        ));
        parts.push(text(x(db), BOTTOM + 18.0, "middle", &db.to_string()));
    }
    for share in [LEAST_SHARE, 0.005, 0.01, 0.02, limit, 0.1, 0.2, MOST_SHARE] {
        let colour = if share == limit { "#444" } else { "#e6e6e6" };
        parts.push(format!(
            r#"<path d="M{LEFT} {:.1}H{RIGHT}" stroke="{colour}"/>"#,
            y(share)
        ));
        parts.push(text(
            LEFT - 6.0,
            y(share) + 4.0,
            "end",
            &format!("{} %", 100.0 * share),
        ));
    }
    for (row, curve) in (1..).zip(curves) {
        let Curve { colour, dashes, .. } = curve;
        let width = if *dashes == "none" { 2.5 } else { 1.3 };
        let style = format!(
            r#"fill="none" stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dashes}""#
        );
        let points = curve
            .points
            .iter()
            .map(|&(db, share)| format!("{:.1},{:.1}", x(db), y(share)));
        let points = points.collect::<Vec<_>>().join(" ");
        parts.push(format!(
            r#"<polyline points="{points}" {style} clip-path="url(#plot)"/>"#
        ));
        let legend = TOP + 22.0 * f64::from(row);
        parts.push(format!(
            r#"<path d="M{} {legend}h36" {style}/>"#,
            RIGHT + 16.0
        ));
        parts.push(text(RIGHT + 60.0, legend + 4.0, "start", &curve.name));
    }
    parts.join("\n") + "\n</svg>\n"
}
