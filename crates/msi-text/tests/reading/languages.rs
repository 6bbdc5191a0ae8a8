//! The same warning in each language that has a table.

use msi_text::Hazard;

use crate::shapes::shapes;
use crate::{moment, names, read};

#[test]
fn each_language_gives_its_circle_its_cancellation_and_its_end() {
    for text in [
        "EXERCICE DE TIR DANS UN RAYON DE 4 MILLES AUTOUR DE 45-30.0N 006-15.0O|ANNULE ET REMPLACE NAVAREA II 9/26|ANNULER CE MESSAGE LE 101200 UTC AVR 26",
        "Exercício de tiro, raio de 4 milhas centrado em 45-30.0N 006-15.0W|Cancelar NAVAREA II 9/26|Cancelar este aviso 101200 UTC ABR 26",
        "EJERCICIOS DE TIRO EN UN RADIO DE 4 MILLAS CON CENTRO EN 45-30.0N 006-15.0O|ANULA Y SUSTITUYE NAVAREA II 9/26|CANCELAR ESTE MENSAJE EL 101200 UTC ABRIL 26",
        "ESERCITAZIONE DI TIRO, CENTRO IN 45-30.0N 006-15.0W E RAGGIO 4 MIGLIA|NAVAREA II 9/26 INTENDASI ANNULLATO.|ANNULLARE QUESTO MESSAGGIO IL 101200 UTC APRILE 26",
        "СТРЕЛЬБЫ РАЙОНЕ РАДИУСОМ 4 МИЛИ ИЗ 45-30.0С 006-15.0З|2. ОТМ 9/26|3. ОТМ ЭТОТ НР 101200 АПР=",
        // With the Latin letters that look the same.
        "CTPEЛЬБЫ PAЙOHE PAДИУCOM 4 MИЛИ ИЗ 45-30.0C 006-15.0З|2. OTM 9/26|3. OTM ЭTOT HP 101200 AПP=",
        "STRELXBY RAJONE RADIUSOM 4 MILI IZ 45-30.0S 006-15.0Z|2. OTM 9/26|3. OTM ETOT NR 101200 APR=",
    ] {
        let reading = read(&format!("NAVAREA II 12/26|{text}"));
        let circles: Vec<_> = reading
            .circles
            .iter()
            .map(|circle| (circle.centre, circle.radius_nm))
            .collect();
        assert_eq!(
            (circles, reading.partial),
            (vec![([-6.25, 45.5], 4.0)], false),
            "{text}"
        );
        assert_eq!(names(&reading.cancels), "NAVAREA II 9/26", "{text}");
        assert_eq!(
            (reading.expires, reading.hazard),
            (Some(moment("2026-04-10T12:00")), Some(Hazard::Military)),
            "{text}"
        );
    }
}

#[test]
fn each_language_gives_its_lines_and_areas() {
    for (text, expected) in [
        ("POSE DE CÂBLE, LIGNE JOIGNANT @1, @2 ET @3", "L3"),
        ("ZONE DELIMITEE PAR :|@1/@2|LA COTE/@3|@4", "A4"),
        ("REBOQUE PELO NAVIO|ENTRE @1|@2", "L2"),
        (
            "NA AREA ENTRE 02-10.00S, 02-12.00S 054-46.00W E 054-48.00W, CAUTELA, PROFUNDIDADES MENORES",
            "A4",
        ),
        (
            "TRABAJOS EN ZONA DELIMITADA POR LOS PUNTOS @1, @2 Y @3",
            "A3",
        ),
        (
            "LAVORI NELLA ZONA DELIMITATA DAI SEGUENTI PUNTI: A @1 B @2 E @3",
            "A3",
        ),
        (
            "УЧЕНИЯ РАЙОНЕ @1 @2 ДАЛЕЕ ПО БЕРЕГОВОЙ ЛИНИИ ДО @3 @4",
            "A4",
        ),
        ("MINES AU NORD DE LA LIGNE JOIGNANT @1 ET @2", "L2!"),
    ] {
        assert_eq!(shapes(text), expected, "{text}");
    }
}

#[test]
fn hemispheres_are_those_of_the_language() {
    for (text, position) in [
        (
            "PRIP MURMANSK 5 KARTA 1|ZATOPLENNOE SUDNO W 70-30.0S 035-15.0W",
            Some([35.25, 70.5]),
        ),
        (
            "PRIP MURMANSK 5 KARTA 1|BUJ 70-30.0S 035-15.0V",
            Some([35.25, 70.5]),
        ),
        (
            "PRIP MURMANSK 5 KARTA 1|WRECK 70-30.0N 035-15.0W",
            Some([-35.25, 70.5]),
        ),
        (
            "ICEBERG NEAR PLATFORM 70-30.0S 035-15.0W, 20 METRES",
            Some([-35.25, -70.5]),
        ),
        ("BATIK GEMI 36 30.00 K - 029 15.00 D", Some([29.25, 36.5])),
        (
            "BOIA APAGADA EM 10-30.0S 012-15.0L, CAUTELA",
            Some([12.25, -10.5]),
        ),
        // One word is too little to say which it is.
        ("PRIP 5|70-30.0S 035-15.0W", None),
        // In German, O is east.
        ("WRACK 54-30.0N 007-15.0O", None),
    ] {
        let reading = read(text);
        assert_eq!(
            (reading.positions.first().copied(), reading.partial),
            (position, position.is_none()),
            "{text}"
        );
    }
}

#[test]
fn a_vessel_keeps_its_name_and_a_foreign_relay_stays_live() {
    let reading = read(
        "MAYDAY RELAY|M/V ENTRE RIOS EN FEU A LA POSITION 45-30.0N 006-15.0W|ANNULER CE MESSAGE.",
    );
    assert!(
        reading
            .distress
            .unwrap()
            .vessel
            .unwrap()
            .starts_with("ENTRE RIOS")
    );
    assert!(!reading.cancels_itself);
}
