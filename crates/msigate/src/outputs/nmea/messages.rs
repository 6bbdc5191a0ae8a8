//! Messages as NRX, or as SM1 to SM4 with SMB and SMV.

use std::collections::VecDeque;

use iec61162::{LatLon, NrxHeader, Part, Sm, SmAddress, Smv, Talker, Written};
use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;
use msi::{
    Address, EgcHeader, EventKind, Frequency, Message, MessageId, NavtexHeader, Path, Priority,
};
use msi_text::Distress;
use msigate_core::Delivery;

/// A message from the log is numbered by its `seq`, up to this. SM4 has room for four digits.
const LOG_NUMBERS: u32 = 8999;
/// One that is asked for again takes the next of the thousand numbers above.
const RECALL_NUMBERS: u32 = 1000;
/// So many distress and urgency messages keep their number: more than can have an alarm at once.
const MAX_CASES: usize = 128;

/// Writes the messages of one port.
pub(super) struct MessageEncoder {
    paths: Vec<Path>,
    /// The oldest first.
    cases: VecDeque<Case>,
    recalled: u32,
}

/// A distress or urgency message that has been written. A display knows its vessel by its number.
struct Case {
    id: MessageId,
    number: u32,
    casualty: Option<Distress>,
    /// All of it has gone out.
    shown: bool,
}

enum Form<'a> {
    Nrx(&'a NavtexHeader),
    SafetyNet(&'a EgcHeader),
}

impl MessageEncoder {
    pub(super) fn new(paths: &[Path]) -> Self {
        Self {
            paths: paths.to_vec(),
            cases: VecDeque::new(),
            recalled: 0,
        }
    }

    /// The sentences for an event, if it calls for any.
    pub(super) fn event(&mut self, Delivery { seq, kind, message }: &Delivery) -> Vec<Written> {
        let number = (seq.saturating_sub(1) % u64::from(LOG_NUMBERS)) as u32 + 1;
        match (kind, self.form(message, message.path)) {
            (EventKind::New | EventKind::Improved, Some(form)) => self.write(message, form, number),
            (EventKind::Cancelled, Some(Form::SafetyNet(_)))
                if message.priority == Priority::Distress =>
            {
                self.case(message, number).call_off()
            }
            _ => Vec::new(),
        }
    }

    /// The sentences for a message that is asked for, by the `preferred` path if it has both.
    pub(super) fn recall(&mut self, message: &Message, preferred: Path) -> Vec<Written> {
        self.recalled = self.recalled % RECALL_NUMBERS + 1;
        let number = LOG_NUMBERS + self.recalled;
        let form = self.form(message, preferred);
        form.map(|form| self.write(message, form, number))
            .unwrap_or_default()
    }

    pub(super) fn note_shown(&mut self, id: &MessageId) {
        let case = self.cases.iter_mut().find(|case| case.id == *id);
        case.into_iter().for_each(|case| case.shown = true);
    }

    /// Whether this distress or urgency message has gone out whole since the start.
    pub(super) fn has_shown(&self, id: &MessageId) -> bool {
        self.cases.iter().any(|case| case.id == *id && case.shown)
    }

    /// A message heard on both paths is sent once. A damaged header never goes as NRX (N7).
    fn form<'a>(&self, message: &'a Message, preferred: Path) -> Option<Form<'a>> {
        let navtex = message.navtex.as_ref().filter(|header| header.is_whole());
        let nrx = navtex
            .filter(|_| self.paths.contains(&Path::Navtex))
            .map(Form::Nrx);
        let egc = message
            .egc
            .as_ref()
            .filter(|_| self.paths.contains(&Path::Egc));
        match preferred {
            Path::Navtex => nrx.or(egc.map(Form::SafetyNet)),
            Path::Egc => egc.map(Form::SafetyNet).or(nrx),
        }
    }

    fn write(&mut self, message: &Message, form: Form, number: u32) -> Vec<Written> {
        let pressing = message.priority >= Priority::Urgency;
        let number = if pressing {
            self.case(message, number).number
        } else {
            number
        };
        let id = (number % 100) as u8;
        match form {
            Form::Nrx(header) => nrx(message, header).write(Talker::NAVTEX, id, &message.text),
            Form::SafetyNet(header) => {
                let mut sentences =
                    sm(message, header, number).write(Talker::SATELLITE, id, &message.text);
                sentences.extend(self.vessels(message, number));
                sentences
            }
        }
    }

    /// SMV for the casualty of `message`, and for each earlier relay that it calls off.
    fn vessels(&mut self, message: &Message, number: u32) -> Vec<Written> {
        let own = self.cases.iter().find(|case| case.id == message.id);
        let own = own
            .and_then(|case| case.casualty.clone())
            .or_else(|| casualty(message));
        let mut sentences = own.map(|own| smv(&own, number)).unwrap_or_default();
        for case in self
            .cases
            .iter_mut()
            .take_while(|case| case.id != message.id)
        {
            if case
                .casualty
                .as_ref()
                .is_some_and(|casualty| calls_off(message, casualty))
            {
                sentences.extend(case.call_off());
            }
        }
        sentences
    }

    /// The case of `message`, which is opened under `number` if there is none.
    fn case(&mut self, message: &Message, number: u32) -> &mut Case {
        let place = self.cases.iter().position(|case| case.id == message.id);
        let place = place.unwrap_or_else(|| {
            self.cases
                .drain(..self.cases.len().saturating_sub(MAX_CASES - 1));
            self.cases.push_back(Case {
                id: message.id.clone(),
                number,
                casualty: None,
                shown: false,
            });
            self.cases.len() - 1
        });
        let case = &mut self.cases[place];
        if !case
            .casualty
            .as_ref()
            .is_some_and(|casualty| casualty.cancelled)
        {
            case.casualty = casualty(message);
        }
        case
    }
}

