//! What the officer sees and does.

use std::io::Write;

use rustix::process::Signal;
use serde_json::json;

use super::browser::{Browser, DOWN, ENTER, ESCAPE, TAB};
use super::http::get;
use super::{MAYDAY, PLATFORM, RIG, WRECK, gateway, loopback};
use crate::rig::audio::{RATE, named_pipe, play, samples};
use crate::rig::traffic::{area_warning, distress_relay};
use crate::rig::{Daemon, wait_for};

const ACKNOWLEDGE: &str = "#alarm [data-action=acknowledge][aria-disabled=false]";

#[test]
fn a2_a_distress_relay_appears_without_a_reload_and_is_acknowledged() {
    let (daemon, terminal, address) = gateway(PLATFORM);
    let browser = Browser::showing(address);
    browser.wait_for_text("footer", "not type-approved");
    assert_eq!(
        browser.value("window.unreloaded = $('#alarm').hidden"),
        true
    );

    terminal.write(
        distress_relay(1, MAYDAY)
            + &distress_relay(2, "MAYDAY RELAY\nCOASTER ON FIRE OFF THE DOGGER BANK."),
    );
    browser.wait_for_text("#alarm", "1 more to acknowledge");
    browser.click("#alarm [data-action=silence]");
    browser.wait_for_text("#alarm", "Silenced");
    browser.wait_until(&format!("$('{ACKNOWLEDGE}')"));
    let first = browser.value("$('#alarm pre').textContent");
    assert_eq!(browser.value("document.title.startsWith('DISTRESS')"), true);

    browser.click(ACKNOWLEDGE);
    browser.wait_until(&format!(
        "$('{ACKNOWLEDGE}') && $('#alarm pre').textContent !== {first}"
    ));
    assert!([first, browser.value("$('#alarm pre').textContent")].contains(&json!(MAYDAY)));
    assert_eq!(
        daemon.status()["alarm"],
        true,
        "one click acknowledges one alarm"
    );
    browser.click(ACKNOWLEDGE);
    browser.wait_until("window.unreloaded && $('#alarm').hidden");
    assert_eq!(daemon.status()["alarm"], false);
    daemon.log.wait_for("acknowledged at the page");
    browser.wait_for_text("#list", "YACHT SINKING");
    browser.wait_until("$('#plot .distress:not(.faint) .mark')");
    browser.assert_no_errors();
}

/// Where `selector` is drawn, in pixels east and north of the ship.
fn offset(browser: &Browser, selector: &str) -> [f64; 2] {
    let centre = |selector: &str| {
        format!(
            "(b => [b.x + b.width / 2, -b.y - b.height / 2])($({}).getBBox())",
            json!(selector)
        )
    };
    let both = browser.value(&format!(
        "[{}, {}]",
        centre(selector),
        centre("#ship .mark")
    ));
    [0, 1].map(|axis| both[0][axis].as_f64().unwrap() - both[1][axis].as_f64().unwrap())
}

fn meridional_degrees(lat: f64) -> f64 {
    (45.0 + lat / 2.0).to_radians().tan().ln().to_degrees()
}

