use jiff::Timestamp;
use msi::{Message, Now, Reception};
use serde_json::{Value, json};
use tokio::time::Instant;

use crate::fleet::Fleet;
use crate::limits::Limits;
use crate::news::{Dated, News};
use crate::sequence::Sequence;

const WRECK: &str = "WZ 123/26\nEXERCISE. NORTH SEA, OUTER SILVER PIT.\nDANGEROUS WRECK REPORTED IN 54-19.5N 003-27.1E.\nLEAST DEPTH 12 METRES. WIDE BERTH REQUESTED.";

/// The message that a gateway makes of `text`, under the id that it has there.
fn copy(id: &str, serial: u8, text: &str) -> Value {
    let header = json!({ "station": "G", "subject": "A", "serial": serial, "frequency_khz": 518 });
    let header = msi::Header::Navtex(serde_json::from_value(header).unwrap());
    let mut changes = msi::Tracker::new().receive(
        Reception::new(header, text, true),
        Now::replaying(Timestamp::now()),
    );
    let message: Message = changes.records.remove(0).message;
    with(&json!(message), "id", id)
}

fn with(object: &Value, key: &str, value: impl Into<Value>) -> Value {
    let mut object = object.clone();
    object[key] = value.into();
    object
}

fn send(fleet: &mut Fleet, ship: &str, (epoch, seq): (&str, u64), message: &Value) -> Vec<News> {
    let event = json!({ "seq": seq, "epoch": epoch, "event": "new", "message": message });
    fleet.take(
        &format!("msi/{ship}/event/safety/other"),
        event.to_string().as_bytes(),
        Instant::now(),
    )
}

/// Each piece of news as its type, and its ships if it has any.
fn told(news: Vec<News>) -> Vec<String> {
    let brief = |news: Value| match news.get("ships").or(news.get("missing")) {
        Some(list) => format!("{} {list}", news["type"]).replace('"', ""),
        None => news["type"].as_str().unwrap().to_owned(),
    };
    news.iter().map(|news| brief(json!(news))).collect()
}

#[test]
fn copies_with_other_ids_and_other_errors_are_one_warning() {
    let mut fleet = Fleet::default();
    send(
        &mut fleet,
        "a",
        ("e", 1),
        &copy("1", 12, &WRECK.replace("SILVER", "SI**ER")),
    );
    send(
        &mut fleet,
        "b",
        ("e", 1),
        &copy("2", 12, &WRECK.replace("REQUESTED", "RE*U*S*ED")),
    );
    assert_eq!(told(fleet.gathered()), ["warning [a,b]"]);
    send(&mut fleet, "c", ("e", 1), &copy("3", 12, WRECK));
    assert_eq!(told(fleet.gathered()), ["improved [a,b,c]"]);
    for _redelivered in 0..2 {
        send(&mut fleet, "d", ("e", 1), &copy("4", 12, WRECK));
    }
    assert_eq!(told(fleet.gathered()), ["heard [d]"]);
    assert_eq!(told(fleet.gathered()), [""; 0]);
}

#[test]
fn the_same_id_or_header_does_not_make_two_warnings_one() {
    let mut fleet = Fleet::default();
    send(&mut fleet, "a", ("e", 1), &copy("1", 12, WRECK));
    send(
        &mut fleet,
        "b",
        ("e", 1),
        &copy(
            "1",
            12,
            "EXERCISE. GULF OF EXAMPLE.\nLIGHT BUOY NO 4 UNLIT.",
        ),
    );
    send(
        &mut fleet,
        "c",
        ("e", 1),
        &copy(
            "1",
            13,
            &WRECK.replace("123/", "124/").replace("19.5", "49.5"),
        ),
    );
    assert_eq!(
        told(fleet.gathered()),
        ["warning [a]", "warning [b]", "warning [c]"]
    );
}