impl Case {
    fn call_off(&mut self) -> Vec<Written> {
        let Some(casualty) = &mut self.casualty else {
            return Vec::new();
        };
        casualty.cancelled = true;
        smv(casualty, self.number)
    }
}

/// The vessel of a distress relay, or of its cancellation, which may come at any priority.
pub(super) fn casualty(message: &Message) -> Option<Distress> {
    let casualty = message.reading.distress.clone()?;
    let is_known =
        casualty.mmsi.is_some() || casualty.vessel.is_some() || casualty.position.is_some();
    (is_known && (message.priority == Priority::Distress || casualty.cancelled)).then_some(casualty)
}

/// Whether `message` is an undamaged cancellation of the distress of the vessel `active`.
pub(super) fn calls_off(message: &Message, active: &Distress) -> bool {
    let is_same = |over: &Distress| match (&over.mmsi, &active.mmsi) {
        (Some(one), Some(other)) => one == other,
        _ => over.vessel.is_some() && over.vessel == active.vessel,
    };
    let over = message
        .reading
        .distress
        .as_ref()
        .filter(|over| over.cancelled);
    !active.cancelled && message.error_rate == 0.0 && over.is_some_and(is_same)
}

/// `moment` in UTC, unless it comes from a clock that was never set.
pub(super) fn utc(moment: Timestamp) -> Option<DateTime> {
    Some(Offset::UTC.to_datetime(moment)).filter(|utc| utc.year() >= 2020)
}

fn nrx(message: &Message, header: &NavtexHeader) -> NrxHeader {
    let mut nrx = NrxHeader::default();
    nrx.code = Some(header.to_string());
    nrx.frequency_khz = header.frequency_khz.map(Frequency::khz);
    nrx.received = utc(message.received);
    nrx.well_formed = Some(message.complete);
    nrx
}

fn sm(message: &Message, header: &EgcHeader, number: u32) -> Sm {
    let service = header.service.as_deref().and_then(|code| code.parse().ok());
    // A display must not hold back an alarm by a shape that the gateway itself does not trust (E8).
    let unproven = header.packet_address.is_some()
        && message.priority >= Priority::Urgency
        && matches!(
            header.address,
            Address::Circle { .. } | Address::Rectangle { .. }
        );
    let known = address(&header.address).filter(|_| !unproven);
    let address = known.unwrap_or(empty_address(service));
    let services: &[u8] = match address {
        SmAddress::Area { .. } => &[0, 31],
        SmAddress::Coastal { .. } => &[13],
        SmAddress::Circle { .. } => &[14, 24, 44],
        SmAddress::Rectangle { .. } => &[4, 34],
    };
    Sm {
        complete: message.complete && message.error_rate == 0.0 && known.is_some(),
        number,
        sequence: header.sequence,
        les: header.les,
        ocean_region: header.ocean_region,
        priority: match message.priority {
            Priority::Routine => None,
            Priority::Safety => Some(1),
            Priority::Urgency => Some(2),
            Priority::Distress => Some(3),
        },
        service: service.filter(|service| services.contains(service)),
        presentation: Some(0),
        received: utc(message.received),
        address,
    }
}

fn address(address: &Address) -> Option<SmAddress> {
    Some(match *address {
        Address::AllShips => SmAddress::Area { area: Some(0) },
        Address::Area { area } => SmAddress::Area { area: Some(area) },
        Address::Coastal {
            area,
            station,
            subject,
        } => SmAddress::Coastal {
            area: Some(area),
            station: Some(station),
            subject: Some(subject),
        },
        Address::Circle {
            lat,
            lon,
            radius_nm,
        } => SmAddress::Circle {
            centre: Some(LatLon { lat, lon }),
            radius_nm: Some(radius_nm),
        },
        Address::Rectangle {
            lat,
            lon,
            north_deg,
            east_deg,
        } => SmAddress::Rectangle {
            south_west: Some(LatLon { lat, lon }),
            north_deg: north_deg.try_into().ok(),
            east_deg: Some(east_deg),
        },
        _ => return None,
    })
}

/// The sentence that belongs to `service`, with nothing in its address.
fn empty_address(service: Option<u8>) -> SmAddress {
    match service {
        Some(13) => SmAddress::Coastal {
            area: None,
            station: None,
            subject: None,
        },
        Some(14 | 24 | 44) => SmAddress::Circle {
            centre: None,
            radius_nm: None,
        },
        Some(4 | 34) => SmAddress::Rectangle {
            south_west: None,
            north_deg: None,
            east_deg: None,
        },
        _ => SmAddress::Area { area: None },
    }
}

fn smv(casualty: &Distress, number: u32) -> Vec<Written> {
    let time = casualty.position_time.and_then(utc);
    let smv = Smv {
        part: Part::ONLY,
        id: Some(0),
        number,
        mmsi: casualty.mmsi.as_deref().and_then(|mmsi| mmsi.parse().ok()),
        name: casualty.vessel.clone(),
        position: casualty.position.map(|[lon, lat]| LatLon { lat, lon }),
        date: time.map(DateTime::date),
        time: time.map(DateTime::time),
        cancelled: casualty.cancelled,
    };
    smv.write(Talker::SATELLITE)
}