#[test]
fn a_warning_is_drawn_where_it_belongs_and_is_linked_to_the_list() {
    let folder = tempfile::tempdir().unwrap();
    let route = folder.path().join("voyage.gpx");
    std::fs::write(
        &route,
        "<gpx><rte><rtept lat='55' lon='3'/><rtept lat='55' lon='7'/></rte></gpx>",
    )
    .unwrap();
    let (_daemon, terminal, address) =
        gateway(&format!("{PLATFORM}\nroute = '{}'", route.display()));
    terminal.write(area_warning(1, 1, WRECK) + &area_warning(2, 1, RIG));
    let browser = Browser::showing(address);
    browser.wait_until(
        "document.querySelectorAll('#plot .warning').length === 2 && $('#route .line')",
    );
    let [wreck, rig] = ["WRECK", "RIG"].map(|word| {
        let id = get(address, &format!("/api/messages?search={word}"))[0]["id"].take();
        format!("#plot [data-key={id}] .mark")
    });

    // The middle of the route is two degrees due east, which gives the scale.
    let [east, north] = offset(&browser, "#route .line");
    assert!(east > 50.0 && north.abs() < 0.5);
    let pixels = |lat: f64, lon: f64| {
        [
            lon - 3.0,
            meridional_degrees(lat) - meridional_degrees(55.0),
        ]
        .map(|d| d * east / 2.0)
    };
    for (mark, [x, y]) in [(&wreck, pixels(54.0, 1.0)), (&rig, pixels(57.0, 5.0))] {
        let drawn = offset(&browser, mark);
        assert!(
            (drawn[0] - x).hypot(drawn[1] - y) < 1.0,
            "{drawn:?} for {x} {y}"
        );
    }
    let is_land = |[x, y]: [f64; 2]| {
        let (x, y) = (
            format!("$('#land').width / 2 + {x}"),
            format!("$('#land').height / 2 - {y}"),
        );
        format!("$('#land').getContext('2d').getImageData({x}, {y}, 1, 1).data[3] === 255")
    };
    for inland in [pixels(54.2, -0.9), pixels(56.3, 8.6), pixels(52.7, 1.1)] {
        browser.wait_until(&is_land(inland));
    }
    for at_sea in [pixels(54.2, 0.3), pixels(56.3, 7.7), pixels(53.2, 1.1)] {
        assert_eq!(browser.value(&is_land(at_sea)), false);
    }

    browser.click(&rig);
    browser.wait_for_text("#message pre", RIG);
    browser.wait_for_text("#list [aria-current]", "13/26");
    browser.click("#list a:not([aria-current])");
    browser.wait_until(&format!("$({})?.closest('.selected')", json!(wreck)));
    browser.assert_no_errors();
}

#[test]
fn a_warning_across_180_degrees_is_drawn_beside_the_ship() {
    let (_daemon, terminal, address) = gateway("[position]\nfixed = { lat = -17.0, lon = 179.0 }");
    terminal.write(area_warning(
        1,
        14,
        "NAVAREA XIV 5/26\nDERELICT ADRIFT IN 17-00.0S 179-00.0W.",
    ));
    let browser = Browser::showing(address);
    browser.wait_until("$('#plot .warning .mark')");
    let [east, north] = offset(&browser, "#plot .warning .mark");
    assert!(
        (50.0..300.0).contains(&east) && north.abs() < 0.5,
        "{east} {north}"
    );
}

#[test]
fn a_message_full_of_markup_does_nothing() {
    const MARKUP: &str = "MAYDAY RELAY 55-30N 003-30E </pre></title><img src=x onerror=\"window.ran=1\">\n\
        <script>window.ran=1</script><svg onload='window.ran=1'><a href=\"javascript:window.ran=1\">&lt;b&gt;</a>";
    let (_daemon, terminal, address) = gateway(PLATFORM);
    let browser = Browser::showing(address);
    terminal.write(distress_relay(1, MARKUP));
    browser.wait_for_text("#alarm pre", MARKUP);
    browser.click("[name=scope][value=history]");
    browser.wait_for_text("#list", MARKUP);
    browser.click("#list a");
    browser.wait_for_text("#message pre", MARKUP);
    browser.click("nav [href='#receivers']");
    browser.wait_for_text(".arriving", "window.ran=1");
    let traces = "[window.ran, document.querySelectorAll('img, body script, [onload], [href^=javascript]').length]";
    assert_eq!(browser.value(traces), json!([null, 0]));
    browser.assert_no_errors();

    let parse =
        "(() => { try { document.body.innerHTML = '<b>' } catch (error) { return error.name } })()";
    assert_eq!(
        browser.value(parse),
        "TypeError",
        "the policy forbids parsing markup at all"
    );
}

