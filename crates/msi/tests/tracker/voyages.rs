//! A sample of the simulated voyages. `cargo bench --bench voyages` sails a thousand.

use crate::voyage::{Score, sail};

#[test]
fn b9_b10_b12_on_simulated_voyages_no_incident_is_missed_or_wrongly_ended() {
    let mut score = Score::default();
    (0..6).for_each(|seed| sail(seed, &mut score));
    assert!(
        score.incidents > 300 && score.ended * 2 > score.all_clears,
        "{score:?}"
    );
    assert_eq!((score.missed, score.wrongly_ended), (0, 0), "{score:?}");
    assert!(score.needless * 20 < score.alarms, "{score:?}");
}
