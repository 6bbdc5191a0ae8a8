use msi::AlertKind;

use super::*;
use crate::samples::{distress_relay, navtex};

const LEGACY: &str = "alerts = 'legacy'";

/// The state, instance, revision and escalation in each first ALF.
fn states(sentences: &[String]) -> Vec<String> {
    let first: Vec<_> = sentences
        .iter()
        .filter(|sentence| !sentence.starts_with("CRALF,2,2"))
        .cloned()
        .collect();
    fields(&first, "CRALF", &[7, 10, 11, 12])
}

fn with_alarm(keys: &str) -> Bench {
    let mut bench = Bench::serial(keys);
    bench.raise(Alarm::Distress, &distress_relay("MAYDAY RELAY"));
    bench.run(1.0);
    bench
}

#[test]
fn the_heartbeat_and_the_list_come_every_25_seconds() {
    let mut bench = Bench::new(SERIAL);
    assert_eq!(
        bench.run(26.0),
        [
            "CRHBT,25,A,0",
            "CRALC,01,01,00,0",
            "CRHBT,25,A,1",
            "CRALC,01,01,01,0"
        ]
    );
    bench.set(AlertKind::LostFunction, Some("no audio"));
    let later = bench.run(2525.0);
    assert_eq!(
        later[later.len() - 2..],
        ["CRHBT,25,V,2", "CRALC,01,01,02,1,,3008,1,11"]
    );
    assert!(
        Bench::new(&format!("{SERIAL}\nalerts = 'none'"))
            .run(100.0)
            .is_empty()
    );
}

#[test]
fn an_alarm_is_reported_as_it_is_raised_and_as_it_ends() {
    let mut bench = Bench::serial("");
    bench.raise(Alarm::Distress, &distress_relay("MAYDAY RELAY"));
    assert_eq!(
        bench.run(1.0),
        [
            "CRALF,2,1,0,140212.00,A,W,V,,3122,1,1,0,Distress Rx",
            "CRALF,2,2,0,,,,,,3122,1,1,0,Incoming distress. Check GMDSS display"
        ]
    );
    bench.alerts.acknowledge(1, bench.now()).unwrap();
    assert_eq!(
        bench.run(1.0),
        ["CRALF,1,1,1,140213.00,A,W,N,,3122,1,2,0,Distress Rx"]
    );
    assert_eq!(fields(&bench.run(25.0), "CRAL", &[0, 4]), ["CRALC,0"]);
}

#[test]
fn a2_a_panel_may_silence_the_alarm_for_30_seconds_and_no_longer() {
    let mut bench = with_alarm("");
    assert_eq!(states(&bench.say("CAACN,,,3122,1,S,C")), ["S,1,2,0"]);
    bench.run(19.0);
    assert!(bench.say("CAACN,,,0,0,S,C").is_empty());
    assert!(states(&bench.run(8.9)).is_empty());
    assert_eq!(states(&bench.run(1.2)), ["V,1,3,0"]);
}

#[test]
fn a2_a_panel_can_neither_acknowledge_the_alarm_nor_take_it_over() {
    let mut bench = with_alarm("");
    assert_eq!(
        bench.say("CAACN,,,3122,1,A,C"),
        ["CRARC,140213.00,,3122,1,A"]
    );
    for name in ["3122,1,O", "3122,,A", "3122,0,A", "0,1,A", "0,0,A"] {
        assert_eq!(
            fields(
                &bench.say(&format!("CAACN,,,{name},C")),
                "CRARC",
                &[3, 4, 5]
            ),
            [name]
        );
    }
    assert_eq!(
        bench.say("IIACK,003"),
        ["CRNAK,II,ACK,,2,This port takes ACN"]
    );
    assert_eq!(bench.alerts.latched().count(), 1);
}

#[test]
fn a3_a_warning_sounds_again_within_five_minutes_and_a_caution_does_not() {
    let mut bench = with_alarm("");
    bench.set(AlertKind::LostPosition, Some("no fix"));
    let sent = bench.run(600.0);
    assert_eq!(states(&sent), ["A,2,1,0", "V,1,2,1", "V,1,3,2"]);
    assert_eq!(fields(&sent, "CRALF,2,1", &[5, 6, 9])[0], "B,C,3016");
}

