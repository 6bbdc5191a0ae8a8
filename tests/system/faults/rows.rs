//! Damage to a part of the store costs only that part.

use std::net::{Ipv4Addr, SocketAddr};

use rusqlite::Connection;

use crate::rig::traffic::{area_warning, distress_relay, warning};
use crate::rig::{Broker, Daemon, Pty, free_port};
use crate::web::http::{exchange, get};

const MESSAGES: u32 = 70;

/// A stopped gateway whose events all wait for a stopped broker. The first ten are history, and the first is tagged.
struct Ship {
    daemon: Daemon,
    broker: Broker,
    page: SocketAddr,
    _terminal: Pty,
}

impl Ship {
    fn new() -> Self {
        let mut broker = Broker::start();
        broker.stop();
        let page = SocketAddr::from((Ipv4Addr::LOCALHOST, free_port()));
        let (mut daemon, terminal) =
            Daemon::with_terminal(&format!("{}[web]\nlisten = '{page}'", broker.table()));
        for number in 1..=MESSAGES {
            terminal.write(area_warning(number, 1, &warning(number)));
        }
        daemon.wait_for_receptions(MESSAGES.into());
        daemon.stop();
        let ship = Self {
            daemon,
            broker,
            page,
            _terminal: terminal,
        };
        ship.change(
            "UPDATE message SET live = 0 WHERE arrival <= 10;
             UPDATE message SET kept = 1, record = json_set(record, '$.kept', json('true')) WHERE arrival = 1",
        );
        ship
    }

    fn store(&self) -> Connection {
        Connection::open(self.daemon.path("state/store.sqlite")).unwrap()
    }

    fn change(&self, statements: &str) {
        self.store().execute_batch(statements).unwrap();
    }

    fn value<T: rusqlite::types::FromSql>(&self, query: &str) -> T {
        self.store().query_row(query, [], |row| row.get(0)).unwrap()
    }

    /// Lets the events out, and gives their `seq`.
    fn events(&mut self, count: u32) -> Vec<u64> {
        self.daemon.signal(rustix::process::Signal::STOP);
        self.broker.resume();
        let office = self.broker.subscribe("msi/+/event/#");
        self.daemon.signal(rustix::process::Signal::CONT);
        let events = office.wait_for_events(count as usize);
        events
            .iter()
            .map(|event| event["seq"].as_u64().unwrap())
            .collect()
    }
}

#[test]
fn an_unreadable_row_of_any_table_is_skipped_kept_and_reported_once() {
    let mut ship = Ship::new();
    let [old, heard]: [String; 2] = [5, 30]
        .map(|arrival| ship.value(&format!("SELECT id FROM message WHERE arrival = {arrival}")));
    // Event 64 is the last of a read of the backlog. Event 3 can still be made from its message.
    ship.change(
        "UPDATE message SET record = '[' || substr(record, 2) WHERE arrival = 5;
         UPDATE message SET record = CAST(x'ff00fe' AS TEXT) WHERE arrival = 64;
         UPDATE event SET body = 'spoilt' WHERE number IN (3, 64);
         UPDATE event SET kind = 'nex' WHERE number = 3;
         UPDATE reception SET copy = '{}' WHERE rowid = 30;
         UPDATE setting SET value = '7' WHERE name = 'selections'",
    );
    ship.daemon.start();
    let alert = ship.daemon.wait_for_alert("Lost function");
    assert_eq!(
        alert["description"],
        "store: an unreadable message was skipped"
    );
    let history = get(ship.page, "/api/messages?history=true&search=exercise");
    assert_eq!(history.as_array().unwrap().len(), MESSAGES as usize - 2);
    assert_eq!(ship.daemon.json(&["show", &heard])[0]["id"], heard);
    let refusal = ship.daemon.output(&["show", &old]).stderr;
    assert!(String::from_utf8_lossy(&refusal).contains("row is damaged"));
    assert_eq!(
        ship.events(MESSAGES - 1),
        Vec::from_iter((1..=63).chain(65..=70))
    );
    ship.daemon
        .wait_for("every row", |status| status["store"]["unreadable"] == 6);
    ship.daemon.stop();
    assert!(!ship.daemon.path("state/damaged-1.sqlite").exists());
    let kept: Vec<u8> =
        ship.value("SELECT content FROM unreadable WHERE source = 'message' AND key = '64'");
    assert_eq!(kept, [0xff, 0, 0xfe]);

    ship.daemon.start();
    ship.daemon
        .wait_for("the count", |status| status["store"]["unreadable"] == 6);
    assert!(
        ship.daemon
            .run(&["status"])
            .contains("unreadable rows skipped: 6")
    );
    assert_eq!(ship.daemon.log.with("cannot be read"), [""; 0]);
}

#[test]
fn a_damaged_page_that_a_search_meets_costs_no_waiting_event_and_no_tagged_message() {
    let mut ship = Ship::new();
    ship.daemon.start();
    ship.daemon.stop();
    let page_size: u32 = ship.value("PRAGMA page_size");
    let path = ship.daemon.path("state/store.sqlite");
    // A row this long has pages of its own, which only a read of it meets.
    ship.change("UPDATE message SET record = hex(zeroblob(10000)) WHERE arrival = 7");
    let mut bytes = std::fs::read(&path).unwrap();
    let mut pages = bytes.chunks_mut(page_size as usize);
    let is_overflow =
        |page: &&mut [u8]| page[..4] != [0; 4] && page[4..].iter().all(|&byte| byte == b'0');
    pages.find(is_overflow).unwrap()[..4].fill(0xff);
    std::fs::write(&path, bytes).unwrap();

    ship.daemon.start();
    let reply = exchange(ship.page, "GET /api/messages?history=true", &[], "");
    assert_eq!(reply.unwrap().status, 503);
    ship.daemon.log.wait_for("damaged-1.sqlite");
    assert_eq!(
        ship.events(MESSAGES),
        Vec::from_iter(1..=u64::from(MESSAGES))
    );
    let tagged = get(ship.page, "/api/messages?history=true&kept=true");
    assert_eq!(tagged[0]["text"], warning(1));
}

#[test]
fn b5_unreadable_alarms_sound_again_unless_their_message_was_read() {
    let (mut daemon, terminal) = Daemon::with_terminal("");
    terminal.write(distress_relay(1, &format!("MAYDAY RELAY {}", warning(1))));
    daemon.wait_for_receptions(1);
    daemon.run(&["ack"]);
    terminal.write(distress_relay(2, &format!("MAYDAY RELAY {}", warning(2))));
    daemon.wait_for_receptions(2);
    daemon.stop();
    let store = Connection::open(daemon.path("state/store.sqlite")).unwrap();
    store
        .execute_batch("UPDATE setting SET value = '[{' WHERE name = 'alarms'")
        .unwrap();
    drop(store);
    daemon.start();
    let shown = daemon.run(&["status"]);
    assert!(
        shown.contains("EXERCISE 2 ") && !shown.contains("EXERCISE 1 "),
        "{shown}"
    );
}
