//! Whether a message is passed on, and why.

use serde::{Deserialize, Serialize};

use crate::{
    Address, Areas, EgcHeader, Fix, Header, Letters, NavtexHeader, Now, Position, Priority, Route,
    Selection,
};

/// The ship's areas are worked out again after this many miles: well within the mile to which a circle is given.
const MOVED_NM: f64 = 0.1;

/// Where the ship is and where it is going.
#[derive(Debug, Clone, Default)]
pub(crate) struct Ship {
    pub(crate) fix: Option<Fix>,
    pub(crate) route: Option<Route>,
    /// The areas within 300 NM, and the position at which they were worked out.
    near: Option<(Areas, Position)>,
}

impl Ship {
    /// Takes a fix, and tells whether it may change what passes.
    pub(crate) fn moves_to(&mut self, fix: Fix, now: Now) -> bool {
        let was_lost = self.position(now).is_none();
        self.fix = Some(fix);
        let moved = (self.near).is_none_or(|(_, last)| last.distance_nm(fix.position) > MOVED_NM);
        if moved {
            self.near = Some((Areas::near(fix.position), fix.position));
        }
        moved || (was_lost && !fix.is_stale(now))
    }

    /// The areas of the last position and of the route.
    pub(crate) fn areas(&self) -> Areas {
        self.near_areas() | self.route_areas()
    }

    pub(crate) fn last_position(&self) -> Option<Position> {
        self.fix.map(|fix| fix.position)
    }

    fn position(&self, now: Now) -> Option<Position> {
        self.fix
            .filter(|fix| !fix.is_stale(now))
            .map(|fix| fix.position)
    }

    fn near_areas(&self) -> Areas {
        self.near.map(|(areas, _)| areas).unwrap_or_default()
    }

    fn route_areas(&self) -> Areas {
        self.route.as_ref().map(Route::areas).unwrap_or_default()
    }
}

/// Why a message was passed on or held back. The names are stored.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    Selected(char, char),
    SerialZero,
    Pressing,
    DamagedHeader,
    AllShips,
    NearArea(u8),
    RouteArea(u8),
    AddedArea(u8),
    ShipInside,
    RouteInside,
    NoPosition,
    UnknownAddress,
    UnprovenAddress,
    StationOff(char),
    SubjectOff(char),
    ServiceOff(String),
    OtherArea(u8),
    ShipOutside,
    RoutineWithoutPosition,
    Illegible,
    Repeat,
}

impl Verdict {
    pub(crate) fn passes(&self) -> bool {
        !matches!(
            self,
            Self::StationOff(_)
                | Self::SubjectOff(_)
                | Self::ServiceOff(_)
                | Self::OtherArea(_)
                | Self::ShipOutside
                | Self::RoutineWithoutPosition
                | Self::Illegible
                | Self::Repeat
        )
    }

    pub(crate) fn sentence(&self) -> String {
        let because = match self {
            Self::Selected(station, subject) => {
                &format!("station {station} and subject {subject} are selected")
            }
            Self::SerialZero => "serial 00 passes whatever is selected",
            Self::Pressing => "distress and urgency messages cannot be deselected",
            Self::DamagedHeader => "its header is damaged, so it may be for this ship",
            Self::AllShips => "it is addressed to all ships",
            Self::NearArea(area) => &format!(
                "it is for area {area}, and the ship is in that area or within 300 NM of it"
            ),
            Self::RouteArea(area) => {
                &format!("it is for area {area}, which lies on the planned route")
            }
            Self::AddedArea(area) => &format!("it is for area {area}, which is selected"),
            Self::ShipInside => "the ship is inside the area that it is addressed to",
            Self::RouteInside => "the planned route enters the area that it is addressed to",
            Self::NoPosition => "the ship's position was unknown or over 12 hours old",
            Self::UnknownAddress => "its address could not be read, so it may be for this ship",
            Self::UnprovenAddress => {
                "it is a distress or urgency message, and an area taken from raw packets is not trusted to exclude the ship"
            }
            Self::StationOff(station) => &format!("station {station} is not selected"),
            Self::SubjectOff(subject) => &format!("subject {subject} is not selected"),
            Self::ServiceOff(service) => &format!("EGC service {service} is ignored"),
            Self::OtherArea(area) => {
                &format!("it is for area {area}, which is not one of the ship's areas")
            }
            Self::ShipOutside => {
                "neither the ship nor a planned route is inside the area that it is addressed to"
            }
            Self::RoutineWithoutPosition => {
                "it is a routine message for an area, and the ship's position is unknown or over 12 hours old"
            }
            Self::Repeat => {
                "its header raised the alarm, but its text proved to be that of an earlier message"
            }
            Self::Illegible => {
                "over 33 % of its characters are in doubt; it is kept to repair a later copy"
            }
        };
        let done = if self.passes() {
            "Passed on"
        } else {
            "Held back"
        };
        format!("{done} because {because}.")
    }
}