#[test]
fn a_fault_is_acknowledged_from_the_panel_before_or_after_it_clears() {
    let mut bench = Bench::serial("");
    let change = |bench: &mut Bench, cause| {
        bench.set(AlertKind::LostFunction, cause);
        states(&bench.run(1.0))
    };
    assert_eq!(change(&mut bench, Some("no audio")), ["V,1,1,0"]);
    assert_eq!(states(&bench.say("CAACN,,,3008,1,A,C")), ["A,1,2,0"]);
    assert_eq!(change(&mut bench, None), ["N,1,3,0"]);
    assert_eq!(change(&mut bench, Some("no audio")), ["V,1,4,0"]);
    assert_eq!(change(&mut bench, None), ["U,1,5,0"]);
    assert_eq!(states(&bench.say("CAACN,,,3008,1,A,C")), ["N,1,6,0"]);
}

#[test]
fn a_command_for_a_caution_or_an_unknown_alert_is_refused() {
    let mut bench = Bench::serial("");
    bench.set(AlertKind::Msi, Some("unread"));
    bench.run(1.0);
    for name in [
        ",3123,1,A",
        ",3123,1,S",
        ",3122,1,S",
        ",3123,2,Q",
        "XYZ,3123,1,Q",
    ] {
        assert_eq!(
            fields(
                &bench.say(&format!("CAACN,,{name},C")),
                "CRARC",
                &[2, 3, 4, 5]
            ),
            [name]
        );
    }
    assert!(
        bench.say("CAACN,,,0,0,S,C").is_empty(),
        "a silence for all is for others too"
    );
}

#[test]
fn each_alarm_has_its_instance_and_is_repeated_on_request_and_to_a_new_listener() {
    let mut bench = with_alarm("");
    bench.raise(Alarm::Sar, &navtex("GD01", "OVERDUE"));
    bench.run(1.0);
    assert_eq!(states(&bench.say("CAACN,,,3122,2,Q,C")), ["V,2,1,0"]);
    for request in ["CAACN,,,0,0,Q,C", "CAACN,,,3122,0,Q,C", "CACRQ,ALF"] {
        assert_eq!(states(&bench.say(request)), ["V,1,1,0", "V,2,1,0"]);
    }
    bench.session.joined();
    assert_eq!(states(&bench.run(1.0)), ["V,1,1,0", "V,2,1,0"]);
}

#[test]
fn an_alarm_that_ended_while_the_line_was_down_is_cleared_when_it_returns() {
    for (keys, cleared) in [("", ",N,,3122,1,2,"), (LEGACY, ",003,V,A,")] {
        let mut bench = with_alarm(keys);
        bench.alerts = Alerts::default();
        let sent = bench.run(60.0);
        assert_eq!(
            sent.iter()
                .filter(|sentence| sentence.contains(cleared))
                .count(),
            1,
            "{sent:?}"
        );
    }
}

#[test]
fn identifiers_titles_and_the_talker_can_be_overridden() {
    let mut bench = Bench::serial(
        "talker = 'CS'\noverride.sar = { identifier = 10003, manufacturer = 'XYZ', title = 'SAR MESSAGE' }",
    );
    bench.raise(Alarm::Sar, &navtex("GD01", "OVERDUE"));
    assert_eq!(
        bench.run(1.0)[0],
        "CSALF,2,1,0,140212.00,A,W,V,XYZ,10003,1,1,0,SAR MESSAGE"
    );
    assert!(bench.say("CAACN,,,3122,1,S,C")[0].starts_with("CSARC"));
    assert_eq!(
        fields(&bench.say("CAACN,,XYZ,10003,1,S,C"), "CSALF,2,1", &[7]),
        ["S"]
    );

    let mut bench = Bench::serial(
        "alerts = 'legacy'\noverride.lost-position = { identifier = 80, title = 'NAVTEX: No position' }",
    );
    bench.set(AlertKind::LostPosition, Some("no fix"));
    assert_eq!(
        bench.run(1.0),
        ["CRALR,140212.00,080,A,A,NAVTEX: No position"]
    );
}

#[test]
fn a2_legacy_ack_is_refused_unless_the_installer_allows_it() {
    let mut bench = with_alarm(LEGACY);
    let alr = "CRALR,140212.00,003,A,V,Distress Rx";
    assert_eq!(
        bench.say("IIACK,003"),
        [alr, "CRNAK,II,ACK,,5,Acknowledge at the MSI gateway"]
    );
    assert!(bench.say("IIACK,077").is_empty());
    assert_eq!(
        bench
            .run(60.0)
            .iter()
            .filter(|sentence| *sentence == alr)
            .count(),
        2
    );
}

