//! Noticing that audio arrives, but that nothing could be heard in it.

use navtex::{Survey, Undecoded};

/// Seconds of dead audio that make a fault. A radio that is being retuned is mute for less.
const DEAD_SECONDS: f64 = 30.0;
/// The audio that one level stands for.
const LEVEL_SECONDS: f64 = 3.0;
/// Levels in a row that show the radio to be back. A click on a loose cable makes only one.
const LIVE_LEVELS: u8 = 2;
/// Seconds for which a signal that did not decode is held against the receiver: until its station's next turn is over.
const UNDECODED_SECONDS: f64 = 5.0 * 3600.0;

/// Judges one channel of one stream.
pub(super) struct Deafness {
    survey: Survey,
    min_level_dbfs: f32,
    /// Seconds since the level fell, and the levels in a row that have been good since.
    dead: Option<(f64, u8)>,
    /// The signal as it was first measured, and the seconds since it was last.
    undecoded: Option<(Undecoded, f64)>,
    latest: Option<Undecoded>,
}

impl Deafness {
    pub(super) fn new(survey: Survey, min_level_dbfs: f32) -> Self {
        Self {
            survey,
            min_level_dbfs,
            dead: None,
            undecoded: None,
            latest: None,
        }
    }

    /// Takes the next `samples`, which last `seconds`. Gives a signal that has just been found not to decode.
    pub(super) fn hear(
        &mut self,
        samples: &[f32],
        seconds: f64,
        is_locked: bool,
    ) -> Option<Undecoded> {
        if is_locked {
            self.survey.restart();
            (self.dead, self.undecoded) = (None, None);
            return None;
        }
        self.survey.push(samples);
        self.dead = match (self.survey.take_level(), self.dead) {
            (Some(level), dead) if level < self.min_level_dbfs => {
                Some((dead.map_or(LEVEL_SECONDS, |it| it.0), 0))
            }
            (Some(_), Some((lasted, live))) => {
                Some((lasted, live + 1)).filter(|it| it.1 < LIVE_LEVELS)
            }
            (_, dead) => dead,
        };
        self.dead
            .iter_mut()
            .for_each(|(lasted, _)| *lasted += seconds);

        self.undecoded
            .iter_mut()
            .for_each(|(_, age)| *age += seconds);
        self.undecoded.take_if(|(_, age)| *age >= UNDECODED_SECONDS);
        let before = std::mem::replace(&mut self.latest, self.survey.undecoded());
        let signal = self
            .latest
            .filter(|signal| signal.is_confirmed && self.latest != before)?;
        match &mut self.undecoded {
            // Its words stay the same, so that the alert is not revised with each measurement.
            Some((first, age)) if (first.baud / signal.baud - 1.0).abs() < 0.05 => {
                *age = 0.0;
                None
            }
            other => Some(other.insert((signal, 0.0)).0),
        }
    }

    pub(super) fn fault(&self) -> Option<String> {
        let limit = self.min_level_dbfs;
        self.dead.filter(|&(lasted, _)| lasted >= DEAD_SECONDS).map(|_| {
            format!("the audio is flat, under {limit} dBFS in the band; check the radio, its squelch, the cable and the mixer")
        })
    }

    pub(super) fn caution(&self) -> Option<String> {
        self.undecoded.map(|(signal, _)| signal.to_string())
    }
}