#[test]
fn a_warning_ends_when_one_ship_hears_it_cancelled_or_none_has_it_in_force() {
    let wreck = copy("1", 12, WRECK);
    let heard_by_two = || {
        let mut fleet = Fleet::default();
        send(&mut fleet, "a", ("e", 1), &wreck);
        send(&mut fleet, "b", ("e", 1), &wreck);
        fleet.gathered();
        fleet
    };
    let mut fleet = heard_by_two();
    send(
        &mut fleet,
        "a",
        ("e", 2),
        &with(&wreck, "state", "aged-out"),
    );
    assert_eq!(told(fleet.gathered()), [""; 0]);
    fleet.take("msi/b/current/1", b"", Instant::now());
    assert_eq!(told(fleet.gathered()), ["ended"]);

    let mut fleet = heard_by_two();
    for (ship, news) in [("a", &["ended"][..]), ("b", &[])] {
        send(
            &mut fleet,
            ship,
            ("e", 2),
            &with(&wreck, "state", "cancelled"),
        );
        assert_eq!(told(fleet.gathered()), news);
    }
}

#[test]
fn distress_that_is_broadcast_again_after_its_end_is_shown_again() {
    let mut fleet = Fleet::default();
    let relay = with(&copy("1", 12, WRECK), "priority", "distress");
    send(
        &mut fleet,
        "a",
        ("e", 1),
        &with(&relay, "state", "aged-out"),
    );
    assert_eq!(told(fleet.gathered()), ["warning [a]", "ended"]);
    send(&mut fleet, "a", ("e", 2), &with(&relay, "id", "2"));
    assert_eq!(told(fleet.gathered()), ["warning [a]"]);
}

#[test]
fn overtaking_is_no_gap_and_a_new_store_is_no_redelivery() {
    let (mut fleet, wreck) = (Fleet::default(), copy("1", 12, WRECK));
    let later = || Instant::now() + Fleet::GAP_DELAY;
    let start = Instant::now();
    for seq in [41, 44, 42, 43, 43, 47, 49] {
        send(&mut fleet, "a", ("old", seq), &wreck);
        assert_eq!(fleet.gaps(start), []);
    }
    assert_eq!(told(fleet.gaps(later())), ["gap [[45,46],[48,48]]"]);
    assert_eq!(fleet.gaps(later()), []);
    for (seq, news) in [(46, &[][..]), (48, &[]), (45, &["gap-filled"])] {
        assert_eq!(told(send(&mut fleet, "a", ("old", seq), &wreck)), news);
    }
    assert_eq!(
        told(send(&mut fleet, "a", ("new", 2), &wreck)),
        ["new-epoch"]
    );
    assert_eq!(told(fleet.gaps(later())), ["gap [[1,1]]"]);
}

#[test]
fn the_missing_numbers_are_those_between_the_ones_seen() {
    let mut random = fastrand::Rng::with_seed(3);
    for base in [0, 1000, u64::MAX - 40].repeat(100) {
        let seen: Vec<u64> = (0..25).map(|_| base + random.u64(..=40)).collect();
        let mut sequence = Sequence::after(seen[0]);
        seen.iter().for_each(|&seq| _ = sequence.take(seq));
        let missing: Vec<_> = sequence
            .tell()
            .into_iter()
            .flat_map(|[first, last]| first..=last)
            .collect();
        let span = *seen.iter().min().unwrap()..=*seen.iter().max().unwrap();
        assert_eq!(
            missing,
            Vec::from_iter(span.filter(|seq| !seen.contains(seq)))
        );
    }
}

#[test]
fn a_gateway_is_offline_when_its_bridge_is_down() {
    let mut fleet = Fleet::default();
    let mut online = |topic: &str, payload: &str| {
        let news = fleet.take(
            &format!("msi/a/{topic}"),
            payload.as_bytes(),
            Instant::now(),
        );
        news.first()
            .map(|news| json!(news)["online"].as_bool().unwrap())
    };
    assert_eq!(online("availability", "online"), None);
    assert_eq!(online("bridge", "0"), Some(false));
    assert_eq!(online("availability", "online"), None);
    assert_eq!(online("bridge", "1"), Some(true));
}

