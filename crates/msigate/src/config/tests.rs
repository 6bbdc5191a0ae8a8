use std::path::Path;

use super::environment::Override;
use super::*;

const GATEWAY: &str = "[gateway]\nid = 'mv-test'\n";

fn parse(text: &str, variables: &[(&str, &str)]) -> Result<Config, String> {
    let overrides: Vec<_> = variables
        .iter()
        .filter_map(|(name, value)| Override::new(name, value))
        .collect();
    Config::parse(text, Path::new("/etc/m.toml"), &overrides).map_err(|error| error.to_string())
}

#[test]
fn an_error_names_the_file_the_key_and_what_was_expected() {
    for (text, key, expected) in [
        (
            "colour = 1",
            "`gateway.colour`",
            "expected one of `id`, `state-dir`",
        ),
        (
            "[[egc]]\nport = '/dev/ttyS0'\nbaud = 'fast'",
            "`egc[0].baud`",
            "expected an integer",
        ),
        (
            "[[egc]]\nport = '/dev/ttyS0'\nbaud = 480",
            "`egc[0].baud`",
            "4800",
        ),
        (
            "[[egc]]\nport = 'ttyS0'",
            "`egc[0].port`",
            "expected a serial device's path",
        ),
        (
            "[[egc]]\nport = 'alsa:default'",
            "`egc[0].port`",
            "expected",
        ),
        ("[[egc]]\nbaud = 4800", "`egc[0]`", "`port` is missing"),
        ("[egc]\nport = '/dev/ttyS0'", "`egc`", "expected an array"),
        (
            "[position]\nfixed = { lat = 91, lon = 0 }",
            "`position.fixed`",
            "-90 to 90",
        ),
        (
            "[[egc]]\nport = 'gpsd:localhost:2947'",
            "`egc[0].port`",
            "[[nmea]]",
        ),
        (
            "[[nmea]]\nport = 'gpsd:localhost:2947'\nalerts = 'bam'",
            "`nmea[0].alerts`",
            "never written to",
        ),
        (
            "[[egc]]\nport = '/dev/ttyS0'\n[[nmea]]\nport = '/dev/ttyS0'\nmessages = ['egc']",
            "`nmea[0].messages`",
            "never written to",
        ),
        (
            "[[egc]]\nport = '/dev/ttyS0'\nbaud = 4800\n[[nmea]]\nport = '/dev/ttyS0'\nbaud = 38400",
            "`baud`",
            "the same in every table",
        ),
        ("[mqqt]\nurl = 'x'", "`mqqt`", "expected one of"),
        ("[[egc]]\nport = /dev/ttyS0", "line 4", "expected"),
    ] {
        let error = parse(&format!("{GATEWAY}{text}"), &[]).unwrap_err();
        assert!(
            error.starts_with("/etc/m.toml: ") && error.contains(key) && error.contains(expected),
            "{error}"
        );
    }
    assert_eq!(
        parse("", &[]).unwrap_err(),
        "/etc/m.toml: `gateway` is missing"
    );
    assert!(
        parse("[gateway]\nid = 'a/#'", &[])
            .unwrap_err()
            .contains("`gateway.id`: expected")
    );
}

#[test]
fn a_syntax_error_does_not_quote_its_line() {
    assert!(
        !parse("[mqtt]\nurl = mqtt://ship:secret@host", &[])
            .unwrap_err()
            .contains("secret")
    );
}

#[test]
fn the_environment_overrides_the_file() {
    let text = format!("{GATEWAY}[[egc]]\nport = '/dev/ttyS0'");
    let variables = [
        ("MSIGATE_GATEWAY_STATE_DIR", "state"),
        ("MSIGATE_GATEWAY__ID", "007"),
        ("MSIGATE_EGC_0_BAUD", "9600"),
        ("MSIGATE_POSITION_FIXED__LAT", "56.5"),
        ("MSIGATE_POSITION__FIXED__LON", "-3"),
        ("MSIGATE_CORPUS", "/elsewhere"),
    ];
    let config = parse(&text, &variables).unwrap();
    assert_eq!(
        (
            config.gateway.id.as_str(),
            config.gateway.state_dir.to_str()
        ),
        ("007", Some("/etc/state"))
    );
    assert_eq!(config.egc[0].baud.unwrap().bits_per_second(), 9600);
    assert_eq!(config.position.fixed, Position::new(56.5, -3.0).ok());

    let error = parse(&text, &[("MSIGATE_GATEWAY_NAME", "x")]).unwrap_err();
    assert!(
        error.contains("`gateway.name`, as set by MSIGATE_GATEWAY_NAME: unknown key"),
        "{error}"
    );
}

#[test]
fn no_two_outputs_share_a_line_or_a_name() {
    let line = "port = '/dev/ttyS0'";
    for (text, twice) in [
        (format!("[[egc]]\n{line}\n[[egc]]\n{line}"), "/dev/ttyS0"),
        (
            format!("[[egc]]\n{line}\n[[navtex]]\n{line}\nrate-hz = 8000"),
            "/dev/ttyS0",
        ),
        (
            format!("[[egc]]\n{line}\n[[nmea]]\n{line}\n[[nmea]]\n{line}"),
            "/dev/ttyS0",
        ),
        (format!("[[egc]]\n{line}\n[modbus]\n{line}"), "/dev/ttyS0"),
        (format!("[[nmea]]\n{line}\nname = 'sounder'"), "sounder"),
        (
            format!(
                "[[nmea]]\n{line}\nname = 'printer'\nmessages = []\n[[printer]]\nport = '/dev/ttyS1'"
            ),
            "printer",
        ),
    ] {
        let error = parse(&format!("{GATEWAY}{text}"), &[]).unwrap_err();
        assert!(
            error.contains(&format!("`{twice}` is used twice")),
            "{error}"
        );
    }
}

