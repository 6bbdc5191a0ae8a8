//! Messages as NRX, or as SM1 to SM4 with SMB and SMV.

use std::collections::VecDeque;

use iec61162::{LatLon, NrxHeader, Sm, SmAddress, Talker, Written};
use msi::{
    Address, EgcHeader, EventKind, Frequency, Message, MessageId, NavtexHeader, Path, Priority,
};
use msi_text::Distress;

use super::time::utc;
use super::vessels::{self, casualties};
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
    /// The vessels that a display still shows as in distress after it has left force without a cancellation, by their SMV id.
    left_active: Vec<(u8, Distress)>,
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
                let number = self.case(message, number).number;
                self.vessels(message, number)
            }
            (EventKind::Expired, Some(Form::SafetyNet(_))) => {
                if let Some(case) = self.cases.iter_mut().find(|case| case.id == message.id) {
                    case.left_active = (0..)
                        .zip(casualties(message))
                        .filter(|(_, vessel)| !vessel.cancelled)
                        .collect();
                }
                Vec::new()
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

    /// SMV for the vessels of `message`, and for those of them that are called off in the relays that it took the place of.
    fn vessels(&mut self, message: &Message, number: u32) -> Vec<Written> {
        let mut sentences = vessels::sentences(message, number);
        let over: Vec<Distress> = casualties(message)
            .filter(|casualty| casualty.cancelled && casualty.mmsi.is_some())
            .collect();
        for case in &mut self.cases {
            let is_over =
                |(_, vessel): &mut (u8, Distress)| over.iter().any(|over| over.mmsi == vessel.mmsi);
            for (id, vessel) in case.left_active.extract_if(.., is_over) {
                sentences.extend(vessels::smv(&vessel, true, id, case.number));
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
                left_active: Vec::new(),
                shown: false,
            });
            self.cases.len() - 1
        });
        &mut self.cases[place]
    }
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
