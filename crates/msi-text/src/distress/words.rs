//! The vocabulary of distress traffic.

use std::collections::HashSet;
use std::sync::LazyLock;

use crate::date;
use crate::token::{Cursor, Token};

/// A list of words with spaces between them.
pub(crate) struct Words(LazyLock<HashSet<&'static str>>);

macro_rules! words {
    ($list:expr) => {
        $crate::distress::words::Words::new(|| $list.split_ascii_whitespace().collect())
    };
}
pub(crate) use words;

impl Words {
    pub(crate) const fn new(list: fn() -> HashSet<&'static str>) -> Self {
        Self(LazyLock::new(list))
    }

    pub(crate) fn has(&self, token: &Token<'_>) -> bool {
        self.0.contains(token.text)
    }
}

/// Words that any relay or its cancellation may hold, and that say nothing of one incident.
static STOCK: Words = words!(
    "MAYDAY RELAY PAN PANPAN SECURITE SEELONCE SILENCE FEENEE FINI DISTRESS URGENCY URGENT VITAL ALERT ALERTS ALARM \
     SAR SEARCH RESCUE OPERATION OPERATIONS OPS CASE INCIDENT EVENT PHASE SITUATION TRAFFIC MESSAGE MSG BROADCAST \
     SIGNAL CALL SIGN CALLSIGN WARNING INFO INFORMATION NAVAREA NAVTEX ZCZC NNNN NUMBER REF REFERENCE REGARDING \
     CONCERNING SUBJECT CANCEL CANCELLED CANCELED CANCELLATION ENDED END OVER TERMINATED CLOSED COMPLETED CONCLUDED \
     FINISHED HEREBY NOW PREVIOUS ALL ANY SHIPS SHIP VESSELS VESSEL STATIONS MARINERS FISHING SAILING MOTOR CARGO \
     BOAT CRAFT YACHT UNKNOWN NAME NAMED MMSI IMO FLAG TYPE CREW PERSON PERSONS PEOPLE MAN POB BOARD ONBOARD ABOARD \
     POSITION POS POSN PSN LAT LONG VICINITY AREA SEA WATER NORTH SOUTH EAST WEST TIME DTG DATE THE AND FOR FROM \
     WITH THIS THAT OUR YOUR ARE HAS HAVE HAD BEEN WAS WERE OUT OFF NEAR NOT FURTHER LONGER KEEP SHARP LOOKOUT \
     LOOK REPORT REPORTED RECEIVED FOLLOWING SIGHTING SIGHTINGS SIGHTED RED CONTACT REQUESTED REQUIRED REQUIRES NEEDED \
     ASSIST ASSISTANCE RENDER IMMEDIATE POSSIBLE PROCEED ACTION COORDINATING VHF CHANNEL TEL PHONE THANK THANKS YOU \
     WHO ASSISTED RESPONDED PARTICIPATED INVOLVED COOPERATION HELP MAY RESUME RESUMED NORMAL WORKING RELEASED STAND \
     STOOD DOWN WELL SANK SUNK VOYAGE PASSAGE"
);

/// What a coast station or a rescue centre calls itself.
static STATIONS: Words =
    words!("RADIO COASTGUARD GUARD CG CGOC RCC MRCC JRCC IMRCC UKMRCC MRSC CROSS");

/// What stands beside a station's name in its signature.
static SIGNATURE: Words = words!(
    "FROM FM DE THIS IS VIA RELAYED REPEATED ISSUED SENT BROADCAST BY COAST COASTAL COORDINATING TEL PHONE VHF CH ON"
);

/// What a station puts above any text.
static HEADING: Words = words!("SECURITE ZCZC NAVTEX VITAL IMPORTANT ROUTINE DTG");

/// Words after which a line break ends no sentence.
static LEADS_ON: Words =
    words!("FOR OF TO BY FROM WITH ON IN AT AND THE A ANY IS ARE HAS HAVE NOT NO FOLLOWING");

/// The natures of distress, each by the beginning of its word.
const TROUBLES: [&str; 22] = [
    "SINKING",
    "FIRE",
    "EXPLO",
    "FLOOD",
    "TAKING",
    "COLLI",
    "AGROUND",
    "LISTING",
    "CAPSIZ",
    "ADRIFT",
    "DRIFTING",
    "DISABLED",
    "DISMAST",
    "ABANDON",
    "OVERBOARD",
    "MISSING",
    "OVERDUE",
    "FLARE",
    "EPIRB",
    "ATTACK",
    "INJUR",
    "DITCH",
];

/// What else shows that a line added to a relay tells of a further casualty, each without its spaces.
const FURTHER_CASUALTY: [&str; 20] = [
    "ALSO",
    "ANOTHER",
    "MORE",
    "INDISTRESS",
    "INDANGER",
    "INTHEWATER",
    "INWATER",
    "HELP",
    "DIFFICULT",
    "TROUBLE",
    "SWEPT",
    "AIRCRAFTDOWN",
    "DIVER",
    "SWIMMER",
    "KAYAK",
    "SURFER",
    "CHILD",
    "TRAPPED",
    "CRASH",
    "SECOND",
];

/// How a rescue is run. A line of these words tells of no casualty.
static COORDINATION: Words = words!(
    "REPEAT REPEATED REPETITION RELAYED REBROADCAST UPDATE WATCH LISTEN LISTENING MONITOR MAINTAIN HELICOPTER LIFEBOAT \
     AIRCRAFT SCENE ETA ITS WAY ROUTE TASKED LAUNCHED PROCEEDING COORDINATION COORDINATOR TELEPHONE EMAIL FAX KHZ DSC \
     PART NORTHERN SOUTHERN EASTERN WESTERN WIND VISIBILITY WEATHER KNOTS POOR GOOD ROUGH PLEASE ABLE SHOULD TRANSITING"
);

/// Words before the name of a place or a rescuer.
static BEFORE_PLACE: Words = words!("OFF NEAR OF AT TO FROM BY");

/// The trouble or the further casualty that the words at `at` tell of.
pub(crate) fn trouble_at(at: Cursor<'_>) -> Option<&'static str> {
    let starts = |trouble: &&str| {
        let mut letters = at.following(3).iter().flat_map(|token| token.text.bytes());
        at.token().is_word() && trouble.bytes().all(|letter| letters.next() == Some(letter))
    };
    TROUBLES.into_iter().chain(FURTHER_CASUALTY).find(starts)
}

/// Whether the word at `at` is neither stock wording nor the name of a place or a station.
pub(crate) fn is_unknown(at: Cursor<'_>) -> bool {
    let is_place = at
        .preceding(2)
        .iter()
        .any(|word| BEFORE_PLACE.has(word) || STATIONS.has(word))
        || at.ahead(1).is("SEA")
        || STATIONS.has(at.ahead(1));
    let is_call_sign = at.ahead(1).glued() && at.ahead(1).is_number();
    is_particular(at.token()) && !is_place && !is_call_sign
}

pub(crate) fn is_coordination(token: &Token<'_>) -> bool {
    COORDINATION.has(token)
}

pub(crate) fn is_trouble(token: &Token<'_>) -> bool {
    TROUBLES
        .iter()
        .any(|trouble| token.text.starts_with(trouble))
}

/// Whether it is a word that tells something of one incident, as a name or a circumstance does.
pub(crate) fn is_particular(token: &Token<'_>) -> bool {
    token.is_word()
        && token.text.len() > 2
        && !STOCK.has(token)
        && !STATIONS.has(token)
        && !is_trouble(token)
        && date::month(token).or(date::zone(token)).is_none()
}

/// Whether `line` only names a station, as `RELAYED BY NITON RADIO` does.
pub(crate) fn is_signature(line: &[Token<'_>]) -> bool {
    const LONGEST_NAME: usize = 2;
    let is_station = |token: &Token<'_>| {
        STATIONS.has(token)
            || token.text.ends_with("RADIO")
            || ["RADIO", "COASTGUARD"]
                .iter()
                .any(|word| token.may_be(word))
    };
    let mut name = (line
        .iter()
        .filter(|token| token.is_word() || token.in_doubt()))
    .filter(|token| !is_station(token) && !SIGNATURE.has(token) && !is_of_a_date(token));
    // A participle, as in `POSTPONED`, is no part of a name.
    let says_something = |token: &Token<'_>| {
        is_trouble(token) || token.text.starts_with("CANCEL") || token.text.ends_with("ED")
    };
    line.iter().any(is_station) && name.clone().count() <= LONGEST_NAME && !name.any(says_something)
}

/// Whether `line` is only a time of issue, a call or a signature, which differ between the stations that send one text.
pub(crate) fn is_framing(line: &[Token<'_>]) -> bool {
    let is_timed = line
        .iter()
        .any(|token| is_of_a_date(token) || token.digits(6, 6).is_some());
    let is_remnant = |token: &Token<'_>| {
        token.is_number() || token.in_doubt() && token.text.len() <= 10 || token.resembles("UTC")
    };
    let fits = |token: &Token<'_>| {
        token.is_mark()
            || HEADING.has(token)
            || is_of_a_date(token)
            || is_timed && is_remnant(token)
    };
    line.iter().all(fits) || is_signature(line)
}