#[test]
fn a_reload_gives_each_port_its_own_selection_wherever_its_table_stands() {
    let with = |tables: &[(&str, &str)]| {
        let table = |&(port, stations): &(&str, &str)| {
            format!("[[nmea]]\nport = '/dev/{port}'\nselection.stations = '{stations}'\n")
        };
        let tables: String = tables.iter().map(table).collect();
        parse(&format!("{GATEWAY}{tables}"), &[]).unwrap()
    };
    let running = with(&[("one", "A"), ("two", "B"), ("gone", "C")]);
    assert_eq!(
        running.reloaded_from(&with(&[("new", "X"), ("two", "Y"), ("one", "Z")])),
        with(&[("one", "Z"), ("two", "Y"), ("gone", "C")])
    );
}

/// `text`, which has only Latin-1, as editors and transfers leave it.
fn as_saved(text: &str) -> [Vec<u8>; 7] {
    let dos = text.replace('\n', "\r\n");
    let wide =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    [
        text.replace('\n', "\r").into(),
        text.replace('\n', "\r\r\n").into(),
        format!("\u{feff}{dos}").into(),
        format!("{dos}\x1a").chars().map(|c| c as u8).collect(),
        wide(&format!("\u{feff}{dos}"), u16::to_le_bytes),
        wide(&dos, u16::to_le_bytes),
        wide(text, u16::to_be_bytes),
    ]
}

/// The configuration and the route that these files give.
fn loaded(file: impl AsRef<[u8]>, route: impl AsRef<[u8]>) -> Result<(Config, msi::Route), String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("m.toml"), file).unwrap();
    std::fs::write(folder.path().join("Bodø.gpx"), route).unwrap();
    let read = Config::load(&folder.path().join("m.toml"))
        .and_then(|config| Ok((config.route()?.unwrap(), config)));
    let (route, mut config) = read.map_err(|error| error.to_string())?;
    config.position.route = None;
    Ok((config, route))
}

const FILE: &str = "# 67°N\n[gateway]\nid = 'mv-test'\n[position]\nroute = 'Bodø.gpx'\n[selection]\nstations = 'BN'\n";
const ROUTE: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<gpx>\n<rte><name>Bodø</name>\n\
    <rtept lat=\"67.3\" lon=\"14.4\"/>\n<rtept lat=\"69.6\" lon=\"18.9\"/>\n</rte></gpx>\n";

#[test]
fn the_file_and_the_route_read_alike_however_they_were_saved() {
    let clean = loaded(FILE, ROUTE).unwrap();
    for (file, route) in as_saved(FILE).into_iter().zip(as_saved(ROUTE)) {
        assert_eq!(loaded(file, route).unwrap(), clean);
    }
    let titled = format!("Voyage 12, to Tromsø\n\n{ROUTE}");
    assert_eq!(loaded(FILE.replace("BN", "bn"), titled).unwrap(), clean);
}

#[test]
fn a_file_that_is_no_toml_or_too_large_is_refused_with_the_cause() {
    let padded = |text: &str, bytes| text.to_owned() + &" ".repeat(bytes);
    for (file, route, cause) in [
        (
            format!("Settings of MV Test\n{FILE}"),
            ROUTE.into(),
            "line 1",
        ),
        (FILE.replace("'BN'", "“BN”"), ROUTE.into(), "a curly quote"),
        (
            FILE.replace("[selection]", "[Selection]"),
            ROUTE.into(),
            "unknown key `Selection`",
        ),
        (
            padded(FILE, 1 << 20),
            ROUTE.into(),
            "m.toml is over the limit",
        ),
        (
            FILE.into(),
            padded(ROUTE, 8 << 20),
            "Bodø.gpx is over the limit",
        ),
    ] {
        let error = loaded(file, route).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn an_index_in_a_quoted_key_or_a_variable_takes_no_memory() {
    for index in ["99999999999999", "-9223372036854775808"] {
        let error = parse(&format!("'egc[{index}]' = 1\n{GATEWAY}"), &[]).unwrap_err();
        assert!(error.contains("unknown key"), "{error}");
        let variable = format!("MSIGATE_SELECTION_AREAS[{index}]");
        assert_eq!(parse(GATEWAY, &[(&variable, "1")]), parse(GATEWAY, &[]));
    }
}

#[test]
fn an_output_may_have_the_name_of_a_receiver() {
    let text = "[[egc]]\nport = '/dev/ttyS0'\n[[nmea]]\nport = '/dev/ttyS1'\nname = 'egc'";
    assert!(parse(&format!("{GATEWAY}{text}"), &[]).is_ok());
}

#[test]
fn the_hub_is_told_of_every_output_that_gets_messages_and_of_no_other() {
    let text = "[mqtt]\nurl = 'mqtt://localhost'\n[web]\n[relay]\nline = 1\n[[printer]]\nport = '/dev/ttyS0'\n\
        [[nmea]]\nport = '/dev/ttyS1'\nmessages = []\n[[nmea]]\nport = '/dev/ttyS2'";
    let config = parse(&format!("{GATEWAY}{text}"), &[]).unwrap();
    let outputs = config.filter(None).outputs;
    assert_eq!(
        Vec::from_iter(outputs.keys()),
        ["mqtt", "nmea-2", "printer"]
    );
}
