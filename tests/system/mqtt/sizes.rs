//! Large messages arrive whole where they can, and block nothing where they cannot.

use crate::rig::traffic::long_print_out;
use crate::rig::{Broker, Daemon, wait_for};

#[test]
fn the_longest_text_arrives_whole() {
    let broker = Broker::start();
    let office = broker.subscribe("msi/#");
    let (_daemon, terminal) = Daemon::with_terminal(&broker.table());
    terminal.write(long_print_out(2300));
    for topic in ["/event/", "/current/"] {
        assert!(office.wait_for(topic, "LINE 02299").payload.len() > 96_000);
    }
}

#[test]
fn a_message_too_large_for_the_broker_is_cut_and_blocks_nothing() {
    // The broker hangs up, gives its limit beforehand, or refuses the publication.
    for (protocol, limit, is_announced) in [
        ("3.1.1", "max_packet_size", false),
        ("5", "max_packet_size", true),
        ("5", "message_size_limit", false),
    ] {
        let broker = Broker::with(&format!("{limit} 20000"));
        let office = broker.subscribe("msi/#");
        let (_daemon, terminal) =
            Daemon::with_terminal(&format!("{}protocol = '{protocol}'", broker.table()));
        terminal.write(long_print_out(1200));
        office.wait_for("/event/", "THE NEXT ONE");
        let cut = office.wait_for("/event/", "[CUT FOR MQTT: ").json();
        assert_eq!(
            (cut["seq"].as_u64(), cut["message"]["complete"].as_bool()),
            (Some(1), Some(false))
        );
        office.wait_for("/current/", "LINE 00100");
        let connections = broker.log.with(" as msigate-mv-test").len();
        assert_eq!(connections == 1, is_announced, "{protocol} {limit}");
    }
}

#[test]
fn a_message_that_the_acl_refuses_is_not_cut_for_it() {
    let acl = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&acl, "topic deny msi/+/event/#\ntopic readwrite #\n").unwrap();
    let mut broker = Broker::with(&format!("log_type all\nacl_file {}", acl.path().display()));
    let office = broker.subscribe("msi/#");
    let (_daemon, terminal) = Daemon::with_terminal(&broker.table());
    terminal.write(long_print_out(200));
    wait_for("six refusals", || {
        broker.log.with(" as msigate-mv-test").get(6).cloned()
    });
    broker.stop();
    broker.configure("");
    broker.resume();
    assert!(
        office
            .wait_for("/event/", "LINE 00000")
            .payload
            .contains("LINE 00199")
    );
}