#[test]
fn messages_are_found_read_and_kept_by_keyboard() {
    let (daemon, terminal, address) = gateway(PLATFORM);
    terminal.write(
        area_warning(1, 1, WRECK)
            + &area_warning(2, 1, RIG)
            + &area_warning(3, 10, "BUOY ADRIFT OFF SYDNEY."),
    );
    daemon.wait_for_receptions(3);
    let browser = Browser::showing(address);
    browser.wait_for_text("#list li:first-child .unread", "WRECK");
    assert_eq!(browser.value("$('#list').children.length"), 2);

    browser.press(&["/", TAB, TAB, ENTER].concat());
    browser.wait_for_text("#message mark", "_");
    browser.wait_for_text("#message .facts", "Passed on because");
    browser.wait_for_text("#message tbody", "EGC 1");
    browser
        .wait_until("$('#unread').textContent === '1 unread' && !$('#message [data-action=read]')");
    browser.press(&[TAB, ENTER].concat());
    browser.wait_for_text("#message .tags", "Kept");
    assert_eq!(get(address, "/api/messages?kept=true")[0]["text"], WRECK);

    browser.press(ESCAPE);
    browser.wait_for_text("#list li:first-child .unread", "RIG MOVE");
    browser.wait_for_text("#list :focus", "WRECK");

    browser.press(&["/", "sydney"].concat());
    browser.wait_for_text("#list-end", "No message here has those words");
    browser.press(&[TAB, DOWN, DOWN].concat());
    browser.wait_for_text("#list", "Held back");
    browser.assert_no_errors();
}

#[test]
fn the_history_is_shown_a_page_at_a_time_and_marked_as_read() {
    let (daemon, terminal, address) = gateway(PLATFORM);
    for number in 1..=105 {
        terminal.write(area_warning(
            number,
            1,
            &format!("NAVAREA I {number}/26\nBUOY {number} UNLIT."),
        ));
    }
    daemon.wait_for_receptions(105);
    wait_for("the store", || {
        get(address, "/api/messages?history=true").get(104).cloned()
    });
    let browser = Browser::showing(address);
    browser.click("[name=scope][value=history]");
    browser.wait_until("$('#list').children.length === 100");
    browser.wait_for_text("#list li:first-child", "BUOY 105 ");
    browser.click("[data-action=older]");
    browser.wait_for_text("#list li:nth-child(105)", "BUOY 1 ");
    browser.click("#list-end [data-action=read]");
    daemon.wait_for("all to be read", |status| status["unread"] == 0);
}

#[test]
fn it_says_when_it_has_lost_the_daemon_and_recovers() {
    let (mut daemon, terminal, address) = gateway(PLATFORM);
    let browser = Browser::showing(address);
    // A daemon that hangs closes nothing, as a cable that is pulled does not.
    daemon.signal(Signal::STOP);
    browser.wait_for_text("#lost", "No contact with the gateway");
    daemon.signal(Signal::CONT);
    browser.wait_until("$('#lost').hidden");

    daemon.kill();
    browser.wait_until("!$('#lost').hidden && document.title.startsWith('NO CONTACT')");
    daemon.start();
    daemon.wait_until_up("egc");
    terminal.write(area_warning(1, 1, RIG));
    browser.wait_for_text("#list", "RIG MOVE");
    browser.wait_until("$('#lost').hidden");
}

#[test]
fn n2_the_selection_and_the_position_are_changed_with_the_password() {
    let (daemon, _terminal, address) = gateway("password = 'blåbær 123'");
    let browser = Browser::showing(address);
    browser.click("nav [href='#selection']");
    browser.click("#position");
    browser.press(&["54 79.5N 003 27.1E", ENTER].concat());
    browser.wait_for_text("#unlock", "needs the password");
    browser.press(&["mistaken", ENTER].concat());
    browser.wait_for_text("#unlock-error", "wrong");
    browser.press(&["blåbær 123", ENTER].concat());
    browser.wait_for_text("#position-result", "under 60");
    browser.value("($('#position').value = '', $('#position').focus())");
    browser.press(&["54 19.5N 003 27.1E", ENTER].concat());
    browser.wait_for_text("#readouts", "54°19.50'N 003°27.10'E");
    assert_eq!(daemon.status()["position"]["source"], "manual");

    let locked = "[...document.querySelectorAll('.box:has(.padlock) :checked:disabled')].map(box => box.value).join('')";
    browser.wait_until(&format!("{locked} === 'ABDL1'"));
    for control in [
        "[data-key=none]",
        "[name=stations][value=G]",
        "[name=areas][value='3']",
        "[name=services][value='73']",
        "option[value='frequency 490']",
        "[name=own]",
        "[name=stations][value=U]",
        "#choice .primary",
    ] {
        browser.value(&format!(
            "$({}).scrollIntoView({{ block: 'center' }})",
            json!(control)
        ));
        browser.click(control);
    }
    browser.wait_for_text("#choice output", "Saved.");
    let saved = &get(address, "/api/selections")["outputs"]["gateway"];
    let chosen = json!([
        saved["stations"],
        saved["areas"],
        saved["ignore"],
        saved["frequency"][0]["khz"],
        saved["frequency"][0]["stations"]
    ]);
    assert_eq!(chosen, json!(["G", [3], ["73"], 490, "GU"]));
}