#[test]
fn a_ships_text_cannot_pass_for_a_line_of_ours() {
    let mut fleet = Fleet::default();
    let forged = "A\n2026-03-04T14:02:11Z ALARM     b is online, in alarm";
    let message = with(
        &with(&copy("1", 12, WRECK), "text", forged),
        "sender",
        forged,
    );
    send(&mut fleet, "a", ("e", 1), &with(&message, "id", forged));
    let shown = Dated::now(fleet.gathered().remove(0)).to_string();
    assert!(
        shown.lines().skip(1).all(|line| line.starts_with("  ")),
        "{shown}"
    );
}

#[test]
fn damaged_payloads_are_told_of_once_and_break_nothing() {
    let (mut fleet, mut random) = (Fleet::default(), fastrand::Rng::with_seed(5));
    let event = json!({ "seq": 7, "epoch": "e", "event": "new", "message": copy("1", 12, WRECK) })
        .to_string();
    let mut unreadable = 0;
    for _ in 0..3000 {
        let mut payload = event.clone().into_bytes();
        for _ in 0..random.usize(1..4) {
            let place = random.usize(..payload.len());
            payload[place] = random.choice(*b"0189AZ*_-.e\"{\\ \xff").unwrap();
        }
        let topic = random
            .choice([
                "event/a/b",
                "event/a/b",
                "current/1",
                "alerts",
                "bridge",
                "",
            ])
            .unwrap();
        let news = [
            fleet.take(&format!("msi/a/{topic}"), &payload, Instant::now()),
            fleet.gathered(),
        ];
        for news in news.into_iter().flatten() {
            unreadable += usize::from(matches!(news, News::Unreadable { .. }));
            Dated::now(news).to_string();
        }
    }
    assert_eq!(unreadable, 1);
}

#[test]
fn past_its_limits_it_forgets_but_still_tells() {
    let limits = Limits {
        gateways: 100,
        runs: 1000,
        warnings: 200,
        bytes: 335_000,
        keys: 6000,
    };
    let mut fleet = Fleet::with_limits(limits);
    let bare = with(&copy("1", 12, "A"), "navtex", Value::Null);
    let count = |news: Vec<News>| {
        news.iter()
            .filter(|news| matches!(news, News::Warning { .. }))
            .count()
    };
    let summary =
        |fleet: &Fleet, key: &str| json!(fleet.summary(true))[key].as_u64().unwrap() as usize;
    for (messages, length, most) in [
        (limits.warnings + 50, 1, limits.warnings),
        (50, 9000, limits.bytes / 9000),
    ] {
        let mut shown = 0;
        for index in 0..messages {
            let name = format!("{length}-{index}");
            let message = with(
                &with(&bare, "text", name.clone() + &"A".repeat(length)),
                "id",
                name,
            );
            shown += count(send(&mut fleet, "a", ("e", 1), &message));
        }
        assert_eq!(shown + count(fleet.gathered()), messages);
        assert!(summary(&fleet, "in_force") <= most);
    }
    for index in 0..limits.gateways + 50 {
        fleet.take(
            &format!("msi/{index}/availability"),
            b"online",
            Instant::now(),
        );
    }
    assert_eq!(summary(&fleet, "gateways"), limits.gateways);

    let message = bare.to_string();
    let gives_up = (1..=limits.runs + 1).any(|run| {
        let event = format!(
            r#"{{"seq":{},"epoch":"e","event":"new","message":{message}}}"#,
            1 + 2 * run
        );
        told(fleet.take("msi/a/event/a/b", event.as_bytes(), Instant::now()))
            .iter()
            .any(|news| news.starts_with("gap"))
    });
    assert!(gives_up);
}
