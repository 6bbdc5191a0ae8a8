//! What a message is about.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// What a message is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Category {
    /// A hazard to navigation.
    NavigationalWarning,
    /// A gale, storm or other warning of weather.
    MeteorologicalWarning,
    /// A weather forecast or bulletin.
    MeteorologicalForecast,
    /// An ice report.
    IceReport,
    /// A distress relay, or other search and rescue information.
    SearchAndRescue,
    /// A warning of piracy or armed robbery.
    Piracy,
    /// A message of a pilot or vessel traffic service.
    PilotService,
    /// A message about AIS, satellite navigation or another electronic aid.
    NavigationAid,
    /// A chart correction.
    ChartCorrection,
    /// A station saying that it has nothing to send.
    NoMessages,
    /// Anything else, or not known.
    Other,
}

impl Category {
    /// The name used in JSON and in topics.
    pub fn name(self) -> &'static str {
        match self {
            Self::NavigationalWarning => "navigational-warning",
            Self::MeteorologicalWarning => "meteorological-warning",
            Self::MeteorologicalForecast => "meteorological-forecast",
            Self::IceReport => "ice-report",
            Self::SearchAndRescue => "search-and-rescue",
            Self::Piracy => "piracy",
            Self::PilotService => "pilot-service",
            Self::NavigationAid => "navigation-aid",
            Self::ChartCorrection => "chart-correction",
            Self::NoMessages => "no-messages",
            Self::Other => "other",
        }
    }
}
