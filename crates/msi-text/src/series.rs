//! Names a series of warnings in one spelling, however it was typed.

use crate::date;
use crate::token::{Cursor, Token};

const NAVAREAS: [&str; 21] = [
    "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII", "XIII", "XIV", "XV",
    "XVI", "XVII", "XVIII", "XIX", "XX", "XXI",
];

/// The issuers that go by several names, the one that we use first. Others keep the name they give.
const ISSUERS: &[&[&str]] = &[
    &["ARKHANGELSK", "ARCHANGELSK", "ARCHANGEL"],
    &["ASTRAKHAN"],
    &["AUSCOAST"],
    &["BALTIC", "BAL"],
    &["DANISH", "DAN", "DENMARK"],
    &["ESTONIAN", "EST"],
    &["FAROESE", "FAROE", "TORSHAVN"],
    &["FINNISH", "FIN"],
    &["GERMAN", "GER", "HAMBURG"],
    &["HAIFA"],
    &["KALININGRAD", "KALINGRAD", "KAL"],
    &["LATVIAN", "LAT"],
    &["LITHUANIAN", "LIT"],
    &["MADDALENA"],
    &["MONDOLFO"],
    &["MURMANSK"],
    &["NETHERLANDS"],
    &["NORWEGIAN"],
    &["NOVOROSSIYSK"],
    &["OOSTENDE", "OOSTENDERADIO", "OST"],
    &["PETERSBURG", "PET"],
    &["POLISH", "POL"],
    &["ROMANIAN", "ROMANIA"],
    &["SELLIA"],
    &["SPLIT", "SPLITRADIO"],
    &["SWEDISH", "SWE", "SWEDEN"],
    &["UKRAINE", "UKRAINIAN"],
];

/// The commands that issue an AVURNAV.
const FRENCH_PORTS: [&str; 3] = ["BREST", "CHERBOURG", "TOULON"];

/// The parts of Brazil's coast and rivers.
const DISTRICTS: &[&str] = &["N", "E", "S", "I", "HG", "HT"];

/// Brazil numbers its local warnings from here, and the others from 1.
const FIRST_LOCAL_NUMBER: u32 = 7001;

/// Bytes in one word of an issuer's name, at most, since each reference in a list repeats the name.
const LONGEST_WORD: usize = 64;

/// Words of a heading that tell no two series apart.
const FILLER: &[&str] = &[
    "NR",
    "NO",
    "N",
    "NUMBER",
    "NUM",
    "NRO",
    "RADIO",
    "TURK",
    "NAVTEX",
    "THE",
    "SEA",
    "ST",
    "MSG",
    "MESSAGE",
    "MESSAGES",
    "COASTGUARD",
    "NCC",
    "MRCC",
    "JRCC",
    "RCC",
    "OF",
    "AND",
    "ALL",
    "STILL",
    "FOLLOWING",
    "ARE",
    "SUPERSEDES",
    "NEAR",
    "SEVERE",
    "MY",
    "OUR",
    "SUBJ",
    "SUBJECT",
    "GX",
    "AS",
    "COAST",
    "GUARD",
    "REPLACES",
    "ADVISORY",
    "NAUT",
];

/// Words that put `NR 12` in a series.
pub(crate) const NUMBER_SIGNS: &[&str] = &["NR", "NO", "NUMBER", "№"];

/// What a series warns of. One issuer numbers each subject by itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Subject {
    /// Just `WARNING`.
    Unstated,
    Navigation,
    Weather,
    Forecast,
    Ice,
    Rescue,
    Urgent,
    Notice,
}

/// A series as far as some words name it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Series {
    /// A name that is whole by itself, such as `NAVAREA I` or `WZ`.
    proper: Option<&'static str>,
    /// The area, port or country that issues it.
    issuer: Option<String>,
    subject: Option<Subject>,
    /// `ADDITIONAL`: the warnings of NAVTEX subject L, which a station numbers apart.
    additional: bool,
}

