//! What the line shows of the satellite.

use egc::Decoder;
use egc::Link::{self, Down, Up};

use crate::air::frame;
use crate::bench::*;

const LOST: &str = "CSALF,1,1,0,090700.00,B,C,A,,3116,1,1,0,Impaired radio";

/// Gives each sentence at its second, or only lets the time pass, and checks the change.
#[track_caller]
fn follow(steps: &[(f64, &str, Option<Link>)]) {
    let mut decoder = Decoder::new(None);
    for &(second, body, change) in steps {
        let events = match body {
            "" => decoder.tick(at(second)),
            _ => decoder.push(sentences(&[body]).as_bytes(), at(second)),
        };
        assert_eq!(links(&events), change.as_slice(), "at {second}");
    }
}

#[test]
fn heartbeats_that_fail_or_stop_for_a_minute() {
    follow(&[
        (500.0, "", None),
        (600.0, "CSHBT,30,A,0", Some(Up)),
        (630.0, "CSHBT,30,A,1", None),
        (689.0, "", None),
        (690.0, "", Some(Down)),
        (691.0, "", None),
        (700.0, "CSHBT,30,A,2", Some(Up)),
        (730.0, "CSHBT,30,V,3", Some(Down)),
        (760.0, "CSHBT,60,A,4", Some(Up)),
        (825.0, "", None),
        (850.0, "", Some(Down)),
    ]);
}

#[test]
fn the_loss_of_sync_alert_outweighs_a_good_heartbeat() {
    follow(&[
        (0.0, "CSHBT,30,A,0", Some(Up)),
        (1.0, "CSALF,1,1,0,,A,W,V,,3122,1,1,0,Distress RX", None),
        (2.0, LOST, Some(Down)),
        (3.0, "CSALF,2,2,0,,,,,,3116,1,1,0,Sync lost", None),
        (4.0, "CSHBT,30,A,1", None),
        (
            5.0,
            "CSALF,1,1,1,,B,C,N,,3116,1,2,0,Impaired radio",
            Some(Up),
        ),
    ]);
}

#[test]
fn the_alert_list_makes_up_for_a_missed_alert() {
    follow(&[
        (0.0, "CSALC,01,01,00,0", None),
        (1.0, "CSALC,02,01,01,1,,3116,1,1", Some(Down)),
        (2.0, "CSALC,02,02,01,1,,3013,,1", None),
        (3.0, "CSALC,02,02,02,1,,3013,,1", None),
        (4.0, "CSALC,01,01,03,1,,3013,,1", Some(Up)),
    ]);
}

#[test]
fn only_the_terminal_speaks_for_the_link() {
    follow(&[
        (0.0, "GPHBT,30,V,0", None),
        (1.0, "CVALF,1,1,0,,B,C,A,,3116,1,1,0,Impaired radio", None),
        (2.0, "U1SMB,001,,,1,TEXT", None),
        (3.0, "U1HBT,30,A,0", Some(Up)),
    ]);
}

#[test]
fn bulletin_boards_are_the_sign_of_life() {
    let mut decoder = Decoder::new(None);
    assert_eq!(decoder.push(&frame(1, &[]), START), [egc::Event::Link(Up)]);
    assert_eq!(decoder.push(&frame(2, &[]), at(8.0)), []);
    assert!(links(&decoder.push_datagram(&[0x55; 640], at(60.0))).is_empty());
    assert!(links(&decoder.tick(at(67.0))).is_empty());
    assert_eq!(links(&decoder.tick(at(68.0))), [Down]);
    assert_eq!(links(&decoder.push(&frame(20, &[]), at(99.0))), [Up]);
}

#[test]
fn a_print_out_shows_nothing_of_the_link() {
    let mut decoder = Decoder::new(None);
    let mut events = decoder.push(
        b"MSG 1 - NavWarn Safety Call to Area: 1 - PosOK\nTEXT\n",
        START,
    );
    events.extend(decoder.tick(at(9999.0)));
    assert_eq!((texts(&events), links(&events)), (vec!["TEXT"], vec![]));
}
