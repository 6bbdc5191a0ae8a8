//! Our own sentences, as a multiplexer repeats them.

use std::time::Duration;

use iec61162::{Echoes, Line};

use crate::framed;

const OURS: [&str; 3] = [
    "CRNRX,003,001,07,GD00,2,120000,04,03,2026,30,0,A,MAYDAY RELAY",
    "CRNRX,003,002,07,,,,,,,,,,ALL SHIPS",
    "CRNRX,003,003,07,,,,,,,,,,54-10N",
];
const HEADER: &str = "CSSM1,A,1,000001,102,1,1,31,00,2026,03,04,14,02,01";

fn lines(bodies: &[&str]) -> Vec<Line> {
    let parse = |body: &&str| Line::parse(framed(body)).unwrap();
    bodies.iter().map(parse).collect()
}

fn send(echoes: &mut Echoes, bodies: &[&str]) {
    for line in lines(bodies) {
        echoes.note_sent(&line, Duration::ZERO);
    }
}

fn hear(echoes: &mut Echoes, bodies: &[&str], second: u64) -> Vec<Line> {
    let screen = |line: &Line| echoes.screen(line, Duration::from_secs(second));
    lines(bodies).iter().flat_map(screen).collect()
}

#[test]
fn an_echo_is_dropped_whole_or_in_part_and_under_any_talker_for_ten_minutes() {
    let mut echoes = Echoes::default();
    send(&mut echoes, &OURS);
    assert_eq!(hear(&mut echoes, &OURS, 1), []);
    assert_eq!(hear(&mut echoes, &OURS[1..], 2), []);
    assert_eq!(
        hear(&mut echoes, &[&OURS[0].replacen("CR", "II", 1)], 3),
        []
    );
    assert_eq!(hear(&mut echoes, &OURS, 600), lines(&OURS));
}

#[test]
fn a_message_that_differs_from_ours_in_any_sentence_passes_whole() {
    for differing in 0..OURS.len() {
        let mut echoes = Echoes::default();
        send(&mut echoes, &OURS);
        let (mut theirs, changed) = (OURS, format!("{}.", OURS[differing]));
        theirs[differing] = &changed;
        assert_eq!(hear(&mut echoes, &theirs, 1), lines(&theirs));
    }
}

#[test]
fn a_terminal_keeps_its_heartbeat_and_its_repeat_of_what_we_relay_to_the_letter() {
    let (mut echoes, message) = (Echoes::default(), [HEADER, "CSSMB,001,001,1,1,WRECK"]);
    hear(&mut echoes, &message, 0);
    send(&mut echoes, &[message[0], message[1], "CRHBT,30,A,1"]);
    assert_eq!(hear(&mut echoes, &message, 1), lines(&message));
    let beats = ["CRHBT,30,A,1", "CSHBT,30,A,1"];
    assert_eq!(hear(&mut echoes, &beats, 1), lines(&beats[1..]));
}
