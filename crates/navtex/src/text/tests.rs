use msi::Frequency;
use proptest::prelude::*;

use super::*;
use crate::framer::tests::summary;

/// All that a reader finds in `bytes`, given `piece` of them at a time.
fn read_in_pieces(bytes: &[u8], piece: usize) -> Found {
    let (mut reader, mut all) = (TextReader::new(), Found::default());
    let pushed: Vec<_> = bytes
        .chunks(piece)
        .map(|bytes| reader.push(bytes, Duration::ZERO))
        .collect();
    for found in pushed.into_iter().chain([reader.finish()]) {
        all.receptions.extend(found.receptions);
        all.damage.extend(found.damage);
    }
    all
}

pub(super) fn read(bytes: impl AsRef<[u8]>) -> Found {
    read_in_pieces(bytes.as_ref(), 1 << 16)
}

pub(super) fn summaries(found: &Found) -> Vec<String> {
    found.receptions.iter().map(summary).collect()
}

fn messages(bytes: impl AsRef<[u8]>) -> Vec<String> {
    summaries(&read(bytes))
}

fn frequency(reception: &Reception) -> Option<Frequency> {
    match &reception.header {
        Header::Navtex(header) => header.frequency_khz,
        Header::Egc(_) => None,
    }
}

fn sentences(bodies: &[&str]) -> String {
    let framed = |body: &&str| {
        format!(
            "${body}*{:02X}\r\n",
            body.bytes().fold(0, |sum, byte| sum ^ byte)
        )
    };
    bodies.iter().map(framed).collect()
}

const PARTS: [&str; 3] = [
    "CRNRX,003,001,07,GA05,1,090700,22,11,2026,37,1,A,ZCZC GA05^0D^0AWZ 123^0",
    "CRNRX,003,002,07,,,,,,,,,,D^0ABUOY UNL^2AT^2C ",
    "CRNRX,003,003,07,,,,,,,,,,ADRIFT^0D^0ANNNN^0D^0A",
];
const JOINED: &str = "GA05|WZ 123\nBUOY UNL*T, ADRIFT";

#[test]
fn every_line_end_reads_alike() {
    for end in ["\n", "\r", "\r\n", "\n\r", "\r\r\n"] {
        let capture = "\u{feff}ZCZC GA12\nBUOY\n\nUNLIT\nNNNN\n".replace('\n', end);
        assert_eq!(messages(capture), ["GA12|BUOY\n\nUNLIT"], "{end:?}");
    }
}

#[test]
fn letters_beyond_ascii_are_kept() {
    assert_eq!(messages("ZCZC GA12\nМАЯК 5°\nNNNN"), ["GA12|МАЯК 5°"]);
    assert_eq!(
        messages(b"ZCZC GA12\nBOD\xd8 5\x92\nNNNN"),
        ["GA12|BODØ 5’"]
    );
    let long = "Ж€".repeat(5000);
    assert_eq!(
        messages(format!("ZCZC GA12\n{long}\nNNNN")),
        [format!("GA12|{long}")]
    );
}

#[test]
fn what_copying_a_text_adds_is_removed() {
    assert_eq!(
        messages("ZCZC\u{a0}GA12\n\x1b[1;32mBUOY\u{a0}5\x1b[0m\nNNNN"),
        ["GA12|BUOY 5"]
    );
    assert_eq!(
        messages(b"ZCZC GA12\nBOD\xc3\x98 \xb0\nNNNN"),
        ["GA12|BODØ °"]
    );
}

#[test]
fn a_loggers_stamps_are_removed_and_the_texts_own_times_are_not() {
    for stamp in [
        "2026-03-04T14:02:11.5Z ",
        "[14:02:11] ",
        "Mar  4 14:02:11 pi nav[7]: ",
        "1772632931\t",
    ] {
        let stamped = |text: &str| {
            text.lines()
                .map(|line| format!("{stamp}{line}\n"))
                .collect::<String>()
        };
        assert_eq!(
            messages(stamped("ZCZC GA12\n12:00 UTC\n\n  BUOY\nNNNN")),
            ["GA12|12:00 UTC\n\n  BUOY"]
        );
        assert_eq!(messages(stamped(">GA12\nBUOY\na0\n<")), ["GA12|BUOY"]);
        assert_eq!(messages(stamped(&sentences(&PARTS))), [JOINED]);
    }
}

