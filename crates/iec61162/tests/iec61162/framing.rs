use iec61162::{Error, Line, Lines, Sentence};

use crate::{framed, kind};

const HBT: &str = "$CRHBT,30,A,0*11";

#[test]
fn lines_end_at_cr_lf_or_both_however_the_bytes_arrive() {
    let mut lines = Lines::default();
    let mut found: Vec<_> = b"one\rtwo\n\nthree\r\nfour"
        .iter()
        .flat_map(|&byte| lines.push(&[byte]))
        .map(Result::unwrap)
        .collect();
    found.extend(lines.finish());
    assert_eq!(found.join(&b' '), b"one two three four");
    assert_eq!(lines.finish(), None);
}

#[test]
fn an_endless_line_is_refused_once_and_the_sentence_after_it_is_read() {
    for noise in (Lines::LIMIT - 10..Lines::LIMIT + 10).chain([100_000]) {
        let stream = format!("{}{HBT}\r\n", "x".repeat(noise));
        let found = Lines::default().push(stream.as_bytes());
        assert_eq!(found, [Err(Error::TooLong), Ok(HBT.into())], "{noise}");
    }
}

#[test]
fn what_loggers_and_networks_put_around_a_sentence_is_passed_over() {
    for line in [
        format!("2026-03-04 14:02:11.123 {HBT}"),
        format!("[14:02:11] <COM3> {HBT}\r\n"),
        format!("1772632931123;N;{HBT}"),
        format!("\u{feff}{HBT},1772632931"),
        format!("UdPbC\0{HBT}"),
        format!("$GPGGA,1402{HBT}"),
        format!("cost $5! {HBT} "),
    ] {
        assert!(kind!(Hbt, Line::parse(&line).unwrap().sentence()).normal);
    }
}

#[test]
fn tag_blocks_are_read() {
    let line = Line::parse(format!("UdPbC\0\\g:1-2-7,s:CS0001,n:41*60\\{HBT}")).unwrap();
    assert_eq!(line.tags.source.as_deref(), Some("CS0001"));

    let block = |tags| framed(tags).replace('$', "\\") + "\\";
    let two = format!("{}{}{HBT}", block("d:CR0001,d:CR0002"), block("s:CA0001"));
    let tags = Line::parse(two).unwrap().tags;
    assert_eq!(tags.destinations, ["CR0001", "CR0002"]);
    assert_eq!(tags.source.as_deref(), Some("CA0001"));
}

#[test]
fn a_damaged_tag_block_loses_only_itself() {
    let line = Line::parse(format!("\\g:1-2-7,s:CS0001,n:42*60\\{HBT}")).unwrap();
    assert_eq!(line.tags, Default::default());
}

#[test]
fn errors_name_the_cause() {
    let error = |line: &str| {
        Line::parse(line)
            .and_then(|line| line.sentence())
            .unwrap_err()
            .to_string()
    };
    assert_eq!(error("ZCZC GA12"), "not a sentence");
    assert_eq!(error("$CRHBT,30,A"), "HBT has no checksum");
    assert_eq!(
        error("$CRHBT,30,A,0*12"),
        "HBT has checksum 12, but its characters give 11"
    );
    assert_eq!(
        error(&framed("CSSMB,002,003,0,1,X")),
        "SMB has \"003\" as its sentence number"
    );
    assert_eq!(error(&"$".repeat(2000)), "line longer than 1024 bytes");
}

#[test]
fn a_damaged_sentence_can_be_salvaged() {
    let (line, damage) = Line::salvage("$CSSMB,001,001,0,7,MAYDAY*00").unwrap();
    assert!(matches!(damage, Some(Error::Checksum { stated: 0, .. })));
    assert_eq!(kind!(Smb, line.sentence()).text, "MAYDAY");
}

#[test]
fn a_sentence_quoted_in_unescaped_text_stays_text() {
    let text = format!("SEND {HBT} NOW");
    let line = Line::parse(framed(&format!("CSSMB,001,001,0,7,{text}"))).unwrap();
    assert_eq!(kind!(Smb, line.sentence()).text, text);
}

#[test]
fn other_sentences_are_no_error() {
    for body in ["PGRMC,A,218.8", "PFEC,GPatt,1", "HEHDT,1.0,T"] {
        assert_eq!(crate::read(body), Ok(Sentence::Other));
    }
    let ais = framed("AIVDM,1,1,,A,13u?et,0").replace('$', "!");
    assert_eq!(Line::parse(ais).unwrap().sentence(), Ok(Sentence::Other));
}
