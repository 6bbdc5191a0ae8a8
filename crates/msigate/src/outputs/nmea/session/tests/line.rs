use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::samples::{distress_relay, navtex};

/// A forecast that holds a line of 4800 baud for about `seconds`.
fn forecast(seconds: usize) -> Delivery {
    navtex("GE01", &"SOUTHWEST ".repeat(seconds * 29))
}

/// How many messages a listener gets that discards one with any other sentence between its parts.
fn unbroken(sentences: &[String]) -> usize {
    let (mut whole, mut expected) = (0, 1);
    for sentence in sentences {
        let part = sentence
            .strip_prefix("CRNRX,")
            .map(|rest| (&rest[..3], rest[4..7].parse::<usize>().unwrap()));
        expected = match part {
            Some((total, number)) if number == 1 || number == expected => {
                whole += usize::from(total.parse() == Ok(number));
                number + 1
            }
            _ => 1,
        };
    }
    whole
}

#[test]
fn the_line_is_kept_full_and_never_overrun() {
    for baud in [4800, 38_400] {
        let mut bench = Bench::new(&format!("{SERIAL}\nbaud = {baud}"));
        bench.backlog.extend((0..100).map(|_| forecast(8)));
        bench.run(60.0);
        let mut line_seconds = 0.0;
        for (time, sentence) in &bench.written {
            assert!(
                (line_seconds - 0.021..=line_seconds).contains(time),
                "{time} {line_seconds}"
            );
            line_seconds += sentence.len() as f64 * 10.0 / f64::from(baud);
        }
        assert!(line_seconds >= 60.0);
    }
}

#[test]
fn b4_distress_and_its_alert_overtake_a_backlog_within_a_second() {
    let mut bench = Bench::serial("");
    bench.backlog.extend((0..10).map(|_| forecast(15)));
    bench.run(5.0);
    let relay = distress_relay("MAYDAY RELAY");
    bench.raise(Alarm::Distress, &relay);
    bench.backlog.push_back(relay);
    let sent = bench.run(1.0);
    assert_eq!(
        fields(&sent, "C", &[0])[..4],
        ["CRALF", "CRALF", "CSSM3", "CSSMB"]
    );
    assert_eq!(
        fields(&sent, "CRNRX", &[2])[0],
        "001",
        "the forecast starts again"
    );
    assert_eq!(unbroken(&[sent, bench.run(200.0)].concat()), 10);
    assert_eq!(bench.delivered(), 11);
}

#[test]
fn b4_distress_interrupts_urgency_and_every_distress_goes_before_the_rest() {
    let mut bench = Bench::serial("alerts = 'none'");
    bench.backlog.push_back(forecast(5));
    bench.run(1.0);
    bench
        .backlog
        .push_back(navtex("GD01", &"OVERDUE ".repeat(200)));
    bench.run(1.0);
    bench
        .backlog
        .extend([navtex("GD02", "MAYDAY ONE"), navtex("GD03", "MAYDAY TWO")]);
    let mut codes = fields(&bench.run(30.0), "CRNRX", &[4]);
    codes.retain(|code| !code.is_empty());
    assert_eq!(codes, ["GD02", "GD03", "GD01", "GE01"]);
}

#[test]
fn a_message_that_is_nearly_done_is_let_finish() {
    let mut bench = Bench::serial("");
    bench.backlog.push_back(forecast(3));
    let start = bench.run(2.5);
    bench.backlog.push_back(distress_relay("MAYDAY RELAY"));
    let sent = [start, bench.run(5.0)].concat();
    assert_eq!(
        (unbroken(&sent), sent.last().unwrap().starts_with("CSSMB")),
        (1, true)
    );
}

