//! What sounds, and how.

use std::f32::consts::TAU;

use msi::{Alert, AlertKind, AlertState};

/// Every tone is made of beats a quarter of a second long.
pub(super) const BEATS_PER_SECOND: u32 = 4;
/// A beat swells and dies in this many seconds, so that it does not click.
const RAMP_S: f32 = 0.004;
const SILENT: f32 = 0.0;
/// Two short beeps, once: a warning that is not the alarm.
const WARNING: [f32; 4] = [880.0, SILENT, 880.0, SILENT];
/// One steady note that no alert has.
const TEST_HZ: f32 = 600.0;

/// Chooses each beat.
#[derive(Default)]
pub(super) struct Score {
    beat: usize,
    /// The instance and revision of each other warning that has been announced.
    announced: Vec<(u32, u8)>,
    beeps: Vec<f32>,
}

impl Score {
    /// The pitch in Hz of the next beat, or `None` if nothing is to sound. `is_distress` judges an alarm.
    pub(super) fn next(
        &mut self,
        alerts: &[Alert],
        is_distress: impl Fn(&Alert) -> bool,
        testing: bool,
    ) -> Option<f32> {
        let sounding = || {
            alerts
                .iter()
                .filter(|alert| alert.state == AlertState::Unacknowledged)
        };
        // A warning has a new revision when it escalates and when its silence ends.
        let warnings = sounding().filter(|alert| alert.kind == AlertKind::LostFunction);
        let warnings: Vec<_> = warnings
            .map(|alert| (alert.instance, alert.revision))
            .collect();
        if warnings
            .iter()
            .any(|warning| !self.announced.contains(warning))
        {
            self.beeps = WARNING.into_iter().rev().collect();
        }
        self.announced = warnings;

        let Some(distress) = sounding()
            .filter(|alert| alert.kind.is_alarm())
            .map(is_distress)
            .max()
        else {
            self.beat = 0;
            return self.beeps.pop().or(testing.then_some(TEST_HZ));
        };
        self.beat += 1;
        Some([if distress { 1300.0 } else { SILENT }, 2200.0][self.beat % 2])
    }
}

/// The samples of one beat, at a `volume` from 0 to 1.
pub(super) fn beat(pitch_hz: f32, rate: u32, volume: f32) -> impl Iterator<Item = i16> {
    let length = rate / BEATS_PER_SECOND;
    (0..length).map(move |index| {
        let seconds = |samples: u32| samples as f32 / rate as f32;
        let swell = (seconds(index.min(length - index)) / RAMP_S).min(1.0);
        ((TAU * pitch_hz * seconds(index)).sin() * swell * volume * f32::from(i16::MAX)) as i16
    })
}

#[cfg(test)]
mod tests {
    use jiff::Timestamp;
    use msi::{Alarm, Alerts, Now};

    use super::*;

    fn at(seconds: i64) -> Now {
        Now::replaying(Timestamp::from_second(seconds).unwrap())
    }

    fn five_beats(score: &mut Score, alerts: &Alerts) -> Vec<f32> {
        (0..5)
            .filter_map(|_| {
                score.next(
                    &alerts.all(),
                    |alert| alert.kind == AlertKind::Distress,
                    false,
                )
            })
            .collect()
    }

    #[test]
    fn a4_distress_alternates_urgency_pulses_and_silence_lasts_thirty_seconds() {
        let (mut score, mut alerts) = (Score::default(), Alerts::default());
        alerts.raise_alarm(Alarm::Urgency, "m1".into(), "", at(0));
        assert_eq!(
            five_beats(&mut score, &alerts),
            [2200.0, 0.0, 2200.0, 0.0, 2200.0]
        );
        alerts.raise_alarm(Alarm::Distress, "m2".into(), "", at(1));
        assert_eq!(
            five_beats(&mut score, &alerts),
            [1300.0, 2200.0, 1300.0, 2200.0, 1300.0]
        );
        alerts.acknowledge(1, at(2)).unwrap();
        alerts.silence(2, at(2)).unwrap();
        assert!(five_beats(&mut score, &alerts).is_empty());
        alerts.tick(at(32));
        assert_eq!(five_beats(&mut score, &alerts)[..2], [2200.0, 1300.0]);
    }

    #[test]
    fn a3_another_warning_beeps_again_within_five_minutes_and_a_caution_never() {
        let (mut score, mut alerts) = (Score::default(), Alerts::default());
        alerts.set_condition(AlertKind::Msi, "", Some("unread"), at(0));
        assert!(five_beats(&mut score, &alerts).is_empty());
        alerts.set_condition(AlertKind::LostFunction, "audio", Some("gone"), at(0));
        assert_eq!(five_beats(&mut score, &alerts), WARNING);
        alerts.tick(at(100));
        assert!(five_beats(&mut score, &alerts).is_empty());
        alerts.tick(at(299));
        assert_eq!(five_beats(&mut score, &alerts), WARNING);
    }
}