fn subject(token: &Token<'_>) -> Option<Subject> {
    Some(match token.text {
        "WARNING" | "WARNINGS" | "WARN" | "WARNS" | "WNG" | "WNGS" | "WRNG" | "WRN" | "WRG"
        | "WMG" => Subject::Unstated,
        "NAV" | "NAVI" | "NAVWARN" | "NAVWARNS" | "NAVWNG" | "NAVWARNING" | "NW" | "NX" | "MSI"
        | "COASTAL" | "NAVIGATION" | "RADIONAVIGATIONAL" | "PRIP" => Subject::Navigation,
        "GALE" | "GALEWARN" | "GALEWARNING" | "STORM" | "STORMWARN" | "WX" | "WEATHER" | "WIND" => {
            Subject::Weather
        }
        "FORECAST" => Subject::Forecast,
        "COSTAVURNAV" | "NAVIGATIONALWARNING" => Subject::Navigation,
        "ICE" | "ICING" => Subject::Ice,
        "SAR" | "DISTRESS" | "MAYDAY" => Subject::Rescue,
        "URGENT" => Subject::Urgent,
        "NTM" => Subject::Notice,
        _ if ["NAVIGATIONAL", "RADIONAVIGATIONAL", "COASTAL", "NAVWARN"]
            .iter()
            .any(|word| token.resembles(word)) =>
        {
            Subject::Navigation
        }
        _ if token.resembles("WARNING") && !token.is_any(&["WARMING", "EARNING"]) => {
            Subject::Unstated
        }
        _ => return None,
    })
}

