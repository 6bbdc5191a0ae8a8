//! The register map. docs/reference/modbus.md must say the same.

use std::ops::Range;

use jiff::Timestamp;
use msi::{
    Alert, AlertKind, AlertState, Category, FixSource, Frequency, Message, Path, Priority, State,
};
use msigate_api::{DeviceState, Link, ReceiverReport, Status};
use msigate_core::Gateway;

const MAP_VERSION: u16 = 1;
/// The map is made of pages: the status, then a message on each.
const PAGE: usize = 1000;
const MESSAGES: usize = 8;
pub(super) const COUNT: usize = PAGE * (1 + MESSAGES);

/// Where each array starts, how long its elements are, and how many it has.
const RECEIVERS: (usize, usize, usize) = (100, 20, 10);
const ALERTS: (usize, usize, usize) = (300, 20, 10);
const TEXT: usize = 50;

/// What stands for an unknown value in a signed register, a signed pair and an unsigned pair.
const NO_LEVEL: i16 = i16::MIN;
const NO_ANGLE: i32 = i32::MIN;
const NO_NUMBER: u32 = u32::MAX;

/// In the order of their flags, from bit 3, and of their codes, from 1.
const ALERT_KINDS: [AlertKind; 11] = [
    AlertKind::Distress,
    AlertKind::Sar,
    AlertKind::Urgency,
    AlertKind::Msi,
    AlertKind::LostFunction,
    AlertKind::ImpairedFunction,
    AlertKind::LostConnection,
    AlertKind::LostPosition,
    AlertKind::DoubtfulPosition,
    AlertKind::StorageLow,
    AlertKind::PaperLow,
];
const CATEGORIES: [Category; 10] = [
    Category::NavigationalWarning,
    Category::MeteorologicalWarning,
    Category::MeteorologicalForecast,
    Category::IceReport,
    Category::SearchAndRescue,
    Category::Piracy,
    Category::PilotService,
    Category::NavigationAid,
    Category::ChartCorrection,
    Category::NoMessages,
];

/// The registers in `wanted`, which lies within [`COUNT`].
pub(super) fn read(gateway: &Gateway, wanted: Range<usize>) -> Vec<u16> {
    let latest = if wanted.end > PAGE {
        gateway.latest(MESSAGES)
    } else {
        Vec::new()
    };
    let page = |number: usize| {
        let mut page = match number.checked_sub(1) {
            None => status(&gateway.status()),
            Some(index) => latest
                .get(index)
                .map(|entry| message(&entry.message))
                .unwrap_or_default(),
        };
        page.skip_to(PAGE);
        page.0
    };
    (wanted.start / PAGE..wanted.end.div_ceil(PAGE))
        .flat_map(page)
        .skip(wanted.start % PAGE)
        .take(wanted.len())
        .collect()
}

pub(super) fn flags(status: &Status) -> u16 {
    let sounding = status
        .alerts
        .iter()
        .any(|alert| alert.state == AlertState::Unacknowledged);
    let is_active = |kind| {
        status
            .alerts
            .iter()
            .any(|alert| alert.kind == kind && alert.state != AlertState::Rectified)
    };
    let bits = [status.alarm, status.healthy, sounding]
        .into_iter()
        .chain(ALERT_KINDS.map(is_active));
    bits.zip(0..)
        .fold(0, |flags, (set, bit)| flags | u16::from(set) << bit)
}

/// The place of `value` in `list`, from 1; 0 if it is not there.
fn code<T: PartialEq>(value: impl Into<Option<T>>, list: &[T]) -> u16 {
    let value = value.into();
    list.iter()
        .position(|listed| Some(listed) == value.as_ref())
        .map_or(0, |index| index as u16 + 1)
}

fn status(status: &Status) -> Registers {
    let mut page = Registers::default();
    page.words([MAP_VERSION, status.uptime_s as u16, flags(status)]);
    page.words(
        [
            status.alerts.len(),
            status.in_force,
            status.unread,
            status.missed.len(),
            status.receivers.len(),
        ]
        .map(capped),
    );
    page.skip_to(10);
    let counters = &status.counters;
    for count in [
        counters.receptions,
        counters.passed,
        counters.held,
        counters.improved,
        counters.repeats,
    ] {
        page.pair(count as u32);
    }
    page.time(status.time);
    let position = status.position.as_ref();
    page.words([code(
        position.map(|fix| fix.source),
        &[FixSource::Automatic, FixSource::Manual, FixSource::Fixed],
    )]);
    page.place(position.map(|fix| [fix.lon, fix.lat]));
    page.pair(position.map_or(NO_NUMBER, |fix| fix.age_s as u32));
    page.array(RECEIVERS, &status.receivers, |page, report| {
        receiver(page, report, status.time)
    });
    page.array(ALERTS, &status.alerts, alert);
    page
}