#[test]
fn an_underscore_is_doubt_except_in_an_address() {
    assert_eq!(
        messages("ZCZC GA12\nB_OY WWW.A.NO/B_C\nNNNN"),
        ["GA12|B*OY WWW.A.NO/B_C"]
    );
}

#[test]
fn chatter_is_left_out_of_a_message_whose_start_was_missed() {
    assert_eq!(
        messages("Modem 3.6\nREADY >>\nWIDE BERTH REQUESTED\nNNNN\nBye\n"),
        ["****|WIDE BERTH REQUESTED|cut"]
    );
    assert_eq!(
        messages("MAYDAY RELAY\nSignal lost\n"),
        ["****|MAYDAY RELAY\nSignal lost|cut"]
    );
}

#[test]
fn other_sentences_are_no_part_of_a_text() {
    let position = sentences(&["GPGLL,5400.0,N,00300.0,E,120000,A"]);
    assert_eq!(
        messages(format!("ZCZC GA12\nBUOY\n{position}$WAFCW,3\nNNNN")),
        ["GA12|BUOY\n$WAFCW,3"]
    );
}

#[test]
fn nasa_framing_gives_the_frequency() {
    let found =
        read(">HELP\r\n> GA12\r\nBUOY\r\n\r\na13\r\n<\r\n>LE01\r\nFOG\r\nb0\r\n<\r\nend\r\n");
    assert_eq!(summaries(&found), ["GA12|BUOY", "LE01|FOG"]);
    let frequencies: Vec<_> = found.receptions.iter().map(frequency).collect();
    assert_eq!(
        frequencies,
        [Some(Frequency::Khz518), Some(Frequency::Khz490)]
    );
}

#[test]
fn n1_a_nasa_message_may_lack_either_end() {
    assert_eq!(
        messages("WIDE BERTH REQUESTED\n<\n>GA12\nBUOY\nB12\n>G*13\nWRE"),
        [
            "****|WIDE BERTH REQUESTED|cut",
            "GA12|BUOY\nB12|cut",
            "G*13|WRE|cut"
        ]
    );
}

#[test]
fn an_endless_message_is_cut_and_marked_in_every_format_and_nothing_is_lost() {
    // Each line would pass for a modem's chatter.
    let line = format!("Depth > {}", "7".repeat(250));
    let text = format!("{line}\n").repeat(999);
    let nrx = (1..=999).map(|n| sentences(&[&format!("CRNRX,GA12,{n},999,,,,,,,{line}")]));
    for capture in [
        format!("ZCZC GA12\n{text}NNNN\n"),
        format!(">GA12\n{text}a0\n<\n"),
        nrx.collect(),
    ] {
        let parts = read(&capture).receptions;
        let marked = |part: &Reception| !part.complete && part.text.len() <= Reception::MAX_TEXT;
        assert!(parts.iter().all(marked) && summary(&parts[0]).starts_with("GA12|"));
        let kept = parts.iter().map(|part| part.text.matches('7').count());
        assert_eq!(kept.sum::<usize>(), 999 * 250, "{}", &capture[..9]);
    }
}

#[test]
fn nrx_messages_beyond_the_limit_are_passed_on_and_not_held() {
    let start = |id| sentences(&[&format!("CRNRX,002,001,{id},GA0{id},2,,,,,,,A,BUOY")]);
    let starts: String = (0..9).map(start).collect();
    let found = TextReader::new().push(starts.as_bytes(), Duration::ZERO);
    assert_eq!(summaries(&found), ["GA00|BUOY|cut"]);
}

#[test]
fn an_nrx_sentence_that_is_too_long_is_named_and_one_after_long_noise_is_read() {
    let long = format!("CRNRX,001,001,00,GA12,2,,,,,,,A,{}", "7".repeat(1024));
    assert_eq!(
        read(sentences(&[&long])).damage,
        ["line longer than 1024 bytes"]
    );
    assert_eq!(messages("~".repeat(2000) + &sentences(&PARTS)), [JOINED]);
}

#[test]
fn a_sentence_may_break_into_any_line_at_any_place() {
    let position = sentences(&["GPGLL,5400.0,N,00300.0,E,120000,A"]);
    let text = "ZCZC GA12\nWRECK 54-10N\nNNNN\n";
    for place in "ZCZC".len()..text.len() {
        let (before, after) = text.split_at(place);
        let capture = format!("{before}{position}{position}{after}");
        assert_eq!(messages(&capture), ["GA12|WRECK 54-10N"], "{capture}");
    }
}

