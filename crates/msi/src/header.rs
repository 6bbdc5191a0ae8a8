//! What comes with a text: the NAVTEX header, or the EGC codes.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Address;

/// How pressing a message is, least first.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "kebab-case")]
pub enum Priority {
    /// No bearing on safety.
    Routine,
    /// A warning or a forecast.
    Safety,
    /// PAN PAN.
    Urgency,
    /// MAYDAY.
    Distress,
}

impl Priority {
    /// The name used in JSON and in topics.
    pub fn name(self) -> &'static str {
        match self {
            Self::Routine => "routine",
            Self::Safety => "safety",
            Self::Urgency => "urgency",
            Self::Distress => "distress",
        }
    }
}

/// The header of a reception, which also tells the path that it came by.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Header {
    /// Heard on NAVTEX.
    Navtex(NavtexHeader),
    /// Received by satellite.
    Egc(EgcHeader),
}

/// A NAVTEX frequency. In JSON and TOML it is the number of kHz.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Frequency {
    /// 490 kHz, for national languages.
    Khz490,
    /// 518 kHz, the international service.
    Khz518,
    /// 4209.5 kHz.
    Khz4209_5,
}

impl Frequency {
    /// The frequency in kHz.
    pub fn khz(self) -> f64 {
        match self {
            Self::Khz490 => 490.0,
            Self::Khz518 => 518.0,
            Self::Khz4209_5 => 4209.5,
        }
    }

    /// The NAVTEX frequency at `khz`, if there is one. 4209 counts as 4209.5.
    pub fn from_khz(khz: f64) -> Option<Self> {
        [Self::Khz490, Self::Khz518, Self::Khz4209_5]
            .into_iter()
            .find(|frequency| frequency.khz() == khz || frequency.khz().floor() == khz)
    }
}

impl std::fmt::Display for Frequency {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} kHz", self.khz())
    }
}

impl Serialize for Frequency {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.khz() {
            whole if whole.fract() == 0.0 => serializer.serialize_u16(whole as u16),
            khz => serializer.serialize_f64(khz),
        }
    }
}

impl<'de> Deserialize<'de> for Frequency {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_khz(f64::deserialize(deserializer)?)
            .ok_or_else(|| serde::de::Error::custom("expected 490, 518 or 4209.5"))
    }
}

impl JsonSchema for Frequency {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Frequency".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({ "description": "kHz", "type": "number", "enum": [490, 518, 4209.5] })
    }
}

/// B1B2B3B4. A part that arrived damaged is null.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct NavtexHeader {
    /// B1, the transmitter's letter.
    pub station: Option<char>,
    /// B2, the subject's letter.
    pub subject: Option<char>,
    /// B3B4, 0 to 99.
    pub serial: Option<u8>,
    /// Where it was heard, if known.
    pub frequency_khz: Option<Frequency>,
}

impl NavtexHeader {
    /// A whole header, on a frequency not yet known.
    pub fn new(station: char, subject: char, serial: u8) -> Self {
        Self {
            station: Some(station),
            subject: Some(subject),
            serial: Some(serial),
            frequency_khz: None,
        }
    }

    /// Whether all four characters were read.
    pub fn is_whole(&self) -> bool {
        self.station.is_some() && self.subject.is_some() && self.serial.is_some()
    }
}

/// `GA12`, with `*` for each character that was not read.
impl std::fmt::Display for NavtexHeader {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{}{}",
            self.station.unwrap_or('*'),
            self.subject.unwrap_or('*')
        )?;
        match self.serial {
            Some(serial) => write!(f, "{serial:02}"),
            None => f.write_str("**"),
        }
    }
}

/// The codes of an EGC message. What the terminal did not give is null.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct EgcHeader {
    /// The land earth station: its ocean region times 100, plus its number.
    pub les: Option<u16>,
    /// The land earth station's number for the message.
    pub sequence: Option<u32>,
    /// C0: 0 AOR-W, 1 AOR-E, 2 POR, 3 IOR, 9 all.
    pub ocean_region: Option<u8>,
    /// C1, as it was sent. The message's own priority may be higher.
    pub priority: Option<Priority>,
    /// C2, in two characters, such as `31`.
    pub service: Option<String>,
    /// C3.
    pub address: Address,
    /// The address in hex, if it was taken from raw packets, whose coding of shapes is unproven.
    pub packet_address: Option<String>,
    /// C4.
    pub schedule: Option<Schedule>,
}

/// When an EGC message is broadcast: its C4 code.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Schedule {
    /// The code, as it was sent.
    pub code: String,
    /// Hours between broadcasts. Null for a single broadcast, or an unknown code.
    pub interval_hours: Option<u16>,
    /// How many broadcasts, echoes apart. Null if it repeats until cancelled, or for an unknown code.
    pub broadcasts: Option<u8>,
    /// Each broadcast is repeated six minutes later. Null for an unknown code.
    pub echo: Option<bool>,
}
