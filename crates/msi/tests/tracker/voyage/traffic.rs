//! What the coast stations and rescue centres of one month broadcast, with the truth about each broadcast.

use std::ops::Range;

use fastrand::Rng;
use jiff::{SignedDuration, Timestamp};
use msi::{Address, EgcHeader, Header, NavtexHeader, Priority};

pub(super) const DAYS: i64 = 30;
const INCIDENTS: usize = 110;
const WARNINGS: usize = 30;

const STATIONS: [(char, &str); 8] = [
    ('G', "CULLERCOATS RADIO"),
    ('E', "NITON RADIO"),
    ('O', "BELFAST COASTGUARD"),
    ('P', "NETHERLANDS COASTGUARD"),
    ('L', "JRCC STAVANGER"),
    ('T', "OOSTENDE RADIO"),
    ('S', "MRCC BREMEN"),
    ('Q', "MALIN HEAD RADIO"),
];
/// Few, and many of them a letter apart.
const NAMES: &str = "ANNA,HANNA,ANNE,ANJA,JOANNA,MARIA,MARIE,MARINA,KARIN,KARINA,ORCA,ORKA,NORD,NORDIC STAR,NORDIC SEA,\
    GREY TERN,GREY SEAL,HAVBRIS,HAVBLIK,SOLVEIG,VESTA,VEGA,ALBA,ALMA,ELBE,ELSE,FREYA,FREJA,OCEAN PRIDE,OCEAN BRIDE,\
    SEA WOLF,SEA HAWK,BOY JOHN,BOY JAMES,KESTREL,PETREL,FULMAR,GANNET,SKUA,DUNLIN";
/// The reader does not know that a name follows the last two.
const TYPES: [&str; 7] = [
    "MV",
    "FV",
    "M/V",
    "FISHING VESSEL",
    "YACHT",
    "PONTOON",
    "WORKBOAT",
];
const TROUBLES: [&str; 6] = [
    "SINKING",
    "ON FIRE",
    "TAKING WATER",
    "CAPSIZED",
    "AGROUND",
    "ADRIFT",
];
const FOOT: &str = "ALL SHIPS IN VICINITY KEEP A SHARP LOOKOUT AND REPORT ANY\nSIGHTINGS ON VHF 16 OR TEL 01326 317575";
const UPDATES: [&str; 6] = [
    "CREW NOW IN LIFERAFT. ASSISTANCE REQUIRED.\nCANCEL MAYDAY RELAY NR 1.",
    "3 PERSONS RESCUED, 2 MISSING.\nMAYDAY RELAY NR 1 IS CANCELLED.",
    "HELICOPTER SAR TERMINATED. SURFACE SEARCH CONTINUES.",
    "PAN PAN CANCELLED AND UPGRADED TO MAYDAY.",
    "SEARCH SUSPENDED UNTIL FIRST LIGHT.\nSEELONCE FEENEE",
    "THE SKIPPER IS CLINGING TO THE HULL.\nPREVIOUS MAYDAY RELAY CANCELLED.",
];
const ALL_CLEARS: [&str; 5] = [
    "ALL CREW RESCUED.\nSEELONCE FEENEE",
    "SEELONCE FEENEE",
    "DISTRESS TRAFFIC ENDED. NO FURTHER ASSISTANCE REQUIRED.",
    "VESSEL UNDER TOW. MAYDAY RELAY CANCELLED.",
    "FALSE ALERT. CANCEL DISTRESS ALERT.",
];

/// What a broadcast really is. Incidents are numbered.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Truth {
    Relay(usize),
    /// News of a distress that goes on.
    Update(usize),
    /// It ends the distress of the first vessel, which may be the only one.
    AllClear {
        incident: usize,
        of_all: bool,
    },
    /// A warning, and when it ends.
    Warning(Timestamp),
    Forecast,
}

impl Truth {
    pub(super) fn incident(self) -> Option<usize> {
        match self {
            Self::Relay(incident) | Self::Update(incident) | Self::AllClear { incident, .. } => {
                Some(incident)
            }
            Self::Warning(_) | Self::Forecast => None,
        }
    }
}

