//! What the demo broadcasts. All of it is made up.

use jiff::{SignedDuration, Timestamp};

use super::equipment::Broadcast;

pub(super) const SHIP: &str = "55-20.0N 002-40.0E";

pub(super) struct Scene {
    pub(super) caption: &'static str,
    pub(super) broadcast: Broadcast,
}

pub(super) fn scenes(now: Timestamp) -> Vec<Scene> {
    let group = |moment: Timestamp| {
        moment
            .strftime("%d%H%M UTC %b %y")
            .to_string()
            .to_uppercase()
    };
    let (issued, year) = (group(now), now.strftime("%y"));
    let ends = group(
        now.checked_add(SignedDuration::from_hours(48))
            .unwrap_or(now),
    );
    let wreck = format!(
        "ZCZC GA12\n{issued}\nEXERCISE\nWZ 412\nDOGGER BANK. DANGEROUS WRECK IN 54-52.4N 002-18.6E.\nWIDE BERTH REQUESTED.\nNNNN"
    );
    let terminal = |header: &str, text: String| {
        Broadcast::PrintOut(format!("LES 102 - MSG {header} - PosOK\n\n{text}\n"))
    };
    let scene = |caption, broadcast| Scene { caption, broadcast };
    vec![
        scene(
            "518 kHz: a warning, 6 dB under the noise. The audio plays at eight times real speed.",
            Broadcast::Navtex {
                text: wreck.clone(),
                snr_db: -6.0,
            },
        ),
        scene(
            "Satellite: a warning for NAVAREA I, where the ship is.",
            terminal(
                "4101 - NAV/METAREA Safety Call to Area: 1",
                format!(
                    "EXERCISE\nNAVAREA I 123/{year}\n{issued}\nNORTH SEA. SEISMIC SURVEY BY MV EXAMPLE, TOWING 6 KM OF CABLE, IN AREA BOUND BY\n\
                 56-10N 001-30E, 56-40N 002-10E, 56-25N 003-30E, 55-55N 002-50E.\nCANCEL THIS MSG {ends}."
                ),
            ),
        ),
        scene(
            "518 kHz: the first warning again, as it would come four hours later.",
            Broadcast::Navtex {
                text: wreck,
                snr_db: -4.0,
            },
        ),
        scene(
            "Satellite: a warning for NAVAREA IV, across the Atlantic.",
            terminal(
                "4102 - NAV/METAREA Safety Call to Area: 4",
                format!(
                    "EXERCISE\nNAVAREA IV 845/{year}\n{issued}\nWESTERN NORTH ATLANTIC. GUNNERY WITHIN 30 MILES OF 36-20N 074-10W."
                ),
            ),
        ),
        scene(
            "Satellite: a distress relay.",
            terminal(
                "4103 - Distress Distress Call to Area: 55N 4E 150",
                format!(
                    "EXERCISE EXERCISE EXERCISE\nMAYDAY RELAY\n{issued}\nFV EXAMPLE, MMSI 999000123, TAKING WATER IN 55-05.2N 003-48.9E.\n\
                 4 PERSONS ON BOARD. THIS IS AN EXERCISE."
                ),
            ),
        ),
    ]
}
