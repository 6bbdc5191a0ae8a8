//! Why a message sounds the alarm.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Why a message sounds the alarm.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Alarm {
    /// It has distress priority.
    Distress,
    /// It has urgency priority.
    Urgency,
    /// It is NAVTEX subject D, whatever its priority.
    Sar,
}