pub(super) struct Broadcast {
    pub(super) at: Timestamp,
    pub(super) header: Header,
    pub(super) text: String,
    pub(super) truth: Truth,
    /// The bytes of the text that tell of the incident: all between the station's name and the stock request at the foot.
    pub(super) details: Range<usize>,
}

#[derive(Clone)]
struct Incident {
    at: Timestamp,
    place: (f64, f64),
    station: usize,
    style: u8,
    is_distress: bool,
    by_navtex: bool,
    by_satellite: bool,
    trouble: &'static str,
    people: u8,
    case: u32,
    vessels: Vec<String>,
}

struct Traffic<'a> {
    rng: &'a mut Rng,
    broadcasts: Vec<Broadcast>,
    serials: [u8; STATIONS.len()],
    sequence: u32,
}

/// In order of time.
pub(super) fn of_a_month(start: Timestamp, rng: &mut Rng) -> Vec<Broadcast> {
    let mut traffic = Traffic {
        serials: [(); STATIONS.len()].map(|()| rng.u8(..99)),
        rng,
        broadcasts: Vec::new(),
        sequence: 0,
    };
    let mut incidents: Vec<Incident> = Vec::new();
    while incidents.len() < INCIDENTS {
        let (number, last) = (incidents.len(), incidents.last());
        let (incident, is_twin) = traffic.incident(start, number, last);
        let others = &incidents[..number - usize::from(is_twin)];
        let shares_mmsi = is_twin
            && incident.vessels[0].contains("MMSI")
            && last.is_some_and(|last| {
                last.vessels[0].ends_with(incident.vessels[0].rsplit(' ').next().unwrap())
            });
        if !shares_mmsi
            && !others
                .iter()
                .any(|other| cannot_be_told_apart(&incident, other))
        {
            traffic.tell(&incident, number);
            incidents.push(incident);
        }
    }
    for number in 0..WARNINGS {
        let at = traffic.any_time(start);
        let end = at + hours(traffic.rng.i64(24..400));
        let format = ["%d%H%M UTC %b", "%d%H%M UTC %b %y"][traffic.rng.usize(..2)];
        let text = format!(
            "{}\nWZ {}\nFIRING PRACTICE IN {}\nCANCEL THIS MSG {}",
            stamp(at, format),
            100 + number,
            written(traffic.any_place()),
            stamp(end, format)
        );
        let header = traffic.navtex(0, 'A');
        for repeat in 0..3 {
            traffic.add(
                at + hours(8 * repeat),
                header.clone(),
                &text,
                Truth::Warning(end),
            );
        }
    }
    for issue in 0..2 * DAYS {
        let at = start + hours(12 * issue);
        let text = format!(
            "{}\nSHIPPING FORECAST\nDOGGER SOUTHWEST {}",
            group(at),
            traffic.rng.u8(2..9)
        );
        let header = traffic.navtex(0, 'E');
        traffic.add(at + hours(1), header, &text, Truth::Forecast);
    }
    traffic.broadcasts.sort_by_key(|broadcast| broadcast.at);
    traffic.broadcasts
}

