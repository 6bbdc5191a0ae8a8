//! Modbus registers, read with mbpoll.

use jiff::Timestamp;

use crate::modbus::Master;

/// Longer than a transcript takes.
const RECENT_S: i64 = 3600;

/// The value of `ADDRESS` or `ADDRESS:KIND`. Of a value that differs from run to run, it gives the range.
pub(super) fn read(master: &Master, register: &str) -> String {
    let (address, kind) = register.split_once(':').unwrap_or((register, "word"));
    let address = address.parse().unwrap();
    let word = || master.read("3", address, 1)[0];
    let pair = || master.read("3:int", address, 1)[0];
    let unless = |within: bool, name: &str, value: i64| match within {
        true => name.to_owned(),
        false => value.to_string(),
    };
    match kind {
        "word" => word().to_string(),
        "holding" => master.read("4", address, 1)[0].to_string(),
        "coils" => format!("{:?}", master.read("0", address, 14)).replace(' ', ""),
        "inputs" => format!("{:?}", master.read("1", address, 14)).replace(' ', ""),
        "int" => pair().to_string(),
        "some" => unless(word() > 0, "positive", 0),
        "some-int" => unless((1..1_000_000).contains(&pair()), "positive", pair()),
        "age" => unless((0..RECENT_S).contains(&pair()), "recent", pair()),
        "time" => {
            let age = Timestamp::now().as_second() - pair();
            unless(age.abs() < RECENT_S, "now", pair())
        }
        "dB" => match word() as i16 {
            -600..=-10 => "-60..-1".into(),
            30..=200 => "3..20".into(),
            other => other.to_string(),
        },
        _ => {
            let count = kind.strip_prefix("text").unwrap().parse().unwrap();
            master.text(address, count)
        }
    }
}
