use std::path::PathBuf;

use iec61162::{Error, Line, Sentence};

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn every_published_sentence_is_read_but_for_three_wrong_checksums() {
    let folder = PathBuf::from(std::env::var_os("MSIGATE_CORPUS").unwrap()).join("nmea");
    let (mut read, mut refused) = (0, Vec::new());
    for file in folder.read_dir().unwrap() {
        for text in std::fs::read_to_string(file.unwrap().path())
            .unwrap()
            .lines()
        {
            match Line::parse(text).and_then(|line| Ok((line.sentence()?, line))) {
                Ok((Sentence::Other, line)) => {
                    assert!(["ALR", "ARC", "NAK"].contains(&&*line.formatter), "{text}");
                }
                Ok(_) => read += 1,
                Err(error) => refused.push(error),
            }
        }
    }
    assert!(read > 60, "{read}");
    let checksums = matches!(
        refused[..],
        [
            Error::Checksum { .. },
            Error::Checksum { .. },
            Error::Checksum { .. }
        ]
    );
    assert!(checksums, "{refused:?}");
}
