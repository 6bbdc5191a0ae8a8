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
fn a_mistake_names_the_file_the_key_and_what_was_expected() {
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
    assert_eq!(config.egc[0].baud.bits_per_second(), 9600);
    assert_eq!(config.position.fixed, Position::new(56.5, -3.0).ok());

    let error = parse(&text, &[("MSIGATE_GATEWAY_NAME", "x")]).unwrap_err();
    assert!(
        error.contains("`gateway.name`, as set by MSIGATE_GATEWAY_NAME: unknown key"),
        "{error}"
    );
}