#[test]
fn a_time_in_a_text_that_a_header_cuts_short_is_not_a_loggers_stamp() {
    assert_eq!(
        messages("ZCZC GA11\nFROM 12:00 ZCZC GD12\nMAYDAY 12:30 UTC\nNNNN\n"),
        ["GA11|FROM 12:00|cut", "GD12|MAYDAY 12:30 UTC"]
    );
    assert_eq!(
        messages("AT 12:00 ZCZC GD12\nRELAY\nMAYDAY 12:30 UTC\nNNNN\n"),
        ["GD12|RELAY\nMAYDAY 12:30 UTC"]
    );
}

#[test]
fn stamps_end_with_the_log_that_had_them() {
    assert_eq!(
        messages("09:00 ZCZC GA11\n09:00 FOG\n09:00 NNNN\nZCZC GA12\n12:30 UTC\nNNNN\n"),
        ["GA11|FOG", "GA12|12:30 UTC"]
    );
}

#[test]
fn bytes_that_keep_a_line_alive_hold_no_message_open() {
    let at = Duration::from_secs;
    let mut reader = TextReader::new();
    reader.push(b"ZCZC GD13\nMAYDAY\n", at(0));
    reader.push(b"\0\x11", at(29));
    assert_eq!(summaries(&reader.tick(at(30))), ["GD13|MAYDAY|cut"]);
}

#[test]
fn nrx_is_joined_before_it_is_unescaped() {
    let found = read(sentences(&PARTS));
    assert_eq!(
        (summaries(&found), found.damage.len()),
        (vec![JOINED.to_owned()], 0)
    );
    assert_eq!(frequency(&found.receptions[0]), Some(Frequency::Khz490));
    assert_eq!(messages(sentences(&PARTS).to_lowercase()), [JOINED]);
}

#[test]
fn nrx_messages_may_interleave_and_sentences_repeat() {
    let other = "CRNRX,001,001,08,GB01,2,,,,,4,0,V,GALE";
    let capture = sentences(&[PARTS[0], PARTS[1], other, PARTS[1], PARTS[2]]);
    assert_eq!(messages(capture), ["GB01|GALE|cut", JOINED]);
}

#[test]
fn furuno_nrx_has_a_line_in_each_sentence() {
    let capture = sentences(&[
        "NXNRX,TA21,1,2,518,10,01,2026,102000,0.0,ANCHOR LOST, 5 M",
        "NXNRX,TA21,2,2,,,,,,,KEEP CLEAR",
    ]);
    assert_eq!(messages(capture), ["TA21|ANCHOR LOST, 5 M\nKEEP CLEAR"]);
}

#[test]
fn a_damaged_sentence_is_named_and_leaves_a_visible_gap() {
    let found = read(sentences(&PARTS).replace("BUOY", "BUOX"));
    assert_eq!(
        summaries(&found),
        [format!("GA05|WZ 123^0{}ADRIFT|cut", "*".repeat(50))]
    );
    let damage = found.damage;
    assert!(damage[0].starts_with("NRX has checksum"), "{damage:?}");
    assert_eq!(damage[1], "NRX message GA05 lacks 1 of its 3 sentences");
}

#[test]
fn the_parts_of_two_messages_with_one_id_are_not_mixed() {
    let found = messages(sentences(&[PARTS[1], PARTS[0], PARTS[1], PARTS[2]]));
    assert_eq!(found, ["****|D\nBUOY UNL*T,|cut", JOINED]);
}

#[test]
fn n7_mayday_in_a_damaged_sentence_is_heard_without_its_figures() {
    assert_eq!(
        messages("$CRNRX,001,001,00,GD01,2,,,,,9,0,A,MAYDAY 54N*00\r\n"),
        ["****|MAYDAY **N|cut"]
    );
}

#[test]
fn silence_ends_what_is_under_way() {
    let at = Duration::from_secs;
    let mut reader = TextReader::new();
    assert_eq!(
        summaries(&reader.push(b"ZCZC GA11\nBUOY\nNNNN", at(0))),
        ["GA11|BUOY"]
    );
    assert!(
        reader
            .push(b"\nZCZC GA12\nBUOY.NNNN", at(0))
            .receptions
            .is_empty()
    );
    assert_eq!(summaries(&reader.tick(at(1))), ["GA12|BUOY."]);
    reader.push(b"ZCZC GD13\nMAY", at(10));
    assert!(reader.tick(at(39)).receptions.is_empty());
    assert_eq!(summaries(&reader.tick(at(40))), ["GD13|MAY|cut"]);
}

