//! The kind of hazard that a message warns of.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The kind of hazard that a message warns of.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Hazard {
    /// A light, buoy or beacon that is new, changed or out of order.
    AidToNavigation,
    /// A wreck, an obstruction or a shoal.
    Danger,
    /// Something adrift.
    Drifting,
    /// Cable work, dredging, a survey or a tow.
    Works,
    /// Firing, an exercise or a rocket.
    Military,
    /// A rig, a platform or a turbine.
    OffshoreStructure,
    /// A scientific instrument.
    Instrument,
    /// A route, a channel or a restricted area.
    Routeing,
    /// Piracy or armed robbery.
    Piracy,
    /// Sea ice or icebergs.
    Ice,
    /// A gale, a storm or other weather.
    Weather,
    /// A tsunami.
    Tsunami,
    /// A vessel or people in need of help.
    Distress,
    /// A radio or positioning service.
    Service,
}

/// How much a phrase says of the hazard.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Weight {
    Hint,
    Plain,
    /// A buoy that is adrift is no longer an aid.
    Decisive,
}

/// A phrase that names a hazard.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Clue {
    pub(crate) hazard: Hazard,
    pub(crate) weight: Weight,
    /// Where it starts in the normalised text.
    pub(crate) offset: usize,
}

impl Clue {
    /// The weightiest, and of those the first: a warning names its subject before it says how that is marked.
    pub(crate) fn best(clues: &[Self]) -> Option<Self> {
        clues.iter().copied().rev().max_by_key(|clue| clue.weight)
    }
}

impl Hazard {
    pub(crate) const ALL: [Self; 14] = [
        Self::AidToNavigation,
        Self::Danger,
        Self::Drifting,
        Self::Works,
        Self::Military,
        Self::OffshoreStructure,
        Self::Instrument,
        Self::Routeing,
        Self::Piracy,
        Self::Ice,
        Self::Weather,
        Self::Tsunami,
        Self::Distress,
        Self::Service,
    ];

    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::AidToNavigation => "aid-to-navigation",
            Self::Danger => "danger",
            Self::Drifting => "drifting",
            Self::Works => "works",
            Self::Military => "military",
            Self::OffshoreStructure => "offshore-structure",
            Self::Instrument => "instrument",
            Self::Routeing => "routeing",
            Self::Piracy => "piracy",
            Self::Ice => "ice",
            Self::Weather => "weather",
            Self::Tsunami => "tsunami",
            Self::Distress => "distress",
            Self::Service => "service",
        }
    }

    /// Each such thing has a position of its own, so that a list of positions is no outline unless the text says so.
    pub(crate) fn is_at_points(self) -> bool {
        !matches!(
            self,
            Self::Works
                | Self::Military
                | Self::Routeing
                | Self::Weather
                | Self::Ice
                | Self::Tsunami
        )
    }
}