fn receiver(
    page: &mut Registers,
    ReceiverReport { device, hearing }: &ReceiverReport,
    now: Timestamp,
) {
    let tenths = |decibels: Option<f32>| {
        decibels
            .map_or(NO_LEVEL, |decibels| (decibels * 10.0).round() as i16)
            .cast_unsigned()
    };
    page.words([
        code(
            device.state,
            &[DeviceState::Up, DeviceState::Down, DeviceState::Starting],
        ),
        code(hearing.path, &[Path::Navtex, Path::Egc]),
        frequency(hearing.frequency_khz),
        code(hearing.link, &[Link::Up, Link::Down]),
        u16::from(hearing.locked == Some(true)),
        tenths(hearing.level_dbfs),
        tenths(hearing.signal.map(|signal| signal.snr_db)),
        per_mille(hearing.error_rate.unwrap_or_default()),
    ]);
    for moment in [hearing.last_lock, hearing.last_reception] {
        page.pair(moment.map_or(NO_NUMBER, |moment| {
            now.duration_since(moment).as_secs().max(0) as u32
        }));
    }
    [hearing.receptions, hearing.overruns, hearing.damaged]
        .into_iter()
        .for_each(|count| page.pair(count as u32));
}

fn alert(page: &mut Registers, alert: &Alert) {
    let states = [
        AlertState::Unacknowledged,
        AlertState::Silenced,
        AlertState::Active,
        AlertState::Rectified,
    ];
    page.words([
        code(alert.kind, &ALERT_KINDS),
        code(alert.state, &states),
        alert.identifier as u16,
        alert.revision.into(),
    ]);
    page.pair(alert.instance);
    page.text(alert.message.as_ref().map_or("", |id| id.as_str()), 8);
}

fn message(message: &Message) -> Registers {
    let mut page = Registers::default();
    let states = [
        State::InForce,
        State::Cancelled,
        State::Expired,
        State::Superseded,
        State::AgedOut,
    ];
    page.text(message.id.as_str(), 8);
    page.words([
        capped(message.revision as usize),
        code(message.path, &[Path::Navtex, Path::Egc]),
        code(
            message.priority,
            &[Priority::Safety, Priority::Urgency, Priority::Distress],
        ),
        code(message.category, &CATEGORIES),
        code(message.state, &states),
        message.complete.into(),
        per_mille(message.error_rate),
    ]);
    page.time(message.received);
    let (navtex, egc) = (message.navtex.as_ref(), message.egc.as_ref());
    page.text(&navtex.map(ToString::to_string).unwrap_or_default(), 2);
    page.words([
        frequency(navtex.and_then(|header| header.frequency_khz)),
        egc.and_then(|header| header.les).unwrap_or(u16::MAX),
    ]);
    page.pair(egc.and_then(|header| header.sequence).unwrap_or(NO_NUMBER));
    page.text(
        egc.and_then(|header| header.service.as_deref())
            .unwrap_or_default(),
        1,
    );
    page.words([capped(message.text.chars().count())]);
    let casualty = message
        .reading
        .distress
        .as_ref()
        .and_then(|distress| distress.position);
    page.place(
        casualty.or(message
            .reading
            .positions
            .first()
            .copied()
            .filter(|_| !message.reading.partial)),
    );
    page.skip_to(TEXT);
    page.text(whole_words(&message.text, 2 * (PAGE - TEXT)), PAGE - TEXT);
    page
}

/// At most `characters` of `text`, ending between words so that no figure loses a digit.
fn whole_words(text: &str, characters: usize) -> &str {
    let Some((end, next)) = text.char_indices().nth(characters) else {
        return text;
    };
    let last_gap = text[..end + next.len_utf8()].rfind(char::is_whitespace);
    &text[..last_gap.unwrap_or(0)]
}

fn capped(count: usize) -> u16 {
    count.try_into().unwrap_or(u16::MAX)
}

fn per_mille(share: f64) -> u16 {
    (share * 1000.0).ceil() as u16
}

fn frequency(frequency: Option<Frequency>) -> u16 {
    frequency.map_or(0, |frequency| (frequency.khz() * 10.0) as u16)
}

/// A page, filled from its start.
#[derive(Default)]
struct Registers(Vec<u16>);

impl Registers {
    fn skip_to(&mut self, address: usize) {
        self.0.resize(address, 0);
    }

    fn words(&mut self, words: impl IntoIterator<Item = u16>) {
        self.0.extend(words);
    }

    /// The high word first.
    fn pair(&mut self, value: u32) {
        self.words([(value >> 16) as u16, value as u16]);
    }

    fn time(&mut self, moment: Timestamp) {
        self.pair(moment.as_second().try_into().unwrap_or(NO_NUMBER));
    }

    /// Latitude, then longitude, in millionths of a degree.
    fn place(&mut self, lon_lat: Option<[f64; 2]>) {
        for axis in [1, 0] {
            self.pair(
                lon_lat
                    .map_or(NO_ANGLE, |place| (place[axis] * 1e6).round() as i32)
                    .cast_unsigned(),
            );
        }
    }

    /// Two ASCII characters a register, cut or filled with zeros to `length` registers.
    fn text(&mut self, text: &str, length: usize) {
        let ascii = |c: char| {
            if c == '\n' || (' '..='~').contains(&c) {
                c as u8
            } else {
                b'_'
            }
        };
        let mut bytes: Vec<u8> = text.chars().take(2 * length).map(ascii).collect();
        bytes.resize(2 * length, 0);
        self.words(
            bytes
                .chunks(2)
                .map(|two| u16::from_be_bytes([two[0], two[1]])),
        );
    }

    fn array<T>(
        &mut self,
        (start, length, count): (usize, usize, usize),
        items: &[T],
        fill: impl Fn(&mut Self, &T),
    ) {
        for (index, item) in items.iter().take(count).enumerate() {
            self.skip_to(start + index * length);
            fill(self, item);
        }
    }
}