impl Traffic<'_> {
    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    fn any<T: Copy>(&mut self, list: &[T]) -> T {
        list[self.rng.usize(..list.len())]
    }

    fn any_time(&mut self, start: Timestamp) -> Timestamp {
        start + SignedDuration::from_mins(self.rng.i64(0..DAYS * 24 * 60))
    }

    fn any_place(&mut self) -> (f64, f64) {
        (52.0 + 8.0 * self.rng.f64(), 7.0 * self.rng.f64())
    }

    fn vessel(&mut self) -> String {
        let name = self.any(&NAMES.split(',').collect::<Vec<_>>());
        let vessel = format!("{} {name}", self.any(&TYPES));
        match self.chance(60) {
            true => format!("{vessel} MMSI 23500{:04}", self.rng.u16(..10_000)),
            false => vessel,
        }
    }

    fn incident(
        &mut self,
        start: Timestamp,
        number: usize,
        last: Option<&Incident>,
    ) -> (Incident, bool) {
        let mut vessels = vec![self.vessel()];
        // The other ship of a collision has a relay of its own, from the same place and minute and in the same words.
        if let Some(last) = last.filter(|last| last.style < 3 && last.vessels.len() == 1)
            && self.chance(8)
        {
            let differ = |one: &str, other: &str| {
                one.bytes()
                    .filter(|letter| !other.contains(char::from(*letter)))
                    .count()
                    > 1
            };
            while !differ(name(&vessels[0]), name(&last.vessels[0])) {
                vessels[0] = self.vessel();
            }
            return (
                Incident {
                    vessels,
                    case: 100 + number as u32,
                    ..last.clone()
                },
                true,
            );
        }
        let style = self.rng.u8(..5);
        if style == 0 && self.chance(25) {
            vessels.push(format!("MV SECOND MMSI 21900{number:04}"));
        }
        let by_satellite = self.chance(50);
        (
            Incident {
                at: self.any_time(start),
                place: self.any_place(),
                station: self.rng.usize(..STATIONS.len()),
                style,
                is_distress: self.chance(75),
                by_navtex: !by_satellite || self.chance(50),
                by_satellite,
                trouble: self.any(&TROUBLES),
                people: self.rng.u8(1..12),
                case: 100 + number as u32,
                vessels,
            },
            false,
        )
    }

    /// Broadcasts the relay, and perhaps an update and an all-clear.
    fn tell(&mut self, incident: &Incident, number: usize) {
        let repeats = self.rng.i64(1..=6);
        self.broadcast(
            incident,
            incident.at,
            repeats,
            &relay(incident),
            Truth::Relay(number),
        );
        let mut at = incident.at + hours(4 * repeats);
        let vessel = &incident.vessels[0];
        if incident.style < 3 && self.chance(25) {
            let text = format!(
                "{}\nMAYDAY RELAY NR 2\n{vessel} IN {}\n{}",
                group(at),
                written(incident.place),
                self.any(&UPDATES)
            );
            self.broadcast(incident, at, 2, &text, Truth::Update(number));
            at += hours(8);
        }
        if incident.style < 3 && self.chance(60) {
            let of_all = incident.vessels.len() == 1;
            let other = if of_all {
                ""
            } else {
                ".\nSEARCH FOR MV SECOND CONTINUES"
            };
            let text = format!("{}\n{vessel}\n{}{other}", group(at), self.any(&ALL_CLEARS));
            self.broadcast(
                incident,
                at,
                2,
                &text,
                Truth::AllClear {
                    incident: number,
                    of_all,
                },
            );
        }
    }

    /// Sends `text` so many times, four hours apart, by the incident's station, perhaps by a neighbour, and by satellite.
    fn broadcast(
        &mut self,
        incident: &Incident,
        at: Timestamp,
        times: i64,
        text: &str,
        truth: Truth,
    ) {
        let neighbour = (incident.station + 1) % STATIONS.len();
        let stations = [
            incident.by_navtex.then_some(incident.station),
            (incident.by_navtex && self.chance(30)).then_some(neighbour),
        ];
        for (delay, station) in (0..).zip(stations.into_iter().flatten()) {
            let mut header = self.navtex(station, 'D');
            let keeps_zero = incident.is_distress && self.chance(40);
            let added = self.any(&[
                "",
                "",
                "\nKEEP WATCH ON VHF 16",
                "\nREPEATED FOR SHIPS IN THE SOUTHERN PART",
            ]);
            for repeat in 0..times {
                if self.chance(10) {
                    header = self.navtex(station, 'D');
                }
                let vital = Header::Navtex(NavtexHeader::new(STATIONS[station].0, 'D', 0));
                let header = if incident.is_distress && (repeat == 0 || keeps_zero) {
                    vital
                } else {
                    header.clone()
                };
                let text = format!(
                    "{}\n{text}{}",
                    STATIONS[station].1,
                    if delay > 0 { added } else { "" }
                );
                self.add(at + hours(4 * repeat + delay), header, &text, truth);
            }
        }
        for repeat in 0..times * i64::from(incident.by_satellite) {
            self.sequence += u32::from(repeat == 0 || self.chance(15));
            let mut header = EgcHeader::default();
            let (priority, service) = if incident.is_distress {
                (Priority::Distress, "14")
            } else {
                (Priority::Urgency, "44")
            };
            (header.les, header.sequence) = (Some(112), Some(self.sequence));
            (header.priority, header.service) = (Some(priority), Some(service.to_owned()));
            header.address = Address::Circle {
                lat: incident.place.0.round(),
                lon: incident.place.1.round(),
                radius_nm: 200,
            };
            let text = format!("{}\n{text}", STATIONS[incident.station].1);
            self.add(at + hours(4 * repeat), Header::Egc(header), &text, truth);
        }
    }

    fn navtex(&mut self, station: usize, subject: char) -> Header {
        self.serials[station] = self.serials[station] % 99 + 1;
        Header::Navtex(NavtexHeader::new(
            STATIONS[station].0,
            subject,
            self.serials[station],
        ))
    }

    fn add(&mut self, at: Timestamp, header: Header, text: &str, truth: Truth) {
        self.broadcasts.push(Broadcast {
            at: at + SignedDuration::from_secs(self.rng.i64(60..600)),
            header,
            details: text.find('\n').unwrap_or(0)..text.find(FOOT).unwrap_or(text.len()),
            text: text.to_owned(),
            truth,
        });
    }
}

