//! What real receivers wrote.

use std::path::PathBuf;

use msi::Reception;
use serde_json::Value;

use super::tests::{read, summaries};
use crate::framer::tests::summary;

fn file(name: &str) -> Vec<u8> {
    let corpus = PathBuf::from(std::env::var_os("MSIGATE_CORPUS").unwrap());
    std::fs::read(corpus.join(name)).unwrap()
}

/// The strings under `keys` in each record of an archive.
fn texts(name: &str, keys: &[&str]) -> Vec<String> {
    let mut lines = Vec::new();
    lzma_rs::xz_decompress(&mut file(name).as_slice(), &mut lines).unwrap();
    let records = serde_json::Deserializer::from_slice(&lines)
        .into_iter::<Value>()
        .map(Result::unwrap);
    records
        .flat_map(|record| {
            keys.iter()
                .map(move |key| record[key].as_str().unwrap().to_owned())
        })
        .collect()
}

fn is_whole(reception: &Reception) -> bool {
    reception.complete && !summary(reception)[..4].contains('*')
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn a_modems_messages_are_found_among_its_chatter() {
    let found = read(file("navtex-text/modem-capture.txt"));
    let (whole, others): (Vec<_>, Vec<_>) = found.receptions.into_iter().partition(is_whole);
    assert_eq!(whole.len(), 15);
    let [first, last] = &others[..] else {
        panic!("{} without a header", others.len());
    };
    assert!(first.text.starts_with("HEIGHT OF"), "{}", first.text);
    assert!(last.text.starts_with("FROM CAMSPAC"), "{}", last.text);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn the_nasa_manuals_example_is_read() {
    let found = summaries(&read(file("navtex-text/nasa-engine.txt")));
    assert_eq!(found.len(), 1);
    assert!(
        found[0].starts_with("SB06|300711") && found[0].ends_with("BIGHT:"),
        "{found:?}"
    );
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn each_file_of_a_receiver_is_one_whole_message() {
    let name = "navtex-text/receiver-files.jsonl.xz";
    for (text, path) in texts(name, &["text"])
        .into_iter()
        .zip(texts(name, &["file"]))
    {
        let found = read(text).receptions;
        assert!(found.len() == 1 && is_whole(&found[0]), "{path}");
        assert!(path.contains(&summary(&found[0])[..4]), "{path}");
        assert!(!found[0].text.contains(['_', '\r']), "{path}");
    }
}

/// The archive's receivers missed some damaged marks, so a few of its records hold several messages.
#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn archived_messages_keep_their_header_and_text() {
    let mut all = texts("navtex-text/off-air.jsonl.xz", &["text"]);
    all.extend(texts("navtex-text/subject-d.jsonl.xz", &["text"]));
    all.extend(texts("navtex-text/same-header-pairs.jsonl.xz", &["a", "b"]));
    let mut divided = 0;
    for text in &all {
        let found = read(text).receptions;
        let (header, body) = (&text[5..9], text[10..].strip_suffix("NNNN").unwrap().trim());
        let body = body.replace('_', "*");
        assert_eq!(&summary(&found[0])[..4], header);
        if found.len() == 1 && found[0].complete && found[0].text == body {
            continue;
        }
        divided += 1;
        let kept: usize = found.iter().map(|part| part.text.len()).sum();
        assert!(found.iter().all(|part| body.contains(&part.text)), "{text}");
        assert!(body.len() - kept <= 40 * found.len(), "{text}");
    }
    println!("{divided} of {} records were divided", all.len());
    assert!(divided * 200 < all.len(), "{divided} of {}", all.len());
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn published_nrx_is_read_or_its_damage_named() {
    type StartsAndEnds = &'static [(&'static str, &'static str)];
    let examples: [(&str, StartsAndEnds, usize); 5] = [
        (
            "nrx_standard_example_IE69",
            &[("IE69|====", "STRONGEST IN NORTH.")],
            0,
        ),
        (
            "nrx_yokohama_IB45",
            &[("IB45|260909 UTC", "261500UTC\n=")],
            0,
        ),
        (
            "nrx_furuno_legacy_TA21",
            &[("TA21|291600 UTC", "002-40.02E.+"), ("TA21|TEST", "|cut")],
            1,
        ),
        ("nrx_bad_blog_copy_TD02", &[("****|====", "|cut")], 4),
        (
            "constructed",
            &[("GA05|WZ 123", "UNL*T, ADRIFT"), ("GB01|", "|cut")],
            0,
        ),
    ];
    for (name, expected, damaged) in examples {
        let found = read(file(&format!("nmea/{name}.nmea")));
        let messages = summaries(&found);
        assert_eq!(messages.len(), expected.len(), "{name}: {messages:?}");
        for (message, (start, end)) in messages.iter().zip(expected) {
            assert!(
                message.starts_with(start) && message.ends_with(end),
                "{message}"
            );
        }
        assert_eq!(found.damage.len(), damaged, "{name}: {:?}", found.damage);
    }
}