#[test]
fn the_cycle_and_cautions_go_between_messages_and_are_never_late() {
    let mut bench = Bench::serial("");
    bench.backlog.extend([20, 3, 24, 11, 11, 11].map(forecast));
    let start = bench.run(5.0);
    bench.set(msi::AlertKind::Msi, Some("unread"));
    let sent = [start, bench.run(100.0)].concat();
    assert_eq!((unbroken(&sent), bench.times_of("GE01").len()), (6, 6));
    assert!(bench.times_of("MSI Rx")[0] < bench.times_of("GE01")[1]);

    bench.backlog.push_back(forecast(120));
    bench.run(130.0);
    assert_eq!(bench.delivered(), 7);
    assert!(
        bench
            .times_of("ALC")
            .windows(2)
            .all(|pair| pair[1] - pair[0] < 27.0)
    );
}

#[test]
fn a_flood_of_queries_or_of_alarms_does_not_stop_the_messages() {
    let mut bench = Bench::serial("");
    bench.backlog.push_back(forecast(2));
    for _ in 0..600 {
        (0..5).for_each(|_| bench.hear("$INCRQ,GGA*2A"));
        bench.run(0.1);
    }
    assert_eq!(bench.delivered(), 1);

    let mut bench = Bench::serial("");
    (0..99).for_each(|_| bench.raise(Alarm::Sar, &navtex("GD01", "OVERDUE")));
    bench.backlog.push_back(distress_relay("MAYDAY RELAY"));
    bench.run(2.0);
    assert_eq!(bench.delivered(), 1);
    bench.run(60.0);
    assert_eq!(bench.times_of("SAR Rx").len(), 99);
}

#[test]
fn no_more_than_64_replies_wait() {
    let mut bench = Bench::serial("");
    (0..100).for_each(|_| bench.hear("$INCRQ,GGA*2A"));
    assert_eq!(fields(&bench.run(60.0), "CRNAK", &[0]).len(), 64);
}

#[test]
fn a_message_counts_as_delivered_only_when_its_last_sentence_has_left() {
    let mut bench = Bench::serial("");
    bench.backlog.push_back(navtex("GA01", "BUOY UNLIT"));
    assert_eq!((bench.run(0.05).len(), bench.delivered()), (1, 0));
    bench.session.deserted(false, bench.now().running);
    assert_eq!((bench.run(1.0).len(), bench.delivered()), (1, 1));
}

#[test]
fn what_a_broken_connection_may_have_lost_is_sent_again() {
    for (broken, again) in [(true, &["GA02"][..]), (false, &[])] {
        let mut bench = Bench::new("port = 'tcp:127.0.0.1:9'");
        for code in ["GA01", "GA02"] {
            bench.backlog.push_back(navtex(code, "BUOY UNLIT"));
            bench.run(31.0);
        }
        bench.session.deserted(broken, bench.now().running);
        assert_eq!(fields(&bench.run(1.0), "CRNRX", &[4]), again);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 20, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn whatever_happens_every_message_is_delivered_and_the_list_is_on_time(
        events in prop::collection::vec((0..8, 1..40_usize, 0.0..10.0), 1..30),
    ) {
        let (mut bench, mut messages) = (Bench::serial(""), 0);
        for (event, size, pause) in events {
            let before = bench.backlog.len();
            match event {
                0 | 1 => bench.backlog.push_back(forecast(size)),
                2 => bench.backlog.push_back(distress_relay(&"MAYDAY ".repeat(size * 5))),
                3 => bench.raise(Alarm::Urgency, &forecast(1)),
                4 => bench.session.joined(),
                5 => bench.hear("$CAACN,,,0,0,Q,C*5C"),
                6 => bench.hear("$INCRQ,GGA*2A"),
                _ => bench.set(msi::AlertKind::LostFunction, (size % 2 == 0).then_some("no audio")),
            }
            messages += bench.backlog.len() - before;
            bench.run(pause);
        }
        bench.run(1500.0);
        prop_assert_eq!(bench.delivered(), messages);
        prop_assert!(bench.times_of("HBT").windows(2).all(|pair| pair[1] - pair[0] < 30.0));
    }
}