fn is_of_a_date(token: &Token<'_>) -> bool {
    date::month(token).or(date::zone(token)).is_some()
}

/// Whether a sentence, or a line that stands for one, begins at `at`.
pub(crate) fn starts_sentence(at: Cursor<'_>) -> bool {
    let (token, before) = (at.token(), at.behind(1));
    let is_decimal = token.is_number() && token.glued();
    before.is_any(&[".", ";", "=", "!"]) && !is_decimal
        || token.starts_line() && !LEADS_ON.has(before)
}

/// The words at `at` report a distress, as opposed to naming a distress frequency or service.
pub(crate) fn tells_of_distress(at: Cursor<'_>) -> bool {
    let next = at.ahead(1);
    match at.token().text {
        "MAYDAY" | "SEELONCE" => true,
        "DISTRESS" => {
            let reported = next.is_any(&[
                "SIGNAL", "SIGNALS", "ALERT", "RELAY", "MESSAGE", "CALL", "POSITION", "BEACON",
            ]);
            let of_a_vessel = at.behind(1).is("IN") || at.behind(2).is("NATURE");
            let service = at.preceding(4).iter().any(|token| {
                token.is_any(&["FOR", "IF", "WHEN", "ANY", "UNLESS", "SEND", "TRANSMIT"])
            });
            (reported || of_a_vessel) && !service
        }
        "EPIRB" | "PLB" | "BEACON" => {
            next.is_any(&["ALERT", "ACTIVATED", "ACTIVATION"]) && !at.behind(1).is("RADAR")
        }
        _ => false,
    }
}