/// One selection, applied from where the ship now is.
pub(crate) struct Filter<'a> {
    pub(crate) selection: &'a Selection,
    pub(crate) ship: &'a Ship,
    /// The route to try circles and rectangles against.
    pub(crate) route: Option<&'a Route>,
    pub(crate) now: Now,
}

impl Filter<'_> {
    pub(crate) fn judge(&self, header: &Header, priority: Priority) -> Verdict {
        match header {
            Header::Navtex(header) => self.navtex(header, priority),
            Header::Egc(header) => self.egc(header, priority),
        }
    }

    fn navtex(&self, header: &NavtexHeader, priority: Priority) -> Verdict {
        let (Some(station), Some(subject), Some(serial)) =
            (header.station, header.subject, header.serial)
        else {
            return Verdict::DamagedHeader;
        };
        if serial == 0 {
            return Verdict::SerialZero;
        }
        let chosen = self.selection.navtex_on(header.frequency_khz);
        by_letters(chosen, station, subject, priority)
    }

    fn egc(&self, header: &EgcHeader, priority: Priority) -> Verdict {
        let pressing = priority >= Priority::Urgency;
        if let Some(service) = &header.service
            && self.selection.ignores(service)
            && !pressing
        {
            return Verdict::ServiceOff(service.clone());
        }
        match header.address {
            Address::AllShips => Verdict::AllShips,
            Address::Area {
                area: area @ 1..=21,
            } => self.area(area, priority),
            Address::Coastal {
                area: area @ 1..=21,
                station,
                subject,
            } => match self.selection.coastal(area) {
                Some(chosen) => by_letters(chosen, station, subject, priority),
                None => self.area(area, priority),
            },
            Address::Circle { .. } | Address::Rectangle { .. } => {
                match self.shape(&header.address, priority) {
                    Verdict::ShipOutside if pressing && header.packet_address.is_some() => {
                        Verdict::UnprovenAddress
                    }
                    verdict => verdict,
                }
            }
            _ => Verdict::UnknownAddress,
        }
    }

    fn area(&self, area: u8, priority: Priority) -> Verdict {
        let located = self.ship.position(self.now).is_some();
        if located && self.ship.near_areas().contains(area) {
            Verdict::NearArea(area)
        } else if self.ship.route_areas().contains(area) {
            Verdict::RouteArea(area)
        } else if self.selection.areas.contains(area) {
            Verdict::AddedArea(area)
        } else if located {
            Verdict::OtherArea(area)
        } else {
            without_position(priority)
        }
    }

    fn shape(&self, address: &Address, priority: Priority) -> Verdict {
        let on_route = || self.route.is_some_and(|route| route.touches(address));
        match self
            .ship
            .position(self.now)
            .map(|position| address.contains(position))
        {
            Some(Some(true)) => Verdict::ShipInside,
            Some(None) => Verdict::UnknownAddress,
            _ if on_route() => Verdict::RouteInside,
            Some(Some(false)) => Verdict::ShipOutside,
            None => without_position(priority),
        }
    }
}

fn by_letters(
    (stations, subjects): (Letters, Letters),
    station: char,
    subject: char,
    priority: Priority,
) -> Verdict {
    if !(station.is_ascii_alphabetic() && subject.is_ascii_alphabetic()) {
        Verdict::DamagedHeader
    } else if stations.contains(station) && subjects.contains(subject) {
        Verdict::Selected(station, subject)
    } else if priority >= Priority::Urgency {
        // No configuration may turn the alarm off (A1).
        Verdict::Pressing
    } else if stations.contains(station) {
        Verdict::SubjectOff(subject)
    } else {
        Verdict::StationOff(station)
    }
}

fn without_position(priority: Priority) -> Verdict {
    match priority {
        Priority::Routine => Verdict::RoutineWithoutPosition,
        _ => Verdict::NoPosition,
    }
}
