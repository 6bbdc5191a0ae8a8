use crate::read;

#[test]
fn a_summary_leaves_out_the_heading_the_positions_and_the_times() {
    for (text, expected) in [
        (
            "SECURITE|FM JRCC AUSTRALIA 030210Z MAR 26|AUSCOAST WARNING 9/26|CAPE FABLE LIGHT IN POSITION 21-10S 112-20E UNLIT",
            "CAPE FABLE LIGHT UNLIT",
        ),
        (
            "031200 UTC MAR 26|NAVAREA I 9/26|NORTH SEA.|CHART 2182.|1. GUNNERY 050600Z TO 051500Z MAR IN AREA BOUNDED BY|A. 54N 003E B. 54N 004E C. 55N 004E.|2. CANCEL THIS MSG 051600Z MAR 26.",
            "NORTH SEA. GUNNERY IN AREA",
        ),
        (
            "NETHERLANDS COASTGUARD|NAVIGATIONAL WARNING NR. 14 031240 UTC MAR|PLATFORM L8-G UNLIT",
            "PLATFORM L8-G UNLIT",
        ),
        (
            "AVURNAV BREST 9/26|ÉPAVE À LA POSITION 46-12.00N 007-25.00W",
            "ÉPAVE",
        ),
        ("031200 UTC MAR 26|WZ 514|CANCEL WZ 498.", "CANCEL WZ 498"),
    ] {
        assert_eq!(read(text).summary.as_deref(), Some(expected), "{text}");
    }
    assert_eq!(read(" |. ").summary, None);
}

#[test]
fn a_summary_is_one_short_line_that_names_the_hazard() {
    let text = format!(
        "WZ 514|{}|A WRECK\u{1b}\tLIES {}",
        "ALPHA BRAVO. ".repeat(20),
        "VERY ".repeat(60)
    );
    let summary = read(&text).summary.unwrap();
    assert!(
        summary.starts_with("A WRECK LIES VERY") && summary.ends_with("VERY…"),
        "{summary}"
    );
    assert!(summary.chars().count() <= 120);
}