fn proper_name(token: &Token<'_>) -> Option<&'static str> {
    const EXACT: [&str; 6] = ["WZ", "RNW", "METAREA", "HYDROPAC", "HYDROARC", "AVINAV"];
    const MISSPELT: [&str; 3] = ["NAVAREA", "HYDROLANT", "AVURNAV"];
    (EXACT.into_iter().find(|name| token.is(name)))
        .or_else(|| MISSPELT.into_iter().find(|name| token.resembles(name)))
        .or_else(|| {
            // These two differ by two letters, so a slip may lie halfway between them.
            let (pacific, arctic) = (token.resembles(EXACT[3]), token.resembles(EXACT[4]));
            (pacific != arctic).then_some(EXACT[if pacific { 3 } else { 4 }])
        })
}

fn known_issuer(token: &Token<'_>) -> Option<&'static str> {
    // A slip in a short name makes another word.
    let fits = |name: &&str| token.is(name) || name.len() >= 6 && token.resembles(name);
    (ISSUERS.iter().find(|names| names.iter().any(fits))).map(|names| names[0])
}

/// The area that a token after `NAVAREA` names.
pub(crate) fn navarea(token: &Token<'_>) -> Option<&'static str> {
    match token.digits(1, 2) {
        Some(number) => NAVAREAS.get((number as usize).checked_sub(1)?).copied(),
        None => NAVAREAS.into_iter().find(|name| token.is(name)),
    }
}

impl Series {
    /// What `tokens`, the words before a number, say of its series. None if one is in doubt.
    pub(crate) fn read(tokens: &[Token<'_>]) -> Option<Self> {
        if let Some(series) = Self::of_district(tokens) {
            return Some(series);
        }
        let mut series = Self::default();
        let mut known = None;
        let mut others = Vec::new();
        let mut words = tokens.iter().filter(|token| !token.is_mark()).peekable();
        while let Some(word) = words.next() {
            if word.in_doubt() || word.text.len() > LONGEST_WORD {
                return None;
            } else if let Some(name) = proper_name(word) {
                series.proper = Some(name);
                others.clear();
                known = words
                    .next_if(|next| name.ends_with("AREA") && navarea(next).is_some())
                    .and_then(navarea);
            } else if word.is("N") && words.next_if(|next| next.is("W")).is_some() {
                series.subject = series.subject.max(Some(Subject::Navigation));
            } else if word.is("N") && words.next_if(|next| next.is("T")).is_some() {
                series.subject = Some(Subject::Notice);
                words.next_if(|next| next.is("M"));
            } else if word.resembles("ADDITIONAL") {
                series.additional = true;
            } else if let Some(subject) = subject(word) {
                series.subject = series.subject.max(Some(subject));
            } else if let Some(issuer) = known_issuer(word).filter(|_| series.proper.is_none()) {
                known = Some(issuer);
            } else if word.is_word()
                && !word.is_any(FILLER)
                && date::month(word).is_none()
                && date::zone(word).is_none()
            {
                let port = FRENCH_PORTS.into_iter().find(|port| word.resembles(port));
                let station = word.text.strip_suffix("RADIO").unwrap_or(word.text);
                others.push(port.unwrap_or(station));
            }
        }
        series.issuer = match (series.proper, known, &others[..]) {
            (None, Some(known), _) | (_, Some(known), []) => Some(known.to_owned()),
            (_, None, []) => None,
            (None | Some("AVURNAV" | "AVINAV"), None, [_] | [_, _] | [_, _, _]) => {
                Some(others.join(" "))
            }
            _ => return None,
        };
        Some(series)
    }

    /// Brazil's `LOCAL S` or `COASTAL WARNING N`.
    fn of_district(tokens: &[Token<'_>]) -> Option<Self> {
        let (district, kind) = tokens
            .split_last()
            .filter(|(last, _)| last.is_any(DISTRICTS))?;
        let proper = match kind {
            [.., word] | [.., word, _] if word.is("LOCAL") => "LOCAL",
            [.., word] if word.is("COASTAL") => "COASTAL",
            [.., word, warning] if word.is("COASTAL") && warning.is("WARNING") => "COASTAL",
            _ => return None,
        };
        Some(Self {
            proper: Some(proper),
            issuer: Some(district.text.to_owned()),
            ..Self::default()
        })
    }

    /// Brazil may give only the district before the number at `at`, as in `S 8881/24`. The number shows the series.
    pub(crate) fn with_district(self, at: Cursor<'_>) -> Self {
        let district = at.behind(1);
        let is_bare = district.is_any(DISTRICTS)
            && !at.token().glued()
            && (district.starts_line() || at.behind(2).is_any(&["AND", ",", "CANCEL"]));
        match at
            .token()
            .digits(4, 4)
            .filter(|_| is_bare && at.ahead(1).is("/"))
        {
            Some(number) => Self {
                proper: Some(if number >= FIRST_LOCAL_NUMBER {
                    "LOCAL"
                } else {
                    "COASTAL"
                }),
                issuer: Some(district.text.to_owned()),
                ..Self::default()
            },
            None => self,
        }
    }

    /// The issuer that a banner above the message's number names.
    pub(crate) fn of_banner(tokens: &[Token<'_>]) -> Self {
        let known = (tokens.iter().rev())
            .filter(|token| token.text.len() > 3)
            .find_map(known_issuer);
        let station = || {
            let radio = tokens.iter().position(|token| token.is("RADIO"))?;
            let name = tokens[..radio]
                .iter()
                .rfind(|token| !token.is_any(FILLER))
                .filter(|name| name.text.len() <= LONGEST_WORD)?;
            // `VARNA RADIO ON BEHALF OF R*MANIA` is not Varna's series.
            (name.is_word() && !tokens[radio].starts_line() && !tokens.iter().any(Token::in_doubt))
                .then_some(name.text)
        };
        Self {
            issuer: known.or_else(station).map(str::to_owned),
            ..Self::default()
        }
    }

    /// The words are those of a series, and not just any words before a number.
    pub(crate) fn is_named(&self) -> bool {
        self.proper.is_some() || self.subject.is_some()
    }

    /// Nothing but a number's sign or filler was said.
    pub(crate) fn is_blank(&self) -> bool {
        *self == Self::default()
    }

    /// The name is whole, and one that no prose holds.
    pub(crate) fn is_proper(&self) -> bool {
        self.proper.is_some() && self.name().is_some()
    }

    /// The words say whose series it is, so that nothing need be taken from the carrier's.
    pub(crate) fn stands_alone(&self) -> bool {
        self.is_proper() || self.issuer.is_some()
    }

    pub(crate) fn has_known_issuer(&self) -> bool {
        (ISSUERS.iter()).any(|names| self.issuer.as_deref() == Some(names[0]))
    }

    /// Settles what an issuer's plain `WARNING 12` warns of.
    pub(crate) fn or_subject(mut self, likely: impl FnOnce() -> Subject) -> Self {
        if self.proper.is_none() && self.subject == Some(Subject::Unstated) {
            let is_coastal = self.issuer.as_deref() == Some("AUSCOAST");
            self.subject = Some(if is_coastal {
                Subject::Navigation
            } else {
                likely()
            });
        }
        self
    }

    /// Takes the issuer from the banner, unless these words name a known one: any other word is
    /// more likely to be damage.
    pub(crate) fn under(mut self, banner: &Self) -> Self {
        if self.proper.is_none()
            && (self.issuer.is_none() || banner.has_known_issuer() && !self.has_known_issuer())
        {
            self.issuer.clone_from(&banner.issuer);
        }
        self
    }

    pub(crate) fn subject(&self) -> Option<Subject> {
        match self.proper {
            Some("METAREA") => Some(Subject::Weather),
            Some(_) => Some(Subject::Navigation),
            None => self.subject,
        }
    }

    /// Fills in what these words left out from the series of the message that holds them.
    pub(crate) fn within(mut self, carrier: &Self) -> Self {
        let stated = self.subject.filter(|subject| *subject != Subject::Unstated);
        let same_subject = stated.is_none() || stated == carrier.subject();
        let inherited = Self {
            additional: self.additional || carrier.additional && stated.is_none(),
            ..carrier.clone()
        };
        match (self.proper, &self.issuer) {
            // `AVURNAV 12/26`, cited by an AVINAV, is that of the same port.
            (Some("AVURNAV" | "AVINAV"), None)
                if self.proper != carrier.proper
                    && carrier.proper.is_some_and(|name| name.starts_with("AV")) =>
            {
                self.issuer = (carrier.issuer.as_deref())
                    .map(|port| port.trim_start_matches("LOCAL ").to_owned());
            }
            (Some("AVURNAV"), Some(local)) if local == "LOCAL" => {
                self.issuer = (carrier.issuer.as_deref())
                    .map(|port| format!("LOCAL {}", port.trim_start_matches("LOCAL ")));
            }
            (Some(_), None) if self.proper == carrier.proper => {
                self.issuer.clone_from(&carrier.issuer)
            }
            (None, None) if same_subject && carrier.is_named() => return inherited,
            (None, None) if carrier.proper.is_none() => self.issuer.clone_from(&carrier.issuer),
            (None, Some(_))
                if same_subject && self.issuer == carrier.issuer && carrier.is_named() =>
            {
                return inherited;
            }
            _ => {}
        }
        self
    }

    /// The one spelling. None where the words would fit any station's warnings.
    pub(crate) fn name(&self) -> Option<String> {
        let subject = match self.subject.unwrap_or(Subject::Unstated) {
            Subject::Unstated | Subject::Navigation if self.additional => "ADDITIONAL NAV WARN",
            Subject::Unstated | Subject::Navigation => "NAV WARN",
            Subject::Weather => "WEATHER WARN",
            Subject::Forecast => "FORECAST",
            Subject::Ice => "ICE WARN",
            Subject::Rescue => "SAR",
            Subject::Urgent => "URGENT",
            Subject::Notice => "NTM",
        };
        match (self.proper, &self.issuer) {
            (Some(proper), Some(issuer)) => Some(format!("{proper} {issuer}")),
            (Some("NAVAREA" | "METAREA" | "AVURNAV" | "AVINAV"), None) => None,
            (Some(proper), None) => Some(proper.to_owned()),
            (None, Some(issuer)) => Some(format!("{issuer} {subject}")),
            (None, None) => (!subject.ends_with("NAV WARN")).then(|| subject.to_owned()),
        }
    }
}