#[test]
fn a2_legacy_ack_releases_only_the_alarms_whose_message_the_bridge_was_sent() {
    let mut bench = Bench::serial("alerts = 'legacy'\nallow-ack = true");
    let (whole, damaged) = (navtex("GD01", "MAYDAY RELAY"), navtex("*D02", "MAYDAY"));
    for delivery in [&whole, &damaged] {
        bench.raise(Alarm::Sar, delivery);
        bench.backlog.push_back(delivery.clone());
    }
    bench.run(2.0);
    assert_eq!(
        fields(&bench.say("IIACK,003"), "CRALR", &[2, 3, 4]),
        ["003,A,V"]
    );
    let latched: Vec<_> = bench
        .alerts
        .latched()
        .map(|alarm| alarm.message.clone())
        .collect();
    assert_eq!(latched, [Some(damaged.message.id.clone())]);

    bench.alerts.acknowledge(2, bench.now()).unwrap();
    assert_eq!(fields(&bench.run(100.0), "CRALR", &[2, 3, 4]), ["003,V,A"]);
}

#[test]
fn a_port_that_takes_no_commands_still_answers_questions() {
    let mut bench = with_alarm("commands = false");
    assert!(bench.say("CAACN,,,3122,1,S,C")[0].starts_with("CRARC"));
    assert!(bench.say("INNRM,3,2,00000001,00000001,C")[0].starts_with("CRNAK,IN,NRM,,5,"));
    assert_eq!(states(&bench.say("CAACN,,,3122,1,Q,C")), ["V,1,1,0"]);
    assert_eq!(bench.actions, []);
}

#[test]
fn a_panel_is_missed_after_three_heartbeats_and_told_everything_when_it_returns() {
    let mut bench = with_alarm("");
    bench.say("GPHBT,1,A,0");
    bench.run(1000.0);
    bench.say("CAHBT,10,A,0");
    bench.run(28.0);
    assert_eq!(bench.actions, []);
    bench.run(100.0);
    assert_eq!(states(&bench.say("CAHBT,,A,1")).len(), 1);
    bench.say("CAHBT,10,V,2");
    let lost = |cause: &str| Action::PanelLost(Some(cause.to_owned()));
    assert_eq!(
        bench.actions,
        [
            lost("CA sends no heartbeat"),
            Action::PanelLost(None),
            lost("CA reports a failure")
        ]
    );
}

#[test]
fn a_query_is_answered_or_refused_with_the_reason() {
    let mut bench = Bench::serial("");
    for (query, answer) in [
        ("INCRQ,HBT", "CRHBT,,A,1"),
        ("INCSQ,ALC", "CRALC,01,01,01,0"),
        ("INCRQ,ALF", "CRNAK,IN,ALF,,3,No alert is active"),
        ("INCRQ,ALR", "CRNAK,IN,ALR,,2,Off on this port"),
        ("INCRQ,NRX", "CRNAK,IN,NRX,,4,"),
        ("INCRQ,GGA", "CRNAK,IN,GGA,,1,"),
        (
            "INNRM,3,7,00000001,00000001,C",
            "CRNAK,IN,NRM,,11,Bad frequency",
        ),
        ("CAACN,,,3122,1,A", "CRNAK,CA,ACN,,11,Bad command flag"),
    ] {
        assert_eq!(bench.say(query), [answer]);
    }
    bench.hear("$INCRQ,NRM*00");
    assert_eq!(bench.run(1.0), ["CRNAK,IN,CRQ,,6,Bad checksum"]);
}

#[test]
fn what_is_meant_for_others_or_is_our_own_echo_gets_no_answer() {
    let mut bench = Bench::serial("obey-nrm-reports = true");
    for body in [
        "INGPQ,GGA",
        "HEHDT,1.0,T",
        "CRNRM,3,2,00000001,0000080B,R",
        "CRHBT,25,A,0",
    ] {
        assert!(bench.say(body).is_empty());
    }
    assert_eq!(bench.actions, []);
    bench.say("INNRM,3,2,00000001,0000080B,R");
    assert!(matches!(
        bench.actions[..],
        [Action::Serve(Request::SetMask(_), _)]
    ));

    let mut bench = Bench::serial("position = false");
    bench.say("INNRM,3,2,00000001,0000080B,R");
    bench.say("GPRMC,140211,A,5430.0,N,00315.0,E,,,040326,,,A");
    assert_eq!(bench.actions, []);
}

#[test]
fn on_a_network_a_command_counts_only_if_it_is_for_us_or_for_all() {
    let mut bench = Bench::new("port = 'udp:127.0.0.1:9'\nsource-number = 7");
    bench.run(1.0);
    for (tags, answers) in [
        ("s:CA0001,d:CR0001", 0),
        ("s:CS0007", 0),
        ("s:CA0001,d:CR0007", 1),
        ("s:CA0001", 1),
    ] {
        bench.hear(&format!(
            "UdPbC\0\\{}\\${}",
            with_checksum(tags),
            with_checksum("CACRQ,HBT")
        ));
        assert_eq!(bench.run(1.0).len(), answers, "{tags}");
    }
}