#[test]
fn other_sentences_hold_no_message_open() {
    let at = Duration::from_secs;
    let mut reader = TextReader::new();
    reader.push(
        format!("ZCZC GD13\nMAYDAY\n{}", sentences(&PARTS[..2])).as_bytes(),
        at(0),
    );
    reader.push(sentences(&["CRHBT,30,A,0"]).as_bytes(), at(29));
    assert_eq!(
        summaries(&reader.tick(at(30))),
        ["GD13|MAYDAY|cut", "GA05|WZ 123\nBUOY UNL*T,|cut"]
    );
}

fn damaged_capture() -> impl Strategy<Value = Vec<u8>> {
    let clean = format!(
        "12:00:01 ZCZC GA12\r\nBØY\r\nNNNN\r\n>GA13\rFOG\ra1\r<\r{}",
        sentences(&PARTS)
    );
    prop::collection::vec(any::<(prop::sample::Index, u8)>(), 0..12).prop_map(move |changes| {
        let mut bytes = clean.clone().into_bytes();
        for (at, byte) in changes {
            *at.get_mut(&mut bytes) = byte;
        }
        bytes
    })
}

#[test]
fn what_is_glued_to_an_end_is_read_alike_however_the_bytes_are_split() {
    let bytes = b"ZCZC GA12\nBUOY\nNNNN>GA13\nGALE\na0\n<\n";
    for piece in 1..=bytes.len() {
        let found = read_in_pieces(bytes, piece);
        assert_eq!(summaries(&found), ["GA12|BUOY", "GA13|GALE"], "{piece}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(490),
        failure_persistence: None,
        cases: 2000,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_comes_through_every_format(text in r"WRECK( [A-Z]{1,3}| [0-9./()'?*-]{1,8}|\n{1,2}AT [0-9]{1,6}){0,18}") {
        let nrx = format!("CRNRX,001,001,00,GA12,2,,,,,,,A,{}", text.replace('\n', "^0D^0A").replace('*', "^2A"));
        for capture in [format!("ZCZC GA12\n{text}\nNNNN\n"), format!(">GA12\n{text}\na0\n<\n"), sentences(&[&nrx])] {
            prop_assert_eq!(messages(capture), [format!("GA12|{text}")]);
        }
    }

    #[test]
    fn one_damaged_byte_of_nrx_never_passes_for_a_whole_message(place: prop::sample::Index, flip in 1..=255u8) {
        let mut bytes = sentences(&PARTS).into_bytes();
        *place.get_mut(&mut bytes) ^= flip;
        let found = messages(bytes);
        prop_assert!(!found.is_empty());
        prop_assert!(found.iter().all(|message| message == JOINED || message.ends_with("|cut")), "{:?}", found);
    }

    #[test]
    fn how_the_bytes_are_split_changes_nothing(bytes in damaged_capture(), piece in 1..40usize) {
        prop_assert_eq!(summaries(&read_in_pieces(&bytes, piece)), messages(&bytes));
    }

    #[test]
    fn a_clean_message_is_read_after_any_damage(mut bytes in damaged_capture(), cut in 0..250usize) {
        bytes.truncate(cut);
        bytes.extend(b"\nZCZC GB14\nGALE\nNNNN\n");
        prop_assert!(messages(bytes).contains(&"GB14|GALE".to_owned()));
    }
}

#[test]
fn a_low_line_in_nrx_is_a_line_break_unless_it_may_be_a_doubt() {
    let text = |bad: &str, text: &str| {
        let body = format!("CRNRX,001,001,00,GA21,2,,,,,40,{bad},A,{text}");
        read(sentences(&[&body])).receptions.remove(0).text
    };
    assert_eq!(
        text("0", "54-10.0N_003-05.0E_^0D^0AEND"),
        "54-10.0N\n003-05.0E\nEND"
    );
    assert_eq!(text("1", "KEEP_CL^2AAR"), "KEEP\nCL*AR");
    for (bad, kept) in [
        ("1", "KEEP CL_AR"),
        ("", "KEEP CL_AR"),
        ("0", "003-0_5.0E 54-_10N"),
        ("0", "WWW.EXAMPLE.ORG/NAV_WARN"),
    ] {
        assert_eq!(text(bad, kept), kept);
    }
}
