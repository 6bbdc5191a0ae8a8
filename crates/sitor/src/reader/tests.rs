use super::*;

fn certain(sent: code::Code) -> PerCode {
    std::array::from_fn(|code| if code == sent { 1.0 } else { 1e-15 })
}

/// Reads sure codes, named by their Latin letters and by `<`, `>` and `_` for the three shifts.
fn read(sent: &str) -> String {
    let mut reader = Reader::new();
    let codes = sent.bytes().map(|name| match name {
        b'<' => code::LETTERS,
        b'>' => code::FIGURES,
        b'_' => code::BLANK,
        b' ' => code::SPACE,
        b'|' => code::LINE_FEED,
        _ => code::letter(name),
    });
    let mut symbols: Vec<_> = codes
        .filter_map(|code| reader.push(certain(code)))
        .collect();
    symbols.extend(std::iter::from_fn(|| reader.pop()));
    let shown = |symbol| match symbol {
        Symbol::Character(decoded) => Some(decoded.shown()),
        _ => None,
    };
    symbols.into_iter().filter_map(shown).collect()
}

#[test]
fn the_third_shift_gives_cyrillic_and_four_more_letters_among_the_figures() {
    assert_eq!(
        read("<KA>RQ|G_TORM >J_G >UQMT_S <N"),
        "KA41\nШТОРМ ЮГ 71.5С N"
    );
    assert_eq!(read("<A _MORE|NNNN"), "A МОРЕ\nNNNN");
}

#[test]
fn a_bell_and_a_stray_blank_in_latin_traffic_print_nothing() {
    assert_eq!(read("<GALE >JJJJJ I <EXPECTED"), "GALE  8 EXPECTED");
    assert_eq!(read("<MAY_DAY RELAY"), "MAYDAY RELAY");
    assert_eq!(read("<WRECK >QW _<BUOY MISSING"), "WRECK 12 BUOY MISSING");
}

#[test]
fn a_digit_that_may_have_been_taken_for_a_shift_casts_doubt_on_the_next_character() {
    let mut either = certain(code::FIGURES);
    either[code::letter(b'Q')] = 0.01;
    let [letter, space, two] = [code::letter(b'A'), code::SPACE, code::letter(b'W')].map(certain);
    let mut reader = Reader::new();
    for codes in [letter, certain(code::FIGURES), two, space, either, two, two] {
        assert_eq!(reader.push(codes), None);
    }
    let symbols: Vec<_> = std::iter::from_fn(|| reader.pop()).collect();
    let [
        ..,
        Symbol::Silent,
        Symbol::Character(first),
        Symbol::Character(second),
    ] = symbols[..]
    else {
        panic!("{symbols:?}");
    };
    assert_eq!((first.shown(), second.shown()), ('2', '2'));
    assert!(first.certainty_in_place() < 0.99 && second.certainty_in_place() > 0.999);
}