#[test]
fn a_receiver_shows_its_level_spectrum_text_and_stations() {
    let address = loopback();
    let mut daemon = Daemon::new(&format!(
        "[web]\nlisten = '{address}'\n[[navtex]]\nport = 'file:{{dir}}/air'\nrate-hz = 8000"
    ));
    let pipe = named_pipe(&daemon.path("air"));
    daemon.start();
    let browser = Browser::showing(address);
    browser.click("nav [href='#receivers']");
    browser.wait_for_text("#receivers", "NAVTEX 518 kHz");

    // The highest point of the curve, in hertz by the grid's first line.
    let peak = "(points => points?.length > 2 && [...points].reduce((a, b) => b.y < a.y ? b : a).x / (points.length - 2) \
        * 500 / parseFloat($('.spectrum line').getAttribute('x1')) * 100)($('.spectrum polygon')?.points)";
    let broadcast = samples("ZCZC GA12\nWRECK IN 54-10.5N 003-20.0E\nNNNN");
    let mut phasing = broadcast[..2 * 8 * RATE].chunks(2 * RATE).cycle();
    let peak_hz = wait_for("a spectrum with the signal locked", || {
        (&pipe).write_all(phasing.next()?).unwrap();
        browser
            .value(&format!("$('.spectrum .tone') && {peak}"))
            .as_f64()
    });
    assert!((peak_hz - 1700.0).abs() < 150.0, "{peak_hz}");
    browser.wait_for_text(".level", "dBFS");

    play(&pipe, broadcast);
    browser.wait_for_text(".arriving", "WRECK IN 54-10.5N");
    browser.wait_for_text("#receivers tbody td", "G");
    browser.assert_no_errors();
}

#[test]
fn it_fits_a_phone_by_day_and_night_and_can_sound() {
    let (_daemon, terminal, address) = gateway(PLATFORM);
    let browser = Browser::showing(address);
    browser.become_a_phone();
    terminal.write(area_warning(1, 1, &"W".repeat(300)) + &distress_relay(2, MAYDAY));
    browser.wait_for_text("#alarm pre", MAYDAY);
    browser.wait_for_text("#list", "WWW");
    for (link, shown) in [
        ("#alarm a", "#message pre"),
        ("[href='#receivers']", "#receivers h2"),
        ("[href='#selection']", "#choice h2"),
    ] {
        browser.value("scrollTo(0, 0)");
        browser.click(link);
        browser.wait_for_text(shown, "");
        assert_eq!(
            browser.value("document.documentElement.scrollWidth"),
            360,
            "{shown}"
        );
    }
    let alarm_top = "(scrollTo(0, 1000), [scrollY > 0, $('#alarm').getBoundingClientRect().top])";
    assert_eq!(browser.value(alarm_top), json!([true, 0]));

    browser.value("scrollTo(0, 0)");
    browser.click("#sound");
    browser.wait_until("$('#sound').ariaPressed === 'true'");
    browser.click("#palette");
    browser.visit(address);
    browser.wait_until("getComputedStyle(document.body).backgroundColor === 'rgb(0, 0, 0)'");
    browser.assert_no_errors();
}