/// No receiver can tell apart two vessels of one name that one station has in distress together, since
/// an all-clear may give only the name, nor two reports of flares in the same minute. No two share an MMSI.
fn cannot_be_told_apart(one: &Incident, other: &Incident) -> bool {
    let circle = |incident: &Incident| (incident.place.0.round(), incident.place.1.round());
    let is_same_area = [0, 1, STATIONS.len() - 1].contains(&one.station.abs_diff(other.station))
        || circle(one) == circle(other);
    let is_same_week = one.at.duration_since(other.at).abs() < hours(10 * 24);
    let mmsi = |incident: &Incident| {
        incident.vessels[0]
            .split_once("MMSI")
            .map(|(_, mmsi)| mmsi.to_owned())
    };
    one.at == other.at
        || mmsi(one).is_some() && mmsi(one) == mmsi(other)
        || is_same_area && is_same_week && name(&one.vessels[0]) == name(&other.vessels[0])
}

fn name(vessel: &str) -> &str {
    let vessel = vessel.split(" MMSI").next().unwrap();
    TYPES
        .iter()
        .find_map(|kind| vessel.strip_prefix(kind))
        .unwrap()
}

/// The last two styles name no vessel, and the last no position either.
fn relay(incident: &Incident) -> String {
    let Incident {
        trouble,
        people,
        case,
        vessels,
        ..
    } = incident;
    let call = if incident.is_distress {
        "MAYDAY RELAY"
    } else {
        "PAN PAN"
    };
    let (time, place, vessel) = (group(incident.at), written(incident.place), &vessels[0]);
    match incident.style {
        0 if vessels.len() > 1 => format!(
            "{time}\n{call}\n1. {vessel} {trouble} IN {place}\n2. {} ON FIRE IN {place}\n{FOOT}",
            vessels[1]
        ),
        0 => format!(
            "{time}\n{call} {call} {call}\n{vessel} {trouble} IN {place} {people} POB\n{FOOT}"
        ),
        1 => format!(
            "PRECEDENCE: VITAL\nCATEGORY: {call}\nPOSITION: {place}\nNAME: {vessel}\nREMARKS: {trouble}, {people} POB\n{FOOT}"
        ),
        2 => format!(
            "{time}\nSAR CASE {case}\n{call}\nWE INFORM YOU THAT {vessel} IS {trouble}\nIN POSITION {place}.\n{FOOT}"
        ),
        3 => format!("{call}\nEPIRB ALERT RECEIVED FROM UNKNOWN VESSEL IN {place}\n{FOOT}"),
        _ => format!(
            "{call} {time}\nRED FLARES REPORTED IN THE APPROACHES, CASUALTY POSSIBLY {trouble}\n{FOOT}"
        ),
    }
}

pub(super) fn hours(count: i64) -> SignedDuration {
    SignedDuration::from_hours(count)
}

fn stamp(at: Timestamp, format: &str) -> String {
    at.strftime(format).to_string().to_uppercase()
}

fn group(at: Timestamp) -> String {
    stamp(at, "%d%H%M UTC %b %y")
}

fn written((lat, lon): (f64, f64)) -> String {
    let minutes = |angle: f64| (angle.fract() * 600.0).floor() / 10.0;
    format!(
        "{:02}-{:04.1}N {:03}-{:04.1}E",
        lat as u8,
        minutes(lat),
        lon as u8,
        minutes(lon)
    )
}
